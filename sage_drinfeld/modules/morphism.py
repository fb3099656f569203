r"""
Morphisms between our modules.

The *motive* of a module `\phi` is the ring of Ore polynomials, on which a variable `T` acts as the
product by `\phi_T` on the right. It is free over the polynomials in `T`, with the basis `1, \tau,
\dots, \tau^{r - 1}`. Norms and characteristic polynomials are those of a morphism's matrix in that
basis.
"""

from functools import lru_cache

from sage.matrix.matrix_space import MatrixSpace
from sage.misc.classcall_metaclass import typecall
from sage.misc.lazy_attribute import lazy_attribute
from sage.misc.weak_dict import WeakValueDictionary
from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import coerce_binop

from ..arithmetic import thresholds
from ..fields.kinds import backend
from ..fields.presentation import Packed
from ..function_ring.perfect_powers import irreducible_root
from ..ore.conversions import extension_under, key
from ..ore.costs import ore_costs
from ..ore.element import TwistedPolynomial
from ..ore.rational_functions import check_power
from ..support.interrupts import LONG_SERIES_BITS, guarded, opened
from ..support.storage import Reduction, stored
from ..support.types import (
    Charpoly,
    FieldElement,
    HomSet,
    Ideal,
    Isogeny,
    Matrix,
    Module,
    OrePolynomial,
    Polynomial,
    Polynomials,
    SageRing,
)
from ..support.versions import ORE_RING_OVER_EXTENSION
from .a_field import convert
from .action import value_at
from .category import a_field_of, converted
from .parsing import digit_module_of
from .points import Points

_morphisms = WeakValueDictionary()


class AnyMorphism(DrinfeldModuleMorphism):
    """A morphism between our modules, over any field. It equals Sage's with the same data."""

    def __reduce__(self) -> Reduction:
        phi, pack = self.domain(), a_field_of(self.domain().category()).pack
        return stored("morphism", lambda: (phi, self.codomain(), pack(self._ore_polynomial)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DrinfeldModuleMorphism):
            return super().__eq__(other)
        ends = self.domain() == other.domain() and self.codomain() == other.codomain()
        return ends and self._ore_polynomial == self._ore_polynomial.parent()(
            other.ore_polynomial().list()
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = DrinfeldModuleMorphism.__hash__

    @guarded
    def __call__(self, x: FieldElement) -> FieldElement:
        """
        Return the image of a point, which lies in the base field or in an extension of it.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: z, w = GF(9).gen(), GF(81).gen()
            sage: pi = DrinfeldModule(GF(3)["T"], [z, 1, 1]).frobenius_endomorphism()
            sage: pi(z) == z, pi(w) == w^9
            (True, True)
        """
        return value_at(self.domain(), self._ore_polynomial, x)

    def __rmul__(self, a: object) -> Isogeny:
        # Sage's method would treat a Python integer as a map, and fail.
        return self.codomain().hom(a) * self if isinstance(a, int) else NotImplemented

    def __pow__(self, n: int) -> Isogeny:
        if n in ZZ and self.domain() is self.codomain():
            check_power(self._ore_polynomial, n)
        # Sage's zeroth power is a map with none of the methods of a morphism.
        power = super().__pow__(n)
        return power if n else self.domain().hom(1)

    def _composition_(self, other: Isogeny, H: HomSet) -> Isogeny:
        S, H = self._ore_polynomial.parent(), converted(other.domain()).Hom(self.codomain())
        return morphism(H, self._ore_polynomial * S(other.ore_polynomial()))

    @coerce_binop
    def __add__(self, other: Isogeny) -> Isogeny:
        return morphism(self.parent(), self._ore_polynomial + other.ore_polynomial())

    def __neg__(self) -> Isogeny:
        return morphism(self.parent(), -self._ore_polynomial)

    def __sub__(self, other: Isogeny) -> Isogeny:
        return self + -other

    @lazy_attribute
    def _chi(self) -> Charpoly:
        chi, A = self._plain_motive_matrix().charpoly(algorithm="df"), self.domain().function_ring()
        return PolynomialRing(A, "X")(list(map(self._in_function_ring, chi)))

    def _require_endomorphism(self, what: str) -> None:
        if self.domain() is not self.codomain():
            raise ValueError(f"{what} is only defined for endomorphisms")

    def characteristic_polynomial(self, var: str = "X") -> Charpoly:
        """
        Return the characteristic polynomial of this endomorphism. ``charpoly`` is an alias.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).hom(0).characteristic_polynomial("Z")
            Z^2

        ALGORITHM:

        Over a finite field, the module's ``crystalline_charpoly``. Over other fields, the
        characteristic polynomial of the matrix on the Anderson motive, as in Caruso and Leudière
        (arXiv:2307.02879).
        """
        self._require_endomorphism("characteristic polynomial")
        return self._chi.change_variable_name(var)

    @guarded
    def minimal_polynomial(self, var: str = "X") -> Charpoly:
        """
        Return the minimal polynomial of this endomorphism over `A`. ``minpoly`` is an alias.

        It is irreducible, and the characteristic polynomial is a power of it.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: f = DrinfeldModule(GF(7)["T"], [GF(49)(0), 0, 1]).frobenius_endomorphism()
            sage: f.charpoly(), f.minpoly()
            (X^2 + 5*T*X + T^2, X + 6*T)

        ALGORITHM:

        Take exact roots of :meth:`characteristic_polynomial`, of each prime order that divides the
        rank, for as long as there is one.
        """
        self._require_endomorphism("minimal polynomial")
        chi = self._chi
        bits = chi[0].degree() * chi.degree() * chi.base_ring().base_ring().cardinality().nbits()
        return opened(bits > LONG_SERIES_BITS, irreducible_root, chi).change_variable_name(var)

    minpoly = minimal_polynomial

    def trace(self) -> Polynomial:
        """
        Return the trace of this endomorphism, in `A`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: DrinfeldModule(A, [2, 3, 5]).hom(T).trace()
            2*T

        ALGORITHM:

        It is read from :meth:`characteristic_polynomial`.
        """
        self._require_endomorphism("trace")
        return -self._chi[self._chi.degree() - 1]

    @guarded
    def norm(self, ideal: bool = True) -> Ideal:
        """
        Return the norm of this morphism.

        INPUT:

        - ``ideal`` -- (default: ``True``) whether to return an ideal of `A`;
          only an endomorphism has an element, its determinant, as its norm

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: f = DrinfeldModule(GF(7)["T"], [2, 3, 5]).frobenius_endomorphism()
            sage: f.norm().gen(), f.norm(ideal=False)
            (T + 5, 4*T + 6)

        ALGORITHM:

        The determinant of the matrix on the Anderson motive, as in Caruso and Leudière
        (arXiv:2307.02879). For an endomorphism it is read from :meth:`characteristic_polynomial`.
        """
        A = self.domain().function_ring()
        if self.domain() is self.codomain():
            norm = (-1) ** self._chi.degree() * self._chi[0]
        elif not ideal:
            raise ValueError("norm is defined as an actual element only for endomorphisms")
        elif self.is_zero():
            norm = A.zero()
        else:
            norm = self._norm_of_isogeny()
        return A.ideal(norm.monic() if norm else norm) if ideal else norm

    def _norm_of_isogeny(self) -> Polynomial:
        return self._in_function_ring(self._plain_motive_matrix().det().monic())

    @guarded
    def dual_isogeny(self) -> Isogeny:
        r"""
        Return the isogeny whose composite with this one is the monic generator of the norm.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: f = phi.frobenius_endomorphism()
            sage: f.dual_isogeny() * f == phi.hom(f.norm().gen())
            True

        ALGORITHM:

        As in Sage, divide `\phi_a` on the right by this isogeny, where `a` generates the
        :meth:`norm`.
        """
        if self.is_zero():
            raise ValueError("the dual isogeny of the zero morphism is not defined")
        dual = self.domain()(self.norm().gen()) // self._ore_polynomial
        return morphism(self.codomain().Hom(self.domain()), dual)

    def _in_function_ring(self, f: Polynomial) -> Polynomial:
        """Return in ``A`` a polynomial over the base field whose coefficients lie in ``GF(q)``."""
        a_field = a_field_of(self.domain().category())
        return a_field.A(a_field.retract(f.list()))

    def _plain_motive_matrix(self) -> Matrix:
        """Return the matrix on the motive, over the base field itself and no extension of ``A``."""
        field = a_field_of(self.domain().category()).field
        # Sage's default polynomials are NTL's, and converting coefficients to NTL is slow.
        return self._motive_matrix_over(PolynomialRing(field, "T", implementation="generic"))

    def _motive_matrix(self) -> Matrix:
        phi, S = self.domain(), self._ore_polynomial.parent()
        if not ORE_RING_OVER_EXTENSION or backend(S.base_ring()) is not S.base_ring():
            return super()._motive_matrix()
        # Sage 10.6's method needs the base to be an extension of A, which fails for some gamma.
        return self._motive_matrix_over(phi.base_over_constants_field()["T"])

    def _motive_matrix_over(self, ring: Polynomials) -> Matrix:
        """Return the matrix on the motive. Row ``i`` has the coordinates of ``tau^i u``."""
        phi_T, u = self.domain().gen(), self._ore_polynomial
        r = int(phi_T.degree())
        K, tau = ring.base_ring(), u.parent().gen()
        rows = (_digits(tau**i * u, phi_T) for i in range(r))
        entries = [ring([convert(K, f[j]) for f in row]) for row in rows for j in range(r)]
        return _matrices(id(ring), ring, r)(entries)


class Morphism(AnyMorphism):
    """
    A morphism over a finite field, with every method of Sage's. Get one from ``phi.hom(u)``.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
        sage: phi.hom(phi.ore_variable() + 1).charpoly()
        X^2 + 4*T + 5
    """

    @lazy_attribute
    def _chi(self) -> Charpoly:
        return self.domain().crystalline_charpoly(self)

    def _norm_of_isogeny(self) -> Polynomial:
        digit_module, u = digit_module_of(self.domain()), self._ore_polynomial
        extension = extension_under(u.parent())
        is_long = ore_costs(extension).prefers_array_norm(digit_module.rank, u.degree())
        if is_long or not extension.top.is_plain:
            return digit_module.norm_of(u)
        return super()._norm_of_isogeny()

    def kernel_points(self) -> Points:
        """
        Return the points of `L` that this morphism kills, with the methods of ``phi.points()``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(3)["T"], [1, 1, 1], A_field=GF(27))
            sage: P = phi.hom(phi.ore_variable() - 1).kernel_points()
            sage: P.invariants(), sorted(P)
            ((T,), [0, 1, 2])
        """
        return Points(self.domain(), self)


def _digits(u: OrePolynomial, base: OrePolynomial) -> list[OrePolynomial]:
    """
    Return the ``f_i``, of lower degree than ``base``, such that ``u`` is the sum of ``f_i base^i``.
    """
    digits = []
    while u:
        u, digit = u.right_quo_rem(base)
        digits.append(digit)
    return digits


@lru_cache(thresholds.CACHED_FIELDS)
def _matrices(_identity: int, ring: Polynomials, size: int) -> SageRing[Matrix]:
    """Return a space of square matrices. It is slow to make, and Sage's cache would not keep it."""
    return MatrixSpace(ring, size)


def morphism(H: HomSet, u: OrePolynomial) -> Isogeny:
    """Return the element of ``H`` that ``u`` defines, without checking ``u``. It is made once."""
    name = id(H), key(u) if isinstance(u, TwistedPolynomial) else tuple(u)
    if (f := _morphisms.get(name)) is None:
        f = _morphisms[name] = typecall(H.element_class, H, u)
    return f


def restore_morphism(phi: Module, psi: Module, coefficients: list[Packed]) -> Isogeny:
    """Rebuild a stored morphism."""
    return phi.Hom(psi)(a_field_of(phi.category()).unpack(coefficients))
