"""
The rings and the notation that the paper's three methods share.
"""

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing

from ..fields.extension import Extension
from ..fields.presentation import PariPresentation
from ..ore.ring import twisted_ring
from ..support.types import FieldElement, Matrix, Polynomial, SageRing, Series


class Setting:
    r"""
    A Drinfeld module and a precision `k`, over a field where Sage's algorithms work.

    ``Delta`` lists the coefficients of `\phi_T`, of which the first is ``gamma``. ``R`` is `L[y]`,
    and ``S`` is `L\{\tau\}`. ``W`` holds `W_k = L[y] / (y - \gamma)^k`, as power series in
    `h = y - \gamma` at precision `k`.
    """

    def __init__(self, extension: Extension, Delta: list[FieldElement], k: int) -> None:
        # By default Sage would convert each of PARI's elements to NTL and back, at great cost.
        is_pari = isinstance(extension.top, PariPresentation)
        self.R = PolynomialRing(extension.L, "y", implementation="generic" if is_pari else None)
        # Sage's default power series ring over one of NTL's fields fails to make its own zero.
        series = None if extension.top.is_tabulated else "pari"
        self.W = PowerSeriesRing(extension.L, "h", implementation=series)
        self.S = twisted_ring(extension, "tau")
        self.n, self.r, self.k = extension.n, len(Delta) - 1, k
        self.Delta, self.gamma, self.y = Delta, Delta[0], self.R.gen()

    def to_W(self, f: Polynomial) -> Series:
        """Return the class in ``W_k`` of a polynomial in ``y``."""
        return self.W(self.R(f(self.y + self.gamma)).list()[: self.k] or [0], self.k)

    def from_W(self, w: Series) -> Polynomial:
        """Return the polynomial in ``y``, of degree less than ``k``, that represents ``w``."""
        return self.R(self.R(w.list()[: self.k])(self.y - self.gamma))

    def matrix(self, ring: SageRing[object], entries: object) -> Matrix:
        """Return a square matrix of size ``r``, from its entries, its rows or a scalar."""
        return MatrixSpace(ring, self.r, implementation="generic")(entries)

    def twist(self, coefficients: list[FieldElement], t: int) -> list[FieldElement]:
        """Return each ``c^[t]``, that is ``c^(q^t)``."""
        sigma = self.S.twisting_morphism(t % self.n)
        return [sigma(c) if c else c for c in coefficients]

    def Lambda(self) -> list[FieldElement]:
        """Return ``-Delta_i / Delta_r`` for each ``i < r``, and then ``1 / Delta_r``."""
        unit = ~self.Delta[-1]
        return [-c * unit for c in self.Delta[:-1]] + [unit]

    def last_row(self, Lambda: list[FieldElement]) -> list[Polynomial]:
        """
        Return the last row of the companion matrix of the recurrence, over ``L[y]``.

        ``Lambda`` is the list from :meth:`Lambda`, or a twist of it. The row is
        ``Lambda[0] + Lambda[r] y, Lambda[1], ..., Lambda[r - 1]``.
        """
        return [self.R([Lambda[0], Lambda[-1]]), *map(self.R, Lambda[1:-1])]
