"""
Recognising how a field of Sage's is written, and asking questions that Sage fails on for some.

:func:`present` returns the *presentation* of a finite field: the object that converts between its
elements and their *digits*, which are their coordinates over the prime field.

EXAMPLES::

    sage: from sage_drinfeld.fields.kinds import present
    sage: R.<x> = GF(4)[]
    sage: L.<t> = GF(4).extension(x^3 + x + 1)
    sage: presentation = present(L)
    sage: presentation.degree
    6
    sage: presentation.elements(presentation.digits([t^2 + 1]))
    [t^2 + 1]
"""

from functools import lru_cache
from typing import Any

from sage.misc.latex import latex
from sage.rings.abc import IntegerModRing
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_givaro import FiniteField_givaro
from sage.rings.finite_rings.finite_field_ntl_gf2e import FiniteField_ntl_gf2e
from sage.rings.finite_rings.finite_field_pari_ffelt import FiniteField_pari_ffelt
from sage.rings.polynomial.polynomial_quotient_ring import (
    PolynomialQuotientRing_field,
    PolynomialQuotientRing_generic,
)
from sage.rings.ring_extension import RingExtension_generic

from ..arithmetic import thresholds
from ..support.types import Polynomials, SageField
from .presentation import (
    PackedPresentation,
    PariPresentation,
    Presentation,
    PrimePresentation,
    WrappedPresentation,
)
from .tower import TowerPresentation


def backend(ring: SageField) -> SageField:
    """Return ``L`` for ``L.over(base)``, and any other ring as it is."""
    return ring.backend(force=True) if isinstance(ring, RingExtension_generic) else ring


def plain_copy(given: Presentation) -> Presentation:
    """Return the presentation of an ordinary ``GF`` with the same digits: if it can, ``given``."""
    return given if given.is_plain else present(given.plain_field("w"))


def coerces(domain: SageField | Polynomials, codomain: SageField) -> bool:
    """
    Tell whether there is a coercion from ``domain`` to ``codomain``.

    Sage's own test raises an error on two quotient rings in different variables.
    """
    try:
        return bool(codomain.has_coerce_map_from(domain))
    except TypeError:
        return False


def latex_of(field: SageField) -> str:
    """Return the LaTeX of a field. Sage's ``latex`` fails on some fields ``L.over(base)``."""
    try:
        return str(latex(field))
    except TypeError:
        return str(latex(backend(field)))


def is_field(ring: Any) -> bool:
    """Tell whether ``ring``, which may be any object, is a field."""
    if isinstance(backend(ring), FiniteField | PolynomialQuotientRing_field):
        return True  # Sage would test the modulus for irreducibility again
    return hasattr(ring, "is_field") and bool(backend(ring).is_field())


def is_finite_field(ring: Any) -> bool:
    """Tell whether ``ring``, which may be any object, is a finite field."""
    try:
        return isinstance(ring, FiniteField) or is_field(ring) and bool(backend(ring).is_finite())
    except (AttributeError, NotImplementedError):
        return False


def variable_names(field: SageField) -> set[str]:
    """Return the names that occur when elements of a finite field are printed."""
    names = set(getattr(field, "_names", None) or ())
    if isinstance(field, RingExtension_generic):
        return names | variable_names(backend(field))
    if isinstance(field, PolynomialQuotientRing_generic):
        return names | variable_names(field.base_ring())
    return names


def present(field: SageField) -> Presentation:
    """Return the presentation of a finite field."""
    return _present(id(field), field)


# Quotient rings that differ only in their names are equal, so the cache also needs their id.
@lru_cache(4 * thresholds.CACHED_FIELDS)
def _present(_identity: int, field: SageField) -> Presentation:
    if isinstance(field, RingExtension_generic):
        return WrappedPresentation(field, present(backend(field)))
    if isinstance(field, PolynomialQuotientRing_generic):
        return TowerPresentation(field, present(field.base_ring()))
    if isinstance(field, IntegerModRing) or (
        isinstance(field, FiniteField) and field.degree() == 1
    ):
        return PrimePresentation(field)
    if isinstance(field, FiniteField_pari_ffelt):
        return PariPresentation(field)
    if isinstance(field, FiniteField_givaro | FiniteField_ntl_gf2e):
        return PackedPresentation(field, isinstance(field, FiniteField_givaro))
    raise NotImplementedError(
        f"cannot compute in {field}: write it with GF, or as a quotient of a polynomial ring "
        "in one variable over a finite field"
    )
