r"""
The ring `L\{\tau\}` over a finite field `L`: a subclass of Sage's that is quick to construct.
"""

from collections.abc import Iterable

from sage.categories.algebras import Algebras
from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.integer import Integer
from sage.rings.polynomial.ore_function_element import OreFunction
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.skew_polynomial_ring import (
    SkewPolynomialRing,
    SkewPolynomialRing_finite_field,
)
from sage.structure.category_object import normalize_names
from sage.structure.element import parent
from sage.structure.parent import Parent

from ..fields.extension import Extension, extension_of, unpack_extension
from ..fields.kinds import is_finite_field, latex_of
from ..fields.morphisms import Embedding, frobenius
from ..fields.presentation import Packed
from ..support.interrupts import guarded, opened
from ..support.storage import Reduction, stored
from ..support.types import (
    FieldElement,
    HomSet,
    Map,
    OrePolynomial,
    OrePolynomials,
    Polynomials,
    SageCategory,
    SageField,
    SageRing,
)
from ..support.versions import DEFAULT_NAME
from . import costs, schoolbook
from .coercions import category_over, coerces, operand, ore_ring_of, refuse_coercion
from .factored import FactoredPolynomial
from .fraction_field import TwistedFunctionField
from .nonstandard_fields import NonstandardFieldPolynomial


class TwistedPolynomialRing(SkewPolynomialRing_finite_field):
    r"""
    The ring `L\{\tau\}` of Ore polynomials, in which `\tau x = x^q \tau`.

    It is a subclass of Sage's ``OrePolynomialRing``. Long products, right
    divisions and evaluations are done on arrays.

    INPUT:

    - ``L`` -- a finite field, written in any way
    - ``Fq`` -- its subfield of order `q`
    - ``name`` -- the name of the variable

    EXAMPLES::

        sage: from sage_drinfeld import TwistedPolynomialRing
        sage: L.<z> = GF(5^3)
        sage: S.<tau> = TwistedPolynomialRing(L, GF(5)); S
        Ore Polynomial Ring in tau over Finite Field in z of size 5^3 twisted by z |--> z^5
        sage: tau * z == z^5 * tau
        True

    Its elements mix with those of Sage's ring::

        sage: R = OrePolynomialRing(L, L.frobenius_endomorphism(), "tau")
        sage: (tau + 1) * R([z, 1]) == R([1, 1]) * (tau + z)
        True
    """

    Element: type = FactoredPolynomial
    _fraction_field_class = TwistedFunctionField

    @staticmethod
    @guarded
    def __classcall_private__(
        cls: type, L: SageField, Fq: SageField, name: str | None = None, names: str | None = None
    ) -> OrePolynomials:
        for field in (L, Fq):
            if not is_finite_field(field):
                raise TypeError(f"{field} is not a finite field")
        return twisted_ring(extension_of(Fq, L), name or names or DEFAULT_NAME)

    def __init__(self, extension: Extension, name: str) -> None:
        self._extension, self._order = extension, Integer(extension.n)
        self._center: dict[str, Polynomials] = {}
        self._center_variable_name: str | None = None
        self._awaits_center = True
        # We skip the constructors of Sage's classes for finite fields and for twists of finite
        # order. They would compute the fixed field and the centre now, which is slow.
        sigma = opened(extension.top.is_large, frobenius, extension.L, extension.e)
        if not extension.top.is_plain:
            self.Element = NonstandardFieldPolynomial
        category = Algebras(extension.L).Commutative() if extension.n == 1 else None
        SkewPolynomialRing.__init__(self, extension.L, sigma, None, name, False, category)

    def _init_category_(self, category: SageCategory) -> None:
        super()._init_category_(category_over(self.base(), category))

    def __reduce__(self) -> Reduction:
        return stored("ore ring", lambda: (self._extension.pack(), self.variable_name()))

    def _element_constructor_(
        self, a: object = None, *rest: bool, **options: bool
    ) -> OrePolynomial:
        if isinstance(a, OreFunction):
            quotient, remainder = a.right_numerator().left_quo_rem(a.left_denominator())
            if remainder:
                raise TypeError(f"{a} is not an Ore polynomial")
            a = quotient
        return super()._element_constructor_(a, *rest, **options)

    def _repr_twist(self) -> str:
        return "untwisted" if self._order == 1 else str(super()._repr_twist())

    def _latex_(self) -> str:
        twist = "" if self._order == 1 else f";{latex(self._morphism)}"
        return rf"{latex_of(self.base_ring())}\left[{self.latex_variable_names()[0]}{twist}\right]"

    def quotient_module(self, P: OrePolynomial, names: str | None = None) -> Parent:
        """
        Return the quotient by the left ideal of ``P``, as Sage's method does.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: S.<tau> = TwistedPolynomialRing(GF(4), GF(2))
            sage: S.quotient_module(tau^2 + 1).rank()
            2
        """
        P = operand(self, P)
        try:
            return super().quotient_module(P, names)
        except TypeError as error:
            if self._extension.top.is_plain:
                raise
            raise NotImplementedError(f"Sage's matrices fail over {self.base_ring()}") from error

    @guarded
    def minimal_vanishing_polynomial(self, eval_pts: Iterable[FieldElement]) -> OrePolynomial:
        r"""
        Return the monic polynomial of least degree whose value is 0 at each point.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: S.minimal_vanishing_polynomial([1, z, z + 2, z^2])
            tau^3 + 4

        ALGORITHM:

        For a few points, start from `u = 1`. At each point where `u` has a value `y \ne 0`,
        multiply `u` on the left by `\tau - y^{q - 1}`. For many points, Sage's method, which splits
        them in halves.
        """
        points = list(map(self._scalar, opened(True, list, eval_pts)))
        if len(points) > costs.SHORT_VANISHING_DEGREE:
            return opened(True, super().minimal_vanishing_polynomial, points)
        u = opened(self._extension.top.is_large, schoolbook.vanishing_polynomial, self, points)
        return self.element_class(self, u, False)

    @guarded
    def lagrange_polynomial(self, points: Iterable[Iterable[FieldElement]]) -> OrePolynomial:
        r"""
        Return the polynomial of least degree whose value at `x` is `y`, for each pair `(x, y)`.

        The `x` must be linearly independent over `\GF{q}`.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<z> = GF(5^3)
            sage: S.<tau> = TwistedPolynomialRing(L, GF(5))
            sage: S.lagrange_polynomial([(1, 1), (z, z^5)])
            tau

        ALGORITHM:

        Sage's method, which splits the points in halves. Its products and values are ours.
        """
        given: list[list[FieldElement]] = opened(True, list, map(list, points))
        pairs = [tuple(map(self._scalar, pair)) for pair in given]
        return opened(True, super().lagrange_polynomial, pairs) if pairs else self.zero()

    def _scalar(self, x: object) -> FieldElement:
        """
        Convert ``x`` to ``L``. Refuse another characteristic, which Sage would read as an integer.
        """
        if is_finite_field(K := parent(x)) and K.characteristic() != self._extension.p:
            raise TypeError(f"{x} lies in {K}, not in {self._extension.L}")
        return self._extension.L(x)

    def is_commutative(self) -> bool:
        r"""
        Tell whether `L` is `\GF{q}`.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: TwistedPolynomialRing(GF(7), GF(7)).is_commutative()
            True
        """
        return self._extension.n == 1

    def _coerce_map_from_(self, P: SageRing[object]) -> Map:
        if isinstance(P, OrePolynomialRing):
            return coerces(P, self)
        if (
            self._awaits_center
            and isinstance(P, PolynomialRing_commutative)
            and P.variable_name() == "z"
            and not self.base_ring().has_coerce_map_from(P)
        ):
            # P may be the centre. Sage's ring has that coercion from the start, so make it now.
            self._working_center  # noqa: B018
        return super()._coerce_map_from_(P)

    def Hom(self, codomain: Parent, category: SageCategory = None) -> HomSet:
        """
        Return the set of morphisms to ``codomain``.

        An Ore ring that has another twist gets no coercion from this one.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: L.<t> = GF(16)
            sage: S = TwistedPolynomialRing(L, GF(2), "x")
            sage: [L["x", L.frobenius_endomorphism(k)].has_coerce_map_from(S) for k in (1, 3)]
            [True, False]
        """
        R = ore_ring_of(codomain)
        if R is not None and R.variable_name() == self.variable_name() and not coerces(self, R):
            refuse_coercion(self, codomain, category)
        return super().Hom(codomain, category)

    @cached_method
    def gen(self, n: int = 0) -> OrePolynomial:
        """
        Return the variable.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: TwistedPolynomialRing(GF(4), GF(2), "tau").gen()
            tau
        """
        if n != 0:
            raise IndexError(f"generator {n} not defined")
        return self.element_class(self, [0, 1])

    parameter = gen

    def gens(self) -> tuple[OrePolynomial]:
        """
        Return the variable, in a tuple.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: TwistedPolynomialRing(GF(4), GF(2), "tau").gens()
            (tau,)
        """
        return (self.gen(),)

    def change_var(self, var: str) -> OrePolynomials:
        """
        Return the same ring with another name for its variable.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: TwistedPolynomialRing(GF(4), GF(2), "tau").change_var("F").gen()
            F
        """
        return twisted_ring(self._extension, var)

    change_variable_name = change_var  # its name from Sage 10.10

    def center(
        self, name: str | None = None, names: str | None = None, default: bool = False
    ) -> Polynomials:
        r"""
        Return the centre, a polynomial ring in `\tau^n`, as Sage's class does.

        EXAMPLES::

            sage: from sage_drinfeld import TwistedPolynomialRing
            sage: S = TwistedPolynomialRing(GF(5^3), GF(5), "tau")
            sage: S(S.center("X").gen())
            tau^3
        """
        working = self._working_center.variable_name()
        if name is None and names is None and self._center_variable_name is None:
            name = working  # Sage's default, "z", may be taken
        return super().center(name, names, default)

    @lazy_attribute
    def _working_center(self) -> Polynomials:
        """The copy of the centre that Sage's algorithms use, under a name that is not taken."""
        self._awaits_center, attempt = False, 0
        while True:
            try:
                center = super().center(f"z{attempt - 1}_" if attempt else "z")
            except ValueError:  # the name is taken by something that coerces into this ring
                attempt += 1
                continue
            self._center_variable_name = None
            return center

    @lazy_attribute
    def _model(self) -> OrePolynomials:
        """The same ring over the model of ``L``: a field made by ``GF``, with the same digits."""
        return twisted_ring(self._extension.model, self.variable_name())

    @lazy_attribute
    def _embed_constants(self) -> Map:
        extension = self._extension
        if extension.top.is_plain:
            return self._morphism.fixed_field()[1]
        return Embedding(extension.Fq, extension.L, extension.embed, extension.retract)

    @lazy_attribute
    def _constants(self) -> SageField:
        return self._embed_constants.domain()


def twisted_ring(extension: Extension, name: str) -> OrePolynomials:
    """Return the one ring that has this extension and this name."""
    cls = TwistedPolynomialRing
    return cls.__classcall__(cls, extension, normalize_names(1, name)[0])


def restore_ring(extension: tuple[SageField, SageField, Packed], name: str) -> OrePolynomials:
    """Rebuild a stored ring."""
    return twisted_ring(unpack_extension(*extension), name)
