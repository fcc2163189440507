import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.errors import GrammarError, InputError
from lemmahunt.variants.candidates import spelling
from lemmahunt.variants.rules import Rules

GML, HARMLESS = Rules.load("gml"), Rules("\\$\\$\\$\\$ -> 0")


@pytest.mark.parametrize(
    "forms", ["ik yck jc Ick", "vnde unnde vn=de", "tijdt tyd tith", "gheuen geven", "guͦt gud", "hüs hu\u0308sz"]
)
def test_variants_share_a_key(forms):
    assert len(set(map(GML.key, forms.split()))) == 1


@pytest.mark.parametrize("forms", ["dach doch", "god got gode", "hus huse", "de te"])
def test_other_words_keep_theirs(forms):
    first, *_, last = forms.split()
    assert GML.key(first) != GML.key(last)


@pytest.mark.parametrize(
    ("text", "word", "key"),
    [
        ("a -> b\nb -> c", "ab", "cc"),
        ("b -> c\na -> b", "ab", "bc"),
        ("a -> 0 / $ _", "aba", "ba"),
        ("<v> = a|ä\nb -> p / <v> _ $", "bäb", "ba\u0308p"),
        ("c -> k / _ !h", "cžchc", "kz\u030cchk"),
        ("c -> k / !s _", "cscøc", "kscøk"),
        ("a|b -> b|a", "ab", "ba"),
        ("\\0|[ -> o", "n0[", "noo"),
    ],
)
def test_notation(text, word, key):
    assert Rules(text).key(word) == key


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a b", "expected 'OLD -> NEW'"),
        ("a -> b / c", "expected 'OLD -> NEW'"),
        ("<v> -> a", "<v> is not defined"),
        ("a|b|c -> d|e", "3 spellings"),
        ("c|ck -> k", "'ck' begins with 'c'"),
        ("a||b -> c", "cannot read"),
        ("$ -> a", "edge of the word"),
        ("a -> b / _ !ch", "single letters"),
        ("a -> b ; aa > ab", "makes 'bb' of its example"),
        ("a -> b ; ca", "makes 'cb' of its example"),
    ],
)
def test_a_fault_names_line_and_cause(line, cause):
    with pytest.raises(GrammarError, match="^mine:2: ") as caught:
        Rules(f"# comment\n{line}", "mine")
    assert cause in str(caught.value)


def test_unknown_rules_list_the_bundled_ones():
    with pytest.raises(InputError, match="gml, none"):
        Rules.load("xx")


@given(st.text() | st.text("[]\\BOSE\0ab"))
def test_text_that_no_rule_touches_stays_text(word):
    assert HARMLESS.key(word) == spelling(word)
