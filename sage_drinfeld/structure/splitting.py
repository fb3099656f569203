"""
Splitting fields and roots of polynomials over a finite field that is written as a quotient.

Sage knows no algebraic closure of such a field, and factors over it slowly. So we factor over a
copy of the field that is made with ``GF``, and carry the factors back. A polynomial is given as
the list of its coefficients, lowest degree first.
"""

from math import lcm

from ..fields.kinds import variable_names
from ..fields.spaces import polynomial_ring
from ..support.types import FieldElement, SageField
from .torsion import PlainCopy


def splitting_field(field: SageField, f: list[FieldElement]) -> SageField:
    """Return the least extension in which a polynomial splits, as a quotient over ``field``."""
    copy = PlainCopy(field)
    factors = [g for g, _ in copy.polynomial(f).factor()]
    degree = lcm(*(g.degree() for g in factors))
    if degree == 1:
        return field
    modulus = max(factors, key=lambda g: g.degree())
    if modulus.degree() < degree:
        modulus = modulus.parent().irreducible_element(degree)
    name = "w"
    while name in variable_names(field):
        name += "w"
    ring = polynomial_ring(field, name)
    modulus = ring(copy.given(modulus.list()))
    # Sage's own test of irreducibility would look for a Conway polynomial, which is slow.
    modulus.is_irreducible.set_cache(True)  # type: ignore[attr-defined]
    return ring.quotient(modulus, name)


def roots(field: SageField, f: list[FieldElement]) -> list[FieldElement]:
    """Return the roots of a polynomial in a field, with repeats."""
    copy = PlainCopy(field)
    factors = copy.polynomial(f).factor()
    return copy.given([-g[0] for g, k in factors if g.degree() == 1 for _ in range(k)])
