"""The transform, and arrays of spectra, which the loops on limbs share."""

cimport numpy as cnp

cdef extern from "fourier.h" nogil:
    ctypedef struct plan:
        ssize_t length, stages
        const int *radices
        const double *roots


cdef class Transform:
    cdef plan _plan
    cdef const int[::1] _radices
    cdef const double[::1] _roots


cdef inline bint are_spectra(cnp.ndarray x, ssize_t size):
    """Tell whether ``x`` is one contiguous block of ``size`` complex numbers."""
    return (
        cnp.PyArray_TYPE(x) == cnp.NPY_CDOUBLE
        and cnp.PyArray_IS_C_CONTIGUOUS(x)
        and cnp.PyArray_SIZE(x) == size
    )


cdef inline cnp.ndarray aligned(ssize_t rows, ssize_t columns, ssize_t length):
    """Return an array of complex numbers whose vectors do not straddle cache lines."""
    cdef cnp.npy_intp size = rows * columns * length + 3
    cdef cnp.ndarray block = cnp.PyArray_EMPTY(1, &size, cnp.NPY_CDOUBLE, 0)
    cdef ssize_t skip = (-<size_t>block.data) % 64 // 16
    return block[skip : size - 3 + skip].reshape(rows, columns, length)
