cimport cython
from lemmahunt.choose.agreement cimport Agreement
from lemmahunt.choose.cg.engine cimport Engine
from lemmahunt.choose.clauses cimport Clause, find_clauses
from lemmahunt.choose.entries cimport Describer, DescribedType, Profile

@cython.final
cdef class Window:
    cdef readonly list entries, states, events

@cython.final
cdef class Rules:
    cdef readonly Engine engine
    cdef readonly Describer describer
    cdef Agreement _agreement
    cdef object _lang

    @cython.locals(entry=DescribedType)
    cpdef Window apply(self, sentence)

    @cython.locals(entry=DescribedType, place=int, index=int, profiles=list, states=list, choices=list, profile=Profile,
                   roles=list, readings=list, clauses=list, full_lemmas=dict, feats=list, events=list)
    cpdef tuple finish(self, Window window, list indices, list shares, int start)

    @cython.locals(place=int, clause=Clause, verbs=dict)
    cdef dict _full_lemmas(self, list clauses, list roles, list readings, list events)
