"""
Sets of morphisms between our modules over a finite field.
"""

from sage.misc.cachefunc import cached_method
from sage.rings.function_field.drinfeld_modules.homset import DrinfeldModuleHomset
from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism

from ..ore.operations import intertwines
from ..support.interrupts import guarded
from ..support.types import Isogeny
from . import operators
from .model import model_of, moved
from .morphism import Morphism, morphism


class Homset(DrinfeldModuleHomset):
    """
    Sage's set of morphisms, whose elements use the evaluation method.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: End(DrinfeldModule(GF(7)["T"], [2, 3, 5]))(3).minpoly()
        X + 4
    """

    Element = Morphism

    @guarded
    def _element_constructor_(self, x: object) -> Isogeny:
        phi, psi = self.domain(), self.codomain()
        if isinstance(x, DrinfeldModuleMorphism) and (phi, psi) == (x.domain(), x.codomain()):
            return morphism(self, phi.ore_polring()(x.ore_polynomial()))
        if phi is psi and operators.is_scalar(phi, x):
            return morphism(self, phi(x))
        if not intertwines(u := phi.ore_polring()(x), phi.gen(), psi.gen()):
            raise ValueError("Ore polynomial does not define a morphism")
        return morphism(self, u)

    def _in_model(self, method: str, *arguments: int) -> list[Isogeny]:
        """Call one of Sage's methods that return a list of morphisms."""
        model = model_of(self.domain()).Hom(model_of(self.codomain()))
        basis = getattr(super(Homset, model), method)(*arguments)
        return [morphism(self, moved(f.ore_polynomial(), self.domain())) for f in basis]

    @cached_method
    def _A_basis(self) -> list[Isogeny]:
        return self._in_model("_A_basis")

    def _Fq_basis(self, degree: int) -> list[Isogeny]:
        return self._in_model("_Fq_basis", degree)

    def basis_over_frobenius(self) -> list[Isogeny]:
        r"""
        Return a basis over `\GF{q}[\tau^n]`, where Sage's class has this method.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: H = End(DrinfeldModule(GF(7)["T"], [2, 3, 5]))
            sage: not hasattr(H, "basis") or len(H.basis_over_frobenius()) == 1
            True
        """
        return self._in_model("basis_over_frobenius")
