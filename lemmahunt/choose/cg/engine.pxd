cimport cython

cdef int _FAILED, _PLACE_BITS

@cython.final
cdef class State:
    cdef readonly tuple bits, alive
    cdef readonly bytes is_alive
    cdef readonly object some, every, as_left, rules, as_right
    cdef State as_last
    cdef dict narrowed

@cython.final
cdef class _Test:
    cdef int offset, scans
    cdef bint careful, is_reversed
    cdef object wanted, barrier, careful_barrier
    cdef _Test link

    @cython.locals(place=int, found=int, state=State)
    cdef int find(self, list window, int origin) except -2

@cython.final
cdef class Engine:
    cdef readonly object grammar, mask, state
    cdef list _rules, _tests, _parents
    cdef object _screen, _section, _after, _end, _numbers, _beyond
    cdef State _start

    @cython.locals(window=list, last=State)
    cpdef list window(self, states)

    cpdef list run_section(self, list window)
    cpdef list run_after(self, list window)

    @cython.locals(tasks=list, place=int, last=int, number=int, state=State, neighbour=State)
    cdef list _tasks(self, list window, rules)

    @cython.locals(task=int, number=int, place=int, state=State, test=_Test, alternatives=tuple, tests=tuple)
    cdef bint _apply(self, list tasks, list window, list events) except -1

    @cython.locals(state=State, test=_Test)
    cdef _act(self, int number, list window, int place, list events)

    @cython.locals(index=int)
    cdef tuple _readings(self, State state, wanted, bint inside)
