cimport cython

@cython.locals(mass=double, weight=double)
cpdef total_weight(weights)
