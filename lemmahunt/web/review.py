"""Lists the corrections of a file for its owner to judge, and writes the file with those that are accepted."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from pathlib import PurePath
from typing import Any, NamedTuple

from lemmahunt.annotation import Annotation
from lemmahunt.errors import InputError
from lemmahunt.read.formats import OFFICE, InputFile
from lemmahunt.read.passages import Passage
from lemmahunt.read.records import OBJECT, PRE_TOKENIZED, Record
from lemmahunt.read.streams import COMPRESSED_SUFFIXES
from lemmahunt.write.archive import repacked
from lemmahunt.write.changes import Change, splices, stored_changes
from lemmahunt.write.corrected import corrections
from lemmahunt.write.document import encoded, style_of
from lemmahunt.write.formats import NORMALIZED, format_for
from lemmahunt.write.style import Sentence

_CONTEXT = 40
_SPACES = re.compile(r"\s+")
AnnotatedRecord = tuple[Record, list[Sentence]]


class Correction(NamedTuple):
    """A faulty token with those that are joined to it."""

    record: int
    sentence: int
    tokens: range


class Review:
    """Corrections are numbered from 0 in the order of the file, so the same request gives the same numbers."""

    def __init__(self, file: InputFile, records: Sequence[AnnotatedRecord]) -> None:
        self.file, self.records, self._style = file, records, style_of(file)
        self._passage = cache(lambda index: Passage(records[index][0], file.format, records[index][0].line, 1))
        self.corrections = [
            Correction(index, number, tokens)
            for index, (_, sentences) in enumerate(records)
            for number, sentence in enumerate(sentences)
            for tokens in _faulty(sentence.annotations)
        ]

    def described(self, correction: Correction) -> dict[str, Any]:
        record, sentences = self.records[correction.record]
        tokens, words = sentences[correction.sentence]
        first, text = correction.tokens[0], record.text or ""
        start, end, word = tokens[first].start, tokens[correction.tokens[-1]].end, words[first]
        before, after = text[max(0, start - _CONTEXT) : start], text[end : end + _CONTEXT]
        place = self._passage(correction.record).place(start)
        return {
            "place": place.label or f"line {place.line}",
            "typed": _shown(text[start:end]),
            "meant": word.norm,
            "before": _shown(f"… {before.partition(' ')[2]}" if start > _CONTEXT else before).lstrip(),
            "after": _shown(f"{after.rpartition(' ')[0]} …" if end + _CONTEXT < len(text) else after).rstrip(),
            "confidence": word.confidence,
            "writable": self.file.format in PRE_TOKENIZED
            or any(stored_changes(record, [Change(start, end, word.norm)], self._style)),
        }

    def written(self, rejected: Collection[int]) -> bytes:
        """What `normalize` writes, but for the rejected corrections."""
        if unknown := [number for number in rejected if number >= len(self.corrections)]:
            raise InputError(f"there is no correction {unknown[0]}: {self.file.name} has {len(self.corrections)}")
        words = [[list(sentence.annotations) for sentence in sentences] for _, sentences in self.records]
        for record_number, number, tokens in map(self.corrections.__getitem__, rejected):
            own = words[record_number][number]
            for place in tokens:
                own[place] = own[place]._replace(norm=own[place].form)
        judged = [
            (record, [Sentence(sentence.tokens, own) for sentence, own in zip(sentences, some, strict=True)])
            for (record, sentences), some in zip(self.records, words, strict=True)
        ]
        file, style = self.file, self._style
        if file.format in OFFICE:
            return repacked(file.archive, splices(((record, corrections(some)) for record, some in judged), style))
        output = format_for(NORMALIZED, file.format)
        text = "".join(piece for record, some in judged for piece in output.writer(record, some, style))
        return file.text.mark + encoded(text, style.encoding) if output.keeps_encoding else encoded(text, "utf-8")

    @property
    def file_name(self) -> str:
        """A packed file comes back unpacked, and a PDF or a pasted text as plain text."""
        path = PurePath(re.sub(r"[\x00-\x1f\x7f/\\]", "_", self.file.name))
        path = PurePath(path.stem) if path.suffix.lower() in COMPRESSED_SUFFIXES else path
        is_plain = self.file.format == "pdf" or self.file.format == "text" and not path.suffix
        return f"{path.stem}.corrected{'.txt' if is_plain else path.suffix}"


def _faulty(words: Sequence[Annotation]) -> Iterator[range]:
    starts = [place for place, word in enumerate(words) if word.norm or not place]
    for start, end in zip(starts, [*starts[1:], len(words)], strict=False):
        if any(word.norm != word.form for word in words[start:end]):
            yield range(start, end)


def _shown(text: str) -> str:
    return _SPACES.sub(" ", text.replace(OBJECT, "…"))
