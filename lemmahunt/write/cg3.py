"""Writes the stream format that vislcg3 reads."""

from collections.abc import Iterable, Iterator

from lemmahunt.annotation import Annotation, Word
from lemmahunt.read.records import Record
from lemmahunt.write.style import Sentence, Style
from lemmahunt.write.vertical import attributes


def write_cg3(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    """Each sentence stands between `<s>` lines, which vislcg3 passes through as text."""
    for sentence in sentences:
        yield f"<s{attributes(record, style)}>\n{''.join(map(_cohort, sentence.annotations))}</s>\n"


def _cohort(word: Annotation) -> str:
    """The words of a contraction are sub-readings."""
    marks = [f"<{flag}>" for flag in word.flags]
    if word.norm != word.form:
        marks.append(_mark("norm", word.norm))
    if word.parts:
        marks.append(_mark("parts", "+".join(word.parts)))
    if word.full_lemma:
        marks.append(_mark("full-lemma", word.full_lemma))
    lines = [f'"<{_escaped(word.form)}>"', " ".join([f"\t{_reading(word)}", *marks])]
    lines += ("\t" * depth + _reading(part) for depth, part in enumerate(word.words[1:], 2))
    return "\n".join(lines) + "\n"


def _reading(word: Annotation | Word) -> str:
    lemma = _escaped(word.lemma)
    if lemma.startswith("<") and lemma.endswith(">"):  # would pass for a form
        lemma = f"\\{lemma}"
    return " ".join([f'"{lemma}"', *f"{word.pos} {word.feats}".replace("|", " ").split()])


def _escaped(text: str) -> str:
    """A quotation mark ends a form or lemma only before a space, and rules match it unescaped."""
    return text if text.isalnum() else " ".join(text.split()).replace("\\", "\\\\").replace('" ', '\\" ')


def _mark(name: str, value: str) -> str:
    return f"<{name}:{_escaped('_'.join(value.split()))}>"
