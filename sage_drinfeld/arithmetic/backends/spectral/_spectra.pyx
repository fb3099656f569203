# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Transforms, products of spectra, Barrett's remainders and tables of bytes."""

cimport numpy as cnp
from libc.stdint cimport int8_t, uint32_t
from libc.string cimport memcpy, memset

from ....support.signals cimport check_interrupt
from ...arrays cimport with_contiguous_rows
from ...linear._residues cimport centre_floats, read_tables, remainder_tables

import numpy as np

include "../../instructions.pxi"

cdef extern from "spectra.h" nogil:
    void contract_entry(
        const double *, const double *, double *, ssize_t, ssize_t, ssize_t, ssize_t)

cdef extern from "fourier.h" nogil:
    void forward_doubles(const plan *, const double *, ssize_t, double *, double *, double *)
    void forward_floats(const plan *, const float *, ssize_t, double *, double *, double *)
    void backward_doubles(const plan *, const double *, double *, double *)

cdef extern from "barrett.h" nogil:
    ctypedef struct divisor:
        ssize_t degree
        remainder_tables system
        plan full, half
        const double *reciprocal
        const double *f
    ctypedef struct workspace:
        double *dividend
    ssize_t lay_out(const divisor *, double *, workspace *)
    void untransform_dividend(const divisor *, const workspace *, const double *)
    void divide(const divisor *, const workspace *, void *, bint)

cdef extern from "byte_table.h" nogil:
    enum: PANEL
    void byte_panel(const uint32_t *, ssize_t, const int8_t *, ssize_t, ssize_t, float *, ssize_t)
    void byte_pairs(const float *, ssize_t, int, uint32_t *)

cnp.import_array()

# Numbers per entry that a matrix product handles at once, to stay in cache.
cdef ssize_t TILE = 1024


def contract(cnp.ndarray a, cnp.ndarray b):
    """Multiply two matrices for each value of their last index, as ``plain_contract`` does."""
    a, b = with_contiguous_rows(a), with_contiguous_rows(b)
    if cnp.PyArray_TYPE(a) != cnp.NPY_CDOUBLE or cnp.PyArray_TYPE(b) != cnp.NPY_CDOUBLE:
        raise TypeError("expected complex doubles")
    if a.shape[1] != b.shape[0] or a.shape[2] != b.shape[2]:
        raise ValueError("the shapes do not match")
    if a.shape[2] % 2:
        raise ValueError("expected an even number of frequencies")
    cdef cnp.ndarray out = aligned(a.shape[0], b.shape[1], a.shape[2])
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


cdef class ByteTable:
    """What ``SpectralRing.block_values`` returns for a prime under 128: a table of bytes."""

    cdef cnp.ndarray _panels
    cdef ssize_t _rows, _degree
    cdef int _p

    def __init__(self, int p, cnp.ndarray powers):
        self._p, self._rows, self._degree = p, len(powers), powers.shape[1]
        if not (has_fma and 1 < p < 128 and powers.ndim == 2 and 0 < self._rows * p * p < 2**23):
            raise ValueError("expected AVX2, and a table whose products fit in single precision")
        padded = np.zeros(((self._rows + 1) // 2 * 2, (self._degree + PANEL - 1) // PANEL * PANEL), np.int8)
        padded[: self._rows, : self._degree] = powers
        self._panels = padded.reshape(len(padded) // 2, 2, -1, PANEL).transpose(2, 0, 3, 1).copy()

    def __call__(self, cnp.ndarray x):
        if x.ndim != 2 or x.shape[1] != self._degree or cnp.PyArray_TYPE(x) != cnp.NPY_FLOAT:
            raise ValueError("expected rows of elements")
        x = cnp.PyArray_GETCONTIGUOUS(x)
        cdef int p = self._p
        cdef ssize_t N = self._degree, rows = self._rows, pairs = self._panels.shape[1]
        cdef ssize_t i, start, blocks = (N + rows - 1) // rows, count = x.shape[0] * blocks
        cdef ssize_t stride = self._panels.shape[0] * PANEL, run = 32767 // (2 * (p - 1) * (p // 2))
        cdef cnp.npy_intp size = count * (pairs + stride)
        cdef cnp.npy_intp[3] shape = [x.shape[0], blocks, N]
        cdef cnp.ndarray room = cnp.PyArray_ZEROS(1, &size, cnp.NPY_FLOAT, 0)
        cdef cnp.ndarray out = cnp.PyArray_EMPTY(3, shape, cnp.NPY_FLOAT, 0)
        cdef uint32_t *digits = <uint32_t *>room.data
        cdef float *sums = <float *>room.data + count * pairs
        with nogil:
            for i in range(count):
                start = i % blocks * rows
                byte_pairs(<float *>x.data + i // blocks * N + start, min(rows, N - start), p,
                           digits + i * pairs)
            for i in range(self._panels.shape[0]):
                check_interrupt()
                byte_panel(digits, count, <int8_t *>self._panels.data + 2 * PANEL * pairs * i,
                           pairs, run, sums + PANEL * i, stride)
            centre_floats(sums, <float *>out.data, count, stride, N, N, p)
        return out


cdef class Transform:
    """The transform of one length. ``fourier.py`` makes its tables."""

    def __init__(self, ssize_t length, radices, roots):
        if 4 * np.prod(radices) != length or len(roots) != 4 * length - 8:
            raise ValueError("the tables do not match the length")
        self._radices, self._roots = np.array([*radices, 0], np.intc), roots
        self._plan = plan(length, len(radices), &self._radices[0], &self._roots[0])

    def forward(self, cnp.ndarray x, cnp.ndarray out):
        x = with_contiguous_rows(x)
        cdef bint narrow = cnp.PyArray_TYPE(x) == cnp.NPY_FLOAT
        cdef ssize_t i, j, size = x.shape[2], length = self._plan.length
        if size > 2 * length or not (narrow or cnp.PyArray_TYPE(x) == cnp.NPY_DOUBLE):
            raise ValueError("expected polynomials in floating point, no longer than the transform")
        if out is None:
            out = aligned(x.shape[0], x.shape[1], length)
        elif not (are_spectra(out, x.shape[0] * x.shape[1] * length) and cnp.PyArray_ISCARRAY(out)):
            raise ValueError("expected one block of room for the spectra")
        cdef cnp.ndarray room = aligned(1, 1, 2 * length)
        cdef double *padded = <double *>room.data
        cdef double *work = padded + 2 * length
        memset(padded, 0, 16 * length)
        cdef char *row
        cdef double *spectrum = <double *>out.data
        with nogil:
            for i in range(x.shape[0]):
                for j in range(x.shape[1]):
                    row = x.data + i * x.strides[0] + j * x.strides[1]
                    if narrow:
                        forward_floats(&self._plan, <float *>row, size, padded, work, spectrum)
                    else:
                        forward_doubles(&self._plan, <double *>row, size, padded, work, spectrum)
                    spectrum += 2 * length
        return out

    def backward(self, cnp.ndarray spectra):
        spectra = with_contiguous_rows(spectra)
        cdef ssize_t i, j, length = self._plan.length
        if spectra.shape[2] != length or cnp.PyArray_TYPE(spectra) != cnp.NPY_CDOUBLE:
            raise ValueError("expected spectra of this transform")
        cdef cnp.ndarray out = aligned(spectra.shape[0], spectra.shape[1], length)
        cdef cnp.ndarray work = aligned(1, 1, length)
        cdef char *row
        cdef double *values = <double *>out.data
        with nogil:
            for i in range(spectra.shape[0]):
                for j in range(spectra.shape[1]):
                    row = spectra.data + i * spectra.strides[0] + j * spectra.strides[1]
                    backward_doubles(&self._plan, <double *>row, <double *>work.data, values)
                    values += 2 * length
        return out.view(np.float64)


cdef class Divisor:
    """The compiled steps of ``BarrettRemainder``, which makes the spectra of the fixed factors."""

    cdef divisor _divisor
    cdef bint _narrow
    cdef tuple _owners

    def __init__(self, ssize_t degree, tuple tables, dtype, Transform full not None,
                 cnp.ndarray reciprocal, Transform half not None, cnp.ndarray f):
        cdef remainder_tables system = read_tables(tables)
        self._narrow = dtype is np.float32
        if not (
            0 < degree <= 2 * half._plan.length
            and max(degree, half._plan.length) <= full._plan.length
            and are_spectra(reciprocal, system.count * full._plan.length)
            and are_spectra(f, system.count * half._plan.length)
            and (system.count == 1 or not self._narrow)
        ):
            raise ValueError("the tables do not match the degree")
        self._owners = tables, full, reciprocal, half, f
        self._divisor = divisor(
            degree, system, full._plan, half._plan, <double *>reciprocal.data, <double *>f.data)

    def remainders(self, cnp.ndarray x):
        """Return the remainders of polynomials, which are given as residues or as spectra."""
        cdef const divisor *d = &self._divisor
        cdef bint transformed = cnp.PyArray_TYPE(x) == cnp.NPY_CDOUBLE
        cdef ssize_t i, length = d.full.length if transformed else 2 * d.degree
        if x.ndim != 3 or x.shape[1] != d.system.count or x.shape[2] != length:
            raise ValueError("expected polynomials of twice the degree, or their spectra")
        x = np.ascontiguousarray(x, None if transformed else np.float64)
        cdef cnp.npy_intp[3] shape = [x.shape[0], d.system.count, d.degree]
        cdef cnp.ndarray out = cnp.PyArray_EMPTY(
            3, shape, cnp.NPY_FLOAT if self._narrow else cnp.NPY_DOUBLE, 0)
        cdef workspace w
        cdef ssize_t size = lay_out(d, NULL, NULL), numbers = d.system.count * length
        cdef cnp.ndarray room = aligned(1, 1, size // 2 + 1)
        with nogil:
            lay_out(d, <double *>memset(room.data, 0, 8 * size), &w)
            for i in range(x.shape[0]):
                if transformed:
                    untransform_dividend(d, &w, <double *>x.data + 2 * i * numbers)
                else:
                    memcpy(w.dividend, <double *>x.data + i * numbers, 8 * numbers)
                divide(d, &w, out.data + i * out.strides[0], self._narrow)
        return out
