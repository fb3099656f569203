r"""
The rings `W_k = L[y] / (y - \gamma)^k` and `\GF{q}[y] / \mathfrak{p}(y)^k`, as users see them.

They are the domain and the codomain of the map `\chi_k` in Section 5 of Musleh and Schost's paper.
"""

from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_quotient_ring_element import PolynomialQuotientRingElement
from sage.structure.unique_representation import UniqueRepresentation

from ..support.storage import Reduction, stored
from ..support.types import FieldElement, Polynomial, Polynomials


class Scalar(PolynomialQuotientRingElement):
    """An element of a :class:`TruncatedRing`. It differs from Sage's only in how it is stored."""

    def __reduce__(self) -> Reduction:
        return stored("scalar", lambda: (self.parent(), self.lift().list()))


class TruncatedRing(UniqueRepresentation, PolynomialQuotientRing_generic):
    """
    The quotient of the polynomial ring ``ring`` by ``prime^precision``.

    Sage's own ``quotient`` would test that power for irreducibility, which is slow.

    EXAMPLES::

        sage: from sage_drinfeld.cohomology.truncated_ring import TruncatedRing
        sage: R.<y> = GF(5)[]
        sage: TruncatedRing(R, y - 1, 2).gen()^2
        2*y + 4
    """

    Element = Scalar

    @staticmethod
    def __classcall_private__(
        cls: "type[TruncatedRing]", ring: Polynomials, prime: object, precision: int
    ) -> "TruncatedRing":
        return cls.__classcall__(cls, ring, ring(prime), int(precision))

    def __init__(self, ring: Polynomials, prime: Polynomial, precision: int) -> None:
        self._prime, self._precision = prime, precision
        PolynomialQuotientRing_generic.__init__(self, ring, prime**precision, ring.variable_name())

    def __reduce__(self) -> Reduction:
        return stored(
            "ring of scalars", lambda: (self.polynomial_ring(), self._prime.list(), self._precision)
        )

    def _repr_(self) -> str:
        return f"Quotient of {self.polynomial_ring()} by ({self._prime})^{self._precision}"

    def is_field(self, proof: bool = True) -> bool:
        """Tell whether the precision is 1."""
        return self._precision == 1

    is_integral_domain = is_field


def restore_scalar(ring: TruncatedRing, coefficients: list[FieldElement]) -> Scalar:
    """Rebuild a stored element."""
    scalar: Scalar = ring.element_class(ring, ring.polynomial_ring()(coefficients), False)
    return scalar
