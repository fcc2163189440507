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
@cython.freelist(2)
cdef class _Sentence:
    cdef list profiles, roles, readings
    cdef dict full_lemmas

    cdef Role role(self, int place)
    cdef lemma(self, int place)

    @cython.locals(role=Role)
    cdef int word_before(self, int place) except -2

@cython.final
cdef class Agreement:
    cdef object _space, _rules, _nominative, _plural
    cdef object _agrees, _coordinated, _in_front, _leading, _adjacent, _inner, _counted
    cdef dict _known, _frames, _governed, _allowed
    cdef list _cases, _kinds
    cdef _Path _start

    @cython.locals(feats=list, profile=Profile, phrase=Phrase, clause=Clause, finder=PhraseFinder, sentence=_Sentence)
    cpdef list feats(self, list profiles, list roles, list readings, dict full_lemmas, list clauses)

    @cython.locals(outer=Clause, phrase=Phrase, profile=Profile)
    cdef _settle(self, Clause clause, _Sentence sentence, list feats)

    @cython.locals(last_conjunct=int, profile=Profile, phrase=Phrase, previous=Phrase, paths=list, path=_Path)
    cdef _decide(self, Clause clause, _Sentence sentence)

    @cython.locals(place=int)
    cdef _clause_situation(self, Clause clause, _Sentence sentence)

    @cython.locals(before=int, place=int, cases=dict)
    cdef _phrase_situation(self, Phrase phrase, Clause clause, Phrase previous, _Sentence sentence)

    @cython.locals(allowed=int, first=int, end=int, extended=list, bound=cython.longlong, path=_Path, weights=tuple,
                   function=int, case=int, weight=cython.longlong)
    cdef list _extended(self, list paths, Phrase phrase, situation)

    cdef int _allowed_cases(self, cells) except -1

    cdef _agree(self, Phrase subject, Profile verb)

    @cython.locals(profile=Profile)
    cdef _inflect(self, Phrase phrase, list profiles, list feats)

cdef int _case(int function, _Path path) except -2

@cython.locals(path=_Path)
cdef _Path _step(_Path before, Phrase phrase, int function, int case, long long weight)

@cython.locals(number=int, old=_Path)
cdef _keep(list paths, _Path new)

@cython.locals(lightest=_Path, path=_Path)
cdef _Path _lightest(list paths)
