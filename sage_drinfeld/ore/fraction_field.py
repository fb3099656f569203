r"""
The field of fractions of `L\{\tau\}`.
"""

from operator import methodcaller

from sage.categories.map import Map
from sage.rings.polynomial.ore_function_element import (
    OreFunction,
    OreFunction_with_large_center,
    OreFunctionBaseringInjection,
)
from sage.rings.polynomial.ore_function_field import (
    OreFunctionField,
    OreFunctionField_with_large_center,
)
from sage.structure.parent import Parent

from ..support.storage import Reduction
from ..support.types import FieldElement, HomSet, OrePolynomial, SageCategory
from .coercions import category_over, refuse_coercion


class TwistedFunction(OreFunction_with_large_center):
    """A quotient of Ore polynomials. Sage's class fails to write 0 as ``u * v^-1``."""

    def _reverse_fraction(self) -> tuple[OrePolynomial, OrePolynomial]:
        if self.is_zero():
            return self.right_numerator(), self.left_denominator()
        return super()._reverse_fraction()


class _ToConstants(Map):
    """The conversion to ``L``. Sage's refuses 0, and takes ``u^-1 c u`` for the constant ``c``."""

    def _call_(self, x: OreFunction) -> FieldElement:
        if x.left_denominator().degree() > 0 or x.right_numerator().degree() > 0:
            raise TypeError(f"{x} is not a constant function")
        return x.right_numerator().constant_coefficient()


class _FromConstants(OreFunctionBaseringInjection):
    """The inclusion of ``L``, with our conversion as its inverse."""

    def section(self) -> Map:
        return _ToConstants(self.codomain(), self.domain())


class TwistedFunctionField(OreFunctionField_with_large_center):
    """
    The field of fractions of one of our Ore rings.

    Each ring that coerces into the Ore ring coerces into this field, and so does its own field of
    fractions. Sage's class has this the wrong way round: it accepts the rings that contain the Ore
    ring.

    EXAMPLES::

        sage: from sage_drinfeld import TwistedPolynomialRing
        sage: S.<tau> = TwistedPolynomialRing(GF(4), GF(2))
        sage: K = TwistedPolynomialRing(GF(16), GF(2), "tau").fraction_field()
        sage: K.gen() * tau^-2
        tau^(-1)
    """

    Element = TwistedFunction

    def _init_category_(self, category: SageCategory) -> None:
        super()._init_category_(category_over(self.base(), category))

    def __reduce__(self) -> Reduction:
        return methodcaller("fraction_field"), (self._ring,)

    def _element_constructor_(self, *data: object, **options: bool) -> OreFunction:
        if len(data) == 1 and isinstance(x := data[0], OreFunction):
            data = x.right_numerator(), x.left_denominator()
        return super()._element_constructor_(*data, **options)

    def _latex_(self) -> str:
        field, _, rest = self._ring._latex_().rpartition(r"\left[")
        return field + r"\left(" + rest.removesuffix("]") + ")"

    def _coerce_map_from_base_ring(self) -> Map:
        return _FromConstants(self.base_ring(), self)

    def _coerce_map_from_(self, P: Parent) -> bool:
        ring = P._ring if isinstance(P, OreFunctionField) else P  # noqa: SLF001
        return self._ring.has_coerce_map_from(ring)

    def Hom(self, codomain: Parent, category: SageCategory = None) -> HomSet:
        """
        Return the set of morphisms to ``codomain``.

        Sage's fields of Ore fractions cannot take our elements, so they get no coercion from here.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: K = TwistedPolynomialRing(GF(4), GF(2), "x").fraction_field()
            sage: F = GF(4)["x", GF(4).frobenius_endomorphism()].fraction_field()
            sage: F.has_coerce_map_from(K), (~F.gen() * ~K.gen()).parent() is K
            (False, True)
        """
        if isinstance(codomain, OreFunctionField) and not isinstance(
            codomain, TwistedFunctionField
        ):
            refuse_coercion(self, codomain, category)
        return super().Hom(codomain, category)

    def change_var(self, var: str) -> "TwistedFunctionField":
        """
        Return the same field with another name for its variable.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: K = TwistedPolynomialRing(GF(4), GF(2), "x").fraction_field()
            sage: K.change_var("y").change_var("x") is K
            True
        """
        return self._ring.change_var(var).fraction_field()

    change_variable_name = change_var  # its name from Sage 10.10
