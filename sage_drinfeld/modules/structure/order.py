r"""
The order that ``phi.endomorphism_order()`` returns, and its ideals.

The order lies in the function field `\GF{q}(T)[\pi]`, where `\pi` is the Frobenius endomorphism.
We subclass Sage's orders of function fields, for two reasons. Sage caches an order by its basis
alone, so it confuses the order with basis `(1, \pi)` over `\GF{3}` with the one over `\GF{9}`. And
its ideals have no normal form, so equal ideals can compare as different.
"""

from collections.abc import Iterable, Sequence
from operator import methodcaller
from typing import NoReturn

from sage.arith.functions import lcm
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import FreeModuleElement, vector
from sage.rings.function_field.constructor import FunctionField, FunctionFieldExtension
from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism
from sage.rings.function_field.ideal import FunctionFieldIdeal_module
from sage.rings.function_field.order_basis import FunctionFieldOrder_basis
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.parent import Parent

from ...evaluation.digit_module import DigitModule
from ...ore.conversions import digits_of
from ...structure.order import Order, in_powers_of_frobenius
from ...support.interrupts import guarded, opened
from ...support.storage import Reduction
from ...support.types import FieldElement, Module, Polynomial, SageField
from ..category import converted
from ..parsing import digit_module_of


class OrderIdeal(FunctionFieldIdeal_module):
    """
    A fractional ideal of an endomorphism order. Its generators are its Hermite basis over `A`.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: O = DrinfeldModule(A, [1, 1, 1], A_field=GF(27)).endomorphism_order()
        sage: O.ideal(T).intersection(O.ideal(T + 1)) == O.ideal(T^2 + T)
        True
    """

    def __reduce__(self) -> Reduction:
        return self.parent(), (self.gens(),)

    def __contains__(self, x: object) -> bool:
        try:
            return bool(super().__contains__(_as_element(self.ring(), x)))
        except ValueError:
            return False

    def _factor(self) -> NoReturn:
        # Sage's factor and divisor call this.
        raise NotImplementedError(
            "the ideals of an endomorphism order need not be products of primes; factor in the "
            "maximal order, with O.function_field().maximal_order().ideal(I.gens()).factor()"
        )

    def reduce(self, x: object) -> FieldElement:
        """
        Return the normal form of an element modulo this ideal.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: O = DrinfeldModule(A, [1, 1, 1], A_field=GF(27)).endomorphism_order()
            sage: O.ideal(T).reduce(T^2) == 0
            True

        ALGORITHM:

        The generators are in Hermite's normal form. Each in turn reduces one coordinate of the
        element, by Euclidean division in `A`.
        """
        rest = self.ring().function_field()(_as_element(self.ring(), x))
        for generator in self.gens():
            pivot = generator.element().valuation()
            ratio = rest.element()[pivot] / generator.element()[pivot]
            rest -= generator * ratio.parent()(ratio.numerator() // ratio.denominator())
        return rest


class EndomorphismOrder(FunctionFieldOrder_basis):
    r"""
    The endomorphism ring, as an order of `\GF{q}(T)[\pi]`. Its elements are those of that field.

    Isogenous modules that have the same ring share one such object. An endomorphism of any of them
    converts to it.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: phi = DrinfeldModule(GF(3)["T"], [1, 1, 1], A_field=GF(27))
        sage: O = phi.endomorphism_order(); O
        Order in Function field in pi defined by pi^2 + pi + 2*T^3 + 1
        sage: phi.frobenius_endomorphism() in O, O(phi.hom([2, 1]))
        (True, 1/T*pi + 2/T)
    """

    #: A module that has this ring, from which a pickle rebuilds it.
    _phi: Module

    def __init__(self, field: SageField, basis: tuple[FieldElement, ...]) -> None:
        # The field is an argument so that it is in the key of Sage's cache.
        super().__init__(basis, check=False)
        self._ideal_class_ = OrderIdeal

    def __reduce__(self) -> Reduction:
        return methodcaller("endomorphism_order"), (self._phi,)

    def _element_constructor_(self, x: object) -> FieldElement:
        return super()._element_constructor_(_as_element(self, x))

    def __contains__(self, x: object) -> bool:
        try:
            return bool(super().__contains__(_as_element(self, x)))
        except ValueError:
            return False

    def ideal(self, *gens: object) -> OrderIdeal:
        """
        Return the ideal that some elements or endomorphisms generate.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(3)["T"], [1, 1, 1], A_field=GF(27))
            sage: O = phi.endomorphism_order()
            sage: O.ideal(phi.frobenius_endomorphism()) == O.ideal(O.function_field().gen())
            True
        """
        listed = gens[0] if len(gens) == 1 and isinstance(gens[0], list | tuple) else None
        if listed is not None:
            return super().ideal([_as_element(self, x) for x in listed])
        return super().ideal(*(_as_element(self, x) for x in gens))

    def characteristic(self) -> Integer:
        """
        Return the characteristic.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(9)["T"], [1, 1, 1]).endomorphism_order().characteristic()
            3
        """
        return self.function_field().characteristic()

    def is_subring(self, other: Parent) -> bool:
        """
        Tell whether this order lies in another ring of its function field.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: O = DrinfeldModule(GF(3)["T"], [1, 1, 1], A_field=GF(27)).endomorphism_order()
            sage: K = O.function_field()
            sage: O.is_subring(K.maximal_order()), O.is_subring(K.order(K.gen()))
            (True, False)
        """
        K = self.function_field()
        if other.fraction_field() is not K:
            return super().is_subring(other)
        return all(x in other for x in (K(K.base_field().gen()), *self.basis()))

    def coordinate_vector(self, e: object) -> FreeModuleElement:
        """
        Return the coordinates of an element of the function field in the basis of this order.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: O = DrinfeldModule(GF(3)["T"], [1, 1, 1], A_field=GF(27)).endomorphism_order()
            sage: O.coordinate_vector(O.function_field().gen())
            (1, T)

        ALGORITHM:

        Sage's ``solve_left``, on the triangular matrix of the basis in powers of the Frobenius.
        """
        rows = matrix([x.list() for x in self.basis()])
        return rows.solve_left(vector(self.function_field()(_as_element(self, e)).list()))

    def random_element(self, degree: int | tuple[int, int] = (-1, 2)) -> FieldElement:
        """
        Return an element whose coordinates in the basis of this order are random polynomials.

        INPUT:

        - ``degree`` -- their degree, or a pair of the least and the greatest degree

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: O = DrinfeldModule(GF(3)["T"], [1, 1, 1], A_field=GF(27)).endomorphism_order()
            sage: O.random_element() in O
            True
        """
        rational = self.function_field().base_field()
        A = rational.field().ring()
        return self.sum(x * rational(A.random_element(degree)) for x in self.basis())

    def ideal_with_gens_over_base(self, gens: Iterable[object]) -> OrderIdeal:
        """
        Return the span over `A` of some elements. It must be an ideal, which is not checked.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: O = DrinfeldModule(GF(3)["T"], [1, 1, 1], A_field=GF(27)).endomorphism_order()
            sage: O.ideal_with_gens_over_base(O.basis()).is_one()
            True

        ALGORITHM:

        Denominators are cleared, and Sage's ``hermite_form`` over `A` gives the basis. That form is
        unique, so equal ideals get equal generators.
        """
        K = self.function_field()
        rows = _hermite_form(K.base_field(), [K(_as_element(self, x)).list() for x in gens])
        V = K.vector_space()[0]
        span = V.span(rows, K.base_field().maximal_order(), check=False, already_echelonized=True)
        return self.ideal_monoid().element_class(self, span)

    def principal_ideal(self, gen: object, coerce: bool = True) -> OrderIdeal:
        """
        Return the ideal that one element generates.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: O = DrinfeldModule(GF(3)["T"], [1, 1, 1], A_field=GF(27)).endomorphism_order()
            sage: O.principal_ideal(2) == O.unit_ideal()
            True
        """
        return self.ideal(gen)

    def unit_ideal(self) -> OrderIdeal:
        """
        Return the whole order, as an ideal.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: O = DrinfeldModule(GF(3)["T"], [1, 1, 1], A_field=GF(27)).endomorphism_order()
            sage: O.unit_ideal().is_trivial()
            True
        """
        return self.ideal(1)

    def zero_ideal(self) -> OrderIdeal:
        """
        Return the zero ideal.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: O = DrinfeldModule(GF(3)["T"], [1, 1, 1], A_field=GF(27)).endomorphism_order()
            sage: O.zero_ideal().gens()
            ()
        """
        return self.ideal(0)


@guarded
def _as_element(order: EndomorphismOrder, x: object) -> object:
    """Return an endomorphism as an element of the order's field, and anything else as it is."""
    if not isinstance(x, DrinfeldModuleMorphism):
        return x
    phi, K = converted(x.domain()), order.function_field()
    if phi != x.codomain():
        raise ValueError("the morphism is an isogeny to another module, not an endomorphism")
    ours = digit_module_of(order._phi)  # noqa: SLF001
    if not phi.is_finite() or digit_module_of(phi).chi.list() != ours.chi.list():
        raise ValueError("the endomorphism belongs to a module with another Frobenius polynomial")
    digit_module, u = digit_module_of(phi), digits_of(phi.ore_polring()(x.ore_polynomial().list()))
    given, rational = digit_module.function_ring.given, K.base_field()
    return K(
        [
            _fraction(rational, given(c.numerator())) / _fraction(rational, given(c.denominator()))
            for c in in_powers_of_frobenius(digit_module, u)
        ]
    )


def _hermite_form(
    rational: SageField, rows: Sequence[list[FieldElement]]
) -> list[FreeModuleElement]:
    """Return the Hermite basis of the module over ``A`` that rows of rational functions span."""
    if not rows:
        return []
    denominator = rational(lcm([c.denominator() for row in rows for c in row]))
    integral = matrix([[(c * denominator).numerator() for c in row] for row in rows])
    basis = integral.hermite_form(include_zero_rows=False)
    return [vector([rational(c) / denominator for c in row]) for row in basis]


def order_of(phi: Module, ring: Order) -> EndomorphismOrder:
    """Return the endomorphism ring of a module as an order in Sage."""
    digit_module = digit_module_of(phi)
    K = _field_of_frobenius(digit_module)
    given = digit_module.function_ring.given

    def rational(a: Polynomial) -> FieldElement:
        return _fraction(K.base_field(), given(a))

    denominator = rational(ring.denominator)
    basis = tuple(K([rational(c) / denominator for c in row]) for row in ring.rows)
    order = opened(True, EndomorphismOrder, K, basis)
    order._phi = phi  # noqa: SLF001
    return order


def _field_of_frobenius(phi: DigitModule) -> SageField:
    """Return ``Fq(T)[pi]``, for an irreducible Frobenius polynomial."""
    extension, T = phi.extension, phi.A.variable_name()
    # Sage's cache confuses the function fields of Zmod(p) and GF(p).
    constants = phi.function_ring.base.field if extension.e == 1 else extension.Fq
    rational = FunctionField(constants, T)
    name = "pi_" if T == "pi" else "pi"
    chi = PolynomialRing(rational, name)([_fraction(rational, a) for a in phi.chi])
    # Sage would factor chi in two variables, slowly, and fail for a large p.
    chi.is_irreducible.set_cache(True)
    return FunctionFieldExtension(chi, name)


def _fraction(rational: SageField, a: Polynomial) -> FieldElement:
    return rational(rational.field().ring()(a))
