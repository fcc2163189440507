"""The tree of a word, and what can be read off it."""

from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from lemmahunt.automata.lexicon import cased

STEM, PREFIX, SUFFIX, INFIX, LINK, ENDING = "stem", "prefix", "suffix", "infix", "link", "ending"
MEMBER = "member"
_MARKS = {PREFIX: "{}-", SUFFIX: "-{}", INFIX: "-{}-", LINK: "\\{}", ENDING: "({})"}


class Boundary(NamedTuple):
    position: int
    """How many letters stand before it."""
    kind: str
    """`member` between the members of a compound, `prefix` after a prefix or infix, `suffix` before a suffix."""


class Structure(NamedTuple):
    """A word or a piece of one. The letters of its parts are its own, in order."""

    text: str
    lemma: str = ""
    kind: str = ""
    """A word class of `structure.tsv`, such as `noun`; empty for an affix, and for a root that no list has."""
    role: str = STEM
    """`stem`, `prefix`, `suffix`, `infix`, `link` or `ending`."""
    parts: tuple["Structure", ...] = ()
    weight: float = 0.0
    """The negative log probability that it is built in this way rather than in another."""

    def __str__(self) -> str:
        """Such as `[[Arbeit \\s markt] politik]`."""
        if len(self.parts) == 1:
            return str(self.parts[0])
        return f"[{' '.join(map(str, self.parts))}]" if self.parts else _MARKS.get(self.role, "{}").format(self.text)

    def walk(self, start: int = 0) -> Iterator[tuple[int, "Structure"]]:
        """Each node with the place of its first letter, a whole before its parts."""
        yield start, self
        for part in self.parts:
            yield from part.walk(start)
            start += len(part.text)

    def boundaries(self, start: int = 0) -> list[Boundary]:
        found: list[Boundary] = []
        before = ""
        for part in self.parts:
            if before in (PREFIX, INFIX):
                found.append(Boundary(start, PREFIX))
            elif before and part.role not in (LINK, ENDING):
                found.append(Boundary(start, SUFFIX if part.role == SUFFIX else MEMBER))
            if part.parts:
                found += part.boundaries(start)
            start, before = start + len(part.text), part.role
        return found

    def members(self) -> list[tuple[str, str]]:
        """Letters and lemma of each member of a compound: a stem with its affixes and its link. One for other words."""
        found: list[tuple[str, str]] = []
        front, is_suffixed = "", False
        for part in self.parts:
            if part.role == STEM:
                (text, lemma), *others = part.members()
                found += (
                    (front + text, cased(front.lower() + lemma.lower(), lemma[:1], False) if front else lemma),
                    *others,
                )
                front = ""
            elif part.role in (PREFIX, INFIX) or not found:
                front += part.text
            else:
                found[-1] = found[-1][0] + part.text, found[-1][1]
                is_suffixed |= part.role == SUFFIX
        if len(found) < 2:
            return [(self.text, self.lemma)]
        if is_suffixed or sum(part.role == STEM for part in self.parts) == 1:
            last = self.lemma[len(self.text) - len(found[-1][0]) :].lower() or found[-1][1]
            found[-1] = found[-1][0], cased(last, self.lemma[:1], False)
        return found

    def spelled(self, text: str) -> "Structure":
        """The same tree over another spelling or casing of its letters."""
        if text == self.text:
            return self
        if lowered(text) == lowered(self.text):
            return self._moved(0, text, int)
        blocks = SequenceMatcher(None, lowered(self.text), lowered(text), autojunk=False).get_opcodes()

        def place(cut: int) -> int:
            fitting = (min(first + cut - start, last) for _, start, end, first, last in blocks if start <= cut < end)
            return next(fitting, len(text)) if cut else 0

        return self._moved(0, text, place)

    def _moved(self, start: int, text: str, place: Callable[[int], int]) -> "Structure":
        parts, end = [], start
        for part in self.parts:
            parts.append(part._moved(end, text, place))
            end += len(part.text)
        own = text[place(start) : place(start + len(self.text))]
        return self._replace(text=own, parts=tuple(part for part in parts if part.text))

    def shaped(self, text: str, plain: dict[int, str]) -> tuple["Structure", str]:
        """A lemma's tree over one of its forms, and the letters that are left over as an ending or a link.

        `plain` takes the umlaut off a letter. Where the form goes its own way, one leaf has the rest: `ver-stand`.
        """
        stems = [part for part in self.parts if part.role != ENDING]
        if not stems:
            size = len(self.text) if text.translate(plain).startswith(self.text.translate(plain)) else len(text)
            return self._replace(text=text[:size], parts=()), text[size:]
        parts, rest = [], text
        for part in stems:
            if part is not stems[-1] and rest.startswith(part.text):
                parts.append(part)
                rest = rest[len(part.text) :]
            elif rest:
                shaped, rest = part.shaped(rest, plain)
                parts.append(shaped)
        return self._replace(text=text[: len(text) - len(rest)], parts=tuple(parts)), rest

    def followed_by(self, text: str, role: str) -> "Structure":
        if not text:
            return self
        parts = self.parts or (self._replace(role=STEM),)
        return self._replace(text=self.text + text, parts=(*parts, Structure(text, role=role)))

    def with_infix(self, position: int, infix: str) -> "Structure":
        parts, start = list(self.parts or [self._replace(role=STEM)]), 0
        for number, part in enumerate(parts):
            if start == position:
                parts.insert(number, Structure(infix, infix, role=INFIX))
                break
            if position < start + len(part.text):
                if not part.parts:
                    return self._replace(text=self.text[:position] + infix + self.text[position:], parts=())
                parts[number] = part.with_infix(position - start, infix)
                break
            start += len(part.text)
        return self._replace(text="".join(part.text for part in parts), parts=tuple(parts))


def lowered(text: str) -> str:
    """A letter whose lower case is two letters stays, so that all places do."""
    return "".join(letter.lower() if len(letter.lower()) == 1 else letter for letter in text)
