r"""
The isogenies and the isogeny graphs of a Drinfeld module over a finite field.

These are methods of ``FiniteDrinfeldModule``, in ``finite.py``, which inherits them from the class
here. They check their arguments, and call the algorithms of the folder ``structure``.
"""

from collections.abc import Iterable
from functools import cached_property

from sage.graphs.digraph import DiGraph
from sage.rings.integer import Integer

from ...arithmetic.arrays import Digits
from ...ore.conversions import from_digits
from ...structure import graph, isogenies
from ...structure.cyclic import Level, cyclic_isogenies
from ...structure.isomorphisms import fixed_modules
from ...support.garbage import postponing
from ...support.interrupts import guarded, opened
from ...support.progress import steps
from ...support.types import FieldElement, Ideal, Isogeny, Module, Polynomial
from .. import parsing
from ..category import finite_a_field_of, module_of
from ..morphism import morphism
from ..parsing import digit_module_of
from . import ideals
from .endomorphisms import EndomorphismMethods
from .torsion import listed_points


class IsogenyMethods(EndomorphismMethods):
    r"""
    The base class that holds these methods. The reference lists them under its one subclass.

    The base field `L` has degree `n` over `\GF{q}`, `\pi = \tau^n` is the Frobenius endomorphism,
    and `\chi` is its characteristic polynomial.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: len(DrinfeldModule(A, [1, 1, 1], A_field=GF(27)).isogenies_prime_degree(T))
        4
    """

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, IsogenyMethods) or other.category() is not self.category():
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
        (arXiv:2203.06970). A larger eigenspace is split into its lines by its own linear maps. For
        `\ell` of degree 1 and a small field, the isogenies come instead from the roots of one
        polynomial over `L`. :doc:`mathematics` describes both methods.
        """
        ell = self._prime(prime, "for any N, use cyclic_isogenies(N)")
        return [self._isogeny(*f) for f in isogenies.of_prime_degree(digit_module_of(self), ell)]

    def _level(self, N: Polynomial | Ideal) -> Level:
        """Check a level, and return its factors in ``FunctionRing.ring``."""
        phi = digit_module_of(self)
        if not (a := phi.function_ring.plain(parsing.scalar(self, N))):
            raise ValueError("the level must not be 0")
        level = [(prime, int(k)) for prime, k in opened(True, a.factor)]
        if sum(k for _, k in level) > 1 and not all(phi.plain_chi[0] % prime for prime, _ in level):
            raise ValueError(
                f"the level {N} is composite, so the characteristic {self.characteristic()} must "
                "not divide it"
            )
        return level

    @guarded
    def cyclic_isogenies(self, N: Polynomial | Ideal) -> list[Isogeny]:
        r"""
        Return the isogenies over `L` whose kernel is isomorphic to `A / N`, each monic in `\tau`.

        Each kernel occurs once, in a fixed order. For a prime `N`, this is the list of
        :meth:`isogenies_prime_degree`.

        INPUT:

        - ``N`` -- a nonzero element or ideal of `A`. If it is composite, the characteristic must
          not divide it.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: phi = DrinfeldModule(A, [1, 0, 1], A_field=GF(9))
            sage: [len(phi.cyclic_isogenies(N)) for N in (T, T^2, T^2 + T)]
            [4, 12, 16]

        ALGORITHM:

        Chains of isogenies of prime degree. Where a prime `\ell` repeats, a chain is kept only if
        its right gcd with `\phi_\ell` has the degree of `\ell`.
        """
        phi = digit_module_of(self)
        found = cyclic_isogenies(phi, self._level(N))(phi.digits)
        return [self._isogeny(*f) for f in steps(isogenies.in_order(found), "morphisms")]

    def isogeny(self, points: FieldElement | Iterable[FieldElement]) -> Isogeny:
        r"""
        Return the monic isogeny whose kernel is the module that some points generate over `A`.

        INPUT:

        - ``points`` -- an element of the base field `L`, any iterable of them, or a module of
          points such as ``torsion(a)``

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: phi = DrinfeldModule(A, [1, 0, 1], A_field=GF(3^4))
            sage: x, y = phi.points().gens()
            sage: phi.isogeny(x).kernel_points().invariants()
            (T^2 + T,)
            sage: phi.isogeny([x, y]).ore_polynomial() == phi.ore_variable()^4 - 1
            True

        ALGORITHM:

        Start from `u = 1`. For each point `x` and its images under the powers of `\phi_T`, while
        `y = u(x)` is not 0, multiply `u` on the left by `\tau - y^{q-1}`.
        """
        return self._isogeny_of_points(listed_points(points))  # the user's iterator runs unguarded

    @guarded
    def _isogeny_of_points(self, points: list[FieldElement]) -> Isogeny:
        digits = self._digits_of_points(points)
        return self._isogeny(*isogenies.of_points(digit_module_of(self), digits))

    @guarded
    def isogeny_graph(self, prime: Polynomial | Ideal) -> DiGraph:
        r"""
        Return the graph that :meth:`cyclic_isogenies` reaches from this module.

        INPUT:

        - ``prime`` -- the level `N`, as for that method. It need not be prime.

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

        They satisfy Hecke's relations::

            sage: phi.isogeny_graph(T^2).adjacency_matrix() == B^2 - 4
            True

        ALGORITHM:

        A breadth-first search. Each codomain is moved to the fixed module of its class, by
        Hilbert's Theorem 90, and looked up by its coefficients. The size of a supersingular graph
        comes from Gekeler's mass formula. :doc:`mathematics` has the details.
        """
        level = self._level(prime)
        # The many new objects would start collections, each of which walks through all of Sage.
        return postponing(lambda: self._isogeny_graph(level))

    def _isogeny_graph(self, level: Level) -> DiGraph:
        vertices, ends = graph.isogeny_graph(digit_module_of(self), level)
        # The edges join numbers at first. Sage's hashes of modules often collide, so a module
        # is slow to look up in a large graph.
        G, modules = DiGraph(len(vertices), loops=True, multiedges=True), {}
        for i in steps(range(len(vertices)), "modules"):
            G.add_edges([(i, j) for j in ends[i]])
            modules[i] = self._module(vertices[i]) if i else self
            hash(modules[i])  # the slow part of relabel, done here under the progress bar
        G.relabel(modules, check_input=False)
        return G
