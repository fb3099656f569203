# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Schoolbook products in GF(p)[z]/(f), with the coefficients as doubles, as words or as bytes."""

cimport numpy as cnp
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from ...arrays cimport words, zeros
from ..broadcast._broadcast cimport Core

import numpy as np

include "../../instructions.pxi"

cdef extern from "schoolbook.h" nogil:
    ctypedef struct word_ring:
        ssize_t degree, capacity, run
        uint64_t p
        int is_narrow
        const void *table
    enum: RUN_OF_DIGITS
    ssize_t PADDED(ssize_t)
    ssize_t WORD_ROOM(ssize_t)
    void set_places(word_ring *)
    uint64_t plus(uint64_t, uint64_t, uint64_t)
    void subtract_digits(uint64_t *, uint64_t, const uint64_t *, ssize_t, uint64_t)
    void narrow_accumulate(const word_ring *, void *, const uint64_t *, const uint64_t *)
    void wide_accumulate(const word_ring *, void *, const uint64_t *, const uint64_t *)
    void narrow_finish(const word_ring *, void *, uint64_t *)
    void wide_finish(const word_ring *, void *, uint64_t *)
    void narrow_combine(
        const word_ring *, void *, const uint64_t *, ssize_t, const void *, ssize_t, uint64_t *)
    void wide_combine(
        const word_ring *, void *, const uint64_t *, ssize_t, const void *, ssize_t, uint64_t *)

cdef extern from "byte_products.h" nogil:
    enum: PANEL
    ssize_t BYTE_ROOM(ssize_t)
    void byte_accumulate(const word_ring *, void *, const uint64_t *, const uint64_t *)
    void byte_finish(const word_ring *, void *, uint64_t *)
    void byte_combine(
        const word_ring *, void *, const uint64_t *, ssize_t, const void *, ssize_t, uint64_t *)

cnp.import_array()


cdef class Words(Core):
    """
    The ring GF(p)[z]/(modulus), for ``p`` of at most 62 bits.

    ``terms`` is the number of products of elements that a sum holds exactly in double precision.
    If it is 0, the sums are made in integers instead.
    """

    cdef word_ring ring
    cdef cnp.ndarray table

    def __init__(self, p, modulus, ssize_t terms):
        cdef ssize_t i, N = len(modulus) - 1
        if N < 1 or not 1 < p < 2**62 or (terms and p >= 2**31):
            raise ValueError("expected a polynomial of positive degree, over a field that fits")
        self.degree = self.width = self.ring.degree = N
        self.ring.p, self.room, self.ring.is_narrow = p, WORD_ROOM(N), terms > 0
        self.ring.capacity = terms or min(2**128 // p**2, 2**30)
        set_places(&self.ring)
        cdef cnp.ndarray f = np.array(modulus, np.int64), rows = zeros((N + 1) * N)
        cdef uint64_t *row = words(rows)
        row[N - 1] = 1
        for i in range(N):
            memcpy(row + N + 1, row, 8 * (N - 1))
            subtract_digits(row + N, row[N - 1], words(f), N, self.ring.p)
            row += N
        self.table = self.lay_out(rows[N:].reshape(N, N))
        self.ring.table = self.table.data

    cdef cnp.ndarray lay_out(self, cnp.ndarray rows):
        if not self.ring.is_narrow:
            return rows.T.copy()
        padded = np.zeros((len(rows), PADDED(self.width)))
        padded[:, : self.width] = rows
        return padded.reshape(len(rows), -1, RUN_OF_DIGITS).swapaxes(0, 1).copy()

    cdef void add_one(self, const uint64_t *a, const uint64_t *b, bint subtract,
                      uint64_t *out) noexcept nogil:
        cdef ssize_t j
        cdef uint64_t p = self.ring.p
        for j in range(self.width):
            out[j] = plus(a[j], p - b[j] if subtract else b[j], p)

    cdef void accumulate(self, void *room, const uint64_t *a, const uint64_t *b) noexcept nogil:
        if self.ring.is_narrow:
            narrow_accumulate(&self.ring, room, a, b)
        else:
            wide_accumulate(&self.ring, room, a, b)

    cdef void finish(self, void *room, uint64_t *out) noexcept nogil:
        if self.ring.is_narrow:
            narrow_finish(&self.ring, room, out)
        else:
            wide_finish(&self.ring, room, out)

    cdef void combine(self, void *room, const uint64_t *x, ssize_t start, ssize_t count,
                      const void *table, ssize_t rows, uint64_t *out) noexcept nogil:
        if self.ring.is_narrow:
            narrow_combine(&self.ring, room, x + start, count, table, rows, out)
        else:
            wide_combine(&self.ring, room, x + start, count, table, rows, out)


cdef class Bytes(Words):
    """
    The ring GF(p)[z]/(modulus), for ``p < 64``, on a processor with AVX2.

    A sum of ``terms + 1`` products of elements must be exact in single precision.
    """

    def __init__(self, p, modulus, ssize_t terms):
        if not (has_fma and p < 64 and terms > 0):
            raise ValueError("expected AVX2, and products that fit in single precision")
        super().__init__(p, modulus, terms)
        self.room, self.ring.run = BYTE_ROOM(self.degree), 65535 // (2 * (p - 1) ** 2)

    cdef cnp.ndarray lay_out(self, cnp.ndarray rows):
        cdef ssize_t pairs = (len(rows) + 1) // 2, panels = (self.width + PANEL - 1) // PANEL
        padded = np.zeros((2 * pairs, panels * PANEL), np.uint8)
        padded[: len(rows), : self.width] = rows
        joined = padded[::2] | padded[1::2].astype(np.uint16) << 8
        return joined.reshape(pairs, panels, PANEL).swapaxes(0, 1).copy()

    cdef void accumulate(self, void *room, const uint64_t *a, const uint64_t *b) noexcept nogil:
        byte_accumulate(&self.ring, room, a, b)

    cdef void finish(self, void *room, uint64_t *out) noexcept nogil:
        byte_finish(&self.ring, room, out)

    cdef void combine(self, void *room, const uint64_t *x, ssize_t start, ssize_t count,
                      const void *table, ssize_t rows, uint64_t *out) noexcept nogil:
        byte_combine(&self.ring, room, x + start, count, table, rows, out)
