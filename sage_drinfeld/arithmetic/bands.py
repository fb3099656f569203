r"""
Band matrices whose row `i` is the `i`-th conjugate of one row, moved `i` places to the right.

Multiplying by such a matrix is multiplying by an Ore polynomial. The matrix can be too large to
keep, so it is built and used a block of rows at a time.
"""

from functools import lru_cache
from math import isqrt

import numpy as np

from ..support.progress import steps
from . import threads, thresholds
from .arrays import Elements, Factors
from .field import Field
from .ring import Ring


class Band:
    """
    The band matrix of ``count`` rows whose first is ``b``, for ``x -> x^(q^twist)``.

    If it ``is_reused`` for many products, then more of it is kept between them.
    """

    def __init__(
        self, field: Field, b: Elements, count: int, twist: int = 1, is_reused: bool = False
    ) -> None:
        self._field, self._length, self._twist = field, len(b), twist
        n, row_bytes = field.n, len(b) * field.factor_bytes
        # The first row of every block is kept, so blocks too short would take more memory.
        shortest = isqrt(min(count, n)) // 2 + 1
        longest = thresholds.BAND_ROWS * (8 if len(b) <= thresholds.BAND_ROWS // 2 else 1)
        size = min(longest, max(shortest, thresholds.BUFFER_BYTES // row_bytes))
        # Conjugates repeat with period n, so blocks are aligned with a multiple of it.
        self._period, self._size = n * max(1, size // n), size
        self._first_rows, self._distinct = {0: b}, min(count, self._period)
        kept_bytes = thresholds.BUFFER_BYTES * (thresholds.REUSED_BUFFERS if is_reused else 1)
        self._kept = min(kept_bytes // (size * row_bytes) + 1, 64)
        self._rows = lru_cache(self._kept)(self._new_rows)

    def combination(self, a: Elements) -> Elements:
        """Return the vector ``a`` times the first ``len(a)`` rows of the matrix."""
        field, blocks = self._field, self._blocks(len(a))
        if len(blocks) == 1:
            return _shifted_sum(field, a, self._block(blocks[0]))
        out = field.zeros(len(a) + self._length - 1)
        for block in steps(blocks, "product"):
            if not field.is_zero(a[block]).all():
                span = out[block.start : block.stop + self._length - 1]
                span[:] = field.add(span, _shifted_sum(field, a[block], self._block(block)))
        return out

    def reduce(self, a: Elements) -> tuple[Elements, Elements]:
        """
        Divide the vector ``a`` by the matrix, whose first row must end with -1.

        Return the ``x`` for which ``a + x * matrix`` vanishes after its first ``len(b) - 1``
        entries, and those entries.
        """
        field, d = self._field, self._length - 1
        a, x, one = a.copy(), field.zeros(len(a) - d), field.prepare(field.ones())
        size = min(thresholds.BAND_ROWS, max(d, 8))  # a row of the triangle has that many terms
        parts = [
            (block, part)
            for block in self._blocks(len(x))
            for part in threads.slices(block.stop - block.start, size)
        ]
        for whole, part in steps(parts[::-1], "division"):
            block = slice(whole.start + part.start, whole.start + part.stop)
            band, span = _shifted(field, self._block(whole)[part]), a[block.start : block.stop + d]
            # Row i reads: x_i = (entry d + i) + (the later x_j times their rows).
            top, triangle = field.prepare(span[d:]), band[:, d:]
            triangle[range(len(top)), range(len(top))] = one
            for i in reversed(range(len(top) - 1)):
                top[i] = field.prepare(field.dot(top[i:], triangle[i:, i, None]))[0]
            x[block] = field.elements(top)
            if d:
                span[:d] = field.add(span[:d], field.dot(top, band[:, :d]))
        return x, a[:d]

    def _blocks(self, count: int) -> list[slice]:
        """Cut the first ``count`` rows into blocks, none of which straddles two periods."""
        return [
            slice(cycle.start + part.start, cycle.start + part.stop)
            for cycle in threads.slices(count, self._period)
            for part in threads.slices(cycle.stop - cycle.start, self._size)
        ]

    def _block(self, block: slice) -> Factors:
        return self._rows(block.start % self._period)[: block.stop - block.start]

    def _new_rows(self, start: int) -> Factors:
        """Return the conjugates of ``b`` for the block that begins at row ``start``, unshifted."""
        field, size, first = self._field, self._size, self._first_rows
        known = max(first)
        if start > known and self._distinct <= size * self._kept:
            self._rows(start - size)
        elif start > known:
            rows = field.conjugates(first[known], (start - known) // size + 1, size * self._twist)
            first.update(zip(range(known, start + 1, size), rows, strict=True))
        count = min(size + 1, self._distinct - start)
        rows = field.conjugates(first[start], count, self._twist)
        if count > size:
            first[start + size] = rows[size].copy()
        return field.prepare(rows[:size])


def _shifted(ring: Ring, rows: Factors) -> Factors:
    """Return the matrix in which row ``i`` has moved ``i`` places."""
    count, length = rows.shape[:2]
    # Rows of one length, read with a length shorter by one, are shifted.
    padded = ring.prepared_zeros(count, length + count)
    padded[:, :length] = rows
    flat = padded.reshape(-1, padded.shape[-1])
    return flat[: count * (length + count - 1)].reshape(count, length + count - 1, -1)


def _shifted_sum(ring: Ring, a: Elements, rows: Factors) -> Elements:
    """Return the sums of the ``a[i] * rows[i, k - i]``, with the fewest terms in each."""
    count, length = rows.shape[:2]
    if count <= 2 * length:
        return ring.dot(a, _shifted(ring, rows))
    factors = np.broadcast_to(ring.prepare(a), (length, *rows[:, 0].shape))
    return ring.dot(_shifted(ring, factors), _shifted(ring, rows.swapaxes(0, 1))[:, None])[0]
