"""
Sets of morphisms between our modules over a finite field.
"""

from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.classcall_metaclass import typecall
from sage.misc.weak_dict import WeakValueDictionary
from sage.rings.function_field.drinfeld_modules.homset import DrinfeldModuleHomset
from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism

from . import operators
from .morphism import Morphism


class Homset(DrinfeldModuleHomset):
    """
    Sage's set of morphisms, whose elements use the evaluation method.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: End(DrinfeldModule(GF(7)["T"], [2, 3, 5]))(3).minpoly()
        X + 4
    """

    Element = Morphism

    def __init__(self, X: Any, Y: Any, category: Any = None) -> None:
        self._morphisms = WeakValueDictionary()
        super().__init__(X, Y, category)

    def _element_constructor_(self, x: Any) -> Any:
        phi, psi = self.domain(), self.codomain()
        if isinstance(x, DrinfeldModuleMorphism) and (phi, psi) == (x.domain(), x.codomain()):
            return self._unchecked(phi.ore_polring()(x.ore_polynomial()))
        if phi is psi and operators.is_scalar(phi, x):
            return self._unchecked(phi(x))
        u = phi.ore_polring()(x)
        if not u._intertwines(phi.gen(), psi.gen()):
            raise ValueError("Ore polynomial does not define a morphism")
        return self._unchecked(u)

    def _unchecked(self, u: Any) -> Any:
        """Return the one morphism whose Ore polynomial is ``u``, known to define one."""
        key = u._key()
        f = self._morphisms.get(key)
        if f is None:
            f = self._morphisms[key] = typecall(self.element_class, self, u)
        return f

    def _in_model(self, method: str, *arguments: Any) -> list[Any]:
        """Call one of Sage's methods that return a list of morphisms."""
        transport = self.domain()._transport
        model = transport.homset(self)
        basis = getattr(super(Homset, model), method)(*arguments)
        return [transport.morphism_back(f, self) for f in basis]

    @cached_method
    def _A_basis(self) -> list[Any]:
        return self._in_model("_A_basis")

    def _Fq_basis(self, degree: Any) -> list[Any]:
        return self._in_model("_Fq_basis", degree)

    def basis_over_frobenius(self) -> list[Any]:
        r"""
        Return a basis over `\GF{q}[\tau^n]`, where Sage's class has this method.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: H = End(DrinfeldModule(GF(7)["T"], [2, 3, 5]))
            sage: not hasattr(H, "basis") or len(H.basis_over_frobenius()) == 1
            True
        """
        return self._in_model("basis_over_frobenius")
