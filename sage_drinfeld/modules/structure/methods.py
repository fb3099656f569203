r"""
The points, endomorphisms and isogenies of a Drinfeld module over a finite field.

These are methods of ``FiniteDrinfeldModule``, in ``finite.py``, which inherits them from the class
here. They check their arguments, and call the algorithms of the folder ``structure``.
"""

from collections.abc import Iterable
from functools import cached_property

from sage.graphs.digraph import DiGraph
from sage.rings.integer import Integer

from ...arithmetic.arrays import Digits
from ...ore.conversions import from_digits
from ...structure import graph, isogenies, order, torsion
from ...structure.isomorphisms import fixed_modules
from ...support.garbage import postponing
from ...support.interrupts import guarded, opened
from ...support.progress import steps
from ...support.types import Ideal, Isogeny, Module, Polynomial
from .. import parsing
from ..category import finite_a_field_of, module_of
from ..drinfeld_module import DrinfeldModule
from ..morphism import morphism
from ..parsing import digit_module_of
from ..points import Points
from ..residue_matrix import ResidueMatrix, residue_matrix
from . import ideals
from .order import EndomorphismOrder, order_of


class StructureMethods(DrinfeldModule):
    r"""
    The base class that holds these methods. The reference lists them under its one subclass.

    The base field `L` has degree `n` over `\GF{q}`, `\pi = \tau^n` is the Frobenius endomorphism,
    and `\chi` is its characteristic polynomial.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(2)[]
        sage: phi = DrinfeldModule(A, [T, 0, T^3, 1]).reduction(T^4 + T + 1)
        sage: phi.points().invariants(), phi.frobenius_index()
        ((T + 1, T^3 + T^2 + T + 1), T + 1)
    """

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, StructureMethods) or other.category() is not self.category():
            return NotImplemented
        return self._sort_key < other._sort_key

    def __le__(self, other: object) -> bool:
        return self is other or self.__lt__(other)

    @cached_property
    @guarded
    def _sort_key(self) -> tuple[int, Integer, Integer]:
        # Sage sorts the vertices of a graph to number the rows of its matrix. So modules sort by
        # isomorphism class first: a class keeps its row whichever module stands for it.
        phi = digit_module_of(self)
        fixed = fixed_modules(phi.extension).digits(phi.digits)
        class_code, own_code = (
            Integer(g.ravel()[::-1].tolist(), base=phi.extension.p) for g in (fixed, phi.digits)
        )
        return phi.rank, class_code, own_code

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
    def torsion(self, a: Polynomial | Ideal) -> Points:
        r"""
        Return the submodule of :meth:`points` that `\phi_a` kills.

        INPUT:

        - ``a`` -- an element or an ideal of `A`

        OUTPUT: a :class:`~sage_drinfeld.modules.points.Points`. It holds only the torsion points
        that lie in `L`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: phi = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4))
            sage: phi.torsion(T^2).invariants(), phi.torsion(T + 2).invariants()
            ((T, T), ())

        ALGORITHM:

        By the structure theorem for modules over a principal ideal domain, the invariant factors
        are the gcds of `a` with those of :meth:`points`, and the generators are multiples of its
        generators.
        """
        return Points(self, parsing.scalar(self, a))

    def _prime(self, prime: Polynomial | Ideal) -> Polynomial:
        """Check a prime, and return it as a monic polynomial of ``FunctionRing.ring``."""
        a = digit_module_of(self).function_ring.plain(parsing.scalar(self, prime))
        if a.degree() < 1 or not opened(True, a.is_irreducible):
            raise ValueError(f"{prime} is not a prime of {self.function_ring()}")
        return a.monic()

    @guarded
    def frobenius_matrix(self, prime: Polynomial | Ideal) -> ResidueMatrix:
        r"""
        Return the matrix of `\pi` on the torsion `\phi[\ell]`, over `A / \ell`, up to conjugacy.

        INPUT:

        - ``prime`` -- a prime `\ell` of `A` other than the characteristic, as an irreducible
          polynomial or as an ideal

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
        phi, ell = digit_module_of(self), self._prime(prime)
        A = phi.function_ring
        if not A.plain(phi.chi[0]) % ell:
            raise ValueError(f"{prime} is the characteristic, whose torsion has a lower rank")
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

    def _module(self, g: Digits) -> Module:
        """Return the module of the same category whose ``g_1, ..., g_r`` have these digits."""
        a_field = finite_a_field_of(self)
        return module_of(self.category(), [a_field.gamma, *a_field.extension.top.elements(g)])

    def _isogeny(self, u: Digits, codomain: Digits) -> Isogeny:
        return morphism(self.Hom(self._module(codomain[1:])), from_digits(self.ore_polring(), u))

    def ideal_isogeny(self, gens: Iterable[object] | Ideal) -> Isogeny:
        r"""
        Return the monic isogeny that an ideal `I` of endomorphisms defines.

        It is the right gcd of the generators of `I`. Its codomain is written `I * \phi`.

        INPUT:

        - ``gens`` -- an endomorphism, any iterable of them, or an ideal. An endomorphism is an
          element of `A[X]`, in which `X` stands for `\pi`; an element of
          :meth:`endomorphism_order`; a morphism; or an Ore polynomial or the list of its
          coefficients. The ideal may belong to any order of `\GF{q}(T)[\pi]`, if all its elements
          are endomorphisms.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]; R.<X> = A[]
            sage: L.<z> = GF(27)
            sage: phi = DrinfeldModule(A, [z, z, 1], name="tau")
            sage: phi.frobenius_charpoly()(1) % (T + 1)
            0
            sage: f = phi.ideal_isogeny([T + 1, X - 1])
            sage: f.ore_polynomial().degree(), f.norm().gen()
            (1, T + 1)
            sage: phi.ideal_isogeny([phi.hom(T + 1), phi.ore_variable()^3 - 1]) == f
            True

        ALGORITHM:

        Right gcds in `L\{\tau\}`, after Leudière and Spaenlehauer (arXiv:2203.06970). If a
        generator `a` lies in `A`, the generators in `A[X]` are computed modulo `\phi_a`, so `\pi`
        is never written out.
        """
        return self._ideal_isogeny(ideals.listed(gens))  # the user's iterator runs unguarded

    @guarded
    def _ideal_isogeny(self, gens: list[object]) -> Isogeny:
        in_frobenius, written_out = ideals.generators(self, gens)
        S = self.ore_polring()
        u = S.zero()
        if found := isogenies.of_ideal(digit_module_of(self), in_frobenius):
            if not written_out:
                return self._isogeny(*found)
            u = from_digits(S, found[0])
        for v in written_out:
            u = v.right_gcd(u)
        if not u:
            raise ValueError("the zero ideal has no isogeny")
        return self.hom(u.right_monic())

    @guarded
    def isogenies_prime_degree(self, prime: Polynomial | Ideal) -> list[Isogeny]:
        r"""
        Return the isogenies over `L` whose kernel is `A / \ell`, each monic in `\tau`.

        Their kernels are the lines of the torsion `\phi[\ell]` that `\pi` maps to themselves. All
        are separable, so at the characteristic the list leaves out ``frobenius_relative()``.

        INPUT:

        - ``prime`` -- a prime `\ell` of `A`, as an irreducible polynomial or as an ideal

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: phi = DrinfeldModule(A, [1, 1, 1], A_field=GF(27))
            sage: [len(phi.isogenies_prime_degree(l)) for l in (T, T + 1, T + 2)]
            [4, 0, 1]

        ALGORITHM:

        For each root `s` of `\chi` modulo `\ell`, the right gcd of `\phi_\ell` and `\pi - \phi_s`
        has the eigenspace of `s` as its kernel, as in Leudière and Spaenlehauer
        (arXiv:2203.06970). A larger eigenspace is split into its lines by linear algebra. For
        `\ell` of degree 1 and a small field, the isogenies come instead from the roots of one
        polynomial over `L`. :doc:`mathematics` describes both methods.
        """
        found = isogenies.of_prime_degree(digit_module_of(self), self._prime(prime))
        return [self._isogeny(u, codomain) for u, codomain in found]

    @guarded
    def isogeny_graph(self, prime: Polynomial | Ideal) -> DiGraph:
        r"""
        Return the graph that :meth:`isogenies_prime_degree` reaches from this module.

        INPUT:

        - ``prime`` -- a prime `\ell` of `A`, as an irreducible polynomial or as an ideal

        OUTPUT: a ``DiGraph``, with a vertex for each isomorphism class over `L`, so twists stay
        apart. There is an edge for each isogeny, so loops and multiple edges occur.

        This module is the vertex of its own class. Each other class has one fixed module, which is
        the same in every graph. Modules sort by their class first, and then by their coefficients.
        So two graphs that reach the same classes have them in the same order in
        ``adjacency_matrix()``, even if they start from different modules.

        A graph that would not fit in memory raises :exc:`ValueError`. If `\pi` lies in `A`, the
        size is known in advance and the error comes at once. Otherwise it comes when the search
        reaches the limit, which can take hours.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: phi = DrinfeldModule(A, [1, 1, 1], A_field=GF(27))
            sage: G = phi.isogeny_graph(T)
            sage: G.order(), G.out_degree(phi)
            (4, 4)
            sage: sum(G.adjacency_matrix().list()) == G.size()
            True
            sage: picture = G.plot(vertex_labels=False)

        The adjacency matrices of supersingular graphs are Brandt matrices, which commute::

            sage: gamma = (T^3 + 2*T + 1).any_root(GF(3^6))
            sage: phi = DrinfeldModule(A, [gamma, 0, 1])
            sage: B, C = (phi.isogeny_graph(l).adjacency_matrix() for l in (T, T^2 + 1))
            sage: B.nrows(), B * C == C * B
            (4, True)

        ALGORITHM:

        A breadth-first search. Each codomain is moved to the fixed module of its class, by
        Hilbert's Theorem 90, and looked up by its coefficients. The size of a supersingular graph
        comes from Gekeler's mass formula. :doc:`mathematics` has the details.
        """
        ell = self._prime(prime)
        # The many new objects would start collections, each of which walks through all of Sage.
        return postponing(lambda: self._isogeny_graph(ell))

    def _isogeny_graph(self, prime: Polynomial) -> DiGraph:
        vertices, ends = graph.isogeny_graph(digit_module_of(self), prime)
        # The edges join numbers at first. Sage's hashes of modules often collide, so a module
        # is slow to look up in a large graph.
        G, modules = DiGraph(len(vertices), loops=True, multiedges=True), {}
        for i in steps(range(len(vertices)), "modules"):
            G.add_edges([(i, j) for j in ends[i]])
            modules[i] = self._module(vertices[i]) if i else self
            hash(modules[i])  # the slow part of relabel, done here under the progress bar
        G.relabel(modules, check_input=False)
        return G
