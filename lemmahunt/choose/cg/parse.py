"""Reads a CG-3 file. Whatever lies outside the supported subset is a fault, never silently skipped."""

import re
from collections.abc import Collection
from pathlib import Path

from lemmahunt.automata.tables import read_lines, shown
from lemmahunt.choose.cg.grammar import (
    ADD,
    EVERY_READING,
    REMOVE,
    SELECT,
    SETPARENT,
    WINDOW_END,
    WINDOW_START,
    ConstraintGrammar,
    Rule,
    Test,
)
from lemmahunt.errors import GrammarError

_TOKEN = re.compile(r'#.*|"(?:\\.|[^"\\])*"\w*|[();]|(?:\\.|[^\s();\\])+|\S')
_POSITION = re.compile(r"(\*{0,2})(-?\d{1,3})(\*{0,2})(C?)")
_QUOTED = re.compile(r'"<.+>"[ir]?|".+"')
_MARK_PREFIX = "&"
_MOST_LINKS = 50


def read_grammar(path: Path, known_tags: Collection[str] | None = None) -> ConstraintGrammar:
    """Parse a grammar. With `known_tags`, any other plain tag is a fault, which catches misspellings."""
    return _Parser(path, known_tags).grammar()


class _Parser:
    def __init__(self, path: Path, known_tags: Collection[str] | None) -> None:
        self._path = shown(path)
        self._known_tags = known_tags
        self._tokens = [
            (token, number)
            for number, line in enumerate(read_lines(path), 1)
            for token in _TOKEN.findall(line)
            if not token.startswith("#")
        ][::-1]
        self._line = 1
        self._result = ConstraintGrammar()
        self._names = self._result.names
        self._rule_names: set[str] = set()

    def grammar(self) -> ConstraintGrammar:
        rules: list[Rule] | None = None
        while self._tokens:
            keyword, _, name = self._next().partition(":")
            if keyword in ("LIST", "SET"):
                self._definition(keyword)
            elif keyword == "SECTION" and rules is None:
                rules = self._result.section
            elif keyword == "AFTER-SECTIONS" and rules is not self._result.after:
                rules = self._result.after
            elif keyword in ("SECTION", "AFTER-SECTIONS"):
                raise self._fault("a grammar has at most one SECTION, followed by at most one AFTER-SECTIONS")
            elif keyword not in (SELECT, REMOVE, ADD, SETPARENT):
                raise self._fault(f"'{keyword}' is not a supported statement")
            elif rules is None:
                raise self._fault("a rule must follow SECTION or AFTER-SECTIONS")
            elif keyword in (ADD, SETPARENT) and rules is not self._result.after:
                raise self._fault(f"{keyword} belongs in AFTER-SECTIONS")
            else:
                rules.append(self._rule(keyword, name))
        return self._result

    def _definition(self, keyword: str) -> None:
        name = self._next()
        if name in self._names:
            raise self._fault(f"the set {name} is defined twice")
        self._expect("=")
        if keyword == "SET":
            self._names[name] = self._set()
        else:
            members = [self._member()]
            while self._peek() != ";":
                members.append(self._member())
            self._names[name] = self._result.sets.any_of(members)
        self._expect(";")

    def _member(self) -> tuple[str, ...]:
        if not self._accept("("):
            return (self._tag(),)
        tags = [self._tag()]
        while not self._accept(")"):
            tags.append(self._tag())
        return tuple(tags)

    def _tag(self) -> str:
        token = self._next()
        tag = re.sub(r"\\(.)", r"\1", token)
        if token in ("(", ")", ";", "="):
            raise self._fault(f"expected a tag, found '{token}'")
        if token.startswith('"'):
            if not _QUOTED.fullmatch(tag):
                raise self._fault(f'{token} is none of "lemma", "<form>", "<form>"i and "<pattern>"r')
            if tag.endswith("r"):
                self._check_pattern(tag[2:-3])
            return tag.lower() if tag.endswith("i") else tag
        if tag.startswith(_MARK_PREFIX):
            raise self._fault(f"rules cannot test for the mark {tag}")
        free = tag in (EVERY_READING, WINDOW_START, WINDOW_END) or "=" in tag
        if not free and self._known_tags is not None and tag not in self._known_tags:
            raise self._fault(f"unknown tag '{tag}'")
        return tag

    def _check_pattern(self, pattern: str) -> None:
        try:
            re.compile(pattern)
        except re.error as error:
            raise self._fault(f"the pattern {pattern} is faulty: {error}") from None

    def _set(self) -> int:
        alternatives = []
        while True:
            needed, forbidden = self._operand(), 0
            while self._peek() in ("+", "-"):
                if self._next() == "+":
                    needed |= self._operand()
                else:
                    forbidden |= self._operand()
            alternatives.append((needed, forbidden))
            if not (self._accept("OR") or self._accept("|")):
                return self._result.sets.combined(tuple(alternatives))

    def _operand(self) -> int:
        if self._peek() == "(":
            return self._result.sets.any_of([self._member()])
        name = self._next()
        if name not in self._names:
            raise self._fault(f"'{name}' is not a set that has been defined")
        return self._names[name]

    def _rule(self, action: str, name: str) -> Rule:
        place = f"{self._path}:{self._line}"
        if not name:
            raise self._fault(f"the rule needs a name, as in {action}:noun-after-article")
        if name in self._rule_names:
            raise self._fault(f"there is already a rule named {name}")
        self._rule_names.add(name)
        marks = self._marks() if action == ADD else ()
        self._accept("TARGET")
        target = self._set()
        self._accept("IF")
        tests = []
        while self._accept("("):
            tests.append(self._alternatives())
        parent = None
        if action == SETPARENT:
            self._expect("TO")
            self._expect("(")
            parent = self._test(finds_parent=True)
        self._expect(";")
        return Rule(name, place, action, target, tuple(tests), marks, parent)

    def _marks(self) -> tuple[str, ...]:
        self._expect("(")
        marks = [self._next()]
        while not self._accept(")"):
            marks.append(self._next())
        if not all(mark.startswith(_MARK_PREFIX) for mark in marks):
            raise self._fault(f"a mark begins with {_MARK_PREFIX}")
        return tuple(mark[1:] for mark in marks)

    def _alternatives(self) -> tuple[Test, ...]:
        if not self._accept("("):
            return (self._test(),)
        tests = [self._test()]
        while self._accept("OR"):
            self._expect("(")
            tests.append(self._test())
        self._expect(")")
        return tuple(tests)

    def _test(self, finds_parent: bool = False, depth: int = 0) -> Test:
        """A test up to and including its closing bracket."""
        negated, absent = self._accept("NEGATE"), self._accept("NOT")
        token = self._next()
        position = _POSITION.fullmatch(token)
        if not position or (position[1] and position[3]):
            raise self._fault(f"'{token}' is not a position such as -1, 2C or 1*")
        offset, scans, careful = int(position[2]), len(position[1] + position[3]), bool(position[4])
        wanted = self._set()
        careful_barrier = self._set() if self._accept("CBARRIER") else 0
        barrier = self._set() if self._accept("BARRIER") else 0
        linked = self._accept("LINK")
        for broken, problem in (
            (scans and not offset, "a scan needs a direction"),
            (not scans and barrier | careful_barrier, "a barrier needs a scan, such as 1*"),
            (absent and (scans or careful or linked), "NOT goes with a plain position and no LINK; use NEGATE"),
            (finds_parent and (absent or negated), "a parent cannot be found by NOT or NEGATE"),
            (depth > _MOST_LINKS, f"more than {_MOST_LINKS} LINKs"),
        ):
            if broken:
                raise self._fault(problem)
        link = self._test(finds_parent, depth + 1) if linked else None
        if not linked:
            self._expect(")")
        return Test(offset, wanted, careful, scans, absent, negated, barrier, careful_barrier, link)

    def _peek(self) -> str:
        return self._tokens[-1][0] if self._tokens else ""

    def _next(self) -> str:
        if not self._tokens:
            raise self._fault("the file ends in the middle of a statement")
        token, self._line = self._tokens.pop()
        return token

    def _accept(self, token: str) -> bool:
        return self._peek() == token and bool(self._next())

    def _expect(self, token: str) -> None:
        if (found := self._next()) != token:
            raise self._fault(f"expected '{token}', found '{found}'")

    def _fault(self, problem: str) -> GrammarError:
        return GrammarError.at(self._path, self._line, problem)
