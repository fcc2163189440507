"""Lemmas, tags and case beside HanTa and simplemma: python benchmarks/lemmas.py DATA

lemmahunt's own figures on EmpiriST come from crossvalidate.py, since its model is trained on that corpus.
"""

import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import simplemma
from HanTa.HanoverTagger import HanoverTagger

from lemmahunt import Analyzer, Annotation
from lemmahunt.apps.evaluate import Evaluation
from lemmahunt.read.gold import GoldSentence, GoldToken, read_gold

CONTENT, NOMINALS = ("NOUN", "VERB", "ADJ"), ("NOUN", "DET", "ADJ", "PRON")
MEASURES = ("lemma", "lemma_nonstandard", "pos")
EMPIRIST = ["form", "pos", "_", "_", "norm", "_", "lemma"]
System = Callable[[list[str]], list[Annotation]]


def peers() -> dict[str, System]:
    tagger = HanoverTagger("morphmodel_ger.pgz")

    def hanta(forms: list[str]) -> list[Annotation]:
        """It writes VV(FIN) for VVFIN, and NNA or NNI for a converted noun."""
        rows = (
            (form, lemma, re.sub(r"(?<!\$)[()]|(?<=^NN)[AI]$", "", tag)) for form, lemma, tag in tagger.tag_sent(forms)
        )
        return [Annotation(form, form, lemma, tag.replace("PROAV", "PAV"), "", "") for form, lemma, tag in rows]

    def lemmatizer(forms: list[str]) -> list[Annotation]:
        return [Annotation(form, form, simplemma.lemmatize(form, lang="de"), "", "", "") for form in forms]

    return {"HanTa": hanta, "simplemma": lemmatizer}


def own(**arguments: str) -> System:
    analyzer = Analyzer(**arguments)
    return lambda forms: analyzer.annotate_sentences([forms])[0]


def syntactic_words(path: Path) -> list[GoldSentence]:
    """`zum` is `zu` and `dem` here, as the treebank labels them."""
    sentences, document = [], 0
    for block in path.read_text(encoding="utf-8").split("\n\n"):
        document += "# newdoc" in block
        rows = [line.split("\t") for line in block.splitlines() if re.match(r"\d+\t", line)]
        tokens = [GoldToken(row[1], lemma=row[2], upos=row[3], feats=row[5]) for row in rows]
        sentences += [GoldSentence(tokens, document)] * bool(tokens)
    return sentences


def case_of(features: str | None) -> str:
    return next(iter(re.findall(r"\bCase=(\w+)", features or "")), "")


def show_prose(name: str, pairs: Sequence[tuple[GoldToken, Annotation]]) -> None:
    lemmas = [(gold.lemma or "").lower() == got.lemma.lower() for gold, got in pairs if gold.upos in CONTENT]
    cases = [
        case_of(gold.feats) == case_of(got.feats)
        for gold, got in pairs
        if gold.upos in NOMINALS and case_of(gold.feats)
    ]
    changed = sum(got.norm != got.form for _, got in pairs)
    more = f", case {sum(cases) / len(cases):.2%}, changed of 1,000 {1000 * changed / len(pairs):.2f}"
    print(f"PUD, {name}: content lemmas {sum(lemmas) / len(lemmas):.2%}{more * any(cases)}", flush=True)


def main(data: Path) -> None:
    others = peers()
    for name, system in others.items():
        evaluation = Evaluation()
        for tokens, _ in read_gold(data / "empirist.vrt", EMPIRIST):
            evaluation.add(tokens, system([token.form for token in tokens]))
        figures = evaluation.figures()
        print(f"EmpiriST, {name}:", *(f"{k} {figures[k]:.1f}" for k in MEASURES if figures[k]))
    prose = syntactic_words(data / "clean.conllu")
    for name, system in {"lemmahunt": own(), "--lemmas dictionary": own(lemmas="dictionary"), **others}.items():
        found = [[*zip(tokens, system([token.form for token in tokens]), strict=True)] for tokens, _ in prose]
        show_prose(name, [pair for pairs in found for pair in pairs])
        unread = (pairs for pairs, sentence in zip(found, prose, strict=True) if sentence.document % 2)
        show_prose(f"{name}, odd documents", [pair for pairs in unread for pair in pairs])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
