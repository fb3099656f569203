r"""
Drinfeld modules over a finite field.
"""

from functools import cached_property
from typing import cast

from sage.categories.homset import End
from sage.misc.classcall_metaclass import typecall
from sage.misc.lazy_attribute import lazy_attribute
from sage.misc.weak_dict import WeakValueDictionary
from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism
from sage.rings.integer import Integer
from sage.structure.category_object import CategoryObject
from sage.structure.parent import Parent

from ..arithmetic.arrays import key_of
from ..arithmetic.crossovers import prefers_direct_height
from ..cohomology.paper import METHODS, Paper, check_method
from ..evaluation.digit_module import DigitModule, find_frobenius_charpolys
from ..function_ring.perfect_powers import prime_of_power
from ..ore import images
from ..ore.conversions import extension_under
from ..structure.isomorphisms import are_isomorphic
from ..support.interrupts import guarded, opened
from ..support.limits import positive_integer
from ..support.types import (
    Charpoly,
    FieldElement,
    Isogeny,
    Map,
    Module,
    OrePolynomial,
    Polynomial,
    SageField,
)
from ..support.versions import SageFinite, beside_sage
from . import parsing
from .a_field import FiniteAField
from .category import OurCategory, a_field_of, converted
from .census import isogeny_class
from .cohomology.space import CrystallineCohomology, in_sages_rings
from .homset import FiniteHomset
from .morphism import morphism
from .sage_algorithms import charpoly_by_sage
from .structure.isogenies import IsogenyMethods

_classes: dict[tuple[type, type], type] = {}


class FiniteDrinfeldModule(IsogenyMethods, SageFinite):
    r"""
    A Drinfeld module over a finite field `L`, made by :class:`~sage_drinfeld.DrinfeldModule`.

    Below, `n = [L : \GF{q}]`, `r` is the rank, and `\mathfrak{p}` is the characteristic. We write
    `\pi` for the Frobenius endomorphism `\tau^n`, and `\chi` for its characteristic polynomial.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).frobenius_charpoly()
        X^2 + 2*X + 4*T + 6
    """

    _homset_class = FiniteHomset
    # Sage's own algorithms cache their results here. Ours are kept in the DigitModule.
    _frobenius_charpoly = _frobenius_norm = _frobenius_trace = None

    def __init__(
        self, category: OurCategory, coefficients: list[FieldElement], digit_module: DigitModule
    ) -> None:
        # Sage's constructors would build the Ore ring and the ring extensions, which is slow.
        self._coefficients, self._digit_module = coefficients, digit_module
        self._function_ring, self._Fq = digit_module.A, digit_module.extension.Fq
        Parent.__init__(self, category=category)

    def _init_category_(self, category: OurCategory) -> None:
        # Sage gives each parent a class derived from its category. Its look-up of that is slow.
        if (key := (type(self), category.parent_class)) in _classes:
            CategoryObject._init_category_(self, category)
            self.__class__ = _classes[key]
        else:
            super()._init_category_(category)
            _classes[key] = type(self)

    _base = property(lambda self: self.category().base())
    _base_degree_over_constants = property(lambda self: Integer(self._digit_module.extension.n))
    _ore_polring = cached_property(guarded(lambda self: self.category().ore_polring()))
    _gen = cached_property(lambda self: self._ore_polring(self._coefficients))
    _paper = cached_property(lambda self: Paper(self._gen))
    _cohomologies = cached_property(lambda self: WeakValueDictionary())
    # Sage hashes every coefficient on each call, and a graph asks at each look-up of a vertex.
    _hash = cached_property(guarded(SageFinite.__hash__))

    def __hash__(self) -> int:
        return self._hash

    def base(self) -> SageField:
        """
        Return the base field. Before Sage 10.9, it comes as an extension of the function ring.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).base().cardinality()
            7
        """
        return self.category().base()

    base_ring = base

    @lazy_attribute
    def _morphism(self) -> Map:
        extension = extension_under(self._ore_polring)
        base_map = None if extension.is_natural() else extension.embedding()
        return self._function_ring.hom([self._gen], base_map=base_map, check=False)

    @guarded
    def __call__(self, a: object) -> OrePolynomial:
        return images.image(self._gen, parsing.scalar(self, a))

    @guarded
    def crystalline_charpoly(
        self,
        u: object = None,
        var: str = "X",
        method: str | None = None,
        algorithm: str | None = None,
    ) -> Charpoly:
        r"""
        Return the characteristic polynomial of an endomorphism, in `A[X]`.

        INPUT:

        - ``u`` -- (default: the Frobenius `\tau^n`) an endomorphism, given as
          a morphism, an Ore polynomial, a list of its coefficients, or an element of `A`

        - ``var`` -- (default: ``"X"``) the name of the variable

        - ``method`` -- one of the following, which all give the same result:

          - ``"evaluation"`` (default), by far the fastest
          - ``"recurrence"``, from Section 6.1 of Musleh and Schost's paper
          - ``"euclidean"``, from its Section 6.2
          - ``"bsgs"``, from its Section 6.3, for the Frobenius only

        - ``algorithm`` -- another name for ``method``, as in :meth:`frobenius_charpoly`

        OUTPUT: a monic polynomial whose degree is the rank

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(2)[]
            sage: L.<t> = GF(8)
            sage: phi = DrinfeldModule(A, [t + 1, t^2, 1, t^2 + t, t])
            sage: phi.crystalline_charpoly()
            X^4 + T*X^2 + T*X + T^3 + T^2 + 1
            sage: tau = phi.ore_variable()
            sage: phi.crystalline_charpoly(tau^3 + phi(T), "Z", method="euclidean")
            Z^4 + T*Z^2 + T*Z + T^4 + 1

        Anything but an endomorphism is refused::

            sage: phi.crystalline_charpoly(tau)
            Traceback (most recent call last):
            ...
            ValueError: the Ore polynomial is not an endomorphism: it does not commute with phi_T

        ALGORITHM:

        The endomorphism acts on `L\{\tau\}`, a free `L[y]`-module of rank `r`. The three methods of
        Musleh and Schost (arXiv:2302.08611) reduce its matrix modulo a power of `y - \gamma`. The
        evaluation method gives `y` a value of large degree over `\GF{q}`, after Lemma 1.14 of
        Caruso and Leudière (arXiv:2307.02879), and so needs a far lower precision.
        :doc:`mathematics` has the proof.
        """
        if algorithm is not None and method not in (None, algorithm):
            raise ValueError("give only one of method and algorithm")
        ore, method = parsing.endomorphism(self, u), method or algorithm
        method = "evaluation" if method == "crystalline" else method
        check_method(method, ("evaluation", *METHODS), ore)
        if method in METHODS:
            k = ore.degree() + 1
            chi = in_sages_rings(
                self, k, lambda: self._paper.charpoly(self._function_ring, ore, method)
            )
        elif images.is_frobenius(ore):
            chi = self._digit_module.chi
        else:
            chi = self._digit_module.charpoly_of(ore)
        return _renamed(chi, var)

    @guarded
    def frobenius_charpoly(self, var: str = "X", algorithm: str | None = None) -> Charpoly:
        r"""
        Return the characteristic polynomial of the Frobenius `\tau^n`, in `A[X]`.

        INPUT:

        - ``var`` -- (default: ``"X"``) the name of the variable
        - ``algorithm`` -- ``None`` and ``"crystalline"`` run the evaluation
          method, whose result is cached; ``"CSA"``, ``"gekeler"`` and
          ``"motive"`` run Sage's code; the methods of :meth:`crystalline_charpoly` serve too

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: L.<t> = GF(8)
            sage: phi = DrinfeldModule(GF(2)["T"], [t + 1, t^2, 1, t^2 + t, t])
            sage: phi.frobenius_charpoly(algorithm="crystalline")
            X^4 + T*X^2 + T*X + T^3 + T^2 + 1
            sage: phi.frobenius_charpoly("Z", algorithm="motive")
            Z^4 + T*Z^2 + T*Z + T^3 + T^2 + 1

        ALGORITHM:

        By default, the matrix of the Frobenius on `L\{\tau\}` is found by the baby steps and giant
        steps of Musleh and Schost (arXiv:2302.08611). But its variable is set to a generator of `L`
        from the start, which is enough by Lemma 1.14 of Caruso and Leudière (arXiv:2307.02879). See
        :doc:`mathematics`.
        """
        if algorithm in (None, "crystalline"):
            return _renamed(self._digit_module.chi, var)
        if algorithm in ("evaluation", *METHODS):
            return self.crystalline_charpoly(None, var, algorithm)
        return charpoly_by_sage(self, var, algorithm)

    def _frobenius_charpoly_crystalline(self) -> Charpoly:
        return self._digit_module.chi

    def _frobenius_charpoly_motive(self) -> Charpoly:
        return DrinfeldModuleMorphism.characteristic_polynomial(self.frobenius_endomorphism())

    def frobenius_trace(self, algorithm: str | None = None) -> Polynomial:
        """
        Return the trace of the Frobenius. ``algorithm`` is as in :meth:`frobenius_charpoly`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).frobenius_trace()
            5

        ALGORITHM:

        It is read from :meth:`frobenius_charpoly`.
        """
        return -self.frobenius_charpoly("X", algorithm)[self._digit_module.rank - 1]

    @guarded
    def frobenius_norm(self) -> Polynomial:
        """
        Return the constant term of :meth:`frobenius_charpoly`, as Sage's method does.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).frobenius_norm()
            4*T + 6

        ALGORITHM:

        It is read from :meth:`frobenius_charpoly`.
        """
        return self._digit_module.chi[0]

    @guarded
    def euler_poincare_characteristic(self) -> Polynomial:
        r"""
        Return the monic generator of the Fitting ideal of `L`, as an `A`-module under `\phi`.

        This is the analogue of the number of points of an elliptic curve. It is the value at 1 of
        :meth:`frobenius_charpoly`, made monic.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).euler_poincare_characteristic()
            T + 4

        ALGORITHM:

        It is read from :meth:`frobenius_charpoly`.
        """
        return sum(self._digit_module.chi.list(), self._function_ring.zero()).monic()

    @guarded
    def height(self) -> Integer:
        r"""
        Return the height: the order at 0 of :meth:`frobenius_charpoly` modulo `\mathfrak{p}`.

        ``is_ordinary`` and ``is_supersingular`` use this method.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 0, 5]).height()
            2

        ALGORITHM:

        It is read from :meth:`frobenius_charpoly`. If that is not yet known and the field is small,
        Sage's method is faster: it divides the order of `\phi_\mathfrak{p}` in `\tau` by the degree
        of `\mathfrak{p}`.
        """
        extension = self._digit_module.extension
        if self._digit_module.known_chi is None and prefers_direct_height(
            extension.p, extension.n, self._digit_module.rank
        ):
            return super().height()
        chi = self._digit_module.chi
        prime = opened(extension.top.is_large, prime_of_power, chi[0])
        return Integer(next(i for i in range(1, chi.degree() + 1) if chi[i] % prime))

    @guarded
    def _is_isomorphic(self, other: Module, absolutely: bool) -> bool:
        extension, g = self._digit_module.extension, self._coefficients
        h = cast(FiniteDrinfeldModule, other)._coefficients  # noqa: SLF001 (same category)
        return opened(extension.top.is_large, are_isomorphic, extension, g, h, absolutely)

    @guarded
    def is_isogenous(self, psi: Module) -> bool:
        """
        Tell whether ``psi``, which may be a module made by Sage, is isogenous to this one.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(5)[]
            sage: L.<z> = GF(25)
            sage: DrinfeldModule(A, [z, 1, 1]).is_isogenous(DrinfeldModule(A, [z, z^4, 1]))
            True

        ALGORITHM:

        As in Sage, two modules are isogenous if they have the same :meth:`frobenius_charpoly`. The
        two polynomials are computed together.
        """
        psi = converted(psi)
        if psi is not self and psi in self.category() and psi.rank() == self.rank():
            find_frobenius_charpolys([self._digit_module, parsing.digit_module_of(psi)])
        return bool(super().is_isogenous(psi))

    def isogeny_class(self) -> list[Module]:
        """
        Return one module for each isomorphism class over `L` that is isogenous to this one.

        This module comes first. The search takes as long as
        :func:`~sage_drinfeld.isogeny_classes`, and has its limit on the number of modules.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule, isogeny_classes
            sage: A.<T> = GF(3)[]
            sage: L.<z> = GF(27)
            sage: phi = DrinfeldModule(A, [z, 1, 1])
            sage: modules = phi.isogeny_class()
            sage: modules[0] is phi, all(phi.is_isogenous(psi) for psi in modules)
            (True, True)
            sage: len(modules) == isogeny_classes(A, z, 2)[phi.frobenius_charpoly()].size
            True

        ALGORITHM:

        Run through the modules of this rank as :func:`~sage_drinfeld.isogeny_classes` does, and
        keep those that have the same :meth:`frobenius_charpoly`.
        """
        return isogeny_class(self)

    @guarded
    def frobenius_endomorphism(self) -> Isogeny:
        r"""
        Return the endomorphism `\tau^n`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).frobenius_endomorphism().trace()
            5
        """
        return morphism(End(self), parsing.endomorphism(self, None))

    @guarded
    def invert(self, ore_pol: OrePolynomial) -> Polynomial:
        r"""
        Return the `a \in A` such that `\phi_a` is ``ore_pol``, an Ore polynomial or a morphism.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: phi = DrinfeldModule(A, [2, 3, 5])
            sage: phi.invert(phi(T^2 + 1))
            T^2 + 1

        ALGORITHM:

        Expand the Ore polynomial in powers of `\phi_T`, by right divisions, as in Section 6.2 of
        Musleh and Schost (arXiv:2302.08611). It lies in the image if every digit of the expansion
        lies in `\GF{q}`.
        """
        if isinstance(ore_pol, DrinfeldModuleMorphism):
            ore_pol = parsing.endomorphism(self, ore_pol)
        if ore_pol not in self._ore_polring:
            raise TypeError("input must be an Ore polynomial")
        return images.preimage(self._gen, self._ore_polring(ore_pol), self._function_ring)

    def crystalline_cohomology(self, precision: int) -> CrystallineCohomology:
        r"""
        Return the crystalline cohomology, a free module over `L[y] / (y - \gamma)^k`.

        INPUT:

        - ``precision`` -- the positive integer `k`

        OUTPUT: a :class:`~sage_drinfeld.modules.cohomology.space.CrystallineCohomology`

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: H = DrinfeldModule(GF(7)["T"], [2, 3, 5]).crystalline_cohomology(2)
            sage: H.matrix().charpoly()
            x^2 + 2*x + 4*y + 6
        """
        return self._cohomology(positive_integer("the precision", precision))

    def de_rham_cohomology(self) -> CrystallineCohomology:
        """
        Return the crystalline cohomology at precision 1, as a vector space over `L`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).de_rham_cohomology().matrix()
            [0 1]
            [0 5]
        """
        return self._cohomology(None)

    @guarded
    def _cohomology(self, precision: int | None) -> CrystallineCohomology:
        H = self._cohomologies.get(precision)
        if H is None:
            H = self._cohomologies[precision] = CrystallineCohomology(self, self._paper, precision)
        return H


def _renamed(chi: Charpoly, var: str) -> Charpoly:
    return chi if var == "X" else chi.change_variable_name(var)


def new_module(category: OurCategory, coefficients: list[FieldElement]) -> Module:
    """Return the module of a category that has these coefficients. It is made only once."""
    a_field = a_field_of(category)
    assert isinstance(a_field, FiniteAField)
    digits = a_field.extension.top.digits(coefficients)
    if (phi := a_field.modules.get(key := key_of(digits))) is None:
        cls = beside_sage(FiniteDrinfeldModule, SageFinite, a_field.field)
        digit_module = DigitModule(a_field.A, a_field.extension, digits)
        phi = a_field.modules[key] = typecall(cls, category, coefficients, digit_module)
    return phi
