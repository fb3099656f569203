"""Discriminants and their square factors, against Sylvester's matrix and Sage's factors."""

import pytest
from sage.all import GF, prod, set_random_seed

from sage_drinfeld.function_ring.discriminant import discriminant, largest_square_root
from sage_drinfeld.function_ring.ring import FunctionRing


@pytest.mark.parametrize("q", [2, 3, 5])
def test_discriminants(q):
    set_random_seed(q)
    A = GF(q)["T"]
    X = A["X"].gen()
    for degree in [2, 3, 4, 5, 6] * 4:
        # Many coefficients are zero, so that degrees drop by more than one.
        f = X**degree + X.parent()([A.random_element((-1, 1)) for _ in range(degree)])
        derivative = f.derivative()
        expected = f.sylvester_matrix(derivative).det() if derivative else A.zero()
        assert A.ideal(discriminant(f.list())) == A.ideal(expected)
        assert discriminant((f * (X + A.gen()) ** 2).list()) == 0


@pytest.mark.parametrize("q", [4, 8, 9, 16, 25, (2**61 - 1) ** 2])
def test_square_factors_are_found_through_the_norm(q):
    set_random_seed(q % 1000)
    A = GF(q, "a")["T"]
    scalars = FunctionRing(A)
    for exponents in [(1, 1, 1), (2, 1, 1), (3, 4, 1), (5, 2, 2)]:
        f = prod(A.random_element(12) ** k for k in exponents)
        for g in (f, f * A(GF(q, "a").prime_subfield()["T"].random_element(3))):
            assert largest_square_root(scalars, g) == prod(h ** (k // 2) for h, k in g.factor())
