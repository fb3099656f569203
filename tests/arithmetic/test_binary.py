"""Packed bits, on both sides of each boundary."""

from itertools import product as pairs

import numpy as np
import pytest
from helpers import Quotient
from ring_checks import check_ring, check_substitution, needs_kernel
from sage.all import GF

from sage_drinfeld.arithmetic.backends.binary import costs
from sage_drinfeld.arithmetic.backends.binary.ring import BinaryRing
from sage_drinfeld.arithmetic.backends.binary.ring import kernel as carryless
from sage_drinfeld.arithmetic.backends.choice import ring_of

BLOCK_EDGES = [1, 2, 63, 64, 65, 127, 128, 129, 256, 257]
KARATSUBA_EDGES = [128 * k for k in range(3, 16)] + [
    8 * 128 + 1,
    16 * 128,
    16 * 128 + 1,
    35 * 128 - 1,
]


@needs_kernel
@pytest.mark.parametrize(
    "N, modulus",
    [
        *pairs(BLOCK_EDGES, ["dense", "word", "wider", "low", "middle", "high", "monomial"]),
        *pairs(KARATSUBA_EDGES, ["dense", "word", "middle"]),
        *pairs(KARATSUBA_EDGES[5:7], ["low", "high", "monomial"]),
    ],
)
@pytest.mark.sampled(4)
def test_packed_bits(N, modulus, any_processor):
    z = GF(2)["z"].gen()
    tails = {
        "word": sum(z**k for k in range(min(63, N // 2) + 1)),
        "wider": z ** min(64, N // 2 + 1, N - 1) + 1,
        "low": z ** (N // 9) + 1,
        "middle": z ** (N // 2) + z ** (N // 3) + z ** (N // 5) + 1,
        "high": z ** (N - 1) + 1,
        "monomial": 0,
    }
    f = None if modulus == "dense" else (z**N + tails[modulus]).list()
    K = Quotient(2, N, f, BinaryRing)
    check_ring(K)
    a = K.random()
    orbit = carryless.Squarings(K.ring.core, 2).orbit(K.encode([a]), 3)
    assert K.decode(orbit) == [a, a**4 % K.f, a**16 % K.f]
    if N in BLOCK_EDGES:
        check_substitution(K)


@needs_kernel
@pytest.mark.parametrize(
    "middle, kind", [(1, "BinaryRing"), (costs.LARGEST_DEGREE, "SpectralRing")]
)
def test_only_a_sparse_modulus_keeps_packed_bits_in_a_huge_degree(middle, kind):
    N = costs.LARGEST_DEGREE + 1
    ring = ring_of(2, tuple(int(i in (0, middle, N)) for i in range(N + 1)))
    assert type(ring).__name__ == kind
    x = ring.encode(np.eye(1, N, N - 1, np.int64)[0])
    assert np.flatnonzero(ring.decode(ring.mul(x, ring.generator))).tolist() == [0, middle]
