r"""
Square matrices over `L[y]`, and products of companion matrices among them.

Such a matrix is an array of factors, indexed by the degree in `y`, the row and the column.
"""

from bisect import bisect_right
from collections.abc import Iterator

import numpy as np

from ..support.progress import steps
from . import threads
from .arrays import Elements, Factors
from .ring import Ring


def companion_product(ring: Ring, c: Elements) -> Factors:
    r"""
    Return the matrix that takes ``s = len(c)`` steps of a recurrence of order ``r``.

    Step `j` is `x_{j+r} = c_{j,r} \, y \, x_j + \sum_{i<r} c_{j,i} \, x_{j+i}`.
    """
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
            ring.dot_into(coefficients, window[:, :end], window[j % r, :end])
        for i in range(r):
            M[:, i, share] = window[(s + i) % r].reshape(length, width, *M.shape[3:])

    threads.run(advance, threads.shares(r, s * s * int(np.prod(batch)) * ring.factor_bytes // 2))
    return M


def values(ring: Ring, M: Factors, points: Elements) -> Iterator[Elements]:
    """Yield the value of a matrix at each point."""
    length, r = M.shape[:2]
    entries = M.reshape(length, r * r, *M.shape[3:])
    for part in ring.blocks(len(points), (length + r * r // 4) * int(np.prod(M.shape[3:-1]))):
        powers = ring.prepare(ring.powers(points[part], length)).swapaxes(0, 1)
        for value in ring.matmul(powers, entries):
            yield value.reshape(r, r, *value.shape[1:])
