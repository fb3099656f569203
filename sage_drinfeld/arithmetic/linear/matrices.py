r"""
Linear algebra over `\GF{p}`, on matrices of digits. Vectors are rows.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.linear.matrices import Span
    sage: Span(5r, 2r).extend(np.array([[1r, 2r], [2r, 4r], [0r, 1r]]))[1].tolist()
    [[3, 1, 0]]
"""

import numpy as np

from .. import threads
from ..arrays import Digits, digit_type
from ..instructions import load_kernel
from . import costs
from .blas import linear_map
from .residues import residue_system

kernel = load_kernel("linear._elimination")


class LinearMap:
    """Multiplication by a matrix, on the right."""

    def __init__(self, p: int, matrix: Digits) -> None:
        self._p, largest = p, (len(matrix) + 1) * (p - 1) ** 2
        # Every partial sum is an integer under `largest`, so these products are exact.
        self._system = None if largest < 2**53 else residue_system(p, len(matrix) + 1)
        if self._system is None:
            self._table = matrix.astype(np.float32 if largest < 2**24 else np.float64)
        else:
            self._table = self._system.encode(matrix)

    def __call__(self, x: Digits) -> Digits:
        p, system, table = self._p, self._system, self._table
        out: Digits = np.zeros((len(x), table.shape[-1]), digit_type(p))
        for part in threads.slices(len(x), costs.LINEAR_WORK // table.size if table.size else 0):
            if system is None:
                sums = np.matmul(x[part].astype(table.dtype), table).astype(np.int64)
                np.subtract(sums, sums // p * p, out=out[part])  # faster than %
            elif table.size:
                out[part] = system.decode(system.reduce(linear_map(system.encode(x[part]), table)))
        return out

    def orbit(self, x: Digits, count: int) -> Digits:
        """Return the first ``count`` iterates of some rows, along a new first axis."""
        out = np.empty((count, *x.shape), x.dtype)
        out[:1] = x
        for i in range(1, count):
            out[i] = self(out[i - 1])
        return out


def product(p: int, a: Digits, b: Digits) -> Digits:
    """Return the product of two matrices."""
    return LinearMap(p, b)(a)


def difference(p: int, a: Digits, b: Digits) -> Digits:
    """Return the difference of two arrays."""
    c = a - b
    return c % p if c.dtype == object else c + (c >> 63 & p)


class Span:
    """The span of a growing list of vectors. Its basis is kept as combinations of them."""

    def __init__(self, p: int, width: int) -> None:
        self._p, self._width = p, int(width)
        #: How many vectors were given, and the leading column of each row of the basis.
        self.count, self.pivots = 0, np.zeros(0, np.int64)
        self._rows: Digits = np.zeros((0, width), digit_type(p))

    def extend(self, vectors: Digits) -> tuple[Digits, Digits]:
        """
        Append vectors to the list. Return the places in it of the new vectors that are dependent.

        Also return a relation for each of them: the coefficients of a combination of the list that
        is zero. The last nonzero coefficient is 1, at the place of that vector.
        """
        p, old, new = self._p, self.count, len(vectors)
        rows: Digits = np.zeros((len(self._rows) + new, self._width + old + new), digit_type(p))
        known, added = rows[: len(self._rows)], rows[len(self._rows) :]
        known[:, : self._width + old], added[:, : self._width] = self._rows, vectors
        added[range(new), range(self._width + old, self._width + old + new)] = 1
        pivots = np.concatenate([self.pivots, _merge(p, known, self.pivots, added, self._width)])
        self._rows, self.pivots, self.count = rows[pivots >= 0], pivots[pivots >= 0], old + new
        return np.flatnonzero(pivots < 0) + old - len(known), rows[pivots < 0, self._width :]

    def solve(self, vectors: Digits) -> tuple[Digits, Digits]:
        """
        Write each vector as a combination of the list, plus a rest that is zero at the pivots.

        Return the coefficients and the rests. A vector is in the span if its rest is zero.
        """
        sums = product(self._p, vectors[:, self.pivots], self._rows)
        return sums[:, self._width :], difference(self._p, vectors, sums[:, : self._width])

    def basis(self) -> tuple[Digits, Digits, Digits]:
        """Return the reduced echelon form, its pivots, and the coefficients that give its rows."""
        order = np.argsort(self.pivots)
        rows = self._rows[order]
        return rows[:, : self._width], self.pivots[order], rows[:, self._width :]


def span_of(p: int, vectors: Digits) -> Span:
    """Return the span of some vectors."""
    span = Span(p, vectors.shape[1])
    span.extend(vectors)
    return span


def left_kernel(p: int, M: Digits) -> Digits:
    """Return a basis of the rows ``x`` with ``x M = 0``."""
    return Span(p, M.shape[1]).extend(M)[1]


def _merge(p: int, top: Digits, pivots: Digits, bottom: Digits, width: int) -> Digits:
    """Extend the reduced echelon form ``top`` by ``bottom``, in place. Return the new pivots."""
    _clear(p, bottom, top, pivots)
    new = _eliminate(p, bottom, width)
    _clear(p, top, bottom, new)
    return new


def _clear(p: int, target: Digits, rows: Digits, pivots: Digits) -> None:
    """Subtract multiples of the reduced ``rows`` from ``target``, to zero it at their pivots."""
    if len(target) and (used := pivots >= 0).any():
        target[:] = difference(p, target, product(p, target[:, pivots[used]], rows[used]))


def _eliminate(p: int, M: Digits, width: int) -> Digits:
    """Reduce the rows in place. Return the pivot of each in the first ``width`` columns, or -1."""
    if kernel and M.dtype != object and len(M) <= costs.ELIMINATED_ROWS:
        return kernel.eliminate(p, M, width)
    if len(M) > 1:
        pivots = _eliminate(p, top := M[: len(M) // 2], width)
        return np.concatenate([pivots, _merge(p, top, pivots, M[len(top) :], width)])
    columns = np.flatnonzero(M[:, :width])
    if not len(columns):
        return np.full(len(M), -1)
    unit = pow(int(M[0, columns[0]]), -1, p)
    M[:] = (M if p < 2**31 else M.astype(object)) * unit % p
    return columns[:1]
