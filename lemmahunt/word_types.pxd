cimport cython

cdef int _GENERATION

@cython.final
cdef class WordTypes:
    cdef object _new_cohort, _members
    cdef frozenset _openers
    cdef dict _upos, _young, _old

    @cython.locals(cohorts=list, is_start=bint, initial=bint)
    cpdef list cohorts(self, forms)

    @cython.locals(annotations=list, place=Py_ssize_t, flags=tuple)
    cpdef list annotations(self, cohorts, choices, double threshold)
