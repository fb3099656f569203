r"""
The points and the torsion of a Drinfeld module over a finite field, and the Weil pairing.

These are methods of ``FiniteDrinfeldModule``, in ``finite.py``, which inherits them from the class
here. They check their arguments, and call the algorithms of the folder ``structure``.
"""

from collections.abc import Iterable
from functools import cached_property

from sage.structure.element import Element, Vector

from ...arithmetic.arrays import Digits
from ...arithmetic.linear.matrices import largest_size
from ...fields.enlarging import enlarged
from ...structure.pairing import weil_pairing
from ...structure.torsion_field import TRIAL_BOUND, torsion_degree
from ...support import limits
from ...support.interrupts import guarded
from ...support.types import FieldElement, Ideal, Module, Polynomial
from .. import parsing
from ..category import finite_a_field_of, module_of
from ..drinfeld_module import DrinfeldModule
from ..parsing import digit_module_of
from ..points import Points, extended_torsion


class TorsionMethods(DrinfeldModule):
    r"""
    The base class that holds these methods. The reference lists them under its one subclass.

    The base field `L` has degree `n` over `\GF{q}`, and `\pi = \tau^n` is the Frobenius.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(2)[]
        sage: DrinfeldModule(A, [T, 0, T^3, 1]).reduction(T^4 + T + 1).points().invariants()
        (T + 1, T^3 + T^2 + T + 1)
    """

    @cached_property
    def _points(self) -> Points:
        return Points(self)

    def points(self) -> Points:
        r"""
        Return the finite `A`-module `\phi(L)`: the field `L`, on which `a` acts as `\phi_a`.

        OUTPUT: a :class:`~sage_drinfeld.modules.points.Points`

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).points().invariants()
            (T + 4,)

        ALGORITHM:

        Nothing is computed until a method of the result needs it. See
        :meth:`~sage_drinfeld.modules.points.Points.invariants` and
        :meth:`~sage_drinfeld.modules.points.Points.gens`.
        """
        return self._points

    @guarded
    def torsion(self, a: Polynomial | Ideal, extend: bool = False) -> Points:
        r"""
        Return the points that `\phi_a` kills: those in `L`, or all of them.

        INPUT:

        - ``a`` -- an element or an ideal of `A`
        - ``extend`` -- (default: ``False``) whether to take the points over the least extension `M`
          of `L` that holds all of `\phi[a]`. If `a` shares a factor with the characteristic, that
          is fewer than `|a|^r` points.

        OUTPUT: a :class:`~sage_drinfeld.modules.points.Points`, say ``V``. The module over `M` is
        ``V.drinfeld_module()``, and `M` itself is ``V.zero().parent()``. The field `L` coerces to
        it, so ``M(x)`` is the image of an element ``x`` of `L`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: phi = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4))
            sage: phi.torsion(T^2).invariants(), phi.torsion(T + 2).invariants()
            ((T, T), ())
            sage: V = phi.torsion(T^2, extend=True)
            sage: M = V.zero().parent()
            sage: V.invariants(), M.degree()
            ((T^2, T^2), 12)
            sage: V.drinfeld_module() == phi.change_A_field(M)
            True

        ALGORITHM:

        By the structure theorem for modules over a principal ideal domain, the invariant factors
        are the gcds of `a` with those of :meth:`points`, and the generators are multiples of its
        generators. The degree of `M` over `L` is the order of `\pi` modulo `\phi_a`. It is found
        first, from the minimal polynomial of `\pi`, and an `M` that is too large is refused.
        """
        a, phi = parsing.scalar(self, a), digit_module_of(self)
        if not extend or not a.degree():
            return Points(self, a)
        if not a:
            raise ValueError("0 kills every point, and no finite field holds them all")
        limits.check_degree(phi.rank * a.degree())
        degree, is_exact = torsion_degree(phi, phi.function_ring.plain(a).monic())
        most = max(1, largest_size(phi.extension.p) // phi.extension.top.degree)
        if degree > most:
            text = f"the degree {degree}" if is_exact else f"a degree above {TRIAL_BOUND}"
            raise ValueError(
                f"this torsion needs an extension of {text} over the base field, above the limit "
                f"of {most}"
            )
        return (
            Points(self, a)
            if degree == 1
            else extended_torsion(self, a, enlarged(phi.extension, degree))
        )

    def determinant(self) -> Module:
        r"""
        Return the module `\gamma + (-1)^{r-1} g_r \tau`, of rank 1, where `g_r` leads `\phi_T`.

        The Frobenius acts on its torsion as the determinant of its action on that of this module.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5], name="tau")
            sage: phi.determinant()
            Drinfeld module defined by T |--> 2*tau + 2
            sage: phi.determinant().frobenius_trace() == phi.frobenius_norm()
            True
        """
        gamma, *g = finite_a_field_of(self).convert(self.gen())
        return module_of(self.category(), [gamma, g[-1] if len(g) % 2 else -g[-1]])

    def weil_pairing(self, a: Polynomial | Ideal, points: Iterable[FieldElement]) -> FieldElement:
        r"""
        Return the Weil pairing of `r` points that `\phi_a` kills, where `r` is the rank.

        It is a point of :meth:`determinant` that `a` kills. It is alternating, linear over `A` in
        each point, and commutes with the Frobenius. If `a` is prime to the characteristic, it sends
        a basis of `\phi[a]` to a point of order `a`.

        INPUT:

        - ``a`` -- a nonzero element or ideal of `A`; only its monic multiple matters
        - ``points`` -- elements of the base field. For the points ``V`` of an extension, call this
          method on ``V.drinfeld_module()``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: V = DrinfeldModule(A, [GF(9).gen(), 1, 1]).torsion(T^2, extend=True)
            sage: psi, (x, y) = V.drinfeld_module(), V.gens()
            sage: w = psi.weil_pairing(T^2, [x, y])
            sage: psi.determinant().points().order(w), psi.weil_pairing(T^2, [y, x]) == -w
            (T^2, True)

        ALGORITHM: A determinant of size `r` over `L[t] / a(t)`, which :doc:`mathematics` gives.
        """
        return self._weil_pairing(a, listed_points(points))  # the user's iterator runs unguarded

    @guarded
    def _weil_pairing(self, a: Polynomial | Ideal, points: list[FieldElement]) -> FieldElement:
        a, phi = parsing.scalar(self, a), digit_module_of(self)
        if not a:
            raise ValueError("the Weil pairing needs a nonzero a")
        if len(points) != phi.rank:
            raise ValueError(
                f"in rank {phi.rank} the pairing takes {phi.rank} points, not {len(points)}"
            )
        digits, torsion = self._digits_of_points(points), Points(self, a)
        for x in points:
            if x not in torsion:
                raise ValueError(f"{x} is not a point that {a} kills")
        if not a.degree():
            return torsion.zero()
        return phi.extension.top.elements(
            weil_pairing(phi, phi.function_ring.plain(a).monic(), digits)
        )[0]

    def _digits_of_points(self, points: list[FieldElement]) -> Digits:
        """Check that some points lie in the base field, and return their digits."""
        found, top = list(map(self.points()._point, points)), digit_module_of(self).extension.top  # noqa: SLF001
        for x, point in zip(points, found, strict=True):
            if point is None:
                raise ValueError(
                    f"{x} is not in the base field; for the points V of an extension, use the "
                    "module V.drinfeld_module()"
                )
        return top.digits([x for x in found if x is not None] or [top.field.zero()])


def listed_points(points: FieldElement | Iterable[FieldElement]) -> list[FieldElement]:
    """Read one point, several, or a module of points, which stands for its generators."""
    if isinstance(points, Points):
        return list(points.gens())
    is_one = isinstance(points, Element) and not isinstance(points, Vector)
    return [points] if is_one or not isinstance(points, Iterable) else list(points)  # type: ignore[list-item]
