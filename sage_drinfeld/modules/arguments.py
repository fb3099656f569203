"""
Checking the arguments of ``DrinfeldModule``, and finding the base field from them.
"""

from typing import Any

from sage.categories.rings import Rings
from sage.rings.algebraic_closure_finite_field import AlgebraicClosureFiniteField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.ore_polynomial_element import OrePolynomial
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.ring_extension import RingExtension_generic
from sage.structure.element import get_coercion_model, parent

from ..fields.kinds import backend, is_field, is_finite_field
from ..ore.conversions import extension_under
from ..ore.ring import TwistedPolynomialRing
from ..support.types import FieldElement, Polynomials, SageField
from ..support.versions import ORE_RING_OVER_EXTENSION


def check_function_ring(A: Any) -> None:
    """Refuse anything but a polynomial ring over a finite field."""
    if not isinstance(A, PolynomialRing_generic):
        raise NotImplementedError("function ring must be a polynomial ring")
    if not is_finite_field(A.base_ring()):
        raise TypeError("function ring base must be a finite field")


def coefficients_and_field(
    A: Polynomials, gen: Any, field: SageField | None
) -> tuple[list[FieldElement], SageField]:
    """Return the coefficients of a generator, and the field that the module lies over."""
    if not isinstance(gen, OrePolynomial | list | tuple):
        raise TypeError("generator must be list of coefficients or Ore polynomial")
    coefficients = list(gen)
    if not coefficients:
        raise ValueError("generator must have positive degree, but it has no coefficients")
    if field is None:
        field = gen.base_ring() if isinstance(gen, OrePolynomial) else _field_of(A, coefficients)
    if ORE_RING_OVER_EXTENSION and isinstance(field, RingExtension_generic) and field.base() is A:
        field = backend(field)
    check_base_field(field)
    return coefficients, field


def is_over_another_field(A: Polynomials, gen: object, field: SageField) -> bool:
    """
    Tell whether ``gen`` is one of our Ore polynomials, over a finite field that is not ``field``.
    """
    if not isinstance(ring := parent(gen), TwistedPolynomialRing):
        return False
    extension = extension_under(ring)
    return extension.Fq is A.base_ring() and backend(extension.L) is not backend(field)


def check_base_field(field: SageField) -> None:
    """Refuse a base that is no field, or that is an algebraic closure."""
    if not is_field(field):
        raise ValueError("generator coefficients must live in a field")
    if isinstance(field, AlgebraicClosureFiniteField_generic):
        raise NotImplementedError(
            "modules over an algebraic closure are not implemented: use a finite subfield, "
            "such as the one that as_finite_field_element() gives"
        )


def _field_of(A: Polynomials, coefficients: list[FieldElement]) -> SageField:
    """Return the least field that holds the coefficients. Plain integers lie in ``GF(q)``."""
    try:
        ring = get_coercion_model().common_parent(*coefficients)
    except TypeError:
        parents = list(dict.fromkeys(map(parent, coefficients)))
        characteristics = {P.characteristic() for P in parents if P in Rings() and P is not ZZ}
        if 0 in characteristics:
            raise ValueError("function ring base must coerce into base field") from None
        cause = "mixed characteristics" if len(characteristics) > 1 else "no common parent"
        raise ValueError(f"generator coefficients have {cause}: {parents}") from None
    if ring is int or ring is ZZ:
        return A.base_ring()
    if not is_field(ring) and ring in Rings() and ring.is_integral_domain():
        return ring.fraction_field()
    return ring
