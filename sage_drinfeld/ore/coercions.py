"""
Deciding which Ore rings coerce into which.

Sage compares only the names of the variables and the base rings. So it would mix polynomials whose
twists differ, and multiply them wrongly.
"""

from sage.categories.algebras import Algebras
from sage.categories.rings import Rings
from sage.rings.polynomial.ore_function_field import OreFunctionField
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import parent
from sage.structure.parent import Parent

from ..fields.kinds import is_finite_field, present
from ..support.types import OrePolynomial, OrePolynomials, SageCategory, SageField


def ore_ring_of(P: Parent) -> OrePolynomials | None:
    """Return an Ore ring itself, the one inside a field of Ore fractions, or else ``None``."""
    if isinstance(P, OreFunctionField):
        return P._ring  # noqa: SLF001
    return P if isinstance(P, OrePolynomialRing) else None


def twists_agree(P: OrePolynomials, Q: OrePolynomials) -> bool:
    """Tell whether converting coefficients, from ``P`` to ``Q``, respects products."""
    if not is_finite_field(P.base_ring()):
        return False
    z = present(P.base_ring()).generator()
    return Q((P([0, 1]) * P([z])).list()) == Q([0, 1]) * Q([z])


def coerces(P: OrePolynomials, Q: OrePolynomials) -> bool:
    """Tell whether ``P`` is a subring of ``Q``, with the same variable."""
    return (
        P.variable_name() == Q.variable_name()
        and Q.base_ring().has_coerce_map_from(P.base_ring())
        and twists_agree(P, Q)
    )


def operand(S: OrePolynomials, u: object) -> OrePolynomial:
    """Return ``u`` as an element of ``S``. Refuse an Ore polynomial whose twist is another."""
    if (R := ore_ring_of(parent(u))) is not None and not S.has_coerce_map_from(R):
        small, large = (S, R) if R.base_ring().has_coerce_map_from(S.base_ring()) else (R, S)
        if not twists_agree(small, large):
            raise TypeError(f"{u} lies in {R}, whose twist is not that of {S}")
    return S(u)


def refuse_coercion(domain: Parent, codomain: Parent, category: SageCategory) -> None:
    """
    Stop Sage from making a coercion, when called from the method ``Hom`` of its domain.

    Sage lets the codomain alone decide on a coercion. But it then asks the domain for the set of
    ring morphisms, and an error there cancels the coercion. For an explicit conversion Sage asks
    for partial maps instead, so conversions still work.
    """
    if category is not None and category.is_subcategory(Rings()):
        raise CoercionException(f"no coercion from {domain} to {codomain}")


def category_over(L: SageField, category: SageCategory) -> SageCategory:
    """
    Return the category for an algebra over ``L``, given the ``category`` that Sage chose.

    Two quotient rings that differ only in the name of their variable are equal. So Sage's cached
    category of algebras may belong to the other one. We then use a category that names no field.
    """
    if Algebras(L).base_ring() is L:
        return category
    return Algebras(L.category())._with_axioms(category.axioms())  # noqa: SLF001
