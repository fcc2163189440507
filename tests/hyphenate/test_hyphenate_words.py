import re

import pytest

from lemmahunt.apps.hyphenate import Hyphenator
from lemmahunt.apps.hyphenate.styles import written
from lemmahunt.apps.hyphenate.syllables import ORTHOGRAPHIES, Syllables
from lemmahunt.automata.tables import grammar_path
from lemmahunt.errors import GrammarError, InputError

KINDS = {
    "compounds": "Wort=zer-le-gungs=ver-fah-ren Gum-mi=ober=flä-che Kos-ten=er-mitt-lung Mes-ser=at-ten-tat",
    "listed compounds": "Wo-chen=en-de Zahn=ärz-te Blind=schlei-che Deutsch=land Frei=tag Amts=eid Süd=ame-ri-ka",
    "prefixes": "Fort-schritt Ver-ein Ver-brauch Ge-spräch un-er-träg-lich Ur-in-stinkt be-ob-ach-ten",
    "verb forms": "ab-ge-än-dert an-zu-er-ken-nen un-ter-schrei-ben ge-stan-den auf-ge-ges-sen emp-feh-len",
    "suffixes": "Häus-chen Kind-heit mög-lich Ver-ei-ni-gung",
    "parts that fit by chance": "Kon-takt Re-gi-on Ta-bel-le Le-gen-de Se-mes-ter ges-tern bes-te Uni-on Geg-ner",
    "syllables": "Bä-cker kos-ten Mu-sik ei-nen eu-ro-pä-isch müs-se",
    "single letters": "Abend Ofen Treue Ra-dio Fei-er=abend",
    "unknown words": "Schlum-pa-ckel Grom-bel=stück",
    "names and English words": "Jac-que-line Steve Ro-se Ma-schi-ne",
    "breaks that follow the parts": "Hub=raum zup-fen Bull=shit Säu-re=es-ter Live=stream Oli-ven=öl Lehr=amt",
    "English loans": "Base=ball Busi-ness Code Byte Name=space Quell=code Up-grade Gate=way Ki-lo=byte Codes Cache "
    "Fea-ture Smart=phone "
    "Sweat=shirt Time=line Home=page Trade Pipe-line Re-lease Tem-plate",
    "native look-alikes": "Na-me ra-te sa-ge No-te Ba-sis Mo-de=blog mo-bi-le Ka-ra-te Zo-ne Di-a-be-tes",
    "capitals": "NATO UEFA KIN-DER=GAR-TEN Leh-re-rIn-nen",
}


@pytest.mark.parametrize("kind", KINDS)
def test_points(new, kind):
    assert new.text(re.sub("[-=]", "", KINDS[kind])) == KINDS[kind]


@pytest.mark.parametrize(
    ("word", "marked"),
    [
        ("Bäcker", "Bäk-ker"),
        ("ZUCKER", "ZUK-KER"),
        ("Druckerzeugnisse", "Drucker-zeug-nis-se"),
        ("kosten", "ko-sten"),
        ("Haustür", "Haus=tür"),
        ("Schiffahrt", "Schiff=fahrt"),
        ("Brennesseln", "Brenn=nes-seln"),
        ("Flußschiffahrt", "Fluß=schiff=fahrt"),
        ("Sauerstoffflasche", "Sau-er=stoff=fla-sche"),
        ("Mittag", "Mit-tag"),
        ("Helikopter", "He-li-ko-pter"),
    ],
)
def test_old_orthography(old, word, marked):
    assert old.word(word) == marked


@pytest.mark.parametrize(
    ("breaks", "marked"),
    [
        ("customary", "He-li-kop-ter da-rauf Fe-bru-ar Ge-brauch"),
        ("spoken", "He-li-kop-ter da-rauf Feb-ru-ar Ge-brauch"),
        ("etymological", "He-li-ko-pter dar-auf Fe-bru-ar Ge-brauch"),
        ("both", "He-li-ko-p-ter da-r-auf Fe-b-ru-ar Ge-brauch"),
    ],
)
def test_two_allowed_breaks(breaks, marked):
    assert Hyphenator(breaks=breaks).text("Helikopter darauf Februar Gebrauch") == marked


def test_a_doubtful_member_keeps_its_breaks(new):
    assert new.word("Gigabyte").replace("=", "-") == "Gi-ga-byte"


def test_only_shared_points_are_safe(new):
    [found] = new.ambiguities("In der Wachstube brennt Kerzenlicht.")
    assert (found.word, found.offset, found.safe) == ("Wachstube", 7, "Wachstu-be")
    assert set(found.readings) == {"Wach=stu-be", "Wachs=tu-be"}
    assert new.word("Wachstube") == "Wachstu-be"


def test_major_points_only():
    assert (
        Hyphenator(major_only=True).text("Wortzerlegungsverfahren Wachstube") == "Wort=zerlegungs=verfahren Wachstube"
    )


def test_a_users_stem_is_a_member(new, tmp_path):
    (words := tmp_path / "words.txt").write_text("Quorx like Tisch\n")
    assert "=" not in new.word("Ölquorx")
    assert Hyphenator(user_words=words).word("Ölquorx") == "Öl=quorx"


@pytest.mark.parametrize("for_loans", [False, True])
@pytest.mark.parametrize("orthography", ORTHOGRAPHIES)
def test_examples_of_the_syllable_rules(orthography, for_loans):
    rules = Syllables(grammar_path("de", "syllables.txt"), orthography, "customary", for_loans)
    words = [example.replace("k-k", "ck").replace("-", "") for example in rules.examples]
    assert words
    assert [written(word, rules.points(word.lower()), "marks") for word in words] == rules.examples


@pytest.mark.parametrize(
    ("line", "problem"), [("vowel (", "bad pattern"), ("never Q - a", "no set Q"), ("x", "expected")]
)
def test_a_faulty_rule_is_named(tmp_path, line, problem):
    (path := tmp_path / "syllables.txt").write_text(f"# rules\n{line}\n")
    with pytest.raises(GrammarError, match=f":2: .*{problem}"):
        Syllables(path, "new", "customary")


@pytest.mark.parametrize(
    "options", [{"lang": "xx"}, {"orthography": "swiss"}, {"breaks": "all"}, {"orthography": "old", "breaks": "spoken"}]
)
def test_wrong_options(options):
    with pytest.raises(InputError, match=list(options.values())[-1]):
        Hyphenator(**options)
