"""The model's view of a batch of sentences: for each reading and each pair of neighbours, slots in a weight table.

A template such as `tag: word best+1` joins a property of the reading with properties of the tokens around it.
All are checksums of tags and strings, so they outlast changes to the lexicon, and none names a word of any language.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lemmahunt.choose.cg.engine import State
from lemmahunt.choose.entries import OPTION, PADDING, WORD, DescribedType, checksum, rows_of
from lemmahunt.choose.lattice import Floats, Indices, Lattice, Pools
from lemmahunt.choose.surroundings import Columns, Surroundings

Codes = NDArray[np.uint32]
SLOT_BITS = 22
_WIDEST_GAP = 5.5
"""A reading that is this much heavier than the lightest is out of the running."""
_MOST_OPTIONS = 6
_PRIOR = 0.6
"""How much of the gap between readings of one spelling counts before anything is learned.

The gap between spellings counts in full: the cascade knows more about typing errors than the training data does.
"""

TEMPLATES = {
    "tag": [
        *("word", "suffix3", "casing share", "rarity casing", "casing casing+1", "casing casing-1 style"),
        *("word-1", "class+1", "cluster+1", "word best+1", "word word-1", "class best-1", "class best+1"),
        *("opener depth", "governor_tag opener ends", "first opener ends"),
        *("class verbs", "verbs best-1", "last depth verbs", "class depth pauses"),
    ],
    "coarse": ["cluster6-1"],
    "lemma": ["word"],
    "fine": [""],
    "concord": ["opener", "word"],
    "gap": [""],
    "kind": ["casing style", "casing share"],
    "kind_tag": ["casing", "rarity foreignness"],
    "change": ["casing style", "casing share", "best-1", "best+1"],
}
EDGE_TEMPLATES = ("tags", "tags agreement", "coarse changes")
_LABELS = ("tag", "coarse", "fine", "change", "lemma", "gap", "kind", "concord", "kind_tag")
_FACTORS = np.array([0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D, 0x27D4EB2F], np.uint32)


class Templates:
    """The templates of one model, for each of the labels of a reading. A faulty one raises `ValueError`."""

    def __init__(self, by_label: Mapping[str, Sequence[str]] = TEMPLATES) -> None:
        self.by_label = by_label
        self.parsed = [(checksum(f"{label}:{one}"), _parse(one)) for label, some in by_label.items() for one in some]
        self.parts = {part for _, parts in self.parsed for part in parts}
        is_known = all(Surroundings.knows(name) and abs(step) <= PADDING for name, step in self.parts)
        if not is_known or not set(by_label) <= set(_LABELS):
            raise ValueError("unknown template")


def _parse(template: str) -> list[tuple[str, int]]:
    return [(name[:-2], int(name[-2:])) if name[-2:-1] in ("+", "-") else (name, 0) for name in template.split()]


class Batch(NamedTuple):
    lattice: Lattice
    options: Columns
    """The readings in the running, by the names in `OPTION`."""
    spellings: Pools
    kept: Indices
    """The place of each among all readings of the batch."""
    in_cohort: Indices
    """The place of each in its cohort."""
    is_word: NDArray[np.bool_]
    """For each token, whether it is no padding."""
    prior: Floats
    open_options: Indices
    """The options of ambiguous tokens."""
    slots: Codes
    """Templates by open options."""
    edge_slots: Codes
    """Edge templates by edges."""


def make_batch(sentences: Sequence[tuple[Sequence[DescribedType], Sequence[State]]], templates: Templates) -> Batch:
    """Each sentence is its entries and what the rules have left of them."""
    word_rows, rows, is_alive = _gather(sentences)
    words = _columns(WORD, word_rows)
    sizes = words["size"].astype(np.intp)
    first = np.cumsum(sizes) - sizes
    token = np.repeat(np.arange(len(sizes)), sizes)
    weights = np.where(is_alive, np.clip(rows.view(np.float32)[:, OPTION.index("weight")], -1e6, 1e6), np.inf)
    gaps = weights - np.minimum.reduceat(weights, first)[token]
    is_near = gaps <= _WIDEST_GAP
    rank: Indices = np.cumsum(is_near) - is_near
    kept = np.flatnonzero(is_near & (rank - rank[first][token] < _MOST_OPTIONS))
    options, gaps, token = _columns(OPTION, rows.take(kept, axis=0)), gaps[kept].astype(np.float64), token[kept]
    sizes = np.bincount(token)
    lattice = Lattice(sizes)
    is_word = words["share"] > 0
    context = Surroundings(words, options, gaps, lattice)
    open_options = np.flatnonzero(sizes[token] > 1)
    spellings = Pools(lattice, options["spelling"])
    spelling_gaps = spellings.minima(gaps)
    gaps = gaps - spelling_gaps
    slots = _slots(templates, context, _labels(options, gaps, context, token), sizes, open_options)
    edge_slots = _edge_slots(options, lattice)
    return Batch(
        lattice,
        options,
        spellings,
        kept,
        kept - first[token],
        is_word,
        -_PRIOR * gaps - spelling_gaps,
        open_options,
        slots,
        edge_slots,
    )


def _columns(names: Sequence[str], rows: Codes) -> Columns:
    return dict(zip(names, np.ascontiguousarray(rows.T), strict=True))


def _gather(
    sentences: Sequence[tuple[Sequence[DescribedType], Sequence[State]]],
) -> tuple[Codes, Codes, NDArray[np.bool_]]:
    words, options, alive = rows_of(sentences)
    return (
        np.frombuffer(words, np.uint32).reshape(-1, len(WORD)),
        np.frombuffer(options, np.uint32).reshape(-1, len(OPTION)),
        np.frombuffer(alive, np.bool_),
    )


def _labels(options: Columns, gaps: Floats, context: Surroundings, token: Indices) -> Columns:
    """The properties of each reading that templates can name."""
    kind = options["kind"] + options["change"]
    fits_verb = options["subject"] & context["verb_concord"][token] > 0
    fits_phrase = options["phrase"] & context["phrase_concord"][token] > 0
    return {
        **{name: options[name] for name in ("tag", "coarse", "fine", "change")},
        "lemma": options["lemma"] * _FACTORS[0] + options["tag"],
        "gap": np.ceil(gaps),
        "kind": kind,
        "concord": options["tag"] + fits_verb + 2 * fits_phrase,
        "kind_tag": kind * _FACTORS[0] + options["tag"],
    }


def _mixed(values: NDArray) -> Codes:
    codes = values.astype(np.uint32) * _FACTORS[1]
    codes ^= codes >> 15
    return codes * _FACTORS[2]


def _slots(
    templates: Templates, context: Surroundings, labels: Columns, sizes: Indices, open_options: Indices
) -> Codes:
    ambiguous = np.flatnonzero(sizes > 1)
    mixed = {name: _mixed(context[name]) for name in {name for name, _ in templates.parts}}
    columns = {(name, step): mixed[name].take(ambiguous + step) for name, step in templates.parts}
    keys = np.empty((len(templates.parsed), len(ambiguous)), np.uint32)
    for key, (salt, parts) in zip(keys, templates.parsed, strict=True):
        key[:] = salt
        for factor, part in zip(_FACTORS, parts, strict=False):
            key += columns[part] * factor
    slots = np.repeat(keys, sizes[ambiguous], axis=1)
    start = 0
    for label, some in templates.by_label.items():
        slots[start : start + len(some)] ^= _mixed(labels[label].take(open_options))
        start += len(some)
    slots >>= 32 - SLOT_BITS
    return slots


def _edge_slots(options: Columns, lattice: Lattice) -> Codes:
    left, right = lattice.left, lattice.right
    tag, coarse = _mixed(options["tag"]), _mixed(options["coarse"] + options["change"])
    phrase, subject = options["phrase"], options["subject"]
    tags = (tag * _FACTORS[0]).take(left) + tag.take(right)
    agreement = (phrase.take(left) & phrase.take(right) > 0) * _FACTORS[2]
    agreement += (subject.take(left) & subject.take(right) > 0) * _FACTORS[3]
    slots = np.stack([tags, tags + agreement + _FACTORS[1], (coarse * _FACTORS[3]).take(left) + coarse.take(right)])
    return slots >> 32 - SLOT_BITS
