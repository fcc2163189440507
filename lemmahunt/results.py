"""An analysed text as a Python program gets it: a list that notebooks draw, and rows for a DataFrame."""

from collections.abc import Hashable, Iterable
from html import escape
from typing import TYPE_CHECKING

from lemmahunt.annotation import Annotation, Token
from lemmahunt.errors import require_extra

if TYPE_CHECKING:
    from pandas import DataFrame

_SHOWN = ("form", "norm", "lemma", "pos", "feats", "parts", "flags")
_MOST_SHOWN = 200
_FIELDS = [name for name in Annotation._fields if name != "words"]


class AnalyzedText(list[list[tuple[Token, Annotation]]]):
    """Sentences, each a list of tokens with their annotations."""

    def lemmas(self) -> list[str]:
        """One for each token, but for a token that was joined to the one before it."""
        return [word.lemma for sentence in self for _, word in sentence if word.norm]

    def _repr_html_(self) -> str:
        words = [(number, word) for number, sentence in enumerate(self, 1) for _, word in sentence]
        rows = [_row("th", ["sentence", *_SHOWN])]
        for number, word in words[:_MOST_SHOWN]:
            values = (getattr(word, name) for name in _SHOWN)
            rows.append(_row("td", [str(number), *(v if isinstance(v, str) else ", ".join(v) for v in values)]))
        more = f"<p>and {len(words) - _MOST_SHOWN:,} more tokens</p>" * (len(words) > _MOST_SHOWN)
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>{more}'


def _row(cell: str, texts: Iterable[str]) -> str:
    return "<tr>" + "".join(f'<{cell} style="text-align:left">{escape(text)}</{cell}>' for text in texts) + "</tr>"


def data_frame(texts: Iterable[tuple[Hashable, AnalyzedText]]) -> "DataFrame":
    """A row for each token, with the label of its text and the number of its sentence."""
    require_extra("pandas", "a DataFrame", "pandas")
    from pandas import DataFrame

    rows = [
        (label, number, token.start, token.end, *word[: len(_FIELDS)])
        for label, text in texts
        for number, sentence in enumerate(text)
        for token, word in sentence
    ]
    return DataFrame(rows, columns=["text", "sentence", "start", "end", *_FIELDS])
