"""The learned weights of a conditional random field over readings, and their file."""

import json
import zipfile
import zlib
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import NDArray

from lemmahunt.automata.tables import shown
from lemmahunt.choose.features import EDGE_TEMPLATES, SLOT_BITS, Batch, Templates
from lemmahunt.choose.lattice import Floats
from lemmahunt.errors import ModelError

FORMAT = 1
MODEL_FILE = "learned/tagger.npz"
_UNIT = 1 / 256
"""Weights are whole multiples of this, so that their sums are exact in any order."""


class Model:
    """A model carries its templates, so one that was trained with other templates than today's still works."""

    def __init__(
        self, slots: NDArray[np.integer], weights: NDArray[np.floating], templates: Templates | None = None
    ) -> None:
        self.templates = templates or Templates()
        self._table = np.zeros(1 << SLOT_BITS, np.int16)
        self._table[slots] = np.clip(np.round(weights / _UNIT), -32767, 32767)

    @classmethod
    def load(cls, path: Path) -> "Model":
        remedy = "train it again with `python -m lemmahunt.learn.tagger`"
        try:
            with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
                if stored["format"] != FORMAT:
                    raise ModelError(f"{shown(path)} has format {stored['format']}, not {FORMAT}: {remedy}")
                if not (templates := _read_templates(str(stored["features"]))):
                    raise ModelError(f"{shown(path)} was trained with other features: {remedy}")
                return cls(np.cumsum(stored["steps"], dtype=np.intp), stored["weights"] * _UNIT, templates)
        except (OSError, EOFError, ValueError, TypeError, LookupError, zipfile.BadZipFile, zlib.error):
            raise ModelError(f"{shown(path)} is damaged: {remedy}") from None

    def save(self, file: IO[bytes]) -> None:
        slots = np.flatnonzero(self._table)
        steps = np.diff(slots, prepend=0).astype(np.uint32)
        features = json.dumps([SLOT_BITS, self.templates.by_label, EDGE_TEMPLATES])
        np.savez_compressed(file, format=FORMAT, features=features, steps=steps, weights=self._table[slots])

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


def _read_templates(features: str) -> Templates | None:
    """None if this program cannot work them out."""
    try:
        slot_bits, by_label, edges = json.loads(features)
        return Templates(by_label) if (slot_bits, tuple(edges)) == (SLOT_BITS, EDGE_TEMPLATES) else None
    except (ValueError, TypeError, AttributeError):
        return None
