import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.errors import InputError

PIECES = ["Schiff", "fahrt", "Bäcker", "ein", "ge", "ung", "st", "ß", "İ", "a\u0308", "&auml;", '\\"a', '"s', "\\ss "]
PIECES += [*" \n\r$%<>{}\\.@/'", "<b>", "<!--", "\\emph", "http://"]
TEXTS = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=12).map("".join)
SIGNS = {"marks": "[-=]", "soft": "\u00ad", "tex": r"\\-", "html": "&shy;"}


@given(TEXTS, st.sampled_from(list(SIGNS)))
def test_removing_the_marks_gives_the_input_back(new, text, style):
    text = re.sub("[-=\u00ad]", "", text)
    assert re.sub(SIGNS[style], "", new.text(text, style)) == text


@given(TEXTS)
def test_soft_hyphens_change_no_letter_in_the_old_orthography(old, text):
    assert old.text(text, "soft").replace("\u00ad", "") == text.replace("\u00ad", "")


@given(st.lists(st.sampled_from([*PIECES[:8], *"aeiouäbchklrst"]), min_size=1, max_size=8).map("".join))
def test_no_single_letter_is_split_off(new, word):
    pieces = re.split("[-=]", new.word(word))
    assert len(pieces) == 1 or min(len(pieces[0]), len(pieces[-1])) > 1


@pytest.mark.parametrize(
    ("style", "text", "marked"),
    [
        ("marks", "(Freitag), (bzw. hab's", "(Frei=tag), (bzw. hab's"),
        ("marks", "Lehrer*innen zahlen 5 $ oder lieber 6 $", "Leh-rer*in-nen zah-len 5 $ oder lie-ber 6 $"),
        ("soft", "Ba\u0308cker", "Ba\u0308\u00adcker"),
        ("html", '<a title="a > Garten">M&auml;use</a>&hellip;', '<a title="a > Garten">M&auml;u&shy;se</a>&hellip;'),
        ("tex", r"\textbf{Garten} 5\% Zinsen", r"\textbf{Gar\-ten} 5\% Zin\-sen"),
        ("tex", r'M\"ause, M{\"a}use, Stra"se, Stra\ss{}e', r'M\"au\-se, M{\"a}u\-se, Stra\-"se, Stra\-\ss{}e'),
        ("tex", r"\href{seite/garten}{Garten}", r"\href{seite/garten}{Gar\-ten}"),
        ("tex", "Zeile\\\\Garten \\\\[2mm] Garten \\[x\\]", "Zei\\-le\\\\Gar\\-ten \\\\[2mm] Gar\\-ten \\[x\\]"),
    ],
)
def test_styles(new, style, text, marked):
    assert new.text(text, style) == marked


@pytest.mark.parametrize("style", SIGNS)
@pytest.mark.parametrize(
    "text",
    [
        "https://example.org/garten?name=wasser www.example.org/garten garten@example.org garten.html",
        "@gartenfreund #Gartenarbeit /home/garten/wasser",
        '<input value="Garten"\n name=wasser> <!-- Garten\n\nWasser --> <script>garten()</script> <CODE>wasser</code>',
        r"\tableofcontents \label{garten} \cite[Seite]{wasser} \includegraphics[width=\linewidth]{garten}",
        r"$alpha + beta$ $$gamma$$ \(delta\) \[ sigma \] \verb|garten| \newcommand{\garten}{wasser}",
        "\\begin{align*}\nalpha\n\nbeta\n\\end{align*}\\begin{itemize}",
        "Garten\u00adarbeit Garten&shy;arbeit Garten\\-arbeit",
    ],
)
def test_what_is_left_alone(new, text, style):
    assert new.text(text, style) == text


def test_tex_comments_and_maths_over_lines(new):
    assert new.text("$ alpha\nbeta $ % Garten\nGarten", "tex") == "$ alpha\nbeta $ % Garten\nGar\\-ten"


def test_changed_letters_need_a_discretionary(old):
    tex = r"Bä\discretionary{k-}{k}{ck}er Schi\discretionary{ff-}{f}{ff}ahrt"
    assert old.text("Bäcker Schiffahrt", "tex") == tex
    assert old.text(tex, "tex") == tex
    assert old.text("Bäckerei", "html") == "Bäcke&shy;rei"


def test_a_stream_is_not_cut_inside_an_element(new):
    lines = ["<pre>\n", *["Garten " * 20 + "\n", "\n"] * 600, "</pre>\n", *["Garten " * 20 + "\n", "\n"] * 1000]
    pieces = list(new.stream(lines, "html"))
    assert len(pieces) > 1
    assert "".join(pieces) == new.text("".join(lines), "html")


def test_unknown_style(new):
    with pytest.raises(InputError, match="no style 'rtf'"):
        new.text("Garten", "rtf")
