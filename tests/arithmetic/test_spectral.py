"""The general back end, and its floating point at the limits."""

import numpy as np
import pytest
from helpers import Quotient, digits
from ring_checks import PRIMES, check_ring, check_substitution, needs_kernel
from sage.all import ComplexField, matrix, next_prime, previous_prime

from sage_drinfeld.arithmetic import bounds, threads, thresholds
from sage_drinfeld.arithmetic.backends.spectral import fourier as spectra
from sage_drinfeld.arithmetic.backends.spectral import ring as spectral
from sage_drinfeld.arithmetic.backends.spectral.fourier import Fourier, _roots_of_unity, fourier
from sage_drinfeld.arithmetic.backends.spectral.panels import PanelledMap
from sage_drinfeld.arithmetic.backends.spectral.remainder import (
    BarrettRemainder,
    CompiledRemainder,
    TableRemainder,
)
from sage_drinfeld.arithmetic.backends.spectral.ring import SpectralRing
from sage_drinfeld.arithmetic.linear.blas import linear_map
from sage_drinfeld.arithmetic.linear.costs import MULTIMODULAR_TERMS
from sage_drinfeld.arithmetic.linear.residues import residue_system
from sage_drinfeld.arithmetic.substitution import Substitution


@pytest.fixture
def with_residues(monkeypatch):
    """Hold digits by their residues even where limbs are faster, as with no compiler."""
    monkeypatch.setattr(spectral, "preferred_limbs", lambda *_: None)


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("N", [1, 2, 7, 16, 45])
def test_ring_operations(p, N):
    K = Quotient(p, N)
    ring, a, b = K.ring, [K.random() for _ in range(6)], [K.random() for _ in range(6)]
    x, y = K.encode(a), K.encode(b)
    assert K.decode(ring.add(x, -y)) == [u - v for u, v in zip(a, b, strict=True)]
    assert ring.is_zero(ring.add(x, -x)).all()
    assert K.decode(ring.mul(x, y)) == [u * v % K.f for u, v in zip(a, b, strict=True)]
    assert K.decode(ring.powers(x[0], 7)) == [a[0] ** i % K.f for i in range(7)]
    assert K.decode(ring.power(x[0], 11)) == [a[0] ** 11 % K.f]
    assert K.decode(ring.product(x[:5])) == [a[0] * a[1] * a[2] * a[3] * a[4] % K.f]
    for exponent in (0, 2 * N - 1, 2 * N, 4 * N - 1, 4 * N, 2**70 + 12345):
        assert K.decode(ring.monomial(exponent)) == [pow(K.R.gen(), exponent, K.f)]
    expected = matrix(2, 3, a) * matrix(3, 2, b)
    product = ring.matmul(x.reshape(2, 3, -1), y.reshape(3, 2, -1))
    assert K.decode(product) == [c % K.f for c in expected.list()]


@pytest.mark.parametrize("p", [2, 5, 61, 67, 65537, 2**62 - 57, 2**62 + 135])
@pytest.mark.parametrize("N", [1, 32, 33, 45])
def test_spectra(p, N):
    check_ring(K := Quotient(p, N))
    check_substitution(K)


@pytest.mark.parametrize("p", [2**31 - 1, 2**62 - 57])
def test_residues_for_a_prime_of_one_word(p, with_residues):
    check_ring(K := Quotient(p, 33))
    check_substitution(K)


@needs_kernel
@pytest.mark.parametrize("p", [5, 2**31 - 1, 2**61 - 1, 2**89 - 1])
def test_spectra_on_any_processor(p, any_processor):
    check_ring(Quotient(p, 150))


@pytest.mark.parametrize("p", PRIMES[:-1])
@pytest.mark.parametrize(
    "method", [BarrettRemainder, TableRemainder] + [CompiledRemainder] * bool(spectra.kernel)
)
@pytest.mark.parametrize("N", [1, 4, 5, 15, 16, 17, 57])
def test_remainders(p, method, N, with_residues):
    K = Quotient(p, N)
    system, x = K.ring.form.system, [K.random().shift(N) + K.random() for _ in range(4)]
    remainder = method(system, system.encode(digits([K.f], p, N + 1)))
    rows = system.encode(digits(x, p, 2 * N))
    for result in (remainder(rows), remainder.of_spectra(fourier(2 * N).forward(rows))):
        assert result.dtype == system.dtype
        assert K.decode(result.reshape(4, -1)) == [c % K.f for c in x]


@pytest.mark.parametrize("columns", [1, 63, 64, 65, 200])
@pytest.mark.parametrize("chunk_bytes", [0, thresholds.CHUNK_BYTES])
def test_linear_maps(columns, chunk_bytes, monkeypatch):
    monkeypatch.setattr(thresholds, "CHUNK_BYTES", chunk_bytes)
    random = np.random.default_rng(3)
    x, table = random.integers(-99, 99, (4, 3, 7)), random.integers(-99, 99, (7, 3, columns))
    expected = np.einsum("imk,kmj->imj", x, table)
    assert (linear_map(x.astype(float), table.astype(float)) == expected).all()
    assert (PanelledMap(table.astype(float))(x.astype(float)) == expected).all()


@pytest.mark.parametrize("p, N", [(11, 700), (31, 75), (61, 21)])
@pytest.mark.parametrize("rows", [1, 2, 3, 9])
def test_tables_of_the_largest_digits(p, N, rows):
    """Sums of bytes must be widened before they pass 16 bits."""
    ring = SpectralRing(p, (1,) * (N + 1))
    for c in (p // 2, p // 2 + 1):
        table, x = (
            ring.encode(np.full(N, c))[None].repeat(N, 0),
            ring.encode(np.full((rows, N), p - 1)),
        )
        assert (ring.decode(ring.block_values(table)(x)) == -N * c % p).all()


@pytest.mark.parametrize("p", [2, 5, 65537, 2**89 - 1])
@pytest.mark.parametrize("blocks", [1, 2, 5, 64])
def test_substitution(p, blocks):
    K = Quotient(p, 23)
    w, a = K.random(), [K.random() for _ in range(3)]
    substitution = Substitution(K.ring, K.encode([w])[0], blocks)
    assert K.decode(substitution(K.encode(a))) == [c(w) % K.f for c in a]


def around(predicate):
    """The two consecutive primes between which a predicate of primes turns false."""
    low, high = 2, 2**40
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if predicate(middle) else (low, middle)
    return int(previous_prime(high)), int(next_prime(low))


def threshold_primes(N):
    yield from around(lambda p: bounds.dot_product_is_exact(N, p // 2, np.float32))
    yield from around(lambda p: bounds.exact_terms(N, p // 2) >= 64)
    yield from around(lambda p: residue_system(p, N).count == 1)
    yield from around(lambda p: residue_system(p, N).count <= 4)


@pytest.mark.parametrize("N", [1, 60, 400])
def test_extreme_digits_on_both_sides_of_each_threshold(N, with_residues):
    for p in threshold_primes(N):
        B = p // 2
        patterns = [[B] * N, [B * (-1) ** i for i in range(N)], [-B] * N]
        K = Quotient(p, N, [*patterns[0], 1])
        a, system = [K.R(pattern) for pattern in patterns], K.ring.form.system
        x = K.encode(a)
        for terms in {min(system.terms, 100), min(system.terms, 100) + 1}:
            products = K.ring.matmul(x[:, None].repeat(terms, 1), x[None].repeat(terms, 0))
            assert K.decode(products) == [terms * u * v % K.f for u in a for v in a], p
        rows = x.reshape(3, system.count, N)
        sums = system.reduce(linear_map(rows, rows[:1].repeat(N, 0)))
        assert K.decode(sums.reshape(3, -1)) == [u(1) * a[0] for u in a], p


@pytest.mark.parametrize("N", [1, 7, 12, 20, 100, 972, 2500, 8192])
@pytest.mark.parametrize("kind", [Fourier, fourier])
@pytest.mark.parametrize("terms", [1, MULTIMODULAR_TERMS])
def test_transform_error_is_within_the_bound(N, kind, terms):
    B, transform = bounds.largest_digit(N, terms), kind(2 * N)
    for signs in (np.ones(N), (-1) ** np.arange(N), np.random.default_rng(1).choice([-1, 1], N)):
        exact = terms * np.convolve(*[B * signs.astype(np.int64)] * 2)
        spectrum = transform.forward(float(B) * signs[None, None])
        computed = transform.backward(sum([spectrum * spectrum] * terms))[0, 0, : 2 * N - 1]
        assert abs(computed - exact).max() <= bounds.CONVOLUTION_ERROR


@pytest.mark.parametrize("M", [4, 12, 100, 972, 2500])
def test_roots_of_unity_are_within_the_bound(M):
    C = ComplexField(100)
    exact = C.zeta(4 * M).powers(4 * M)
    errors = [abs(C(complex(w)) - x) for w, x in zip(_roots_of_unity(M), exact, strict=True)]
    assert max(errors) <= bounds.ROOT_ERROR


def test_largest_digit_meets_its_bound():
    for N in (1, 10, 1000, 10**5):
        assert bounds.exact_terms(N, bounds.largest_digit(N, 32)) >= 32


@pytest.mark.parametrize("contract", [spectra.contract, spectra.plain_contract])
@pytest.mark.parametrize("shape", [(1, 1, 1, 2), (2, 3, 4, 22), (6, 5, 7, 150), (1, 9, 2, 300)])
def test_contraction(contract, shape):
    rows, terms, columns, length = shape
    random = np.random.default_rng(2)
    a = random.integers(-9, 9, (terms, rows, 2 * length, 2)) @ [1, 1j]
    b = random.integers(-9, 9, (terms, columns, length, 2)) @ [1, 1j]
    a, b = a.swapaxes(0, 1)[..., ::2], b[::-1]
    assert (contract(a, b) == (a[:, :, None] * b[None]).sum(axis=1)).all()


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("p", [2**31 - 1, 2**89 - 1])
def test_chunks_and_threads(p, count, monkeypatch):
    monkeypatch.setattr(thresholds, "CHUNK_BYTES", 2000)
    monkeypatch.setattr(thresholds, "PARALLEL_BYTES", 0)
    K = Quotient(p, 12)
    a = [K.random() for _ in range(25)]
    x = threads.on_cores(count, lambda: K.encode(a))
    square = K.decode(threads.on_cores(count, lambda: K.ring.matmul(*[x.reshape(5, 5, -1)] * 2)))
    composed = K.decode(threads.on_cores(count, lambda: Substitution(K.ring, x[0], 3)(x)))
    assert square == [c % K.f for c in (matrix(5, a) ** 2).list()]
    assert composed == [c(a[0]) % K.f for c in a]
