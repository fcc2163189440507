"""How much of two word lists the lexicon and word formation analyse, without any edit or guess.

python benchmarks/coverage.py /usr/share/dict/ngerman german-pos-dict.tsv.xz [--every N] [--errors]

The dictionary's phrases are set aside, and so are the lemmas that the analyser knows only as an old spelling.
"""

import argparse
import lzma
import random
import re
from collections import defaultdict
from pathlib import Path

from lemmahunt.apps.morphology import Morphology, WordReading
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.paradigms import entry_key

_OPEN_FILES = re.compile(r"stems/(imported/(?!links)|more-|new-words|regional|names|irregular)")
_OPEN_CLASSES = ("SUB", "VER", "ADJ")


def sound_readings(morphology: Morphology, word: str) -> list[WordReading]:
    return morphology.lookup(word, corrections=False)


def is_old(morphology: Morphology, lemma: str) -> bool:
    if any("corrected" not in reading.flags for reading in sound_readings(morphology, lemma)):
        return False
    return any("old-spelling" in reading.flags for reading in morphology.lookup(lemma))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", type=Path)
    parser.add_argument("dictionary", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take every Nth word")
    parser.add_argument("--start", type=int, default=0, help="begin at this word, for another sample")
    parser.add_argument("--errors", action="store_true", help="list every miss")
    parser.add_argument("--lines", type=int, metavar="N", help="list N random lines of the open classes, to be judged")
    options = parser.parse_args()
    morphology, sample = Morphology(), slice(options.start, None, options.every)

    words = options.words.read_text(encoding="utf-8").split()[sample]
    unknown = [word for word in words if not sound_readings(morphology, word)]
    lemmas = defaultdict(set)
    with lzma.open(options.dictionary, "rt", encoding="utf-8") as file:
        for form, lemma, tag, *_ in (line.rstrip("\n").split("\t") for line in file):
            if tag.startswith(_OPEN_CLASSES):
                lemmas[form].add(lemma)
    pairs = [(form, lemma) for form in sorted(lemmas)[sample] for lemma in sorted(lemmas[form])]
    listed = len(pairs)
    pairs = [(form, lemma) for form, lemma in pairs if " " not in form + lemma and not is_old(morphology, lemma)]
    missed = [pair for pair in pairs if pair[1] not in {r.lemma for r in sound_readings(morphology, pair[0])}]
    if options.errors:
        print("unknown:", *unknown)
        print("missed:", *map("/".join, missed))
    print(f"word list: {100 - 100 * len(unknown) / len(words):.2f}% of {len(words)} words analysed")
    print(f"dictionary: {100 - 100 * len(missed) / len(pairs):.2f}% of {len(pairs)} forms have their lemma")
    entries = [e for e in load_lexicon("de").all_entries() if _OPEN_FILES.search(e.place)]
    print(f"open classes: {len({entry_key(e.upper) for e in entries}):,} lemmas in {len(entries):,} lines")
    if options.lines:
        print(
            *(f"{e.upper}:{e.lower} {e.inflection}" for e in random.Random(1).sample(entries, options.lines)), sep="\n"
        )
    print(f"set aside: {listed - len(pairs)} phrases and old spellings")


if __name__ == "__main__":
    main()
