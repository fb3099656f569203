r"""
The submodules of `(A / N)^2` that are isomorphic to `A / N`, and the height of `\Phi_N`.

Here `A = \GF{q}[T]`, and the *height* of the modular polynomial `\Phi_N` is the largest degree in
`T` of a coefficient.

Each submodule is the image of one lattice in `A^2`, with the basis `(a, b), (0, c)`. Here `a` and
`c` are monic with the product `N`, `b` has a lower degree than `c`, and the three are coprime.

The degree of a vector is the larger one of its coordinates. A basis of a lattice is *reduced* if
the degrees of its vectors add up to that of its determinant. The *gap* `k` of the lattice is the
difference between the degrees of the two vectors of a reduced basis.

**Theorem.** The height of `\Phi_N` is at most the sum of the `q^{k+1}` over these lattices. The
proof is in ``doc/mathematics.rst``.
"""

from collections.abc import Iterator
from itertools import product
from math import prod

import numpy as np

from ...arithmetic.arrays import Digits
from ...function_ring.lattices import Rows, minus_multiple
from ...function_ring.ring import FunctionRing
from ...structure.cyclic import submodule_count
from ...support.types import Polynomial


class Level:
    """A monic ``N`` of ``A.ring``, of positive degree ``d``, with its prime ``factors``."""

    def __init__(
        self, A: FunctionRing, N: Polynomial, factors: list[tuple[Polynomial, int]]
    ) -> None:
        self.A, self.N, self._factors = A, N, factors
        self.q, self.d = A.p**A.e, int(N.degree())
        #: The number of submodules, which is the degree of ``Phi_N`` in each variable.
        self.psi = submodule_count(self.q, 2, factors)

    def lattices(self) -> Iterator[Rows]:
        """Yield the basis of each lattice."""
        ring = self.A.ring
        for exponents in product(*(range(k + 1) for _, k in self._factors)):
            powers = (prime**k for (prime, _), k in zip(self._factors, exponents, strict=True))
            a = prod(powers, start=ring.one())
            c = self.N // a
            for b in map(ring, map(list, product(ring.base_ring().list(), repeat=c.degree()))):
                if not a.gcd(c).gcd(b).degree():
                    yield [[a, b], [ring.zero(), c]]

    def height_bound(self) -> int:
        """Return the bound of the theorem."""
        return sum(self.q ** (_gap(basis) + 1) for basis in self.lattices())

    def submodules(self) -> Digits:
        """
        Return a basis over ``GF(q)`` of each submodule, as the digits of vectors in ``(A / N)^2``.

        The axes are: the vector, the submodule, the power of ``T``, the coordinate and the digit.
        """
        bases = []
        for first, second in self.lattices():
            a, c = first[0], second[1]
            shifts = [(first, i) for i in range(c.degree())] + [
                (second, i) for i in range(a.degree())
            ]
            entries = [(x << i) % self.N for row, i in shifts for x in row]
            bases.append(self.A.digits(entries, self.d).reshape(self.d, 2, self.d, -1))
        return np.array(bases).transpose(1, 0, 3, 2, 4)


def _gap(basis: Rows) -> int:
    """Return the gap of a lattice, by Gauss's reduction of its basis."""

    def degree(row: list[Polynomial]) -> int:
        return max(int(x.degree()) for x in row)

    short, long = sorted(basis, key=degree)
    while True:
        i = int(short[1].degree() == degree(short))  # a coordinate of the largest degree
        long = minus_multiple(long, long[i] // short[i], short)
        if degree(long) >= degree(short):
            return degree(long) - degree(short)
        short, long = long, short
