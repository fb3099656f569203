"""
Ore polynomials over quotients, towers, residue fields and other fields that ``GF`` did not make.

Sage's algorithms that use the centre fail over those fields. So we run them over the field's
*model*, a field made by ``GF`` whose elements have the same digits, and carry the result back.
"""

from collections.abc import Callable

from sage.rings.polynomial.polynomial_element import Polynomial as SagePolynomial

from ..support.interrupts import guarded
from ..support.types import Charpoly, FieldElement, OrePolynomial, OrePolynomials, Polynomial
from .conversions import digits_of, from_digits
from .factored import Central, FactoredPolynomial, Variable


class _Isomorphism:
    """The map between two Ore rings, and between their centres, that keeps all digits."""

    def __init__(self, source: OrePolynomials, target: OrePolynomials) -> None:
        self._source, self._target = source, target

    def __call__(self, u: OrePolynomial) -> OrePolynomial:
        return from_digits(self._target, digits_of(u))

    def constants(self, coefficients: list[FieldElement], name: str | None) -> Polynomial:
        """Return the image of the central polynomial that has these coefficients."""
        central = self(self._source(self._source.center()(coefficients)))
        return self._target.center(name)(central)


def _through_model(name: str) -> Callable[..., object]:
    """Return a method that runs the method of this name over the model of the field."""

    def method(self: "NonstandardFieldPolynomial", *arguments: object, **options: object) -> object:
        there, back = self._isomorphisms()
        result = getattr(there(self), name)(*arguments, **options)
        return back.constants(result.list(), None) if isinstance(result, SagePolynomial) else result

    method.__name__, method.__doc__ = name, f"Return what Sage's ``{name}`` does."
    return method


class NonstandardFieldPolynomial(FactoredPolynomial):
    """An Ore polynomial over a field that ``GF`` did not make."""

    # The field's elements may be written in Python, where Ctrl-C can fall in a test for zero.
    # These three methods of Sage's would swallow that interrupt.
    __init__ = guarded(FactoredPolynomial.__init__)
    _add_ = guarded(FactoredPolynomial._add_)
    _sub_ = guarded(FactoredPolynomial._sub_)

    def _isomorphisms(self) -> tuple[_Isomorphism, _Isomorphism]:
        S = self.parent()
        model = S._model  # noqa: SLF001
        return _Isomorphism(S, model), _Isomorphism(model, S)

    def reduced_norm(self, var: Variable = None) -> Central:
        """
        Return the reduced norm, as Sage's method does, however the field is written.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: R.<x> = GF(5)[]
            sage: L.<t> = R.quotient(x^2 + 2)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: (tau + t).reduced_norm()
            z + 3

        ALGORITHM:

        The method of the same name, over an isomorphic field that is made by ``GF``.
        """
        there, back = self._isomorphisms()
        norm = back.constants(there(self).reduced_norm().list(), var or None)
        return tuple(norm) if var is False else norm

    def reduced_charpoly(self, var: str | tuple[str, str] | None = None) -> Charpoly:
        """
        Return the reduced characteristic polynomial, whose coefficients lie in the centre.

        ``var`` is the name of its variable, or a pair of that name and a name for the variable of
        the centre.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: R.<x> = GF(5)[]; L.<t> = R.quotient(x^2 + 2)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: tau.reduced_charpoly()
            x^2 + 4*z

        ALGORITHM:

        The method of the same name, over an isomorphic field that is made by ``GF``.
        """
        there, back = self._isomorphisms()
        name, central = var if isinstance(var, tuple | list) else (var or "x", None)
        coefficients = [back.constants(c.list(), central) for c in there(self).reduced_charpoly()]
        return self.parent().center(central)[name](coefficients)

    def type(self, N: Polynomial) -> list[int]:
        """
        Return the type at a prime ``N`` of the centre, as Sage's method does.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: R.<x> = GF(5)[]; L.<t> = R.quotient(x^2 + 2)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: (tau^2 - 1).type(S.center().gen() - 1)
            [2]

        ALGORITHM:

        The method of the same name, over an isomorphic field that is made by ``GF``.
        """
        there, _ = self._isomorphisms()
        return there(self).type(there.constants(self.parent().center()(N).list(), None))


for _name in (
    "bound",
    "optimal_bound",
    "count_factorizations",
    "count_irreducible_divisors",
    "is_irreducible",
):
    setattr(NonstandardFieldPolynomial, _name, _through_model(_name))
