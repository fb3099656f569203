"""
Making a module over an infinite field, in the class that suits the field.
"""

from sage.misc.classcall_metaclass import typecall

from ..support.types import FieldElement, Module
from ..support.versions import SageCharacteristicZero, SageRational, beside_sage
from .category import OurCategory, a_field_of
from .lseries import LSeriesMethods
from .rational import RationalDrinfeldModule


def new_module(category: OurCategory, coefficients: list[FieldElement]) -> Module:
    """
    Return the module of a category that has these coefficients. It is made only once.

    Its class derives from the class that Sage would choose for it.
    """
    a_field, key = a_field_of(category), tuple(coefficients)
    if (phi := a_field.modules.get(key)) is None:
        # Building the Ore ring may refine the category of the base, on which the class depends.
        gen = a_field.ore_ring(coefficients)
        if a_field.is_rational:
            cls = beside_sage(RationalDrinfeldModule, SageRational, category.base())
        else:
            cls = beside_sage(LSeriesMethods, SageCharacteristicZero, category.base())
        phi = a_field.modules[key] = typecall(cls, gen, category)
    return phi
