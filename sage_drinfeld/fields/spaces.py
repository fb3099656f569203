"""
Spaces of polynomials, matrices and vectors, over exactly the given field.

In Sage, two quotient rings that differ only in the names of their generators are equal. So when
asked for a space over one of them, Sage's caches may return a space over the other, whose elements
print in the wrong variable. The functions here notice that, and build a new space.

EXAMPLES::

    sage: from sage_drinfeld.fields.spaces import polynomial_ring
    sage: A.<T> = GF(3)[]
    sage: K.<s> = A.quotient(T^2 + 1); L.<t> = A.quotient(T^2 + 1)
    sage: rings = polynomial_ring(K, "y"), polynomial_ring(L, "y")
    sage: [R.base_ring().gen() for R in rings]
    [s, t]
"""

from sage.matrix.matrix_space import MatrixSpace
from sage.misc.classcall_metaclass import typecall
from sage.misc.weak_dict import WeakValueDictionary
from sage.modules.free_module import FreeModule, FreeModule_ambient_field
from sage.rings.polynomial.polynomial_ring import PolynomialRing_field
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Vector

from ..support.types import Matrix, Polynomials, RingElement, SageField, SageRing

_rings = WeakValueDictionary()


def polynomial_ring(field: SageField, name: str) -> Polynomials:
    """Return the ring of polynomials in one variable."""
    ring = PolynomialRing(field, name)
    if ring.base_ring() is field:
        return ring
    return _rings.setdefault((id(field), name), PolynomialRing_field(field, name))


def matrix_space(
    ring: SageRing[RingElement], size: int, implementation: str | type | None
) -> SageRing[Matrix]:
    """Return the space of square matrices."""
    space = MatrixSpace(ring, size, implementation=implementation)
    if space.base_ring() is ring:
        return space
    return typecall(MatrixSpace, ring, size, size, False, space.Element)


def vector_space(ring: SageRing[RingElement], size: int) -> SageRing[Vector]:
    """Return the space of row vectors."""
    space = FreeModule(ring, size)
    return space if space.base_ring() is ring else FreeModule_ambient_field(ring, size)
