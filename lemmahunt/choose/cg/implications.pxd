cimport cython

@cython.final
cdef class Implications:
    cdef int[::1] _program
    cdef Py_ssize_t _size

    @cython.locals(result=bytearray, data=cython.p_uchar, program=cython.int[::1], start=int, place=int, test=int)
    cpdef apply(self, bits)

@cython.locals(numbers=list)
cpdef tuple bit_numbers(bits)
