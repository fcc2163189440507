cimport cython
from lemmahunt.choose.cg.engine cimport State
from lemmahunt.choose.recent cimport Recent
from lemmahunt.choose.roles cimport Role

@cython.final
cdef class Profile:
    cdef readonly object bits, inflection, cells, feats
    cdef readonly Role role
    cdef readonly bytes packed

@cython.final
@cython.no_gc
cdef class DescribedType:
    cdef readonly State state
    cdef readonly bytes word, options
    cdef readonly tuple readings, profiles
    cdef list _alone

@cython.final
cdef class Describer:
    cdef readonly object engine, cells
    cdef object _upos, _best, _sure, _rare, _changed, _initial, _unseen, _inflection, _role
    cdef dict _tag_bits, _lemma_bits, _norm_bits, _profiles
    cdef Recent _entries
    cdef set _named_forms
    cdef tuple _casing_bits
    cdef list _cues, _patterns

    @cython.locals(entries=list, entry=DescribedType)
    cpdef list entries(self, sentence)

    cpdef State alone(self, DescribedType entry, int index)

    @cython.locals(casing=int, change=int, profile=Profile, weight=double, lightest=double, second=double, flags=tuple, reading=tuple,
                   all_bits=list, profiles=list, options=list)
    cdef DescribedType _describe(self, cohort)

@cython.locals(entry=DescribedType, state=State, words=list, options=list, alive=list)
cpdef tuple rows_of(sentences)
