"""The public face: trains, stores and applies the filters."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lemmahunt.errors import InputError, require_extra
from lemmahunt.read.decoding import read_lines
from lemmahunt.variants import spsim
from lemmahunt.variants.annotated import read_annotated
from lemmahunt.variants.candidates import (
    LONGEST_WORD,
    Pair,
    candidates,
    grouped,
    likely_candidates,
    near,
    ordered,
    spelling,
)
from lemmahunt.variants.measures import Measures
from lemmahunt.variants.rules import Rules
from lemmahunt.variants.text import spellings_of

if TYPE_CHECKING:
    from lemmahunt.variants.model import Model

METHODS = ("boosted", "svm", "union", "spsim", "rules", "levenshtein")
DISTANCES = (1, 2, 3)
_BATCH = 20_000


class Variant(NamedTuple):
    """Two types that spell one word, and a score from 0 to 1."""

    first: str
    second: str
    score: float


class VariantFinder:
    """Finds spelling variants: with rules alone, or with a model from `train` or `load`.

    `rules` is a file, the code of a language that comes with rules, or `none`.
    """

    def __init__(self, rules: str | Path | Rules = "gml") -> None:
        self._rules = rules if isinstance(rules, Rules) else Rules.load(rules)
        self._model: Model | None = None

    @classmethod
    def train(
        cls,
        annotated: str | Path | None,
        corpus: str | Path | Sequence[str | Path] = (),
        rules: str | Path = "gml",
        encoding: str | None = None,
    ) -> "VariantFinder":
        """Learn from rows of form, lemma, POS and morphology (`None` is standard input), and from raw text.

        Without a `corpus`, the annotated text also gives the contexts.
        """
        learn = _model_class("scipy", "sklearn").learn
        compiled = Rules.load(rules)
        tokens = read_annotated(None if annotated is None else Path(annotated), encoding)
        paths = [corpus] if isinstance(corpus, str | Path) else corpus
        words = spellings_of(line for path in paths for line in read_lines(Path(path), encoding))
        return cls._of(learn(tokens, words if paths else (form for form, _ in tokens), compiled))

    @classmethod
    def load(cls, path: str | Path) -> "VariantFinder":
        """Read a model that `save` wrote."""
        return cls._of(_model_class("scipy").load(Path(path)))

    @classmethod
    def _of(cls, model: "Model") -> "VariantFinder":
        finder = cls(model.rules)
        finder._model = model
        return finder

    def save(self, path: str | Path) -> None:
        """Write the model, with its rules, to one file."""
        self._trained("saving").save(Path(path))

    @property
    def counts(self) -> Mapping[str, int]:
        """The frequencies in the training corpus, by lower-case spelling in NFD. Empty without a model."""
        return self._model.boosted.corpus.counts if self._model else {}

    @property
    def validation(self) -> tuple[float, Measures]:
        """The threshold that cross-validation chose for the default method, and what it reached there."""
        boosted = self._trained("cross-validation").boosted
        return boosted.threshold, boosted.validation

    def find(
        self,
        types: Iterable[str],
        *,
        of: Iterable[str] | None = None,
        method: str | None = None,
        distance: int | None = None,
        threshold: float | None = None,
        fold: bool = True,
    ) -> list[Variant]:
        """The variants among `types`, each pair once, best first. With `of`, only those of these words.

        `method` is one of `METHODS`; the default is `boosted` with a model and `rules` without.
        `distance` limits the edits between candidates, counted also with repetitions folded if `fold`.
        `threshold` replaces the method's own lowest score. Types that differ only in case are always variants.
        """
        if isinstance(types, str) or isinstance(of, str):
            raise InputError("give a list of words, not one string")
        method = method or ("boosted" if self._model else "rules")
        if method not in METHODS:
            raise InputError(f"unknown method '{method}'; choose from {', '.join(METHODS)}")
        if distance is not None and distance not in DISTANCES:
            raise InputError(f"the distance must be 1, 2 or 3, not {distance}")
        if threshold is not None and not 0 <= threshold <= 1:
            raise InputError(f"the threshold must be from 0 to 1, not {threshold}")
        wanted = None if of is None else set(of)
        forms = grouped((form for form in {*types, *(wanted or ())} if 0 < len(form) <= LONGEST_WORD), spelling)
        queries = None if wanted is None else forms.keys() & map(spelling, wanted)

        found = [Variant(*pair, 1.0) for group in forms.values() for pair in combinations(sorted(group), 2)]
        for (first, second), score in dict(self._scored(forms, queries, method, distance, threshold, fold)).items():
            found += [Variant(*ordered(*pair), score) for pair in product(forms[first], forms[second])]
        if wanted is not None:
            found = [variant for variant in found if variant.first in wanted or variant.second in wanted]
        return sorted(found, key=lambda variant: (-variant.score, variant))

    def _scored(
        self,
        words: Collection[str],
        queries: Collection[str] | None,
        method: str,
        distance: int | None,
        threshold: float | None,
        fold: bool,
    ) -> Iterator[tuple[Pair, float]]:
        """The pairs that pass. Where one comes twice, the later score counts."""
        if method == "levenshtein":
            for pair, edits in candidates(words, distance or 1, fold, queries).items():
                if (score := 1 - edits / max(map(len, pair))) >= (threshold or 0):
                    yield pair, score
        elif method != "rules":
            scores, least = self._filter(method)
            least = least if threshold is None else threshold
            if method != "boosted":
                pairs = sorted(candidates(words, distance or 1, fold, queries))
            elif distance is None:
                pairs = sorted(likely_candidates(words, self._rules.key, queries, fold))
            else:
                pairs = sorted({*candidates(words, distance, fold, queries), *self._same_key(words, queries)})
            for start in range(0, len(pairs), _BATCH):
                batch = pairs[start : start + _BATCH]
                yield from ((p, float(s)) for p, s in zip(batch, scores(batch), strict=True) if s >= least)
        if method in ("rules", "union"):
            yield from ((pair, 1.0) for pair in self._same_key(words, queries))

    def _same_key(self, words: Collection[str], queries: Collection[str] | None) -> Iterator[Pair]:
        return (pair for pair, _ in near(words, 0, self._rules.key, queries))

    def _filter(self, method: str) -> tuple[Callable[[list[Pair]], Iterable[float]], float]:
        """The function that scores candidates, and its lowest passing score."""
        model = self._trained(f"the method '{method}'")
        if method == "boosted":
            return model.boosted.scores, model.boosted.threshold
        if method == "spsim":
            similarity = spsim.SpSim(model.boosted.annotation.variants).similarity
            return lambda pairs: [similarity(*pair) for pair in pairs], spsim.THRESHOLD
        return model.svm.scores, 0.5

    def _trained(self, purpose: str) -> "Model":
        if self._model is None:
            raise InputError(f"{purpose} needs a model from 'variants train'; 'rules' and 'levenshtein' need none")
        return self._model


def _model_class(*modules: str) -> "type[Model]":
    require_extra("variants", "a variant model", *modules)
    from lemmahunt.variants.model import Model

    return Model
