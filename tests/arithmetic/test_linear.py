"""Residues, inverses and matrices over prime fields."""

import numpy as np
import pytest
from helpers import Quotient
from ring_checks import PRIMES
from sage.all import GF, matrix, random_matrix

from sage_drinfeld.arithmetic.arrays import digit_type
from sage_drinfeld.arithmetic.linear import matrices, residues
from sage_drinfeld.arithmetic.linear.maps import product
from sage_drinfeld.arithmetic.linear.residues import residue_system


@pytest.mark.parametrize("dtype, bits", [(np.float32, 22), (np.float64, 51)])
@pytest.mark.parametrize("centre", [residues.centre, residues.plain_centre])
def test_centring_near_its_limit(dtype, bits, centre):
    for m in (3, 5, 251, 4093):
        top = 2**bits - 1 - np.arange(2 * m)
        x = np.concatenate([top, -top])
        result = centre(x.astype(dtype)[None, None], np.array([[m]], float), dtype)
        assert (result[0, 0] == (x + m // 2) % m - m // 2).all()


@pytest.mark.parametrize("p", PRIMES[4:])
@pytest.mark.parametrize("method", ["reduce", "plain_reduce"])
def test_reduction_of_the_largest_sums(p, method):
    N, system = 37, residue_system(p, 37)
    largest = system.terms * N * (51 * p // 100) ** 2
    integers = np.array([[(-1) ** i * (largest - i * (p // 7)) for i in range(N)]], object)
    x = (integers[:, None] % system._integer_moduli).astype(float)
    assert (system.decode(getattr(system, method)(x)) == integers % p).all()


@pytest.mark.parametrize("p", [*PRIMES[:-1], 2**62 - 57, 2**62 + 135])
def test_inverse(p):
    K = Quotient(p, 9, GF(p)["z"].irreducible_element(9).list())
    a = [K.random() or K.R.one() for _ in range(11)]
    inverses = K.decode(K.ring.inverse(K.encode(a)))
    assert [u * v % K.f for u, v in zip(a, inverses, strict=True)] == [1] * 11
    with pytest.raises(ZeroDivisionError):
        K.ring.inverse(K.encode([*a, K.R.zero()]))


def array(M):
    p = int(M.base_ring().order())
    return np.array([[int(c) for c in row] for row in M], digit_type(p)).reshape(M.dimensions())


def ours(M):
    return matrices.matrix(int(M.base_ring().order()), array(M))


def check_elimination(p, rows, rank, columns):
    M = random_matrix(GF(p), rows, rank) * random_matrix(GF(p), rank, columns)
    span, expected = matrices.Span(p, columns), M.echelon_form()[: M.rank()]
    cut = rows // 2 if rank % 2 else rows
    parts = [span.extend(ours(part)) for part in (M[:cut], M[cut:])]
    assert [i for places, _ in parts for i in places] == list(M.T.nonpivots())
    for places, relations in parts:
        for i, relation in zip(places, relations.digits().tolist(), strict=True):
            assert relation[i] == 1 and not any(relation[i + 1 :])
            assert matrix(GF(p), relation[: i + 1]) * M[: i + 1] == 0
    basis, pivots, coefficients = span.basis()
    assert (basis.digits() == array(expected)).all() and tuple(pivots) == M.pivots()
    assert (product(p, coefficients.digits(), array(M)) == array(expected)).all()
    x, rest = span.solve(ours(M[::-1]))
    assert (product(p, x.digits(), array(M)) == array(M[::-1])).all() and rest.is_zero()
    assert span.solve(matrices.identity_matrix(p, columns))[1].is_zero() == (M.rank() == columns)


@pytest.mark.parametrize("p", [2, 5, 61, 67, 4093, 2**24 - 3, 2**26 - 5, 2**61 - 1, 2**89 - 1])
@pytest.mark.parametrize(
    "rows, rank, columns", [(1, 0, 1), (16, 16, 16), (17, 9, 12), (70, 41, 50)]
)
def test_linear_algebra(p, rows, rank, columns):
    check_elimination(p, rows, rank, columns)


@pytest.mark.parametrize("shape", [(64, 64, 64), (256, 129, 191), (257, 200, 65), (600, 555, 1100)])
def test_elimination_on_packed_bits(shape, any_processor):
    check_elimination(2, *shape)


@pytest.mark.parametrize("p", [2, 3, 67])
@pytest.mark.parametrize(
    "height, inner, width", [(0, 5, 3), (3, 0, 2), (2, 3, 0), (127, 65, 1025), (128, 63, 1100)]
)
def test_the_operations_on_matrices(p, height, inner, width, any_processor):
    M, N = random_matrix(GF(p), height, inner), random_matrix(GF(p), inner, width)
    total, expected = ours(M) @ ours(N), array(M * N)
    assert np.array_equal(total.digits(), expected)
    assert np.array_equal((-total).transpose().digits(), -expected.T % p)
    shuffled = np.random.default_rng(0).permutation(width)
    for which in (shuffled, np.sort(shuffled[: width * 9 // 10]), slice(63, -1), slice(64, None)):
        assert np.array_equal(total[::2].columns(which).digits(), expected[::2][:, which])
    wider = total.zeros(height, width + 70)
    wider.set_columns(5, total)
    assert np.array_equal(wider.digits(), np.pad(expected, [(0, 0), (5, 65)]))


@pytest.mark.parametrize("terms", [4096, 4097, 20000])
def test_the_largest_sums_in_single_precision(terms):
    row = matrices.matrix(61, np.array([[30] * (terms - 1) + [29]]))
    assert (row @ row.transpose()).digits().item() == (900 * (terms - 1) + 841) % 61
