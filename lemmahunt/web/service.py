"""What the API does, apart from HTTP."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache
from threading import Lock
from typing import Any, NamedTuple

from lemmahunt.annotation import Annotation
from lemmahunt.apps.explain import Derivation, Explainer, Step
from lemmahunt.apps.explain_svg import derivation_svg
from lemmahunt.apps.lexical_entry import LexicalEntries
from lemmahunt.apps.word_labels import WordLabels
from lemmahunt.automata.tables import grammar_path
from lemmahunt.corpus import InputOptions, Settings
from lemmahunt.corpus.engine import CorpusEngine
from lemmahunt.correct.profile import DEFAULT, is_named
from lemmahunt.errors import InputError
from lemmahunt.read.faults import RecordError
from lemmahunt.read.formats import DOCUMENTS, OFFICE, InputFile
from lemmahunt.read.records import PRE_TOKENIZED
from lemmahunt.read.streams import read_chunks
from lemmahunt.read.tokenizer import MAX_SENTENCE, MAX_TOKEN, clean_form
from lemmahunt.web.counts import counts, marks
from lemmahunt.web.review import Review
from lemmahunt.write.formats import format_for
from lemmahunt.write.style import Sentence, Style

PACKED_FACTOR = 10
"""A PDF or Office file holds pictures and fonts too, and may be so many times the limit of its text."""
_OWN_PROFILE = "own"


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
    profile: str | None = None


class Service:
    """Analysers keep caches, so one request at a time works with them."""

    def __init__(self, settings: Settings, limit: int) -> None:
        self._limit, self._lang, self._settings = limit, settings.lang, settings
        self._entries = LexicalEntries(settings.lang, threshold=settings.threshold, user_words=settings.user_words)
        self._labels = WordLabels(settings.lang, user_words=settings.user_words)
        self._turn = Lock()
        names = [DEFAULT, *sorted(path.stem for path in grammar_path(settings.lang, "profiles").glob("*.tsv"))]
        own = settings.profile or DEFAULT
        self.profile = str(own) if is_named(settings.lang, own) else _OWN_PROFILE
        self.profiles = {**{name: name for name in names}, self.profile: own}
        """A request chooses among these by name, and so can never name a file."""
        self._engine, self._explainer = cache(self._new_engine), cache(self._new_explainer)
        self._engine(self.profile)

    def _known(self, profile: str | None) -> str:
        if profile and profile not in self.profiles:
            raise InputError(f"unknown profile '{profile:.40}'; the profiles are {', '.join(self.profiles)}")
        return profile or self.profile

    def _new_engine(self, profile: str) -> CorpusEngine:
        return CorpusEngine(replace(self._settings, profile=self.profiles[profile]))

    def _new_explainer(self, profile: str) -> Explainer:
        if (chosen := self.profiles[profile]) == DEFAULT:
            return self._entries.explainer
        settings = self._settings
        return Explainer(self._lang, threshold=settings.threshold, user_words=settings.user_words, profile=chosen)

    def glossary(self) -> dict[str, Any]:
        glossary = self._labels.glossary
        kinds = {"tags": glossary.tags, "features": glossary.features, "flags": glossary.flags}
        kinds["profiles"] = glossary.profiles
        return {kind: {name: _plain(gloss) for name, gloss in glosses.items()} for kind, glosses in kinds.items()}

    def analysis(self, upload: Upload) -> dict[str, Any]:
        with self._turn:
            review = self._review(upload)
            explainer = self._explainer(self._known(upload.profile))
            totals = counts([one for _, sentences in review.records for one in sentences], explainer)
        documents: dict[int, dict[str, Any]] = {
            index: {"id": record.id, "line": record.line, "text": record.text, "sentences": [*map(_tokens, sentences)]}
            | ({"place": record.labels[0][1]} if record.labels else {})
            for index, (record, sentences) in enumerate(review.records)
            if sentences
        }
        for number, (record, sentence, tokens) in enumerate(review.corrections):
            for place in tokens:
                documents[record]["sentences"][sentence][place]["correction"] = number
        return {
            "input": review.file.format,
            "encoding": review.file.text.encoding,
            "documents": list(documents.values()),
            "counts": totals,
            "corrections": list(map(review.described, review.corrections)),
            "corrected_name": review.file_name,
        }

    def corrected(self, upload: Upload, rejected: Collection[int]) -> tuple[bytes, str]:
        """The file in its own format, and a name for it."""
        with self._turn:
            review = self._review(upload)
        return review.written(rejected), review.file_name

    def download(self, upload: Upload, format_name: str) -> bytes:
        """What `analyze --format` writes for the same file."""
        with self._turn:
            review = self._review(upload, for_tei=format_name == "tei")
        file, records = review.file, review.records
        output, style = format_for(format_name, file.format), Style(file.format)
        pieces = (piece for record, sentences in records for piece in output.writer(record, sentences, style))
        return "".join([output.head, *pieces, output.tail]).encode("utf-8", "backslashreplace")

    def explain_word(self, word: str, context: str | None, width: int, profile: str | None = None) -> dict[str, Any]:
        with self._turn:
            explainer = self._explainer(self._known(profile))
            return self._explanation(explainer.explain(_analysable(word), context), width)

    def explain_token(
        self, tokens: Sequence[str], index: int, width: int, profile: str | None = None
    ) -> dict[str, Any]:
        """The token has the sentence that it has in `analysis`: a window of the tokens that can be analysed."""
        _analysable(tokens[index])
        usable = [(n, form) for n, form in enumerate(map(_cleaned, tokens)) if 0 < len(form) <= MAX_TOKEN]
        window, place = divmod([number for number, _ in usable].index(index), MAX_SENTENCE)
        forms = [form for _, form in usable[window * MAX_SENTENCE :][:MAX_SENTENCE]]
        with self._turn:
            explainer = self._explainer(self._known(profile))
            return self._explanation(explainer.explain_whole_word(forms, place), width)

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
            "tables": _plain(tuple(self._labels.tables(derivation.annotation))),
            "hyphenation": entry.hyphenation,
            "svg": derivation_svg(entry, width, self._labels),
        }

    def _review(self, upload: Upload, for_tei: bool = False) -> Review:
        engine = self._engine(self._known(upload.profile))
        too_large = TooLargeError(f"the text of {upload.name}", self._limit)
        file = InputFile(upload.data, upload.reading, name=upload.name, lang=self._lang, escapes_cdata=for_tei)
        size, is_packed = 0, file.format in (*OFFICE, "pdf")
        for chunk in read_chunks(upload.data, name=upload.name, documents=True):
            if (size := size + len(chunk)) > self._limit * (PACKED_FACTOR if is_packed else 1):
                raise TooLargeError(upload.name, self._limit * PACKED_FACTOR) if is_packed else too_large
        size, records = 0, []
        for record in file.records():
            if isinstance(record, RecordError):
                raise record
            if (size := size + len(record.text or "")) > self._limit:  # a PDF or Office file is packed
                raise too_large
            records.append(record)
        annotated = engine.annotate(records, file.format in PRE_TOKENIZED, file.format in DOCUMENTS)
        return Review(file, [(record, list(sentences)) for record, sentences in annotated])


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
    pairs = zip(*sentence, strict=True)
    return [{**_token(word), "start": token.start, "end": token.end, "correction": None} for token, word in pairs]


def _cleaned(token: str) -> str:
    return " ".join(clean_form(token).split())


def _analysable(token: str) -> str:
    if not (form := _cleaned(token)):
        raise InputError("there is no word to explain")
    if len(form) > MAX_TOKEN:
        raise InputError(f"a token of more than {MAX_TOKEN} characters is not analysed")
    return form
