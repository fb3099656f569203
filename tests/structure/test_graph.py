"""Graphs of isogenies."""

import itertools
import math
import re
from fractions import Fraction

import pytest
from helpers import FORMS, SageModule, fields, plain, random_unit, written_as
from sage.all import AA, GF, dumps, loads, matrix
from structure_checks import KINDS, generator, primes

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.fields import pari_field
from sage_drinfeld.structure import graph
from sage_drinfeld.support import limits, progress


def supersingular(q, m, r=2):
    """A module whose characteristic has degree ``m``, and whose Frobenius lies in ``A``."""
    A, L = fields(q, r * m)
    norms = (random_unit(L) ** ((q ** (r * m) - 1) // (q**m - 1)) for _ in itertools.count())
    gamma = next(x for x in norms if len({x**q**i for i in range(m)}) == m and x != -1)
    if math.gcd(m, r) == 1:
        return DrinfeldModule(A, [gamma, *[0] * (r - 1), 1])
    values = (a(gamma) for a in A.polynomials(max_degree=m - 1) if a)
    modules = (DrinfeldModule(A, [gamma, 1, b]) for b in values)
    return next(phi for phi in modules if phi.is_supersingular())


def check_graph(phi, prime):
    """Against the isogenies of each vertex, and the test of isomorphism."""
    G = phi.isogeny_graph(prime)
    vertices = G.vertices(sort=True)
    assert phi in G and not any(a.is_isomorphic(b) for a, b in itertools.combinations(G, 2))
    for psi, row in zip(vertices, G.adjacency_matrix(), strict=True):
        ends = [f.codomain() for f in psi.isogenies_prime_degree(prime)]
        assert list(row) == [sum(map(other.is_isomorphic, ends)) for other in vertices]
        assert sum(row) == len(ends)
    return G


@pytest.mark.parametrize(
    "q, n, g, depth",
    [(3, 3, [1, 1, 1], 1), (3, 9, [1, 1, 1], 4), (2, 12, [1, 1, 1], 4), (5, 4, [1, 2, 1], 1)],
)
def test_an_ordinary_graph_is_a_volcano(q, n, g, depth):
    A, L = fields(q, n)
    phi, deepest = DrinfeldModule(A, g, A_field=L), 0
    assert phi.is_ordinary()
    for prime in primes(A, 1):
        if prime == phi.characteristic():
            continue
        G = phi.isogeny_graph(prime)
        level = {psi: psi.frobenius_index().valuation(prime) for psi in G}
        top = max(level.values())
        assert phi in G and not any(a.is_isomorphic(b) for a, b in itertools.combinations(G, 2))
        for psi in G:
            steps = [level[other] - level[psi] for _, other, _ in G.outgoing_edges(psi)]
            assert set(steps) <= {-1, 0, 1} and steps.count(1) == (level[psi] < top)
            assert steps.count(0) <= 2 * (level[psi] == top)
            assert len(steps) == q + 1 if level[psi] else -1 not in steps
        deepest = max(deepest, top)
    assert deepest == depth


def test_twists_stay_apart_and_the_graph_plots(tmp_path):
    A, L = fields(3, 2)
    phi = DrinfeldModule(A, [0, 0, 1], A_field=L)
    twist = DrinfeldModule(A, [0, 0, L.multiplicative_generator()])
    G = phi.isogeny_graph(A.gen() + 1)
    assert twist.is_isomorphic(phi, absolutely=True) and not any(map(twist.is_isomorphic, G))
    assert G.size() == 4 * G.order() and loads(dumps(G)) == G
    G.plot().save(str(tmp_path / "graph.png"))
    assert (tmp_path / "graph.png").stat().st_size


@pytest.mark.parametrize("q, n", [(3, 3), (4, 3)])
def test_the_usual_methods_of_a_graph(q, n):
    A, L = fields(q, n)
    phi = DrinfeldModule(A, [1, 1, 1], A_field=L)
    G = check_graph(phi, A.gen())
    vertices = G.vertices(sort=True)
    assert all(a < b and a <= b and b > a and not b <= a for a, b in itertools.pairwise(vertices))
    assert len(G.edges(sort=True)) == G.size() and G.laplacian_matrix().det() == 0
    with pytest.raises(TypeError):
        sorted([phi, DrinfeldModule(GF(5)["T"], [1, 1])])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "q, n, r", [(2, 4, 2), (3, 2, 2), (4, 2, 2), (2, 3, 3), (2, 2, 4), (5, 2, 1)]
)
def test_a_graph_has_the_isogenies_of_its_vertices(kind, q, n, r):
    A, L = fields(q, n)
    phi = DrinfeldModule(A, generator(kind, A, L, n, r))
    for prime in primes(A, 2 if r * q < 8 else 1)[:4]:  # the characteristic may be among them
        check_graph(phi, prime)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("q", [2, 3, 4])
def test_graphs_over_every_form_of_field(form, q):
    if not (written := written_as(form, q, 6)):
        return
    A, L = written
    while (gamma := random_unit(L) ** (q**3 + 1)) ** q == gamma:
        pass
    phi, T = DrinfeldModule(A, [gamma, 0, 1]), A.gen()
    G, H = check_graph(phi, T), phi.isogeny_graph(T + 1)
    assert set(G) == set(H) and G.order() == q + 1


@pytest.mark.parametrize(
    "q, m", [(2, 2), (2, 6), (2, 9), (3, 1), (3, 4), (3, 5), (4, 3), (4, 4), (5, 4), (9, 3)]
)
def test_gekelers_number_of_supersingular_modules(q, m):
    phi = supersingular(q, m)
    G = phi.isogeny_graph(phi.function_ring().gen() + 1)
    count = (q**m - q) // (q**2 - 1) + 1 if m % 2 else (q**m - 1) // (q**2 - 1)
    assert G.order() == len({psi.j_invariant() for psi in G}) == count
    assert set(G.out_degree()) == {q + 1}


@pytest.mark.parametrize("q, m, r", [(2, 2, 3), (2, 4, 3), (3, 2, 3), (2, 3, 4)])
def test_gekelers_mass_in_a_higher_rank(q, m, r):
    phi = supersingular(q, m, r)
    G = phi.isogeny_graph(phi.function_ring().gen())
    mass = math.prod(Fraction(q ** (i * m) - 1, q ** (i + 1) - 1) for i in range(1, r))
    # The automorphisms are the units of GF(q^d), where d is the gcd of the exponents of tau.
    degrees = [math.gcd(*psi.gen().exponents()) for psi in G]
    assert sum(Fraction(q - 1, q**d - 1) for d in degrees) == mass


@pytest.mark.parametrize("q, m", [(3, 5), (2, 6), (4, 3)])
def test_brandt_matrices_commute_and_meet_ramanujans_bound(q, m):
    phi = supersingular(q, m)
    A, L = phi.function_ring(), plain(phi.gen()[0]).parent()
    linear, quadratic = A.gen(), A.irreducible_element(2)
    G = phi.isogeny_graph(linear)
    assert set(G) == set(phi.isogeny_graph(quadratic))
    # Another start stands for another class, and not by its fixed module.
    psi = max(set(G) - {phi}).velu(L.multiplicative_generator())
    H = psi.isogeny_graph(quadratic)
    assert psi in H and psi not in G and len(set(G) - set(H)) <= 2
    B, C = G.adjacency_matrix(), H.adjacency_matrix()
    assert B * C == C * B and phi.isogeny_graph(quadratic).adjacency_matrix() == C
    for M, size in [(B, q), (C, q**2)]:
        *others, largest = M.charpoly().roots(AA)
        assert largest == (size + 1, 1) and all(x**2 <= 4 * size for x, _ in others)


def test_a_published_brandt_matrix():
    """From N. Veselinov, arXiv:2608.29812, and its repository completeness-number (MIT licence)."""
    A, L = fields(2, 6)
    T = A.gen()
    phi = DrinfeldModule(A, [(T**3 + T + 1).any_root(L), 0, 1])
    G = phi.isogeny_graph(T**5 + T**3 + T**2 + T + 1)
    orders = itertools.permutations(set(G) - {phi})  # the source fixes only that j = 0 is first
    found = [G.adjacency_matrix(vertices=[phi, *others]) for others in orders]
    assert matrix([[0, 18, 15], [6, 11, 16], [5, 16, 12]]) in found


@pytest.mark.parametrize("q, m, r", [(2, 7, 2), (5, 3, 2), (2, 2, 3)])
def test_both_methods_give_one_graph(q, m, r, monkeypatch):
    phi = supersingular(q, m, r)
    T = phi.function_ring().gen()
    G = phi.isogeny_graph(T)
    monkeypatch.setattr(pari_field, "_QUICK_ROOT_BITS", 0)
    assert phi.isogeny_graph(T) == G


def test_a_module_of_sages_finds_its_vertex():
    phi = supersingular(3, 3)
    G = phi.isogeny_graph(phi.function_ring().gen())
    twins = [SageModule(psi.function_ring(), list(map(plain, psi.gen()))) for psi in G]
    assert list(map(hash, twins)) == list(map(hash, G)) and set(twins) == set(G)


@pytest.mark.parametrize(
    "q, m, r, count", [(2, 61, 2, (2**61 + 1) // 3), (2, 101, 2, r"2\^99"), (3, 20, 3, r"2\^87")]
)
def test_a_supersingular_graph_past_memory_is_refused_before_the_search(
    q, m, r, count, monkeypatch
):
    phi = supersingular(q, m, r)
    monkeypatch.delattr(graph, "_neighbours")
    with pytest.raises(ValueError, match=f"at least {count} vertices.*MiB of memory"):
        phi.isogeny_graph(phi.function_ring().gen())


def test_memory_sets_the_limit(monkeypatch):
    A, L = fields(3, 9)
    ordinary, T = DrinfeldModule(A, [1, 1, 1], A_field=L), A.gen()
    count = ordinary.isogeny_graph(T).order()
    monkeypatch.setattr(limits, "memory_bytes", lambda: 2000 * count)
    with pytest.raises(ValueError, match="MiB of memory"):
        ordinary.isogeny_graph(T)
    monkeypatch.setattr(limits, "memory_bytes", lambda: 20000 * count)
    assert ordinary.isogeny_graph(T).order() == count
    # At the characteristic, a supersingular module has no separable isogeny.
    phi = supersingular(2, 61)
    assert phi.isogeny_graph(phi.characteristic()).order() == 1
    # The graph for q = 2 and a characteristic of degree 19 is allowed in 2 GiB.
    monkeypatch.setattr(limits, "memory_bytes", lambda: 2**31)
    limits.graph_check(2, 3 * 38)(174763, 3 * 174763)


def test_the_progress_bar_knows_the_number_of_vertices(monkeypatch, capsys):
    monkeypatch.setattr(progress, "DELAY", -1)
    monkeypatch.setattr(progress, "is_watched", lambda: True)
    phi = supersingular(2, 7)
    phi.isogeny_graph(phi.function_ring().gen())
    assert re.search(r"vertices: .*/43 ", capsys.readouterr().err)
