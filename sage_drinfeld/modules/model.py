"""
Moving modules to fields where Sage's own algorithms work, and their results back.
"""

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..ore.operations import digits_of
from ..support.types import Module, Polynomial
from .category import finite_category, finite_ground_of, module_of


def model_of(phi: Module) -> Module:
    """Return the module with the same digits over plain fields, which is often ``phi``."""
    ground = finite_ground_of(phi)
    model = ground.extension.model
    if model is ground.extension and not ground.A.is_sparse():
        return phi
    g = model.top.elements(digits_of(phi.gen()))
    return module_of(finite_category(PolynomialRing(model.Fq, "T"), model, g[0], "tau"), g)


def scalar_from_model(phi: Module, a: Polynomial) -> Polynomial:
    """Return the element of the function ring whose model is ``a``."""
    ground = finite_ground_of(phi)
    return ground.A(ground.extension.base.elements(ground.extension.model.base.digits(a.list())))
