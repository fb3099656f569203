# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
The loops of ``limb_form.py``. This file checks shapes and finds room, and ``limbs.h`` computes.

Polynomials are arrays of centred digits, of shape ``(rows, 1, length)``.
"""

cimport numpy as cnp
from libc.stdint cimport int64_t
from libc.string cimport memset

from ...arrays cimport with_contiguous_rows
from ._spectra cimport Transform, aligned, are_spectra, plan

import numpy as np

include "../../instructions.pxi"

cdef extern from "limbs.h" nogil:
    enum: MOST_LIMBS
    ctypedef struct cutting:
        int count, bits, gap
    ctypedef struct weighting:
        int64_t p
        const int64_t *weights
        const double *ratios
    ctypedef struct limb_room:
        double *padded
        double *work
        double *spectrum
        double *spectra
        double *sums
    ctypedef struct limb_divisor:
        ssize_t degree
        plan full, half
        const double *reciprocal
        const double *minus_f
    void cut_limb(cutting, int, const int64_t *, ssize_t, double *)
    void join_sums(weighting, int, const double *, ssize_t, int64_t *, ssize_t)
    void contract_limbs(
        const double *, const double *, double *, ssize_t, ssize_t, ssize_t, ssize_t, ssize_t, int)
    void transform_limbs(
        cutting, const plan *, const limb_room *, const int64_t *, ssize_t, double *)
    void add_polynomial(cutting, weighting, int, const plan *, const limb_room *, const double *,
                        int64_t *, ssize_t)
    void divide_limbs(cutting, weighting, const limb_divisor *, const limb_room *,
                      const int64_t *, int64_t *, int64_t *)

cnp.import_array()

#: The most limbs for which ``Limbs.contract`` is compiled.
LARGEST_COUNT = MOST_LIMBS

# Numbers of each spectrum that a matrix product handles at once, to stay in cache.
cdef ssize_t TILE = 512


cdef cnp.ndarray polynomials(cnp.ndarray x):
    x = with_contiguous_rows(x)
    if x.shape[1] != 1 or not cnp.PyArray_EquivTypenums(cnp.PyArray_TYPE(x), cnp.NPY_INT64):
        raise ValueError("expected rows of digits, as 64-bit integers")
    return x


cdef class Weights:
    """The factors ``2^e`` modulo ``p``, for some exponents ``e``, by which sums are joined."""

    cdef weighting _weighting
    cdef const int64_t[::1] _weights
    cdef const double[::1] _ratios

    def __init__(self, p, exponents):
        if not (2 < p < 2**62 and p % 2 and len(exponents)):
            raise ValueError("expected an odd prime of at most 62 bits, and some exponents")
        weights = [((1 << e) + p // 2) % p - p // 2 for e in exponents]
        self._weights = np.array(weights, np.int64)
        self._ratios = np.array([w / p for w in weights])
        self._weighting = weighting(p, &self._weights[0], &self._ratios[0])

    def join(self, const double[:, :, :, :] sums not None):
        """Return the digits whose sums lie along the two middle axes. Each is joined on its own."""
        cdef ssize_t i, j, columns = sums.shape[2], count = self._weights.shape[0]
        if sums.shape[1] * columns != count or (sums.shape[3] > 1 and sums.strides[3] != 8):
            raise ValueError("expected one contiguous row of sums for each weight")
        cdef cnp.ndarray out = np.zeros((sums.shape[0], 1, sums.shape[3]), np.int64)
        cdef weighting w = self._weighting
        with nogil:
            for i in range(sums.shape[0]):
                for j in range(count):
                    join_sums(weighting(w.p, w.weights + j, w.ratios + j), 1,
                              &sums[i, j // columns, j % columns, 0], 0,
                              <int64_t *>out.data + i * sums.shape[3], sums.shape[3])
        return out


cdef class Limbs:
    """
    One way to cut the digits modulo ``p``: into ``count`` limbs of ``bits`` bits.

    The spectrum of each limb ends with ``gap`` unused numbers.
    """

    cdef cutting _cutting
    cdef Weights _weights

    def __init__(self, p, int count, int bits, unsigned char gap=0):
        if not (0 < count and 0 < bits < 52 and bits * (count - 1) < 62):
            raise ValueError("expected limbs that start inside a word, and that each fit a double")
        self._cutting = cutting(count, bits, gap)
        self._weights = Weights(p, [bits * i for i in range(2 * count - 1)])

    cdef ssize_t _layer(self, Transform transform):
        """Return the complex numbers in the spectrum of one limb, with its gap."""
        return transform._plan.length + self._cutting.gap

    cdef cnp.ndarray _lay_out(self, limb_room *r, ssize_t frequencies):
        """Point ``r`` into a new array, which the caller keeps alive."""
        cdef ssize_t size = 2 * frequencies, count = self._cutting.count
        cdef cnp.ndarray room = aligned(1, 3 * count + 2, frequencies)
        cdef double *start = <double *>memset(room.data, 0, 8 * size)
        r[0] = limb_room(
            start, start + size, start + 2 * size, start + 3 * size, start + (3 + count) * size)
        return room

    def cut(self, cnp.ndarray x):
        """Return the limbs of polynomials, along the middle axis."""
        x = polynomials(x)
        cdef ssize_t i, j, count = self._cutting.count, length = x.shape[2]
        cdef cnp.ndarray out = np.empty((x.shape[0], count, length))
        with nogil:
            for i in range(x.shape[0]):
                for j in range(count):
                    cut_limb(self._cutting, j, <int64_t *>(x.data + i * x.strides[0]), length,
                             <double *>out.data + (i * count + j) * length)
        return out

    def forward(self, Transform transform not None, cnp.ndarray x, cnp.ndarray out):
        """Return the spectra of the limbs of polynomials. They go to ``out``, if it is given."""
        x = polynomials(x)
        cdef ssize_t i, count = self._cutting.count, length = self._layer(transform)
        if x.shape[2] > 2 * transform._plan.length:
            raise ValueError("expected polynomials no longer than the transform")
        if out is None:
            out = aligned(x.shape[0], count, length)
        elif not (are_spectra(out, x.shape[0] * count * length) and cnp.PyArray_ISCARRAY(out)):
            raise ValueError("expected one block of room for the spectra")
        cdef limb_room r
        cdef cnp.ndarray room = self._lay_out(&r, length)
        with nogil:
            for i in range(x.shape[0]):
                transform_limbs(self._cutting, &transform._plan, &r,
                                <int64_t *>(x.data + i * x.strides[0]), x.shape[2],
                                <double *>out.data + 2 * i * count * length)
        return out

    def backward(self, Transform transform not None, cnp.ndarray spectra, int64_t[:, :, ::1] out not None):
        """Add to ``out`` the polynomials whose limbs have these spectra."""
        spectra = np.ascontiguousarray(spectra)
        cdef ssize_t i, length = self._layer(transform)
        if not (
            spectra.ndim == 3
            and spectra.shape[1] < 2 * self._cutting.count
            and are_spectra(spectra, out.shape[0] * spectra.shape[1] * length)
            and out.shape[1] == 1
            and out.shape[2] <= 2 * transform._plan.length
        ):
            raise ValueError("expected the spectra of as many polynomials, by this transform")
        cdef ssize_t count = spectra.shape[1]
        cdef limb_room r
        cdef cnp.ndarray room = self._lay_out(&r, length)
        with nogil:
            for i in range(out.shape[0]):
                add_polynomial(self._cutting, self._weights._weighting, count, &transform._plan,
                               &r, <double *>spectra.data + 2 * i * count * length,
                               &out[i, 0, 0], out.shape[2])

    def contract(self, Transform transform not None, cnp.ndarray a, cnp.ndarray b):
        """Multiply two matrices, whose last axis lists the spectra of a batch of elements."""
        a, b = with_contiguous_rows(a), with_contiguous_rows(b)
        cdef ssize_t count = self._cutting.count, length = self._layer(transform)
        if cnp.PyArray_TYPE(a) != cnp.NPY_CDOUBLE or cnp.PyArray_TYPE(b) != cnp.NPY_CDOUBLE:
            raise TypeError("expected complex doubles")
        if a.shape[1] != b.shape[0] or a.shape[2] != b.shape[2] or a.shape[2] % (count * length):
            raise ValueError("the shapes do not match")
        if count > MOST_LIMBS:
            raise ValueError("too many limbs")
        cdef ssize_t i, j, k, start, size = 2 * length, batch = a.shape[2] // (count * length)
        cdef cnp.ndarray out = aligned(a.shape[0] * b.shape[1] * batch, 2 * count - 1, length)
        cdef ssize_t used = 2 * transform._plan.length
        cdef double *entry
        with nogil:
            for k in range(batch):
                start = 0
                while start < used:
                    for j in range(b.shape[1]):
                        for i in range(a.shape[0]):
                            entry = <double *>(
                                out.data + ((i * b.shape[1] + j) * batch + k) * out.strides[0])
                            contract_limbs(
                                <double *>(a.data + i * a.strides[0]) + k * count * size + start,
                                <double *>(b.data + j * b.strides[1]) + k * count * size + start,
                                entry + start, a.shape[1], a.strides[1] // 8, b.strides[0] // 8,
                                size, min(TILE, used - start), count)
                    start += TILE
        return out


cdef class Divisor:
    """Barrett's method on limbs. ``LimbForm`` makes the spectra of its two fixed factors."""

    cdef Limbs _limbs
    cdef limb_divisor _divisor
    cdef tuple _owners

    def __init__(self, Limbs limbs not None, ssize_t degree, Transform full not None,
                 cnp.ndarray reciprocal, Transform half not None, cnp.ndarray minus_f):
        cdef ssize_t pairs = limbs._cutting.count * limbs._cutting.count
        if not (
            0 < degree <= 2 * half._plan.length
            and max(degree, half._plan.length) <= full._plan.length
            and are_spectra(reciprocal, pairs * limbs._layer(full))
            and are_spectra(minus_f, pairs * limbs._layer(half))
        ):
            raise ValueError("the tables do not match the degree")
        self._limbs, self._owners = limbs, (full, reciprocal, half, minus_f)
        self._divisor = limb_divisor(
            degree, full._plan, half._plan, <double *>reciprocal.data, <double *>minus_f.data)

    def remainders(self, cnp.ndarray x):
        """Return the remainders of polynomials of twice the degree."""
        x = polynomials(x)
        cdef ssize_t i, N = self._divisor.degree
        if x.shape[2] != 2 * N:
            raise ValueError("expected polynomials of twice the degree")
        cdef cnp.npy_intp[3] shape = [x.shape[0], 1, N]
        cdef cnp.ndarray out = cnp.PyArray_EMPTY(3, shape, cnp.NPY_INT64, 0)
        cdef cnp.ndarray quotient = cnp.PyArray_EMPTY(1, shape + 2, cnp.NPY_INT64, 0)
        cdef limb_room r
        cdef cnp.ndarray room = self._limbs._lay_out(
            &r, self._divisor.full.length + self._limbs._cutting.gap)
        with nogil:
            for i in range(x.shape[0]):
                divide_limbs(self._limbs._cutting, self._limbs._weights._weighting, &self._divisor,
                             &r, <int64_t *>(x.data + i * x.strides[0]), <int64_t *>quotient.data,
                             <int64_t *>out.data + i * N)
        return out
