"""Cuts a chunk into tokens in one pass, by rules for any language and those of one."""

import re
from functools import cached_property
from itertools import pairwise

import regex

from lemmahunt.read.token_rules import TokenRules

Piece = tuple[str, bool]
"""The text of a token, and whether it is an emoticon or emoji. The pieces of a chunk add up to the chunk."""

# A rule that may read far ahead and then fail starts with a look behind, so that it runs once per stretch.
_EMOJI = r"\p{RI}{2}\ufe0f? | (?=[\p{ExtPict}\p{Emoji_Presentation}\u2600-\u27bf]|[0-9\#*]\ufe0f?\u20e3)(?:\p{RI}|\X)"
_FACE = r"""
      (?:[:;]['oO^-]?|=|(?<![\w(.,])8-?) (?:\)++|\(++(?!\w)) | (?:[:;]['oO-]?|=) (?:D++|P++|p++|[O*/|\[\\])(?![\w/*])
    | \b[xX]D++(?![\w-]) | (?<!\d)[<^]3(?!\d) | \^[_.-]?\^++ | \(-: | \*_\* | -[_.]- | \._\. | >_<
    | \bo\.O\b | \\[oOm]/ | (?<!\w):[a-z_]{2,30}+:
"""
_PATH = r"""(?:[^\[\]<>()"„“”«»,.;:!?'…\p{Emoji_Presentation}] | [,.;:!?']++(?=[\w/\#%&=-]) | \([\w%,.-]*+\))"""
_ADDRESS = rf"""
      (?i:https?://|ftp://|www\.) {_PATH}++
    | (?<![\w.%+-]) \w[\w.%+-]*+ @ (?:[\w-]++\.)+ \p{{L}}{{2,}}
    | (?<![\w-]\.?) (?:\w[\w-]*+\.){{1,8}}
      (?: (?i:com|org|net|edu|gov|info|de|at|ch|eu|uk|tv|ly|jpg|png|gif|pdf|txt|docx?)\b | (?:be|co|io|me|gl)(?=/\w) )
      (?:-\w++|/{_PATH}*+)?
    | @\w++ | \#\w++(?:-++\w++)*+
"""
_DOTTED_LETTERS = r"(?<!\w\.?) \p{L}(?:\.\p{L}(?!\w))++ (?:\.(?!\.\.(?!\.))(?:-\p{L}{2}\w*+)?)?"
_NUMBER = r"""
      (?<![^(\[=:~])[-+−](?=\d++(?![\w-])) \d++(?:[.,]\d++)*+
    | \d{1,2}(?::\d\d){1,2}(?!\d) | \d++(?:/\d++)++ | \d++(?:[.,]\d++)++(?:-\p{L}\w*+)*+
"""
_WORD = r"(?:(?<![.\d])-)? \w[\w²³₀-₉]*+(?:-\w[\w²³₀-₉]*+)*+ (?:-(?![->])|['’´`](?!['`]))?"
# U+D800 is the mask of a literal.
_SIGNS = r"""
      \ud800++ | [!?]++ | \.{2,}+ | …++(?:\.{2,}+)? | -++>? | => | <-++ | /++ | §§ | `` | ''
    | (?P<rule>[_=*~])(?P=rule){7}(?P=rule)*+ | \X
"""
_LAST_PART = re.compile(r"(?:.*-|\d+)(?=[^\W\d_]{2})")


class Scanner:
    """The scanner of one language."""

    def __init__(self, rules: TokenRules) -> None:
        self._rules = rules

    @cached_property
    def _pattern(self) -> "regex.Pattern[str]":
        """All rules, the first that matches winning. Compiled late, since plain words need none."""
        general = f"{_DOTTED_LETTERS} | {_NUMBER} | (?P<word>{_WORD}) | {_SIGNS}"
        own = f"{self._rules.source('token')}|(?<!\\w)(?:{self._rules.source('clitic')})"
        return regex.compile(f"(?x:(?P<emoticon>{_EMOJI} | {_FACE}) | {_ADDRESS})|{own}|(?x:{general})")

    def split(self, chunk: str) -> list[Piece]:
        """The tokens of the chunk."""
        pieces: list[Piece] = []
        start, match_at = 0, self._pattern.match
        while start < len(chunk):
            match = match_at(chunk, start)
            assert match is not None  # the last rule takes any character
            end = max(match.end(), start + 1)
            if (listed_end := self._rules.listed_token_end(chunk, start)) >= end:
                end = listed_end
            elif match.lastgroup == "cut":
                cuts = sorted({start, end, *(cut for cut in match.starts("cut") if start < cut < end)})
                pieces += [(chunk[left:right], False) for left, right in pairwise(cuts[:-1])]
                start = cuts[-2]
            elif match.lastgroup == "word" and chunk.startswith(".", end) and self._owns_dot(chunk, start, end):
                end += 1
            pieces.append((chunk[start:end], match.lastgroup == "emoticon"))
            start = end
        return pieces

    def _owns_dot(self, chunk: str, start: int, end: int) -> bool:
        word, after = chunk[start:end], chunk[end + 1 : end + 4]
        if after.startswith("..") and after != "..." and (len(word) == 1 or word.isdigit()):
            return False  # three dots after a letter or number are an ellipsis
        if self._rules.takes_dot(word) or (after[:1].isdigit() and f"{word.lower()}." in self._rules.before_number):
            return True
        head = _LAST_PART.match(word)
        return head is not None and f"{word[head.end() :].lower()}." in self._rules.abbreviations
