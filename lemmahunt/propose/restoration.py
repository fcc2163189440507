"""Gives the cascade the words of a text as they were before typesetting or a wrong decoding changed them."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from enum import Enum
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from lemmahunt.annotation import Annotation, Token
from lemmahunt.propose.casing import RECASED
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.search import Grammar
from lemmahunt.read.token_marks import GARBLED, HYPHENS, LINE_END_HYPHENS, OLD_LETTERS
from lemmahunt.read.token_rules import TokenRules

JOINED = "joined"
_CACHED_TYPES = 20_000
_MOST_LOST = 3
_COMMON, _COMMON_ABROAD = 13.0, 12.0
_UNSOUND = ("pattern", "guess", "foreign")
_SIGNS = re.compile(f"[-)\\]ſ\u0364ﬀ-ﬆ\ufffdÂÃÅâïð√{HYPHENS}{LINE_END_HYPHENS}]")
_PLAIN_HYPHENS = str.maketrans(dict.fromkeys(HYPHENS, "-"))
_NO_WORD = re.compile(r"^[@#`{<%$]|[/\\@ ]|\.\w")
_BRACKETED = re.compile(r"[(\[]-?(\w+)[)\]]")
_BROKEN = re.compile(f"([^\\W\\d_]{{2,}})([-{LINE_END_HYPHENS}])([^\\W\\d_]{{2,}})")
_IN_SYLLABLES = re.compile(r"[^\W\d_]{2,}(?:-[^\W\d_]{2,}){2,}")


class Kind(Enum):
    STYLE = "a way of writing that stays: brackets, another hyphen"
    GLYPH = "other shapes of the right letters: ligatures, the long s"
    DAMAGE = "a fault: wrong decoding, a lost letter, a hyphen from the end of a line"


class Restored(NamedTuple):
    form: str
    """Empty for the second half of a broken word."""
    kind: Kind


class Restorer:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._rules = grammar, TokenRules(grammar.lexicon.lang)
        self._word = lru_cache(_CACHED_TYPES)(self._restored_word)

    def restored(self, forms: Sequence[str]) -> dict[int, Restored]:
        """The tokens of a sentence that are to be read as another form, by their index."""
        found: dict[int, Restored] = {}
        if not _SIGNS.search("".join(forms)):
            return found
        for place in [
            n for n, form in enumerate(forms) if not (form.isalpha() and form.isascii()) and _SIGNS.search(form)
        ]:
            form, after = forms[place], forms[place + 1] if place + 1 < len(forms) else ""
            if place in found:
                continue
            is_open = not form[-1].isalnum() and after.isalpha() and after not in self._rules.after_suspended
            if is_open and (whole := self._word(form + after)) and whole.kind is Kind.DAMAGE and whole.form.isalpha():
                found |= {place: whole, place + 1: Restored("", Kind.DAMAGE)}
            elif word := self._word(form):
                found[place] = word
        return found

    def tokens(self, sentence: list[Token]) -> list[Token]:
        """The tokens with their restored forms; the halves of a broken word become one."""
        if not (found := self.restored(forms := [token.form for token in sentence])):
            return sentence
        tokens: list[Token] = []
        for token, form in zip(sentence, plain_forms(forms, found), strict=True):
            tokens.append(token._replace(form=form) if form else tokens.pop()._replace(end=token.end))
        return tokens

    def annotated(
        self, sentences: Sequence[Sequence[str]], annotate: Callable[[Sequence[Sequence[str]]], list[list[Annotation]]]
    ) -> list[list[Annotation]]:
        """What `annotate` says of the restored sentences, with an annotation for each token as it was typed."""
        changed = {index: found for index, forms in enumerate(sentences) if (found := self.restored(forms))}
        plain = list(sentences)
        for index, found in changed.items():
            plain[index] = [form for n, form in enumerate(plain_forms(plain[index], found)) if form or n not in found]
        results = annotate(plain)
        for index, found in changed.items():
            words, typed = iter(results[index]), list[Annotation]()
            for place, form in enumerate(sentences[index]):
                if place not in found:
                    typed.append(next(words))
                elif found[place].form:
                    typed.append(_as_typed(next(words), form, found[place].kind))
                else:
                    typed.append(typed[-1]._replace(form=form, norm="", parts=(), flags=(JOINED,), words=()))
            results[index] = typed
        return results

    def _restored_word(self, typed: str) -> Restored | None:
        form, kind = typed, Kind.STYLE
        if GARBLED.search(form):
            from ftfy import fix_encoding

            form = fix_encoding(form)
        elif form.endswith("Â") and form[-2:-1].islower():  # the first half of a no-break space
            form = form[:-1]
        if _NO_WORD.search(form):
            return None
        if "\ufffd" in form:  # some programs put a mark for each of a letter's two bytes
            halved = form.replace(2 * "\ufffd", "\ufffd")
            form = self._with_lost_letters(form) or self._with_lost_letters(halved) or form
        if form != typed:
            kind = Kind.DAMAGE
        if (plain := unicodedata.normalize("NFC", form.translate(OLD_LETTERS))) != form:
            form, kind = plain, Kind.GLYPH if kind is Kind.STYLE else kind
        if any(map(str.isalpha, form)):
            form = form.translate(_PLAIN_HYPHENS)
        if (broken := _BROKEN.fullmatch(form)) and self._is_broken(*broken.groups()):
            form, kind = broken[1] + broken[3], Kind.DAMAGE
        elif _IN_SYLLABLES.fullmatch(form) and self._is_in_syllables(form):
            form, kind = form.replace("-", ""), Kind.DAMAGE
        elif _BRACKETED.search(form) and self._weight(form) is None:
            # Where the long form is no word, as with Buch(er), the short one may be.
            options = [_BRACKETED.sub(r"\1", form), _BRACKETED.sub("", form)]
            form = next((option for option in options if option and self._weight(option) is not None), options[0])
        return Restored(form, kind) if form != typed else None

    def _with_lost_letters(self, form: str) -> str:
        """The likeliest word that the language's special letters make of it, if any."""
        pieces = form.split("\ufffd")
        if len(pieces) > _MOST_LOST + 1 or sum(map(len, pieces)) < 2:
            return ""
        is_capitals = form.isupper()
        inner = [letter for letter in self._rules.lost_letters if letter.isupper() == is_capitals]
        choices = [inner if place or pieces[0] else self._rules.lost_letters for place in range(len(pieces) - 1)]
        words = ("".join(map("".join, zip(pieces, [*letters, ""], strict=True))) for letters in product(*choices))
        weighed = [(weight, word) for word in words if (weight := self._weight(word)) is not None]
        return min(weighed)[1] if weighed else ""

    def _is_broken(self, front: str, hyphen: str, back: str) -> bool:
        """A hyphen between two words may be meant; one beside a piece of a word is left from the end of a line."""
        if hyphen == "-" and front.lower() in self._grammar.settings.words("prefixes"):
            return False
        words = self._grammar.lexicon.words
        if hyphen != "-":
            return back.islower() or front.isupper()
        if not (back.islower() and front[1:].islower() or front.isupper() and back.isupper()):
            return False
        if words(f"{front}-{back}".lower()) or self._is_foreign(front) and self._is_foreign(back):
            return False
        if not words((front + back).lower()):
            return self._weight(back) is None and self._weight(front + back) is not None and not self._is_foreign(back)
        heads = words(back.lower())
        fronts = words(front.lower())
        if not heads or not fronts or back.islower() and heads[0].lemma[0].isupper():
            return True
        # Two words of one class are coordinated, as in schwarz-weiß.
        return fronts[0].tags.pos != heads[0].tags.pos and words((front + back).lower())[0].weight < _COMMON

    def _is_in_syllables(self, form: str) -> bool:
        words, pieces = self._grammar.lexicon.words, form.lower().split("-")
        return form[1:].islower() and bool(words("".join(pieces))) and not all(map(words, pieces))

    def _is_foreign(self, form: str) -> bool:
        return (self._grammar.usage[form.lower()].foreign_weight or _COMMON_ABROAD) < _COMMON_ABROAD

    def _weight(self, form: str) -> float | None:
        """That of the best reading as a right word."""
        readings = self._grammar.sound_readings(form)
        sound = (r.weight for r in readings if r.stage not in _UNSOUND and r.confidence > 0.5)
        return min(sound, default=None)


def plain_forms(forms: Sequence[str], found: dict[int, Restored]) -> list[str]:
    return [found[place].form if place in found else form for place, form in enumerate(forms)]


def in_style_of(typed: str, word: str) -> str:
    """The word with the kind of hyphen that the writer used."""
    return word.replace("-", next((hyphen for hyphen in HYPHENS if hyphen in typed), "-"))


def _as_typed(word: Annotation, typed: str, kind: Kind) -> Annotation:
    if kind is not Kind.STYLE:
        flags = word.flags if CORRECTED in word.flags else (*word.flags, CORRECTED)
        return word._replace(form=typed, norm=in_style_of(typed, word.norm), flags=flags)
    if word.norm != word.form and not _BRACKETED.search(typed):
        return word._replace(form=typed, norm=in_style_of(typed, word.norm))
    flags = tuple(flag for flag in word.flags if flag not in (CORRECTED, RECASED))
    return word._replace(form=typed, norm=typed, flags=flags, confidence=1.0, words=())
