"""Finds the clauses of a sentence, and the verbs that bracket each.

The sentence is cut into pieces with at most one finite verb. A piece opens a clause, or goes on with one that an
insertion has interrupted.
"""

from typing import TYPE_CHECKING

from lemmahunt.choose.roles import Role

if TYPE_CHECKING:
    from lemmahunt.choose.phrases import Phrase

KINDS = ("main", "inverted", "sequel", "subordinate", "infinitive", "fragment")
"""`inverted` begins with its verb; `sequel` follows a coordinator and shares the subject of the clause before."""
MAIN, INVERTED, SEQUEL, SUBORDINATE, INFINITIVE, FRAGMENT = range(len(KINDS))


class Clause:
    """Words are given by their place in the sentence, or by -1 if the clause has none of the kind."""

    def __init__(self, kind: int, outer: "Clause | None") -> None:
        self.kind = kind
        self.outer = outer
        """The clause that this one interrupts or follows."""
        self.finite = self.verb = self.particle = self.predicative = -1
        """`verb` is the one that takes the objects."""
        self.auxiliaries: list[int] = []
        self.is_closed = False
        """Whether it is a dependent clause that has come to its verb."""
        self.phrases: list[Phrase] = []
        self.subject: int | None = None
        """The cells that the subject allows its verb; 0 if there is none, and None until that is decided."""

    def add_verb(self, place: int, roles: list[Role]) -> None:
        """A full verb outranks an auxiliary, and a non-finite verb the finite one; of equals the first counts."""
        if self.verb < 0:
            self.verb = place
            return
        old, new = roles[self.verb], roles[place]
        if 2 * new.is_auxiliary + new.is_finite < 2 * old.is_auxiliary + old.is_finite:
            self.verb, place = place, self.verb
        self.auxiliaries.append(place)


class _Piece:
    def __init__(self, roles: list[Role], start: int) -> None:
        self.start = self.end = self.first = start
        """`first` is the first word after the marks and coordinators that begin the piece."""
        self.finite = self.last_verb = self.coordinator = -1
        self.after_stop = self.after_pause = self.after_coordinator = self.is_dependent = self.has_marker = False
        self.ends_with_verb = False
        self._read_marks(roles)
        self._read_words(roles)

    def _read_marks(self, roles: list[Role]) -> None:
        while self.first < len(roles):
            role = roles[self.first]
            if not (role.is_stop or role.is_pause or role.is_coordinator or role.is_quote):
                break
            self.after_stop |= role.is_stop
            self.after_pause |= role.is_pause
            self.after_coordinator |= role.is_coordinator
            self.first += 1

    def _read_words(self, roles: list[Role]) -> None:
        self.end = len(roles)
        is_bracketed = False
        for place in range(self.first, len(roles)):
            role = roles[place]
            if role.is_stop or role.is_pause or role.is_coordinator and is_bracketed:
                self.end = place
                return
            if role.is_subordinator:
                before = roles[place - 1]
                opening = place - 1 if place > self.first and before.is_preposition else place
                if opening > self.first and (self.last_verb >= 0 or not self.is_dependent):
                    self.end = opening
                    return
                self.is_dependent = True
            elif role.is_finite and self.finite >= 0:
                before = roles[place - 1]
                self.end = self.coordinator if self.coordinator > self.finite else place - before.is_pronoun
                return
            elif role.is_coordinator:
                self.coordinator = place
            if role.is_finite:
                self.finite = place
            if role.is_finite or role.is_non_finite:
                self.last_verb = place
            self.has_marker |= role.marks_infinitive
            if not role.is_quote:
                self.ends_with_verb = self.last_verb == place
                is_bracketed = role.is_particle or self.ends_with_verb and (self.is_dependent or role.is_non_finite)


def find_clauses(roles: list[Role]) -> list[Clause]:
    """The clause of each token."""
    clauses: list[Clause] = []
    last: Clause | None = None
    loose: _Piece | None = None
    while len(clauses) < len(roles):
        piece = _Piece(roles, len(clauses))
        if piece.after_stop:
            last = loose = None
        clause = _clause_of(piece, last, roles)
        if clause.kind == INVERTED and loose is not None and last is not None and last.is_closed:
            # The phrase that seemed to go on with the clause before is the beginning of this one.
            clause.kind = MAIN
            for place in range(loose.start, loose.end):
                clauses[place] = clause
        if clause.kind != SUBORDINATE and clause.kind != INFINITIVE:
            loose = piece if piece.last_verb < 0 and piece.after_pause and clause.finite >= 0 else None
        for place in range(piece.start, piece.end):
            clauses.append(clause)
            role = roles[place]
            if role.is_finite or role.is_non_finite:
                clause.add_verb(place, roles)
            elif role.is_particle and clause.particle < 0:
                clause.particle = place
            elif role.is_predicative:
                clause.predicative = place
        if piece.finite >= 0:
            clause.finite = piece.finite
        if clause.kind == INFINITIVE:
            clause.is_closed = clause.verb >= 0
        elif clause.kind == SUBORDINATE and piece.finite >= 0:
            # A question word opens a main clause too, and then the verb comes early.
            clause.is_closed = piece.ends_with_verb or piece.finite > piece.first + 2
        last = clause
    return clauses


def _clause_of(piece: _Piece, last: Clause | None, roles: list[Role]) -> Clause:
    host = last
    while host is not None and host.is_closed:
        host = host.outer
    if piece.finite < 0 and piece.has_marker and (piece.is_dependent or piece.after_pause or host is None):
        return host if host is not None and host.kind == INFINITIVE else Clause(INFINITIVE, host)
    if piece.is_dependent:
        return Clause(SUBORDINATE, host)
    if last is not None and last.verb >= 0 and piece.after_coordinator:
        if last.is_closed and piece.ends_with_verb and not piece.after_pause or _goes_on(piece, last, roles):
            return _sequel(piece, last)
        if last.is_closed and piece.last_verb < 0 and not piece.after_pause:
            return last
    if piece.finite < 0:
        return Clause(FRAGMENT, None) if host is None else host
    is_inverted = piece.finite == piece.first
    if host is not None and host.finite < 0 and host.kind != INFINITIVE:
        if host.kind == SUBORDINATE and piece.ends_with_verb:
            return host
        if host.kind == FRAGMENT and (is_inverted or piece.first < piece.coordinator < piece.finite):
            host.kind = MAIN
            return host
    if is_inverted:
        return Clause(SEQUEL if piece.after_coordinator and host is not None else INVERTED, host)
    return Clause(MAIN, host)


def _goes_on(piece: _Piece, last: Clause, roles: list[Role]) -> bool:
    """Whether the piece is a second right bracket for the finite verb of the clause before."""
    verb = roles[last.verb]
    return piece.finite < 0 <= piece.last_verb and verb.is_non_finite


def _sequel(piece: _Piece, last: Clause) -> Clause:
    clause = Clause(SEQUEL, last)
    clause.is_closed = last.is_closed
    if piece.finite < 0:
        clause.auxiliaries += last.auxiliaries
    return clause
