"""Says how each token is marked on the page, and counts a text's tokens, lemmas, word classes and errors."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from lemmahunt.annotation import Annotation
from lemmahunt.apps.explain import Explainer
from lemmahunt.propose.casing import RECASED
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.read.tokenizer import clean_form
from lemmahunt.write.style import Sentence

_SPLIT = "split-compound"
_FLAG_MARKS = ("compound", "gender", "foreign")


def marks(word: Annotation) -> list[str]:
    is_faulty = word.norm != word.form or _SPLIT in word.flags
    return ["correction"] * is_faulty + [flag for flag in _FLAG_MARKS if flag in word.flags]


def counts(sentences: Sequence[Sentence], explainer: Explainer) -> dict[str, Any]:
    """Each table is a list of name and count, commonest first."""
    words = Counter(word for sentence in sentences for word in _whole_words(sentence.annotations))
    tables: dict[str, Counter[str]] = {name: Counter() for name in ("lemmas", "word_classes", "errors", "marks")}
    kinds: dict[tuple[str, str], list[str]] = {}
    for word, count in words.items():
        if CORRECTED in word.flags and word[:2] not in kinds:
            kinds[word[:2]] = [] if _SPLIT in word.flags and " " in word.form else _edit_families(word, explainer)
        names = {
            "lemmas": [word.lemma] * (word.upos != "PUNCT"),
            "word_classes": [word.pos] * bool(word.pos),
            "errors": [*kinds.get(word[:2], ()), *["casing"] * (RECASED in word.flags), *{_SPLIT} & {*word.flags}],
            "marks": marks(word),
        }
        for table, found in names.items():
            tables[table].update(dict.fromkeys(found, count))
    return {
        "sentences": len(sentences),
        "tokens": sum(len(sentence.tokens) for sentence in sentences),
        **{name: table.most_common() for name, table in tables.items()},
    }


def _whole_words(tokens: Sequence[Annotation]) -> list[Annotation]:
    """Tokens that are joined count as one word, which was split."""
    words: list[Annotation] = []
    for token in tokens:
        if token.norm or not words:
            words.append(token)
        else:
            words[-1] = words[-1]._replace(form=f"{words[-1].form} {token.form}", flags=(*words[-1].flags, _SPLIT))
    return words


def _edit_families(word: Annotation, explainer: Explainer) -> list[str]:
    """A variant that the lexicon lists, such as an old spelling, has no edits, but a flag that says what it is."""
    readings = (verdict.reading for verdict in explainer.explain(clean_form(word.form)).verdicts)
    edits = next((reading.edits for reading in readings if reading.norm.lower() == word.norm.lower()), ())
    flags = [flag for flag in word.flags if flag not in (CORRECTED, RECASED, _SPLIT, *_FLAG_MARKS)]
    return [edit.rule for edit in edits] or flags[:1] or ["other"]
