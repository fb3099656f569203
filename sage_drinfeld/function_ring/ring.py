r"""
The ring `A = \GF{q}[T]`, in the two forms in which the package computes with it.

The user's `A` may be sparse, or lie over a field on which Sage's gcds and factorisations fail. So
polynomials move to the *plain ring*: a dense polynomial ring over an ordinary ``GF(q)``, which is
most often `A` itself. For linear algebra they become arrays of digits, which are the coordinates of
their coefficients over `\GF{p}`.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arithmetic import thresholds
from ..arithmetic.arrays import Digits
from ..arithmetic.linear import rows
from ..fields.kinds import plain_copy, present
from ..fields.polynomials import polynomials
from ..support.types import Polynomial, Polynomials
from . import arrays


class FunctionRing:
    """The plain ring, as ``ring``, with its conversions. Polynomials lie in it unless noted."""

    def __init__(self, A: Polynomials) -> None:
        self._A, self._given = A, present(A.base_ring())
        self.p, self.e, self.base = self._given.p, self._given.degree, plain_copy(self._given)
        is_plain = self._given.is_plain and not A.is_sparse()
        self.ring: Polynomials = A if is_plain else PolynomialRing(self.base.field, "T")

    def plain(self, a: Polynomial) -> Polynomial:
        """Move a polynomial from ``A`` to ``ring``."""
        if self.ring is self._A:
            return a
        return self.ring(self.base.elements(self._given.digits(a.list())))

    def given(self, a: Polynomial) -> Polynomial:
        """Move a polynomial from ``ring`` back to ``A``."""
        if self.ring is self._A:
            return a
        return self._A(self._given.elements(self.base.digits(a.list())))

    def digits(self, some: Sequence[Polynomial], length: int) -> Digits:
        """Return the digits of polynomials, indexed by polynomial, degree and digit."""
        out = rows.zeros(self.p, len(some), length, self.e)
        for row, a in zip(out, some, strict=True):
            if a:
                row[: a.degree() + 1] = self.base.digits(a.list())
        return out

    def polynomials(self, digits: Digits) -> list[Polynomial]:
        """Undo :meth:`digits`."""
        return polynomials(self.base, self.ring, digits)

    def multiples(self, digits: Digits) -> Digits:
        """Return the products of rows of digits by each element of the basis of ``GF(q)``."""
        return np.array([rows.combinations(self.p, digits, table) for table in self._tables])

    def inverse(self, a: Polynomial, modulus: Polynomial) -> Polynomial:
        """Return the inverse of ``a`` modulo a polynomial that is prime to it."""
        # Sage's inverse_mod may call Singular, which fails for a large p.
        unit, inverse, _ = a.xgcd(modulus)
        return inverse * ~unit[0]

    def norm(self, a: Polynomial) -> Polynomial:
        """Return the norm of a polynomial, down to ``GF(p)[T]``."""
        ring = PolynomialRing(self.base.field.prime_subfield(), "T")
        multiples = self.multiples(self.base.digits(a.list()))
        return matrix([list(map(ring, product.T.tolist())) for product in multiples]).det()

    def shifts(self, some: Sequence[Polynomial], modulus: Polynomial, count: int) -> Digits:
        """Return the digits of ``T^k a`` modulo a monic polynomial, indexed by ``k`` and ``a``."""
        d = modulus.degree()
        overflow = self.digits([c * modulus for c in self.basis], d + 1)[:, :d]
        residues = self.digits([a % modulus for a in some], d)
        return arrays.shifts(self.p, residues, overflow, count)

    def overflows(self, modulus: Polynomial, count: int) -> Digits:
        """Return the digits of ``T^(d+k)`` modulo a polynomial of degree ``d``, in column ``k``."""
        top = self.ring.one() << modulus.degree()
        return self.shifts([top], modulus, count)[:, 0].swapaxes(0, 1)

    @cached_property
    def _tables(self) -> list[Digits]:
        """The matrix of the product by each element of the basis."""
        return [self.digits([b * c for c in self.basis], 1)[:, 0] for b in self.basis]

    @cached_property
    def basis(self) -> list[Polynomial]:
        """The basis of ``GF(q)`` over ``GF(p)``, as constant polynomials."""
        return self.polynomials(rows.identity(self.p, self.e)[:, None])


def function_ring(A: Polynomials) -> FunctionRing:
    """Return the :class:`FunctionRing` of ``A``, from a small cache."""
    # Equal rings may lie over fields that differ, so the key holds the ring's identity.
    return _function_ring(id(A), A)


@lru_cache(thresholds.CACHED_FIELDS)
def _function_ring(_identity: int, A: Polynomials) -> FunctionRing:
    return FunctionRing(A)
