import functools
import itertools
import operator
import os

import numpy as np
import pytest
from helpers import (
    SageModule,
    expected_charpoly,
    fields,
    fresh,
    point_count,
    random_generator,
    random_module,
)
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from sage.all import GF, next_prime, set_random_seed

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.arithmetic import crossovers
from sage_drinfeld.evaluation import digit_module

BIG = int(next_prime(2**300))
large_fields = functools.cache(fields)


@pytest.mark.parametrize(
    "q, n, r, m",
    [
        (2, 1, 1, 1),
        (2, 24, 3, 8),
        (4, 15, 4, 5),
        (5, 6, 31, 3),
        (7, 1, 9, 1),
        (9, 1, 4, 1),
        (25, 12, 2, 1),
        (27, 2, 7, 2),
        (1009, 20, 1, 4),
        (2**20, 3, 2, 3),
        (65537**2, 5, 3, 5),
        ((2**64 - 59) ** 2, 3, 2, 1),
        (BIG, 4, 3, 2),
        (BIG, 1, 3, 1),
    ],
)
def test_against_sage(q, n, r, m):
    A, L = fields(q, n)
    g = random_generator(A, L, r, m)
    assert DrinfeldModule(A, g).frobenius_charpoly() == expected_charpoly(A, g)


@pytest.mark.parametrize(
    "q, n, r", [(2, 120, 2), (3, 60, 17), (4, 45, 5), (4093, 50, 4), (5, 9, 70)]
)
def test_number_of_points(q, n, r):
    A, L = fields(q, n)
    g = random_generator(A, L, r)
    for coefficients in (g, [L.zero(), *g[1:]], [g[0], *[L.zero()] * (r - 1), g[-1]]):
        phi = DrinfeldModule(A, coefficients)
        assert phi.euler_poincare_characteristic() == point_count(A, coefficients)


@pytest.mark.parametrize("n, r", [(30, 15), (32, 16), (20, 16), (6, 42)])
def test_matrices_that_are_not_cyclic(n, r):
    """With ``phi_T = tau^r``, the Frobenius satisfies ``X^(r/d) = T^(n/d)``."""
    A, L = fields(3, n)
    X, d = A["X"].gen(), int(np.gcd(n, r))
    phi = DrinfeldModule(A, [L.zero()] * r + [L.one()])
    assert phi.frobenius_charpoly() == (X ** (r // d) - A.gen() ** (n // d)) ** d
    assert phi.is_supersingular()


def test_carlitz_modules_in_characteristic_two():
    """The polynomial is ``X`` less the norm of ``T - gamma``."""
    A, L = fields(4, 116)
    for _ in range(30):
        gamma = L.random_element()
        a_0, one = DrinfeldModule(A, [gamma, 1]).frobenius_charpoly()
        assert one == 1 and a_0.is_monic() and a_0.degree() == 116 and a_0(gamma) == 0


def test_module_over_a_subfield():
    """Extending the field raises the Frobenius to a power."""
    A, L = fields(5, 24)
    g = random_generator(A, A.base_ring(), 15)
    small = DrinfeldModule(A, g)
    expected = small.crystalline_charpoly(small.ore_variable() ** 24, method="recurrence")
    assert DrinfeldModule(A, g, A_field=L).frobenius_charpoly() == expected


@pytest.mark.parametrize("q, n, r, m", [(2, 12, 3, 3), (9, 6, 4, 1), (5, 10, 2, 2), (3, 9, 3, 9)])
def test_invariants_against_sage(q, n, r, m):
    A, L = fields(q, n)
    g = random_generator(A, L, r, m)
    for height in range(1, r + 1):
        h = [g[0], *[L.zero()] * (height - 1), *g[height:]]
        ours, sages = DrinfeldModule(A, h), SageModule(A, h)
        names = "frobenius_trace frobenius_norm height is_ordinary is_supersingular characteristic"
        for name in names.split():
            assert getattr(ours, name)() == getattr(sages, name)(), name


@pytest.mark.parametrize("q, n, r, m", [(9, 6, 3, 2), (5, 60, 2, 3), (3, 4, 30, 2), (3, 18, 15, 6)])
@pytest.mark.parametrize("cached", [False, True])
def test_isogenies(q, n, r, m, cached):
    A, L = fields(q, n)
    g = random_generator(A, L, r, m)
    image, other = [c ** (q**m) for c in g], [g[0], g[1] + 1, *g[2:]]
    assert point_count(A, other) != point_count(A, g)
    for h, expected in ((image, True), (other, False), ([*g, L.one()], False), (g, True)):
        name = fresh("t")
        phi, psi = DrinfeldModule(A, g, name=name), DrinfeldModule(A, h, name=name)
        if cached:
            psi.frobenius_charpoly()
        assert phi.is_isogenous(psi) is expected
        assert phi.euler_poincare_characteristic() == point_count(A, g)
        assert psi.euler_poincare_characteristic() == point_count(A, h)


def test_result_is_cached_and_renamed():
    phi = random_module(5, 6, 2)
    chi = phi.frobenius_charpoly()
    assert phi.frobenius_charpoly(algorithm="crystalline") is chi is phi.crystalline_charpoly()
    assert phi.frobenius_charpoly("Z").parent() is phi.function_ring()["Z"]


@pytest.mark.parametrize("algorithm", ["CSA", "gekeler", "motive"])
def test_other_algorithms_are_sages(algorithm, monkeypatch):
    A, L = fields(3, 5)
    g = [L.gen(), 1, L.gen() + 1]
    monkeypatch.delattr(digit_module, "frobenius_values")
    monkeypatch.delattr(digit_module, "endomorphism_values")
    chi = DrinfeldModule(A, g).frobenius_charpoly(algorithm=algorithm)
    assert chi == SageModule(A, g).frobenius_charpoly()


@pytest.mark.parametrize("q, n, r, row", [(5, 20, 3, 2), (9, 20, 3, 1), (5, 3, 19, 2)])
def test_a_wrong_digit_raises(q, n, r, row, monkeypatch):
    phi, honest = random_module(q, n, r), digit_module.frobenius_values

    def corrupted(field, *arguments):
        values = honest(field, *arguments)
        values[row, ..., -1] = (values[row, ..., -1] + 1) % field.p
        return values

    with monkeypatch.context() as patch:
        patch.setattr(digit_module, "frobenius_values", corrupted)
        with pytest.raises(ArithmeticError, match="degree bounds"):
            phi.frobenius_charpoly()
    assert phi.frobenius_charpoly() == phi.crystalline_charpoly(method="recurrence")


@pytest.mark.parametrize("q, n", [(2**10, 3), (5, 8), (2**127 - 1, 5), ((2**61 - 1) ** 2, 3)])
def test_a_field_whose_frobenius_is_found_on_arrays(q, n, monkeypatch):
    monkeypatch.setattr(crossovers, "prefers_array_power", lambda *sizes: True)
    A, L = fields(q, n)
    g = random_generator(A, L, 3)
    phi = DrinfeldModule(A, g)
    assert phi._digit_module.extension.description.frobenius is None
    assert phi.frobenius_charpoly() == expected_charpoly(A, g)


def test_infinite_fields_behave_as_in_sage():
    A = GF(3)["T"]
    T, x = A.fraction_field().gen(), GF(3)["x"].fraction_field().gen()
    for g in ([T, 1, T + 1], [x**2, 1, 1], [x.parent()(2), x]):
        ours, sages = DrinfeldModule(A, g), SageModule(A, g)
        assert isinstance(ours, type(sages)) and ours == sages and repr(ours) == repr(sages)
        assert ours(A.gen() ** 2) == sages(A.gen() ** 2)
        assert not hasattr(ours, "frobenius_charpoly")
        assert isinstance(ours.velu(ours.ore_polring()(g[0])), DrinfeldModule)


@seed(int(os.environ.get("FUZZ_SEED", 0)))
@settings(max_examples=max(1, settings.default.max_examples // 10))
@given(
    st.sampled_from([2, 4, 5, 8, 9, 16, 27, 65537, 2**61 - 1]),
    st.integers(40, 160),
    st.integers(1, 6),
    st.integers(0, 2**32),
)
def test_random_modules_over_larger_fields(q, n, r, state):
    """Libraries change algorithms at these sizes. The number of points annihilates each point."""
    A, L = large_fields(q, n if q < 100 else n // 3)
    set_random_seed(state)
    g, x = random_generator(A, L, r), L._random_nonzero_element()
    count, y = DrinfeldModule(A, g).euler_poincare_characteristic(), L.zero()
    for c in reversed(count.list()):
        conjugates = itertools.accumulate([q] * r, pow, initial=y)
        y = L(c) * x + sum(map(operator.mul, g, conjugates))
    assert y == 0 and count.degree() == L.degree() // A.base_ring().degree()
