"""
Choosing the class of a module over an infinite field.
"""

from sage.misc.classcall_metaclass import typecall
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field_rational import RationalFunctionField
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic

from ..support.types import FieldElement, Module
from ..support.versions import SageCharacteristicZero, SageRational, beside_sage
from .category import OurCategory, ground_of, makers
from .drinfeld_module import DrinfeldModule
from .ground import Ground
from .rational import RationalDrinfeldModule


def _module(category: OurCategory, coefficients: list[FieldElement]) -> Module:
    """Return the one such module, of a subclass of the class that Sage would choose."""
    ground, key = ground_of(category), tuple(coefficients)
    if (phi := ground.modules.get(key)) is None:
        gen = ground.ore_ring(coefficients)  # first, since it may refine the category of the base
        if _is_rational(ground):
            cls = beside_sage(RationalDrinfeldModule, SageRational, category.base())
        else:
            cls = beside_sage(DrinfeldModule, SageCharacteristicZero, category.base())
        phi = ground.modules[key] = typecall(cls, gen, category)
    return phi


def _is_rational(ground: Ground) -> bool:
    field = ground.field
    field = field.field() if isinstance(field, RationalFunctionField) else field
    ring = field.ring() if isinstance(field, FractionField_generic) else None
    is_polynomial = (
        isinstance(ring, PolynomialRing_generic) and ring.base_ring() is ground.A.base_ring()
    )
    return is_polynomial and ground.gamma == ground.field.gen()


makers[Ground] = _module
