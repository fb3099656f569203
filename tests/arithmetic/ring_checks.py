"""What every back end must do, against Sage's polynomials."""

import pytest
from sage.all import matrix

from sage_drinfeld.arithmetic.backends.broadcast.ring import kernel
from sage_drinfeld.arithmetic.substitution import Substitution

PRIMES = [2, 3, 101, 65537, 2**31 - 1, 2**61 - 1, 2**127 - 1, 2**521 - 1]
needs_kernel = pytest.mark.skipif(kernel is None, reason="this tests the kernel")


def check_ring(K):
    ring, z, top = K.ring, K.R.gen(), K.R([-1] * K.N)
    a = [K.random(), top, K.R.zero(), z ** (K.N - 1), K.random(), K.random().truncate(K.N // 3)]
    b = [K.random(), top, K.random(), z ** (K.N - 1), K.R.one(), K.random()]
    x, y = K.encode(a), K.encode(b)
    assert K.decode(ring.add(x, y)) == [u + v for u, v in zip(a, b, strict=True)]
    assert K.decode(ring.sub(x, y[0])) == [u - b[0] for u in a]
    assert K.decode(ring.neg(x[::-2])) == [-u for u in a[::-2]]
    assert ring.is_zero(x).tolist() == [not u for u in a]
    assert K.decode(ring.mul(x[:, None], y)) == [u * v % K.f for u in a for v in b]
    assert K.decode(ring.product(y)) == [b[0] * b[1] * b[2] * b[3] * b[5] % K.f]
    assert K.decode(ring.monomial(3 * K.N + 1)) == [z ** (3 * K.N + 1) % K.f]
    entries = ring.matmul(x.reshape(2, 3, -1), y.reshape(2, 3, -1).swapaxes(0, 1))
    assert K.decode(entries) == [c % K.f for c in (matrix(2, a) * matrix(2, b).T).list()]
    for terms in (3, 17):  # the largest digits, in sums that overflow
        assert K.decode(ring.dot(x[[1] * terms], y[[1] * terms, None])) == [terms * top**2 % K.f]
    sequence = b[:2]
    for j in range(3):
        sequence.append((a[2 * j] * sequence[j] + a[2 * j + 1] * sequence[j + 1]) % K.f)
    terms = ring.recurrence(x.reshape(3, 2, 1, -1), y[:2, None, None])
    assert K.decode(ring.elements(terms)) == sequence
    for u, element in zip(a, x, strict=True):
        if u.gcd(K.f) == 1:
            assert K.decode(ring.inverse(element))[0] * u % K.f == 1
        else:
            with pytest.raises(ZeroDivisionError):
                ring.inverse(element)


def check_substitution(K):
    w, a = K.random(), [K.random(), K.R([-1] * K.N)]
    expected = []
    for f in a:
        value = K.R.zero()
        for c in reversed(f.list()):
            value = (value * w + c) % K.f
        expected.append(value)
    for blocks in (1, 2, 5):
        assert K.decode(Substitution(K.ring, K.encode([w])[0], blocks)(K.encode(a))) == expected
