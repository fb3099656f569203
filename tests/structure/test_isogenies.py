"""Isogenies of prime degree, against every polynomial of that degree."""

import pytest
from helpers import fields, random_unit
from structure_checks import KINDS, check_isogenies, module, ore, primes

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.fields import pari_field


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "shape, degree",
    [
        ((2, 1, 2), 3),
        ((2, 3, 3), 2),
        ((2, 4, 2), 2),
        ((3, 2, 2), 2),
        ((3, 4, 4), 1),
        ((4, 3, 3), 1),
        ((5, 2, 1), 1),
    ],
)
def test_isogenies_of_prime_degree(kind, shape, degree):
    phi = module(kind, *shape)
    for prime in primes(phi.function_ring(), degree):
        check_isogenies(phi, prime)


@pytest.mark.parametrize("q, n, r", [(2, 2, 2), (2, 3, 3), (4, 2, 2)])
def test_every_line_of_a_scalar_frobenius(q, n, r):
    A, L = fields(q, n)
    phi = DrinfeldModule(A, [0] * r + [1], A_field=L)
    prime = primes(A, 2)[-1]
    assert len(phi.isogenies_prime_degree(prime)) == (q ** (2 * r) - 1) // (q**2 - 1)
    check_isogenies(phi, prime)


@pytest.mark.parametrize("p", [2**31 - 1, 2**64 + 13])
def test_isogenies_in_a_huge_characteristic(p):
    A, L = fields(p, 2)
    T = A.gen()
    # Over GF(p), the isogenies of degree T + 1 are the factors of X^2 + 3X + 2.
    found = DrinfeldModule(A, [1, 3, 1]).isogenies_prime_degree(T + 1)
    assert sorted(coefficient[0] for coefficient in ore(found)) == [1, 2]
    with pytest.raises(ValueError, match=f"number of isogenies is {p + 1}"):
        DrinfeldModule(A, [0, 0, 1], A_field=L).isogenies_prime_degree(T + 1)


@pytest.mark.parametrize(
    "q, n, r",
    # In characteristic 2, roots are taken up to the degree 65 of (64, 2, 2), and not at rank 7.
    [(2, 6, 6), (64, 2, 2), (2, 7, 7), (3, 8, 4), (9, 4, 2), (101, 2, 2), (2, 70, 3), (7, 1, 3)],
)
def test_roots_and_eigenspaces_give_the_same_isogenies(q, n, r, monkeypatch):
    A, L = fields(q, n)
    S = DrinfeldModule(A, [L.gen(), 1]).ore_polring()
    split = DrinfeldModule(A, S.prod(S([random_unit(L), 1]) for _ in range(r)))
    for phi in split, DrinfeldModule(A, [1, *[0] * (r - 1), 1], A_field=L):
        found = []
        for bits in 0, 10**6:
            monkeypatch.setattr(pari_field, "_QUICK_ROOT_BITS", bits)
            found.append([phi.isogenies_prime_degree(A.gen() + c) for c in (0, -1)])
        assert found[0] == found[1]
    assert split.isogenies_prime_degree(A.gen())
