r"""
Orthogonal complements and solutions of linear systems, read off a reduced echelon form.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.linear.echelon import Echelon
    sage: from sage_drinfeld.arithmetic.linear.matrices import matrix, span_of
    sage: Echelon(span_of(matrix(5r, np.array([[2r, 4r]])))).orthogonal().digits().tolist()
    [[3, 1]]
"""

import numpy as np

from ..arrays import Digits
from . import rows
from .matrices import Span, matrix, span_of
from .matrix import Matrix


class Echelon:
    """The reduced echelon form ``E`` of a span."""

    def __init__(self, span: Span) -> None:
        #: The rows of ``E`` are these combinations of the vectors that the span was given.
        self.combinations: Matrix
        self._E, self._pivots, self.combinations = span.basis()

    def orthogonal(self) -> Matrix:
        """Return a basis of the rows ``x`` with ``x E^t = 0``."""
        free = np.setdiff1d(np.arange(self._E.width), self._pivots)
        basis = self.solution(-self._E.columns(free))
        basis.set_ones(np.arange(len(free)), free)
        return basis

    def solution(self, B: Matrix) -> Matrix:
        """Return a matrix ``X`` with ``E X^t = B``."""
        X = B.zeros(self._E.width, B.width)
        X[self._pivots] = B
        return X.transpose()


def echelon_over_extension(p: int, vectors: Digits) -> tuple[Digits, Digits]:
    """
    Return the pivots of an echelon form over ``GF(q)``, and the combinations that give its rows.

    The last axis holds the digits of a coordinate. The vectors span their space over ``GF(p)``.
    """
    _, pivots, combinations = span_of(matrix(p, rows.flat(vectors))).basis()
    coordinate, digit = np.divmod(pivots, vectors.shape[-1])
    return coordinate[digit == 0], combinations[digit == 0].digits()
