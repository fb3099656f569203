r"""
Chinese remainders in `A = \GF{q}[T]`, for many polynomials at once.

Let `M` be the product of some distinct monic primes `P`. The polynomial of degree under that of `M`
with the remainders `r_P` is the sum of the `s_P M / P`, where `s_P` is `r_P / (M / P)` modulo `P`.
A *product tree* takes that sum in pairs: the fractions `s_P / P` are added two by two.
"""

from collections.abc import Sequence

import numpy as np

from ..arithmetic.arrays import Digits, digit_type
from ..arithmetic.field import Description
from ..arithmetic.linear import rows
from ..arithmetic.series.ring import SeriesRing
from ..support.types import Polynomial
from .ring import FunctionRing


class ChineseRemainders:
    """The map from remainders to polynomials, for some primes of one degree in ``A.ring``."""

    def __init__(self, A: FunctionRing, primes: Sequence[Polynomial]) -> None:
        self._A, one = A, A.ring.one()
        tree = [list(primes)]
        while len(tree[-1]) > 1:
            tree[-1] += [one] * (len(tree[-1]) % 2)
            tree.append([f * g for f, g in zip(tree[-1][::2], tree[-1][1::2], strict=True)])
        #: For each level of the tree: a ring that holds its products, and its moduli in that ring.
        self._levels = []
        for moduli, above in zip(tree, tree[1:], strict=False):
            R = SeriesRing(Description(A.p, A.base.modulus, 1), int(above[0].degree()))
            factors = R.prepare(R.series(A.digits(moduli, moduli[0].degree() + 1)))
            self._levels.append((R, np.array([factors[1::2], factors[::2]])[:, None, :, None]))

        cofactors = [one]  # M / f modulo f, for each modulus f of a level
        for moduli in reversed(tree[:-1]):
            cofactors = [cofactors[i // 2] * moduli[i ^ 1] % f for i, f in enumerate(moduli)]
            cofactors += [one] * (len(cofactors) % 2)
        #: For each prime, the matrix over ``GF(p)`` of the division by its cofactor.
        self._divisions = [_division(A, c, P) for c, P in zip(cofactors, primes, strict=False)]

    def __call__(self, remainders: Digits) -> Digits:
        """
        Return the digits of polynomials, indexed by the polynomial, the degree and the digit.

        ``remainders`` has the same axes, after a first one for the prime.
        """
        p, pairs = self._A.p, zip(remainders, self._divisions, strict=True)
        sums = np.array(
            [rows.combinations(p, rows.flat(r).astype(digit_type(p)), M) for r, M in pairs]
        )
        for R, moduli in self._levels:
            halves = R.zeros(2, (len(sums) + 1) // 2, sums.shape[1])
            halves[0], halves[1, : len(sums) // 2] = R.series(sums[::2]), R.series(sums[1::2])
            sums = R.coefficients(R.matmul(halves[None], moduli)[0, 0])
        return sums[0]


def _division(A: FunctionRing, c: Polynomial, prime: Polynomial) -> Digits:
    """Return the digits of ``b T^i / c`` modulo a prime, by ``i`` and by ``b`` in the basis."""
    inverse = A.inverse(c, prime)
    shifts = A.shifts([b * inverse for b in A.basis], prime, prime.degree())
    return shifts.reshape(-1, *shifts.shape[2:])
