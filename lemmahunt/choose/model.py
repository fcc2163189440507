"""The learned weights of a conditional random field over readings, and their file."""

import json
import zipfile
import zlib
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import NDArray

from lemmahunt.automata.tables import shown
from lemmahunt.choose.features import EDGE_TEMPLATES, SLOT_BITS, TEMPLATES, Batch
from lemmahunt.choose.lattice import Floats
from lemmahunt.errors import ModelError

FORMAT = 1
MODEL_FILE = "learned/tagger.npz"
_UNIT = 1 / 256
"""Weights are whole multiples of this, so that their sums are exact in any order."""
_FEATURES = json.dumps([SLOT_BITS, TEMPLATES, EDGE_TEMPLATES])


class Model:
    def __init__(self, slots: NDArray[np.integer], weights: NDArray[np.floating]) -> None:
        self._table = np.zeros(1 << SLOT_BITS, np.int16)
        self._table[slots] = np.clip(np.round(weights / _UNIT), -32767, 32767)

    @classmethod
    def load(cls, path: Path) -> "Model":
        remedy = "train it again with `python -m lemmahunt.learn.tagger`"
        try:
            with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
                if stored["format"] != FORMAT:
                    raise ModelError(f"{shown(path)} has format {stored['format']}, not {FORMAT}: {remedy}")
                if stored["features"] != _FEATURES:
                    raise ModelError(f"{shown(path)} was trained with other features: {remedy}")
                return cls(np.cumsum(stored["steps"], dtype=np.intp), stored["weights"] * _UNIT)
        except (OSError, EOFError, ValueError, TypeError, LookupError, zipfile.BadZipFile, zlib.error):
            raise ModelError(f"{shown(path)} is damaged: {remedy}") from None

    def save(self, file: IO[bytes]) -> None:
        slots = np.flatnonzero(self._table)
        steps = np.diff(slots, prepend=0).astype(np.uint32)
        np.savez_compressed(file, format=FORMAT, features=_FEATURES, steps=steps, weights=self._table[slots])

    def probabilities(self, batch: Batch) -> Floats:
        """Of each option of the batch, given its whole sentence."""
        scores = batch.prior.copy()
        scores[batch.open_options] += self._sums(batch.slots)
        return batch.lattice.marginals(scores, self._sums(batch.edge_slots))[0]

    def _sums(self, slots: NDArray[np.uint32]) -> Floats:
        sums = np.zeros(slots.shape[1], np.int32)
        for row in slots:  # all at once would not fit the processor's cache
            sums += self._table.take(row, mode="wrap")
        return sums * np.float64(_UNIT)
