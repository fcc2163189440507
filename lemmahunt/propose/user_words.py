"""Reads a user's own stems and corrections, and adds them to the compiled lexicon without a rebuild."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from lemmahunt.automata.lexicon import Entry, Lexicon, load_lexicon
from lemmahunt.automata.overlay import extended
from lemmahunt.automata.paradigms import BOUNDARIES, load_paradigms, without_boundaries
from lemmahunt.read.columns import InputRow, read_rows

FORMAT = 2
"""Format 2 adds entries of several words; every line of format 1 means what it did."""
_VERSION = re.compile(r"#\s*lemmahunt words (\d+)")
_CORRECTION = re.compile(r"(\S[^\t;]*?|\S+?)\s*(?:→|->)\s*(\S.*)")
_MODEL = re.compile(r"(\S.*?)\s+(?:inflects\s+)?like\s+(\S+)")
_PHRASE = re.compile(r'"\s*([^\s"]+(?: +[^\s"]+)+)\s*"')
_OTHER_LINES = "'TYPED -> STANDARD' or '\"SEVERAL WORDS\"'"
_WEIGHT = 11.0
"""A user lists a word because it matters in their texts."""


def read_user_words(lang: str, paths: Iterable[Path]) -> tuple[Lexicon, list[tuple[str, str]]]:
    """The lexicon with the files' stems, and their pairs of typed and standard form.

    Each form of an entry of several words is such a pair, with itself.
    """
    base, entries, corrections = load_lexicon(lang), [], []
    for row in (row for path in paths for row in read_rows(path)):
        line = "\t".join(row.fields).strip(" \t;")
        if (version := _VERSION.match(line)) and int(version[1]) > FORMAT:
            raise row.fault(f"this word list has format {version[1]}; this release reads up to {FORMAT}")
        if not line or line.startswith("#"):
            continue
        fields = [field.strip() for field in re.split("[\t;]", line)]
        is_columns = len(fields) > 1
        fields = fields if is_columns else line.rsplit(None, 1)
        match = _MODEL.fullmatch(" ".join(fields))
        if match and is_columns and match[1] != fields[0]:  # the word "like" within a standard form
            match = None
        if pair := _CORRECTION.fullmatch(line):
            corrections.append((" ".join(pair[1].split()), pair[2]))
        elif quoted := _PHRASE.fullmatch(line):
            corrections.append((phrase := " ".join(quoted[1].split()), phrase))
        elif match or len(fields) == 2 and fields[1] in load_paradigms(lang).names:
            *front, last = (match[1] if match else fields[0]).split()
            stems = _like(last, match[2], base, row) if match else _checked([_entry(last, fields[1], row)], base, row)
            entries += stems
            corrections += [(phrase, phrase) for phrase in _phrases(front, stems, base)]
        elif len(fields) == 2 and is_columns and "_" not in fields[1]:
            corrections.append((" ".join(fields[0].split()), fields[1]))
        elif len(fields) == 2 and (is_columns or " " not in fields[0] or "_" in fields[1]):
            raise row.fault(f"there is no class {fields[1]}; write 'WORD like MODEL', {_OTHER_LINES}")
        else:
            raise row.fault(f"expected 'WORD CLASS', 'WORD like MODEL', {_OTHER_LINES}")
    return (extended(base, entries) if entries else base), corrections


def is_stem_or_correction(line: str) -> bool:
    """Whether a line of several words has the shape of one in a word list, rather than that of a phrase."""
    return " " in line and bool(_CORRECTION.fullmatch(line) or _MODEL.fullmatch(line) or "_" in line.split()[-1])


def _phrases(front: list[str], stems: list[Entry], lexicon: Lexicon) -> Iterator[str]:
    """Only the last word inflects."""
    for stem in stems if front else ():
        for labels, form, _ in load_paradigms(lexicon.lang).spellings(*stem[:3]):
            tags = lexicon.parsed(labels, 0).tags
            if not (tags.is_atom or tags.is_variant):
                yield " ".join([*front, form])


def _entry(stem: str, inflection: str, row: InputRow, weight: float = _WEIGHT) -> Entry:
    return Entry(stem, stem, inflection, weight, f"{row.source}:{row.line}")


def _like(word: str, model: str, lexicon: Lexicon, row: InputRow) -> list[Entry]:
    """A class may hold the end of the model, as a strong root does; the new word must then end in it too."""
    entries = list(dict.fromkeys(_model_entries(word, model, lexicon, row)))
    if not entries:
        known = any(not analysis.tags.is_atom for _, analysis in lexicon.paradigm(model))
        problem = f"has forms that do not carry over to '{word}'" if known else "is no lemma of the lexicon"
        raise row.fault(f"the model word '{model}' {problem}")
    return _checked(entries, lexicon, row)


def _model_entries(word: str, model: str, lexicon: Lexicon, row: InputRow) -> Iterator[Entry]:
    paradigms, found = load_paradigms(lexicon.lang), []
    for entry in lexicon.entries(model):
        root = model[len(without_boundaries(entry.upper)) :]
        # Every strong root comes here, and spelling its forms takes far longer than this look at its class.
        uppers = (upper for cells in paradigms.endings(entry.inflection).values() for upper, _ in cells)
        if entry.upper != entry.lower or not any(upper.startswith(root) for upper in uppers):
            continue
        cells = (lexicon.parsed(labels, 0) for labels, *_ in paradigms.spellings(*entry[:3]))
        if any(cell.lemma == model and not cell.tags.is_atom and not cell.tags.is_conversion for cell in cells):
            found.append((entry, root))
    for entry, root in found:
        stem = word.removesuffix(root)
        mark = entry.upper[-1:] if entry.upper.endswith(tuple(BOUNDARIES)) and stem[-1:].isalpha() else ""
        # The model's prefix marks count where the new word begins in the same way.
        front = entry.upper[: max(map(entry.upper.rfind, BOUNDARIES)) + 1]
        if not mark and front and stem.startswith(without_boundaries(front)):
            stem = front + stem[len(without_boundaries(front)) :]
        if word.endswith(root) and entry.weight < min(other.weight for other, _ in found) + 1:
            yield _entry(stem + mark, entry.inflection, row)


def _checked(entries: list[Entry], lexicon: Lexicon, row: InputRow) -> list[Entry]:
    for entry in entries:
        if strangers := set(without_boundaries(entry.upper).lower()) - lexicon.letters:
            raise row.fault(f"'{min(strangers)}' is not a letter of this language's alphabet")
        if not load_paradigms(lexicon.lang).spellings(*entry[:3]):
            raise row.fault(f"the class {entry.inflection} gives no form of '{entry.upper}'")
    return entries
