"""Truncated series and their determinants, against Sage's polynomials."""

import random

import numpy as np
import pytest
from sage.all import GF, matrix

from sage_drinfeld.arithmetic.arrays import digit_type
from sage_drinfeld.arithmetic.field import Description
from sage_drinfeld.arithmetic.series import costs
from sage_drinfeld.arithmetic.series.determinants import charpoly, determinant
from sage_drinfeld.arithmetic.series.ring import SeriesRing, valuations
from sage_drinfeld.fields.kinds import present

FIELDS = [(2, 1), (3, 1), (61, 1), (65537, 1), (2**31 - 1, 1), (2**89 - 1, 1)]
FIELDS += [(2, 2), (2, 26), (3, 4), (65537, 2), (2**61 - 1, 2), (2**89 - 1, 2)]


class Twin:
    """A ring of series, beside Sage's polynomials over the same field."""

    def __init__(self, p, e, N, n=None):
        self.k, self.N = GF((p, e), "a"), N
        self.base, self.P = present(self.k), self.k["u"]
        self.R = SeriesRing(Description(p, self.base.modulus, n or e), N)

    def random(self, valuation=0):
        return (self.P.random_element(self.N) << valuation).truncate(self.N)

    def ours(self, some):
        digits = [self.base.digits(f.padded_list(self.N)) for f in some]
        return self.R.series(np.array(digits, digit_type(self.R.p)))

    def sages(self, x):
        rows = self.R.coefficients(x).reshape(-1, self.N, self.R.e)
        return [self.P(self.base.elements(c)) for c in rows]


@pytest.mark.parametrize("p, e", FIELDS)
@pytest.mark.parametrize("N", [1, 2, 33, 300])
def test_arithmetic(p, e, N):
    K = Twin(p, e, N)
    R, largest = K.R, K.P([-sum(K.k.gen().powers(e)) / (1 + p % 2)] * N)
    fs, gs = (
        [K.random(), largest, K.random(1), K.P(0)],
        [K.random(), largest, K.random(), K.random()],
    )
    x, y = K.ours(fs), K.ours(gs)
    products = [(f * g).truncate(N) for f, g in zip(fs, gs, strict=True)]
    assert K.sages(R.mul(x, R.prepare(y))) == products
    assert K.sages(R.dot(np.tile(x, (25, 1)), np.tile(y, (25, 1))[:, None])) == [25 * sum(products)]
    assert K.sages(R.sub(x, R.neg(y))) == [f + g for f, g in zip(fs, gs, strict=True)]
    assert K.sages(R.elements(R.prepare(R.encode(R.decode(x))))) == fs
    assert valuations(R.coefficients(x)).tolist() == [min(f.valuation(), N) for f in fs]
    for places in (0, 1, N - 1, N, 10**30):
        assert K.sages(R.shifted(x, places)) == [(f << min(places, N)).truncate(N) for f in fs]
    units = [f + (not f[0]) for f in gs]
    assert K.sages(R.inverse(K.ours(units))) == [f.inverse_series_trunc(N) for f in units]
    with pytest.raises(ZeroDivisionError):
        R.inverse(x[2])


@pytest.mark.parametrize("p, N", [(2, costs.BINARY_EUCLID_PRECISION), (3, costs.EUCLID_PRECISION)])
@pytest.mark.parametrize("excess", [0, 1])
def test_both_methods_of_inversion(p, N, excess):
    K = Twin(p, 1, N + excess)
    f = 1 + K.random(1)
    assert K.sages(K.R.inverse(K.ours([f]))) == [f.inverse_series_trunc(K.N)]


@pytest.mark.parametrize("p, e, n", [(2, 1, 1), (2, 6, 3), (3, 4, 4), (3, 4, 1), (65537, 2, 2)])
@pytest.mark.parametrize("N", [1, 8, 9, 10])
def test_the_frobenius(p, e, n, N):
    K = Twin(p, e, N, n)
    f = K.random()
    assert K.sages(K.R.frobenius(K.ours([f]))) == [f.power_trunc(p ** (e // n), N)]


@pytest.mark.parametrize("p, e", [(2, 1), (3, 1), (2, 2), (5, 2), (2**61 - 1, 1), (2**89 - 1, 1)])
@pytest.mark.parametrize("N", [1, 4, 150])
def test_determinants_with_pivots_of_any_valuation(p, e, N):
    K, pick = Twin(p, e, N), random.Random(N)
    R, quotient = K.R, K.P.quotient(K.P.gen() ** N)
    choices = [[0], [0, N], [0, 1, N // 2, N], [1, N - 1], [N] * 4 + [0], [N]]
    for size, valuations_to_take in zip([1, 2, 5, 4, 6, 3], choices, strict=True):
        entries = [K.random(pick.choice(valuations_to_take)) for _ in range(size * size)]
        expected = [c.lift() for c in matrix(quotient, size, entries).charpoly(algorithm="df")]
        M = K.ours(entries).reshape(size, size, -1)
        assert K.sages(determinant(R, M)) == [(-1) ** size * expected[0]]
        assert K.sages(determinant(R, R.matmul(M, M))) == [(expected[0] ** 2).truncate(N)]
        assert K.sages(charpoly(R, M)) == expected
