r"""
The ring `K\{\tau\}`, where `K` is a field of rational functions such as `\GF{q}(T)`.

The arithmetic is Sage's. These subclasses only refuse, with the checks of ``growth.py``, an
operation whose coefficients would not fit in memory.
"""

from collections.abc import Callable, Iterable

from sage.arith.power import generic_power
from sage.rings.integer import Integer
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.polynomial.polynomial_element import Polynomial as SageCommutativePolynomial
from sage.rings.polynomial.skew_polynomial_element import (
    SkewPolynomial_generic_dense as SagePolynomial,
)
from sage.rings.polynomial.skew_polynomial_ring import SkewPolynomialRing
from sage.structure.category_object import normalize_names
from sage.structure.element import coerce_binop

from ..fields.morphisms import infinite_frobenius
from ..support import limits
from ..support.storage import Reduction, stored
from ..support.types import FieldElement, OrePolynomial, OrePolynomials, SageField
from .growth import Growth, dense_polynomials_under, height, heights


def _growth(u: OrePolynomial) -> Growth:
    return u.parent()._growth  # noqa: SLF001


def _euclidean(name: str) -> Callable[..., object]:
    """Return Sage's gcd or lcm of this name, whose own divisions would escape the checks."""

    def method(self: OrePolynomial, other: OrePolynomial, monic: bool = True) -> object:
        growth, both = _growth(self), [*self, *other]
        # A remainder is a quotient of determinants, whose rows are conjugates of the operands.
        bound = growth.conjugate(4 * sum(map(height, both)), len(both))
        if not growth.fits(len(both), len(both) * bound):
            a, b = self, other
            while b:  # rehearse the divisions, with their checks
                a, b = b, a % b
        return getattr(SagePolynomial, name)(self, other, monic)

    method.__name__, method.__doc__ = name, f"Return what Sage's ``{name}`` does."
    return coerce_binop(method)


class RationalPolynomial(SagePolynomial):
    r"""
    An Ore polynomial over a field of rational functions, with every method of Sage's.

    A result whose coefficients would not fit in memory raises :exc:`ValueError`.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: tau = DrinfeldModule(A, [T, 1], name="tau").ore_variable()
        sage: tau^4 * T
        T^81*tau^4
        sage: tau^40 * T
        Traceback (most recent call last):
        ...
        ValueError: the memory that the coefficients would need is above the limit of ... MiB
    """

    def __reduce__(self) -> Reduction:
        return stored("rational ore polynomial", lambda: (self.parent(), self.list()))

    def _mul_(self, right: OrePolynomial) -> OrePolynomial:
        _growth(self).check_product(heights(self), heights(right))
        return SagePolynomial._mul_(self, right)

    def _lmul_(self, scalar: FieldElement) -> OrePolynomial:
        return self._mul_(self.parent()([scalar]))

    def __pow__(self, exponent: int, modulus: OrePolynomial | None = None) -> OrePolynomial:
        return self.right_power_mod(exponent, modulus)

    def _power(self, exponent: int) -> OrePolynomial:
        try:
            k = int(Integer(exponent))
        except TypeError:
            raise TypeError("non-integral exponents not supported") from None
        _growth(self).check_power(heights(self), abs(k))
        if self.degree() < 1:
            return self.parent()([self[0] ** k])
        if k < 0:
            return ~self._power(-k)
        if self.is_monomial():
            return self.parent().one().shift(self.degree() * k)
        return generic_power(self, k)  # Sage's own loop would swallow an error of the twist

    def right_power_mod(self, exp: int, modulus: OrePolynomial | None) -> OrePolynomial:
        """
        Return the remainder of a power on right division by ``modulus``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: tau = DrinfeldModule(A, [T, 1]).ore_variable()
            sage: tau.right_power_mod(3, tau - T)
            T^13

        ALGORITHM:

        Square and multiply, and then divide once, as Sage does.
        """
        if modulus and self.degree() > 0 and exp < 0:
            raise ValueError("modulus cannot be combined with negative exponent")
        return self._power(exp) % modulus if modulus else self._power(exp)

    def left_power_mod(self, exp: int, modulus: OrePolynomial | None) -> OrePolynomial:
        """
        Return the remainder of a power on left division by ``modulus``, if Sage can divide.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: tau = DrinfeldModule(A, [T, 1], name="tau").ore_variable()
            sage: (T*tau).left_power_mod(2, tau^3)
            T^4*tau^2

        ALGORITHM:

        Square and multiply, and then divide once, as Sage does.
        """
        return self._power(exp).left_quo_rem(modulus)[1] if modulus else self._power(exp)

    @coerce_binop
    def right_quo_rem(self, other: OrePolynomial) -> tuple[OrePolynomial, OrePolynomial]:
        r"""
        Return `(q, r)` such that ``self`` is `q \cdot` ``other`` `+ r`, with `r` of lower degree.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: tau = DrinfeldModule(A, [T, 1], name="tau").ore_variable()
            sage: (tau^2).right_quo_rem(tau - T)
            (tau + T^3, T^4)

        ALGORITHM:

        Long division, as in Sage. Terms cancel too often for the size of the result to be
        predicted, so each step is checked as it comes.
        """
        S, growth, a, b = self.parent(), _growth(self), self.list(), other.list()
        if not b:
            raise ZeroDivisionError("division by zero is not valid")
        d, divisor_height, quotient_height = len(b) - 1, sum(map(height, b)), 0
        inverse = ~b[d]
        for i in reversed(range(len(a) - d)):
            if c := a[i + d]:
                step_height = len(b) * height(c) + growth.conjugate(divisor_height, i)
                growth.check(len(a), quotient_height + step_height)
                sigma = S.twisting_morphism(i)
                c = a[i + d] = c * sigma(inverse)
                quotient_height += height(c)
                for j in range(d):
                    a[i + j] -= c * sigma(b[j])
        return S(a[d:]), S(a[:d])

    right_gcd, right_xgcd = _euclidean("right_gcd"), _euclidean("right_xgcd")
    left_lcm, left_xlcm = _euclidean("left_lcm"), _euclidean("left_xlcm")

    def conjugate(self, n: int) -> OrePolynomial:
        r"""
        Return this polynomial with `x \mapsto x^{q^n}` applied to its coefficients.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: DrinfeldModule(A, [T, 1], name="tau").gen().conjugate(2)
            tau + T^9
        """
        growth, power = _growth(self), max(0, limits.integer("the power of the twist", n))
        growth.check(self.degree() + 1, growth.conjugate(sum(map(height, self)), power))
        return SagePolynomial.conjugate(self, n)

    def operator_eval(self, eval_pt: FieldElement) -> FieldElement:
        r"""
        Return the value at ``eval_pt``, where `\tau` acts as `x \mapsto x^q`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(65537)[]
            sage: DrinfeldModule(A, [T, 1]).gen().operator_eval(T)
            T^65537 + T^2

        ALGORITHM:

        The definition: each conjugate of the point is computed from the one before. Sage's method
        takes one more than it needs, which is `q` times as large as the result.
        """
        x, sigma = self.base_ring()(eval_pt), self.parent().twisting_morphism()
        _growth(self).check_value(heights(self), height(x))
        total = self[0] * x
        for c in self.list()[1:]:
            x = sigma(x)
            total += c * x
        return total

    def hilbert_shift(self, s: FieldElement, var: str | None = None) -> OrePolynomial:
        r"""
        Return the image under `\tau \mapsto \tau + s`, in the ring that makes this a morphism.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: DrinfeldModule(A, [1/T, 1], name="tau").ore_variable().hilbert_shift(T)
            tau + T
        """
        _growth(self).check_power(
            heights([self.base_ring()(s), self.base_ring().one()]), len(self.list()) - 1
        )
        return SagePolynomial.hilbert_shift(self, s, var)


class RationalOreRing(SkewPolynomialRing):
    r"""
    The Ore ring of a module over a field of rational functions.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]; K = Frac(A)
        sage: S = DrinfeldModule(A, [T, 1], name="tau").ore_polring()
        sage: S([T, 1]) == K["tau", K.frobenius_endomorphism()]([T, 1])
        True
    """

    Element = RationalPolynomial

    def __init__(self, field: SageField, q: int, name: str) -> None:
        polynomials = dense_polynomials_under(field)
        assert polynomials is not None
        self._growth = Growth.over(polynomials.base_ring(), q)
        SkewPolynomialRing.__init__(self, field, infinite_frobenius(field, q), None, name, False)

    def __reduce__(self) -> Reduction:
        return stored(
            "rational ore ring", lambda: (self.base_ring(), self._growth.q, self.variable_name())
        )

    def minimal_vanishing_polynomial(self, eval_pts: Iterable[FieldElement]) -> OrePolynomial:
        r"""
        Return the monic polynomial of least degree whose value is 0 at each point.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: S = DrinfeldModule(A, [T, 1], name="tau").ore_polring()
            sage: S.minimal_vanishing_polynomial([T, 2*T])
            tau + 2*T^2

        ALGORITHM:

        Start from `u = 1`. At each point where `u` has a value `y \ne 0`, multiply `u` on the left
        by `\tau - y^{q - 1}`. Sage's method would take that power with no check of its size.
        """
        u = self.one()
        for x in eval_pts:
            if y := u.operator_eval(x):
                u = self([-self.gen().operator_eval(y) / y, 1]) * u
        return u

    def lagrange_polynomial(self, points: Iterable[Iterable[FieldElement]]) -> OrePolynomial:
        r"""
        Return the polynomial of least degree whose value at `x` is `y`, for each pair `(x, y)`.

        The `x` must be linearly independent over `\GF{q}`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: S = DrinfeldModule(A, [T, 1], name="tau").ore_polring()
            sage: S.lagrange_polynomial([(1, 1), (T, T^3)])
            tau

        ALGORITHM:

        Newton's interpolation. Each pair adds a multiple of the
        :meth:`minimal_vanishing_polynomial` of the points before it.
        """
        pairs = [tuple(map(self.base_ring(), pair)) for pair in points]
        if any(len(pair) != 2 for pair in pairs) or len({x for x, _ in pairs}) < len(pairs):
            raise TypeError("the points must be pairs, whose first entries are distinct")
        if any(value and not x for x, value in pairs):
            raise TypeError("the value of an Ore polynomial at 0 is always 0")
        total, u, y = self.zero(), self.one(), None
        for x, value in pairs:
            if y is not None:
                u = self.minimal_vanishing_polynomial([y]) * u
            if not (y := u.operator_eval(x)):
                raise ValueError(
                    "the given evaluation points are linearly dependent over the fixed field "
                    "of the twisting morphism"
                )
            total += self([(value - total.operator_eval(x)) / y]) * u
        return total

    def change_var(self, var: str) -> OrePolynomials:
        """
        Return the same ring with another name for its variable.

        EXAMPLES::

            sage: from sage_drinfeld import CarlitzModule
            sage: CarlitzModule(GF(3)["T"]).ore_polring().change_var("F").gen()
            F
        """
        return infinite_ore_ring(self.base_ring(), self._growth.q, var)

    change_variable_name = change_var  # its name from Sage 10.10


def infinite_ore_ring(field: SageField, q: int, name: str) -> OrePolynomials:
    """Return the Ore ring twisted by ``x -> x^q``. It is Sage's own where we know no heights."""
    if dense_polynomials_under(field) is None:
        return OrePolynomialRing(field, infinite_frobenius(field, q), name, False, False)
    return RationalOreRing(field, int(q), normalize_names(1, name)[0])


def check_power(u: OrePolynomial, k: int) -> None:
    """Refuse a polynomial of degree ``k`` in ``u`` that would not fit, if we can predict it."""
    if isinstance(u, RationalPolynomial):
        _growth(u).check_power(heights(u), int(k))


def check_value(u: OrePolynomial, x: object) -> None:
    """Refuse a value of ``u`` that would not fit, if ``x`` is a polynomial over its field."""
    if not isinstance(u, RationalPolynomial) or not isinstance(x, SageCommutativePolynomial):
        return
    if u.base_ring().has_coerce_map_from(x.base_ring()):
        degree = 0 if x.parent().is_sparse() else max(0, int(x.degree()))
        of_coefficients = sum(height(u.base_ring()(c)) for c in x.coefficients())
        _growth(u).check_value(heights(u), degree + of_coefficients)


def restore_polynomial(S: OrePolynomials, coefficients: list[FieldElement]) -> OrePolynomial:
    """Rebuild a stored Ore polynomial."""
    return S(coefficients)
