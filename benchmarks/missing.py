"""How often `missing` proposes the right entry for stems that are taken out of the German lexicon."""

import argparse
import random
import re
import shutil
import tempfile
from pathlib import Path

from lemmahunt.apps.workbench.classes import InflectionModel, ProposedStem
from lemmahunt.apps.workbench.counts import count_words
from lemmahunt.apps.workbench.missing import missing_words
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.paradigms import load_paradigms, without_boundaries
from lemmahunt.automata.store import COMPILED
from lemmahunt.automata.tables import CHECKOUT
from lemmahunt.build.pack import write_pack
from lemmahunt.compile.compilation import Sources
from lemmahunt.read.decoding import read_lines

_ENTRY = re.compile(r"([^\W\d]+(?:[|~][^\W\d]+)*) (\w+) ")
_KINDS = ("nouns", "verbs", "adjectives")
_SHARE = 0.1


def _take_out(folder: Path) -> dict[str, list[ProposedStem]]:
    chance, taken = random.Random(1), {}
    for kind in _KINDS:
        lines = (path := folder / f"lexc/de/stems/imported/{kind}.lexc").read_text(encoding="utf-8").splitlines(True)
        stems = {line: ProposedStem(*match.groups()) for line in lines if (match := _ENTRY.match(line))}
        gone = {text for text in sorted({stem.text for stem in stems.values()}) if chance.random() < _SHARE}
        taken[kind] = [stem for stem in stems.values() if stem.text in gone]
        path.write_text("".join(line for line in lines if line not in stems or stems[line].text not in gone), "utf-8")
    return taken


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    counts = count_words(read_lines(parser.parse_args().corpus), "de")
    with tempfile.TemporaryDirectory() as name:
        for kind in ("lexc", "twolc", "grammars"):
            shutil.copytree(CHECKOUT / kind / "de", Path(name, kind, "de"))
        taken = _take_out(Path(name))
        write_pack(Sources.of_language(Path(name), "de"), Path(name, "pack"), False, COMPILED / "de")
        words = {form: word for word in missing_words(counts, f"{name}/pack", True) for form in word.forms}
    forms = InflectionModel(load_lexicon("de"), load_paradigms("de")).forms
    print("stems\tforms seen\tcases\tone group\tlemma\tlemma and class")
    for kind, stems in taken.items():
        rights: dict[str, set[ProposedStem]] = {}
        for stem in stems:
            rights.setdefault(stem.text, set()).add(stem)
        results: dict[str, list[tuple[bool, ...]]] = {"1": [], "2 or more": []}
        for text, right in rights.items():
            if seen := [words[form] for form in {form for stem in right for form in forms(stem)} if form in words]:
                found = max(seen, key=lambda word: (word.tokens, word.line)).stem or ProposedStem("", "")
                is_lemma = without_boundaries(found.text) == without_boundaries(text)
                results["1" if len(seen) == 1 else "2 or more"].append(
                    (all(word is seen[0] for word in seen), is_lemma, found in right)
                )
        for size, rows in results.items():
            print(kind, size, len(rows), *(f"{sum(c) / len(rows):.0%}" for c in zip(*rows, strict=True)), sep="\t")


if __name__ == "__main__":
    main()
