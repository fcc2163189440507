cimport cython

@cython.locals(lines=list, fields=tuple)
cdef list _plain_rows(annotations)
