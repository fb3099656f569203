"""
The action of the function ring, and of morphisms, on points.
"""

from sage.categories.commutative_rings import CommutativeRings
from sage.misc.latex import latex
from sage.rings.function_field.drinfeld_modules.action import DrinfeldModuleAction
from sage.structure.element import parent
from sage.structure.parent import Parent

from ..fields.kinds import backend, latex_of
from ..fields.morphisms import infinite_frobenius
from ..ore.images import act
from ..ore.rational_functions import check_value
from ..support.interrupts import guarded
from ..support.storage import Reduction, stored
from ..support.types import FieldElement, Module, OrePolynomial, Polynomial
from .a_field import convert
from .category import a_field_of
from .parsing import scalar


class ModuleAction(DrinfeldModuleAction):
    r"""
    The map `(a, x) \mapsto \phi_a(x)`. Get it from ``phi.action()``.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: z, w = GF(9).gen(), GF(81).gen()
        sage: action = DrinfeldModule(A, [z, 1]).action()
        sage: action(T + 1, z) == z^3 + z^2 + z, action(T, w) == w^3 + z*w
        (True, True)
    """

    def __reduce__(self) -> Reduction:
        return stored("action", lambda: (self.drinfeld_module(),))

    def _latex_(self) -> str:
        words = r"\text{Action{ }on{ }}", r"\text{{ }induced{ }by{ }}"
        return f"{words[0]}{latex_of(self.domain())}{words[1]}{latex(self.drinfeld_module())}"

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, DrinfeldModuleAction)
            and self.drinfeld_module() == other.drinfeld_module()
        )

    def __hash__(self) -> int:
        return hash(self.drinfeld_module())

    def __call__(self, *arguments: FieldElement) -> object:
        if len(arguments) == 2:
            return self.act(*arguments)
        return super().__call__(*arguments)

    @guarded
    def act(self, g: object, x: FieldElement) -> FieldElement:
        r"""
        Return `\phi_g(x)`, for `x` in the base field or in an extension of it.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: DrinfeldModule(A, [2, 3]).action().act(T, 1)
            5

        ALGORITHM:

        For a point of a finite base field, Horner's rule in `\phi_T`, so that `\phi_g` is never
        formed. Otherwise `\phi_g` is computed, and then evaluated.
        """
        phi = self.drinfeld_module()
        a, point = scalar(phi, g), _own_point(phi, x)
        return value_at(phi, phi(a), x) if point is None else self._act_(a, point)

    def _act_(self, a: Polynomial, x: FieldElement) -> FieldElement:
        phi = self.drinfeld_module()
        x = phi.ore_polring().base_ring()(convert(a_field_of(phi.category()).field, x))
        return self.domain()(act(phi.gen(), a, x) if phi.is_finite() else phi(a).operator_eval(x))


def _own_point(phi: Module, x: FieldElement) -> FieldElement | None:
    """Return ``x`` as an element of the base field, or ``None`` if its parent is not within it."""
    a_field, K = a_field_of(phi.category()), parent(x)
    if K is a_field.A.base_ring():
        return a_field.embed(x)
    if backend(K) is backend(a_field.field) or a_field.field.has_coerce_map_from(K):
        return convert(a_field.field, x)
    if phi.base().has_coerce_map_from(K):
        return convert(a_field.field, phi.base()(x))
    return None


def value_at(phi: Module, u: OrePolynomial, x: FieldElement) -> FieldElement:
    """
    Return ``u(x)``, for ``u`` in the Ore ring of ``phi``, and ``x`` in or above the base field.
    """
    a_field, K = a_field_of(phi.category()), parent(x)
    if (point := _own_point(phi, x)) is not None:
        value = convert(a_field.field, u.operator_eval(a_field.scalars(point)))
        return convert(K, value) if backend(K) is backend(a_field.field) else value
    if phi.is_finite():
        return u.operator_eval(x)
    if not (
        isinstance(K, Parent) and K.has_coerce_map_from(a_field.field) and K in CommutativeRings()
    ):
        return value_at(phi, u, a_field.field(x))
    check_value(u, x)
    sigma, total = infinite_frobenius(K, a_field.A.base_ring().cardinality()), K.zero()
    for i, c in enumerate(a_field.convert(u)):
        x = sigma(x) if i else x
        total += c * x
    return total
