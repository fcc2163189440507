import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from lemmahunt.apps.explain_svg import derivation_svg
from lemmahunt.apps.lexical_entry import Column, aligned_letters
from lemmahunt.apps.svg_sheet import Run, Sheet
from lemmahunt.propose.reading import Edit

PICTURE = Path(__file__).parents[2] / "docs/derivation.svg"


def lines(node):
    return ["".join(text.itertext()) for text in node.iter("{*}text")]


def sections(svg):
    """The lines of each section, without its heading."""
    return {group.get("data-section"): lines(group)[1:] for group in etree.fromstring(svg).iter("{*}g")}


def test_a_corrected_compound_is_drawn_from_its_letters_to_its_paradigm(entry_of):
    drawn = sections(derivation_svg(entry_of("müllsäkke")))
    assert ["".join(drawn["letters"][row:18:2]) for row in (0, 1)] == ["müllsäkke", "Müllsäcke"]
    assert re.match(r"kk → ck \w+, weight \d", drawn["letters"][18])
    assert any("Sack^Umlaut" in line for line in drawn["morphemes"])
    path = drawn["formation"]
    assert (path[0], path[1], path[4], path[6]) == ("Start", "müll", "säcke", "End")
    assert drawn["readings"][1:4] == ["Müllsäcke", "Müllsack", "NN"]
    assert drawn["paradigm"][:6] == ["Masculine noun", "Singular", "Plural", "Nominative", "Müllsack", "Müllsäcke"]
    assert drawn["structure"] == ["Müllsack noun", "Müll", "noun", "Müll", "säck", "noun", "Sack", "e", "ending"]
    assert {"NN noun", "compound built from several words"} <= set(drawn["tags"])
    assert drawn["hyphenation"] == ["Müll=sä-cke"]


@pytest.mark.parametrize(
    ("word", "context"), [("müllsäkke", None), ("die", "Eine Frau, die kommt"), ("seit", "Ihr seit zu spät.")]
)
def test_the_chosen_reading_has_the_longest_bar(entry_of, word, context):
    entry = entry_of(word, context)
    [section] = etree.fromstring(derivation_svg(entry)).iterfind("{*}g[@data-section='readings']")
    bars = [(bar.get("class"), float(bar.get("width"))) for bar in section.iter("{*}rect")]
    (colour, longest), *rivals = [bar for bar in bars if bar[0] != "tint"]
    widths = [width for _, width in rivals]
    assert colour == "meant" and longest > widths[0] and widths == sorted(widths, reverse=True)
    assert len(rivals) + 1 == sum(not verdict.removed_by for verdict in entry.derivation.verdicts)


@pytest.mark.parametrize(
    ("word", "context", "title"),
    [
        ("ging", "Er ging heim.", "Past"),
        ("gehen", "Er will gehen.", "Infinitives and participles"),
        ("schaut", "Er schaut es an.", "Present"),
        ("ältere", "Der ältere Mann kommt.", "Comparative, weak"),
        ("See", "Die See ist rau.", "Feminine noun"),
    ],
)
def test_the_picture_has_the_table_in_which_the_word_stands(entry_of, word, context, title):
    assert sections(derivation_svg(entry_of(word, context)))["paradigm"][0] == title


def test_a_wide_tree_lies_on_its_side_and_keeps_its_pieces(entry_of):
    entry = entry_of("Unfreundlichkeitsforschung")
    leaves = [node.text for _, node in entry.derivation.structures[0].walk() if not node.parts]
    upright, sideways = (sections(derivation_svg(entry, width))["structure"] for width in (1600, 280))
    assert len(sideways) < len(upright) and len(leaves) > 4
    for drawn in upright, sideways:
        assert set(leaves) <= {line.split()[0] for line in drawn}


def test_each_removed_rival_is_shown_with_its_rule(entry_of):
    entry = entry_of("seit", "Ihr seit zu spät.")
    rules = [verdict.removed_by for verdict in entry.derivation.verdicts if verdict.removed_by]
    drawn = " ".join(sections(derivation_svg(entry))["readings"])
    assert rules and re.findall(r"removed by (\S+) (\S+)", drawn) == rules


def test_the_paradigm_is_that_of_the_chosen_word_class(entry_of):
    verb = {cell.form for cell in entry_of("ist", "Das ist gut.").paradigm}
    assert "war" in verb and "seinem" not in verb
    assert entry_of("https://example.org").paradigm == ()


def test_the_picture_in_the_manual_has_the_structure_that_the_program_draws(cli):
    def structure(svg):
        """Rivals, weights, class names and line numbers change with the lexicon."""
        drawn = sections(svg)
        letters = [line[0] for line in drawn["letters"]]
        style = etree.fromstring(svg).findtext("{*}style")
        return list(drawn), style, letters, drawn["formation"], drawn["readings"][1:4], drawn["hyphenation"]

    remedy = f"run: lemmahunt-fst explain müllsäkke --svg -o docs/{PICTURE.name}"
    assert structure(PICTURE.read_bytes()) == structure(cli("explain", "müllsäkke", "--svg").stdout), remedy


def test_the_command_draws_with_the_profile_and_the_language_that_it_is_given(cli):
    joined = cli("explain", "Hunde", "--context", "Wir kaufen Hunde futter.", "--profile", "learner", "--svg").stdout
    assert lines(etree.fromstring(joined))[0] == "Hunde futter → Hundefutter"
    assert "NOUN noun" in sections(cli("explain", "houses", "--lang", "en", "--svg").stdout)["tags"]


def test_markup_in_a_word_stays_text(entry_of):
    word = '</tspan><script>alert("&")</script>'
    picture = etree.fromstring(derivation_svg(entry_of(word), 1600))
    assert lines(picture)[0] == word
    assert not list(picture.iter("{*}script"))


@pytest.mark.parametrize(
    ("form", "norm", "edits", "changed"),
    [
        ("Sakk", "Sack", [Edit("sound", 2, "kk", "ck", 5)], [("k", "c", 0), ("k", "k", 0)]),
        ("garnicht", "gar nicht", [Edit("space", 3, "", " ", 5)], [("", " ", 0)]),
        ("Kus", "Küss", [Edit("a", 1, "u", "ü", 1), Edit("b", 3, "", "s", 1)], [("u", "ü", 0), ("", "s", 1)]),
        ("Ur-Sakk", "Ur-Sack", [Edit("placed in the last part", 2, "kk", "ck", 5)], [("k", "c", None)]),
    ],
)
def test_letters_are_aligned_by_their_edits(form, norm, edits, changed):
    columns = aligned_letters(form, norm, edits)
    assert [c for c in columns if c.typed != c.meant or c.edit is not None] == [Column(*c) for c in changed]


spellings = st.text("abAİß ", max_size=6)


@given(
    spellings, spellings, st.lists(st.builds(Edit, st.just(""), st.integers(0, 7), spellings, spellings, st.just(1)))
)
def test_no_edit_makes_an_alignment_lose_a_letter(form, norm, edits):
    columns = aligned_letters(form, norm, edits)
    assert ("".join(c.typed for c in columns), "".join(c.meant for c in columns)) == (form, norm)


@given(st.text(st.characters(exclude_characters=" "), max_size=120))
def test_any_text_wraps_into_valid_svg_without_loss(text):
    sheet = Sheet(280)
    sheet.paragraph(16, Run(text))
    shown = "".join(lines(etree.fromstring(sheet.svg(text))))
    assert all(letter in (typed, "\ufffd") for typed, letter in zip(text, shown, strict=True))
