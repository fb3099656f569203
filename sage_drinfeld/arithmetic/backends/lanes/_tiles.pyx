# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
The routines of ``tiles.h``, looped over NumPy arrays.

The last axis of an array is one *tile*: as many elements as a vector register has lanes. Any other
axis of length 1 is broadcast.

Every call is short, so none looks for interrupts.
"""

import numpy as np

cimport numpy as cnp
from libc.stddef cimport ptrdiff_t
from libc.string cimport memcpy

cnp.import_array()


cdef extern from "registers.h" nogil:
    ctypedef struct Ring:
        double p, reciprocal
        int N, strip, columns
        const void *overflow

    ctypedef struct Tiles:
        char *start
        ptrdiff_t step

    ctypedef struct Routines:
        int strip, columns, planes, group
        void (*add)(void *, const void *, const void *, int, const Ring *) noexcept nogil
        void (*map)(void *, const void *, const void *, const Ring *) noexcept nogil
        void (*dot)(void *, Tiles, Tiles, int, void *, const Ring *) noexcept nogil
        void (*turn)(Tiles, Tiles, int, int, const void *, void *, const Ring *) noexcept nogil

    const Routines *routines_for(int kind, int bytes)


cdef struct View:
    char *start
    ptrdiff_t steps[4]


cdef inline char *at(View *x, int i, int j, int k, int l) noexcept nogil:
    return x.start + i * x.steps[0] + j * x.steps[1] + k * x.steps[2] + l * x.steps[3]


cdef int even_share(int count, int most):
    cdef int shares = (count + most - 1) // most
    return (count + shares - 1) // shares


#: The widths, in bytes, of the registers that this processor has. The portable code uses the first.
REGISTERS = tuple([size for size in (16, 32, 64) if routines_for(0, size) != NULL])

# The NumPy types that stand for bits, trits, shorts, floats and doubles, in the order of digits.h.
_KINDS = (np.uint32, np.uint64, np.uint16, np.float32, np.float64)


def has_pairs(kind, int register):
    """Tell whether these routines read two rows of a matrix at a time. ``digits.h`` says how."""
    cdef const Routines *routines = routines_for(_KINDS.index(kind), register)
    return routines != NULL and routines.group == 2


cdef class Core:
    """
    The ring GF(p)[z]/(f) of degree ``N``, with one kind of digit, in ``register`` bytes.

    The rows of ``overflow`` are the digits of ``z^N, ..., z^(2N - 1)`` modulo ``f``.
    """

    cdef Ring ring
    cdef const Routines *routines
    cdef cnp.ndarray overflow
    cdef cnp.dtype dtype
    cdef int tile_bytes

    def __init__(self, p, kind, cnp.ndarray overflow, int register):
        self.routines, self.dtype = routines_for(_KINDS.index(kind), register), np.dtype(kind)
        if self.routines == NULL:
            raise ValueError(f"this processor has no registers of {register} bytes")
        cdef int N = len(overflow)
        self.overflow, self.tile_bytes = overflow, N * self.routines.planes * register
        self.ring.p, self.ring.N = p, N
        self.ring.reciprocal = 2**16 // p if kind is np.uint16 else 1 / p
        self.ring.strip = even_share(N, self.routines.strip)
        self.ring.columns = even_share(N, self.routines.columns)
        self.ring.overflow = self.matrix(overflow)

    cdef const void *matrix(self, cnp.ndarray M) except NULL:
        cdef int N = self.ring.N
        if M.itemsize != max(4, self.dtype.itemsize) or (<object>M).shape != (N, N):
            raise ValueError("this is not a matrix of constants of this ring")
        if not M.flags.c_contiguous:
            raise ValueError("the matrix is not contiguous")
        return cnp.PyArray_DATA(M)

    cdef View view(self, cnp.ndarray x, tuple shape) except *:
        """Check that ``x`` is an array of tiles that broadcasts to ``shape``. Return its steps."""
        cdef View view = View(cnp.PyArray_BYTES(x), [0, 0, 0, 0])
        cdef int i, axes = len(shape), size = cnp.PyArray_ITEMSIZE(x)
        if x.dtype != self.dtype or x.ndim != axes + 1:
            raise ValueError("this is not an array of tiles of this ring")
        if x.shape[axes] * size != self.tile_bytes or x.size and x.strides[axes] != size:
            raise ValueError("the last axis is not one tile")
        for i in range(axes):
            if x.shape[i] != 1 and x.shape[i] != shape[i]:
                raise ValueError("the shapes of the arrays do not match")
            view.steps[i] = x.strides[i] if x.shape[i] > 1 else 0
        return view

    cdef cnp.ndarray empty(self, tuple shape):
        """Return an array of tiles that starts on a cache line, so no register straddles two."""
        cdef ptrdiff_t size = self.tile_bytes
        for length in shape:
            size *= <ptrdiff_t>length
        cdef cnp.ndarray memory = np.empty(size + 64, np.uint8)
        cdef size_t offset = -<size_t>cnp.PyArray_BYTES(memory) % 64
        width = self.tile_bytes // self.dtype.itemsize
        return np.ndarray((*shape, width), self.dtype, memory, offset)

    cdef cnp.ndarray scratch(self, int tiles):
        cdef cnp.ndarray scratch = self.empty((tiles,))
        scratch.fill(0)
        return scratch

    def add(self, cnp.ndarray x, cnp.ndarray y, int sign):
        """Return ``x + sign y``, for arrays with two axes of tiles."""
        cdef int i, j, rows = max(x.shape[0], y.shape[0]), tiles = max(x.shape[1], y.shape[1])
        out = self.empty((rows, tiles))
        cdef View a = self.view(x, (rows, tiles)), b = self.view(y, (rows, tiles))
        cdef View c = self.view(out, (rows, tiles))
        with nogil:
            for i in range(rows):
                for j in range(tiles):
                    self.routines.add(
                        at(&c, i, j, 0, 0), at(&a, i, j, 0, 0), at(&b, i, j, 0, 0), sign, &self.ring
                    )
        return out

    def map(self, cnp.ndarray x, cnp.ndarray M):
        """Return ``x M``, for an array with one axis of tiles."""
        cdef int i, tiles = len(x)
        out = self.empty((tiles,))
        cdef View a = self.view(x, (tiles,)), c = self.view(out, (tiles,))
        cdef const void *matrix = self.matrix(M)
        with nogil:
            for i in range(tiles):
                self.routines.map(at(&c, i, 0, 0, 0), at(&a, i, 0, 0, 0), matrix, &self.ring)
        return out

    def matmul(self, cnp.ndarray x, cnp.ndarray y):
        """Multiply matrices, each entry of which has two axes of tiles."""
        cdef int i, j, k, l, rows = x.shape[0], terms = x.shape[1], columns = y.shape[1]
        cdef int copies = max(x.shape[2], y.shape[2]), tiles = max(x.shape[3], y.shape[3])
        out, scratch = self.empty((rows, columns, copies, tiles)), self.scratch(4)
        cdef View a = self.view(x, (rows, terms, copies, tiles))
        cdef View b = self.view(y, (terms, columns, copies, tiles))
        cdef View c = self.view(out, (rows, columns, copies, tiles))
        cdef void *sums = cnp.PyArray_DATA(scratch)
        with nogil:
            for k in range(copies):
                for l in range(tiles):
                    for i in range(rows):
                        for j in range(columns):
                            self.routines.dot(
                                at(&c, i, j, k, l),
                                Tiles(at(&a, i, 0, k, l), a.steps[1]),
                                Tiles(at(&b, 0, j, k, l), b.steps[0]),
                                terms,
                                sums,
                                &self.ring,
                            )
        return out

    cdef void multiply(self, char *out, char *x, char *y, void *sums) noexcept nogil:
        self.routines.dot(out, Tiles(x, 0), Tiles(y, 0), 1, sums, &self.ring)

    def invert(self, cnp.ndarray x, bytes exponent):
        """
        Invert an array with one axis of tiles, by one power and three products for each tile.

        ``exponent`` is the binary expansion, as text, of a power that inverts units. Return the
        inverses, and the product of all the tiles. If that product is zero in some lane, then that
        lane is wrong in every tile of the inverses.
        """
        cdef int i, tiles = len(x)
        if not tiles:
            raise ValueError("there is no tile")
        out, total, scratch = self.empty((tiles,)), self.empty((1,)), self.scratch(5)
        cdef View a = self.view(x, (tiles,)), c = self.view(out, (tiles,))
        cdef char *sums = cnp.PyArray_BYTES(scratch)
        cdef char *inverse = sums + 4 * self.tile_bytes
        cdef char *product = cnp.PyArray_BYTES(total)
        cdef char digit
        memcpy(product, a.start, self.tile_bytes)
        for i in range(1, tiles):
            memcpy(at(&c, i, 0, 0, 0), product, self.tile_bytes)  # the product of the earlier tiles
            self.multiply(product, product, at(&a, i, 0, 0, 0), sums)
        memcpy(inverse, product, self.tile_bytes)
        for digit in exponent[1:]:
            self.multiply(inverse, inverse, inverse, sums)
            if digit == b"1":
                self.multiply(inverse, inverse, product, sums)
        for i in range(tiles - 1, 0, -1):
            self.multiply(at(&c, i, 0, 0, 0), at(&c, i, 0, 0, 0), inverse, sums)
            self.multiply(inverse, inverse, at(&a, i, 0, 0, 0), sums)
        memcpy(c.start, inverse, self.tile_bytes)
        return out, total

    def turn(self, cnp.ndarray c, cnp.ndarray sigma, int n):
        """Return the ``r^2`` entries of the matrix that ``turn`` in tiles.h describes."""
        cdef int j, r = len(c) - 1, tiles = c.shape[1]
        out, scratch = self.empty((r * r, tiles)), self.scratch(r * r + 2 * r + 7)
        cdef View a = self.view(c, (r + 1, tiles)), M = self.view(out, (r * r, tiles))
        cdef const void *matrix = self.matrix(sigma)
        cdef void *memory = cnp.PyArray_DATA(scratch)
        with nogil:
            for j in range(tiles):
                self.routines.turn(
                    Tiles(at(&M, 0, j, 0, 0), M.steps[0]),
                    Tiles(at(&a, 0, j, 0, 0), a.steps[0]),
                    r,
                    n,
                    matrix,
                    memory,
                    &self.ring,
                )
        return out
