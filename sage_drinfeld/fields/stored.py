"""
Fields that come out of a pickle.

Sage restores a field that another of its versions stored as a stranger: it
prints like today's field, but is not that field, and Singular fails on it.
"""

from functools import partial
from typing import TypeVar

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.residue_field import ResidueField_generic
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..support.interrupts import LONG_ROOT_BITS, opened
from ..support.types import SageRing
from .kinds import present

Element = TypeVar("Element")


def renewed(ring: SageRing[Element]) -> SageRing[Element]:
    """Return this Sage's own copy of a finite field, or of a polynomial ring over one."""
    if isinstance(ring, PolynomialRing_generic | PolynomialQuotientRing_generic):
        old, new = ring.base_ring(), renewed(ring.base_ring())
        if new is old:
            return ring
        if isinstance(ring, PolynomialRing_generic):
            return PolynomialRing(new, ring.variable_name(), sparse=ring.is_sparse())
        cover = renewed(ring.polynomial_ring())
        modulus = present(new).unpack(present(old).pack(ring.modulus().list()))
        return cover.quotient(cover(modulus), ring.variable_name())
    if not isinstance(ring, FiniteField) or isinstance(ring, ResidueField_generic):
        return ring
    if ring._factory_data[1] == GF(2)._factory_data[1]:  # noqa: SLF001 (the version that made it)
        return ring
    p, degree = ring.characteristic(), ring.degree()
    if degree == 1:
        return GF(p)
    modulus = GF(p)["x"]([int(c) for c in ring.modulus()])
    copy = partial(GF, (p, degree), ring.variable_name(), modulus=modulus)
    return opened(degree * p.nbits() > LONG_ROOT_BITS, copy)
