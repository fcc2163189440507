"""Reads the corpora that `learned/corrector-corpora.tsv` lists, each as sentences of typed and meant tokens."""

import gettext
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from lemmahunt.automata.tables import grammar_path, read_table
from lemmahunt.correct.alignment import Pair
from lemmahunt.errors import InputError
from lemmahunt.read.decoding import read_lines
from lemmahunt.read.gold import parse_columns, read_gold
from lemmahunt.read.tokenizer import Tokenizer

TABLE = "learned/corrector-corpora.tsv"
FOLDS = 4
Sentence = list[Pair]
_NOTES = re.compile(r"\{.*?\}|\[.*?\]|<.*?>|/\S+/|[()]")
_MARKUP = re.compile(r"<.*?>|\$[\w.|]+|\\f(?:\[\w*\]|\(..|.)|\\[,/&%:]")
_BLOCK = 25
"""Sentences that are taken to have one topic."""


def _dictionary(path: Path) -> Iterator[str]:
    """The phrases and examples on the left side of a Ding dictionary. Those with placeholders are no real text."""
    for line in read_lines(path):
        entries = re.split("[|;]", _NOTES.sub("", line.partition("::")[0])) if line[0] != "#" else []
        yield from (entry for entry in entries if len(entry.split()) > 1 and not re.search(r"\w\. *[a-z/]|/", entry))


def _fortunes(path: Path) -> Iterator[str]:
    for fortune in "\n".join(read_lines(path)).split("\n%\n"):
        yield " ".join(line for line in fortune.splitlines() if not line.lstrip().startswith("--"))


def _messages(path: Path) -> Iterator[str]:
    with path.open("rb") as file:
        catalogue: dict[object, str] = vars(gettext.GNUTranslations(file))["_catalog"]
    for message in (message for key, message in catalogue.items() if key and len(message.split()) > 3):
        yield from _MARKUP.sub("", message).splitlines()


def _manual(path: Path) -> Iterator[str]:
    """The lines of prose in a manual page, up to the credits in its last section."""
    lines = "\n".join(read_lines(path)).rpartition("\n.SH")[0].splitlines()
    text = " ".join("\n" if line[:1] in ".'" else _MARKUP.sub("", line).replace("\\-", "-") for line in lines)
    return (paragraph for paragraph in text.splitlines() if len(paragraph.split()) > 7 and "\\" not in paragraph)


_TEXTS: dict[str, Callable[[Path], Iterator[str]]] = {
    "text": read_lines,
    "ding": _dictionary,
    "fortunes": _fortunes,
    "gettext": _messages,
    "man": _manual,
}


class ErrorCorpus(NamedTuple):
    name: str
    paths: list[Path]
    format: str
    uses: dict[str, str]
    lang: str

    def number(self, use: str) -> float:
        """0 where the corpus has no such use."""
        return float(self.uses[use] or 1) if use in self.uses else 0.0

    def sentences(self) -> list[Sentence]:
        """An unlabelled token is taken to be right. A token that belongs to the one before it has an empty norm."""
        if self.format in _TEXTS:
            split = Tokenizer(self.lang).sentences
            texts = dict.fromkeys(text.strip() for path in self.paths for text in _TEXTS[self.format](path))
            return [[(token.form, token.form) for token in sentence] for text in texts for sentence in split(text)]
        columns = None if self.format == "auto" else parse_columns(self.format)
        return [
            [(token.form, token.form if token.norm is None else token.norm) for token in sentence.tokens]
            for path in self.paths
            for sentence in read_gold(path, columns)
        ]

    def folds(self, sentences: Sequence[Sentence]) -> list[int]:
        """The fold of each sentence. Retellings of one story must share a fold, or every word would seem familiar."""
        starts = range(0, len(sentences), _BLOCK)
        folds = [number % FOLDS for number, _ in enumerate(starts)]
        if "stories" in self.uses:
            from sklearn.cluster import KMeans
            from sklearn.feature_extraction.text import TfidfVectorizer

            blocks = [[n for s in sentences[i : i + _BLOCK] for _, n in s if n.istitle()] for i in starts]
            topics = TfidfVectorizer(analyzer=list, sublinear_tf=True, min_df=3).fit_transform(blocks)
            folds = KMeans(FOLDS, n_init=10, random_state=0).fit_predict(topics).tolist()
        return [folds[place // _BLOCK] for place in range(len(sentences))]


def read_corpora(lang: str, folders: Sequence[Path]) -> list[ErrorCorpus]:
    corpora = []
    for row in read_table(grammar_path(lang, TABLE), 3):
        pattern, kind, uses = row.fields
        paths = sorted(p for folder in folders for p in folder.glob(pattern) if p.is_file() and not p.is_symlink())
        paths = [path for path in paths if kind != "fortunes" or not path.suffix]
        if not paths:
            raise InputError(f"there is no {pattern} in {' or '.join(map(str, folders))}")
        named = {name: value for name, _, value in (use.partition("=") for use in uses.split())}
        corpora.append(ErrorCorpus(pattern, paths, kind, named, lang))
    return corpora


def meant_words(sentence: Sentence) -> list[str]:
    return [word for _, norm in sentence for word in norm.split()]
