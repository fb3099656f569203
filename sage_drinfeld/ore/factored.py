"""
The methods of Ore polynomials that rest on the reduced norm: norms, bounds and factorizations.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, chain, groupby
from typing import Any, Literal, TypeAlias

from sage.matrix.constructor import matrix
from sage.structure.factorization import Factorization

from ..arithmetic.thresholds import Work
from ..support.interrupts import guarded
from ..support.types import Charpoly, FieldElement, Matrix, OrePolynomial, Polynomial
from . import divisors
from .conversions import computed, extension_under
from .costs import ore_costs
from .element import TwistedPolynomial

#: A name for the variable of the centre, or ``False`` for a tuple of coefficients.
Variable: TypeAlias = str | Literal[False] | None
#: A polynomial of the centre, or the tuple of its coefficients.
Central: TypeAlias = Any


class FactoredPolynomial(TwistedPolynomial):
    """
    The methods of Ore polynomials for reduced norms and factorizations.

    They have the names and meanings of Sage's. The search for factors is our own, since Sage's may
    never end in characteristic 2 or for a large `p`.

    EXAMPLES::

        sage: from sage_drinfeld import TwistedPolynomialRing
        sage: L.<z> = GF(4)
        sage: S.<tau> = TwistedPolynomialRing(L, GF(2))
        sage: u = tau^2 + 1
        sage: sorted(u.right_irreducible_divisors(), key=str)
        [tau + 1, tau + z, tau + z + 1]
        sage: u.factor().value() == u, len(list(u.factorizations()))
        (True, 3)
        sage: u.left_irreducible_divisor().left_divides(u)
        True
    """

    @guarded
    def reduced_norm(self, var: Variable = None) -> Central:
        r"""
        Return the reduced norm, in the centre, or its coefficients if ``var`` is ``False``.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<a> = GF(2^17)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: (tau + a).reduced_norm()
            z + 1

        ALGORITHM:

        For a polynomial `u` of low degree, the characteristic polynomial of `\tau^n` on the
        remainders modulo `u`, scaled by the norm of the leading coefficient. For a high degree, the
        determinant of the product by `u`, over `L[\tau^n]`. Sage's own method runs where it is the
        faster.
        """
        S, d = self.parent(), int(self.degree())
        extension, n = extension_under(S), extension_under(S).n
        if extension.top.implementation != "NTL" and (
            d < 1 or d > 2 * n or not ore_costs(extension).prefers_arrays(n, d)
        ):
            return self._in_sage(TwistedPolynomial.reduced_norm, var)
        norm = self._reduced_norm
        return norm if var is False else S.center(var or None)(list(norm))

    @cached_property
    def _reduced_norm(self) -> tuple[FieldElement, ...]:
        """
        The coefficients of the reduced norm, lowest degree first.

        This also serves for short polynomials over NTL's fields, where Sage's method fails. Those
        have characteristic 2, so the sign of the determinant does not matter.
        """
        extension, d = extension_under(self.parent()), int(self.degree())
        if d > 2 * extension.n:
            norm = self._matrix().det()
        elif d > 0:
            (norm,) = computed(lambda R, a: [R.reduced_norm(a)], Work(d), self)
        else:
            norm = self ** ((extension.L.order() - 1) // (extension.Fq.order() - 1))
        return tuple(self._central(norm.list(), None))

    @guarded
    def reduced_trace(self, var: Variable = None) -> Central:
        r"""
        Return the reduced trace, in the centre, or its coefficients if ``var`` is ``False``.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: Fq = GF(4); L.<a> = Fq.extension(2)
            sage: S.<tau> = TwistedPolynomialRing(L, Fq)
            sage: u = a*tau^2 + tau
            sage: u.reduced_trace() == -u.reduced_charpoly()[1] == (a + a^4)*tau^2
            True

        ALGORITHM:

        The coefficient of `\tau^{ni}` is the trace, from `L` to `\GF{q}`, of the same coefficient
        of this polynomial. Sage's method fails unless `q` is prime.
        """
        S, n = self.parent(), extension_under(self.parent()).n
        traces = S([1] * n).multi_point_evaluation(self.list()[::n])
        trace = self._central(traces, var)
        return tuple(trace.padded_list(len(traces))) if var is False else trace

    def reduced_charpoly(self, var: str | tuple[str, str] | None = None) -> Charpoly:
        r"""
        Return the reduced characteristic polynomial, whose coefficients lie in the centre.

        ``var`` is the name of its variable, or a pair of that name and a name for the variable of
        the centre.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<a> = GF(4); S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: tau.reduced_charpoly()
            x^2 + z

        ALGORITHM:

        The definition: the characteristic polynomial of the product by this polynomial, on
        `L\{\tau\}` as a module over `L[\tau^n]`.
        """
        name, central = var if isinstance(var, tuple | list) else (var or "x", None)
        center = self.parent().center(central)
        return center[name]([center(c) for c in self._reduced_charpoly])

    @cached_property
    def _reduced_charpoly(self) -> list[list[FieldElement]]:
        return [self._central(c.list(), None).list() for c in self._matrix().charpoly()]

    def _matrix(self) -> Matrix:
        """Return the matrix of the product by this polynomial on the right, over ``L[tau^n]``."""
        S, n = self.parent(), extension_under(self.parent()).n
        ring, rows = (
            S.base_ring()["X"],
            accumulate(range(n - 1), lambda u, _: S.gen() * u, initial=self),
        )
        return matrix(ring, [[ring(u.list()[j::n]) for j in range(n)] for u in rows])

    def _central(self, coefficients: list[FieldElement], var: Variable) -> Central:
        """Return the polynomial in ``tau^n`` whose coefficients are these elements of ``L``."""
        S, n = self.parent(), extension_under(self.parent()).n
        return S.center(var or None)(S({n * i: c for i, c in enumerate(coefficients)} or 0))

    def optimal_bound(self) -> Central:
        """
        Return the monic central multiple of least degree, or 0 for 0.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<a> = GF(4); S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: [u.optimal_bound() for u in (tau + a, S(a), S(0))]
            [z + 1, 1, 0]

        ALGORITHM:

        Sage's method, except for a constant, on which it can crash.
        """
        if self.degree() < 1:  # where Sage's method can crash
            return self.parent().center()(1 if self else 0)
        return self._in_sage(TwistedPolynomial.optimal_bound)

    def type(self, N: Polynomial) -> list[int]:
        """
        Return the type at a prime ``N`` of the centre, as Sage's method does.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: S.<tau> = TwistedPolynomialRing(GF(4), GF(2))
            sage: ((tau^2 + 1) * (tau + 1)).type(S.center().gen() + 1)
            [2, 1]

        ALGORITHM:

        Sage's method, except for 0, on which it never ends.
        """
        if not self:  # where Sage's method never ends
            raise ValueError("0 has no type")
        return TwistedPolynomial.type(self, N)

    def _factorization(self, factors: list[OrePolynomial]) -> Factorization:
        pairs = [(f, len(list(run))) for f, run in groupby(factors)]
        return Factorization(pairs, unit=self.leading_coefficient(), sort=False)

    def _monic(self) -> OrePolynomial:
        if not self:
            raise ValueError("factorization of 0 not defined")
        return self.right_monic()

    @guarded
    def factor(self, uniform: bool = False) -> Factorization:
        """
        Return a factorization into irreducibles. If ``uniform``, each factorization is as likely.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<a> = GF(4); S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: [f.degree() for f, k in (tau^3 + tau).factor() for _ in range(k)]
            [1, 1, 1]

        ALGORITHM:

        Divide by one :meth:`right_irreducible_divisor` after another. For a uniform choice, each
        divisor is weighted by the number of factorizations of its cofactor.
        """
        if uniform:
            return self._factorization(divisors.factors(self._monic(), True))
        if "_factors" not in vars(self):
            self._factors = self._factorization(divisors.factors(self._monic(), False))
        return self._factors

    def factorizations(self) -> Iterator[Factorization]:
        """
        Iterate over the factorizations.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<a> = GF(4); S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: len(list((tau^2 + 1).factorizations()))
            3

        ALGORITHM:

        For each of the :meth:`right_irreducible_divisors`, run through the factorizations of the
        cofactor.
        """
        return map(self._factorization, divisors.factorizations(self._monic()))

    @guarded
    def right_irreducible_divisor(self, uniform: bool = False) -> OrePolynomial:
        r"""
        Return a monic irreducible right divisor. If ``uniform``, each is as likely.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<a> = GF(4); S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: (tau^2 + 1) % (tau^2 + 1).right_irreducible_divisor()
            0

        ALGORITHM:

        Factor the reduced norm. For a prime factor `N`, the irreducible divisors of norm `N`
        correspond to the lines in the kernel of `\gcd(u, N)`, a vector space over the centre modulo
        `N`. A line is found as an eigenspace of a random linear map. Sage's method also starts from
        the reduced norm, and its documentation credits Caruso and Le Borgne (J. Symbolic Comput.
        79, 2017).
        """
        return divisors.divisor(self, False, uniform)

    @guarded
    def left_irreducible_divisor(self, uniform: bool = False) -> OrePolynomial:
        """
        Return a monic irreducible left divisor. If ``uniform``, each is as likely.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<a> = GF(4); S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: (tau^2 + 1).left_irreducible_divisor().left_divides(tau^2 + 1)
            True

        ALGORITHM:

        That of :meth:`right_irreducible_divisor`, with the sides exchanged.
        """
        return divisors.divisor(self, True, uniform)

    def right_irreducible_divisors(self) -> Iterator[OrePolynomial]:
        """
        Iterate over the monic irreducible right divisors.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<a> = GF(4); S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: sorted((tau^2 + a*tau).right_irreducible_divisors(), key=str)
            [tau, tau + a + 1]

        ALGORITHM:

        Find one divisor of each norm, as :meth:`right_irreducible_divisor` does. The others are the
        images of its line under linear maps.
        """
        return chain.from_iterable(divisors.lines(self, False) if self else ())

    def left_irreducible_divisors(self) -> Iterator[OrePolynomial]:
        """
        Iterate over the monic irreducible left divisors.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<a> = GF(4); S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: sorted((tau^2 + a*tau).left_irreducible_divisors(), key=str)
            [tau, tau + a]

        ALGORITHM:

        That of :meth:`right_irreducible_divisors`, with the sides exchanged.
        """
        return chain.from_iterable(divisors.lines(self, True) if self else ())
