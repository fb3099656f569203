r"""
Ore polynomials as operators on a Drinfeld module: the `\phi_a`, and the morphisms.
"""

from typing import Any

from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism
from sage.structure.element import parent

from ..fields.interrupts import shielded
from ..support import limits


def image(phi_T: Any, a: Any) -> Any:
    """Return ``phi_a``, by joining halves with the powers ``phi_T^(2^k)``."""
    ring = phi_T.parent()
    extension, degree = ring._extension, int(a.degree() * phi_T.degree())
    limits.check_degree(degree)
    limits.check_coefficients(extension.p, extension.top.degree, degree)
    zero = shielded(ring.zero)
    parts, power = [ring([extension.embed(c)]) for c in shielded(a.list)] or [zero], None
    while len(parts) > 1:
        power = phi_T if power is None else power * power
        pairs = zip(parts[::2], [*parts[1::2], zero], strict=False)
        parts = [low + high * power for low, high in pairs]
    return parts[0]


def preimage(phi_T: Any, u: Any, A: Any) -> Any:
    """Return the ``a`` such that ``phi_a = u``."""
    digits = u.adic_expansion(phi_T)
    if all(digit.is_constant() for digit in digits):
        try:
            return shielded(A, u.parent()._extension.retract_all([digit[0] for digit in digits]))
        except ValueError:
            pass
    raise ValueError("input must be in the image of the Drinfeld module")


def is_scalar(phi: Any, x: Any) -> bool:
    """Tell whether ``x`` is given as an element of the function ring."""
    return bool(phi.function_ring().has_coerce_map_from(parent(x)))


def endomorphism(phi: Any, u: Any) -> Any:
    """Return the Ore polynomial of an endomorphism of ``phi``, however it is given."""
    ring = phi.ore_polring()
    if u is None:
        return ring.gen() ** ring._extension.n
    if isinstance(u, DrinfeldModuleMorphism):
        if u.domain() != u.codomain():
            raise ValueError("the morphism is an isogeny to another module, not an endomorphism")
        if phi != u.domain():
            raise ValueError("the morphism is an endomorphism of another Drinfeld module")
        return ring(u.ore_polynomial())
    if is_scalar(phi, u):
        return phi(u)
    if not ring.has_coerce_map_from(parent(u)):
        raise TypeError(
            f"an endomorphism must be a morphism, an element of {ring} or an element of the "
            f"function ring, not an element of {parent(u)}"
        )
    if not (u := ring(u))._intertwines(phi.gen(), phi.gen()):
        raise ValueError(
            "the Ore polynomial is not an endomorphism: it does not commute with phi_T"
        )
    return u
