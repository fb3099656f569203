r"""
Elements of the crystalline cohomology.
"""

from typing import Any

from sage.misc.latex import latex
from sage.misc.repr import repr_lincomb
from sage.modules.free_module_element import vector
from sage.structure.element import ModuleElement
from sage.structure.richcmp import richcmp

from .._storage import stored


class CohomologyClass(ModuleElement):
    r"""
    A combination of `\tau, \dots, \tau^r`, with coefficients in `W_k`.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: L.<z> = GF(4)
        sage: phi = DrinfeldModule(GF(2)["T"], [z, 1, 1], name="tau")
        sage: H = phi.crystalline_cohomology(2)
        sage: e1, e2 = H.basis()
        sage: H.base_ring().gen() * e1 + z * e2
        y*tau + z*tau^2
    """

    def __init__(self, parent: Any, coordinates: Any) -> None:
        super().__init__(parent)
        self._coordinates = tuple(coordinates)

    def __reduce__(self) -> tuple[Any, ...]:
        H = self.parent()
        return stored("cohomology class", H, [H._top.pack(H._lift(c)) for c in self._coordinates])

    def list(self) -> Any:
        """
        Return the list of the coordinates.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.crystalline_cohomology(2)(phi.ore_variable()^3).list()
            [3*y + 1, 5]
        """
        return [*self._coordinates]

    def vector(self) -> Any:
        """
        Return the coordinates as a row vector, on which the matrices of endomorphisms act.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: H, tau = phi.crystalline_cohomology(2), phi.ore_variable()
            sage: H(tau^2).vector() * H.matrix() == H(tau^3).vector()
            True
        """
        return vector(self.base_ring(), self._coordinates)

    def _vector_(self, ring: Any = None) -> Any:
        return self.vector() if ring is None else self.vector().change_ring(ring)

    def _terms(self, show: Any) -> Any:
        tau = self.parent().drinfeld_module().ore_variable()
        return [(show(tau ** (i + 1)), c) for i, c in enumerate(self._coordinates)]

    def _repr_(self) -> str:
        return str(repr_lincomb(self._terms(repr), strip_one=True))

    def _latex_(self) -> str:
        return str(repr_lincomb(self._terms(latex), is_latex=True, repr_monomial=str))

    def __hash__(self) -> int:
        return hash(self._coordinates)

    def __bool__(self) -> bool:
        return any(self._coordinates)

    def _richcmp_(self, other: Any, op: int) -> Any:
        return richcmp(self._coordinates, other._coordinates, op)

    def _add_(self, other: Any) -> Any:
        pairs = zip(self._coordinates, other._coordinates, strict=True)
        return type(self)(self.parent(), (a + b for a, b in pairs))

    def _neg_(self) -> Any:
        return type(self)(self.parent(), (-a for a in self._coordinates))

    def _lmul_(self, scalar: Any) -> Any:
        return type(self)(self.parent(), (scalar * a for a in self._coordinates))


def restore_class(H: Any, coordinates: Any) -> Any:
    """Rebuild a stored cohomology class."""
    return H([H._scalar(H._top.unpack(c)) for c in coordinates])
