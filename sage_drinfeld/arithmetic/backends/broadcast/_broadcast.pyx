# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
Sums, products and ring maps on arrays, built from a back end's operations on one element.

The last axis of an array holds one element. ``_broadcast.pxd`` describes the types used here.
"""

cimport numpy as cnp
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from ....support.signals cimport check_interrupt
from ...arrays cimport words, zeros

import numpy as np

cnp.import_array()


cdef int add_axis(walk *w, cnp.ndarray a, int i, cnp.ndarray b, int j) except -1:
    """
    Give the walk one more axis, which broadcasts axis ``i`` of ``a`` with axis ``j`` of ``b``.

    A negative ``i`` or ``j`` means that the array has no such axis.
    """
    cdef ssize_t m = a.shape[i] if i >= 0 else 1, n = b.shape[j] if j >= 0 else 1
    if w.axes == AXES or not (m == n or m == 1 or n == 1):
        raise ValueError("the shapes do not match")
    w.shape[w.axes], w.index[w.axes] = n if m == 1 else m, 0
    w.left[w.axes] = 0 if m == 1 else a.strides[i] // 8
    w.right[w.axes] = 0 if n == 1 else b.strides[j] // 8
    w.axes += 1


cdef inline void advance(walk *w) noexcept nogil:
    cdef int i = w.axes - 1
    while i >= 0 and w.index[i] + 1 == w.shape[i]:
        w.a, w.b = w.a - w.index[i] * w.left[i], w.b - w.index[i] * w.right[i]
        w.index[i] = 0
        i -= 1
    if i >= 0:
        w.index[i] += 1
        w.a, w.b = w.a + w.left[i], w.b + w.right[i]


cdef class Core:
    """A ring. A back end supplies the first five methods, which ``_broadcast.pxd`` describes."""

    cdef void add_one(self, const uint64_t *a, const uint64_t *b, bint subtract,
                      uint64_t *out) noexcept nogil:
        pass

    cdef void accumulate(self, void *room, const uint64_t *a, const uint64_t *b) noexcept nogil:
        pass

    cdef void finish(self, void *room, uint64_t *out) noexcept nogil:
        pass

    cdef void combine(self, void *room, const uint64_t *x, ssize_t start, ssize_t count,
                      const void *table, ssize_t rows, uint64_t *out) noexcept nogil:
        pass

    cdef cnp.ndarray lay_out(self, cnp.ndarray rows):
        return np.array(rows, order="C")

    cdef cnp.ndarray checked(self, cnp.ndarray x, int axes, bint whole=False):
        """
        Check that ``x`` is an array of elements, with at least ``axes`` axes before the last.

        Return it, or a copy, with each element contiguous in memory. If ``whole``, the entire
        array is contiguous.
        """
        if x is None or x.ndim <= axes or x.shape[x.ndim - 1] != self.width or (
                cnp.PyArray_TYPE(x) != cnp.NPY_INT64):
            raise ValueError("expected an array of elements of this ring")
        if whole or not (x.strides[x.ndim - 1] == 8 and cnp.PyArray_ISALIGNED(x)):
            return cnp.PyArray_GETCONTIGUOUS(x)
        return x

    cdef cnp.ndarray start(self, walk *w, cnp.ndarray a, cnp.ndarray b, int taken):
        """Add the axes after the first ``taken`` to the walk. Return an empty result array."""
        cdef int k
        for k in range(max(a.ndim, b.ndim) - taken, 1, -1):
            add_axis(w, a, a.ndim - k if a.ndim - k >= taken else -1,
                     b, b.ndim - k if b.ndim - k >= taken else -1)
        w.a, w.b, w.shape[w.axes] = words(a), words(b), self.width
        return cnp.PyArray_EMPTY(w.axes + 1, w.shape, cnp.NPY_INT64, 0)

    cdef int dot(self, void *room, const uint64_t *a, ssize_t a_step, const uint64_t *b,
                 ssize_t b_step, ssize_t terms, uint64_t *out) except -1 nogil:
        cdef ssize_t k
        for k in range(terms):
            check_interrupt()
            self.accumulate(room, a + k * a_step, b + k * b_step)
        self.finish(room, out)

    cdef cnp.ndarray sums(self, walk *w, cnp.ndarray out, ssize_t terms, ssize_t a_step,
                          ssize_t b_step):
        cdef cnp.ndarray room = zeros(self.room)
        cdef ssize_t i, count = cnp.PyArray_SIZE(out) // self.width
        with nogil:
            for i in range(count):
                self.dot(room.data, w.a, a_step, w.b, b_step, terms, words(out) + i * self.width)
                advance(w)
        return out

    def add(self, cnp.ndarray a, cnp.ndarray b, bint subtract):
        cdef walk w
        w.axes, a, b = 0, self.checked(a, 0), self.checked(b, 0)
        cdef cnp.ndarray out = self.start(&w, a, b, 0)
        cdef uint64_t *x = words(out)
        for _ in range(cnp.PyArray_SIZE(out) // self.width):
            self.add_one(w.a, w.b, subtract, x)
            x += self.width
            advance(&w)
        return out

    def mul(self, cnp.ndarray a, cnp.ndarray b):
        cdef walk w
        w.axes, a, b = 0, self.checked(a, 0), self.checked(b, 0)
        return self.sums(&w, self.start(&w, a, b, 0), 1, 0, 0)

    def matmul(self, cnp.ndarray a, cnp.ndarray b):
        cdef walk w
        w.axes, a, b = 0, self.checked(a, 2), self.checked(b, 2)
        if a.shape[1] != b.shape[0]:
            raise ValueError("the shapes do not match")
        add_axis(&w, a, 0, b, -1)
        add_axis(&w, a, -1, b, 1)
        return self.sums(
            &w, self.start(&w, a, b, 2), b.shape[0], a.strides[1] // 8, b.strides[0] // 8)

    def recurrence(self, cnp.ndarray c, cnp.ndarray start):
        """Compute ``Ring.recurrence``. Both arrays have the axes: row, column, batch, element."""
        c, start = self.checked(c, 3, True), self.checked(start, 3, True)
        cdef ssize_t i, j, r = start.shape[0], width = self.width, step = start.shape[2] * width
        if not (c.ndim == start.ndim == 4 and c.shape[1] == r and c.shape[2] == start.shape[2]):
            raise ValueError("the shapes do not match")
        cdef cnp.npy_intp[4] shape = [r + c.shape[0], start.shape[1], start.shape[2], width]
        cdef cnp.ndarray out = cnp.PyArray_EMPTY(4, shape, cnp.NPY_INT64, 0), room = zeros(self.room)
        cdef ssize_t row = start.shape[1] * step
        cdef uint64_t *x
        with nogil:
            memcpy(out.data, start.data, 8 * r * row)
            for j in range(c.shape[0]):
                for i in range(row // width):
                    x = words(out) + j * row + i * width
                    self.dot(room.data, words(c) + j * r * step + i * width % step, step,
                             x, row, r, x + r * row)
        return out


cdef class Map:
    """A map of a ring to itself, with the methods of ``substitution.RingMap``."""

    cdef int apply(self, void *room, const uint64_t *x, uint64_t *out) except -1 nogil:
        pass

    cdef cnp.ndarray run(self, const uint64_t *x, cnp.ndarray out, ssize_t skip):
        """Fill ``out``, after ``skip`` words, with the images of the elements from ``x`` on."""
        cdef cnp.ndarray room = zeros(self.core.room)
        cdef ssize_t i, width = self.core.width, count = (cnp.PyArray_SIZE(out) - skip) // width
        with nogil:
            for i in range(count):
                self.apply(room.data, x + i * width, words(out) + skip + i * width)
        return out

    def __call__(self, cnp.ndarray x):
        x = self.core.checked(x, 0, True)
        return self.run(words(x), cnp.PyArray_EMPTY(x.ndim, x.shape, cnp.NPY_INT64, 0), 0)

    def orbit(self, cnp.ndarray x, ssize_t count):
        x = self.core.checked(x, 0)
        cdef cnp.ndarray out = np.empty((count, *(<object>x).shape), np.int64)
        out[:1] = x
        return self.run(words(out), out, cnp.PyArray_SIZE(x))

    def full_turn(self, cnp.ndarray c, cnp.ndarray y, ssize_t n, bint has_norm):
        """
        Compute ``Field.full_turn`` at ``y``, when this map is ``x -> x^q``, of order ``n``.

        The conjugates of ``c`` are made one step at a time, and not stored. Unless ``has_norm``,
        the norms are left at 1.
        """
        cdef Core core = self.core
        c, y = core.checked(c, 2), core.checked(y, 0)
        if c.ndim != 3 or y.ndim != 1 or c.shape[0] < 2 or n < 1:
            raise ValueError("the shapes do not match")
        cdef ssize_t b, i, j, k, oldest, r = c.shape[0] - 1, w = core.width, step = c.shape[1] * w
        cdef cnp.npy_intp[4] shape = [r, r, c.shape[1], w]
        cdef cnp.ndarray M = cnp.PyArray_ZEROS(4, shape, cnp.NPY_INT64, 0)
        cdef cnp.ndarray norms = cnp.PyArray_ZEROS(2, &shape[2], cnp.NPY_INT64, 0)
        cdef cnp.ndarray room = zeros(core.room), both = zeros(2 * (r + 1) * w)
        cdef uint64_t *now = words(both)
        cdef uint64_t *then = now + (r + 1) * w
        cdef uint64_t *column
        cdef uint64_t *norm
        with nogil:
            for b in range(c.shape[1]):
                # Each step overwrites the oldest row of M. Starting from this row leaves the
                # rows in order after n steps.
                oldest, norm = (r - n % r) % r, words(norms) + b * w
                for i in range(r):
                    words(M)[((oldest + i) % r * r + i) * step + b * w] = norm[0] = 1
                for i in range(r + 1):
                    memcpy(then + i * w, c.data + i * c.strides[0] + b * c.strides[1], 8 * w)
                for j in range(n):
                    now, then = then, now
                    for i in range(r + 1):
                        self.apply(room.data, now + i * w, then + i * w)
                    if has_norm:
                        core.dot(room.data, norm, 0, now + r * w, 0, 1, norm)
                    core.dot(room.data, words(y), 0, now + r * w, 0, 1, now + r * w)
                    core.add_one(now, now + r * w, False, now)
                    for k in range(r):
                        column = words(M) + k * step + b * w
                        for i in range(oldest, oldest + r):
                            check_interrupt()
                            core.accumulate(room.data, now + (i - oldest) * w,
                                            column + (i if i < r else i - r) * r * step)
                        core.finish(room.data, column + oldest * r * step)
                    oldest = oldest + 1 if oldest + 1 < r else 0
        return M, norms


cdef class Table(Map):
    """The linear map over GF(p) that sends ``z^i`` to ``powers[i]``."""

    cdef cnp.ndarray table
    cdef ssize_t rows

    def __init__(self, Core core not None, cnp.ndarray powers):
        powers = core.checked(powers, 1)
        if powers.ndim != 2 or not 0 < len(powers) <= core.degree:
            raise ValueError("expected at most one element for each digit")
        self.core, self.rows, self.table = core, len(powers), core.lay_out(powers)

    cdef int apply(self, void *room, const uint64_t *x, uint64_t *out) except -1 nogil:
        check_interrupt()
        self.core.combine(room, x, 0, self.rows, self.table.data, self.rows, out)

    def blocks(self, cnp.ndarray x):
        """Cut each element into blocks of ``len(powers)`` digits. Return the image of each."""
        x = self.core.checked(x, 1, True)
        cdef ssize_t i, start, width = self.core.width, N = self.core.degree
        cdef ssize_t blocks = (N + self.rows - 1) // self.rows, count = cnp.PyArray_SIZE(x) // width
        cdef cnp.ndarray out = zeros(count * blocks * width), room = zeros(self.core.room)
        with nogil:
            for i in range(count * blocks):
                check_interrupt()
                start = i % blocks * self.rows
                self.core.combine(room.data, words(x) + i // blocks * width, start,
                                  min(self.rows, N - start), self.table.data, self.rows,
                                  words(out) + i * width)
        return out.reshape(count, blocks, width)
