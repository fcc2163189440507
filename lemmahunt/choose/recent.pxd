cimport cython

@cython.final
cdef class Recent:
    cdef Py_ssize_t _size
    cdef dict _young, _old

    cpdef get(self, key)
    cpdef put(self, key, value)
