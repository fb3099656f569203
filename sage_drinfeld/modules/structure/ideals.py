r"""
Reading the argument of ``phi.ideal_isogeny`` as the generators of an ideal of endomorphisms.

Below, ``pi`` is the Frobenius endomorphism.
"""

from collections.abc import Iterable
from typing import NamedTuple

from sage.categories.finite_sets import FiniteSets
from sage.modules.free_module_element import FreeModuleElement
from sage.rings.function_field.ideal import FunctionFieldIdeal, FunctionFieldIdealInfinite
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.structure.element import Element, parent
from sage.structure.parent import Parent

from ...fields.kinds import is_field, is_finite_field
from ...structure.motive import Combination
from ...support.interrupts import guarded
from ...support.types import Ideal, Module, OrePolynomial
from .. import parsing


class Generators(NamedTuple):
    """The generators of an ideal, apart from any that were given as zero."""

    #: The generators given in ``A[pi]``. As Ore polynomials they may be far too long to hold.
    in_frobenius: list[Combination]
    #: The other generators, as Ore polynomials.
    written_out: list[OrePolynomial]


def listed(gens: Iterable[object] | Ideal) -> list[object]:
    """Return the generators of an ideal, the items of an iterable, or a list of one element."""
    if isinstance(gens, FunctionFieldIdeal | Ideal_generic):
        return _generators_of_ideal(gens)
    if isinstance(gens, Parent) and (gens not in FiniteSets() or is_field(gens)):
        raise TypeError(f"{gens} is neither an ideal nor a list of endomorphisms")
    if isinstance(gens, Element | str) and not isinstance(gens, FreeModuleElement):
        return [gens]  # though polynomials are iterable too
    try:
        items = iter(gens)
    except TypeError:
        return [gens]
    return list(items)


@guarded
def _generators_of_ideal(ideal: Ideal) -> list[object]:
    if isinstance(ideal, FunctionFieldIdealInfinite) or is_field(ideal.ring()):
        raise ValueError(f"{ideal.ring()} is not a ring of endomorphisms")
    # An order may be larger than the endomorphism ring, so only generators over A are enough.
    return list(ideal.gens_over_base() if hasattr(ideal, "gens_over_base") else ideal.gens())


def generators(phi: Module, gens: Iterable[object]) -> Generators:
    """Check that these are endomorphisms of ``phi``, and sort them by how they are given."""
    found = Generators([], [])
    for x in gens:
        x = _in_function_ring(phi, x)
        if _is_in_frobenius(phi, x):
            numerator, denominator = parsing.in_frobenius(phi, x)
            if denominator.degree():
                found.written_out.append(parsing.quotient(phi, numerator, denominator))
            elif numerator:
                found.in_frobenius.append(numerator)
        elif u := _endomorphism(phi, x):
            found.written_out.append(u)
    return found


def _in_function_ring(phi: Module, x: object) -> object:
    """Move ``x`` to ``A`` if it is written in ``T``, whose ring may have no coercion to ``A``."""
    A, ring = phi.function_ring(), parent(x)
    if parsing.is_rational_function(phi, x):
        return parsing.scalar(phi, x)
    is_in_T = (
        isinstance(ring, PolynomialRing_generic)
        and ring.variable_name() == A.variable_name()
        and A.base_ring().has_coerce_map_from(ring.base_ring())
    )
    return A(x) if is_in_T else x


def _is_in_frobenius(phi: Module, x: object) -> bool:
    """Tell whether ``x`` is given in ``A``, in ``A[X]`` or in a function field."""
    A, ring = phi.function_ring(), parent(x)
    if isinstance(ring, PolynomialRing_generic) and A.has_coerce_map_from(ring.base_ring()):
        return True
    return parsing.is_scalar(phi, x) or parsing.is_algebraic(x)


def _endomorphism(phi: Module, x: object) -> OrePolynomial:
    try:
        return parsing.endomorphism(phi, x)
    except (TypeError, ValueError) as error:
        if isinstance(error, ValueError) and not is_finite_field(parent(x)):
            raise
        raise TypeError(
            f"{x} is not a polynomial in the Frobenius over {phi.function_ring()}, "
            "nor an endomorphism"
        ) from error
