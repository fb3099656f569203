r"""
Elements of `L\{\tau\}` for a finite field `L`: a subclass of Sage's, whose long operations run on
arrays.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

from sage.categories.commutative_rings import CommutativeRings
from sage.rings.polynomial.ore_polynomial_element import OrePolynomial as SageOrePolynomial
from sage.rings.polynomial.skew_polynomial_finite_field import (
    SkewPolynomial_finite_field_dense as SagePolynomial,
)
from sage.structure.element import coerce_binop, get_coercion_model
from sage.structure.element import parent as parent_of

from ..arithmetic.thresholds import Work
from ..fields.kinds import backend
from ..fields.presentation import Packed
from ..support import limits
from ..support.interrupts import guarded, opened
from ..support.storage import Reduction, stored
from ..support.types import FieldElement, OrePolynomial, OrePolynomials
from . import euclid, powers, schoolbook
from .array_algebra import Algebra
from .coercions import operand
from .conversions import computed, extension_under, product_work, values
from .costs import ore_costs

Result = TypeVar("Result")

_DIVISION, _EUCLID = Work(16, 2), Work(1, 8)


def _is_dense(coefficients: list[FieldElement]) -> bool:
    """Tell whether enough of the coefficients are nonzero that none is worth skipping."""
    # A test for zero can cost as much as a product, so four nonzero terms settle it.
    return all(coefficients[:4]) or 4 * sum(map(bool, coefficients)) >= len(coefficients)


def _element(S: OrePolynomials, coefficients: list[FieldElement]) -> OrePolynomial:
    return S.element_class(S, coefficients, False)


def _right_gcd(a: OrePolynomial, b: OrePolynomial, monic: bool) -> OrePolynomial:
    """Return the right gcd of short polynomials. Sage's method would weigh arrays at every step."""
    if not b:
        return a
    g = _element(a.parent(), schoolbook.gcd(a.parent(), a.list(), b.list()))
    return g.right_monic() if monic else g


def _euclidean(name: str, operation: euclid.Operation, cofactors: int) -> Callable[..., object]:
    """
    Return the method for Sage's gcd or lcm of this name, which uses arrays for long polynomials.

    ``operation`` computes it on arrays, and ``cofactors`` is the number of cofactors that it
    returns.
    """
    on_elements = _right_gcd if name == "right_gcd" else getattr(SagePolynomial, name)
    is_left = name.startswith("left") == name.endswith("gcd")

    @guarded
    def method(self: "TwistedPolynomial", other: OrePolynomial, monic: bool = True) -> object:
        least, most = sorted((len(self.list(False)), len(other.list(False))))
        costs = ore_costs(extension_under(self.parent()))
        if not least or not (
            costs.prefers_array_euclid(least) or costs.prefers_arrays(most - least + 1, least)
        ):
            return self._in_sage(on_elements, other, monic)
        function = partial(operation, monic=monic, cofactors=cofactors)
        work = _EUCLID if 4 * least > most else _DIVISION
        results = computed(euclid.on_the_left(function) if is_left else function, work, self, other)
        return results if cofactors else results[0]

    method.__name__ = name
    method.__doc__ = (
        f"Return what Sage's ``{name}`` does.\n\nALGORITHM:\n\n"
        "Euclid's algorithm, as in Sage. It runs on arrays when the polynomials are long."
    )
    return coerce_binop(method)


class TwistedPolynomial(SagePolynomial):
    r"""
    An element of a :class:`~sage_drinfeld.TwistedPolynomialRing`.

    It has every method of Sage's Ore polynomials over a finite field. Products, divisions,
    gcds and lcms on both sides, powers and values are fast.

    EXAMPLES::

        sage: from sage_drinfeld import TwistedPolynomialRing
        sage: L.<z> = GF(5^3)
        sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
        sage: (tau + z) * (tau + z)
        tau^2 + (2*z^2 + 4)*tau + z^2
        sage: a, b = (tau + z) * (tau + 1), (tau + z) * (tau^2 + z)
        sage: a.left_gcd(b), a.right_gcd(b), a.left_lcm(b).degree()
        (tau + z, 1, 5)

    ALGORITHM:

    The schoolbook product, `\sum_i a_i (\tau^i b)`. On arrays, it is the product of the row `a` by
    the band matrix whose rows are the `\tau^i b`.
    """

    def __reduce__(self) -> Reduction:
        S = self.parent()
        return stored("ore polynomial", lambda: (S, extension_under(S).top.pack(self.list())))

    def _in_sage(self, method: Callable[..., Result], *arguments: object) -> Result:
        """Call one of Sage's methods. In a large field it is slow, so let Ctrl-C interrupt it."""
        return opened(extension_under(self.parent()).top.is_large, method, self, *arguments)

    @guarded
    def _mul_(self, right: OrePolynomial) -> OrePolynomial:
        a, b, S = self.list(False), right.list(False), self.parent()
        rows, columns, extension = len(a), len(b), extension_under(S)
        if rows <= 1 or columns == 0:
            return SagePolynomial._mul_(self, right)
        limits.check_degree(rows + columns - 2)
        if _is_dense(a) and _is_dense(b):
            if not ore_costs(extension).prefers_arrays(rows, columns):
                return _element(S, opened(extension.top.is_large, schoolbook.product, S, a, b))
            work = product_work(rows, columns)
            return computed(lambda R, a, b: [R.product(a, b)], work, self, right)[0]
        # A dense product would conjugate for the zero coefficients too.
        coefficients = [S.base_ring().zero()] * (rows + columns - 1)
        for i in self.exponents():
            row = right.conjugate(i % extension.n) if i % extension.n else right
            for j in row.exponents():
                coefficients[i + j] += self[i] * row[j]
        return _element(S, coefficients)

    def shift(self, n: int) -> OrePolynomial:
        r"""
        Return the product by `\tau^n` on the right, without the terms of negative degree.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(4)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: (z*tau + 1).shift(2), (z*tau + 1).shift(-1)
            (z*tau^3 + tau^2, z)
        """
        n = limits.integer("the shift", n)
        if self and n > 0:
            limits.check_degree(self.degree() + n)
        return SagePolynomial.shift(self, n)

    def is_nilpotent(self) -> bool:
        """
        Tell whether this is zero, since the ring is a domain.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: TwistedPolynomialRing(GF(4), GF(2)).gen().is_nilpotent()
            False
        """
        return not self

    def _lmul_(self, scalar: FieldElement) -> OrePolynomial:
        return self._mul_(self.parent()([scalar]))

    @guarded
    def conjugate(self, n: int) -> OrePolynomial:
        r"""
        Return this polynomial with `x \mapsto x^{q^n}` applied to its coefficients.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(4)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(2))
            sage: (tau + z).conjugate(-1)
            tau + z + 1
        """
        S = self.parent()
        extension, coefficients = extension_under(S), self.list(False)
        power = limits.integer("the power of the twist", n) % extension.n
        costs, is_dense = ore_costs(extension), _is_dense(coefficients)
        if is_dense and costs.prefers_array_conjugates(len(coefficients), power):
            return computed(lambda R, a: [R.field.frobenius(1, len(a), power)(a)], Work(), self)[0]
        sigma = schoolbook.twist(S, power)
        images = map(sigma, coefficients) if is_dense else (c and sigma(c) for c in coefficients)
        return _element(S, opened(extension.top.is_large, list, images))

    def __pow__(self, exponent: int, modulus: OrePolynomial | None = None) -> OrePolynomial:
        return self.right_power_mod(exponent, modulus)

    def right_power_mod(self, exp: int, modulus: OrePolynomial | None) -> OrePolynomial:
        """
        Return the remainder of a power on right division by ``modulus``.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: (tau + z).right_power_mod(40, tau^2 + 1) == (tau + z)^40 % (tau^2 + 1)
            True

        ALGORITHM:

        The multiples of ``modulus`` on one side are no two-sided ideal, so a power cannot be
        reduced by it while it is squared. For a large exponent we square and multiply modulo the
        reduced norm of ``modulus``, which is a multiple of it in the centre. For a small one we
        multiply by a short power again and again, and divide each time.
        """
        return powers.power(self, exp, modulus, is_left=False)

    def left_power_mod(self, exp: int, modulus: OrePolynomial | None) -> OrePolynomial:
        """
        Return the remainder of a power on left division by ``modulus``.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: (tau + z).left_power_mod(40, tau^2 + 1) == ((tau + z)^40).left_mod(tau^2 + 1)
            True

        ALGORITHM:

        That of :meth:`right_power_mod`, with the sides exchanged.
        """
        return powers.power(self, exp, modulus, is_left=True)

    @coerce_binop
    def right_quo_rem(self, other: OrePolynomial) -> tuple[OrePolynomial, ...]:
        r"""
        Return `(q, r)` such that ``self`` is `q \cdot` ``other`` `+ r`, with `r` of lower degree.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: ((z*tau + 1) * (tau^2 + z) + tau).right_quo_rem(tau^2 + z)
            (z*tau + 1, tau)

        ALGORITHM:

        Long division, as in Sage. Each conjugate of the divisor is computed once, and on arrays if
        the polynomials are long.
        """
        return self._divide(other, is_left=False)

    @coerce_binop
    def left_quo_rem(self, other: OrePolynomial) -> tuple[OrePolynomial, ...]:
        r"""
        Return `(q, r)` such that ``self`` is ``other`` `\cdot q + r`, with `r` of lower degree.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: ((tau^2 + z) * (z*tau + 1) + tau).left_quo_rem(tau^2 + z)
            (z*tau + 1, tau)

        ALGORITHM:

        Long division, as in Sage. For long polynomials, it is :meth:`right_quo_rem` in the opposite
        ring, whose twist is the inverse of `x \mapsto x^q`.
        """
        return self._divide(other, is_left=True)

    @guarded
    def _divide(self, other: OrePolynomial, is_left: bool) -> tuple[OrePolynomial, ...]:
        extension = extension_under(S := self.parent())
        length, costs = len(other.list(False)), ore_costs(extension)
        count = len(self.list(False)) - length + 1
        # On the left, Sage conjugates the quotient up to the degree of the divisor.
        if (
            length
            and count > 0
            and costs.prefers_arrays(*((length, count) if is_left else (count, length)))
        ):
            return computed(
                euclid.on_the_left(Algebra.divide) if is_left else Algebra.divide,
                _DIVISION,
                self,
                other,
            )
        if is_left or not length:
            sages = SagePolynomial.left_quo_rem if is_left else SagePolynomial.right_quo_rem
            return self._in_sage(sages, other)
        q, r = opened(
            extension.top.is_large, schoolbook.divide, S, self.list(False), other.list(False)
        )
        return _element(S, q), _element(S, r)

    @coerce_binop
    def right_divides(self, other: OrePolynomial) -> bool:
        """
        Tell whether ``other`` is a left multiple of this polynomial.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: S.<tau> = TwistedPolynomialRing(GF(4), GF(2))
            sage: tau.right_divides(tau^2), tau.right_divides(1)
            (True, False)
        """
        return SagePolynomial.right_divides(self, other)

    @coerce_binop
    def left_divides(self, other: OrePolynomial) -> bool:
        """
        Tell whether ``other`` is a right multiple of this polynomial.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: S.<tau> = TwistedPolynomialRing(GF(4), GF(2))
            sage: tau.left_divides(0), tau.left_divides(1)
            (True, False)
        """
        return SagePolynomial.left_divides(self, other)

    right_gcd, left_gcd = (_euclidean(f"{side}_gcd", euclid.gcd, 0) for side in ("right", "left"))
    right_xgcd, left_xgcd = (
        _euclidean(f"{side}_xgcd", euclid.gcd, 2) for side in ("right", "left")
    )
    right_lcm, left_lcm = (_euclidean(f"{side}_lcm", euclid.lcm, 0) for side in ("right", "left"))
    right_xlcm, left_xlcm = (
        _euclidean(f"{side}_xlcm", euclid.lcm, 2) for side in ("right", "left")
    )

    @guarded
    def operator_eval(self, eval_pt: FieldElement) -> FieldElement:
        r"""
        Return the value at ``eval_pt``, where `\tau` acts as `x \mapsto x^q`.

        The point may lie in any field that has a common parent with that of the coefficients.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: z, w = GF(9).gen(), GF(81).gen()
            sage: S.<tau> = TwistedPolynomialRing(GF(9), GF(3))
            sage: (tau^2 + z).operator_eval(z) == z^9 + z^2
            True
            sage: (tau + z).operator_eval(w) == w^3 + z*w
            True

        ALGORITHM:

        The definition: each conjugate of the point is computed from the one before, and multiplied
        by its coefficient.
        """
        extension = extension_under(S := self.parent())
        if parent_of(eval_pt) is not extension.L:
            if not extension.L.has_coerce_map_from(parent_of(eval_pt)):
                return self._value_elsewhere(eval_pt)
            eval_pt = extension.L(eval_pt)
        if ore_costs(extension).prefers_array_values(len(self.list(False)), 1):
            return values(self, [eval_pt])[0]
        return opened(extension.top.is_large, schoolbook.value, S, self.list(False), eval_pt)

    @guarded
    def multi_point_evaluation(self, eval_pts: Iterable[FieldElement]) -> list[FieldElement]:
        """
        Return the list of the values at the points ``eval_pts``.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: (tau - 1).multi_point_evaluation([2, z])
            [0, 2*z^2 + 3*z + 4]

        ALGORITHM:

        That of :meth:`operator_eval`. If there are many points, they are conjugated together, on
        arrays.
        """
        points: list[FieldElement] = opened(True, list, eval_pts)
        extension = extension_under(self.parent())
        L, length = extension.L, len(self.list(False))
        is_long = ore_costs(extension).prefers_array_values(length, len(points))
        if is_long and all(L.has_coerce_map_from(parent_of(x)) for x in points):
            return values(self, list(map(L, points)))
        return list(map(self.operator_eval, points))

    def _value_elsewhere(self, x: FieldElement) -> FieldElement:
        """
        Return the value at a point ``x`` that does not coerce to ``L``.

        Sage's method would convert the point to ``L`` before it conjugates it, even when that is
        wrong.
        """
        extension, K = extension_under(self.parent()), parent_of(x)
        if K is self.parent() and x.is_constant():
            return K(self.operator_eval(x.constant_coefficient()))
        if backend(K) is backend(extension.L):
            return K(self.operator_eval(extension.L(x.backend(force=True))))
        try:
            K = get_coercion_model().common_parent(backend(extension.L), K)
        except TypeError:
            raise TypeError(
                f"the point lies in {K}, which has no common parent with {extension.L}"
            ) from None
        if K not in CommutativeRings() or isinstance(x, SageOrePolynomial):
            raise TypeError(f"the point lies in {K}, which is not a commutative ring of scalars")
        x, total, q = K(x), K.zero(), extension.p**extension.e
        for i, c in enumerate(self):
            x = opened(True, x.__pow__, q) if i else x
            total += K(c if backend(extension.L) is extension.L else c.backend(force=True)) * x
        return total

    def hilbert_shift(self, s: FieldElement, var: str | None = None) -> OrePolynomial:
        r"""
        Return the image under `\tau \mapsto \tau + s`, in the ring that makes this a morphism.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: S.<tau> = TwistedPolynomialRing(GF(7), GF(7))
            sage: (5*tau^2 + 3*tau + 2).hilbert_shift(3)
            5*tau^2 + 5*tau

        ALGORITHM:

        Sage's method. If the twist is the identity, where that fails, Horner's rule.
        """
        S, s = self.parent(), self.base_ring()(s)
        if extension_under(S).n == 1:  # Sage's method fails if the twist is the identity
            S = S.change_var(var or S.variable_name())
            total = S.zero()
            for c in reversed(self.list()):
                total = total * S([s, 1]) + S([c])
            return total
        try:
            return SagePolynomial.hilbert_shift(self, s, var)
        except ValueError as error:
            if extension_under(S).top.is_plain:
                raise
            raise NotImplementedError(f"Sage has no derivations of {self.base_ring()}") from error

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

        ALGORITHM:

        Divide on the right by the greatest `g^{2^k}` that fits, and expand the quotient and the
        remainder in the same way. See Section 6.2 of Musleh and Schost (arXiv:2302.08611).
        """
        g = operand(self.parent(), g)
        if g.degree() < 1:
            raise ValueError("the base of an expansion must have positive degree")
        squares = [g]
        while 2 * squares[-1].degree() <= self.degree():
            squares.append(squares[-1] * squares[-1])
        digits: list[OrePolynomial] = [self]
        for power in reversed(squares):
            digits = [half for f in digits for half in reversed(f.right_quo_rem(power))]
        return digits[: self.degree() // g.degree() + 1]


def restore_polynomial(S: OrePolynomials, coefficients: list[Packed]) -> OrePolynomial:
    """Rebuild a stored Ore polynomial."""
    return S(extension_under(S).top.unpack(coefficients))
