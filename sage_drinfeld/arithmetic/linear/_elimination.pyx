# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Euclid's algorithm and Gauss's on digits modulo p, which need no field and no table."""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memset

from ...support.signals cimport check_interrupt
from ..arrays cimport words, zeros

include "../instructions.pxi"

cdef extern from "digits.h" nogil:
    void subtract_digits(uint64_t *, uint64_t, const uint64_t *, ssize_t, uint64_t)
    uint64_t divide_digit(uint64_t, uint64_t, uint64_t)
    ssize_t digits_in(const uint64_t *, ssize_t)

cnp.import_array()


def inverse_digits(uint64_t p, modulus, cnp.ndarray x):
    """Invert ``x`` by Euclid's algorithm. Its remainders are ``a = u x`` and ``b = v x``."""
    cdef ssize_t N = len(x), size = N + 1
    if not 1 < p or p >> 62:
        raise ValueError("expected a prime of at most 62 bits")
    cdef cnp.ndarray room = zeros(4 * size), out = zeros(N)
    room[:size], room[size : size + N] = modulus, x
    cdef uint64_t *a = words(room)
    cdef uint64_t *b = a + size
    cdef uint64_t *u = b + size
    cdef uint64_t *v = u + size
    cdef ssize_t m = N, n = digits_in(b, N) - 1
    cdef uint64_t c
    v[0] = 1
    while n > 0:
        check_interrupt()
        c = divide_digit(a[m], b[n], p)
        subtract_digits(a + m - n, c, b, n + 1, p)
        subtract_digits(u + m - n, c, v, N - m + 1, p)
        m = digits_in(a, m) - 1
        if m < n:
            a, b, u, v, m, n = b, a, v, u, n, m
    if n < 0:
        raise ZeroDivisionError("the element is not a unit")
    subtract_digits(words(out), divide_digit(p - 1, b[0], p), v, N, p)
    return out


def eliminate(uint64_t p, cnp.ndarray M, ssize_t width):
    """The twin of ``matrices._eliminate``, by Gauss and Jordan's method."""
    if not (cnp.PyArray_ISCARRAY(M) and cnp.PyArray_TYPE(M) == cnp.NPY_INT64 and M.ndim == 2
            and 0 <= width <= M.shape[1] and 1 < p and p >> 62 == 0):
        raise ValueError("expected one block of digits of at most 62 bits")
    cdef ssize_t i, j, k, end, length = M.shape[1]
    cdef cnp.ndarray pivots = zeros(M.shape[0]), scaled = zeros(length)
    cdef uint64_t *row
    for i in range(M.shape[0]):
        check_interrupt()
        row, k = words(M) + i * length, 0
        while k < width and not row[k]:
            k += 1
        (<int64_t *>pivots.data)[i] = k if k < width else -1
        if k == width:
            continue
        end = digits_in(row, length) - k
        memset(scaled.data, 0, 8 * end)
        subtract_digits(words(scaled), divide_digit(p - 1, row[k], p), row + k, end, p)
        memcpy(row + k, scaled.data, 8 * end)
        for j in range(M.shape[0]):
            if j != i and words(M)[j * length + k]:
                subtract_digits(words(M) + j * length + k, words(M)[j * length + k], row + k, end, p)
    return pivots
