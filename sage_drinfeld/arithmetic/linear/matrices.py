r"""
Linear algebra over `\GF{p}`: spans and kernels. Vectors are rows.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.linear.matrices import left_kernel, matrix
    sage: left_kernel(matrix(5r, np.array([[1r, 2r], [2r, 4r], [0r, 1r]]))).digits().tolist()
    [[3, 1, 0]]
"""

from collections.abc import Callable
from math import isqrt

import numpy as np

from ...support import limits
from ..arrays import Digits
from . import bits
from .dense import DigitMatrix, FloatMatrix
from .matrix import Matrix

#: A product on the right by a fixed matrix, as :meth:`.Matrix.multiplication` returns it.
Multiplication = Callable[[Matrix], Matrix]


def is_packed(p: int) -> bool:
    """Tell whether matrices over ``GF(p)`` take one bit for each entry."""
    return p == 2 and bits.kernel is not None


def largest_size(p: int) -> int:
    """Return the size of the largest square matrix that is within the limit."""
    return isqrt(limits.matrix_entries(p, is_packed(p)))


def check_size(p: int, size: int) -> None:
    """Refuse a square matrix that is past the limit."""
    limits.check_matrix_of_digits(p, size, size, is_packed(p))


def matrix(p: int, digits: Digits) -> Matrix:
    """Return a new matrix with these entries, of the kind that suits ``p``."""
    if is_packed(p):
        return bits.BitMatrix.of(p, digits)
    return (FloatMatrix if FloatMatrix.serves(p) else DigitMatrix).of(p, digits)


def zero_matrix(p: int, height: int, width: int) -> Matrix:
    """Return a matrix of zeros."""
    return matrix(p, np.zeros((0, 0), np.int64)).zeros(height, width)


def identity_matrix(p: int, size: int) -> Matrix:
    """Return an identity matrix."""
    M = zero_matrix(p, size, size)
    M.set_ones(np.arange(size), np.arange(size))
    return M


def orbit(times_F: Multiplication, x: Matrix, count: int) -> Matrix:
    """Return the rows of ``x, x F, ..., x F^(count - 1)``."""
    terms = [x]
    while len(terms) < count:
        terms.append(times_F(terms[-1]))
    return x[:0].stack(terms[:count])


class Span:
    """The span of a growing list of vectors. Its basis is kept as combinations of them."""

    def __init__(self, p: int, width: int) -> None:
        self._width = int(width)
        #: How many vectors were given, and the leading column of each row of the basis.
        self.count, self.pivots = 0, np.zeros(0, np.int64)
        #: Each row of the basis, followed by the coefficients of the combination that gives it.
        self._rows = zero_matrix(p, 0, self._width)

    def extend(self, vectors: Matrix) -> tuple[Digits, Matrix]:
        """
        Append vectors to the list. Return the places in it of the new vectors that are dependent.

        Also return a relation for each of them: the coefficients of a combination of the list that
        is zero. The last nonzero coefficient is 1, at the place of that vector.
        """
        width, rank, old, new = self._width, len(self._rows), self.count, len(vectors)
        rows = vectors.zeros(rank + new, width + old + new)
        known, added = rows[:rank], rows[rank:]
        known.set_columns(0, self._rows)
        added.set_columns(0, vectors)
        added.set_ones(np.arange(new), width + old + np.arange(new))
        pivots = np.concatenate([self.pivots, _merge(known, self.pivots, added, width)])
        self._rows, self.pivots, self.count = rows[pivots >= 0], pivots[pivots >= 0], old + new
        return np.flatnonzero(pivots < 0) + old - rank, rows[pivots < 0].columns(slice(width, None))

    def solve(self, vectors: Matrix) -> tuple[Matrix, Matrix]:
        """
        Write each vector as a combination of the list, plus a rest that is zero at the pivots.

        Return the coefficients and the rests. A vector is in the span if its rest is zero.
        """
        rows = vectors.zeros(len(vectors), self._rows.width)
        rows.set_columns(0, vectors)
        _clear(rows, self._rows, self.pivots)
        return -rows.columns(slice(self._width, None)), rows.columns(slice(self._width))

    def basis(self) -> tuple[Matrix, Digits, Matrix]:
        """Return the reduced echelon form, its pivots, and the coefficients that give its rows."""
        order, width = np.argsort(self.pivots), self._width
        rows = self._rows[order]
        return rows.columns(slice(width)), self.pivots[order], rows.columns(slice(width, None))


def span_of(vectors: Matrix) -> Span:
    """Return the span of some vectors."""
    span = Span(vectors.p, vectors.width)
    span.extend(vectors)
    return span


def left_kernel(M: Matrix) -> Matrix:
    """Return a basis of the rows ``x`` with ``x M = 0``."""
    return Span(M.p, M.width).extend(M)[1]


def coordinates(p: int, basis: Digits, vectors: Digits) -> Digits:
    """Return the coordinates of some vectors, which must lie in the span of the basis."""
    return span_of(matrix(p, basis)).solve(matrix(p, vectors))[0].digits()


def _merge(top: Matrix, pivots: Digits, bottom: Matrix, width: int) -> Digits:
    """Extend the reduced echelon form ``top`` by ``bottom``, in place. Return the new pivots."""
    _clear(bottom, top, pivots)
    new = _eliminate(bottom, width)
    _clear(top, bottom, new)
    return new


def _clear(target: Matrix, rows: Matrix, pivots: Digits) -> None:
    """Subtract multiples of the reduced ``rows`` from ``target``, to zero it at their pivots."""
    if len(target) and (used := pivots >= 0).any():
        target.subtract_product(target.columns(pivots[used]), rows if used.all() else rows[used])


def _eliminate(M: Matrix, width: int) -> Digits:
    """Reduce the rows in place. Return the pivot of each in the first ``width`` columns, or -1."""
    if len(M) <= M.direct_rows:
        return M.eliminate(width)
    pivots = _eliminate(top := M[: len(M) // 2], width)
    return np.concatenate([pivots, _merge(top, pivots, M[len(top) :], width)])
