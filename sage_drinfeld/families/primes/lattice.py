r"""
The lattice that the powers of the Frobenius `\pi` define, for a batch of modules of rank `r`.

Write `A = \GF{q}[T]`. An endomorphism is a row of elements of `A`, as in ``motive.py``. Take the
matrix whose rows are `1, \pi, \dots, \pi^{r-1}`. Its first row is `(1, 0, \dots, 0)`, and the
argument ``powers`` holds the others. Its columns span *the lattice*, which lies in `A^r`.

A batch of matrices is indexed by the power of `T`, the digit, the row, the column and the module.
"""

from collections.abc import Iterator, Sequence
from functools import partial, reduce

import numpy as np

from ...arithmetic.arrays import Digits
from ...arithmetic.polynomials import matrices
from ...arithmetic.polynomials.chunks import in_chunks
from ...arithmetic.polynomials.euclid import Divisor
from ...arithmetic.polynomials.ring import (
    concatenated,
    degrees,
    is_nonzero,
    monic,
    product,
    replaced,
    trimmed,
)
from ...arithmetic.polynomials.scalars import Batch, Scalars


def multiple_of_index(F: Scalars, powers: Batch) -> Batch:
    """Return a multiple of the index of the lattice, which is 0 only if the rows are dependent."""

    def gcd_of_minors(F: Scalars, columns: Batch) -> Batch:
        return matrices.content(F, matrices.maximal_minors(F, columns)[:, :, :4])

    M = powers[:, :, :, 1:]
    k, m = M.shape[2:4]
    D = in_chunks(gcd_of_minors, F, M[:, :, :, : k + 3], coefficients=2 * len(M) * k**3)
    if len(unlucky := np.flatnonzero(~is_nonzero(D))):
        whole = M.take(unlucky, -1)
        D = replaced(
            D, unlucky, in_chunks(gcd_of_minors, F, whole, coefficients=len(M) * k * k * m)
        )
    return trimmed(D)


def by_degree(D: Batch) -> Iterator[Digits]:
    """
    Yield the positions of the polynomials that are not constant, in groups of about one degree.

    So a rare modulus of high degree does not slow the work on the others.
    """
    degree, least = degrees(D), 1
    while least < len(D):
        if len(some := np.flatnonzero((least <= degree) & (degree < 3 * least))):
            yield some
        least *= 3


class Lattice:
    """The lattice, enlarged by the multiples of a polynomial ``D`` in all but its first row."""

    def __init__(self, F: Scalars, powers: Batch, D: Batch) -> None:
        _, _, k, m, count = powers.shape
        rest = in_chunks(
            matrices.triangular_basis, F, powers[:, :, :, 1:], D, coefficients=len(powers) * k * m
        )
        first = Divisor(F, D[:, :, None, None]).remainder(powers[:, :, :, :1])
        top = F.zeros(1, 1, k + 1, count)
        top[0, 0, 0, 0] = 1
        #: A lower triangular matrix, whose columns are a basis.
        self._basis = concatenated([top, concatenated([first, rest], axis=3)], axis=2)
        self._F = F

    def index(self) -> Batch:
        """Return the monic index in ``A^r``."""
        diagonal = (trimmed(self._basis[:, :, i, i]) for i in range(1, self._basis.shape[2]))
        return monic(self._F, reduce(partial(product, self._F), diagonal))

    def content(self, coefficients: Sequence[Batch]) -> Batch:
        """Return the gcd of the row of the element with these coefficients in ``1, pi, ...``."""
        row = matrices.row_times_matrix(self._F, coefficients, self._basis)
        return matrices.content(self._F, row)
