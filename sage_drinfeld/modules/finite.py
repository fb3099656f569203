r"""
Drinfeld modules over a finite field.
"""

from typing import Any

from sage.categories.homset import End
from sage.misc.lazy_attribute import lazy_attribute
from sage.misc.weak_dict import WeakValueDictionary
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.drinfeld_modules.drinfeld_module import (
    DrinfeldModule as SageDrinfeldModule,
)
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import parent
from sage.structure.parent import Parent

from ..cohomology.paper import METHODS, Paper, check_method
from ..cohomology.space import CrystallineCohomology
from ..evaluation.charpoly import endomorphism_charpoly, frobenius_charpolys
from ..fields.interrupts import settle, shielded, shielded_if
from ..support.limits import positive_integer
from ..support.versions import SageFinite, on_one_core
from . import operators
from .category import converted
from .drinfeld_module import DrinfeldModule
from .homset import Homset
from .model import Model
from .roots import prime_of_power

_SAGE_TYPE = type(SageDrinfeldModule(GF(2)["T"], [GF(2).one(), 1]))


class FiniteDrinfeldModule(DrinfeldModule, SageFinite):
    r"""
    A Drinfeld module over a finite field `L`, made by :class:`~sage_drinfeld.DrinfeldModule`.

    Below, `n = [L : \GF{q}]`, `r` is the rank, and `\mathfrak{p}` is the characteristic.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).frobenius_charpoly()
        X^2 + 2*X + 4*T + 6
    """

    def __init__(self, gen: Any, category: Any) -> None:
        # Sage's constructors would build the base field as a ring extension, which is slow.
        self._gen, self._ore_polring = gen, gen.parent()
        self._function_ring, self._Fq = category.function_ring(), category._extension.Fq
        self._base_degree_over_constants = Integer(category._extension.n)
        self._frobenius_charpoly = self._frobenius_norm = self._frobenius_trace = None
        self._evaluated: Any = None
        self._cohomologies = WeakValueDictionary()
        Parent.__init__(self, category=category)
        self._compare_first_with(_SAGE_TYPE)

    @property
    def _base(self) -> Any:
        return self.category().base()

    def base(self) -> Any:
        """
        Return the base field, as an extension of the function ring.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).base()
            Finite Field of size 7 over its base
        """
        return self._base

    base_ring = base

    @lazy_attribute
    def _morphism(self) -> Any:
        extension = self._ore_polring._extension
        base_map = None if extension.is_natural() else extension.embedding()
        return self._function_ring.hom([self._gen], base_map=base_map, check=False)

    @lazy_attribute
    def _paper(self) -> Paper:
        return Paper(self._gen)

    @lazy_attribute
    def _transport(self) -> Model:
        return Model(self.category())

    def _model(self) -> Any:
        return self._transport.module(self)

    def _Hom_(self, other: Any, category: Any) -> Any:
        return Homset(self, other, category)

    def __call__(self, a: Any) -> Any:
        return operators.image(self._gen, self._function_ring(a))

    def _endomorphism(self, u: Any) -> Any:
        settle()
        return operators.endomorphism(self, u)

    def crystalline_charpoly(self, u: Any = None, var: str = "X", method: Any = None) -> Any:
        r"""
        Return the characteristic polynomial of an endomorphism, in `A[X]`.

        INPUT:

        - ``u`` -- (default: the Frobenius `\tau^n`) an endomorphism, given as
          a morphism, an Ore polynomial or an element of `A`

        - ``var`` -- (default: ``"X"``) the name of the variable

        - ``method`` -- one of the following, which all give the same result:

          - ``"evaluation"`` (default), by far the fastest
          - ``"recurrence"``, from Section 6.1 of Musleh and Schost's paper
          - ``"euclidean"``, from its Section 6.2
          - ``"bsgs"``, from its Section 6.3, for the Frobenius only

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

        The endomorphism acts on `L\{\tau\}`, a free `L[y]`-module of rank `r`.
        The paper's methods reduce its matrix modulo a power of `y - \gamma`.
        The evaluation method reduces it at a generator of `L`, where a far
        lower precision is enough.
        """
        ore = self._endomorphism(u)
        check_method(method, ("evaluation", *METHODS), ore)
        A = self._function_ring
        if method in METHODS:
            chi = self._paper.charpoly(A, ore, method)
        elif ore._is_frobenius():
            chi = self._chi()
        elif ore:
            chi = endomorphism_charpoly(A, self._gen, ore)
        else:
            chi = PolynomialRing(A, "X").gen() ** self.rank()
        return _renamed(chi, var)

    def _chi(self) -> Any:
        self._evaluate([self])
        return self._evaluated

    def _evaluate(self, modules: list[Any]) -> None:
        """Cache the Frobenius polynomials of distinct modules of this category and rank."""
        # Sage's algorithms write to Sage's cache, so ours is apart.
        if pending := [phi for phi in modules if phi._evaluated is None]:
            results = frobenius_charpolys(self._function_ring, [phi._gen for phi in pending])
            for phi, chi in zip(pending, results, strict=True):
                phi._evaluated = phi._frobenius_charpoly = chi

    def frobenius_charpoly(self, var: str = "X", algorithm: str | None = None) -> Any:
        r"""
        Return the characteristic polynomial of the Frobenius `\tau^n`, in `A[X]`.

        INPUT:

        - ``var`` -- (default: ``"X"``) the name of the variable
        - ``algorithm`` -- ``None`` and ``"crystalline"`` run the evaluation
          method, whose result is cached; ``"CSA"``, ``"gekeler"`` and
          ``"motive"`` run Sage's code

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: L.<t> = GF(8)
            sage: phi = DrinfeldModule(GF(2)["T"], [t + 1, t^2, 1, t^2 + t, t])
            sage: phi.frobenius_charpoly(algorithm="crystalline")
            X^4 + T*X^2 + T*X + T^3 + T^2 + 1
            sage: phi.frobenius_charpoly("Z", algorithm="motive")
            Z^4 + T*Z^2 + T*Z + T^3 + T^2 + 1
        """
        if algorithm in (None, "crystalline"):
            return _renamed(self._chi(), var)
        chi = on_one_core(lambda: SageFinite.frobenius_charpoly(self._model(), "X", algorithm))
        return PolynomialRing(self._function_ring, var)([self._transport.scalar(a) for a in chi])

    def _frobenius_charpoly_crystalline(self) -> Any:
        return self._chi()

    def _frobenius_charpoly_motive(self) -> Any:
        return self.frobenius_endomorphism()._motive_charpoly()

    def frobenius_trace(self, algorithm: str | None = None) -> Any:
        """
        Return the trace of the Frobenius. ``algorithm`` is as in :meth:`frobenius_charpoly`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).frobenius_trace()
            5
        """
        self._frobenius_trace = -self.frobenius_charpoly(algorithm=algorithm)[self.rank() - 1]
        return self._frobenius_trace

    def frobenius_norm(self) -> Any:
        """
        Return the constant term of :meth:`frobenius_charpoly`, as Sage's method does.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).frobenius_norm()
            4*T + 6
        """
        self._frobenius_norm = self._chi()[0]
        return self._frobenius_norm

    def euler_poincare_characteristic(self) -> Any:
        r"""
        Return the "number of points": the Fitting ideal's monic generator for the `A`-module `L`.

        It is the value at 1 of :meth:`frobenius_charpoly`, made monic.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).euler_poincare_characteristic()
            T + 4
        """
        return shielded(shielded(sum, self._chi().list(), self._function_ring.zero()).monic)

    def height(self) -> Any:
        r"""
        Return the height: the order of :meth:`frobenius_charpoly` at 0, modulo `\mathfrak{p}`.

        ``is_ordinary`` and ``is_supersingular`` read it.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 0, 5]).height()
            2
        """
        chi = self._chi()

        def valuation() -> int:
            prime = prime_of_power(chi[0])
            return next(i for i in range(1, self.rank() + 1) if chi[i] % prime)

        return Integer(shielded_if(self.category()._extension.is_short, valuation))

    def is_isogenous(self, psi: Any) -> bool:
        """
        Tell whether ``psi``, which may be a module made by Sage, is isogenous to this one.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(5)[]
            sage: L.<z> = GF(25)
            sage: DrinfeldModule(A, [z, 1, 1]).is_isogenous(DrinfeldModule(A, [z, z^4, 1]))
            True
        """
        psi = converted(psi)
        if psi is not self and psi in self.category() and psi.rank() == self.rank():
            self._evaluate([self, psi])
        return bool(super().is_isogenous(psi))

    def frobenius_endomorphism(self) -> Any:
        r"""
        Return the endomorphism `\tau^n`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).frobenius_endomorphism().trace()
            5
        """
        return End(self)._unchecked(self._endomorphism(None))

    def hom(self, x: Any, codomain: Any = None) -> Any:
        """
        Return the morphism that ``x`` defines.

        INPUT:

        - ``x`` -- an Ore polynomial, or an element of the function ring
        - ``codomain`` -- (default: the one that ``x`` determines) a Drinfeld module

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: DrinfeldModule(A, [2, 3, 5]).hom(T).charpoly()
            X^2 + 5*T*X + T^2
        """
        x = Integer(x) if isinstance(x, int) else x
        if self._ore_polring.has_coerce_map_from(parent(x)) and not operators.is_scalar(self, x):
            x = self._ore_polring(x)
            if codomain is None and x._intertwines(self._gen, self._gen):
                return End(self)._unchecked(x)
        return super().hom(x, codomain)

    def invert(self, ore_pol: Any) -> Any:
        r"""
        Return the `a \in A` such that `\phi_a` is ``ore_pol``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: phi = DrinfeldModule(A, [2, 3, 5])
            sage: phi.invert(phi(T^2 + 1))
            T^2 + 1
        """
        if ore_pol not in self._ore_polring:
            raise TypeError("input must be an Ore polynomial")
        return operators.preimage(self._gen, self._ore_polring(ore_pol), self._function_ring)

    def crystalline_cohomology(self, precision: Any) -> Any:
        r"""
        Return the crystalline cohomology, a free module over `L[y] / (y - \gamma)^k`.

        INPUT:

        - ``precision`` -- the positive integer `k`

        OUTPUT: a :class:`~sage_drinfeld.cohomology.space.CrystallineCohomology`

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: H = DrinfeldModule(GF(7)["T"], [2, 3, 5]).crystalline_cohomology(2)
            sage: H.matrix().charpoly()
            x^2 + 2*x + 4*y + 6
        """
        return self._cohomology(positive_integer("the precision", precision))

    def de_rham_cohomology(self) -> Any:
        """
        Return the crystalline cohomology at precision 1, as a vector space over `L`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).de_rham_cohomology().matrix()
            [0 1]
            [0 5]
        """
        return self._cohomology(None)

    def _cohomology(self, precision: int | None) -> Any:
        H = self._cohomologies.get(precision)
        if H is None:
            H = self._cohomologies[precision] = CrystallineCohomology(self, precision)
        return H


def _renamed(chi: Any, var: str) -> Any:
    return chi if var == "X" else chi.change_variable_name(var)
