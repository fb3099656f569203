"""Digits cut into limbs, at the limits of each bound that keeps them exact."""

import numpy as np
import pytest
from helpers import Quotient, fields, point_count, random_generator
from ring_checks import check_ring, check_substitution, needs_kernel
from sage.all import next_prime, previous_prime

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.arithmetic import bounds
from sage_drinfeld.arithmetic.backends import choice
from sage_drinfeld.arithmetic.backends.spectral import costs
from sage_drinfeld.arithmetic.backends.spectral import ring as spectral
from sage_drinfeld.arithmetic.backends.spectral.fourier import fourier
from sage_drinfeld.arithmetic.backends.spectral.limb_form import (
    LimbForm,
    LimbMap,
    kernel,
    limb_count,
)
from sage_drinfeld.arithmetic.linear.residues import is_own_modulus

pytestmark = needs_kernel
LAST_PRIME = 2**62 - 57


def changes(choice):
    """Yield both primes around each place where a function of primes takes a new value."""
    low = 2**10
    while choice(low) != choice(LAST_PRIME):
        first, high = choice(low), LAST_PRIME
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if choice(middle) == first else (low, middle)
        yield from (int(previous_prime(high)), int(next_prime(low)))
        low = high


def extreme_digits(p, count):
    """Return centred digits whose limbs are as large as they can be, with each choice of signs."""
    bits = bounds.limb_bits(p, count)
    unit, lowest = 2 ** (bits * (count - 1)), -sum(2 ** (bits * i - 1) for i in range(1, count))
    highest = lowest + unit - 1
    return [
        low + sign * unit * ((p // 2 - sign * low) // unit)
        for low in {lowest, highest}
        for sign in (1, -1)
    ]


@pytest.mark.parametrize("p", [65537, 2**31 - 1, 2**32 + 15, 2**59 - 55, LAST_PRIME])
@pytest.mark.parametrize("count", range(2, 6))
def test_limbs_add_up_and_keep_their_bounds(p, count, any_processor):
    bits, random = bounds.limb_bits(p, count), np.random.default_rng(0)
    digits = [0, 1, -1, p // 2, -(p // 2), *extreme_digits(p, count)]
    digits += (random.integers(p, size=50) - p // 2).tolist()
    limbs = kernel.Limbs(p, count, bits).cut(np.array([[digits]]))[0].astype(np.int64)
    assert [sum(c << bits * i for i, c in enumerate(x)) for x in limbs.T.tolist()] == digits
    slack = bounds.largest_limbs(p, count) - abs(limbs).max(axis=1)
    assert set(slack.tolist()) <= {0, 1}


@pytest.mark.parametrize("p", [3, 65537, 2**31 - 1, 2**61 - 1, LAST_PRIME])
def test_joining_the_largest_sums(p, any_processor):
    top = 2**51 - 1
    assert bounds.joins_exactly(1, top) and not bounds.joins_exactly(1, top + 1)
    sums = np.array([[(-1) ** (i * j) * (top - j // 2) for j in range(301)] for i in range(62)])
    joined = kernel.Weights(p, range(60, 122)).join(sums.astype(float)[None, None])[0, 0]
    exact = [sum(c << 60 + i for i, c in enumerate(column)) for column in sums.T.tolist()]
    assert joined.tolist() == [(x + p // 2) % p - p // 2 for x in exact]


def test_every_convolution_can_be_joined_at_once():
    """A sum that a transform rounds correctly is small enough for the quotient by ``p``."""
    largest = bounds.CONVOLUTION_ERROR * 2**53 / bounds._rounding_steps(1)
    assert bounds.joins_exactly(2 * kernel.LARGEST_COUNT - 1, largest)


@pytest.mark.parametrize("N", [1, 8, 9, 40])
@pytest.mark.parametrize("count", range(4, 7))
def test_every_number_of_limbs(N, count, any_processor, monkeypatch):
    """Degrees 8 and 40 fill the transform of half the size, so ``f`` wraps around."""
    for p, limbs in [(LAST_PRIME, count), (2**17 - 1, count - 3)]:
        monkeypatch.setattr(spectral, "preferred_limbs", lambda *_, limbs=limbs: limbs)
        check_ring(K := Quotient(p, N))
        check_substitution(K)
        assert K.ring.form.factor_layers == limbs


@pytest.mark.parametrize("N", [60, 400])
def test_extreme_digits_on_both_sides_of_each_number_of_limbs(N):
    primes = [*changes(lambda p: spectral.preferred_limbs(p, N)), LAST_PRIME]
    assert len(primes) >= 7
    for p in primes:
        c, *others = extreme_digits(p, limb_count(p, N))
        K = Quotient(p, N, [c] * N + [1])
        assert isinstance(K.ring.form, LimbForm) != is_own_modulus(p, N)
        a = [K.R([c] * N), K.R([c, others[0]] * (N // 2)), K.R([others[-1]] * N)]
        x, most = K.encode(a), min(K.ring.form.terms, 40)
        products = [u * v % K.f for u in a for v in a]
        for terms in (most, most + 1):
            sums = K.ring.matmul(x[:, None].repeat(terms, 1), x[None].repeat(terms, 0))
            assert K.decode(sums) == [terms * u for u in products], p


@pytest.mark.parametrize("N", [1, 100, 1300, 20000])
def test_the_error_of_each_layer_is_within_the_bound(N):
    """For constant digits the exact convolution is a triangle, so the error itself is known."""
    transform, triangle = fourier(2 * N), N - abs(np.arange(2 * N) - (N - 1))
    for p in [*changes(lambda p: limb_count(p, N)), LAST_PRIME]:
        count = limb_count(p, N)
        limbs = kernel.Limbs(p, count, bounds.limb_bits(p, count))
        terms = min(bounds.limb_terms(N, p, count), 50)
        for c in extreme_digits(p, count):
            x = np.full((1, 1, N), c)
            a = limbs.forward(transform.transform, x, None).reshape(1, 1, -1)
            a = np.broadcast_to(a, (1, terms, a.shape[2]))
            layers = transform.backward(limbs.contract(transform.transform, a, a.swapaxes(0, 1)))
            first = limbs.cut(x)[0, :, 0]
            exact = terms * np.convolve(first, first)[:, None] * triangle
            assert abs(layers[0, :, : 2 * N] - exact).max() <= bounds.CONVOLUTION_ERROR


@pytest.mark.parametrize("length", [1, 64, 1023, 1024, 5000])
def test_extreme_digits_on_both_sides_of_each_cut_of_a_table(length):
    for p in [*changes(lambda p: costs.matrix_limbs(p, length)), LAST_PRIME]:
        vector, table = (extreme_digits(p, k) for k in costs.matrix_limbs(p, length))
        x = np.array(vector)[:, None, None].repeat(length, axis=2)
        sums = LimbMap(p, np.array([[table]] * length))(x)[:, 0] % p
        assert sums.tolist() == [[length * a * b % p for b in table] for a in vector], p


def test_limbs_serve_every_ring_that_the_limits_allow():
    for bits in range(12, 63):
        p, degree = 2**bits - 1, 2**22 // bits
        assert limb_count(p, degree) and costs.matrix_limbs(p, degree)


@pytest.mark.parametrize("q, n, r", [(2**20 - 3, 70, 3), (2**31 - 1, 64, 2), (LAST_PRIME, 45, 3)])
def test_limbs_and_residues_count_the_points(q, n, r, monkeypatch):
    A, L = fields(q, n)
    g = random_generator(A, L, r)
    expected = point_count(A, g)
    monkeypatch.setattr(choice, "back_end", lambda *_: "spectral")
    for name, limbs in [("limbs", limb_count), ("residues", lambda *_: None)]:
        choice.cached_field.cache_clear()
        monkeypatch.setattr(spectral, "preferred_limbs", limbs)
        assert DrinfeldModule(A, g, name=name).euler_poincare_characteristic() == expected
    choice.cached_field.cache_clear()


def test_the_kernel_refuses_arrays_of_the_wrong_shape():
    form = LimbForm(2**31 - 1, (1, 2, 3, 1), 2)
    x = np.ones((2, 1, 3), np.int64)
    spectra = form.forward(x)
    for call in (
        lambda: form.forward(x.astype(float)),
        lambda: form.forward(np.ones((1, 1, 99), np.int64)),
        lambda: form.forward(x, spectra[:1]),
        lambda: form.dividends(spectra[..., 1:]),
        lambda: form.contract(spectra, spectra),
        lambda: form.remainders(x),
        lambda: kernel.Weights(5, [0, 1]).join(np.ones((1, 1, 3, 4))),
    ):
        with pytest.raises(ValueError):
            call()
