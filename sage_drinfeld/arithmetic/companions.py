r"""
Matrices over `L[y]`, and products of companion matrices among them.

Such a matrix is an array of elements or of prepared factors. Its axes are the degree in `y`, the
row, the column, and then those of a batch of matrices.
"""

from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from math import isqrt, prod

import numpy as np

from ..support.progress import steps
from . import threads, thresholds
from .arrays import Elements, Factors, key_of
from .ring import Ring


def companion_product(ring: Ring, c: Elements) -> Factors:
    r"""
    Return the matrix that takes ``s = len(c)`` steps of a recurrence of order ``r``.

    Step `j` is `x_{j+r} = c_{j,r} \, y \, x_j + \sum_{i<r} c_{j,i} \, x_{j+i}`.
    """
    s, r = len(c), c.shape[1] - 1
    leaves = thresholds.companion_plan(ring.costs, s, r, prod(c.shape[2:-1]))[0]
    if leaves == 1:
        return _step_by_step(ring, c)
    # A product tree, whose nodes lie along a new axis of the batch.
    M = _step_by_step(ring, np.moveaxis(c.reshape(leaves, -1, *c.shape[1:]), 0, 2))
    while (leaves := leaves // 2) > 0:
        M = ring.prepare(
            product(ring, M[:, :, :, 1::2], M[:, :, :, ::2], (s // leaves - 1) // r + 2)
        )
    return M[:, :, :, 0]


def single_steps(ring: Ring, c: Elements, y: Elements, M: Elements) -> Elements:
    """Return ``C(y) M``, where ``C`` is ``companion_product(c)``, without building ``C``."""
    r, batch = c.shape[1] - 1, c.shape[2]
    for block in ring.blocks(len(c), 2 * r * batch):
        rows = c[block, :r].copy()
        rows[:, 0] = ring.add(rows[:, 0], ring.mul(c[block, r], y))
        M = ring.recurrence(rows, M)[-r:]
    return ring.elements(M)


def product(ring: Ring, A: Factors, B: Factors, length: int | None = None) -> Elements:
    """Return the first ``length`` coefficients of a product of matrices, by default all."""
    m, n, inner = len(A), len(B), B.shape[1]
    # Coefficient k pairs a run of the columns of `left` with a run of the rows of `right`.
    left = ring.prepare(A).swapaxes(0, 1).reshape(A.shape[1], m * inner, *A.shape[3:-1], -1)
    right = ring.prepare(B)[::-1].reshape(n * inner, *B.shape[2:-1], -1)

    def coefficient(k: int) -> Elements:
        first, end = max(0, k - n + 1) * inner, min(m, k + 1) * inner
        shift = (n - 1 - k) * inner
        return ring.matmul(left[:, first:end], right[first + shift : end + shift])

    count = min(length or m + n, m + n - 1)
    return np.array([coefficient(k) for k in steps(range(count), "product of matrices")])


def _step_by_step(ring: Ring, c: Elements) -> Factors:
    """Return :func:`companion_product` by running the recurrence on polynomials in ``y``."""
    s, r, batch = len(c), c.shape[1] - 1, c.shape[2:-1]
    length = (s - 1) // r + 2
    M = ring.prepared_zeros(length, r, r, *batch)

    def advance(share: slice) -> None:
        columns = range(r)[share]
        width = len(columns)
        # Row j mod r holds x_j, and the last row is for y x_j. Entries go by degree in y and
        # then by column, so that the entries of x_j that can be nonzero come first.
        window = ring.prepared_zeros(r + 1, width * length, *batch)
        window[columns, range(width)] = ring.prepare(ring.ones(*batch))
        for j in steps(range(s), "baby steps"):
            end = width * (j // r + 1) + bisect_right(columns, j % r)
            window[r, width:end] = window[j % r, : end - width]
            coefficients = c[j, [*((i - j) % r for i in range(r)), r]]
            window[j % r, :end] = ring.prepare(ring.dot(coefficients, window[:, :end]))
        for i in range(r):
            M[:, i, share] = window[(s + i) % r].reshape(length, width, *M.shape[3:])

    threads.run(advance, threads.shares(r, s * s * prod(batch) * ring.factor_bytes // 2))
    return M


def values(ring: Ring, M: Factors, points: Elements) -> Iterator[Elements]:
    """Yield the value of a square matrix of polynomials in ``y`` at each point."""
    length, r, batch = len(M), M.shape[1], M.shape[3:-1]
    entries, size = ring.prepare(M).reshape(length, r * r, *batch, -1), r * isqrt(length)
    parts: Iterator[Elements]
    if len(points) * length * ring.factor_bytes <= thresholds.BUFFER_BYTES:
        powers = _kept_powers(_Points(ring, points), length)
        blocks = ring.blocks(len(points), r * r * prod(batch) // 4 + 1)
        parts = (ring.matmul(powers[part], entries) for part in blocks)
    elif 3 * size < 2 * length:
        parts = _in_pieces(ring, entries, points, size)
    else:
        blocks = ring.blocks(len(points), length + r * r * prod(batch) // 4)
        parts = (ring.matmul(_powers(ring, points[part], length), entries) for part in blocks)
    for part in parts:
        yield from part.reshape(-1, r, r, *part.shape[2:])


def _in_pieces(ring: Ring, entries: Factors, points: Elements, size: int) -> Iterator[Elements]:
    """Evaluate pieces of ``size`` coefficients and join them, as Paterson and Stockmeyer do."""
    count, shape = -(-len(entries) // size), entries.shape[1:-1]
    pieces = ring.prepared_zeros(size, count, *shape)
    for i in range(count):
        piece = entries[i * size : (i + 1) * size]
        pieces[: len(piece), i] = piece
    for part in ring.blocks(len(points), size + count * prod(shape) // 4):
        powers = _powers(ring, points[part], size + 1)
        giants = _powers(ring, ring.elements(powers[:, -1]), count)
        partial = ring.matmul(powers[:, :-1], pieces.reshape(size, -1, *pieces.shape[3:]))
        pairs = zip(giants, partial.reshape(len(giants), count, *shape, -1), strict=True)
        yield np.array([ring.dot(*pair) for pair in pairs])


def _powers(ring: Ring, points: Elements, count: int) -> Factors:
    return ring.prepare(ring.powers(points, count)).swapaxes(0, 1)


class _Points:
    """Points, as the key of a cache. All modules of one rank over one field use the same points."""

    def __init__(self, ring: Ring, points: Elements) -> None:
        self.ring, self.points, self.key = ring, points, (ring, points.shape, key_of(points))

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Points) and self.key == other.key


@lru_cache(1)
def _kept_powers(at: _Points, count: int) -> Factors:
    return _powers(at.ring, at.points, count)
