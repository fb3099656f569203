r"""
The L-series of a Drinfeld module with coefficients in `A = \GF{q}[T]`, and what they measure.

These are methods of ``RationalDrinfeldModule``, in ``rational.py``, which inherits them from the
class here. They check their arguments, and call the algorithms of the folder ``lseries``.
"""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from math import inf, prod
from typing import TypeVar

from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing

from ..arithmetic import threads
from ..arithmetic.arrays import Digits
from ..evaluation.digit_module import DigitModule
from ..families.primes.reduction import RationalGenerator
from ..families.primes.searching import wieferich_primes
from ..fields.kinds import present, variable_names
from ..fields.polynomials import polynomials
from ..function_ring.ring import function_ring
from ..lseries import trace_formula
from ..lseries.class_module import class_module
from ..lseries.places import Place
from ..lseries.unit import unit
from ..support import limits
from ..support.cores import requested_cores
from ..support.interrupts import LONG_SERIES_BITS, guarded, opened
from ..support.types import Charpoly, Ideal, Polynomial, Series
from . import parsing
from .category import a_field_of
from .drinfeld_module import DrinfeldModule

Result = TypeVar("Result")


class LSeriesMethods(DrinfeldModule):
    r"""
    The class of a module over an infinite field. Its methods need coefficients in `\GF{q}[T]`.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: DrinfeldModule(A, [T^2, 1]).lvalue()
        Traceback (most recent call last):
        ...
        ValueError: this needs a module over Fq(T) with gamma = T, but here gamma is T^2 in ...
    """

    @lazy_attribute
    @guarded
    def _rational_generator(self) -> RationalGenerator:
        A, a_field = self._function_ring, a_field_of(self.category())
        if not a_field.is_rational:
            raise ValueError(
                "this needs a module over Fq(T) with gamma = T, but here gamma is "
                f"{a_field.gamma} in {a_field.field}"
            )
        coefficients = a_field.convert(self._gen)
        degree = sum(g.numerator().degree() + g.denominator().degree() for g in coefficients)
        is_long = degree * A.base_ring().cardinality().nbits() > LONG_SERIES_BITS
        return opened(is_long, RationalGenerator, A, coefficients)

    def _reduce_at(self, prime: Polynomial) -> DigitModule:
        return parsing.digit_module_of(self.reduction(prime))

    def _integral_coefficients(self) -> list[Polynomial]:
        """Return ``g_1, ..., g_r``, which must lie in the function ring."""
        generator = self._rational_generator
        if generator.denominator.degree():
            raise ValueError(
                f"every coefficient must lie in {generator.A}, but they have the denominator "
                f"{generator.denominator}. To clear it, multiply the coefficient of each tau^i by "
                f"c^(q^i - 1), for c = {generator.clearing_scale()}. That gives an isomorphic "
                "module, but its L-series, class module, unit and Wieferich primes depend on c"
            )
        return generator.numerators

    def _place(self, place: Polynomial | Ideal) -> Place:
        is_infinite = type(place) is type(Infinity) or isinstance(place, float) and place == inf
        prime = None if is_infinite else self._rational_generator.prime(place)
        return Place(self._function_ring, prime)

    def _polynomials(self, digits: Digits) -> list[Polynomial]:
        A = self._function_ring
        return polynomials(present(A.base_ring()), A, digits)

    def _name(self, letter: str, place: Place) -> str:
        """Return a name for a new variable, which the coefficients do not use already."""
        while letter in {self._function_ring.variable_name(), *variable_names(place.field)}:
            letter += "_"
        return letter

    def _series(self, place: Place, digits: Digits) -> list[Series]:
        """Return Sage's power series, from digits indexed by the series and the power of ``u``."""
        name = self._name("u", place)
        ring, terms = PowerSeriesRing(place.field, name), PolynomialRing(place.field, name)
        # Sage's cache may give a ring over an equal quotient, which has the same digits.
        return [
            ring(f, digits.shape[1]) for f in polynomials(present(terms.base_ring()), terms, digits)
        ]

    @guarded
    def lseries(self, place: Polynomial | Ideal = Infinity, prec: int = 20, s: int = 0) -> Charpoly:
        r"""
        Return the L-series `L(s, z)` at a place, as a polynomial in `z` over power series in `u`.

        Let `\chi_P` be the Frobenius polynomial of this module's equation modulo a monic prime `P`,
        whatever its rank there, and 1 where that rank is 0. Then

        .. MATH::

            L(s, z) = \prod_P \frac{\chi_P(0)}{\chi_P(z^{\deg P} P^{-s})}.

        The coefficients of the module must lie in `A`. Isomorphic modules may have different
        series.

        INPUT:

        - ``place`` -- (default: ``Infinity``) infinity, where `u = 1/T`; or a prime `v` or its
          ideal, whose own factor is left out, and where `u` is `T` minus its class modulo `v`
        - ``prec`` -- (default: 20) the absolute precision in `u` of every coefficient
        - ``s`` -- (default: 0) an integer

        OUTPUT: The digits of the series lie in `\GF{q}`, or in ``A.quotient(v)`` if `v` has degree
        2 or more. The coefficient of each higher power of `z` is 0 to this precision. At infinity
        with `s < 0`, the result is exact: it lies in `A[z]`, and ``prec`` is not used.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: psi = DrinfeldModule(A, [T, 1, T + 1])
            sage: psi.lseries(prec=6).list()[:2]
            [1 + O(u^6), 2*u^3 + 2*u^5 + O(u^6)]
            sage: psi.lseries(s=-3)
            2*z + 1
            sage: psi.lseries(T^2 + 1, prec=2)[1]
            Tbar + u + O(u^2)

        ALGORITHM:

        Anderson's trace formula makes the product one characteristic polynomial, of a size that
        grows with the logarithm of the precision (Caruso and Gazda, arXiv:2401.12618). It is found
        by Hessenberg's method, with pivots of least valuation, which loses no digit.
        """
        g, at, s = self._integral_coefficients(), self._place(place), limits.integer("s", s)
        name = self._name("z", at)
        if at.prime is None and s < 0:
            digits = _computed(lambda: trace_formula.polynomial(g, at, s))
            return PolynomialRing(self._function_ring, name)(self._polynomials(digits))
        precision = limits.positive_integer("the precision", prec)
        series = self._series(at, _computed(lambda: trace_formula.series(g, at, s, precision)))
        return PolynomialRing(series[0].parent(), name)(series)

    @guarded
    def lvalue(self, place: Polynomial | Ideal = Infinity, prec: int = 20, s: int = 0) -> Series:
        r"""
        Return `L(s, 1)`, the value at `z = 1` of :meth:`lseries`, which has the same arguments.

        At infinity, `L(0, 1)` is Taelman's value. For `s < 0` the value there lies in `A`.

        EXAMPLES:

        The module of Carlitz gives `\zeta(s + 1)`, the sum of the `a^{-s-1}` over the monic `a`::

            sage: from sage_drinfeld import CarlitzModule
            sage: A.<T> = GF(3)[]
            sage: CarlitzModule(A).lvalue(prec=10)
            1 + 2*u^3 + 2*u^5 + 2*u^7 + 2*u^9 + O(u^10)
            sage: CarlitzModule(A).lvalue(s=-3), CarlitzModule(A).lvalue(s=-6)
            (0, 2*T^3 + T + 1)

        ALGORITHM: One determinant, on a matrix that has `r` times fewer rows than the series needs.
        """
        g, at, s = self._integral_coefficients(), self._place(place), limits.integer("s", s)
        if at.prime is None and s < 0:
            return self._function_ring.sum(self.lseries(s=s).list())
        precision = limits.positive_integer("the precision", prec)
        return self._series(at, _computed(lambda: trace_formula.value(g, at, s, precision))[None])[
            0
        ]

    @guarded
    def class_module_invariants(self) -> tuple[Polynomial, ...]:
        r"""
        Return the invariant factors of Taelman's class module `K_\infty / (A + \exp K_\infty)`.

        Here `K_\infty = \GF{q}((1/T))`, and the coefficients of the module must lie in `A`.

        OUTPUT: a tuple of monic polynomials of positive degree, each of which divides the next

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(5)[]
            sage: DrinfeldModule(A, [T, -T^9 + 2*T^4]).class_module_invariants()
            (T + 3,)
            sage: DrinfeldModule(A, [T, 1, T + 1]).class_module_invariants()
            ()

        ALGORITHM:

        The image of the exponential holds every series of large valuation, so finitely many powers
        of `1/T` span the module. Krylov's method gives relations over `A` among them, and Smith's
        form gives the invariants.
        """
        ring = function_ring(self._function_ring)
        g = list(map(ring.plain, self._integral_coefficients()))
        return tuple(map(ring.given, _computed(lambda: class_module(ring, g))))

    @guarded
    def taelman_unit(self) -> Polynomial:
        r"""
        Return `\exp(L(0, 1) / h)`, where `h` is the product of :meth:`class_module_invariants`.

        By Taelman's class formula it lies in `A`. It is 0 if `L(0, 1) / h` is a period. Its degree
        can be exponential in those of the coefficients, which must lie in `A`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: DrinfeldModule(A, [T, T^15, T^3]).taelman_unit()
            T^52 + T^22 + T^8 + T^2 + 1

        ALGORITHM:

        The recurrence of the exponential bounds the degree of each of its terms, and so the
        precision that :meth:`lvalue` needs. Ten terms past the constant one are checked to be 0.
        """
        A, g = self._function_ring, self._integral_coefficients()
        h = prod(self.class_module_invariants(), start=A.one())
        return self._polynomials(_computed(lambda: unit(g, Place(A), h))[None])[0]

    def wieferich_primes(
        self,
        degree: int | Iterable[int],
        base: Polynomial | int = 1,
        *,
        executor: Executor | None = None,
        part: tuple[int, int] | None = None,
        progress: bool | None = None,
    ) -> list[Polynomial]:
        r"""
        Return the sorted list of the monic Wieferich primes of some degrees.

        A prime `P` is one if `\phi_a(b) = 0` modulo `P^2`, where `b` is the base, `a = \chi_P(1)`,
        and `\chi_P` is the Frobenius polynomial at `P`. The coefficients of the module must lie in
        `A`, and the primes that divide the leading one are left out. If the base is a torsion
        point, almost every prime passes.

        INPUT:

        - ``degree`` -- a positive integer, or an iterable of them such as a ``range``
        - ``base`` -- (default: 1) an element of `A`
        - ``executor``, ``part``, ``progress`` -- as for ``frobenius_table``. The parts are cut from
          the primes of all the degrees together.

        If the run is cut short, the exception has the primes so far as ``finished``, and the values
        of ``part`` that give the rest as ``remaining``.

        EXAMPLES:

        Thakur found this prime::

            sage: from sage_drinfeld import CarlitzModule
            sage: A.<T> = GF(3)[]
            sage: CarlitzModule(A).wieferich_primes(range(1, 9))
            [T^6 + T^4 + T^3 + T^2 + 2*T + 2]

        ALGORITHM:

        Horner's rule in `A / P^2`, which is the field `A / P` with an element of square 0 adjoined.
        As in a table, thousands of primes take each step together.
        """
        guarded(self._integral_coefficients)()
        point = guarded(parsing.scalar)(self, base)
        return wieferich_primes(
            self._rational_generator, self._reduce_at, degree, point, executor, progress, part
        )


def _computed(work: Callable[[], Result]) -> Result:
    return threads.on_cores(requested_cores(), work)
