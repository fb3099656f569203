"""
The constructors ``DrinfeldModule`` and ``CarlitzModule``, and the methods of modules over any
field.
"""

from collections.abc import Sequence

from sage.rings.function_field.drinfeld_modules.drinfeld_module import (
    DrinfeldModule as SageDrinfeldModule,
)
from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism
from sage.rings.polynomial.ore_polynomial_element import OrePolynomial as SageOrePolynomial
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import parent
from sage.structure.parent import Parent

from ..fields.presentation import Packed
from ..ore.images import is_frobenius
from ..ore.rational_functions import check_power
from ..support.interrupts import guarded
from ..support.storage import Reduction, stored
from ..support.types import (
    HomSet,
    Isogeny,
    Map,
    Module,
    OrePolynomial,
    Polynomials,
    SageCategory,
    SageField,
)
from ..support.versions import DEFAULT_NAME, HAS_MOTIVES
from . import parsing
from .action import ModuleAction
from .arguments import check_function_ring, coefficients_and_field, is_over_another_field
from .base_change import changed_base
from .category import OurCategory, a_field_of, category_of, converted, module_of
from .homset import Homset
from .morphism import morphism
from .parsing import scalar

if HAS_MOTIVES:
    from .anderson_motive import AndersonMotive


class DrinfeldModule(SageDrinfeldModule):
    r"""
    A Drinfeld module, with every method of Sage's class of that name.

    INPUT:

    - ``function_ring`` -- a polynomial ring `A` over a finite field `\GF{q}`,
      or else, alone, a Drinfeld module made by Sage
    - ``gen`` -- the generator `\phi_T`, as an Ore polynomial or as a list of
      coefficients, lowest degree first; plain integers lie in `\GF{q}`
    - ``A_field`` -- (default: the field of the coefficients) the base field; the generator
      of a module over a finite field moves there as by :meth:`change_A_field`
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
    @guarded
    def __classcall_private__(
        cls: type,
        function_ring: Polynomials,
        gen: object = None,
        A_field: SageField | None = None,
        name: str = DEFAULT_NAME,
    ) -> Module:
        if isinstance(function_ring, SageDrinfeldModule) and gen is None and A_field is None:
            return converted(function_ring)
        if isinstance(A_field, str):  # Sage 10.6 takes the name in third place
            A_field, name = None, A_field
        if isinstance(gen, SageOrePolynomial):
            name = gen.parent().variable_name()
        check_function_ring(function_ring)
        coefficients, field = coefficients_and_field(function_ring, gen, A_field)
        if A_field is not None and is_over_another_field(function_ring, gen, field):
            return changed_base(DrinfeldModule(function_ring, gen), A_field)
        category = category_of(function_ring, field, coefficients[0], name, gen)
        return module_of(category, coefficients)

    def __reduce__(self) -> Reduction:
        category = self.category()
        pack = a_field_of(category).pack
        return stored("module", lambda: (category, pack(self._gen), self.get_custom_name()))

    _homset_class: type = Homset

    def __call__(self, a: object) -> OrePolynomial:
        """Return ``phi_a``, unless its coefficients would not fit in memory."""
        polynomial = scalar(self, a)
        check_power(self._gen, polynomial.degree())
        return super().__call__(polynomial)

    def _Hom_(self, other: Module, category: OurCategory) -> HomSet:
        if isinstance(other, DrinfeldModule) or not isinstance(other, SageDrinfeldModule):
            return self._homset_class(self, other, category)
        return self.Hom(other)

    def __eq__(self, other: object) -> bool:
        # Each of our modules is made only once, so equal ones are identical once both are ours.
        return self is converted(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = SageDrinfeldModule.__hash__

    def Hom(self, codomain: Module, category: SageCategory = None) -> HomSet:
        """
        Return the set of morphisms to ``codomain``, which may be a module made by Sage.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.Hom(phi) is End(phi)
            True
        """
        return super().Hom(converted(codomain), category)

    @guarded
    def hom(self, x: object, codomain: Module = None) -> Isogeny:
        r"""
        Return the morphism that ``x`` defines.

        INPUT:

        - ``x`` -- an Ore polynomial or the list of its coefficients, an element of the
          function ring or of ``endomorphism_order()``, or a morphism
        - ``codomain`` -- (default: the one that ``x`` determines) a Drinfeld module

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: DrinfeldModule(A, [2, 3, 5]).hom(T).charpoly()
            X^2 + 5*T*X + T^2

        ALGORITHM:

        If no codomain is given, Sage's ``velu`` finds it: for an Ore polynomial `u`, its generator
        is the quotient of `u \phi_T` by `u` on the right.
        """
        if isinstance(x, DrinfeldModuleMorphism):
            return self.Hom(x.codomain() if codomain is None else codomain)(x)
        if self.is_finite() and parsing.is_rational_function(self, x):
            x = scalar(self, x)
        if parsing.is_scalar(self, x):
            u = self(x)
        elif codomain is not None:
            return self.Hom(codomain)(x)
        elif self.is_finite() and parsing.is_algebraic(x):
            u = parsing.ore_polynomial(self, x)
        elif isinstance(x, list | tuple) or self._ore_polring.has_coerce_map_from(parent(x)):
            u = parsing.ore_polynomial(self, x)
            is_central = not u or (self.is_finite() and is_frobenius(u))
            return morphism(self.Hom(self if is_central else self.velu(u)), u)
        else:
            raise ValueError("the input does not define an isogeny")
        is_endomorphism = codomain is None or self == codomain
        return morphism(self.Hom(self), u) if is_endomorphism else self.Hom(codomain)(u)

    def scalar_multiplication(self, x: object) -> Isogeny:
        r"""
        Return the endomorphism `\phi_x`, for an element of the function ring.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).scalar_multiplication(int(3)).trace()
            6
        """
        return super().scalar_multiplication(py_scalar_to_element(x))

    def is_isomorphic(self, other: Module, absolutely: bool = False) -> bool:
        r"""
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

        ALGORITHM:

        An isomorphism `c` multiplies the coefficient of `\tau^i` by `c^{q^i - 1}`. Euclid's
        algorithm on the indices of the nonzero coefficients reduces these conditions to one
        equation `c^{q^d - 1} = w`. Over a finite field, Hilbert's Theorem 90 turns it into a test
        of the norm of `w`. Over other fields, Sage's method runs.
        """
        if not isinstance(other := converted(other), DrinfeldModule):
            raise TypeError("input must be a Drinfeld module")
        if self.category() is not other.category():
            raise ValueError("Drinfeld modules are not in the same category")
        return self is other or self._is_isomorphic(other, absolutely)

    def _is_isomorphic(self, other: Module, absolutely: bool) -> bool:
        return SageDrinfeldModule.is_isomorphic(self, other, absolutely)

    def action(self) -> ModuleAction:
        r"""
        Return the action of the function ring on the base field, `(a, x) \mapsto \phi_a(x)`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: DrinfeldModule(A, [2, 3, 5]).action()(T^2, 1)
            2
        """
        return ModuleAction(self)

    def A_field(self) -> SageField:
        """
        Return the base field, as an extension of the function ring.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).A_field()
            Finite Field of size 7 over its base
        """
        return self.category().A_field()

    @guarded
    def change_A_field(self, A_field: SageField | Map) -> Module:
        r"""
        Return the same module over another field.

        INPUT:

        - ``A_field`` -- one of the following:

          - a field `M` to which Sage knows a map from the base field, or from `A`
          - ``M.over(f)``, or ``f`` itself, for a homomorphism `f : A \to M`
          - a homomorphism from the base field to `M`

        OUTPUT: a module over `M`. A map from `A` is enough if `\gamma` generates the coefficients.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.change_A_field(GF(49)).frobenius_charpoly()
            X^2 + (T + 1)*X + 2*T^2 + 6*T + 1

        Where there is a choice, it is yours::

            sage: A.<T> = GF(3)[]
            sage: L.<t> = A.quotient(T^3 + 2*T + 1)
            sage: phi, M = DrinfeldModule(A, [t, 1, 1]), GF(3^6)
            sage: phi.change_A_field(M)
            Traceback (most recent call last):
            ...
            ValueError: no map from ... is known, and the result depends on it; ...
            sage: root = phi.characteristic().any_root(M)
            sage: phi.change_A_field(M.over(A.hom([root]))) == DrinfeldModule(A, [root, 1, 1])
            True
            sage: phi.change_A_field(L.hom([root])) == DrinfeldModule(A, [root, 1, 1])
            True

        ALGORITHM:

        A map between the fields is applied to each coefficient. Given only a map from `A`, each
        coefficient is first written as a polynomial or a fraction in `\gamma`; over a finite field,
        linear algebra finds it.
        """
        return changed_base(self, A_field)

    def frobenius_relative(self, n: int = 1) -> Isogeny:
        r"""
        Return the isogeny `\tau^{nm}`, where `m` is the degree of the characteristic.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.frobenius_relative() == phi.frobenius_endomorphism()
            True
        """
        # We do not call Sage's method, since Sage 10.6 lacks it.
        if not self.characteristic():
            raise ValueError("the characteristic of the Drinfeld module must be nonzero")
        return self.hom(self.ore_variable() ** (n * self.characteristic().degree()))

    if HAS_MOTIVES:

        def anderson_motive(
            self, dual: bool = False, names: str | Sequence[str] | None = None
        ) -> Parent:
            """
            Return the Anderson motive of this module, or its dual. This needs Sage 10.10.

            INPUT:

            - ``dual`` -- (default: ``False``) whether to return the dual motive
            - ``names`` -- (optional) names for the elements of the basis

            EXAMPLES::

                sage: from sage_drinfeld import DrinfeldModule
                sage: phi = DrinfeldModule(GF(7)["T"], [GF(49).gen(), 3, 5])
                sage: not hasattr(phi, "anderson_motive") or phi.anderson_motive().rank() == 2
                True
            """
            return AndersonMotive(self, dual, names)


def CarlitzModule(A: Polynomials, base: object = None) -> Module:
    r"""
    Return the Carlitz module `T \mapsto \gamma + \tau`, as Sage's function does, in our class.

    INPUT:

    - ``A`` -- a polynomial ring over a finite field
    - ``base`` -- (default: the fraction field of `A`) the element `\gamma`; or a field, in
      which `\gamma` is the image of `T` if there is one, and else the generator; or
      a name for the variable of a field of rational functions

    EXAMPLES::

        sage: from sage_drinfeld import CarlitzModule
        sage: A.<T> = GF(5)[]
        sage: CarlitzModule(A, GF(25).gen()).frobenius_charpoly()
        X + 4*T^2 + T + 3
        sage: CarlitzModule(A).reduction(T^2 + 2).frobenius_charpoly()
        X + 4*T^2 + 3
    """
    try:
        check_function_ring(A)
    except (TypeError, NotImplementedError) as error:  # Sage's function raises this one
        raise TypeError("the function ring must be defined over a finite field") from error
    if base is None or isinstance(base, str):
        base = (A if base is None else A.base_ring()[base]).fraction_field().gen()
    elif isinstance(base, Parent):
        base = base(A.gen()) if base.has_coerce_map_from(A) else base.gen()
    return DrinfeldModule(A, [base, 1])


def restore_module(category: OurCategory, coefficients: list[Packed], name: str | None) -> Module:
    """Rebuild a stored module."""
    phi = module_of(category, a_field_of(category).unpack(coefficients))
    if name is not None:
        phi.rename(name)
    return phi
