"""
Moving modules to fields where Sage's own algorithms work, and their results back.
"""

from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..fields.interrupts import shielded
from .category import finite_category


class Model:
    """The isomorphism between a category and its model, which is often itself."""

    def __init__(self, given: Any) -> None:
        self._given = self._model = given
        extension, A = given._extension, given.function_ring()
        if extension.model is not extension or A.is_sparse():
            gamma = extension.transfer([given._gamma], extension.model)[0]
            dense = shielded(PolynomialRing, extension.model.Fq, "T")
            self._model = finite_category(dense, extension.model, gamma, "tau")

    def module(self, phi: Any) -> Any:
        """Return the model of a module."""
        return self._model.object(_move(phi.gen(), self._model))

    def homset(self, H: Any) -> Any:
        """Return the model of a set of morphisms."""
        return self.module(H.domain()).Hom(self.module(H.codomain()))

    def morphism(self, f: Any) -> Any:
        """Return the model of a morphism."""
        return self.homset(f.parent())._unchecked(_move(f.ore_polynomial(), self._model))

    def morphism_back(self, f: Any, H: Any) -> Any:
        """Return the element of ``H`` whose model is ``f``."""
        return H._unchecked(_move(f.ore_polynomial(), self._given))

    def scalar(self, a: Any) -> Any:
        """Return the element of the function ring whose model is ``a``."""
        digits = self._model._extension.base.digits(self._model.function_ring()(a).list())
        return self._given.function_ring()(self._given._extension.base.elements(digits))


def _move(u: Any, category: Any) -> Any:
    ring = category.ore_polring()
    return ring(u.parent()._extension.transfer(u.list(), ring._extension))
