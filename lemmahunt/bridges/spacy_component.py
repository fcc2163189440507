"""A spaCy pipeline component and a tokenizer. spaCy finds both by their entry points.

It imports this module for every pipeline that it builds, so the analyser is imported only when one is asked for.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from lemmahunt.errors import require_extra

try:
    from spacy.language import Language
    from spacy.tokens import Doc, Token
    from spacy.util import DummyTokenizer, minibatch, registry
    from spacy.vocab import Vocab
except ImportError:
    require_extra("spacy", "the spaCy component", "spacy", error=ImportError)
    raise

from lemmahunt import annotation

if TYPE_CHECKING:
    from lemmahunt.read.tokenizer import Tokenizer

_EXTENSIONS = {"parts": (), "flags": (), "confidence": 1.0, "full_lemma": ""}


class Component:
    """Sets `lemma_`, `norm_`, `tag_`, `pos_` and `morph`, and the sentences where the document has none."""

    def __init__(
        self,
        lang: str,
        threshold: float | None = None,
        user_words: Iterable[str] = (),
        profile: str | None = None,
        lemmas: str | None = None,
    ) -> None:
        from lemmahunt.corpus.engine import CorpusEngine
        from lemmahunt.corpus.settings import Settings
        from lemmahunt.read.tokenizer import Tokenizer

        settings = Settings(
            lang=lang, threshold=threshold, user_words=tuple(map(Path, user_words)), profile=profile, lemmas=lemmas
        )
        self._arguments = lang, threshold, settings.user_words, settings.profile, lemmas
        self._engine, self._tokenizer = CorpusEngine(settings), Tokenizer(lang)
        for name, default in _EXTENSIONS.items():
            Token.set_extension(f"lemmahunt_{name}", default=default, force=True)

    def __reduce__(self) -> tuple[Any, ...]:
        """Automata cannot be sent to another process, so it loads its own."""
        return Component, self._arguments

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], batch_size: int = 256) -> Iterator[Doc]:
        """Annotate many documents at once, which is faster."""
        from lemmahunt.read.records import Record

        for batch in minibatch(docs, batch_size):
            sentences = [sentence for doc in batch for sentence in self._sentences(doc)]
            records = [Record(0, "", tokens=[annotation.Token(t.text, 0, 0) for t in tokens]) for tokens in sentences]
            for tokens, (_, results) in zip(sentences, self._engine.annotate(records, True), strict=True):
                for token, word in zip(tokens, next(results).annotations, strict=True):
                    _annotate(token, word)
            for token in (token for doc in batch for token in doc if token.is_space):
                token.lemma_, token.tag_, token.pos_ = token.text, "_SP", "SPACE"
                token.set_morph("")
            yield from batch

    def _sentences(self, doc: Doc) -> Iterator[list[Token]]:
        """The words of each sentence: by the document's own boundaries, or else by those that `analyze` finds."""
        if doc.has_annotation("SENT_START"):
            starts = [sentence.start for sentence in doc.sents]
        else:
            offsets = [token.idx for token in doc]
            starts = [bisect_left(offsets, tokens[0].start) for tokens in _cut(doc.text, self._tokenizer)]
            firsts = {0, *starts[1:]}
            for token in doc:
                token.is_sent_start = token.i in firsts
        for start, end in pairwise([0, *starts, len(doc)]):
            if words := [token for token in doc[start:end] if not token.is_space]:
                yield words


class SpacyTokenizer(DummyTokenizer):
    """Cuts tokens and sentences as `analyze` does, and so keeps gender forms and contractions whole."""

    def __init__(self, vocab: Vocab, lang: str) -> None:
        from lemmahunt.read.tokenizer import Tokenizer

        self.vocab, self._lang, self._tokenizer = vocab, lang, Tokenizer(lang)

    def __reduce__(self) -> tuple[Any, ...]:
        return SpacyTokenizer, (self.vocab, self._lang)

    def __call__(self, text: str) -> Doc:
        """What lies between two tokens, beyond one space, becomes a token too: spaCy keeps every character."""
        sentences = list(_cut(text, self._tokenizer))
        firsts = {tokens[0].start for tokens in sentences[1:]}
        edges = {edge for tokens in sentences for token in tokens for edge in (token.start, token.end)}
        words: list[str] = []
        spaces: list[bool] = []
        starts: list[bool | int | None] = []
        for start, end in pairwise(sorted({0, *edges, len(text)})):
            if words and text[start] == " ":
                spaces[-1], start = True, start + 1
            if start < end:
                starts.append(not words or start in firsts)
                words.append(text[start:end])
                spaces.append(False)
        return Doc(self.vocab, words=words, spaces=spaces, sent_starts=starts)


def _cut(text: str, tokenizer: "Tokenizer") -> Iterator[list[annotation.Token]]:
    """No sentence runs across lines."""
    offset = 0
    for line in text.split("\n"):
        for tokens in tokenizer.sentences(line):
            yield [annotation.Token(form, start + offset, end + offset) for form, start, end in tokens]
        offset += len(line) + 1


def _annotate(token: Token, word: annotation.Annotation) -> None:
    token.lemma_, token.norm_, token.tag_, token.pos_ = word.lemma, word.norm, word.pos, word.upos
    cast(Any, token).set_morph(word.feats)  # spaCy's stubs lack it
    extensions = token._
    for name in _EXTENSIONS:
        extensions.set(f"lemmahunt_{name}", getattr(word, name))


@Language.factory(
    "lemmahunt",
    default_config={"threshold": None, "user_words": [], "profile": None, "lemmas": None},
    assigns=["token.lemma", "token.norm", "token.tag", "token.pos", "token.morph", "token.is_sent_start"],
)
def make_component(
    nlp: Language, name: str, threshold: float | None, user_words: list[str], profile: str | None, lemmas: str | None
) -> Component:
    """What `nlp.add_pipe("lemmahunt")` calls. The language is the pipeline's."""
    return Component(str(nlp.lang), threshold, user_words, profile, lemmas)


@registry.tokenizers("lemmahunt.Tokenizer.v1")
def make_tokenizer() -> Callable[[Language], SpacyTokenizer]:
    """What `@tokenizers = "lemmahunt.Tokenizer.v1"` in a pipeline's config calls."""
    return lambda nlp: SpacyTokenizer(nlp.vocab, str(nlp.lang))
