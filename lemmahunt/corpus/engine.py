"""Tokenizes and annotates records: the work that each process does."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from inspect import signature
from itertools import chain, groupby
from operator import itemgetter

from lemmahunt.annotation import Annotation, Token
from lemmahunt.corpus.settings import Settings
from lemmahunt.read.records import OBJECT, Record
from lemmahunt.read.tokenizer import MAX_SENTENCE, MAX_TOKEN, Tokenizer, clean_form
from lemmahunt.write.style import Sentence

_SLICE = 1 << 16
"""Characters that are tokenized at once, so that a huge line never exists as tokens."""
_TOKENS_AT_ONCE = 24_000
_SPACE = re.compile(r"\s")
_FORM = itemgetter(0)
_tokenizer = cache(Tokenizer)


class CorpusEngine:
    def __init__(self, settings: Settings) -> None:
        self._annotator = settings.load()
        self._lang = settings.lang
        # A subclass of Settings may load an annotator of its own that takes only the sentences.
        self._takes_documents = len(signature(self._annotator.annotate_sentences).parameters) > 1

    def annotate(
        self, records: Sequence[Record], pre_tokenized: bool, is_one_text: bool = False
    ) -> Iterator[tuple[Record, Iterator[Sentence]]]:
        """Each record with its sentences, which must be used up before the next record is asked for.

        To the corrector each record is a document, unless all are paragraphs of one text.
        """
        annotated = self._annotated(self._tokenized(records, pre_tokenized), pre_tokenized, is_one_text)
        done = 0
        for index, group in groupby(annotated, itemgetter(0)):
            yield from ((record, iter(())) for record in records[done:index])
            record, sentences = records[index], map(itemgetter(1), group)
            has_things = record.gaps and OBJECT in (record.text or "")
            yield record, _without_things(sentences) if has_things else sentences
            done = index + 1
        yield from ((record, iter(())) for record in records[done:])

    def _tokenized(self, records: Sequence[Record], pre_tokenized: bool) -> Iterator[tuple[int, Sequence[Token]]]:
        for index, record in enumerate(records):
            if pre_tokenized and record.tokens:
                yield index, record.tokens
            elif record.text:
                sentences = self._sentences(record.text)
                for tokens in _keeping(record.tokens, sentences) if record.tokens else sentences:
                    yield index, tokens

    def _sentences(self, text: str) -> Iterator[list[Token]]:
        start, size = 0, _SLICE
        while start < len(text):
            space = _SPACE.search(text, start + size, start + 2 * size)
            end = space.start() if space else start + 2 * size
            sentences = _tokenizer(self._lang).sentences(text[start:end])
            if end < len(text):
                if len(sentences) < 2:  # huge tokens, which must stay whole
                    size *= 2
                    continue
                end = start + sentences.pop()[0].start  # the last sentence may go on
            for tokens in sentences:
                yield [Token(form, first + start, last + start) for form, first, last in tokens] if start else tokens
            start, size = end, _SLICE

    def _annotated(
        self, sentences: Iterable[tuple[int, Sequence[Token]]], pre_tokenized: bool, is_one_text: bool
    ) -> Iterator[tuple[int, Sentence]]:
        held: list[tuple[int, Sequence[Token]]] = []
        size = 0
        for sentence in sentences:
            # A record is a document to the corrector, and so stays in one piece unless it is huge.
            if size >= _TOKENS_AT_ONCE and (sentence[0] != held[-1][0] or size >= 2 * _TOKENS_AT_ONCE):
                yield from self._annotate_together(held, pre_tokenized, is_one_text)
                held, size = [], 0
            held.append(sentence)
            size += len(sentence[1])
        if held:
            yield from self._annotate_together(held, pre_tokenized, is_one_text)

    def _annotate_together(
        self, sentences: list[tuple[int, Sequence[Token]]], pre_tokenized: bool, is_one_text: bool
    ) -> Iterator[tuple[int, Sentence]]:
        typed = [list(map(_FORM, tokens)) for _, tokens in sentences]
        clean = [[" ".join(clean_form(form).split()) for form in forms] for forms in typed] if pre_tokenized else typed
        usable = clean
        if pre_tokenized or max(map(len, chain.from_iterable(clean)), default=0) > MAX_TOKEN:
            usable = [[form for form in forms if 0 < len(form) <= MAX_TOKEN] for forms in clean]
        windows = [forms[at : at + MAX_SENTENCE] for forms in usable for at in range(0, len(forms), MAX_SENTENCE)]
        documents = [
            n for (n, _), forms in zip(sentences, usable, strict=True) for _ in range(0, len(forms), MAX_SENTENCE)
        ]
        more = [[0] * len(windows) if is_one_text else documents] * self._takes_documents
        results = iter(self._annotator.annotate_sentences(windows, *more))
        for (index, tokens), forms, cleaned, sent in zip(sentences, typed, clean, usable, strict=True):
            words: list[Annotation] = []
            for _ in range(0, len(sent), MAX_SENTENCE):
                words += next(results)
            yield index, Sentence(tokens, words if sent == forms else _as_typed(forms, cleaned, iter(words)))


def _without_things(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """What stands for code or a formula is context for its neighbours, but no token of the document."""
    for sentence in sentences:
        if pairs := [pair for pair in zip(*sentence, strict=True) if not pair[0].form.startswith(OBJECT)]:
            yield Sentence([token for token, _ in pairs], [word for _, word in pairs])


def _as_typed(forms: list[str], cleaned: list[str], words: Iterator[Annotation]) -> list[Annotation]:
    """Put back the forms that were cleaned for the analyser, and those that it was spared."""
    restored = []
    for form, clean in zip(forms, cleaned, strict=True):
        if 0 < len(clean) <= MAX_TOKEN:
            word = next(words)
            restored.append(word._replace(form=form, norm=form if word.norm == clean else word.norm))
        else:
            restored.append(Annotation(form, form, form, "", "X", "", flags=("unanalysed",)))
    return restored


def _keeping(given: Sequence[Token], sentences: Iterable[list[Token]]) -> Iterator[list[Token]]:
    """The sentences, with the tokens that XML marks in place of those found within them."""
    starts = [token.start for token in given]
    latest = None
    for sentence in sentences:
        tokens = []
        for token in sentence:
            place = bisect_right(starts, token.start) - 1
            if place < 0 or token.start >= given[place].end:
                tokens.append(token)
            elif place != latest:
                latest = place
                tokens.append(given[place]._replace(form=" ".join(clean_form(given[place].form).split())))
        if tokens:
            yield tokens
