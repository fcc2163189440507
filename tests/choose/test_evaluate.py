"""The measures of `evaluate`, and the gold files that it reads."""

import json

import pytest

from lemmahunt.annotation import Annotation
from lemmahunt.apps.evaluate import Evaluation, Miss
from lemmahunt.errors import InputError
from lemmahunt.read.gold import GoldToken, parse_columns, read_gold


def found(form, norm, lemma="", pos="", feats=""):
    return Annotation(form, norm, lemma, pos, "", feats)


def test_the_measures_of_normalization():
    mended, wrongly_mended, missed, broken, left = "a A A", "b B x", "c C c", "d d x", "e e e"
    rows = [text.split() for text in (left, mended, mended, wrongly_mended, missed, broken)]
    evaluation = Evaluation()
    misses = evaluation.add([GoldToken(form, norm) for form, norm, _ in rows], [found(row[0], row[2]) for row in rows])
    identification, correction = evaluation.detections().values()
    assert (identification.recall, identification.precision, identification.f, identification.err) == (75, 75, 75, 50)
    assert (correction.recall, correction.err) == (50, 25)
    assert (correction.precision, correction.f) == pytest.approx((200 / 3, 400 / 7))
    assert misses == [Miss("norm", "b", "B", "x"), Miss("norm", "c", "C", "c"), Miss("norm", "d", "d", "x")]


@pytest.mark.parametrize(("initial_case", "accuracy"), [(False, 100), (True, 0)])
def test_the_first_letter_counts_only_on_request(initial_case, accuracy):
    evaluation = Evaluation(initial_case)
    evaluation.add([GoldToken("Das", "das")], [found("Das", "Das")])
    assert evaluation.figures()["norm"] == accuracy


def test_only_labelled_tokens_and_shared_features_count():
    evaluation = Evaluation()
    gold = [GoldToken("nich", "nicht", "nicht", "FM", feats="Case=Nom|Poss=Yes"), GoldToken("so", lemma="so")]
    evaluation.add(gold, [found("nich", "nich", "nich", "FM", "Case=Nom|Number=Sing"), found("so", "so", "so", "FM")])
    figures = evaluation.figures()
    assert [figures[name] for name in ("lemma", "lemma_nonstandard", "pos", "feats", "foreign_f")] == [
        50,
        0,
        100,
        100,
        100,
    ]
    assert figures["correction_precision"] is None
    assert "upos" not in figures


@pytest.fixture
def read(tmp_path):
    def run(text, columns=None):
        (tmp_path / "gold").write_text(text, encoding="utf-8")
        return list(read_gold(tmp_path / "gold", columns and parse_columns(columns)))

    return run


def test_pairs_with_a_merge(read):
    first, second = read("zu\tzusammen\nsammen\n\n#x\t#x\n")
    assert first.tokens + second.tokens == [GoldToken("zu", "zusammen"), GoldToken("sammen", ""), GoldToken("#x", "#x")]


def test_a_header_names_the_columns(read):
    assert read("POS\tnote\tForm\nNN\t\tHaus\n")[0].tokens == [GoldToken("Haus", pos="NN")]


def test_quotes_around_every_field(read):
    assert read('"nich"\t"nicht"\n""\t""\n')[0].tokens == [GoldToken("nich", "nicht"), GoldToken('""', '""')]


def test_vertical_text(read):
    sentences = read('<text id="a">\n<s>\n&lt;3\t9\tEMOASC\n</s>\n</text>\n<text>\nja\t9\t_\n</text>\n', "form,_,pos")
    assert sentences == [([GoldToken("<3", pos="EMOASC")], 1), ([GoldToken("ja")], 2)]


def test_conllu_gives_the_tokens_of_the_text(read):
    rows = ["1-2 im _ _ _ _", "1 in in ADP APPR _", "2 dem der DET ART _", "2.1 x x X X _", "3 hauss Haus NOUN NN A=b"]
    text = "".join("\t".join(row.split()) + "\t_\t_\t_\t_\n" for row in rows)[:-2] + "CorrectForm=Haus\n"
    assert read("# text = im hauss\n" + text)[0].tokens == [
        GoldToken("im", "im", "in"),
        GoldToken("hauss", "Haus", "Haus", "NN", "NOUN", "A=b"),
    ]


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("nich;nicht\n", None, "1: expected a token and its labels"),
        ("<s>\nja\tITJ\n", None, "2: name the columns"),
        ("a\tb\tc\nd\te\n", None, "2: expected 3 tab-separated columns, found 2"),
        ("My corpus\t\t\na\tb\tc\n", None, "1: the line has no labels"),
        ("a\tb\n\tc\n", None, "2: the token is empty"),
        ("a\tb\n", "form,tag", "the column 'tag'"),
        ("a\tb\n", "norm,pos", "must be 'form'"),
    ],
)
def test_unusable_gold_is_explained(read, text, columns, message):
    with pytest.raises(InputError, match=message):
        read(text, columns)


def test_the_command(cli, tmp_path):
    gold = "Wir\tWir\twir\ngignen\tgingen\tgehen\nheim\theim\tQuatsch\n"
    done = cli("evaluate", "--json", "--errors", tmp_path / "misses.tsv", stdin=gold)
    figures = json.loads(done.stdout)
    assert (figures["tokens"], figures["correction_err"], round(figures["lemma"])) == (3, 100, 67)
    assert (tmp_path / "misses.tsv").read_text() == "lemma\theim\tQuatsch\theim\n"


def test_the_command_refuses_an_empty_file(cli):
    done = cli("evaluate", stdin="\n")
    assert (done.returncode, done.stdout, done.stderr) == (2, "", "lemmahunt-fst: no labelled tokens in <stdin>\n")
