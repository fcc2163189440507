cimport cython
from lemmahunt.choose.clauses cimport Clause
from lemmahunt.choose.entries cimport Profile
from lemmahunt.choose.phrases cimport Phrase, PhraseFinder
from lemmahunt.choose.roles cimport Role

cdef int _SUBJECT, _ATTRIBUTE, _ARGUMENTS, _LIKE_LAST, _LIKE_HEAD, _LIKE_FREE, _GOVERNED, _FUNCTIONS, _SEQUEL, _BEAM
cdef list _CASE_OF_FUNCTION

@cython.final
@cython.no_gc
@cython.freelist(128)
cdef class _Path:
    cdef _Path before
    cdef int function, case, filled, last, head, free
    cdef long long weight

@cython.final
cdef class Agreement:
    cdef object _space, _rules, _agrees, _coordinated, _in_front, _leading, _adjacent, _inner, _counted
    cdef dict _known, _frames, _governed, _allowed
    cdef list _cases, _kinds
    cdef _Path _start

    @cython.locals(feats=list, profile=Profile, members=dict, phrase=Phrase, subjects=dict, clause=Clause, phrases=list,
                   place=int, finder=PhraseFinder)
    cpdef list feats(self, list profiles, list roles, list lemmas, list clauses)

    @cython.locals(last_conjunct=int, profile=Profile, phrase=Phrase, previous=Phrase, paths=list, path=_Path)
    cdef _decide(self, Clause clause, list phrases, list profiles, list roles, list lemmas)

    @cython.locals(place=int)
    cdef _clause_situation(self, Clause clause, list roles, list lemmas)

    @cython.locals(before=int, place=int, cases=dict)
    cdef _phrase_situation(self, Phrase phrase, Clause clause, Phrase previous, list roles, list lemmas)

    @cython.locals(allowed=int, first=int, end=int, extended=list, bound=cython.longlong, path=_Path, weights=tuple,
                   function=int, case=int, weight=cython.longlong)
    cdef list _extended(self, list paths, Phrase phrase, situation)

    cdef int _allowed_cases(self, cells) except -1

    @cython.locals(verb=Profile)
    cdef _agree(self, Clause clause, Phrase subject, list profiles)

    @cython.locals(profile=Profile)
    cdef _inflect(self, Phrase phrase, list profiles, list feats)

cdef Role _role(list roles, int place)

@cython.locals(role=Role)
cdef int _word_before(list roles, int place) except -2

cdef int _case(int function, _Path path) except -2

@cython.locals(path=_Path)
cdef _Path _step(_Path before, Phrase phrase, int function, int case, long long weight)

@cython.locals(number=int, old=_Path)
cdef _keep(list paths, _Path new)

@cython.locals(lightest=_Path, path=_Path)
cdef _Path _lightest(list paths)
