import itertools
import pickle
from collections import Counter, defaultdict

import pytest
from helpers import FORMS, fields, plain, random_unit, written_as
from sage.all import GF, QQ, dumps, loads

from sage_drinfeld import DrinfeldModule, frobenius_charpolys, isogeny_classes
from sage_drinfeld.arithmetic.backends.lanes import costs
from sage_drinfeld.families.census import enumeration, tasks
from sage_drinfeld.families.running import parts


def of_degree(q, L, m):
    """An element of degree ``m`` over ``GF(q)``."""
    return L.multiplicative_generator() ** ((L.order() - 1) // (q**m - 1))


def orbit(q, g):
    """The coefficients of the isomorphic modules."""
    units = (c for c in g[0].parent() if c)
    return frozenset(tuple(c ** (q**i - 1) * x for i, x in enumerate(g)) for c in units)


def brute_force(A, gamma, r):
    """For each polynomial, the isomorphism classes, as sets of lists of coefficients."""
    L, q, orbits, seen = gamma.parent(), A.base_ring().order(), [], set()
    for g in itertools.product([gamma], *[L] * r):
        if g[-1] and g not in seen:
            orbits.append(orbit(q, g))
            seen |= orbits[-1]
    classes = defaultdict(set)
    modules = (DrinfeldModule(A, list(min(members))) for members in orbits)
    for chi, members in zip(frobenius_charpolys(modules), orbits, strict=True):
        classes[chi].add(members)
    return classes


CASES = [
    *[(2, 1, 1, 1), (5, 3, 3, 1), (9, 2, 1, 1), (7, 1, 1, 2), (2, 6, 2, 2), (2, 6, 1, 2)],
    *[(3, 4, 4, 2), (3, 4, 2, 2), (3, 3, 1, 2), (4, 2, 2, 2), (5, 2, 1, 2), (9, 2, 2, 2)],
    *[(2, 3, 3, 3), (2, 4, 2, 3), (3, 3, 1, 3), (4, 2, 1, 3), (7, 1, 1, 3), (4, 1, 1, 3)],
    *[
        (2, 2, 2, 2),
        (2, 3, 3, 2),
        (2, 2, 2, 4),
        (3, 2, 1, 4),
        (2, 3, 1, 4),
        (5, 1, 1, 4),
        (2, 2, 1, 6),
    ],
]


@pytest.mark.parametrize("q, n, m, r", CASES)
def test_against_brute_force(q, n, m, r, monkeypatch):
    monkeypatch.setattr(tasks, "MODULES_AT_ONCE", 19)
    A, L = fields(q, n)
    gamma = of_degree(q, L, m)
    census, expected = isogeny_classes(A, gamma, r), brute_force(A, gamma, r)
    # A class has |L*| / |Aut| members.
    assert {chi: (c.size, c.mass) for chi, c in census.items()} == {
        chi: (len(orbits), QQ(sum(map(len, orbits))) / (q**n - 1))
        for chi, orbits in expected.items()
    }
    assert list(frobenius_charpolys(c.representative for c in census.values())) == list(census)
    # The classes with the least masses have the modules with the most automorphisms.
    ordered = sorted(census, key=lambda chi: census[chi].mass / census[chi].size)
    for chi in {*ordered[:3], *ordered[-1:]}:
        phi = DrinfeldModule(A, list(max(map(max, expected[chi]))))
        modules = phi.isogeny_class()
        found = [orbit(q, list(map(plain, psi.gen()))) for psi in modules]
        assert modules[0] is phi and Counter(found) == Counter(expected[chi])


@pytest.mark.parametrize("q, n, m, r", [(3, 8, 2, 2), (2, 12, 3, 2), (4, 3, 1, 3), (2, 2, 1, 5)])
def test_the_cuts_and_the_back_end_change_nothing(q, n, m, r, monkeypatch):
    A, L = fields(q, n)
    gamma = of_degree(q, L, m)
    expected = isogeny_classes(A, gamma, r)
    monkeypatch.setattr(parts, "FIRST_SECONDS", 1e-5)
    monkeypatch.setattr(costs, "TILE_PRODUCTS", 0)
    assert pickle.dumps(isogeny_classes(A, gamma, r)) == pickle.dumps(expected)


def test_hecke_traces():
    """The values are from S. de Vries's DMF_Trace_Formula, whose data are under CC0."""
    A = GF(3)["T"]
    T = A.gen()
    census = isogeny_classes(A, A.quotient(T**4 + T**2 + 2).gen(), 2)

    def trace(k, ell):
        total = 0
        for chi, c in census.items():
            h = [A.one(), -chi[1]]
            while len(h) <= k - 2:
                h.append(-chi[1] * h[-1] - chi[0] * h[-2])
            total -= GF(3)(c.mass) * h[k - 2] * chi[0].leading_coefficient() ** (ell - k + 1)
        return total

    assert len(census) == 43
    assert [(trace(k, 0), trace(k, 1)) for k in range(6, 15, 2)] == [
        (0, 1),
        (T**4 + T**2 + 2, 1),
        (T**12 + T**10 + 2 * T**6 + T**2 + 2, 1),
        (T**12 + T**6 + 2, T**8 + 2 * T**6 + 2 * T**4 + T**2 + 2),
        (T**4 + T**2 + 2, A([2, 0, 2, 0, 2, 0, 2, 0, 1, 0, 1, 0, 2, 0, 1, 0, 1])),
    ]


def class_number(A, discriminant):
    """
    Count the classes of forms ``(a, 2b, c)``, primitive or not: the ideals of all larger orders.

    A class has one form with ``a`` monic and ``deg b < deg a < deg c``, or else ``q + 1`` with
    ``deg a = deg c``, which are all equal for the order that has more units.
    """
    q, degree = A.base_ring().order(), discriminant.degree()
    counts = Counter(
        2 * d == degree
        for d in range(degree // 2 + 1)
        for a in A.monics(of_degree=d)
        for b in (A.polynomials(max_degree=d - 1) if d else [0])
        if a.divides(b * b - discriminant)
    )
    return counts[False] + -(-counts[True] // (q + 1))


@pytest.mark.parametrize("q, n", [(3, 5), (3, 6), (5, 4), (7, 3)])
def test_class_numbers(q, n):
    A, L = fields(q, n)
    ordinary = [pair for pair in isogeny_classes(A, L.gen(), 2).items() if pair[0][1]]
    for chi, c in ordinary[:: len(ordinary) // 12]:
        assert c.size == class_number(A, chi.discriminant())


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.sampled(2)
def test_every_way_to_write_the_field(form):
    q, n = next(shape for shape in [(4, 2), (3, 2), (2, 3)] if written_as(form, *shape))
    A, L = written_as(form, q, n)
    for gamma in (random_unit(L), L.zero()):
        census = isogeny_classes(A, gamma, 2)
        phi = DrinfeldModule(A, [gamma, random_unit(L), random_unit(L)])
        modules, c = phi.isogeny_class(), census[phi.frobenius_charpoly()]
        assert len(modules) == c.size and sum(map(c.representative.is_isomorphic, modules)) == 1
        assert all(map(phi.is_isogenous, modules))
    copy = loads(dumps(census))
    assert repr(copy) == repr(census) and str(dict(copy)) == str(dict(census))
    assert str(loads(dumps(c)).representative) == str(c.representative)


def test_rank_one_over_a_large_field():
    A, L = fields(7, 150)
    census = isogeny_classes(A, L.gen(), 1)
    assert [(c.size, c.mass) for c in census.values()] == [(1, QQ(1) / 6)] * 6
    assert [c.representative.frobenius_charpoly() for c in census.values()] == list(census)


def test_a_census_is_a_mapping():
    A, L = fields(3, 4)
    census, T = isogeny_classes(A, L.gen(), 2), A.gen()
    chi = next(iter(census))
    assert census[chi] == census[chi.change_variable_name("x")] != list(census.values())[1]
    X = chi.parent().gen()
    strangers = [chi + 1, chi + T**3 * X, chi * X, -chi, T, 0, "X", None, chi + X**2, 1 / T]
    assert [census.get(x) for x in strangers] == [None] * len(strangers)
    assert chi.change_ring(GF(9)["T"]) + GF(9).gen() not in census


def test_refusals(monkeypatch):
    A, z = GF(3)["T"], GF(3**30).gen()
    for arguments, error, message in [
        ((z, 2), ValueError, f"{3**30 - 1 + 4:,} modules, above the limit"),
        ((z, 10**9), ValueError, r"about 10\^\d+ modules"),
        ((z, 0), ValueError, "at least 1"),
        ((z, 2.5), TypeError, "must be an integer"),
        ((A.gen(), 2), ValueError, "finite field"),
        ((z, 1, 4), TypeError, "Executor"),
    ]:
        with pytest.raises(error, match=message):
            isogeny_classes(A, *arguments)
    with pytest.raises(ValueError, match="modules, above the limit"):
        DrinfeldModule(A, [z, 1, 1]).isogeny_class()
    with pytest.raises(ValueError, match="polynomials, above the limit"):
        isogeny_classes(GF(2**61 - 1)["T"], 1, 1)
    monkeypatch.setattr(enumeration, "POLYNOMIALS", 27)
    assert len(isogeny_classes(A, GF(27).gen(), 2)) == 18
    with pytest.raises(ValueError, match="polynomials, above the limit"):
        isogeny_classes(A, GF(81).gen(), 2)
