cimport cython

@cython.final
cdef class Automaton:
    cdef readonly object data
    cdef readonly list arrays
    cdef readonly int states
    cdef const int[:] first, ahead, next_symbols, target, kind, reads, writes, weight, note

    @cython.locals(low=int, high=int, middle=int)
    cdef int first_arc(self, int state, int symbol) noexcept

    @cython.locals(state=int, arc=int, kind=int, target=int, symbol=int, rest=int, lightest=int, symbols=int, has_changed=bint)
    cpdef look_ahead(self, int[:] ahead, int[:] next_symbols)

    @cython.locals(state=int, total=cython.longlong, strangers=int, place=Py_ssize_t, symbol=int, arc=int, is_found=bint)
    cpdef double walked(self, str text, double stranger)
