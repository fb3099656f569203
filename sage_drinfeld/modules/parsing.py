r"""
Reading an argument as an element of the function ring `A`, an Ore polynomial or an endomorphism.

Users may give these in many forms: as lists, morphisms, ideals, rational functions, or polynomials
in the Frobenius `\pi`.
"""

from typing import Any

from sage.arith.functions import lcm
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism
from sage.rings.function_field.function_field_polymod import FunctionField_polymod
from sage.rings.function_field.function_field_rational import RationalFunctionField
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.structure.element import parent

from ..evaluation.digit_module import DigitModule
from ..fields.kinds import backend, is_finite_field
from ..ore.conversions import extension_under, from_digits
from ..ore.images import intertwines
from ..structure.isogenies import element
from ..support import limits
from ..support.types import Module, OrePolynomial, Polynomial
from .a_field import FiniteAField, convert
from .category import a_field_of


def digit_module_of(phi: Module) -> DigitModule:
    """Return the form in which the algorithms take one of our modules over a finite field."""
    return phi._digit_module  # noqa: SLF001


def is_scalar(phi: Module, x: object) -> bool:
    """Tell whether ``x`` is given as an element of the function ring."""
    return phi.function_ring().has_coerce_map_from(parent(x))


def scalar(phi: Module, a: Any) -> Polynomial:
    """
    Return ``a`` as an element of the function ring.

    An element of the base field must lie in ``GF(q)``. Sage's conversion would take any, and read
    its digits as the coefficients of a polynomial.
    """
    A, ring = phi.function_ring(), parent(a)
    if ring is A:
        return a
    if isinstance(a, Ideal_generic):
        return scalar(phi, a.gen())
    if is_rational_function(phi, a):
        if a.denominator().degree():
            raise ValueError(f"{a} is not in the function ring")
        return A(a.numerator().list()) // A(a.denominator().list())
    if A.has_coerce_map_from(ring) or not is_finite_field(ring):
        return A(a)
    a_field = a_field_of(phi.category())
    if not isinstance(a_field, FiniteAField) or not (
        backend(ring) is backend(a_field.field) or a_field.field.has_coerce_map_from(ring)
    ):
        raise TypeError(f"{a} lies in {ring}, not in the function ring")
    return A(a_field.extension.retract(convert(a_field.field, a)))


def is_rational_function(phi: Module, x: object) -> bool:
    """Tell whether ``x`` is given in the fraction field of the function ring."""
    A, ring = phi.function_ring(), parent(x)
    if isinstance(ring, RationalFunctionField):
        k, Fq = ring.constant_field(), A.base_ring()
        is_same = k == Fq or k.cardinality() == Fq.cardinality() == Fq.characteristic()
        return is_same and ring.variable_name() == A.variable_name()
    return isinstance(ring, FractionField_generic) and A.has_coerce_map_from(ring.ring())


def is_algebraic(x: object) -> bool:
    """Tell whether ``x`` lies in a finite extension of a function field, such as ``Fq(T)[pi]``."""
    return isinstance(parent(x), FunctionField_polymod)


def in_frobenius(phi: Module, x: Any) -> tuple[list[Polynomial], Polynomial]:
    """
    Write an element of ``A[X]`` or of ``Fq(T)[pi]`` as a polynomial in ``pi`` over a denominator.

    Return the coefficients of that polynomial, and the denominator. All lie in the copy of ``A`` in
    which ``structure`` computes.
    """
    digit_module, A, ring = digit_module_of(phi), phi.function_ring(), parent(x)
    chi, plain, denominator = digit_module.chi, digit_module.function_ring.plain, A.one()
    if is_algebraic(x):
        is_ours = is_rational_function(phi, ring.base_field().gen())
        if not is_ours or chi.list() != [scalar(phi, c) for c in ring.polynomial()]:
            raise ValueError(f"{x} is not in the function field of the Frobenius of this module")
        common = lcm([c.denominator() for c in x.list()])
        x, denominator = chi.parent()([scalar(phi, c * common) for c in x.list()]), A(common.list())
    elif (
        isinstance(ring, PolynomialRing_generic)
        and A.has_coerce_map_from(ring.base_ring())
        and not is_scalar(phi, x)
    ):
        limits.check_degree(x.degree() * digit_module.extension.n)
        x = chi.parent()(x.list())
    elif is_scalar(phi, x):
        x = chi.parent()([scalar(phi, x)])
    else:
        raise TypeError(f"{x} is not a polynomial in the Frobenius over {A}")
    return [plain(a) for a in (x % chi).list()], plain(denominator)


def quotient(phi: Module, numerator: list[Polynomial], denominator: Polynomial) -> OrePolynomial:
    """Return the Ore polynomial of ``numerator(pi) / denominator``, if it is an endomorphism."""
    if not numerator:
        return phi.ore_polring().zero()
    if (digits := element(digit_module_of(phi), numerator, denominator)) is None:
        raise ValueError("this element of the function field is not an endomorphism")
    return from_digits(phi.ore_polring(), digits)


def ore_polynomial(phi: Module, x: Any) -> OrePolynomial:
    """Return ``x`` in the Ore ring of ``phi``. Refuse a finite field that does not coerce there."""
    S = phi.ore_polring()
    if is_algebraic(x) and phi.is_finite():
        return quotient(phi, *in_frobenius(phi, x))
    if (
        is_finite_field(parent(x))
        and not S.has_coerce_map_from(parent(x))
        and backend(parent(x)) is not backend(S.base_ring())
    ):
        raise TypeError(f"{x} lies in {parent(x)}, not in {S.base_ring()}")
    return S(list(x) if isinstance(x, tuple) else x)


def endomorphism(phi: Module, u: object) -> OrePolynomial:
    """Return the Ore polynomial of an endomorphism of ``phi``, however it is given."""
    S = phi.ore_polring()
    if u is None:
        return S.gen() ** extension_under(S).n
    if isinstance(u, DrinfeldModuleMorphism):
        if u.domain() != u.codomain():
            raise ValueError("the morphism is an isogeny to another module, not an endomorphism")
        if phi != u.domain():
            raise ValueError("the morphism is an endomorphism of another Drinfeld module")
        return S(u.ore_polynomial())
    if is_scalar(phi, u) or is_rational_function(phi, u):
        return phi(u)
    if is_algebraic(u):
        return quotient(phi, *in_frobenius(phi, u))
    if not isinstance(u, list | tuple) and not S.has_coerce_map_from(parent(u)):
        raise TypeError(
            f"an endomorphism must be a morphism, an element of {S} or an element of the "
            f"function ring, not an element of {parent(u)}"
        )
    if not intertwines(ore := ore_polynomial(phi, u), phi.gen(), phi.gen()):
        raise ValueError(
            "the Ore polynomial is not an endomorphism: it does not commute with phi_T"
        )
    return ore
