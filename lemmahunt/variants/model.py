"""All that training learns, and its file: a NumPy archive of plain arrays with a JSON header."""

import json
import zipfile
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from lemmahunt.errors import InputError, ModelError
from lemmahunt.variants.annotated import MorphologicalWord, Token, variant_pairs
from lemmahunt.variants.boosted import Boosted
from lemmahunt.variants.evidence import AnnotationEvidence, CorpusEvidence
from lemmahunt.variants.measures import Measures
from lemmahunt.variants.rules import Rules
from lemmahunt.variants.svm import Svm
from lemmahunt.variants.trees import Trees
from lemmahunt.variants.vectors import Corpus, Vectors, plain_vectors
from lemmahunt.write.files import open_output

FORMAT, VERSION = "lemmahunt-variants", 1
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error)


@dataclass
class Model:
    rules: Rules
    tokens: Sequence[Token]
    svm: Svm
    boosted: Boosted

    @classmethod
    def learn(cls, tokens: Sequence[Token], words: Iterable[str], rules: Rules) -> "Model":
        if not variant_pairs(tokens):
            raise InputError(
                "the annotated text has no variants: no two forms share lemma, POS and morphology (columns 2 to 4)"
            )
        corpus = Corpus.of(words)
        if not corpus.types:
            raise InputError("the corpus has no words")
        boosted = Boosted.learn(tokens, CorpusEvidence.learn(corpus, rules.key), rules.key)
        return cls(rules, tokens, Svm.learn(tokens, plain_vectors(corpus)), boosted)

    def save(self, path: Path) -> None:
        svm, boosted, corpus = self.svm, self.boosted, self.boosted.corpus
        header = {
            "format": FORMAT,
            "version": VERSION,
            "rules": self.rules.text,
            "tokens": sorted(self.tokens),
            "counts": corpus.counts,
            "keys": list(map(self.rules.key, corpus.counts)),
            "key_counts": corpus.key_counts,
            "windows": list(corpus.vectors),
            "columns": list(boosted.columns),
            "threshold": boosted.threshold,
            "validation": boosted.validation,
            "svm": {
                "features": svm.features,
                "columns": list(svm.columns),
                "bias": svm.bias,
                "cosine": svm.usual_cosine,
            },
        }
        arrays: dict[str, Any] = {
            "header": np.frombuffer(json.dumps(header).encode(), np.uint8),
            "surface": boosted.surface,
            "svm_weights": svm.weights,
            "svm_vectors": svm.vectors.matrix,
            **{f"svm_{part}": getattr(svm.support, part) for part in ("data", "indices", "indptr")},
            **{f"trees_{name}": array for name, array in vars(boosted.trees).items()},
            **{f"vectors_{name}": vectors.matrix for name, vectors in corpus.vectors.items()},
            **{f"key_vectors_{name}": vectors.matrix for name, vectors in corpus.key_vectors.items()},
        }
        with open_output(path, binary=True) as stream:
            np.savez_compressed(stream, **arrays)

    @classmethod
    def load(cls, path: Path) -> "Model":
        try:
            with path.open("rb") as stream, np.load(stream, allow_pickle=False) as arrays:
                header = json.loads(arrays["header"].tobytes())
                if header["format"] != FORMAT:
                    raise ValueError(header["format"])
                if header["version"] != VERSION:
                    raise ModelError(
                        f"{path} has model format {header['version']}, and this lemmahunt reads {VERSION}; "
                        "train it again, or upgrade"
                    )
                return cls._restored(header, arrays, f"{path} (rules)")
        except OSError as error:
            raise ModelError(f"cannot read the model {path}: {error.strerror or error}") from None
        except _DAMAGE:
            raise ModelError(f"{path} is damaged, or no model that 'variants train' wrote") from None

    @classmethod
    def _restored(cls, header: dict[str, Any], arrays: Any, source: str) -> "Model":
        rules = Rules(header["rules"], source)
        tokens = [(form, MorphologicalWord(*word)) for form, word in header["tokens"]]
        counts, key_counts = header["counts"], header["key_counts"]
        rules.remember(zip(counts, header["keys"], strict=True))

        def vectors(name: str, words: Iterable[str]) -> Vectors:
            matrix = arrays[name]
            return Vectors(list(words)[: len(matrix)], matrix)  # the words are in order of frequency

        corpus = CorpusEvidence(
            counts,
            key_counts,
            {name: vectors(f"vectors_{name}", counts) for name in header["windows"]},
            {name: vectors(f"key_vectors_{name}", key_counts) for name in header["windows"]},
        )
        boosted = Boosted(
            rules.key,
            corpus,
            AnnotationEvidence(tokens, rules.key),
            _numbered(header["columns"]),
            arrays["surface"],
            Trees(*(arrays[f"trees_{name}"] for name in Trees.__dataclass_fields__)),
            float(header["threshold"]),
            Measures(*header["validation"]),
        )
        columns, weights = _numbered(header["svm"]["columns"]), arrays["svm_weights"]
        parts = tuple(arrays[f"svm_{part}"] for part in ("data", "indices", "indptr"))
        support = sparse.csr_array(parts, shape=(len(weights), len(columns) + 1))
        support.check_format()
        features, bias = header["svm"]["features"], float(header["svm"]["bias"])
        svm = Svm(
            features, columns, support, weights, bias, vectors("svm_vectors", counts), float(header["svm"]["cosine"])
        )
        for method in (svm, boosted):  # arrays that do not fit each other fail here, and not half-way through a run
            method.scores([("a", "b")])
        return cls(rules, tokens, svm, boosted)


def _numbered(names: list[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}
