"""The model's view of a batch of sentences: for each reading and each pair of neighbours, slots in a weight table.

A template such as `tag: word best+1` joins a property of the reading with properties of the tokens around it.
All are checksums of tags and strings, so they outlast changes to the lexicon, and none names a word of any language.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lemmahunt.choose.cg.engine import State
from lemmahunt.choose.entries import (
    CAPITAL,
    CAPITALIZED,
    CUES,
    INITIAL,
    LOWER,
    OPTION,
    WORD,
    Entry,
    checksum,
    rows_of,
)
from lemmahunt.choose.lattice import Floats, Indices, Lattice

Codes = NDArray[np.uint32]
Columns = dict[str, NDArray]
SLOT_BITS = 22
_WIDEST_GAP = 7.0
"""A reading that is this much heavier than the lightest is out of the running."""
_MOST_OPTIONS = 12
_LIKELY_GAP = 3.0
_PRIOR = 0.6
"""How much of the gap between readings of one spelling counts before anything is learned.

The gap between spellings counts in full: the cascade knows more about typing errors than the training data does.
"""

TEMPLATES = {
    "tag": [
        *("", "word", "suffix2", "suffix3", "cluster", "casing share", "class"),
        *("word-1", "word+1", "best-1 best-2", "best+1 best+2", "class+1"),
        *("cluster-1", "cluster+1", "casing casing+1", "casing casing-1 style"),
        *("word best-1", "word best+1", "word word-1", "word word+1"),
        *("opener depth", "opener closer", "governor", "last_mark", "next_mark", "class opener ends"),
        *("governor_tag last_mark", "governor_tag opener ends", "word opener closer", "foreignness"),
    ],
    "coarse": ["cluster6-1", "cluster6+1", "length casing", "suffix2+1 casing+1"],
    "lemma": ["", "word", "governor"],
    "fine": [""],
    "concord": ["opener", "closer"],
    "gap": [""],
    "kind": ["", "casing style", "length", "casing share"],
    "kind_tag": ["casing"],
    "change": ["casing style", "casing share", "best-1", "best+1"],
}
EDGE_TEMPLATES = ("tags", "tags agreement", "coarse changes")
_FACTORS = np.array([0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D, 0x27D4EB2F], np.uint32)


class Batch(NamedTuple):
    lattice: Lattice
    options: Columns
    """The readings in the running, by the names in `OPTION`."""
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


def make_batch(sentences: Sequence[tuple[Sequence[Entry], Sequence[State]]]) -> Batch:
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
    context = _context(words, options, gaps, lattice, is_word)
    open_options = np.flatnonzero(sizes[token] > 1)
    spelling_gaps = lattice.pooled(np.minimum, gaps, options["spelling"])
    gaps -= spelling_gaps
    slots = _slots(context, _labels(options, gaps, context, token), sizes, open_options)
    edge_slots = _edge_slots(options, lattice)
    return Batch(
        lattice,
        options,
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
    sentences: Sequence[tuple[Sequence[Entry], Sequence[State]]],
) -> tuple[Codes, Codes, NDArray[np.bool_]]:
    words, options, alive = rows_of(sentences)
    return (
        np.frombuffer(words, np.uint32).reshape(-1, len(WORD)),
        np.frombuffer(options, np.uint32).reshape(-1, len(OPTION)),
        np.frombuffer(alive, np.bool_),
    )


def _context(words: Columns, options: Columns, gaps: Floats, lattice: Lattice, is_word: NDArray[np.bool_]) -> Columns:
    """The properties of each token that templates can name."""
    lightest = lattice.argmax(-gaps)
    best = {name: column.take(lightest) for name, column in options.items()}
    has = {name: (best["roles"] >> number & 1).astype(np.bool_) for number, name in enumerate(CUES)}
    places = np.arange(len(is_word))
    clause_start, clause_end = _before(has["Boundary"]), _after(has["Boundary"])
    opener = _before(has["Finite"] | has["Subordinator"] | has["Boundary"])
    closer = _after(has["Finite"] | has["NonFinite"] | has["Boundary"])
    governor = _before(has["Finite"] | ~is_word)
    sentence = np.cumsum(~is_word)

    def others(is_counted: NDArray[np.bool_]) -> Indices:
        """How many other tokens of the sentence are counted."""
        return np.bincount(sentence, is_counted).astype(np.intp)[sentence] - is_counted

    casing = words["casing"]
    has_capitals = np.minimum(others(casing == CAPITAL), 2)
    lacks_capitals = np.minimum(others(best["change"] == CAPITALIZED), 2)
    starts_small = casing[_after((casing > 0) | ~is_word)[_before(~is_word)]] & ~np.uint32(INITIAL) == LOWER
    foreign = others(has["Foreign"])
    return {
        **{name: words[name] for name in ("suffix2", "suffix3", "cluster", "casing", "share")},
        "cluster6": words["cluster"] & 63,
        "length": np.minimum(words["length"], 9),
        "word": best["word"],
        "best": best["tag"],
        "class": np.add.reduceat(np.where(gaps < _LIKELY_GAP, options["tag"], 0), lattice.first, dtype=np.uint32),
        "opener": best["tag"][opener],
        "closer": best["tag"][closer],
        "governor": best["lemma"][governor],
        "governor_tag": best["tag"][governor],
        "last_mark": best["tag"][_before(has["Landmark"])],
        "next_mark": best["tag"][_after(has["Landmark"])],
        "verb_concord": best["subject"][np.where(has["Finite"][opener], opener, closer)],
        "phrase_concord": best["phrase"][np.maximum(places - 2, 0)],
        "depth": np.minimum(places - clause_start, 4),
        "ends": np.minimum(clause_end - places, 3),
        "style": has_capitals * 6 + lacks_capitals * 2 + starts_small,
        "foreignness": np.minimum(foreign, 3) * 8 + foreign * 5 // np.maximum(others(casing > 0), 1),
    }


def _before(is_marked: NDArray[np.bool_]) -> Indices:
    """For each token, the nearest marked one to its left."""
    nearest = np.zeros(len(is_marked), np.intp)
    nearest[1:] = np.maximum.accumulate(np.where(is_marked, np.arange(len(is_marked)), 0))[:-1]
    return nearest


def _after(is_marked: NDArray[np.bool_]) -> Indices:
    return len(is_marked) - 1 - _before(is_marked[::-1])[::-1]


def _labels(options: Columns, gaps: Floats, context: Columns, token: Indices) -> Columns:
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


def _parse(template: str) -> list[tuple[str, int]]:
    return [(name[:-2], int(name[-2:])) if name[-2] in "+-" else (name, 0) for name in template.split()]


_PARSED = [(checksum(f"{label}:{one}"), _parse(one)) for label, some in TEMPLATES.items() for one in some]
_PARTS = {part for _, parts in _PARSED for part in parts}


def _slots(context: Columns, labels: Columns, sizes: Indices, open_options: Indices) -> Codes:
    ambiguous = np.flatnonzero(sizes > 1)
    mixed = {name: _mixed(context[name]) for name in {name for name, _ in _PARTS}}
    columns = {(name, step): mixed[name].take(ambiguous + step) for name, step in _PARTS}
    keys = np.empty((len(_PARSED), len(ambiguous)), np.uint32)
    for key, (salt, parts) in zip(keys, _PARSED, strict=True):
        key[:] = salt
        for factor, part in zip(_FACTORS, parts, strict=False):
            key += columns[part] * factor
    slots = np.repeat(keys, sizes[ambiguous], axis=1)
    start = 0
    for label, templates in TEMPLATES.items():
        slots[start : start + len(templates)] ^= _mixed(labels[label].take(open_options))
        start += len(templates)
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
