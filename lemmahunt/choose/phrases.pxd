cimport cython
from lemmahunt.choose.entries cimport Profile
from lemmahunt.choose.roles cimport Role

cdef int _NEAREST_ANTECEDENTS

@cython.final
@cython.freelist(32)
cdef class Phrase:
    cdef readonly int start, end, preposition, first, head, case, function
    cdef readonly list places
    cdef readonly object cells
    cdef readonly Phrase outer

@cython.final
cdef class PhraseFinder:
    cdef object _space
    cdef list _profiles, _roles, _phrases
    cdef Phrase _growing, _waiting

    @cython.locals(place=int, role=Role, phrase=Phrase)
    cpdef list find(self)

    @cython.locals(first=Role, second=Role)
    cdef bint _begins_compound(self, int place) except -1

    @cython.locals(growing=Phrase, phrase=Phrase, profile=Profile)
    cdef _add_preposition(self, int place)

    @cython.locals(phrase=Phrase, profile=Profile)
    cdef _add_postposition(self, int place)

    @cython.locals(phrase=Phrase, waiting=Phrase, profile=Profile)
    cdef _add_modifier(self, int place)

    cdef bint _admits_article(self, Phrase phrase, Profile article) except -1

    @cython.locals(phrase=Phrase, waiting=Phrase, profile=Profile, role=Role, following=Role)
    cdef _add_head(self, int place)

    cdef bint _stands_apart(self, Phrase phrase, Profile head, Role following) except -1

    @cython.locals(phrase=Phrase)
    cdef _refer_back(self, Phrase relative)

    @cython.locals(before=Role, after=Role)
    cdef bint _joins_modifiers(self, int place) except -1

    @cython.locals(phrase=Phrase)
    cdef Phrase _open(self, int place)

    @cython.locals(growing=Phrase)
    cdef _interrupt(self)

    @cython.locals(inner=Phrase)
    cdef Phrase _resume(self, Phrase phrase)

    @cython.locals(profile=Profile)
    cdef _add(self, Phrase phrase, int place)

    cdef Role _role(self, int place)
