# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Compiled twins of the functions in ``kernels.py``. Last axes must be contiguous."""

from cysignals.signals cimport sig_check

cdef extern from "loops.h" nogil:
    void centre_doubles(const double *, double *, ssize_t, ssize_t, ssize_t, ssize_t, double)
    void centre_doubles_to_floats(
        const double *, float *, ssize_t, ssize_t, ssize_t, ssize_t, double)
    void centre_floats(const float *, float *, ssize_t, ssize_t, ssize_t, ssize_t, double)
    void contract_entry(
        const double *, const double *, double *, ssize_t, ssize_t, ssize_t, ssize_t)

cimport numpy as cnp

import numpy as np

cnp.import_array()

# Numbers per entry that a matrix product handles at once, to stay in cache.
cdef ssize_t TILE = 256


cdef cnp.ndarray with_contiguous_rows(cnp.ndarray x):
    if x.ndim != 3:
        raise ValueError("expected three axes")
    return x if x.strides[2] == cnp.PyArray_ITEMSIZE(x) else x.copy()


def centre(cnp.ndarray x, cnp.ndarray moduli, dtype):
    sig_check()
    x = with_contiguous_rows(x)
    cdef bint narrow_in = cnp.PyArray_TYPE(x) == cnp.NPY_FLOAT
    cdef bint narrow_out = dtype is np.float32
    if not (narrow_out if narrow_in else cnp.PyArray_TYPE(x) == cnp.NPY_DOUBLE):
        raise TypeError("expected doubles, or floats with a result in floats")
    if cnp.PyArray_SIZE(moduli) != x.shape[1] or cnp.PyArray_TYPE(moduli) != cnp.NPY_DOUBLE:
        raise ValueError("expected one double per modulus")
    cdef cnp.ndarray out = cnp.PyArray_EMPTY(
        3, x.shape, cnp.NPY_FLOAT if narrow_out else cnp.NPY_DOUBLE, 0)
    cdef ssize_t j, rows = x.shape[0], count = x.shape[1], length = x.shape[2]
    cdef ssize_t step = x.strides[0] // cnp.PyArray_ITEMSIZE(x), width = count * length
    cdef char *source
    cdef char *target
    cdef double m
    with nogil:
        for j in range(count):
            source, target = x.data + j * x.strides[1], out.data + j * out.strides[1]
            m = (<double *>(moduli.data + j * moduli.strides[0]))[0]
            if narrow_in:
                centre_floats(<float *>source, <float *>target, rows, step, width, length, m)
            elif narrow_out:
                centre_doubles_to_floats(
                    <double *>source, <float *>target, rows, step, width, length, m)
            else:
                centre_doubles(<double *>source, <double *>target, rows, step, width, length, m)
    return out


def contract(cnp.ndarray a, cnp.ndarray b):
    sig_check()
    a, b = with_contiguous_rows(a), with_contiguous_rows(b)
    if cnp.PyArray_TYPE(a) != cnp.NPY_CDOUBLE or cnp.PyArray_TYPE(b) != cnp.NPY_CDOUBLE:
        raise TypeError("expected complex doubles")
    if a.shape[1] != b.shape[0] or a.shape[2] != b.shape[2]:
        raise ValueError("the shapes do not match")
    cdef cnp.ndarray out = np.empty((a.shape[0], b.shape[1], a.shape[2]), np.complex128)
    cdef ssize_t i, j, start = 0, length = 2 * a.shape[2]
    with nogil:
        while start < length:
            for j in range(b.shape[1]):
                for i in range(a.shape[0]):
                    contract_entry(
                        <double *>(a.data + i * a.strides[0]) + start,
                        <double *>(b.data + j * b.strides[1]) + start,
                        <double *>(out.data + i * out.strides[0] + j * out.strides[1]) + start,
                        a.shape[1], a.strides[1] // 8, b.strides[0] // 8,
                        min(TILE, length - start))
            start += TILE
    return out
