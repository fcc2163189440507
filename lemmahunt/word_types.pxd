cimport cython
from lemmahunt.choose.recent cimport Recent

cpdef bint next_is_initial(form, bint is_initial, frozenset openers)

@cython.final
cdef class WordTypes:
    cdef object _new_cohorts, _members
    cdef frozenset _openers
    cdef dict _upos
    cdef Recent _cohorts, _known_members

    @cython.locals(cohorts=list, is_start=bint, found=list, gaps=dict)
    cpdef list cohorts(self, sentences)

    @cython.locals(annotations=list, place=Py_ssize_t, flags=tuple, choice=tuple, reading=tuple)
    cpdef list annotations(self, cohorts, choices, double threshold)
