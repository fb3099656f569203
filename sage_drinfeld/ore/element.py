r"""
Elements of `L\{\tau\}`: Sage's, with the long operations sent to arrays.
"""

from collections.abc import Callable, Iterable
from functools import partial
from operator import eq, invert
from typing import Any

from sage.arith.power import generic_power
from sage.rings.integer import Integer
from sage.rings.polynomial.skew_polynomial_finite_field import SkewPolynomial_finite_field_dense
from sage.structure.element import coerce_binop
from sage.structure.element import parent as parent_of

from .._storage import stored
from ..arithmetic import thresholds
from ..arithmetic.field import Field
from ..fields.interrupts import each, shielded, shielded_if
from ..support import limits
from . import batched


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

    def __init__(self, *arguments: Any, **options: Any) -> None:
        shielded(partial(super().__init__, *arguments, **options))

    def __reduce__(self) -> tuple[Any, ...]:
        parent = self.parent()
        return stored("ore polynomial", parent, parent._extension.top.pack(self.list()))

    def _add_(self, right: Any) -> Any:
        return shielded(super()._add_, right)

    def _sub_(self, right: Any) -> Any:
        return shielded(super()._sub_, right)

    def _mul_(self, right: Any) -> Any:
        return self._in_short_calls(self._times, right)

    def _times(self, right: Any) -> Any:
        rows, columns = len(self.list(False)), len(right.list(False))
        if rows <= 1 or columns == 0:
            return super()._mul_(right)
        limits.check_degree(rows + columns - 2)
        left_terms, right_terms = self._terms(), right._terms()
        if self._is_long(len(left_terms), len(right_terms)):
            return self._from_rows(self._compute(batched.product, self.list(), right.list()))
        parent = self.parent()
        coefficients = [parent.base_ring().zero()] * (rows + columns - 1)
        # Sage's product would conjugate the zero coefficients too.
        for i, a in left_terms.items():
            sigma = parent.twisting_morphism(i % parent._extension.n)
            for j, b in right_terms.items():
                coefficients[i + j] += a * (b if b.is_one() else sigma(b))
        return parent.element_class(parent, coefficients, check=False)

    def _lmul_(self, scalar: Any) -> Any:
        return self._mul_(self.parent()([scalar]))

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        if modulus is not None or self.degree() <= 0 or not isinstance(exponent, int | Integer):
            return super().__pow__(exponent, modulus)
        limits.check_degree(self.degree() * exponent)
        if exponent <= 0:
            return super().__pow__(exponent, None)
        if shielded(self.is_monomial):
            return shielded(self.shift, self.degree() * (exponent - 1))
        return generic_power(self, exponent)

    @coerce_binop
    def right_quo_rem(self, other: Any) -> tuple[Any, Any]:
        r"""
        Return `(q, r)` such that ``self`` is `q \cdot` ``other`` `+ r`, with `r` of lower degree.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: ((z*tau + 1) * (tau^2 + z) + tau).right_quo_rem(tau^2 + z)
            (z*tau + 1, tau)
        """
        if not other or not self._is_long(self.degree() - other.degree() + 1, other.degree() + 1):
            return self._in_short_calls(super().right_quo_rem, other)
        unit = self._in_short_calls(invert, other.leading_coefficient())
        quotient, remainder = self._compute(
            batched.right_quo_rem, self.list(), other.list(), [unit]
        )
        return self._from_rows(quotient), self._from_rows(remainder)

    def operator_eval(self, eval_pt: Any) -> Any:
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

    def multi_point_evaluation(self, eval_pts: Iterable[Any]) -> list[Any]:
        r"""
        Return the list of the values at the points ``eval_pts``.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: (tau - 1).multi_point_evaluation([2, z])
            [0, 2*z^2 + 3*z + 4]
        """
        points, L, super_eval = list(eval_pts), self.base_ring(), super().operator_eval
        if all(L.has_coerce_map_from(parent_of(x)) for x in points):
            points = each(L, points)
            if self._is_long(self.degree() + 1, len(points)):
                values = self._compute(batched.evaluate, self.list(), points)
                return list(self.parent()._extension.top.elements(values))
            return [self._in_short_calls(super_eval, x) for x in points]
        return [super_eval(x) for x in points]

    def adic_expansion(self, g: Any) -> list[Any]:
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
        digits = [self]
        for power in reversed(powers):
            digits = [half for f in digits for half in reversed(f.right_quo_rem(power))]
        return digits[: self.degree() // g.degree() + 1]

    def reduced_norm(self, var: Any = None) -> Any:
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
        ring = self.parent()
        if ring._extension.top.is_plain or not self:
            return super().reduced_norm(var)
        given, model = ring._extension, ring._model()
        norm = model(given.transfer(self.list(), model._extension)).reduced_norm(False)
        images = model._extension.transfer([model._embed_constants(c) for c in norm], given)
        coefficients = tuple(given.retract_all(images))
        return coefficients if var is False else ring.center(var)(coefficients)

    def _intertwines(self, a: Any, b: Any) -> bool:
        """Tell whether ``self * a == b * self``."""
        if self._is_frobenius():
            return bool(shielded(eq, a, b))
        if a.degree() == b.degree() and self._is_long(len(self._terms()), len(a._terms())):
            return not self._compute(batched.commutator, self.list(), a.list(), b.list()).any()
        return bool(shielded(eq, self * a, b * self))

    def _is_frobenius(self) -> bool:
        """Tell whether this is ``tau^n``."""
        return bool(self.degree() == self.parent()._extension.n and shielded(self.is_monomial))

    def _terms(self) -> Any:
        """Return the coefficients that are not zero, by degree."""
        return shielded(self.dict)

    def _is_long(self, rows: int, columns: int) -> bool:
        top = self.parent()._extension.top
        sizes = (int(rows), int(columns), top.degree, top.is_tabulated)
        return rows > 0 and thresholds.prefers_batched_ore(*sizes)

    def _in_short_calls(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Compute with Sage's elements. If they are small, Ctrl-C waits for the current step."""
        return shielded_if(self.parent()._extension.is_short, function, *arguments)

    def _compute(self, function: Callable[..., Any], *lists: list[Any]) -> Any:
        """Call a function of arrays on lists of elements, and return its results as digits."""
        extension = self.parent()._extension
        limits.check_coefficients(extension.p, extension.top.degree, sum(map(len, lists)))

        def work(field: Field) -> Any:
            result = function(field, *(field.encode(extension.top.digits(x)) for x in lists))
            if isinstance(result, tuple):
                return [field.decode(x) for x in result]
            return field.decode(result)

        return extension.compute(work)

    def _from_rows(self, digits: Any) -> Any:
        return self.parent()(self.parent()._extension.top.elements(digits))

    def _key(self) -> tuple[Any, ...]:
        """Return a value that identifies this element in its ring, and is quick to hash."""
        terms = self._terms()
        digits = self.parent()._extension.top.digits(list(terms.values()))
        return tuple(terms), tuple(digits.flat) if digits.dtype == object else digits.tobytes()


def restore_polynomial(ring: Any, coefficients: list[Any]) -> Any:
    """Rebuild a stored Ore polynomial."""
    return ring(ring._extension.top.unpack(coefficients))
