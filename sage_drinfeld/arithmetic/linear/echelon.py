r"""
Orthogonal complements and solutions of linear systems, read off a reduced echelon form.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.linear.echelon import Echelon
    sage: from sage_drinfeld.arithmetic.linear.matrices import span_of
    sage: Echelon(5r, span_of(5r, np.array([[2r, 4r]]))).orthogonal().tolist()
    [[3, 1]]
"""

import numpy as np

from ..arrays import Digits
from . import rows
from .matrices import Span, span_of


class Echelon:
    """The reduced echelon form ``E`` of a span."""

    def __init__(self, p: int, span: Span) -> None:
        self._p = p
        #: The rows of ``E`` are these combinations of the vectors that the span was given.
        self.combinations: Digits
        self._E, self._pivots, self.combinations = span.basis()

    def orthogonal(self) -> Digits:
        """Return a basis of the rows ``x`` with ``x E^t = 0``."""
        width = self._E.shape[1]
        free = np.setdiff1d(np.arange(width), self._pivots)
        basis = self.solution(-self._E[:, free].T % self._p)
        basis[range(len(free)), free] = 1
        return basis

    def solution(self, B: Digits) -> Digits:
        """Return a matrix ``X`` with ``X E^t = B``."""
        X = rows.zeros(self._p, len(B), self._E.shape[1])
        X[:, self._pivots] = B
        return X


def echelon_over_extension(p: int, vectors: Digits) -> tuple[Digits, Digits]:
    """
    Return the pivots of an echelon form over ``GF(q)``, and the combinations that give its rows.

    The last axis holds the digits of a coordinate. The vectors span their space over ``GF(p)``.
    """
    _, pivots, combinations = span_of(p, rows.flat(vectors)).basis()
    coordinate, digit = np.divmod(pivots, vectors.shape[-1])
    return coordinate[digit == 0], combinations[digit == 0]
