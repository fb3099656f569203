"""The points and the index at every prime of a family."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from helpers import clean_form
from sage.all import GF, End, dumps, loads
from structure.structure_checks import coefficients, expected_invariants

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.arithmetic.backends.lanes import costs
from sage_drinfeld.arithmetic.polynomials import chunks


@pytest.mark.parametrize("q, g", [(3, [1, 1]), (2, [0, 1]), (4, [1, 0, 1])])
def test_families(q, g, with_threads):
    A = GF(q, "a")["T"]
    T = A.gen()
    psi = DrinfeldModule(A, [T, *g[:-1], g[-1] / T ** (q ** len(g) - 1) if q == 2 else T + 1])
    found = list(psi.structure_at_primes(range(1, 5 if q < 4 else 4)))
    assert [s[:2] for s in found] == list(psi.frobenius_at_primes(range(1, 5 if q < 4 else 4)))
    for prime, _, invariants, index in found:
        phi = psi.reduction(prime)
        clean_A, clean_g, clean = clean_form(A, coefficients(phi))
        assert tuple(clean(A["X"]([d]))[0] for d in invariants) == expected_invariants(
            clean_A, clean_g
        )
        assert index == (phi.frobenius_index() if len(End(phi).basis()) == len(g) else None)
    assert list(psi.structure_at_primes(range(1, 4), after=found[1].prime)) == [
        s for s in found[2:] if s.prime.degree() < 4
    ]
    for pool in (ThreadPoolExecutor, ProcessPoolExecutor):
        with pool(2) as executor:
            assert list(psi.structure_at_primes(3, executor=executor)) == [
                s for s in found if s.prime.degree() == 3
            ]
    assert loads(dumps(found)) == found


@pytest.mark.parametrize("q, degree, rank", [(2, 10, 2), (3, 6, 2), (2, 9, 3)])
@pytest.mark.sampled(2)
def test_invariants_in_families_with_many_points_of_torsion(q, degree, rank):
    A = GF(q)["T"]
    psi = DrinfeldModule(A, [A.gen(), *[1] * rank])
    found = list(psi.structure_at_primes(degree))
    assert any(len(s.invariants) > 1 for s in found)
    for s in found:
        assert s.invariants == expected_invariants(
            *clean_form(A, coefficients(psi.reduction(s.prime)))[:2]
        )


def check_against_single_modules(psi, table):
    """The reductions one at a time have other algorithms."""
    columns = [c.polynomials() for c in (table.index, *table.invariants)]
    assert len(columns) == psi.rank() + 1
    for (prime, chi), index, *invariants in zip(table, *columns, strict=True):
        phi = psi.reduction(prime)
        assert chi == phi.frobenius_charpoly()
        expected = phi.points().invariants()
        assert tuple(invariants) == (1,) * (psi.rank() - len(expected)) + expected
        if index:
            assert index == phi.frobenius_index()
        else:
            with pytest.raises(ValueError, match="not commutative"):
                phi.frobenius_index()


def special_modules(A, r):
    """Modules with extra endomorphisms, supersingular primes, and rational torsion."""
    T, q = A.gen(), A.base_ring().cardinality()
    yield [T, *[T + i for i in range(1, r)], 1]
    yield [T, *[0] * (r - 1), 1]
    yield [T, *[0] * (r - 1), -T]  # the points that T kills are constants
    yield [T, *[0] * (r - 1), (T + 1) / (T**2 + T + 1)]
    if r % 2 == 0 and q < 10:
        yield [T, *[0] * (r // 2 - 1), T + T ** (q ** (r // 2)), *[0] * (r // 2 - 1), 1]


@pytest.mark.parametrize(
    "q, r, degrees",
    [
        (3, 1, [1, 3]),
        (2, 2, [1, 2, 4, 6, 8]),
        (3, 2, [2, 4, 6]),
        (2, 3, [1, 2, 3, 6, 9]),
        (4, 3, [2, 3]),
        (2, 4, [1, 2, 4, 6, 8]),
        (3, 4, [3, 4]),
        (9, 2, [2, 4]),
        (2, 5, [3, 10]),
        (2, 6, [4, 12]),
        (3, 14, [1, 2]),
        (13, 3, [3]),
        (257, 2, [2]),
        (2**61 - 1, 2, [2]),
        (2**89 - 1, 3, [3]),
        ((2**31 + 11) ** 2, 2, [2]),
    ],
)
def test_tables_against_single_modules(q, r, degrees):
    A = GF(q, "a")["T"]
    for g in special_modules(A, r):
        psi = DrinfeldModule(A, g)
        for n in degrees:
            table = psi.frobenius_table(
                n, part=(0, q**n // (n * (12 if q < 99 else 2)) + 1), structure=True
            )
            check_against_single_modules(psi, table)
    assert loads(dumps(table)) == table and (loads(dumps(table)).index == table.index).all()


@pytest.mark.parametrize("q, r, n", [(2, 2, 14), (3, 3, 9), (2, 4, 13), (4, 2, 7)])
def test_the_rarest_structures_in_a_large_table(q, r, n, monkeypatch):
    A = GF(q, "a")["T"]
    psi = DrinfeldModule(A, [A.gen(), *[1] * r])
    table = psi.frobenius_table(n, structure=True)
    degrees = np.stack([c.degree() for c in (table.index, *table.invariants)], axis=1)
    check_against_single_modules(psi, table[np.unique(degrees, True, axis=0)[1]])
    monkeypatch.setattr(chunks, "MOST_BYTES", 2**16)
    monkeypatch.setattr(costs, "BATCH_BYTES", 1)
    assert psi.frobenius_table(n, structure=True) == table


@pytest.mark.parametrize("q", [3, 4])
def test_rescaled_primes(q):
    A = GF(q, "a")["T"]
    T = A.gen()
    psi = DrinfeldModule(A, [T, 0, -T])
    table = psi.frobenius_table(2, structure=True)
    scale = table.prime.polynomials()[1]
    rescaled = DrinfeldModule(A, [T, 0, -T / scale ** (q**2 - 1)])
    assert rescaled.frobenius_table(2, structure=True) == table
    counts = rescaled.frobenius_statistics(2, lambda t: (t.index, t.invariants), structure=True)
    assert counts == Counter(
        (s.index or 0, (1, *s.invariants)[-2:]) for s in psi.structure_at_primes(2)
    )


def test_the_degrees_of_the_index():
    """At a few primes of each degree of the index, the method for one module must agree."""
    A = GF(3)["T"]
    psi = DrinfeldModule(A, [A.gen(), 1, A.gen() + 1])
    table = psi.frobenius_table(14, structure=True)
    counts = psi.frobenius_statistics(14, lambda t: t.index.degree(), structure=True)
    assert counts == Counter(table.index.degree().tolist()) and len(counts) > 4
    for degree, count in counts.items():
        some = table[table.index.degree() == degree][:: count // 5 + 1]
        assert some.index.polynomials() == [psi.reduction(f).frobenius_index() for f, _ in some]
