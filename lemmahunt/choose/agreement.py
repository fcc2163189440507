"""Settles the features of the chosen readings: a case for each phrase, and for each verb the person of its subject.

The phrases of a clause get their functions together, by the lightest path through the weights of the case rules.
"""

from lemmahunt.choose.bundles import Cells
from lemmahunt.choose.case_rules import ARGUMENTS, CASES, COPIES, FREE, FUNCTIONS, CaseRules
from lemmahunt.choose.clauses import KINDS, Clause
from lemmahunt.choose.entries import Profile
from lemmahunt.choose.phrases import Phrase, PhraseFinder
from lemmahunt.choose.roles import NOBODY, Role
from lemmahunt.propose.reading import Reading

_SUBJECT, _ATTRIBUTE, _ARGUMENTS = FUNCTIONS.index("subject"), FUNCTIONS.index("attribute"), len(ARGUMENTS)
_LIKE_LAST, _LIKE_HEAD, _LIKE_FREE = map(FUNCTIONS.index, COPIES)
_GOVERNED, _FUNCTIONS = FUNCTIONS.index(CASES[0]), len(FUNCTIONS)
_CASE_OF_FUNCTION = [CASES.index(case) for case in FREE.values()]
_SEQUEL = KINDS.index("sequel")
_BEAM = 65
"""A path that is so many tenths heavier than the lightest is given up."""


class _Path:
    """The functions of a clause's phrases so far, with the cases that the next can copy; -1 stands for none."""

    before: "_Path | None"
    weight: int
    function: int
    case: int
    filled: int
    last: int
    head: int
    free: int


class _Sentence:
    def __init__(
        self, profiles: list[Profile], roles: list[Role], readings: list[Reading], full_lemmas: dict[int, str]
    ) -> None:
        self.profiles, self.roles, self.readings, self.full_lemmas = profiles, roles, readings, full_lemmas

    def role(self, place: int) -> Role:
        return self.roles[place] if 0 <= place < len(self.roles) else NOBODY

    def lemma(self, place: int) -> str:
        """That of a verb includes its particle."""
        if self.full_lemmas and place in self.full_lemmas:
            return self.full_lemmas[place]
        return self.readings[place].lemma if 0 <= place < len(self.readings) else ""

    def word_before(self, place: int) -> int:
        """Numbers, focus particles and quotation marks belong to the phrase that they stand before."""
        while True:
            place -= 1
            role = self.role(place)
            if not (role.is_quote or role.is_inside and not role.is_predicative):
                return place


class Agreement:
    def __init__(self, space: Cells, rules: CaseRules) -> None:
        self._space, self._rules = space, rules
        self._known, self._frames, self._governed = rules.known, rules.frames, rules.governed
        self._cases = [space.having("Case", case) for case in CASES]
        self._nominative, self._plural = space.nominative, space.plural
        self._kinds = [rules.conditions[f"clause={kind}"] for kind in KINDS]
        settings = rules.conditions
        self._agrees, self._coordinated, self._in_front = (
            settings["agrees"],
            settings["coordinated"],
            settings["in-front"],
        )
        self._leading, self._adjacent, self._counted = settings["leading"], settings["adjacent"], settings["counted"]
        self._inner = settings["inner"]
        self._allowed: dict[int, int] = {}
        start = self._start = _Path()
        start.before, start.weight, start.filled = None, 0, 0
        start.function = start.case = start.last = start.head = start.free = -1

    def feats(
        self,
        profiles: list[Profile],
        roles: list[Role],
        readings: list[Reading],
        full_lemmas: dict[int, str],
        clauses: list[Clause],
    ) -> list[str]:
        """The UD features of each word of a sentence."""
        feats = [profile.feats for profile in profiles]
        finder = PhraseFinder(self._space, profiles, roles)
        for phrase in finder.find():
            clause = clauses[phrase.end]
            clause.phrases.append(phrase)
        sentence = _Sentence(profiles, roles, readings, full_lemmas)
        for clause in clauses:
            if clause.subject is None:
                self._settle(clause, sentence, feats)
        return feats

    def _settle(self, clause: Clause, sentence: _Sentence, feats: list[str]) -> None:
        outer = clause.outer
        clause.subject = outer.subject or 0 if outer is not None and clause.kind == _SEQUEL else 0
        if clause.phrases:
            self._decide(clause, sentence)
        for phrase in clause.phrases:
            if phrase.function == _SUBJECT and clause.finite >= 0:
                clause.subject = self._agree(phrase, sentence.profiles[clause.finite])
            if phrase.case >= 0:
                self._inflect(phrase, sentence.profiles, feats)
        if clause.subject and clause.finite >= 0:
            profile = sentence.profiles[clause.finite]
            feats[clause.finite] = profile.inflection[clause.subject][1]

    def _decide(self, clause: Clause, sentence: _Sentence) -> None:
        shared = self._clause_situation(clause, sentence)
        fitting = last_conjunct = 0
        if clause.finite >= 0:
            profile = sentence.profiles[clause.finite]
            fitting = profile.cells & self._nominative
            for phrase in clause.phrases:
                if sentence.role(phrase.start - 1).is_coordinator and fitting & self._plural:
                    last_conjunct = phrase.start
        paths, previous = [self._start], None
        for phrase in clause.phrases:
            situation = shared | self._phrase_situation(phrase, clause, previous, sentence)
            if phrase.preposition < 0:
                if phrase.cells & fitting:
                    situation |= self._agrees
                elif phrase.start < last_conjunct:
                    situation |= self._coordinated
            paths = self._extended(paths, phrase, situation)
            previous = phrase
        path = _lightest(paths)
        for phrase in reversed(clause.phrases):
            assert path.before is not None
            phrase.function, phrase.case, path = path.function, path.case, path.before

    def _clause_situation(self, clause: Clause, sentence: _Sentence) -> int:
        situation = self._kinds[clause.kind]
        if clause.verb >= 0:
            situation |= sentence.role(clause.verb).as_verb | self._frames.get(sentence.lemma(clause.verb), 0)
        for place in clause.auxiliaries:
            situation |= sentence.role(place).as_auxiliary
        if clause.predicative >= 0:
            situation |= self._frames.get(sentence.lemma(clause.predicative), 0)
        return situation

    def _phrase_situation(self, phrase: Phrase, clause: Clause, previous: Phrase | None, sentence: _Sentence) -> int:
        before = sentence.word_before(phrase.start)
        situation = sentence.role(phrase.head).as_head | sentence.role(phrase.first).as_first
        if phrase.preposition >= 0:
            situation |= sentence.role(phrase.preposition).as_preposition
            if cases := self._governed.get(sentence.lemma(phrase.preposition)):
                for place in before, phrase.end + 1, clause.predicative, clause.verb:
                    if case := cases.get(sentence.lemma(place)):
                        situation |= case
                        break
        else:
            situation |= sentence.role(phrase.end + 1).as_after | sentence.role(before).as_before
            if previous is None:
                situation |= self._leading
            elif previous.end >= before - 1:
                situation |= self._adjacent
            if phrase.outer is not None:
                situation |= self._inner
            if sentence.role(phrase.start - 1).is_number:
                situation |= self._counted
            if phrase.end < clause.finite:
                situation |= self._in_front
        return situation

    def _extended(self, paths: list[_Path], phrase: Phrase, situation: int) -> list[_Path]:
        """The paths through one more phrase. Of those that leave the clause in the same state, the lightest stays."""
        allowed = self._allowed_cases(phrase.cells)
        first = 0 if phrase.preposition < 0 else _GOVERNED
        end = _GOVERNED if phrase.preposition < 0 else _FUNCTIONS
        extended: list[_Path] = []
        bound = 1 << 30
        for path in paths:
            key = situation | path.filled
            weights = self._known.get(key) or self._rules.weights(key)
            for function in range(first, end):
                case = _case(function, path)
                if case >= 0 and allowed >> case & 1 and not (function == _SUBJECT and path.filled >> _SUBJECT & 1):
                    weight = weights[function]
                    weight += path.weight
                    if weight < bound:
                        bound = min(bound, weight + _BEAM)
                        _keep(extended, _step(path, phrase, function, case, weight))
        if not extended:
            return [_step(path, phrase, _GOVERNED, -1, path.weight) for path in paths]
        return [path for path in extended if path.weight < bound]

    def _allowed_cases(self, cells: int) -> int:
        if (allowed := self._allowed.get(cells)) is None:
            allowed = self._allowed[cells] = sum([1 << case for case, some in enumerate(self._cases) if some & cells])
        return allowed

    def _agree(self, subject: Phrase, verb: Profile) -> int:
        """Narrow the subject to what fits its verb, and give the cells of the verb."""
        if cells := subject.cells & verb.cells & self._nominative:
            subject.cells = cells
            return cells
        return self._plural & self._space.third

    def _inflect(self, phrase: Phrase, profiles: list[Profile], feats: list[str]) -> None:
        in_case = self._cases[phrase.case]
        cells = phrase.cells & in_case
        profile = profiles[phrase.end]
        cells = profile.inflection[cells][0] & cells or cells
        cell = cells & -cells
        for place in phrase.places:
            profile = profiles[place]
            feats[place] = profile.inflection[cell if profile.cells & cell else in_case][1]


def _case(function: int, path: _Path) -> int:
    if function >= _GOVERNED:
        return function - _GOVERNED
    if function < _LIKE_LAST:
        return _CASE_OF_FUNCTION[function]
    return path.last if function == _LIKE_LAST else path.head if function == _LIKE_HEAD else path.free


def _step(before: _Path, phrase: Phrase, function: int, case: int, weight: int) -> _Path:
    path = _Path.__new__(_Path)
    path.before, path.weight, path.function, path.case = before, weight, function, case
    path.filled, path.last, path.head, path.free = before.filled, before.last, before.head, before.free
    if phrase.outer is None:
        path.last = case
        if function != _ATTRIBUTE and function != _LIKE_LAST:
            path.head = case
        if function < _ATTRIBUTE:
            path.free = case
        if function < _ARGUMENTS:
            path.filled |= 1 << function
    return path


def _keep(paths: list[_Path], new: _Path) -> None:
    for number in range(len(paths)):
        old = paths[number]
        if old.filled == new.filled and old.last == new.last and old.head == new.head and old.free == new.free:
            if new.weight < old.weight:
                paths[number] = new
            return
    paths.append(new)


def _lightest(paths: list[_Path]) -> _Path:
    lightest = paths[0]
    for path in paths:
        if path.weight < lightest.weight:
            lightest = path
    return lightest
