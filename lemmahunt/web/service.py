"""What the API does, apart from HTTP."""

from collections.abc import Sequence
from threading import Lock
from typing import Any, NamedTuple

from lemmahunt.annotation import Annotation
from lemmahunt.apps.explain import Derivation, Step
from lemmahunt.apps.explain_svg import derivation_svg
from lemmahunt.apps.lexical_entry import LexicalEntries
from lemmahunt.corpus import InputOptions, Settings
from lemmahunt.corpus.engine import Engine
from lemmahunt.errors import InputError
from lemmahunt.read.faults import RecordError
from lemmahunt.read.formats import InputFile
from lemmahunt.read.records import PRE_TOKENIZED, Record
from lemmahunt.read.streams import read_chunks
from lemmahunt.read.tokenizer import MAX_SENTENCE, MAX_TOKEN, clean_form
from lemmahunt.web.counts import counts, marks
from lemmahunt.write.formats import format_for
from lemmahunt.write.style import Sentence, Style


class TooLargeError(InputError):
    """A text is beyond the server's limit."""

    def __init__(self, what: str, limit: int) -> None:
        super().__init__(
            f"{what} is larger than {limit:,} bytes; start the server with a higher --limit, "
            "or use `lemmahunt-fst analyze`, which has none"
        )


class Upload(NamedTuple):
    """A file as it is stored, under the name that its owner knows."""

    name: str
    data: bytes
    reading: InputOptions


class Service:
    """Analysers keep caches, so one request at a time works with them."""

    def __init__(self, settings: Settings, limit: int) -> None:
        self._limit, self._lang = limit, settings.lang
        self._engine = Engine(settings)
        self._entries = LexicalEntries(settings.lang, threshold=settings.threshold, user_words=settings.user_words)
        self._turn = Lock()

    def analysis(self, upload: Upload) -> dict[str, Any]:
        with self._turn:
            file, records = self._annotated(upload)
            totals = counts([one for _, sentences in records for one in sentences], self._entries.explainer)
        documents = [
            {"id": record.id, "line": record.line, "text": record.text, "sentences": list(map(_tokens, sentences))}
            | ({"place": record.labels[0][1]} if record.labels else {})
            for record, sentences in records
            if sentences
        ]
        return {"input": file.format, "encoding": file.text.encoding, "documents": documents, "counts": totals}

    def download(self, upload: Upload, format_name: str) -> bytes:
        """What `analyze --format` writes for the same file."""
        with self._turn:
            file, records = self._annotated(upload, for_tei=format_name == "tei")
        output, style = format_for(format_name, file.format), Style(file.format)
        pieces = (piece for record, sentences in records for piece in output.writer(record, sentences, style))
        return "".join([output.head, *pieces, output.tail]).encode("utf-8", "backslashreplace")

    def explain_word(self, word: str, context: str | None, width: int) -> dict[str, Any]:
        with self._turn:
            return self._explanation(self._entries.explainer.explain(_analysable(word), context), width)

    def explain_token(self, tokens: Sequence[str], index: int, width: int) -> dict[str, Any]:
        """The token has the context that it has in `analysis`: a window of the tokens that can be analysed."""
        _analysable(tokens[index])
        usable = [(n, form) for n, form in enumerate(map(_cleaned, tokens)) if 0 < len(form) <= MAX_TOKEN]
        window, place = divmod([number for number, _ in usable].index(index), MAX_SENTENCE)
        forms = [form for _, form in usable[window * MAX_SENTENCE :][:MAX_SENTENCE]]
        with self._turn:
            return self._explanation(self._entries.explainer.explain_token(forms, place), width)

    def _explanation(self, derivation: Derivation, width: int) -> dict[str, Any]:
        entry = self._entries.entry(derivation)
        readings = [
            {
                **{name: getattr(verdict.reading, name) for name in ("norm", "lemma", "pos", "stage", "weight")},
                **{name: _plain(getattr(verdict, name)) for name in ("chosen", "removed_by", "probability")},
            }
            for verdict in derivation.verdicts
        ]
        return {
            "token": _token(derivation.annotation),
            "letters": _plain(entry.letters),
            "edits": _plain(derivation.reading.edits),
            "structures": _plain(derivation.structures),
            "morphemes": [_morpheme(step) for step in derivation.steps],
            "readings": readings,
            "marked_by": _plain(derivation.marked_by),
            "paradigm": _plain(entry.paradigm),
            "hyphenation": entry.hyphenation,
            "svg": derivation_svg(entry, width),
        }

    def _annotated(
        self, upload: Upload, for_tei: bool = False
    ) -> tuple[InputFile, list[tuple[Record, list[Sentence]]]]:
        size, too_large = 0, TooLargeError(f"the text of {upload.name}", self._limit)
        for chunk in read_chunks(upload.data, name=upload.name, documents=True):
            if (size := size + len(chunk)) > self._limit:
                raise too_large
        file = InputFile(upload.data, upload.reading, name=upload.name, lang=self._lang, escapes_cdata=for_tei)
        size, records = 0, []
        for record in file.records():
            if isinstance(record, RecordError):
                raise record
            if (size := size + len(record.text or "")) > self._limit:  # a PDF or Office file is packed
                raise too_large
            records.append(record)
        annotated = self._engine.annotate(records, file.format in PRE_TOKENIZED)
        return file, [(record, list(sentences)) for record, sentences in annotated]


def _plain(value: Any) -> Any:
    """Named tuples as JSON objects."""
    if hasattr(value, "_asdict"):
        return {name: _plain(field) for name, field in value._asdict().items()}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def _morpheme(step: Step) -> dict[str, Any]:
    return {**_plain(step.part), "origin": _plain(step.origin), "inner": list(map(_morpheme, step.inner))}


def _token(word: Annotation) -> dict[str, Any]:
    return {**word._asdict(), "words": _plain(word.words), "marks": marks(word)}


def _tokens(sentence: Sentence) -> list[dict[str, Any]]:
    return [{**_token(word), "start": token.start, "end": token.end} for token, word in zip(*sentence, strict=True)]


def _cleaned(token: str) -> str:
    return " ".join(clean_form(token).split())


def _analysable(token: str) -> str:
    if not (form := _cleaned(token)):
        raise InputError("there is no word to explain")
    if len(form) > MAX_TOKEN:
        raise InputError(f"a token of more than {MAX_TOKEN} characters is not analysed")
    return form
