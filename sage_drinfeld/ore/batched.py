r"""
Products, right division and evaluation in `L\{\tau\}`, on arrays of coefficients.

A left multiple of `b` is a combination of the `\tau^i b`. They are the rows of
a band matrix, which is built and multiplied a block of rows at a time.
"""

from functools import lru_cache
from math import isqrt

import numpy as np

from ..arithmetic import threads, thresholds
from ..arithmetic.arrays import Elements, Spectra
from ..arithmetic.field import Field
from ..support.progress import steps


class Multiples:
    """The polynomials ``tau^i b`` for ``i < count``, in blocks."""

    def __init__(self, field: Field, b: Elements, count: int) -> None:
        self._field, self._length = field, len(b)
        n, row_bytes = field.n, len(b) * field.spectrum_bytes
        # The first row of every block is kept, so blocks too short would take more memory.
        shortest = isqrt(min(count, n)) // 2 + 1
        size = min(thresholds.BAND_ROWS, max(shortest, thresholds.BUFFER_BYTES // row_bytes))
        # Conjugates repeat with period n, so blocks are aligned with a multiple of it.
        self._period = n * max(1, size // n)
        self.blocks = [
            slice(cycle.start + part.start, cycle.start + part.stop)
            for cycle in threads.slices(count, self._period)
            for part in threads.slices(cycle.stop - cycle.start, size)
        ]
        distinct = min(count, self._period)
        self._sigma = field.frobenius(distinct, len(b))
        self._first_rows = {0: b}
        if distinct > size:
            image = self._sigma.orbit(field.monomial(1), size + 1)[-1]
            starts = range(0, distinct, size)
            stride = field.automorphism(size, image, len(starts), len(b))
            self._first_rows = dict(zip(starts, stride.orbit(b, len(starts)), strict=True))
        self._size = min(size, count)
        self._band = lru_cache(thresholds.BUFFER_BYTES // (size * row_bytes))(self._new_band)

    def band(self, block: slice) -> Spectra:
        """Return the rows of a block, without the zero columns on their left."""
        rows = block.stop - block.start
        return self._band(block.start % self._period)[:rows, : self._length + rows - 1]

    def _new_band(self, start: int) -> Spectra:
        field, length, size = self._field, self._length, self._size
        conjugates = field.transform(self._sigma.orbit(self._first_rows[start], size))
        # Rows of one length, read with a length shorter by one, are shifted.
        padded = field.zero_spectra(size, length + size)
        padded[:, :length] = conjugates
        flat = padded.reshape(-1, field.spectrum_width)
        return flat[: size * (length + size - 1)].reshape(size, length + size - 1, -1)


def product(field: Field, a: Elements, b: Elements) -> Elements:
    """Return ``a * b``."""
    multiples, out = Multiples(field, b, len(a)), field.zeros(len(a) + len(b) - 1)
    for block in steps(multiples.blocks, "product"):
        if not field.is_zero(a[block]).all():
            span = out[block.start : block.stop + len(b) - 1]
            span[:] = field.add(span, field.dot(a[block], multiples.band(block)))
    return out


def commutator(field: Field, u: Elements, a: Elements, b: Elements) -> Elements:
    """Return ``u * a - b * u``, where ``a`` and ``b`` have the same degree."""
    return field.add(product(field, u, a), -product(field, b, u))


def right_quo_rem(
    field: Field, a: Elements, b: Elements, unit: Elements
) -> tuple[Elements, Elements]:
    """Return ``q, r`` with ``a = q * b + r``, where ``unit`` is ``1 / b[-1:]``."""
    d, count = len(b) - 1, len(a) - len(b) + 1
    multiples = Multiples(field, -field.mul(b, unit), count)  # of minus the monic divisor
    remainder, quotient, one = a.copy(), field.zeros(count), field.transform(field.ones())
    for block in steps(multiples.blocks[::-1], "division"):
        band, span = multiples.band(block), remainder[block.start : block.stop + d]
        # Row i reads: q_i = (coefficient of tau^(d + i)) + (the later q_j times their rows).
        q, triangle = field.transform(span[d:]), band[:, d:].copy()
        triangle[range(len(q)), range(len(q))] = one
        for i in reversed(range(len(q))):
            digit = quotient[block.start + i] = field.dot(q[i:], triangle[i:, i, None])[0]
            q[i] = field.transform(digit)
        if d:
            span[:d] = field.add(span[:d], field.dot(q, band[:, :d]))
    return field.mul(quotient, conjugates(field, unit[0], count)), remainder[:d]


def evaluate(field: Field, a: Elements, points: Elements) -> Elements:
    """Return the value of the operator ``a`` at each point."""
    sigma, total = field.frobenius(len(a), len(points)), field.zeros(len(points))
    size = thresholds.BUFFER_BYTES // (len(points) * field.spectrum_bytes)
    for block in threads.slices(len(a), size):
        orbit = sigma.orbit(points, block.stop - block.start + 1)
        total, points = field.add(total, field.dot(a[block], orbit[:-1])), orbit[-1]
    return total


def conjugates(field: Field, x: Elements, count: int) -> Elements:
    """Return ``sigma^i(x)`` for ``i < count``."""
    period = min(count, field.n)
    return field.frobenius(period, 1).orbit(x, period)[np.arange(count) % period]
