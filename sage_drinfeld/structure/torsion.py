r"""
The matrix of the Frobenius `\pi` on the torsion `\phi[\ell]`, a vector space over `A / \ell`.

**Theorem.** Let the prime `\ell` differ from the characteristic. The characteristic polynomial of
the matrix is then the Frobenius polynomial `\chi`, modulo `\ell`. For a polynomial `f`, the kernel
of `f(\pi)` on `\phi[\ell]` is the kernel of the right gcd of `f(\pi)` and `\phi_\ell`. So its
dimension is the degree of the gcd, divided by the degree of `\ell`. These dimensions, for the
powers `f` of the irreducible factors of `\chi`, determine the matrix up to conjugacy.

Garai and Papikian gave an earlier algorithm for this matrix.
"""

from collections.abc import Iterator, Sequence

from ..evaluation.digit_module import DigitModule
from ..fields.kinds import plain_copy, present
from ..function_ring.lattices import Rows, scalar_matrix
from ..function_ring.smith import invariant_factors
from ..support.types import FieldElement, Polynomial, SageField
from .motive import Motive, modulo


class PlainCopy:
    """A copy, made by ``GF``, of a quotient ``A / l``. Sage factors slowly over the quotient."""

    def __init__(self, quotient: SageField) -> None:
        self._given = present(quotient)
        self._plain = plain_copy(self._given)

    def polynomial(self, coefficients: Sequence[object]) -> Polynomial:
        """Return a polynomial over the copy, from coefficients in ``A`` or in the quotient."""
        digits = self._given.digits([self._given.field(c) for c in coefficients])
        return self._plain.field["X"](self._plain.elements(digits))

    def given(self, elements: Sequence[FieldElement]) -> list[FieldElement]:
        """Move elements from the copy to the quotient."""
        return self._given.elements(self._plain.digits(elements))

    def lift(self, elements: Sequence[FieldElement]) -> list[Polynomial]:
        """Lift elements of the copy to polynomials of least degree."""
        return [c.lift() for c in self.given(elements)]


def frobenius_matrix(phi: DigitModule, prime: Polynomial) -> Rows:
    """Return the rational canonical form of the Frobenius on the torsion, lifted to ``A``."""
    ring = prime.parent()
    rows = scalar_matrix(ring.zero(), phi.rank)
    start = 0
    for f in _similarity_invariants(phi, prime):
        degree = len(f) - 1
        last = start + degree - 1
        for i in range(degree):  # the companion matrix of f
            rows[start + i][last] = -f[i]
            if i:
                rows[start + i][start + i - 1] = ring.one()
        start += degree
    return rows


def _similarity_invariants(phi: DigitModule, prime: Polynomial) -> list[list[Polynomial]]:
    """Return the invariant factors of the Frobenius on the torsion, as lists of coefficients."""
    residues = PlainCopy(prime.parent().quotient(prime))
    chi = residues.polynomial(phi.plain_chi)

    def invariants(motive: Motive) -> list[Polynomial]:
        def lengths(f: Polynomial, exponent: int) -> Iterator[int]:
            for j in range(1, exponent // 2 + 1):
                kernel = motive.kernel([residues.lift((f**j).list())])
                yield (len(kernel) - 1) // (prime.degree() * f.degree())

        return invariant_factors(chi, ((f, lengths(f, exponent)) for f, exponent in chi.factor()))

    return [residues.lift(f.list()) for f in modulo(phi, prime, invariants)]


def eigenvalues(phi: DigitModule, prime: Polynomial) -> list[Polynomial]:
    """Return the nonzero roots of ``chi`` in ``A / prime``, lifted to ``A`` and sorted."""
    A = phi.function_ring
    residues = PlainCopy(A.ring.quotient(prime))
    chi = residues.polynomial(phi.plain_chi)
    roots = [-f[0] for f, _ in chi.factor() if f.degree() == 1 and f[0]]
    return sorted(residues.lift(roots), key=lambda s: A.digits([s], prime.degree()).tolist())
