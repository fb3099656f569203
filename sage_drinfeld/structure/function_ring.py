r"""
The ring `A = \GF{q}[T]`, in the two forms in which this folder computes with it.

The user's `A` may be sparse, or lie over a field on which Sage's gcds and factorisations fail. So
polynomials move to the *plain ring*: a dense polynomial ring over an ordinary ``GF(q)``, which is
most often `A` itself. For linear algebra they become arrays of digits, which are the coordinates of
their coefficients over `\GF{p}`.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from sage.matrix.constructor import matrix
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arithmetic import thresholds
from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.field import Field
from ..arithmetic.linear import rows
from ..evaluation.charpoly import DigitModule
from ..fields.extension import Extension
from ..fields.kinds import present
from ..fields.polynomials import polynomials
from ..support.types import Polynomial, Polynomials


class FunctionRing:
    """The plain ring, as ``ring``, with its conversions. Polynomials lie in it unless noted."""

    def __init__(self, A: Polynomials, extension: Extension) -> None:
        self._A, self._extension = A, extension
        given = extension.base
        self.p, self.e = given.p, given.degree
        self.base = given if given.is_plain else present(given.plain_field("a"))
        is_plain = given.is_plain and not A.is_sparse()
        self.ring: Polynomials = A if is_plain else PolynomialRing(self.base.field, "T")

    def plain(self, a: Polynomial) -> Polynomial:
        """Move a polynomial from ``A`` to ``ring``."""
        if self.ring is self._A:
            return a
        return self.ring(self.base.elements(self._extension.base.digits(a.list())))

    def given(self, a: Polynomial) -> Polynomial:
        """Move a polynomial from ``ring`` back to ``A``."""
        if self.ring is self._A:
            return a
        return self._A(self._extension.base.elements(self.base.digits(a.list())))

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

    def elements(self, field: Field, a: Polynomial) -> Elements:
        """Return the coefficients of a polynomial, in ``L``."""
        return field.encode(self._extension.embedded(self.base.digits(a.list())))

    def norm(self, a: Polynomial) -> Polynomial:
        """Return the norm of a polynomial, down to ``GF(p)[T]``."""
        ring = PolynomialRing(self.base.field.prime_subfield(), "T")
        digits = self.base.digits(a.list())

        def coordinates(b: Polynomial) -> list[Polynomial]:
            """Return the coordinates of ``a b`` over ``GF(p)[T]``."""
            times_b = self.digits([b * c for c in self._basis], 1)[:, 0]
            product = rows.combinations(self.p, digits, times_b)
            return [ring(column) for column in product.T.tolist()]

        return matrix([coordinates(b) for b in self._basis]).det()

    def shifts(self, some: Sequence[Polynomial], modulus: Polynomial, count: int) -> Digits:
        """Return the digits of ``T^k a`` modulo a monic polynomial, indexed by ``k`` and ``a``."""
        d = modulus.degree()
        overflow = self.digits([c * modulus for c in self._basis], d + 1)[:, :d]
        residues = self.digits([a % modulus for a in some], d)
        return rows.shifts(self.p, residues, overflow, count)

    def overflows(self, modulus: Polynomial, count: int) -> Digits:
        """Return the digits of ``T^(d+k)`` modulo a polynomial of degree ``d``, in column ``k``."""
        top = self.ring.one() << modulus.degree()
        return self.shifts([top], modulus, count)[:, 0].swapaxes(0, 1)

    def multiples(self, field: Field, x: Elements) -> Digits:
        """Return the digits of ``b[j] x[i]`` in row ``i e + j``, for a basis ``b`` of GF(q)."""
        if self.e == 1:
            return field.decode(x)
        basis = field.encode(self._extension.embedded(rows.identity(self.p, self.e)))
        products = field.mul(x.reshape(len(x), 1, -1, field.width), basis[:, None])
        return field.decode(products).reshape(len(x) * self.e, *x.shape[1:-1], field.degree)

    def combinations(self, field: Field, c: Digits, x: Elements) -> Elements:
        """Return a combination of the ``x[i]`` for each row of ``c``, a matrix over ``GF(q)``."""
        return field.encode(rows.combinations(self.p, rows.flat(c), self.multiples(field, x)))

    @cached_property
    def _basis(self) -> list[Polynomial]:
        return self.polynomials(rows.identity(self.p, self.e)[:, None])


def function_ring_of(phi: DigitModule) -> FunctionRing:
    """Return the function ring of a module."""
    # Equal rings may lie over fields that differ, so the key holds the ring's identity.
    return _function_ring(id(phi.A), phi.A, phi.extension)


@lru_cache(thresholds.CACHED_FIELDS)
def _function_ring(_identity: int, A: Polynomials, extension: Extension) -> FunctionRing:
    return FunctionRing(A, extension)


def plain_chi(phi: DigitModule) -> list[Polynomial]:
    """Return the coefficients of the Frobenius polynomial, in the plain ring."""
    return list(map(function_ring_of(phi).plain, phi.chi.list()))
