"""What a compiled back end inherits, and the methods on one element that it supplies."""

cimport numpy as cnp
from libc.stdint cimport uint64_t

cdef enum:
    AXES = 8

# A position in a loop over the entries of a result. `a` and `b` point at the matching entries of
# the two operands. `left` and `right` are their strides along each axis, in words.
ctypedef struct walk:
    int axes
    cnp.npy_intp shape[AXES + 1]
    ssize_t index[AXES]
    ssize_t left[AXES]
    ssize_t right[AXES]
    const uint64_t *a
    const uint64_t *b


cdef class Core:
    # The degree of the modulus, and the number of words in an element.
    cdef readonly ssize_t degree, width
    # The number of words of scratch space that the methods below receive as `room`. That space
    # starts as zeros, and holds an unreduced sum of products.
    cdef ssize_t room

    # out = a + b, or a - b.
    cdef void add_one(self, const uint64_t *a, const uint64_t *b, bint subtract,
                      uint64_t *out) noexcept nogil
    # Add a * b to the sum in `room`.
    cdef void accumulate(self, void *room, const uint64_t *a, const uint64_t *b) noexcept nogil
    # out = the sum in `room`, reduced. Set that sum back to zero.
    cdef void finish(self, void *room, uint64_t *out) noexcept nogil
    # out = the sum over i < count of row i of `table`, times digit start + i of x. The table comes
    # from `lay_out`, and has `rows` rows.
    cdef void combine(self, void *room, const uint64_t *x, ssize_t start, ssize_t count,
                      const void *table, ssize_t rows, uint64_t *out) noexcept nogil
    # Return a table whose rows are these elements, in the layout that `combine` reads.
    cdef cnp.ndarray lay_out(self, cnp.ndarray rows)

    cdef cnp.ndarray checked(self, cnp.ndarray x, int axes, bint whole=*)
    cdef cnp.ndarray start(self, walk *w, cnp.ndarray a, cnp.ndarray b, int taken)
    cdef int dot(self, void *room, const uint64_t *a, ssize_t a_step, const uint64_t *b,
                 ssize_t b_step, ssize_t terms, uint64_t *out) except -1 nogil
    cdef cnp.ndarray sums(self, walk *w, cnp.ndarray out, ssize_t terms, ssize_t a_step,
                          ssize_t b_step)


cdef class Map:
    cdef Core core

    # out = the image of x.
    cdef int apply(self, void *room, const uint64_t *x, uint64_t *out) except -1 nogil

    cdef cnp.ndarray run(self, const uint64_t *x, cnp.ndarray out, ssize_t skip)
