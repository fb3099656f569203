r"""
The modules of points that ``phi.points()``, ``phi.torsion(a)`` and ``f.kernel_points()`` return.
"""

import builtins
import sys
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism
from sage.rings.integer import Integer
from sage.structure.element import parent
from sage.structure.sage_object import SageObject

from ..fields.enlarging import composed
from ..fields.extension import Extension, unpack_extension
from ..fields.kinds import backend, is_finite_field
from ..fields.presentation import Packed
from ..ore.conversions import digits_of, from_digits
from ..ore.images import act
from ..structure import points
from ..support import limits
from ..support.checks import failed_check
from ..support.interrupts import guarded
from ..support.storage import Reduction, stored
from ..support.types import (
    FieldElement,
    Isogeny,
    Matrix,
    Module,
    OrePolynomial,
    Polynomial,
    SageField,
)
from .a_field import convert
from .category import a_field_of, finite_category, module_of
from .parsing import digit_module_of, endomorphism


class Origin(NamedTuple):
    """The module that was extended to hold some torsion, and the new field over its own."""

    phi: Module
    upper: Extension


class Points(SageObject):
    r"""
    A finite `A`-module of points: the field `L`, on which `a` acts as `\phi_a`, or a part of it.

    The points are elements of `L`. They can be counted, listed and indexed like the items of a
    list. Generators, orders and coordinates need a matrix of size `[L : \GF{p}]`, so they cost more
    than :meth:`invariants`, which seldom needs that matrix.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: L.<z> = GF(3^4)
        sage: P = DrinfeldModule(A, [1, 0, 1], A_field=L, name="tau").points(); P
        Points of Drinfeld module defined by T |--> tau^2 + 1
        sage: P.invariants()
        (T^2 + T, T^2 + T)
        sage: z in P, len(list(P))
        (True, 81)
        sage: len(P), P[0]
        (81, 0)
    """

    def __init__(self, phi: Module, killer: Isogeny = None, origin: Origin | None = None) -> None:
        """Take the points that ``killer``, in ``A`` or a morphism, sends to 0; by default, all."""
        self._phi, self._killer, self._origin = phi, killer, origin
        self._digit_module = digit_module_of(phi)
        self._top = self._digit_module.extension.top
        self._A = self._digit_module.function_ring
        self._is_kernel = isinstance(killer, DrinfeldModuleMorphism)

    def __reduce__(self) -> Reduction:
        if origin := self._origin:
            return stored(
                "extended torsion", lambda: (origin.phi, self._killer, *origin.upper.pack()[1:])
            )
        return stored("points", lambda: (self._phi, self._killer))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Points) or other.drinfeld_module() is not self._phi:
            return False
        return self is other or (
            self.invariants() == other.invariants() and all(x in other for x in self.gens())
        )

    def __hash__(self) -> int:
        return hash((self._phi, self.invariants()))

    def _repr_(self) -> str:
        if self._killer is None:
            return f"Points of {self._phi}"
        killer = self._killer.ore_polynomial() if self._is_kernel else self._killer
        return f"Points killed by {killer} of {self._phi}"

    @cached_property
    def _decomposition(self) -> points.Decomposition:
        if self._killer is None:
            return points.decomposition(self._digit_module)
        if self._is_kernel:
            return points.decomposition(
                self._digit_module, digits_of(self._killer.ore_polynomial())
            )
        if self._origin:  # the torsion is a small part of this large field
            return points.decomposition(self._digit_module, digits_of(self._phi(self._killer)))
        return self._phi.points()._decomposition.torsion(self._A.plain(self._killer))  # noqa: SLF001

    @cached_property
    def _invariants(self) -> list[Polynomial]:
        if self._is_kernel or self._origin:
            return self._decomposition.invariants
        if self._killer is None:
            return points.invariants(self._digit_module, lambda: self._decomposition)
        a, plain = self._A.plain(self._killer), self._A.plain
        return [c for d in self._phi.points().invariants() if (c := plain(d).gcd(a)).degree() > 0]

    def drinfeld_module(self) -> Module:
        """
        Return the Drinfeld module. After ``torsion(a, extend=True)``, it lies over the new field.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.points().drinfeld_module() is phi
            True
        """
        return self._phi

    @guarded
    def invariants(self) -> tuple[Polynomial, ...]:
        r"""
        Return the invariant factors of this module.

        They are the monic `d_1 \mid \dots \mid d_k`, of positive degree, such that the module is
        isomorphic to `\bigoplus A / d_i`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: g = GF(9).gen()
            sage: DrinfeldModule(A, [g, 1, g], A_field=GF(3^16)).points().invariants()
            (T^6 + 2*T^5 + T^4 + T^3 + 2*T, T^10 + 2*T^9 + 2*T^2 + T)

        ALGORITHM:

        For all the points, the product of the invariants is `\chi(1)` made monic, where `\chi` is
        the characteristic polynomial of the Frobenius `\pi`. A repeated prime factor `\ell` is
        shared out among them by the degrees of the right gcds of `\pi - 1` and `\phi_{\ell^j}`;
        see :doc:`mathematics`. Where the repeated part is large, and for the kernel of a morphism,
        the method of :meth:`gens` is used. Leudière and Scheidler gave an earlier algorithm
        (arXiv:2602.03803).
        """
        return tuple(map(self._A.given, self._invariants))

    @guarded
    def gens(self) -> tuple[FieldElement, ...]:
        r"""
        Return one generator for each cyclic summand. Their orders are the :meth:`invariants`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: P = DrinfeldModule(GF(3)["T"], [1, 0, 1], A_field=GF(3^4)).points()
            sage: [P.order(x) for x in P.gens()]
            [T^2 + T, T^2 + T]

        ALGORITHM:

        Krylov's method, on the matrix of `\phi_T` over `\GF{p}`, gives points that generate the
        module, and a triangular matrix of relations over `A`. Smith's normal form of the relations
        gives the summands. Leudière and Scheidler gave an earlier algorithm (arXiv:2602.03803).
        """
        if not self._invariants:
            return ()
        if self._decomposition.invariants != self._invariants:
            raise failed_check("two methods disagree")
        return tuple(self._top.elements(self._decomposition.gens))

    def ngens(self) -> int:
        """
        Return the number of :meth:`gens`, which is the number of :meth:`invariants`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: P = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4)).torsion(T)
            sage: P.ngens()
            2
        """
        return len(self.invariants())

    def gen(self, i: int = 0) -> FieldElement:
        """
        Return one of the :meth:`gens`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: P = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4)).torsion(T)
            sage: P.order(P.gen(1))
            T
        """
        return self.gens()[i]

    def zero(self) -> FieldElement:
        """
        Return the point 0.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: P = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4)).torsion(T)
            sage: P.zero()
            0
        """
        return self._top.field.zero()

    def an_element(self) -> FieldElement:
        """
        Return a point of the largest order.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: P = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4)).torsion(T)
            sage: P.order(P.an_element())
            T
        """
        return self.gen(-1) if self.ngens() else self.zero()

    @guarded
    def coordinates(self, x: FieldElement) -> tuple[Polynomial, ...]:
        r"""
        Return the `a_i \in A` such that `x = \sum \phi_{a_i}(x_i)`.

        The `x_i` are the :meth:`gens`. Each `a_i` is reduced modulo the order of `x_i`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: phi = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4))
            sage: x, y = phi.points().gens()
            sage: phi.points().coordinates(phi(T + 2).operator_eval(x) - y)
            (T + 2, 2)

        ALGORITHM:

        The images of the generators under the powers of `\phi_T` give a basis over `\GF{p}`.
        Gaussian elimination, done once for the module, writes `x` in that basis.
        """
        return tuple(map(self._A.given, self._coordinates(x)))

    def _coordinates(self, x: FieldElement) -> builtins.list[Polynomial]:
        if (point := self._point(x)) is None:
            raise ValueError(f"{x} is not a point of this module")
        if not self._invariants:
            return []
        return self._decomposition.coordinates(self._top.digits([point])[0])

    @guarded
    def matrix(self, f: object) -> Matrix:
        r"""
        Return the matrix over `A` of an endomorphism: row `i` is ``coordinates(f(gen(i)))``.

        INPUT:

        - ``f`` -- an endomorphism of :meth:`drinfeld_module`, or of the module whose torsion was
          extended. It may be a morphism, an Ore polynomial, or an element of `A` or of
          ``endomorphism_order()``.

        Column `j` is reduced modulo the invariant `d_j`. Since vectors are rows, the matrix of
        ``f * g`` is congruent to ``matrix(g) * matrix(f)``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: phi = DrinfeldModule(A, [GF(9).gen(), 1, 1])
            sage: M = phi.torsion(T^2, extend=True).matrix(phi.frobenius_endomorphism())
            sage: phi.frobenius_charpoly()(M) % T^2 == 0
            True
        """
        u, gens = self._endomorphism(f), self.gens()
        images = [u.operator_eval(u.parent().base_ring()(x)) for x in gens]
        if not all(x in self for x in images):
            raise ValueError("the endomorphism does not map these points among themselves")
        return matrix(
            self._phi.function_ring(), len(gens), len(gens), list(map(self.coordinates, images))
        )

    def _endomorphism(self, f: object) -> OrePolynomial:
        """Return an endomorphism as an Ore polynomial over the field of these points."""
        origin, ring = self._origin, self._phi.ore_polring()
        if origin is None or parent(f) is ring:
            return endomorphism(self._phi, f)
        try:
            return endomorphism(self._phi, f)
        except (TypeError, ValueError):
            u = endomorphism(origin.phi, f)
        return from_digits(ring, origin.upper.embedded(digits_of(u))) if u else ring.zero()

    @guarded
    def order(self, x: FieldElement) -> Polynomial:
        r"""
        Return the monic generator of the annihilator of a point.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: P = DrinfeldModule(GF(3)["T"], [1, 0, 1], A_field=GF(3^4)).points()
            sage: P.order(0), P.order(1)
            (1, T + 1)

        ALGORITHM:

        It is the lcm of the `d_i / \gcd(d_i, a_i)`, for the :meth:`invariants` `d_i` and the
        :meth:`coordinates` `a_i` of the point.
        """
        order = self._A.ring.one()
        for a, d in zip(self._coordinates(x), self._invariants, strict=True):
            part = d // d.gcd(a)
            order *= part // part.gcd(order)
        return self._A.given(order)

    @guarded
    def cardinality(self) -> Integer:
        """
        Return the number of points.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4)).torsion(T).cardinality()
            9
        """
        extension = self._digit_module.extension
        return Integer(extension.p) ** (extension.e * self._dimension())

    def is_finite(self) -> bool:
        """
        Return ``True``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: P = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4)).torsion(T)
            sage: P.is_finite()
            True
        """
        return True

    def list(self) -> builtins.list[FieldElement]:
        """
        Return all the points.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: P = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4)).torsion(T)
            sage: len(P.list())
            9
        """
        return list(self)

    @guarded
    def random_element(self) -> FieldElement:
        """
        Return a uniformly random point.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: P = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4)).torsion(T)
            sage: P.order(P.random_element()).divides(T)
            True
        """
        if self._killer is None:
            return self._top.random_elements(1)[0]
        Fq = self._A.base.field
        return self._combination(Fq.random_element() for _ in range(self._dimension()))

    def _dimension(self) -> int:
        """Return the dimension over ``GF(q)``."""
        if self._killer is None:
            return self._digit_module.extension.n
        return sum(int(d.degree()) for d in self._invariants)

    def _combination(self, coefficients: Iterator[FieldElement]) -> FieldElement:
        """Return a point from the coefficients of its first coordinate, then its second, etc."""
        if not self._invariants:
            return self.zero()
        coordinates = [
            self._A.ring(list(islice(coefficients, d.degree()))) for d in self._invariants
        ]
        return self._top.elements(self._decomposition.points([coordinates]))[0]

    def __bool__(self) -> bool:
        return True  # Python would ask len, which fails when there are too many points

    def __len__(self) -> int:
        if (count := self.cardinality()) > sys.maxsize:
            raise OverflowError("there are too many points for len or a list: use cardinality()")
        return int(count)

    def __getitem__(self, index: int | slice) -> FieldElement | builtins.list[FieldElement]:
        if isinstance(index, slice):
            return [self._at(i) for i in range(self.cardinality())[index]]
        return self._at(limits.integer("the index of a point", index))

    @guarded
    def _at(self, i: int) -> FieldElement:
        count = self.cardinality()
        if not -count <= i < count:
            raise IndexError(f"no point has the index {i}")
        Fq = self._A.base.field
        digits = (i % count).digits(Fq.cardinality(), padto=self._dimension())
        return self._combination(map(Fq.from_integer, digits))

    def __iter__(self) -> Iterator[FieldElement]:
        return map(self._at, range(self.cardinality()))

    @guarded
    def __contains__(self, x: object) -> bool:
        return self._point(x) is not None

    def _point(self, x: Any) -> FieldElement | None:
        """Return ``x`` in ``L``, if it is a point of this module."""
        L, scalars = self._top.field, self._phi.ore_polring().base_ring()
        if parent(x) is self._digit_module.extension.Fq:
            x = self._digit_module.extension.embed(x)
        elif backend(parent(x)) is not backend(L) and not _is_in(x, L):
            return None
        point = convert(L, x)
        if self._is_kernel:
            return None if self._killer.ore_polynomial().operator_eval(scalars(point)) else point
        if self._killer is not None and act(self._phi.gen(), self._killer, scalars(point)):
            return None
        return point


def extended_torsion(phi: Module, a: Polynomial, upper: Extension) -> Points:
    """Return the torsion of ``phi`` over the top field of ``upper``, which extends its own."""
    digit_module = digit_module_of(phi)
    extension = composed(digit_module.extension, upper)
    g = upper.top.elements(upper.embedded(digit_module.digits))
    category = finite_category(digit_module.A, extension, g[0], a_field_of(phi.category()).name)
    return Points(module_of(category, g), a, Origin(phi, upper))


def restore_extended_torsion(phi: Module, a: Polynomial, M: SageField, image: Packed) -> Points:
    """Rebuild stored torsion, given the image in ``M`` of the generator of the field of ``phi``."""
    lower = digit_module_of(phi).extension
    upper = unpack_extension(lower.L, M, image)
    composed(lower, upper).make_natural()
    return extended_torsion(phi, a, upper)


def _is_in(x: object, L: Any) -> bool:
    """Tell whether ``x`` lies in ``L``. Without a coercion in either direction, it does not."""
    ring = parent(x)
    return L.has_coerce_map_from(ring) or (
        is_finite_field(ring) and ring.has_coerce_map_from(L) and x in L
    )
