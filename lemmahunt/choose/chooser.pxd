cimport cython
from lemmahunt.choose.agreement cimport agree
from lemmahunt.choose.cg.engine cimport Engine
from lemmahunt.choose.entries cimport Describer, Entry

@cython.final
cdef class Window:
    cdef readonly list entries, states, events

@cython.final
cdef class Rules:
    cdef readonly Engine engine
    cdef readonly Describer describer

    @cython.locals(entry=Entry)
    cpdef Window apply(self, sentence)

    @cython.locals(entry=Entry, place=int, index=int, profiles=list, states=list, choices=list)
    cpdef tuple finish(self, Window window, list indices, list shares, int start)
