"""Holds what we compile to HFST's own programs."""

import shutil
import subprocess
from itertools import product

import pytest

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.tables import CHECKOUT
from lemmahunt.automata.tagset import FIRST_TAG
from lemmahunt.build.pack import compile_pack
from lemmahunt.compile.compilation import Sources

pytestmark = pytest.mark.skipif(not shutil.which("hfst-lexc"), reason="needs HFST's programs")

GRAMMARS = {
    "layout": {
        "a.lexc": """Multichar_Symbols +N +Pl +N ! a remark; with "marks"
LEXICON Root
ab N "a gloss; with ! in it" ; ba N ; bb:aa
   N ;
a%0b:a0b N ; 0:b Root2 ; b% a N ; ca: N ;
LEXICON Root2
cc N ; N ;
LEXICON N
+N: # ; +N+Pl:c # "weight: 2" ;
END
this is not read
"""
    },
    "expressions": {
        "a.lexc": """Multichar_Symbols %<n%> %<num%> %<cmp%>
Definitions
Pair = a b | b a ;
LEXICON Root
<Pair+ (c)> Number ; Nouns ;
<c:a [a|b]^2> Number ;
LEXICON Number
%<num%>:0 # ;
LEXICON Nouns
ca Noun ; cb Noun ;
LEXICON Noun
%<n%>:0 # ; %<cmp%>:c Nouns ; <%<n%>:0 0:b*> # ;
"""
    },
    "flags": {
        "a.lexc": """Multichar_Symbols +N +Pl +Neg @P.NEG.ON@ @R.NEG.ON@ @D.NEG@ @U.K.A@ @U.K.B@ @C.K@ @N.K.A@
LEXICON Root
@P.NEG.ON@c Stems ; Stems ;
LEXICON Stems
@U.K.A@ab N ; @U.K.B@ba N ; @N.K.A@aa N ; bb N ;
LEXICON N
+N:0 Number ; @C.K@ Stems ;
LEXICON Number
@D.NEG@ # ; @R.NEG.ON@+Neg:@R.NEG.ON@c # ; @U.K.A@+Pl:@U.K.A@a # ; @U.K.B@+Pl:@U.K.B@b # ;
"""
    },
    "archiphonemes": {
        "root.lexc": "Multichar_Symbols %<n%> %<pl%> %{A%} %>\nLEXICON Root\nNouns ;\n",
        "nouns.lexc": """LEXICON Nouns
ac N ; bc N ; cab N ; ca N ;
LEXICON N
%<n%>:0 # ; %<n%>%<pl%>:%>c%{A%} # ;
""",
        "rules.twol": """Alphabet a b c %{A%}:a %{A%}:b %>:0 c:0 ;
Sets
Vowel = a b ;
Definitions
Gap = [ c: | %>: ]* ;
Rules
"Harmony"
%{A%}:V <=> :V Gap _ ; where V in Vowel ;
"One c"
c:0 <=> c %>: _ ;
""",
    },
}
WORDS = ["".join(letters) for size in range(1, 7) for letters in product("abc", repeat=size)]


def run(*command, stdin=None):
    return subprocess.run(list(map(str, command)), input=stdin, capture_output=True, check=True).stdout


def hfst_analyser(lexc, twolc, folder):
    fst = run("hfst-lexc", "-q", *lexc)
    for path in twolc:
        run("hfst-twolc", "-q", path, "-o", folder / "rules.hfst")
        fst = run("hfst-compose-intersect", "-2", folder / "rules.hfst", stdin=fst)
    run("hfst-invert", "-o", folder / "analyser.hfst", stdin=fst)
    return folder / "analyser.hfst"


def hfst_readings(analyser, words):
    lines = run("hfst-lookup", "-q", analyser, stdin="".join(f"{word}\n" for word in words).encode()).decode()
    rows = (line.split("\t") for line in lines.splitlines() if line)
    return {(word, analysis) for word, analysis, weight in rows if weight != "inf"}


def our_readings(lang, words):
    lexicon = load_lexicon(str(lang))
    return {(word, lexicon.shown(analysis)) for word in words for analysis in lexicon.analyses(word.lower())}


@pytest.mark.parametrize("name", GRAMMARS)
def test_sources_and_their_analyser_read_as_in_hfst(name, tmp_path, write_files):
    source = write_files(tmp_path / "source", GRAMMARS[name])
    analyser = hfst_analyser(sorted(source.glob("*.lexc"), reverse=True), source.glob("*.twol"), tmp_path)
    wanted = hfst_readings(analyser, WORDS)
    assert len(wanted) > 5
    for number, given in enumerate([source, analyser]):
        compile_pack(given, tmp_path / f"pack{number}")
        assert our_readings(tmp_path / f"pack{number}", WORDS) == wanted


@pytest.mark.parametrize("suffix", ["hfstol", "att", "hfst.gz"])
def test_other_formats_of_an_analyser(suffix, tmp_path, write_files):
    analyser = hfst_analyser(write_files(tmp_path / "source", GRAMMARS["flags"]).iterdir(), [], tmp_path)
    command = {"hfstol": ["hfst-fst2fst", "-w"], "att": ["hfst-fst2txt"], "hfst.gz": ["gzip", "-c"]}[suffix]
    (converted := tmp_path / f"converted.{suffix}").write_bytes(run(*command, analyser))
    compile_pack(converted, tmp_path / "pack")
    assert our_readings(tmp_path / "pack", WORDS) == hfst_readings(analyser, WORDS)


@pytest.mark.parametrize("lang", ["de", "en"])
def test_hfst_compiles_our_own_sources_to_the_same_words(lang, tmp_path):
    sources, lexicon = Sources.of_language(CHECKOUT, lang), load_lexicon(lang)
    (tmp_path / "lexc.hfst").write_bytes(run("hfst-lexc", "-q", *sources.lexc))
    lemmas = [e.upper for e in lexicon.all_entries() if e.upper.isalpha() and max(e.upper) < chr(FIRST_TAG)][::997]
    cells = {(lexicon.shown(a), form) for lemma in lemmas for form, a in lexicon.paradigm(lemma) if not a.tags.is_atom}
    underlying = hfst_readings(tmp_path / "lexc.hfst", {analysis for analysis, _ in cells})
    assert len(cells) > 100
    assert {analysis for analysis, _ in underlying} == {analysis for analysis, _ in cells}
    assert run("hfst-twolc", "-q", *sources.twolc)
