cimport cython

cdef int _ORDINARY, _STOP, _EMOTICON, _DOT_UNLESS_NUMBER, _UNIT_AND_DOT

@cython.locals(tokens=list, stops=list, emoticons=set, chunk=str, form=str, start=Py_ssize_t, end=Py_ssize_t,
               length=Py_ssize_t, role=int)
cdef tuple _tokens(str text, str marked, dict known, split)
