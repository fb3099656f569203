r"""
Elements of `L\{\tau\}`: Sage's, with the long operations sent to arrays.
"""

from collections.abc import Iterable

from sage.arith.power import generic_power
from sage.rings.integer import Integer
from sage.rings.polynomial.skew_polynomial_finite_field import SkewPolynomial_finite_field_dense
from sage.structure.element import coerce_binop
from sage.structure.element import parent as parent_of

from ..fields.presentation import Packed
from ..support import limits
from ..support.interrupts import guarded
from ..support.storage import Reduction, stored
from ..support.types import FieldElement, OrePolynomial, OrePolynomials, Polynomial
from . import algebra
from .operations import extension_under, from_digits, is_long, on_arrays


class TwistedPolynomial(SkewPolynomial_finite_field_dense):
    r"""
    An element of a :class:`~sage_drinfeld.TwistedPolynomialRing`.

    It has every method of Sage's Ore polynomials over a finite field.

    EXAMPLES::

        sage: from sage_drinfeld import TwistedPolynomialRing
        sage: L.<z> = GF(5^3)
        sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
        sage: (tau + z) * (tau + z)
        tau^2 + (2*z^2 + 4)*tau + z^2
    """

    __init__ = guarded(SkewPolynomial_finite_field_dense.__init__)
    _add_ = guarded(SkewPolynomial_finite_field_dense._add_)
    _sub_ = guarded(SkewPolynomial_finite_field_dense._sub_)

    def __reduce__(self) -> Reduction:
        S = self.parent()
        return stored("ore polynomial", lambda: (S, extension_under(S).top.pack(self.list())))

    @guarded
    def _mul_(self, right: OrePolynomial) -> OrePolynomial:
        S, rows, columns = self.parent(), len(self.list(False)), len(right.list(False))
        if rows <= 1 or columns == 0:
            return super()._mul_(right)
        limits.check_degree(rows + columns - 2)
        left_terms, right_terms = self.exponents(), right.exponents()
        if is_long(S, len(left_terms), len(right_terms)):
            return from_digits(S, *on_arrays(S, algebra.product, self.list(), right.list()))
        coefficients = [S.base_ring().zero()] * (rows + columns - 1)
        # Sage's product would conjugate the zero coefficients too.
        for i in left_terms:
            sigma = S.twisting_morphism(i % extension_under(S).n)
            for j in right_terms:
                coefficients[i + j] += self[i] * (b if (b := right[j]).is_one() else sigma(b))
        return S.element_class(S, coefficients, check=False)

    def _lmul_(self, scalar: FieldElement) -> OrePolynomial:
        return self._mul_(self.parent()([scalar]))

    @guarded
    def __pow__(self, exponent: int, modulus: OrePolynomial | None = None) -> OrePolynomial:
        if modulus is not None or self.degree() <= 0 or not isinstance(exponent, int | Integer):
            return super().__pow__(exponent, modulus)
        limits.check_degree(self.degree() * exponent)
        if exponent <= 0:
            return super().__pow__(exponent, None)
        if self.is_monomial():
            return self.shift(self.degree() * (exponent - 1))
        return generic_power(self, exponent)

    @coerce_binop
    @guarded
    def right_quo_rem(self, other: OrePolynomial) -> tuple[OrePolynomial, OrePolynomial]:
        r"""
        Return `(q, r)` such that ``self`` is `q \cdot` ``other`` `+ r`, with `r` of lower degree.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: ((z*tau + 1) * (tau^2 + z) + tau).right_quo_rem(tau^2 + z)
            (z*tau + 1, tau)
        """
        S = self.parent()
        if not other or not is_long(S, self.degree() - other.degree() + 1, other.degree() + 1):
            return super().right_quo_rem(other)
        quotient, remainder = on_arrays(S, algebra.right_quo_rem, self.list(), other.list())
        return from_digits(S, quotient), from_digits(S, remainder)

    def operator_eval(self, eval_pt: FieldElement) -> FieldElement:
        r"""
        Return the value at ``eval_pt``, where `\tau` acts as `x \mapsto x^q`.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: (tau^2 + z).operator_eval(z) == z^25 + z^2
            True
        """
        return self.multi_point_evaluation([eval_pt])[0]

    @guarded
    def multi_point_evaluation(self, eval_pts: Iterable[FieldElement]) -> list[FieldElement]:
        r"""
        Return the list of the values at the points ``eval_pts``.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: (tau - 1).multi_point_evaluation([2, z])
            [0, 2*z^2 + 3*z + 4]
        """
        points, S, L = list(eval_pts), self.parent(), self.base_ring()
        if all(L.has_coerce_map_from(parent_of(x)) for x in points):
            points = list(map(L, points))
            if is_long(S, self.degree() + 1, len(points)):
                values = on_arrays(S, algebra.evaluate, self.list(), points)
                return extension_under(S).top.elements(*values)
        return list(map(super().operator_eval, points))

    @guarded
    def adic_expansion(self, g: OrePolynomial) -> list[OrePolynomial]:
        r"""
        Return the digits of this polynomial in base `g`.

        INPUT:

        - ``g`` -- an Ore polynomial of positive degree

        OUTPUT: the shortest list of `f_i`, each of lower degree than `g`, such
        that this polynomial is `\sum_i f_i g^i`

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: g = tau^2 + z
            sage: (z*tau*g^2 + tau + 1).adic_expansion(g)
            [tau + 1, 0, z*tau]

        ALGORITHM: divide on the right by `g^{2^k}`, and expand both halves.
        """
        g = self.parent()(g)
        if g.degree() < 1:
            raise ValueError("the base of an expansion must have positive degree")
        powers = [g]
        while 2 * powers[-1].degree() <= self.degree():
            powers.append(powers[-1] * powers[-1])
        digits: list[OrePolynomial] = [self]
        for power in reversed(powers):
            digits = [half for f in digits for half in reversed(f.right_quo_rem(power))]
        return digits[: self.degree() // g.degree() + 1]

    def reduced_norm(self, var: str | bool | None = None) -> Polynomial | tuple[FieldElement, ...]:
        """
        Return the reduced norm, as Sage's method does, however the field is written.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: R.<x> = GF(5)[]
            sage: L.<t> = R.quotient(x^2 + 2)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: (tau + t).reduced_norm()
            z + 3
        """
        S, extension = self.parent(), extension_under(self.parent())
        if extension.top.is_plain or not self:
            return super().reduced_norm(var)
        model = S.__classcall__(type(S).mro()[1], extension.model, S.variable_name())
        norm = model(extension.transfer(self.list(), extension.model)).reduced_norm(False)
        images = extension.model.transfer([model._embed_constants(c) for c in norm], extension)  # noqa: SLF001
        coefficients = tuple(extension.retract_all(images))
        return coefficients if var is False else S.center(var)(coefficients)


def restore_polynomial(S: OrePolynomials, coefficients: list[Packed]) -> OrePolynomial:
    """Rebuild a stored Ore polynomial."""
    return S(extension_under(S).top.unpack(coefficients))
