r"""
Reading an argument as an operator on a Drinfeld module.
"""

from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism
from sage.structure.element import parent

from ..evaluation.charpoly import Generator
from ..ore.operations import extension_under, intertwines
from ..support.types import Module, OrePolynomial


def generator_of(phi: Module) -> Generator:
    """Return one of our modules over a finite field, as digits."""
    return phi._generator  # noqa: SLF001


def is_scalar(phi: Module, x: object) -> bool:
    """Tell whether ``x`` is given as an element of the function ring."""
    return phi.function_ring().has_coerce_map_from(parent(x))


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
    if is_scalar(phi, u):
        return phi(u)
    if not S.has_coerce_map_from(parent(u)):
        raise TypeError(
            f"an endomorphism must be a morphism, an element of {S} or an element of the "
            f"function ring, not an element of {parent(u)}"
        )
    if not intertwines(ore := S(u), phi.gen(), phi.gen()):
        raise ValueError(
            "the Ore polynomial is not an endomorphism: it does not commute with phi_T"
        )
    return ore
