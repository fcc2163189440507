"""Measures the analyser against a gold file, with the measures of Bick's "Lemma Hunting" and MultiLexNorm."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lemmahunt.annotation import Annotation
from lemmahunt.read.gold import GoldToken

FOREIGN_TAG = "FM"
MEASURES = ("recall", "precision", "f", "err")
ACCURACIES = ("norm", "lemma", "lemma_nonstandard", "pos", "upos", "feats")


class Detection(NamedTuple):
    """How well the cases of one kind are found. Measures are percentages, or `None` where nothing is counted."""

    right: int
    false_alarms: int
    wanted: int

    @property
    def recall(self) -> float | None:
        return _percent(self.right, self.wanted)

    @property
    def precision(self) -> float | None:
        return _percent(self.right, self.right + self.false_alarms)

    @property
    def f(self) -> float | None:
        return _percent(2 * self.right, self.right + self.false_alarms + self.wanted)

    @property
    def err(self) -> float | None:
        """The error reduction rate: what is gained over leaving the text alone."""
        return _percent(self.right - self.false_alarms, self.wanted)


class Accuracy(NamedTuple):
    right: int
    total: int

    @property
    def percent(self) -> float | None:
        return _percent(self.right, self.total)


class Miss(NamedTuple):
    label: str
    form: str
    wanted: str
    found: str


class Evaluation:
    """Sums up sentence after sentence. Only what the gold tokens are labelled for is counted.

    Corpora differ on the case of a sentence's first letter, so it counts only with `initial_case`.
    """

    def __init__(self, initial_case: bool = False) -> None:
        self._initial_case = initial_case
        self._right: Counter[str] = Counter()
        self._total: Counter[str] = Counter()
        self._false_alarms: Counter[str] = Counter()
        self.tokens = 0

    def add(self, gold: Sequence[GoldToken], found: Sequence[Annotation]) -> list[Miss]:
        """Count a sentence, and return its wrong labels."""
        self.tokens += len(gold)
        first_word = next((place for place, token in enumerate(gold) if token.form[0].isalpha()), -1)
        misses = []
        for place, (token, annotation) in enumerate(zip(gold, found, strict=True)):
            for label, wanted, got in self._compare(token, annotation, place == first_word and not self._initial_case):
                self._count(label, wanted == got)
                if wanted != got and label != "lemma_nonstandard":
                    misses.append(Miss(label, token.form, wanted, got))
        return misses

    def accuracies(self) -> dict[str, Accuracy]:
        return {name: Accuracy(self._right[name], self._total[name]) for name in ACCURACIES if self._total[name]}

    def detections(self) -> dict[str, Detection]:
        """The rows of the paper's Table 1. As there, a wrong correction of a faulty word is no false alarm."""
        sources = {"identification": "norm", "correction": "norm", "foreign": "pos"}
        return {
            name: Detection(self._right[name], self._false_alarms[name], self._total[name])
            for name, source in sources.items()
            if self._total[source]
        }

    def figures(self) -> dict[str, float | None]:
        """All percentages, under names such as `lemma` and `correction_err`."""
        figures = {name: accuracy.percent for name, accuracy in self.accuracies().items()}
        for name, detection in self.detections().items():
            figures |= {f"{name}_{measure}": getattr(detection, measure) for measure in MEASURES}
        return figures

    def report(self) -> str:
        """The figures as two small tables."""
        lines = [f"{self.tokens} tokens"]
        if detections := self.detections():
            lines += ["", _row("", "recall", "precision", "F", "ERR", "cases")]
            for name, one in detections.items():
                lines.append(_row(name, *(_shown(getattr(one, measure)) for measure in MEASURES), one.wanted))
        lines += ["", _row("", "accuracy", "tokens")]
        lines += [_row(name, _shown(one.percent), one.total) for name, one in self.accuracies().items()]
        return "\n".join(lines) + "\n"

    def _compare(self, token: GoldToken, found: Annotation, folds_initial: bool) -> Iterator[tuple[str, str, str]]:
        is_faulty = False
        if token.norm is not None:
            typed, wanted, got = token.form, token.norm, found.norm
            if folds_initial:
                wanted, got = _with_initial_of(typed, wanted), _with_initial_of(typed, got)
            is_faulty = typed != wanted
            self._detect("identification", is_faulty, got != typed, got != typed)
            self._detect("correction", is_faulty, got != typed, got == wanted)
            yield "norm", wanted, got
        if token.lemma is not None:
            yield "lemma", token.lemma, found.lemma
            if is_faulty:
                yield "lemma_nonstandard", token.lemma, found.lemma
        if token.pos is not None:
            self._detect("foreign", token.pos == FOREIGN_TAG, found.pos == FOREIGN_TAG, found.pos == FOREIGN_TAG)
            yield "pos", token.pos, found.pos
        if token.upos is not None:
            yield "upos", token.upos, found.upos
        if token.feats is not None:
            wanted_values, values = _values(token.feats), _values(found.feats)
            if shared := sorted(wanted_values.keys() & values.keys()):
                wanted, got = ("|".join(f"{name}={side[name]}" for name in shared) for side in (wanted_values, values))
                yield "feats", wanted, got

    def _count(self, name: str, is_right: bool) -> None:
        self._total[name] += 1
        self._right[name] += is_right

    def _detect(self, name: str, is_wanted: bool, is_found: bool, is_right: bool) -> None:
        if is_wanted:
            self._count(name, is_right)
        else:
            self._false_alarms[name] += is_found


def _with_initial_of(typed: str, word: str) -> str:
    return (word[:1].upper() if typed[0].isupper() else word[:1].lower()) + word[1:]


def _values(feats: str) -> dict[str, str]:
    return dict(feature.partition("=")[::2] for feature in feats.split("|") if "=" in feature)


def _percent(part: int, whole: int) -> float | None:
    return 100 * part / whole if whole else None


def _shown(percent: float | None) -> str:
    return "-" if percent is None else f"{percent:.2f}"


def _row(name: str, *cells: object) -> str:
    return f"{name:<18}" + "".join(f"{cell!s:>10}" for cell in cells)
