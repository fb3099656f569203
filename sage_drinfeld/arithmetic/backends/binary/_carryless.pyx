# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Products, squares and inverses in GF(2)[z]/(f), on packed bits. ``carryless.h`` has the loops."""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint64_t

from ....support.signals cimport check_interrupt
from ...arrays cimport words, zeros
from ..broadcast._broadcast cimport Core, Map

import numpy as np

include "../../instructions.pxi"

cdef extern from "carryless.h" nogil:
    ctypedef struct block:
        pass
    ctypedef struct sparse_polynomial:
        ssize_t count
        const int64_t *places
        const block *blocks
    ctypedef struct binary_ring:
        ssize_t length
        sparse_polynomial f, reciprocal
        ssize_t degree, terms
        ssize_t exponents[4]
        uint64_t tail
    ssize_t BINARY_ROOM(ssize_t)
    void binary_accumulate(const binary_ring *, void *, const void *, const void *)
    void binary_finish(const binary_ring *, void *, void *)
    void binary_square(const binary_ring *, void *, const void *, void *)
    void binary_combine(ssize_t, const uint64_t *, ssize_t, ssize_t, const void *, uint64_t *)
    void add_shifted(uint64_t *, const uint64_t *, ssize_t, ssize_t)
    ssize_t binary_degree(const uint64_t *, ssize_t)

cnp.import_array()


cdef class Binary(Core):
    """The ring GF(2)[z]/(f). Bit ``i`` of the integer ``f`` is the coefficient of ``z^i``."""

    cdef binary_ring ring
    cdef list owners
    cdef object f

    def __init__(self, f):
        self.f, self.degree, self.owners = f, f.bit_length() - 1, []
        self.ring.length = (self.degree + 127) // 128
        self.width, self.room = 2 * self.ring.length, 2 * BINARY_ROOM(self.ring.length)
        one = <object>1
        remainder, reciprocal = one << 128 * self.width, <object>0
        while (shift := remainder.bit_length() - 1 - self.degree) >= 0:
            check_interrupt()
            remainder, reciprocal = remainder ^ f << shift, reciprocal | one << shift
        self.ring.f = self.sparse(f & (one << 64 * self.width) - 1)
        self.ring.reciprocal = self.sparse(reciprocal)
        self.ring.degree, tail = self.degree, f ^ one << self.degree
        self.ring.tail = tail if tail.bit_length() <= min(64, self.degree // 2 + 1) else 0
        if tail.bit_count() <= 4 and 2 * tail.bit_length() <= self.degree + 2:
            while tail:
                self.ring.exponents[self.ring.terms] = tail.bit_length() - 1
                self.ring.terms, tail = self.ring.terms + 1, tail ^ one << tail.bit_length() - 1

    cdef cnp.ndarray packed(self, f):
        return np.frombuffer(f.to_bytes(8 * self.width + 16, "little"), "<i8").astype(np.int64)

    cdef sparse_polynomial sparse(self, f) except *:
        every = self.packed(f).reshape(-1, 2)
        cdef cnp.ndarray places = np.flatnonzero(every.any(axis=1)).astype(np.int64)
        cdef cnp.ndarray blocks = every[places]
        self.owners += [places, blocks]
        return sparse_polynomial(len(places), <int64_t *>places.data, <block *>blocks.data)

    cdef void add_one(self, const uint64_t *a, const uint64_t *b, bint subtract,
                      uint64_t *out) noexcept nogil:
        cdef ssize_t j
        for j in range(self.width):
            out[j] = a[j] ^ b[j]

    cdef void accumulate(self, void *room, const uint64_t *a, const uint64_t *b) noexcept nogil:
        binary_accumulate(&self.ring, room, <const void *>a, <const void *>b)

    cdef void finish(self, void *room, uint64_t *out) noexcept nogil:
        binary_finish(&self.ring, room, <void *>out)

    cdef void combine(self, void *room, const uint64_t *x, ssize_t start, ssize_t count,
                      const void *table, ssize_t rows, uint64_t *out) noexcept nogil:
        binary_combine(self.width, x, start, count, table, out)

    def inverse(self, cnp.ndarray x):
        """Invert one element, by Euclid's algorithm. Modulo f, ``u x = a`` and ``v x = b`` hold."""
        cdef ssize_t size = self.width + 2, N = self.degree
        cdef cnp.ndarray room = zeros(4 * size)
        room[:size], room[size : size + self.width] = self.packed(self.f), self.checked(x, 0)
        cdef uint64_t *a = words(room)
        cdef uint64_t *b = a + size
        cdef uint64_t *u = b + size
        cdef uint64_t *v = u + size
        cdef ssize_t m = N, n = binary_degree(b, N)
        v[0] = 1
        while n > 0:
            check_interrupt()
            add_shifted(a, b, n // 64 + 1, m - n)
            add_shifted(u, v, (N - m) // 64 + 1, m - n)
            m = binary_degree(a, m)
            if m < n:
                a, b, u, v, m, n = b, a, v, u, n, m
        if n < 0:
            raise ZeroDivisionError("the element is not a unit")
        return room[v - words(room) :][: self.width].copy()


cdef class Squarings(Map):
    """The map ``x -> x^(2^count)``, for a positive count."""

    cdef const binary_ring *ring
    cdef ssize_t count

    def __init__(self, Binary core not None, ssize_t count):
        self.core, self.ring, self.count = core, &core.ring, count

    cdef int apply(self, void *room, const uint64_t *x, uint64_t *out) except -1 nogil:
        cdef ssize_t i
        for i in range(self.count):
            check_interrupt()
            binary_square(self.ring, room, <const void *>x, <void *>out)
            x = out
