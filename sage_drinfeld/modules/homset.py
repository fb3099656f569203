"""
The sets of morphisms that ``Hom(phi, psi)`` and ``End(phi)`` return for this package's modules.
"""

from functools import cached_property

from sage.rings.function_field.drinfeld_modules.homset import DrinfeldModuleHomset
from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism
from sage.structure.parent import Parent

from ..arithmetic.arrays import Digits
from ..ore.conversions import from_digits
from ..ore.images import intertwines
from ..structure import hom
from ..support import limits
from ..support.interrupts import guarded
from ..support.storage import Reduction, stored
from ..support.types import HomSet, Isogeny, Module, OrePolynomial
from . import parsing
from .morphism import AnyMorphism, Morphism, morphism
from .parsing import digit_module_of


class Homset(DrinfeldModuleHomset):
    """Sage's set of morphisms, over any field, whose elements are this package's morphisms."""

    Element: type = AnyMorphism

    def __reduce__(self) -> Reduction:
        return stored("homset", lambda: (self.domain(), self.codomain()))

    def _coerce_map_from_(self, H: Parent) -> bool | None:
        is_sages = isinstance(H, DrinfeldModuleHomset) and not isinstance(H, Homset)
        return (is_sages and (self.domain(), self.codomain()) == (H.domain(), H.codomain())) or None

    @guarded
    def _element_constructor_(self, x: object) -> Isogeny:
        phi, psi = self.domain(), self.codomain()
        if isinstance(x, DrinfeldModuleMorphism):
            if (phi, psi) != (x.domain(), x.codomain()):
                raise ValueError("the morphism has another domain or codomain")
            return morphism(self, phi.ore_polring()(x.ore_polynomial().list()))
        if phi is psi and parsing.is_scalar(phi, x):
            return morphism(self, phi(x))
        if not self._is_morphism(u := parsing.ore_polynomial(phi, x)):
            raise ValueError("Ore polynomial does not define a morphism")
        return morphism(self, u)

    def _is_morphism(self, u: OrePolynomial) -> bool:
        return u * self.domain().gen() == self.codomain().gen() * u

    def zero(self) -> Isogeny:
        """
        Return the zero morphism.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: End(DrinfeldModule(GF(7)["T"], [2, 3, 5])).zero().is_zero()
            True
        """
        return morphism(self, self.domain().ore_polring().zero())

    def identity(self) -> Isogeny:
        """
        Return the identity, with the methods of any other endomorphism.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: End(DrinfeldModule(GF(7)["T"], [2, 3, 5])).identity().trace()
            2
        """
        if self.domain() is not self.codomain():
            raise TypeError("identity map only defined for endomorphisms")
        return morphism(self, self.domain().ore_polring().one())


class FiniteHomset(Homset):
    r"""
    The morphisms between two modules over a finite field, with every method of Sage's class.

    Get it from ``Hom(phi, psi)`` or ``End(phi)``. If the modules are not isogenous, every
    answer costs only their two Frobenius polynomials.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: End(DrinfeldModule(GF(7)["T"], [2, 3, 5]))(3).minpoly()
        X + 4
    """

    Element = Morphism

    def _is_morphism(self, u: OrePolynomial) -> bool:
        return intertwines(u, self.domain().gen(), self.codomain().gen())

    @cached_property
    def _reduced_basis(self) -> list[Digits]:
        return hom.basis(digit_module_of(self.domain()), digit_module_of(self.codomain()))

    def _from_digits(self, u: Digits) -> Isogeny:
        return morphism(self, from_digits(self.domain().ore_polring(), u))

    @guarded
    def basis(self, degree: int | None = None) -> list[Isogeny]:
        r"""
        Return a basis over `A`, or over `\GF{q}` of the morphisms of degree at most ``degree``.

        Degrees are in `\tau`. The basis over `A` is in order of degree, and is reduced: the degree
        of a combination is the largest degree of its terms. So its first element is an isogeny of
        least degree. The basis over `\GF{q}` is in echelon form, as in Sage.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: L.<z> = GF(3^4)
            sage: phi = DrinfeldModule(A, [z, z, 0, 1], name="tau")
            sage: psi = DrinfeldModule(A, [z, z^2 + z, 0, z^3 + z^2 + 2], name="tau")
            sage: [f.ore_polynomial().degree() for f in Hom(phi, psi).basis()]
            [3, 4, 5]
            sage: [f.ore_polynomial() for f in Hom(phi, psi).basis(degree=3)]
            [(z^3 + z^2 + z)*tau^3 + (z^3 + 2*z^2 + 1)*tau + 2*z^2 + z + 1]

        ALGORITHM:

        Let `r` be the rank, and `n = [L : \GF{q}]`. When `u` is expanded in powers of `\phi_T`, the
        equation `u \phi_T = \psi_T u` becomes `w(y) (P + yQ) = 0`, for two matrices of size `nr`
        over `\GF{q}`. Its polynomial solutions of least degree are the basis over `A`; see
        :doc:`mathematics`. Their multiples by the powers of `\phi_T` span the morphisms up to any
        degree. That isogenies come from linear algebra is due to Wesolowski, as Leudière and
        Spaenlehauer recount (arXiv:2203.06970).
        """
        basis = self._reduced_basis if degree is None else self._bounded_basis(degree)
        return list(map(self._from_digits, basis))

    def _bounded_basis(self, degree: int) -> list[Digits]:
        limits.check_degree(bound := limits.integer("the degree", degree))
        return hom.bounded_basis(digit_module_of(self.domain()), self._reduced_basis, bound)

    @guarded
    def basis_over_frobenius(self) -> list[Isogeny]:
        r"""
        Return a basis over `\GF{q}[\tau^n]`, in order of degree.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(2)["T"], [GF(8).gen(), 1, 1])
            sage: [f.ore_polynomial().degree() for f in End(phi).basis_over_frobenius()]
            [0, 2, 4]

        ALGORITHM:

        The multiples of :meth:`basis` by the powers of `\phi_T` are taken in order of degree.
        A product by `\tau^n` keeps the leading coefficient. So a multiple joins the basis if its
        leading coefficient is independent, over `\GF{q}`, of those of the earlier multiples that
        have the same degree modulo `n`.
        """
        return hom.basis_over_frobenius(
            digit_module_of(self.domain()), self._reduced_basis, self._from_digits
        )

    @guarded
    def an_element(self, degree: int | None = None) -> Isogeny:
        r"""
        Return an isogeny that has this degree in `\tau`.

        By default, return an isogeny of least degree, or zero if the modules are not isogenous.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: H = End(DrinfeldModule(GF(2)["T"], [GF(8).gen(), 1, 1], name="tau"))
            sage: H.an_element().is_identity(), H.an_element(3).ore_polynomial()
            (True, tau^3)
            sage: H.an_element(1)
            Traceback (most recent call last):
            ...
            ValueError: no isogeny of given degree

        ALGORITHM:

        It is the first element of :meth:`basis`, or the first of the right degree in
        ``basis(degree)``.
        """
        if degree is None:
            return self._from_digits(self._reduced_basis[0]) if self._reduced_basis else self.zero()
        for u in self._bounded_basis(degree):
            if len(u) == degree + 1:
                return self._from_digits(u)
        raise ValueError("no isogeny of given degree")

    @guarded
    def random_element(self, degree: int | None = None) -> Isogeny:
        r"""
        Return a random morphism, uniformly among those of degree at most ``degree`` if it is given.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: H = End(DrinfeldModule(GF(2)["T"], [GF(8).gen(), 1, 1]))
            sage: H.random_element(5).ore_polynomial().degree() <= 5
            True

        ALGORITHM:

        A combination of :meth:`basis`, with random coefficients in `A`. That basis is reduced, so
        a bound on the degree of the morphism is a bound on the degree of each coefficient.
        """
        phi = self.domain()
        A, S, r = phi.function_ring(), phi.ore_polring(), digit_module_of(phi).rank
        bound, total = None if degree is None else limits.integer("the degree", degree), S.zero()
        limits.check_degree(bound or 0)
        for u in self._reduced_basis:
            length = 3 if bound is None else (bound + 1 - len(u)) // r + 1
            if a := A(digit_module_of(phi).extension.base.random_elements(length)):
                total += from_digits(S, u) * phi(a)
        return morphism(self, total)


def restore_homset(phi: Module, psi: Module) -> HomSet:
    """Rebuild a stored set of morphisms."""
    return phi.Hom(psi)
