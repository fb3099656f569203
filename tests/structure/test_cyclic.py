"""Cyclic isogenies and their graphs, against brute force and Hecke's relations."""

from collections import Counter
from itertools import product

import pytest
from helpers import fields, plain, random_unit, written_as
from sage.all import GF

from sage_drinfeld import DrinfeldModule


def brute_force(phi, N):
    """Try every monic Ore polynomial. Its kernel is cyclic if no proper divisor of N kills it."""
    S = phi.ore_polring()
    image, smaller = phi(N), [phi(N // prime) for prime, _ in N.factor()]
    for lower in product(plain(S.base_ring().one()).parent(), repeat=N.degree()):
        u = S([*lower, 1])
        if not lower[0] or image.right_quo_rem(u)[1] or (u * phi.gen()).right_quo_rem(u)[1]:
            continue
        if all(v.right_quo_rem(u)[1] for v in smaller):
            yield u


def check(phi, N):
    found, expected = phi.cyclic_isogenies(N), list(brute_force(phi, N))
    assert Counter(f.ore_polynomial() for f in found) == Counter(expected)
    assert all(f.codomain() == phi.velu(f.ore_polynomial()) for f in found)
    return found


@pytest.mark.parametrize(
    "q, n, r", [(2, 2, 2), (2, 3, 3), (2, 2, 4), (3, 2, 2), (3, 2, 3), (4, 1, 2), (2, 3, 1)]
)
def test_against_brute_force(q, n, r):
    A, L = fields(q, n)
    T, count = A.gen(), 0
    modules = [[L.one(), *[0] * (r - 1), 1]] + [
        [random_unit(L) for _ in range(r + 1)] for _ in range(4)
    ]
    for phi in (DrinfeldModule(A, g) for g in modules):
        for N in (T, T**2, T**3, T**2 + T, T**3 + T**2, A.irreducible_element(2)):
            if N.is_irreducible():
                assert phi.cyclic_isogenies(N) == phi.isogenies_prime_degree(N)
            if N % phi.characteristic():
                count += len(check(phi, N))
    assert count


@pytest.mark.parametrize(
    "q, r, counts", [(2, 2, [3, 6, 12, 24]), (2, 3, [7, 28, 112]), (3, 3, [13, 117])]
)
def test_every_submodule_is_rational_when_the_frobenius_is_a_scalar(q, r, counts):
    A, L = fields(q, r)
    phi = DrinfeldModule(A, [L.one(), *[0] * (r - 1), 1])
    for k, count in enumerate(counts, start=1):
        found = phi.cyclic_isogenies(A.gen() ** k)
        assert len({f.ore_polynomial() for f in found}) == len(found) == count


@pytest.mark.parametrize(
    "form, q", [("quotient", 3), ("sparse", 3), ("tower base", 4), ("over", 3)]
)
def test_other_ways_to_write_the_field(form, q):
    A, L = written_as(form, q, 2)
    phi = DrinfeldModule(A, [L.one(), 0, 1])
    assert len(phi.cyclic_isogenies(A.ideal(A.gen() ** 2))) == q * (q + 1)
    assert phi.isogeny_graph(A.gen() ** 2).size() == q * (q + 1)


@pytest.mark.parametrize("q, m", [(2, 5), (3, 3), (2, 7)])
def test_heckes_relations(q, m):
    A = GF(q)["T"]
    T, gamma = A.gen(), A.irreducible_element(m).any_root(GF(q ** (2 * m)))
    phi = DrinfeldModule(A, [gamma, 0, 1])
    ell = A.irreducible_element(2)

    def brandt(N):
        return phi.isogeny_graph(N).adjacency_matrix()

    B = brandt(T)
    assert brandt(T**2) == B**2 - (q + 1) and brandt(T**3) == brandt(T**2) * B - q * B
    assert brandt(T * (T + 1)) == B * brandt(T + 1) and brandt(T * ell) == B * brandt(ell)
    assert set(phi.isogeny_graph(T**2)) == set(phi.isogeny_graph(T))


@pytest.mark.parametrize(
    "q, n, g", [(3, 3, [1, 1, 1]), (2, 4, [1, 1, 1]), (2, 3, [1, 0, 0, 1]), (2, 3, [1, 1, 0, 1])]
)
def test_graphs_against_brute_force(q, n, g):
    A, L = fields(q, n)
    G = DrinfeldModule(A, g, A_field=L).isogeny_graph(N := A.gen() ** 2)
    for phi in G:
        ends = [phi.velu(u) for u in brute_force(phi, N)]
        classes = Counter(psi for end in ends for psi in G if psi.is_isomorphic(end))
        assert classes.total() == len(ends)
        assert classes == Counter(psi for _, psi, _ in G.outgoing_edges(phi))


def test_edge_cases_and_bad_input():
    A, L = fields(3, 2)
    T, phi = A.gen(), DrinfeldModule(A, [L.one(), 0, 1])
    assert phi.cyclic_isogenies(2) == [phi.hom(1)] and phi.isogeny_graph(1).size() == 1
    assert phi.cyclic_isogenies(2 * T**2) == phi.cyclic_isogenies(T**2)
    assert phi.cyclic_isogenies(T - 1) == phi.isogenies_prime_degree(T - 1) == []
    for N, words in [
        (0, "not be 0"),
        (T**2 - T, "characteristic"),
        ((T - 1) ** 2, "characteristic"),
        (T**500, "number of isogenies"),
    ]:
        for call in (phi.cyclic_isogenies, phi.isogeny_graph):
            with pytest.raises(ValueError, match=words):
                call(N)
