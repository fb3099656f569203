r"""
The Frobenius on the torsion, and the endomorphism ring, of a Drinfeld module over a finite field.

These are methods of ``FiniteDrinfeldModule``, in ``finite.py``, which inherits them from the class
here. They check their arguments, and call the algorithms of the folder ``structure``.
"""

from functools import cached_property

from ...structure import order, torsion
from ...support.interrupts import guarded, opened
from ...support.types import Ideal, Polynomial
from .. import parsing
from ..parsing import digit_module_of
from ..residue_matrix import ResidueMatrix, residue_matrix
from .order import EndomorphismOrder, order_of
from .torsion import TorsionMethods


class EndomorphismMethods(TorsionMethods):
    r"""
    The base class that holds these methods. The reference lists them under its one subclass.

    The base field `L` has degree `n` over `\GF{q}`, `\pi = \tau^n` is the Frobenius endomorphism,
    and `\chi` is its characteristic polynomial.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(2)[]
        sage: phi = DrinfeldModule(A, [T, 0, T^3, 1]).reduction(T^4 + T + 1)
        sage: phi.frobenius_index()
        T + 1
    """

    def _prime(self, prime: Polynomial | Ideal, advice: str) -> Polynomial:
        """Check a prime, and return it as a monic polynomial of ``FunctionRing.ring``."""
        a = digit_module_of(self).function_ring.plain(parsing.scalar(self, prime))
        if a.degree() < 1 or not opened(True, a.is_irreducible):
            raise ValueError(f"{prime} is not a prime of {self.function_ring()}; {advice}")
        return a.monic()

    @guarded
    def frobenius_matrix(self, prime: Polynomial | Ideal) -> ResidueMatrix:
        r"""
        Return the matrix of `\pi` on the torsion `\phi[\ell]`, over `A / \ell`, up to conjugacy.

        INPUT:

        - ``prime`` -- a prime `\ell` of `A` other than the characteristic, as an irreducible
          polynomial or as an ideal. For a composite `a`, use the ``matrix`` of
          ``torsion(a, extend=True)``.

        OUTPUT: the rational canonical form, whose blocks are companion matrices, as a
        :class:`~sage_drinfeld.modules.residue_matrix.ResidueMatrix`

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: phi = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4))
            sage: phi.frobenius_matrix(T)
            [1 0]
            [0 1]
            sage: DrinfeldModule(A, [GF(9).gen(), 1, 1]).frobenius_matrix(T + 1)
            [0 2]
            [1 1]

        ALGORITHM:

        The characteristic polynomial of the matrix is `\chi` modulo `\ell`. For each power `f` of
        a repeated factor, the degree of the right gcd of `f(\pi)` and `\phi_\ell` gives the
        dimension of the kernel of `f(\pi)` on the torsion, and these dimensions determine the
        matrix. No torsion point is computed. Garai and Papikian gave an earlier algorithm.
        """
        advice = "for any a, use torsion(a, extend=True).matrix(frobenius_endomorphism())"
        phi, ell = digit_module_of(self), self._prime(prime, advice)
        A = phi.function_ring
        if not A.plain(phi.chi[0]) % ell:
            raise ValueError(
                f"{prime} is the characteristic, whose torsion has a lower rank; {advice}"
            )
        F = phi.A.quotient(A.given(ell))
        rows = torsion.frobenius_matrix(phi, ell)
        return residue_matrix(F, [[F(A.given(c)) for c in row] for row in rows])

    @cached_property
    def _order(self) -> order.Order:
        ring = order.endomorphism_ring(digit_module_of(self))
        if ring is None:
            raise ValueError(
                "the endomorphism ring is not commutative: End(phi).basis() gives its basis"
            )
        return ring

    @guarded
    def frobenius_index(self) -> Polynomial:
        r"""
        Return the index of `A[\pi]` in the endomorphism ring, as a monic polynomial.

        That ring must be commutative, which means that :meth:`frobenius_charpoly` is irreducible.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(5)[]
            sage: psi = DrinfeldModule(A, [T, T, T, 1])
            sage: psi.reduction(T^6 + 3*T^5 + T^2 + 3*T + 3).frobenius_index().factor()
            (T + 4)^3
            sage: DrinfeldModule(A, [1, 0, 1], A_field=GF(25)).frobenius_index()
            Traceback (most recent call last):
            ...
            ValueError: the endomorphism ring is not commutative: End(phi).basis() gives its basis

        ALGORITHM:

        The basis that :meth:`endomorphism_order` finds is triangular in the powers of `\pi`, so
        the index is read from its diagonal. If the discriminant of `\chi` is squarefree, the index
        is 1 and no basis is needed.
        """
        return digit_module_of(self).function_ring.given(self._order.index)

    @guarded
    def endomorphism_order(self) -> EndomorphismOrder:
        r"""
        Return the endomorphism ring, as an order of the function field `\GF{q}(T)[\pi]`.

        The ring must be commutative. The basis of the order is triangular in the powers of `\pi`,
        and :meth:`hom` turns its elements into morphisms.

        OUTPUT: an :class:`~sage_drinfeld.modules.structure.order.EndomorphismOrder`

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: phi = DrinfeldModule(A, [1, 1, 1], A_field=GF(27), name="tau")
            sage: O = phi.endomorphism_order(); O.basis()
            (1, 1/T*pi + 2/T)
            sage: phi.hom(O.basis()[1]).ore_polynomial()
            tau + 2

        ALGORITHM:

        The square of the index of `A[\pi]` divides the discriminant of `\chi`, which gives a
        multiple `a` of that index. The ring is the set of the `u / a`, for the `u \in A[\pi]`
        that `\phi_a` divides on the right. Finding them is linear algebra over `A / a`.
        :doc:`mathematics` has the proof. Garai and Papikian gave an earlier algorithm.
        """
        return self._sage_order

    @cached_property
    def _sage_order(self) -> EndomorphismOrder:
        return order_of(self, self._order)
