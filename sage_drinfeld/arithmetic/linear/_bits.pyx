# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The loops of ``bits.py``, on arrays of words. ``bits.h`` has the innermost ones."""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint64_t

from ...support.signals cimport check_interrupt
from ..arrays cimport words, zeros

import numpy as np

include "../instructions.pxi"

cdef extern from "bits.h" nogil:
    ctypedef struct bit_matrix:
        uint64_t *start
        ssize_t height, words, step
    enum: TABLE_WORDS
    void add_by_rows(bit_matrix, bit_matrix, ssize_t, bit_matrix)
    void add_by_tables(bit_matrix, bit_matrix, ssize_t, bit_matrix, uint64_t *)
    void transpose_rows(bit_matrix, bit_matrix, ssize_t)
    void add_columns(bit_matrix, ssize_t, bit_matrix, const int64_t *, ssize_t)
    void clear_column(bit_matrix, ssize_t, ssize_t, int64_t *)

cnp.import_array()


cdef bit_matrix read(cnp.ndarray M) except *:
    if M.ndim != 2 or M.dtype != np.uint64 or (M.shape[0] and M.shape[1] > 1 and M.strides[1] != 8):
        raise ValueError("expected rows of consecutive words")
    return bit_matrix(words(M), M.shape[0], M.shape[1], M.strides[0] // 8)


def add_product(cnp.ndarray total, cnp.ndarray a, cnp.ndarray b, bint by_tables):
    """Add ``a b`` to ``total``. The bits of ``a`` past the height of ``b`` must be zero."""
    cdef bit_matrix out = read(total), A = read(a), B = read(b)
    if (out.height, out.words, A.words) != (A.height, B.words, (B.height + 63) // 64):
        raise ValueError("the shapes do not match")
    cdef cnp.ndarray tables = np.empty(TABLE_WORDS * by_tables, np.uint64)
    cdef ssize_t w
    with nogil:
        for w in range(A.words):
            check_interrupt()
            if by_tables:
                add_by_tables(out, A, w, B, words(tables))
            else:
                add_by_rows(out, A, w, B)


def transpose(cnp.ndarray target, cnp.ndarray source):
    """Write the transpose of ``source``."""
    cdef bit_matrix out = read(target), M = read(source)
    if (out.words, M.words) != ((M.height + 63) // 64, (out.height + 63) // 64):
        raise ValueError("the shapes do not match")
    cdef ssize_t w
    with nogil:
        for w in range(out.words):
            check_interrupt()
            transpose_rows(out, M, w)


def copy_columns(cnp.ndarray target, ssize_t start, cnp.ndarray source, const int64_t[::1] columns):
    """Copy some columns of ``source`` to those of ``target`` from ``start`` on, which are zero."""
    cdef bit_matrix out = read(target), M = read(source)
    cdef ssize_t j, count = columns.shape[0]
    if out.height != M.height or not 0 <= start <= 64 * out.words - count:
        raise ValueError("the shapes do not match")
    for j in range(count):
        if not 0 <= columns[j] < 64 * M.words:
            raise IndexError("there is no such column")
    if count:
        add_columns(out, start, M, &columns[0], count)


def eliminate(cnp.ndarray rows, ssize_t width):
    """Reduce the rows in place by Gauss and Jordan's method, and return their pivots."""
    cdef bit_matrix M = read(rows)
    cdef cnp.ndarray pivots = zeros(M.height)
    cdef ssize_t i
    for i in range(M.height):
        check_interrupt()
        clear_column(M, i, width, <int64_t *>pivots.data + i)
    return pivots
