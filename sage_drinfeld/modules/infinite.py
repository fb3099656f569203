"""
Choosing the class of a module over an infinite field.
"""

from functools import cache
from typing import Any

from sage.misc.classcall_metaclass import typecall
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.structure.dynamic_class import dynamic_class

from ..support.versions import sage_module
from .drinfeld_module import DrinfeldModule
from .rational import RationalDrinfeldModule


def infinite_module(gen: Any, category: Any) -> Any:
    """Return a new module, of a subclass of the class that Sage would choose."""
    A, field = category.function_ring(), category._field
    if _is_rational(A, field) and category._gamma == field.gen():
        ours, sages = RationalDrinfeldModule, _rational_type()
    else:
        original = sage_module(A, category._pack(gen), field, gen.variable_name())
        ours, sages = DrinfeldModule, type(original)
    return typecall(dynamic_class(ours.__name__, (ours, sages), doccls=ours), gen, category)


def _is_rational(A: Any, field: Any) -> bool:
    ring = field.ring() if isinstance(field, FractionField_generic) else None
    return isinstance(ring, PolynomialRing_generic) and ring.base_ring() is A.base_ring()


@cache
def _rational_type() -> type:
    # Sage's constructor computes T^q, so ask it about a small q.
    A = GF(2)["T"]
    return type(sage_module(A, [A.gen(), 1], A.fraction_field(), "t"))
