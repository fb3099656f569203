r"""
Elements of the crystalline cohomology.
"""

from collections.abc import Callable, Iterable
from typing import Self

from sage.misc.latex import latex
from sage.misc.repr import repr_lincomb
from sage.structure.element import ModuleElement, Vector
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp

from ...cohomology.truncated_ring import TruncatedRing
from ...fields.presentation import Packed
from ...fields.spaces import vector_space
from ...support.storage import Reduction, stored
from ...support.types import FieldElement, OrePolynomial, RingElement, SageRing
from ..category import finite_a_field_of

Coordinates = list[FieldElement]


class CohomologyClass(ModuleElement):
    r"""
    An element of the crystalline cohomology of a Drinfeld module, at precision `k`.

    It is a combination of `\tau, \dots, \tau^r`, with coefficients in
    `W_k = L[y] / (y - \gamma)^k`.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: L.<z> = GF(4)
        sage: phi = DrinfeldModule(GF(2)["T"], [z, 1, 1], name="tau")
        sage: H = phi.crystalline_cohomology(2)
        sage: e1, e2 = H.basis()
        sage: H.base_ring().gen() * e1 + z * e2
        y*tau + z*tau^2
    """

    def __init__(self, parent: Parent, coordinates: Iterable[FieldElement]) -> None:
        super().__init__(parent)
        self._coordinates = tuple(coordinates)

    def __reduce__(self) -> Reduction:
        H = self.parent()
        pack = finite_a_field_of(H.drinfeld_module()).extension.top.pack
        return stored(
            "cohomology class", lambda: (H, [pack(coefficients_of(H, c)) for c in self.list()])
        )

    def list(self) -> Coordinates:
        r"""
        Return the list of the coordinates in the basis `\tau, \dots, \tau^r`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.crystalline_cohomology(2)(phi.ore_variable()^3).list()
            [3*y + 1, 5]
        """
        return [*self._coordinates]

    def vector(self) -> Vector:
        """
        Return the coordinates as a row vector, on which the matrices of endomorphisms act.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: H, tau = phi.crystalline_cohomology(2), phi.ore_variable()
            sage: H(tau^2).vector() * H.matrix() == H(tau^3).vector()
            True
        """
        return vector_space(self.base_ring(), len(self._coordinates))(self.list())

    def _vector_(self, ring: SageRing[object] | None = None) -> Vector:
        return self.vector() if ring is None else self.vector().change_ring(ring)

    def _terms(self, show: Callable[[OrePolynomial], str]) -> Iterable[tuple[str, RingElement]]:
        tau = self.parent().drinfeld_module().ore_variable()
        return [(show(tau ** (i + 1)), c) for i, c in enumerate(self._coordinates)]

    def _repr_(self) -> str:
        return str(repr_lincomb(self._terms(repr), strip_one=True))

    def _latex_(self) -> str:
        return str(repr_lincomb(self._terms(latex), is_latex=True, repr_monomial=str))

    def __getitem__(self, i: int) -> RingElement:
        return self._coordinates[i]

    def __len__(self) -> int:
        return len(self._coordinates)

    def __hash__(self) -> int:
        return hash(self._coordinates)

    def __bool__(self) -> bool:
        return any(self._coordinates)

    def _richcmp_(self, other: Self, op: int) -> bool:
        return richcmp(self._coordinates, tuple(other.list()), op)

    def _add_(self, other: Self) -> Self:
        pairs = zip(self._coordinates, other.list(), strict=True)
        return type(self)(self.parent(), (a + b for a, b in pairs))

    def _neg_(self) -> Self:
        return type(self)(self.parent(), (-a for a in self._coordinates))

    def _lmul_(self, c: FieldElement) -> Self:
        return type(self)(self.parent(), (c * a for a in self._coordinates))


def coefficients_of(H: Parent, w: FieldElement) -> list[FieldElement]:
    """
    Return the coefficients of a polynomial in ``y`` whose class in ``H.base_ring()`` is ``w``.
    """
    return w.lift().list() if isinstance(H.base_ring(), TruncatedRing) else [w]


def scalar(H: Parent, coefficients: list[FieldElement]) -> FieldElement:
    """Return the class in ``H.base_ring()`` of the polynomial in ``y`` with these coefficients."""
    if isinstance(W := H.base_ring(), TruncatedRing):
        return W(W.polynomial_ring()(coefficients))
    gamma, value = finite_a_field_of(H.drinfeld_module()).gamma, W.zero()
    for c in reversed(coefficients):
        value = value * gamma + c
    return value


def restore_class(H: Parent, coordinates: list[list[Packed]]) -> CohomologyClass:
    """Rebuild a stored cohomology class."""
    unpack = finite_a_field_of(H.drinfeld_module()).extension.top.unpack
    return H([scalar(H, unpack(c)) for c in coordinates])
