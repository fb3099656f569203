r"""
Reduction of a Drinfeld module over `\GF{q}(T)` at one prime.

The isomorphic module `c^{-1} \phi c` has the coefficients `c^{q^i - 1} g_i`. Reduction
is good if a power `c` of the prime makes them all integral, and the last a unit.
"""

from sage.arith.functions import lcm
from sage.rings.function_field.element import FunctionFieldElement
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import parent

from ...fields.kinds import is_finite_field
from ...function_ring.ring import function_ring
from ...support.interrupts import LONG_ROOT_BITS, opened
from ...support.types import FieldElement, Ideal, Polynomial, Polynomials
from ..conversion import Conversion


class RationalGenerator:
    """The generator ``phi_T = T + g_1 tau + ... + g_r tau^r``, with its fractions over ``A``."""

    def __init__(self, A: Polynomials, coefficients: list[FieldElement]) -> None:
        self.A, self.q, self.conversion = A, A.base_ring().cardinality(), Conversion(A)
        self._fractions = [
            (A(g.numerator().list()), A(g.denominator().list())) for g in coefficients
        ]
        #: A common denominator of ``g_1, ..., g_r``, and their numerators over it.
        self.denominator = lcm([d for _, d in self._fractions])
        self.numerators = [g * (self.denominator // d) for g, d in self._fractions[1:]]

    def prime(self, prime: Polynomial | Ideal) -> Polynomial:
        """Return the monic generator of a prime given by the user."""
        try:
            if is_finite_field(parent(prime)) and not self.A.has_coerce_map_from(parent(prime)):
                raise TypeError  # Sage would read its digits as a polynomial
            given = prime.gen() if isinstance(prime, Ideal_generic) else prime
            generator = self.A(
                given.element() if isinstance(given, FunctionFieldElement) else given
            )
        except (TypeError, ValueError):
            raise TypeError(f"{prime!r} is not an element of {self.A}") from None
        n = generator.degree()
        if n < 1 or not opened(self.is_large(n), generator.is_irreducible):
            raise ValueError(f"{prime} is not a prime of {self.A}")
        return generator.monic()

    def is_large(self, degree: int) -> bool:
        """Tell whether a library's work on a prime of this degree can be long."""
        return degree * self.q.bit_length() > LONG_ROOT_BITS

    def is_good(self, prime: Polynomial) -> bool:
        """Tell whether reduction at a monic prime is good."""
        return opened(self.is_large(prime.degree()), self._rescaled, prime) is not None

    def bad_primes(self) -> list[Polynomial]:
        """Return the sorted list of the monic primes of bad reduction."""
        candidates = (self.denominator * self.numerators[-1]).factor()
        return sorted(prime for prime, _ in candidates if not self.is_good(prime))

    def clearing_scale(self) -> Polynomial:
        """Return the least monic ``c`` for which every ``c^(q^i - 1) g_i`` lies in ``A``."""
        c = self.A.one()
        for prime, _ in opened(True, self.denominator.factor):
            poles = enumerate((_valuation(d, prime) for _, d in self._fractions[1:]), start=1)
            c *= prime ** max(-(-order // (self.q**i - 1)) for i, order in poles)
        return c

    def coefficients(self, prime: Polynomial) -> list[FieldElement]:
        """Return the coefficients of the reduction, in ``A / prime``."""
        prime = self.prime(prime)
        return opened(self.is_large(prime.degree()), self._residues, prime)

    def _residues(self, prime: Polynomial) -> list[FieldElement]:
        fractions = self._rescaled(prime)
        if fractions is None:
            raise ValueError(f"the Drinfeld module has bad reduction at {prime}")
        L = self.A.quotient(prime)
        return [L(g * self._inverse(d, prime)) for g, d in fractions]

    def _inverse(self, d: Polynomial, prime: Polynomial) -> Polynomial:
        # Division in A / prime may call Singular, which fails for a large p.
        ring = function_ring(self.A)
        return ring.given(ring.inverse(ring.plain(d % prime), ring.plain(prime)))

    def _rescaled(self, prime: Polynomial) -> list[tuple[Polynomial, Polynomial]] | None:
        """Return fractions congruent to the rescaled ``g_i``, or ``None`` if reduction is bad."""
        r, fractions = len(self._fractions) - 1, []
        g, d = self._fractions[r]
        power, excess = divmod(_valuation(d, prime) - _valuation(g, prime), self.q**r - 1)
        for i, (g, d) in enumerate(self._fractions):
            above, below = _valuation(g, prime), _valuation(d, prime)
            valuation = above - below + power * (self.q**i - 1)
            if excess or valuation < 0:
                return None
            unit = (
                (g // prime**above, d // prime**below)
                if valuation == 0
                else (self.A.zero(), self.A.one())
            )
            fractions.append(unit)
        return fractions


def _valuation(f: Polynomial, prime: Polynomial) -> int:
    # Sage's sparse polynomials have no valuations.
    dense = PolynomialRing(f.parent().base_ring(), "T")
    return dense(f.list()).valuation(dense(prime.list()))
