r"""
The constructor, and what our modules share over every field.
"""

from typing import Any

from sage.rings.function_field.drinfeld_modules.drinfeld_module import (
    DrinfeldModule as SageDrinfeldModule,
)
from sage.rings.polynomial.ore_polynomial_element import OrePolynomial
from sage.structure.dynamic_class import dynamic_class

from .._storage import stored
from ..support.versions import DEFAULT_NAME
from .arguments import check_function_ring, coefficients_and_field
from .category import category_of, converted


class DrinfeldModule(SageDrinfeldModule):
    r"""
    A Drinfeld module, with every method of Sage's class of that name.

    INPUT:

    - ``function_ring`` -- a polynomial ring `A` over a finite field `\GF{q}`,
      or else, alone, a Drinfeld module made by Sage
    - ``gen`` -- the generator `\phi_T`, as an Ore polynomial or as a list of
      coefficients, lowest degree first; plain integers lie in `\GF{q}`
    - ``A_field`` -- (default: the field of the coefficients) the base field
    - ``name`` -- (default: Sage's) the name of the Ore variable

    Over a finite field the module has the methods of
    :class:`~sage_drinfeld.modules.finite.FiniteDrinfeldModule`, and over
    `\GF{q}(T)` those of :class:`~sage_drinfeld.modules.rational.RationalDrinfeldModule`.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(5)[]
        sage: L.<t> = A.quotient(T^4 + 4*T^2 + 4*T + 2)
        sage: phi = DrinfeldModule(A, [t, 1, 1], name="tau"); phi
        Drinfeld module defined by T |--> tau^2 + tau + t
        sage: phi.frobenius_charpoly()
        X^2 + (3*T^2 + T + 3)*X + T^4 + 4*T^2 + 4*T + 2

    A module made by Sage converts::

        sage: import sage.all
        sage: psi = sage.all.DrinfeldModule(A, [GF(25).gen(), 1, 1])
        sage: DrinfeldModule(psi) == psi
        True
    """

    @staticmethod
    def __classcall_private__(
        cls: Any, function_ring: Any, gen: Any = None, A_field: Any = None, name: Any = DEFAULT_NAME
    ) -> Any:
        if isinstance(function_ring, SageDrinfeldModule) and gen is None and A_field is None:
            return converted(function_ring)
        if isinstance(A_field, str):  # Sage 10.6 takes the name in third place
            A_field, name = None, A_field
        if isinstance(gen, OrePolynomial):
            name = gen.parent().variable_name()
        check_function_ring(function_ring)
        coefficients, field = coefficients_and_field(function_ring, gen, A_field)
        category = category_of(function_ring, field, coefficients, name, gen)
        return category.object(category._generator(coefficients))

    def _compare_first_with(self, sage_type: type) -> None:
        """Become a subclass of the type of Sage's modules, so that ``==`` is ours on both sides."""
        cls = type(self)
        self.__class__ = dynamic_class(cls.__name__, (cls, sage_type), doccls=cls)

    def __reduce__(self) -> tuple[Any, ...]:
        category = self.category()
        return stored("module", category, category._pack(self._gen), self.get_custom_name())

    def __eq__(self, other: object) -> bool:
        if isinstance(other, DrinfeldModule) or not isinstance(other, SageDrinfeldModule):
            return self is other
        return self is converted(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = SageDrinfeldModule.__hash__

    def Hom(self, codomain: Any, category: Any = None) -> Any:
        """
        Return the set of morphisms to ``codomain``, which may be a module made by Sage.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.Hom(phi) is End(phi)
            True
        """
        return super().Hom(converted(codomain), category)

    def is_isomorphic(self, other: Any, absolutely: bool = False) -> bool:
        """
        Tell whether ``other`` is isomorphic to this module.

        INPUT:

        - ``other`` -- a Drinfeld module, ours or Sage's
        - ``absolutely`` -- whether to work over an algebraic closure

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(5)[]
            sage: L.<z> = GF(25)
            sage: DrinfeldModule(A, [z, 1, 1]).is_isomorphic(DrinfeldModule(A, [z, z^4, 1]))
            True
        """
        other = converted(other)
        if self.category() is other.category():
            self, other = self._model(), other._model()
        return bool(SageDrinfeldModule.is_isomorphic(self, other, absolutely))

    def change_A_field(self, A_field: Any) -> Any:
        """
        Return the same module over a larger field.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.change_A_field(GF(49)).frobenius_charpoly()
            X^2 + (T + 1)*X + 2*T^2 + 6*T + 1
        """
        return DrinfeldModule(self._function_ring, self._gen, A_field=A_field)

    def frobenius_relative(self, n: Any = 1) -> Any:
        r"""
        Return the isogeny `\tau^{nm}`, where `m` is the degree of the characteristic.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.frobenius_relative() == phi.frobenius_endomorphism()
            True
        """
        if not self.characteristic():  # Sage 10.6 lacks this method
            raise ValueError("the characteristic of the Drinfeld module must be nonzero")
        return self.hom(self.ore_variable() ** (n * self.characteristic().degree()))

    def _model(self) -> Any:
        """Return this module over fields where Sage's own algorithms work."""
        return self


def restore_module(category: Any, coefficients: list[Any], name: str | None) -> Any:
    """Rebuild a stored module."""
    phi = category.object(category._unpack(coefficients))
    if name is not None:
        phi.rename(name)
    return phi
