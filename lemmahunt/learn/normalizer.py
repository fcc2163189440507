"""A trained normalizer: proposes norms, chooses among them in context, then chooses their capitals."""

import json
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from lemmahunt.correct.ranker import Ranker
from lemmahunt.errors import AutomataError, InputError, ModelError
from lemmahunt.learn import METHODS, archive, casing, context
from lemmahunt.learn.candidates import Proposer, is_word
from lemmahunt.learn.evidence import CORPUS_MEASURES, Evidence
from lemmahunt.learn.explanation import Choice, explained
from lemmahunt.learn.memory import Memory
from lemmahunt.learn.merges import Merges
from lemmahunt.learn.transducer import TransducerTranslator
from lemmahunt.learn.translator import Translator, require_torch
from lemmahunt.write.files import open_output


class Normalizer:
    """Made by `train_model` or `load_model`."""

    def __init__(self, method: str, proposer: Proposer, merges: Merges, spelling: Ranker, case: Ranker | None) -> None:
        self.method = method
        self._proposer, self._merges, self._spelling, self._case = proposer, merges, spelling, case

    def normalize_sentence(self, forms: Sequence[str]) -> list[str]:
        """A norm for each form. A split is a space inside the norm; a merge leaves the later norms empty."""
        runs = list(self._merges.grouped([unicodedata.normalize("NFC", form) for form in forms]))
        norms: list[str] = []
        for run, choice in zip(runs, self._choices([" ".join(run) for run in runs]), strict=True):
            unchanged = choice.norm == choice.form
            norms += forms[len(norms) : len(norms) + len(run)] if unchanged else [choice.norm, *[""] * (len(run) - 1)]
        return norms

    def explain(self, word: str, context: Sequence[str] = ()) -> str:
        """How a word gets its norm, with the rivals that lost: alone, or where it first stands among `context`."""
        word, *forms = (unicodedata.normalize("NFC", form) for form in (word, *context))
        runs = list(self._merges.grouped(forms if word in forms else [word]))
        place = next(place for place, run in enumerate(runs) if word in run)
        choice = self._choices([" ".join(run) for run in runs])[place]
        return explained(choice, self.method, self._proposer, self._spelling)

    def save(self, path: Path | str) -> None:
        """Write the model as one file, whole or not at all."""
        with open_output(Path(path), binary=True) as stream:
            stream.write(self.to_bytes())

    def to_bytes(self) -> bytes:
        """The content of the model's file."""
        memory, translator, evidence = self._proposer.memory, self._proposer.translator, self._proposer.evidence
        tables = {
            "pairs.json": [(*pair, count) for pair, count in memory.pairs.items()],
            "neighbours.json": sorted((*pair, count) for pair, count in memory.neighbours.items()),
            "merges.json": sorted(self._merges.runs),
            "words.json": evidence.listed,
            "spelling.json": self._spelling.to_json(),
            "case.json": self._case and self._case.to_json(),
        }
        parts = {name: json.dumps(table).encode() for name, table in tables.items()}
        manifest = {"method": self.method, "lexicon": evidence.lang}
        return archive.packed(manifest, parts | (translator.parts() if translator else {}))

    @classmethod
    def load(cls, path: Path) -> "Normalizer":
        """Read a file that `save` wrote."""
        manifest, parts = archive.unpacked(path)
        try:
            return cls._from_parts(manifest, parts)
        except (AutomataError, InputError) as error:
            raise ModelError(f"{path} needs the lexicon it was trained with: {error}") from None
        except (AttributeError, EOFError, KeyError, TypeError, ValueError):
            raise archive.damaged(path) from None

    @classmethod
    def _from_parts(cls, manifest: Mapping[str, Any], parts: Mapping[str, bytes]) -> "Normalizer":
        pairs, neighbours, merges, words, spelling, case = (
            json.loads(parts[f"{name}.json"]) for name in ("pairs", "neighbours", "merges", "words", "spelling", "case")
        )
        memory = Memory(*(Counter({(a, b): int(count) for a, b, count in table}) for table in (pairs, neighbours)))
        listed = {word: float(weight) for word, weight in words.items()}
        evidence = Evidence(manifest["lexicon"], listed)
        measures = len(context.MEASURES) - len(CORPUS_MEASURES) * (manifest["version"] == 1)
        return cls(
            manifest["method"],
            Proposer(memory, _stored_translator(manifest["method"], parts), evidence),
            Merges(merges),
            Ranker.from_json(spelling, measures).widened(len(context.MEASURES)),
            Ranker.from_json(case, len(casing.MEASURES)) if case else None,
        )

    def _choices(self, forms: Sequence[str]) -> list[Choice]:
        sentence = context.Sentence.of(forms, self._proposer)
        options = [sentence.options(i, self._proposer) if len(c) > 1 else [] for i, c in enumerate(sentence.candidates)]
        shares = [self._spelling.probabilities(rivals) if rivals else [1.0] for rivals in options]
        norms = [found[p.index(max(p))].norm for found, p in zip(sentence.candidates, shares, strict=True)]
        return [
            Choice(form, sentence.candidates[place], options[place], shares[place], self._casings(forms, norms, place))
            for place, form in enumerate(forms)
        ]

    def _casings(self, forms: Sequence[str], norms: Sequence[str], place: int) -> dict[str, float]:
        form, norm, memory = forms[place], norms[place], self._proposer.memory
        if self._case is None or not is_word(form.lower()):
            return {casing.like(form, norm): 1.0}
        cased = casing.casings(form, norm, memory)
        shares = self._case.probabilities(casing.options(cased, forms, norms, place, memory, self._proposer.evidence))
        return dict(zip(cased, shares, strict=True))


def _stored_translator(method: str, parts: Mapping[str, bytes]) -> Translator | None:
    if method not in METHODS:
        raise ValueError("unknown method")
    if method == "neural":
        require_torch()
        from lemmahunt.learn.neural import NeuralTranslator

        return NeuralTranslator.from_parts(parts)
    return TransducerTranslator.from_parts(parts) if method == "transducer" else None
