"""
Running Sage's own algorithms for the Frobenius polynomial, over a field written in any way.

They work only over fields made by ``GF``. So we copy the module, digit for digit, to such fields.
That copy is its *model*. The polynomial of the model is then copied back.
"""

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..ore.conversions import digits_of
from ..support.interrupts import opened
from ..support.types import Charpoly, Module, Polynomial
from ..support.versions import SageFinite, on_one_core
from .category import finite_a_field_of, finite_category, module_of


def charpoly_by_sage(phi: Module, var: str, algorithm: str | None) -> Charpoly:
    """Return the characteristic polynomial of the Frobenius, by one of Sage's algorithms."""
    model = _model_of(phi)
    chi = opened(True, on_one_core, lambda: SageFinite.frobenius_charpoly(model, "X", algorithm))
    return PolynomialRing(phi.function_ring(), var)([_from_model(phi, a) for a in chi])


def _model_of(phi: Module) -> Module:
    """Return the model of ``phi``. It is ``phi`` itself if ``GF`` made its fields."""
    a_field = finite_a_field_of(phi)
    model = a_field.extension.model
    if model is a_field.extension and not a_field.A.is_sparse():
        return phi
    g = model.top.elements(digits_of(phi.gen()))
    return module_of(finite_category(PolynomialRing(model.Fq, "T"), model, g[0], "tau"), g)


def _from_model(phi: Module, a: Polynomial) -> Polynomial:
    """Return the element of the function ring of ``phi`` that has the same digits as ``a``."""
    extension = finite_a_field_of(phi).extension
    return phi.function_ring()(extension.base.elements(extension.model.base.digits(a.list())))
