"""Schoolbook products, on both sides of each bound."""

import numpy as np
import pytest
from helpers import Quotient
from ring_checks import check_ring, check_substitution, needs_kernel
from sage.all import next_prime, previous_prime

from sage_drinfeld.arithmetic.backends.words.bounds import byte_terms, schoolbook_terms
from sage_drinfeld.arithmetic.backends.words.ring import ByteRing, WordRing
from sage_drinfeld.arithmetic.instructions import has_avx2

needs_bytes = pytest.mark.skipif(not has_avx2(), reason="this needs AVX2")


def word_primes(N):
    """Primes on both sides of: sums that are never reduced, doubles at all, and a word."""
    for terms in (17, 1):
        edge = int((2**51 / (N * terms)) ** 0.5)
        below, above = int(previous_prime(edge - 1)), int(next_prime(edge + 1))
        assert schoolbook_terms(N, below) >= terms > schoolbook_terms(N, above)
        yield from (below, above)
    yield from (2, 3, 2**24 - 3, 2**24 + 43, 2**31 - 1, 2**32 + 15, 2**62 - 57)


@needs_kernel
@pytest.mark.parametrize("N", [1, 2, 8, 9, 15, 16, 17, 32, 33, 49])
def test_words(N, any_processor):
    for p in word_primes(N):
        for modulus in (None, [1] * (N + 1)):
            K = Quotient(p, N, modulus, WordRing)
            check_ring(K)
        check_substitution(K)


@needs_bytes
@pytest.mark.parametrize("N", [1, 2, 15, 16, 17, 31, 32, 33, 63, 64, 65, 96, 97, 129])
@pytest.mark.parametrize("p", [2, 3, 31, 61])
def test_bytes(p, N):
    for modulus in (None, [1] * (N + 1)):
        check_ring(K := Quotient(p, N, modulus, ByteRing))
    check_substitution(K)


@needs_bytes
def test_bytes_at_the_limit_of_single_precision():
    p, N = 61, 563
    assert byte_terms(N, p) == 1 and not byte_terms(N + 1, p)
    check_ring(K := Quotient(p, N, [1] * (N + 1), ByteRing))
    table, x = np.full((N, N), p - 1), np.full((1, N), p - 1)
    assert (K.ring.block_values(table)(x) == N % p).all()
    for shape in ((p, N + 1), (67, 5)):
        with pytest.raises(ValueError):
            ByteRing(shape[0], (1,) * (shape[1] + 1))


@needs_kernel
def test_the_kernel_refuses_arrays_that_it_cannot_read():
    ring = WordRing(5, (2, 0, 1))
    x = ring.ones(2, 3)
    for wrong in (x[..., :1], x.astype(float), ring.ones(4)):
        with pytest.raises(ValueError):
            ring.mul(x, wrong)
    with pytest.raises(ValueError):
        ring.matmul(x, x)
