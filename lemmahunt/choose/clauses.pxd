cimport cython
from lemmahunt.choose.roles cimport Role

cdef int MAIN, INVERTED, SEQUEL, SUBORDINATE, INFINITIVE, FRAGMENT

@cython.final
@cython.freelist(16)
cdef class Clause:
    cdef readonly int kind, finite, verb, particle, predicative
    cdef readonly Clause outer
    cdef readonly list auxiliaries, phrases
    cdef readonly object subject
    cdef readonly bint is_closed

    @cython.locals(old=Role, new=Role)
    cdef add_verb(self, int place, list roles)

@cython.final
@cython.freelist(16)
cdef class _Piece:
    cdef int start, end, first, finite, last_verb, coordinator
    cdef bint after_stop, after_pause, after_coordinator, is_dependent, has_marker, ends_with_verb

    @cython.locals(role=Role)
    cdef _read_marks(self, list roles)

    @cython.locals(role=Role, before=Role, place=int, opening=int, is_bracketed=bint)
    cdef _read_words(self, list roles)

@cython.locals(clauses=list, last=Clause, loose=_Piece, piece=_Piece, clause=Clause, place=int, role=Role)
cpdef list find_clauses(list roles)

@cython.locals(host=Clause, is_inverted=bint)
cdef Clause _clause_of(_Piece piece, Clause last, list roles)

@cython.locals(verb=Role)
cdef bint _goes_on(_Piece piece, Clause last, list roles) except -1

@cython.locals(clause=Clause)
cdef Clause _sequel(_Piece piece, Clause last)
