"""The build steps that turn `lexc/<lang>` and `twolc/<lang>` into the analyser and the generator."""

import sqlite3
from collections.abc import Sequence
from contextlib import closing
from itertools import starmap, zip_longest
from pathlib import Path

import pynini
import pywrapfst

from lemmahunt.automata.assemble import packed
from lemmahunt.automata.paradigms import BOUNDARIES, without_boundaries
from lemmahunt.automata.tables import shown
from lemmahunt.automata.tagset import FIRST_LABEL, FIRST_TAG, Tagset
from lemmahunt.compile import lexc, twolc
from lemmahunt.compile.engines import (
    any_string,
    arcs_of,
    flattened,
    minimized,
    pair,
    read,
    relabelled,
    run_hfst,
    union,
    weighted_strings,
)
from lemmahunt.compile.workshop import Workshop

_FIRST_PAIR = FIRST_LABEL + 0x4000


def compile_tags(shop: Workshop) -> None:
    shop.write_json("tags.json", shop.tagset.tags)
    shop.write_json("alternations.json", twolc.centres(shop.twolc))
    shop.write_json("letters.json", surface_letters(twolc.alphabet(shop.twolc, shop.tagset)))


def compile_lexc(shop: Workshop) -> None:
    """The underlying forms of all entries, the classes by themselves, and an index of the entries."""
    symbols = twolc.alphabet(shop.twolc, shop.tagset)
    lexicons = lexc.read_lexicons(sorted(shop.lexc.rglob("*.lexc")), shop.tagset)
    lexc.check(lexicons, shop.tagset, symbols)
    stems, classes = lexc.split_stems(lexicons)
    labels = {name: chr(FIRST_LABEL + number) for number, name in enumerate([*classes, lexc.END])}
    heads = [lexc.Entry(label, "", name, 0, shop.lexc, 0) for name, label in labels.items()]
    endings = relabelled(run_hfst("lexc", lexc.lexc_text({lexc.ROOT: heads, **classes}))[0], {})
    shop.save("classes", flattened(endings))
    underlying = _attached(stems, endings, labels).relabel_pairs(ipairs=[(ord(mark), 0) for mark in BOUNDARIES])
    underlying.write(str(shop.target("underlying.work")))
    twolc.trigger_orders(underlying | endings, symbols).write(str(shop.target("triggers.work")))
    shop.write_json("classes.json", list(classes))
    _index_entries(stems, shop.target("entries.sqlite"))


def compile_twolc(shop: Workshop) -> None:
    rules = twolc.compile_rules(shop.twolc, shop.tagset, read(shop.built("triggers.work")))
    rules.write(str(shop.target("rules.work")))
    states, arcs = arcs_of(rules)
    shop.save("rules", packed(states, arcs._replace(note=arcs.note + 1)))  # so that a path names each of its arcs


def compile_analyser(shop: Workshop) -> None:
    generator = lower_cased(read(shop.built("underlying.work")) @ read(shop.built("rules.work")), shop.letters)
    states, arcs = arcs_of(generator)
    shop.save("generator", packed(states, arcs))
    shop.save("analyser", packed(states, arcs._replace(reads=arcs.writes, writes=arcs.reads)))
    generator.invert().write(str(shop.target("analyser.work")))


def compile_forms(shop: Workshop) -> None:
    forms = standard_forms(read(shop.built("analyser.work")), shop.tagset, shop.letters)
    forms.write(str(shop.target("forms.work")))
    shop.save("forms", flattened(forms))


def surface_letters(symbols: Sequence[str]) -> str:
    """The letters of words as the analyser reads them: in lower case."""
    plain = {symbol.lower() for symbol in symbols if ord(symbol) < FIRST_TAG}
    return "".join(sorted(plain - {twolc.EDGE, ">", *BOUNDARIES}))


def lemma_letters(letters: str) -> str:
    return letters + "".join(c.upper() for c in letters if len(c.upper()) == 1 and c.upper() != c) + " */"


def lower_cased(generator: pynini.Fst, letters: str) -> pynini.Fst:
    """One lookup finds a word in any casing; the lemma keeps the right one."""
    capitals = [(ord(c), ord(c.lower())) for c in lemma_letters(letters) if c.isupper()]
    return minimized(generator.relabel_pairs(opairs=capitals))


def standard_forms(analyser: pynini.Fst, tagset: Tagset, letters: str) -> pynini.Fst:
    """The words that a correction may lead to, each with the weight of its likeliest reading."""
    tags = [tagset.label[tag.symbol] for tag in tagset.tags if tag.role not in ("atom", "variant")]
    return weighted_strings(analyser @ any_string({*lemma_letters(letters), *tags}))


def _attached(stems: Sequence[lexc.Entry], endings: pynini.Fst, labels: dict[str, str]) -> pynini.Fst:
    """Stems are a plain list, which a letter tree holds in a fraction of the time that hfst takes for them."""
    codes: dict[tuple[str, str], str] = {}

    def code(upper: str, lower: str) -> str:
        """Two different symbols travel as one letter, so that the tree keeps both sides in step."""
        return upper if upper == lower else codes.setdefault((upper, lower), chr(_FIRST_PAIR + len(codes)))

    def spelled(entry: lexc.Entry) -> str:
        pairs = zip_longest(entry.upper, entry.lower, fillvalue="\0")
        text = entry.upper if entry.upper == entry.lower else "".join(starmap(code, pairs))
        return pynini.escape(text + code(labels[entry.continuation], "\0"))

    rows = [(text := spelled(entry), text, f"{entry.weight:.2f}") for entry in stems]
    tree = pynini.string_map(rows, input_token_type="utf8", output_token_type="utf8")
    mapper = pywrapfst.EncodeMapper(tree.arc_type(), True, True)
    tree.encode(mapper).minimize().decode(mapper)
    upper, lower = ([(ord(letter), ord(sides[n])) for sides, letter in codes.items()] for n in (0, 1))
    joined = tree.relabel_pairs(ipairs=upper, opairs=lower) + endings
    copy = any_string(
        {c for entry in stems for c in entry.upper} | set(map(chr, _input_labels(endings))) - {*labels.values()}
    )
    same_class = union(pair("", label * 2) for label in labels.values()).optimize()
    return (copy + same_class + copy).rmepsilon().arcsort("olabel") @ joined


def _input_labels(fst: pynini.Fst) -> set[int]:
    return {arc.ilabel for state in fst.states() for arc in fst.arcs(state)} - {0}


def _index_entries(stems: Sequence[lexc.Entry], path: Path) -> None:
    """Entries by the letters of their upper side, with which each of their lemmas begins."""
    files = {file: number for number, file in enumerate(dict.fromkeys(entry.path for entry in stems))}
    rows: list[tuple[str, int, int, int, str | None, str | None, str, float]] = []
    for entry in stems:
        key = "".join(c for c in without_boundaries(entry.upper) if ord(c) < FIRST_TAG)
        upper, lower = (
            (None if entry.upper == key else entry.upper),
            (None if entry.lower == entry.upper else entry.lower),
        )
        rows.append((key, files[entry.path], entry.line, len(rows), upper, lower, entry.continuation, entry.weight))
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript(
            """CREATE TABLE files (number INTEGER PRIMARY KEY, path);
            CREATE TABLE entries (key, file, line, number, upper, lower, class, weight, PRIMARY KEY (key, number))
            WITHOUT ROWID"""
        )
        database.executemany("INSERT INTO files VALUES (?, ?)", [(n, shown(file)) for file, n in files.items()])
        database.executemany("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?)", sorted(rows, key=lambda r: r[0]))
