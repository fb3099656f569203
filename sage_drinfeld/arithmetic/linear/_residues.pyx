# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Compiled versions of ``plain_centre`` and ``plain_reduce``, in ``residues.py``."""

cimport numpy as cnp

from ..arrays cimport with_contiguous_rows

import numpy as np

include "../instructions.pxi"

cnp.import_array()


def centre(cnp.ndarray x, cnp.ndarray moduli, dtype):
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


cdef remainder_tables read_tables(tuple arrays) except *:
    """Point at the ``tables`` of a residue system. The caller keeps them alive."""
    cdef const double[:, ::1] moduli = arrays[0], inverses, over_p, weights
    cdef ssize_t k = moduli.shape[0]
    if k == 1:
        return remainder_tables(1, &moduli[0, 0], NULL, NULL, NULL)
    inverses, over_p, weights = arrays[1:]
    if not (
        inverses.shape[0] == weights.shape[0] == k
        and over_p.shape[1] + 1 == weights.shape[1] == k + 2
    ):
        raise ValueError("expected tables for as many moduli")
    return remainder_tables(k, &moduli[0, 0], &inverses[0, 0], &over_p[0, 0], &weights[0, 0])


def reduce(cnp.ndarray x, tuple arrays):
    """Reduce residues modulo ``p``, as ``MultimodularSystem.plain_reduce`` does."""
    x = with_contiguous_rows(x)
    cdef ssize_t i, k = x.shape[1]
    cdef remainder_tables tables = read_tables(arrays)
    if cnp.PyArray_TYPE(x) != cnp.NPY_DOUBLE or not 1 < k == tables.count:
        raise ValueError("expected doubles, for as many moduli as the tables have")
    cdef cnp.ndarray out = cnp.PyArray_EMPTY(3, x.shape, cnp.NPY_DOUBLE, 0)
    cdef cnp.ndarray work = np.zeros((k + 2) * RUN)
    with nogil:
        for i in range(x.shape[0]):
            reduce_row(&tables, <double *>(x.data + i * x.strides[0]), x.strides[1] // 8,
                       <double *>(out.data + i * out.strides[0]), x.shape[2], <double *>work.data)
    return out
