cimport cython
from lemmahunt.choose.entries cimport Profile

cdef int _PREPOSITION, _MODIFIER, _NOUN, _PRONOUN, _INSIDE, _COORDINATOR, _BOUNDARY, _COPULA

@cython.final
@cython.freelist(32)
cdef class _Phrase:
    cdef list places
    cdef object cells
    cdef bint is_free, is_attribute
    cdef _Phrase like

@cython.locals(feats=list, phrases=list, growing=_Phrase, profile=Profile, verb=int, before=int, second_clause=int,
               place=int, role=int, phrase=_Phrase)
cpdef list agree(space, list profiles)

@cython.locals(phrase=_Phrase, subject=_Phrase, like=_Phrase, profile=Profile, places=list, place=int)
cdef _settle(space, list profiles, list phrases, int verb, list feats)

@cython.locals(phrase=_Phrase, first=_Phrase)
cdef _Phrase _subject(space, list phrases, fitting)
