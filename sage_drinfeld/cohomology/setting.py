r"""
The notation that the paper's three algorithms share.
"""

from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..fields.extension import Extension
from ..ore.ring import twisted_ring


class Setting:
    r"""
    A Drinfeld module and a precision `k`, over a field where Sage's algorithms work.

    ``Delta`` lists the coefficients of `\phi_T`, and ``mu`` is `(y - \gamma)^k`.
    """

    def __init__(self, extension: Extension, Delta: list[Any], k: int) -> None:
        self.S = twisted_ring(extension, "tau")
        self.R = PolynomialRing(extension.L, "y")
        self.n, self.r, self.k = extension.n, len(Delta) - 1, k
        self.Delta, self.gamma, self.y = Delta, Delta[0], self.R.gen()
        self.mu = (self.y - self.gamma) ** k
        self.matrices = MatrixSpace(self.R, self.r, implementation="generic")

    def twist(self, coefficients: list[Any], t: int) -> list[Any]:
        """Return each ``c^[t]``, that is ``c^(q^t)``."""
        sigma = self.S.twisting_morphism(t % self.n)
        return [sigma(c) if c else c for c in coefficients]

    def Lambda(self) -> list[Any]:
        """Return ``-Delta_i / Delta_r`` for ``i < r``, and then ``1 / Delta_r``."""
        unit = ~self.Delta[-1]
        return [-c * unit for c in self.Delta[:-1]] + [unit]

    def last_row(self, Lambda: list[Any]) -> list[Any]:
        """Return the row of the companion matrix that holds these coefficients."""
        return [self.R([Lambda[0], Lambda[-1]]), *map(self.R, Lambda[1:-1])]
