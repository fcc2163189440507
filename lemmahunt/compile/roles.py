"""Gives a role to each tag whose declaration has none: from `tags.tsv`, or else by where it stands."""

import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from lemmahunt.automata.assemble import Arcs
from lemmahunt.automata.flat import END
from lemmahunt.automata.tables import read_table
from lemmahunt.automata.tagset import FIRST_TAG, ROLES, Tag, Tagset
from lemmahunt.compile.arrays import Graph

_OF_DEFAULT_TABLES = ("X", "NUM", "PUNCT", "SYM")


def with_roles(tagset: Tagset, generator: Graph, tables: Iterable[Path], uses_defaults: bool) -> Tagset:
    """A tag that can be the first of a reading is a word class, and any other a feature. Later tables win.

    A grammar that uses the default guesser or token classes also gets the word classes that those name.
    """
    listed: dict[str, tuple[str, list[str]]] = {}
    for row in (row for path in tables for row in read_table(path, 2)):
        role, *values = row.fields[1].split() or [""]
        if role not in ROLES or role != "atom" and not values or role == "feature" and "=" not in values[0]:
            raise row.fault("expected tags, a tab, and: pos UPOS, feature NAME=VALUE, flag NAME, variant NAME or atom")
        listed |= {Tag(symbol).name.lower(): (role, values) for symbol in row.fields[0].split()}
    used, first = set(np.unique(generator[1].reads).tolist()), _first_tags(*generator)
    tags = list(tagset.tags)
    for code, tag in enumerate(tagset.tags, FIRST_TAG):
        if code in used and not tag.role:
            feature = re.sub(r"[\W_]", "", tag.name.title()) or "Tag"
            guessed = ("pos", ["X"]) if code in first else ("feature", [f"{feature}=Yes"])
            tags[code - FIRST_TAG] = Tag(tag.symbol, *listed.get(tag.name.lower(), guessed))
    added = [name for name in _OF_DEFAULT_TABLES if uses_defaults and name not in Tagset(tags)]
    return Tagset([*tags, *(Tag(f"+{name}", "pos", [name]) for name in added)])


def _first_tags(states: int, arcs: Arcs) -> set[int]:
    is_tag = (arcs.reads >= FIRST_TAG) & (arcs.reads < END)
    source, target = arcs.source[arcs.reads < FIRST_TAG], arcs.target[arcs.reads < FIRST_TAG]
    is_reached = np.arange(states) == 0
    while not is_reached[following := target[is_reached[source]]].all():
        is_reached[following] = True
    return set(arcs.reads[is_tag & is_reached[arcs.source]].tolist())
