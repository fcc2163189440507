"""What LaTeX's commands and environments do with their arguments.

A signature has a letter for each argument:

    t  prose within the sentence                   o  optional, no prose
    b  the same, never to be hyphenated            m  no prose
    p  a paragraph of its own                      u  no prose, and % is no comment in it
    O  the same, optional                          l  the language of what follows
    n  a note, after which the sentence goes on

Before them, `#` says that the command stands in the sentence as a word does, and `/` that it ends the paragraph.
"""

_COMMANDS = {
    "t": "emph textbf textit textsl textsc textsf textrm textup textmd textnormal underline uline uuline uwave sout"
    " hl ul so st fbox enquote textquote MakeUppercase MakeLowercase uppercase lowercase alert structure text added"
    " textsubscript caps nohyphens",
    "b": "mbox hbox",
    "oot": "makebox framebox",
    "omt": "textcolor colorbox rotatebox",
    "mt": "hypertarget hyperlink",
    "moot": "raisebox scalebox",
    "mmt": "fcolorbox resizebox",
    "ut": "href",
    "tm": "texorpdfstring replaced",
    "olt": "foreignlanguage textlang foreignquote",
    "ot": "hyperref",
    "Op": "part chapter section subsection subsubsection paragraph subparagraph addchap addsec minisec caption title"
    " subtitle frametitle framesubtitle subcaption",
    "p": "opening closing ps subject centerline intertext",
    "oop": "blockquote",
    "ooomp": "parbox",
    "mOp": "captionof",
    "mmp": "multicolumn addcontentsline",
    "omomop": "multirow",
    "on": "footnote footnotetext endnote marginpar sidenote thanks todo note",
    "/O": "item",
    "/om": "bibitem",
    "/": "par newpage clearpage cleardoublepage maketitle tableofcontents listoffigures listoftables hline appendix"
    " endhead endfirsthead endfoot endlastfoot tabularnewline tightlist smallskip medskip bigskip and titlepage",
    "/o": "toprule midrule bottomrule printbibliography pagebreak",
    "/l": "selectlanguage",
    "": "bfseries itshape slshape scshape upshape mdseries normalfont rmfamily sffamily em bf it sl sc rm sf tiny small"
    " scriptsize footnotesize normalsize large Large LARGE huge Huge centering raggedright raggedleft noindent indent"
    " protect relax xspace sloppy fussy nobreak allowbreak ignorespaces unskip strut pause footnotemark leavevmode",
    "om": "label index glossary nocite color vspace hspace phantom hphantom vphantom pagestyle thispagestyle deleted"
    " pagenumbering hyphenation author date institute textsuperscript linespread cline noalign enlargethispage",
    "oom": "footcite",
    "/omo": "documentclass usepackage RequirePackage input include subfile includeonly bibliography bibliographystyle"
    " addbibresource lstinputlisting includepdf hypersetup lstset geometry graphicspath usetheme usetikzlibrary",
    "/mm": "setlength addtolength setcounter addtocounter inputminted let",
    "/momm": "definecolor",
    "moom": "newcommand renewcommand providecommand DeclareRobustCommand DeclareMathOperator newcolumntype",
    "moomm": "newenvironment renewenvironment",
    "mmm": "NewDocumentCommand RenewDocumentCommand",
    "#om": "ref eqref pageref autoref cref Cref vref nameref includegraphics texttt code ensuremath gls Gls"
    " glspl ac acs acl acrshort acrlong num si unit ce",
    "#oom": "cite citep citet citeauthor citeyear parencite textcite autocite Cite Textcite",
    "#omm": "SI qty rule",
    "#u": "url path nolinkurl doi email passthrough",
}
_ENVIRONMENTS = {
    "om": "tabular array longtable tabu multicols thebibliography column subfigure subtable spacing letter",
    "mom": "tabularx tabulary tabular* xltabular",
    "ooom": "minipage",
    "omom": "wrapfigure wraptable",
    "mm": "list adjustwidth",
    "ol": "otherlanguage otherlanguage*",
    "op": "block alertblock exampleblock",
    "O": "theorem lemma definition proof example remark",
    "": "document abstract quote quotation verse center flushleft flushright",
}
COMMANDS = {name: signature for signature, names in _COMMANDS.items() for name in names.split()}
ENVIRONMENTS = {name: signature for signature, names in _ENVIRONMENTS.items() for name in names.split()}
TABLES = ("tabu", "longtable", "xltabular")
"""How the names of the environments begin in which a line break ends a cell."""
TITLES = ("title", "subtitle")
"""The commands that hold prose in the preamble."""
NOT_PROSE = (
    "align|alignat|flalign|equation|gather|multline|eqnarray|displaymath|math|dmath|IEEEeqnarray|[BL]?[vV]erbatim|alltt"
    "|lstlisting|minted|comment|filecontents|tikzpicture|tikzcd|circuitikz|pspicture|picture|forest|algorithmic"
    "|algorithm2e|Highlighting|Shaded|luacode|pycode|asy|gnuplot|CSLReferences"
)
_MARKS = "\u0308\u0301\u0300\u0302\u0303\u0304\u0307\u0327\u030c\u0306\u030b\u0328\u030a"
_LETTERS = "ss=ß SS=ẞ o=ø O=Ø aa=å AA=Å ae=æ AE=Æ oe=œ OE=Œ l=ł L=Ł i=ı"
_SIGNS = (
    'glqq=„ grqq=“ glq=‚ grq=‘ flqq=« frqq=» dq=" dots=… ldots=… S=§ euro=€ textendash=– textemdash=— slash=/'
    " textquotesingle=' textquotedbl=\""
)
_SPACES = "quad qquad hfill newline linebreak space enspace thinspace"
_LANGUAGES = {
    "de": "german ngerman germanb ngermanb austrian naustrian swissgerman nswissgerman",
    "en": "english british american UKenglish USenglish australian canadian",
}
ACCENTS = dict(zip("\"'`^~=.cvuHkr", _MARKS, strict=True))
LETTERS = {pair[:-2]: pair[-1] for pair in _LETTERS.split()}
SIGNS = {pair[:-2]: pair[-1] for pair in _SIGNS.split()} | dict.fromkeys(_SPACES.split(), " ")
SHORTHANDS = dict(zip("aouAOUsz`'<>=~-|\"", "äöüÄÖÜßß„“«»--\u00ad\u00ad\u00ad", strict=True))
"""What follows a quotation mark under babel's German options."""
LANGUAGES = {name: code for code, names in _LANGUAGES.items() for name in names.split()}
