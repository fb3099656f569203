r"""
Characteristic polynomials of matrices over `\GF{p}[z]/(f)`.

A matrix has the shape ``(size, size, batch, element)``. A polynomial has the
shape ``(size + 1, batch, element)``, lowest degree first.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.charpoly import charpoly
    sage: from sage_drinfeld.arithmetic.backends.choice import ring_of
    sage: ring = ring_of(7r, (0r, 1r))
    sage: M = ring.encode(np.arange(1r, 5r).reshape(2r, 2r, 1r, 1r))
    sage: ring.decode(charpoly(ring, M)).ravel().tolist()
    [5, 2, 1]
"""

import numpy as np

from ..support.progress import steps
from . import thresholds
from .arrays import Elements, Factors, digit_type
from .ring import Ring


def charpoly(ring: Ring, M: Elements) -> Elements:
    """Return ``det(X - M)``."""
    if len(M) == 2:
        row = np.array([M[0, 0], ring.neg(M[0, 1])])
        determinant = ring.dot(row, M[1, ::-1, None])[0]
        return np.array([determinant, ring.sub(ring.neg(M[1, 1]), M[0, 0]), ring.ones(M.shape[2])])
    if len(M) >= thresholds.KRYLOV_SIZE:
        try:
            return krylov(ring, M)
        except ZeroDivisionError:
            pass
    return berkowitz(ring, M)


def berkowitz(ring: Ring, M: Elements) -> Elements:
    """Return ``det(X - M)`` with no division, in about ``size^4 / 4`` products."""
    S, one = ring.prepare(M), ring.ones(M.shape[2])
    chi = np.stack([one, ring.neg(M[0, 0])])  # of the leading block, highest degree first
    for k in steps(range(1, len(M)), "characteristic polynomial"):
        column, v = [ring.neg(one), M[k, k]], S[:k, k, None]
        for _ in range(k - 1):
            w = ring.matmul(S[: k + 1, :k], v)
            column.append(w[k, 0])
            v = w[:k]
        column.append(ring.matmul(S[k, None, :k], v)[0, 0])
        entries = ring.prepare(ring.neg(np.stack(column)))
        padded = np.concatenate([ring.prepared_zeros(k, len(one)), entries])
        toeplitz = np.lib.stride_tricks.sliding_window_view(padded, k + 2, axis=0)
        chi = ring.dot(chi[::-1], np.moveaxis(toeplitz, -1, 1))
    return chi[::-1]


def krylov(ring: Ring, M: Elements) -> Elements:
    """
    Return ``det(X - M)`` from the sequence ``u M^i v``, in about ``2 size^3`` products.

    Raise :exc:`ZeroDivisionError` if the sequence fails to determine it, as it
    must when ``M`` is not cyclic.
    """
    size, batch = len(M), M.shape[2]
    # The choice of u and v affects only the chance of success.
    digits = np.random.default_rng(0).integers(min(ring.p, 2**62), size=(2, size, 1, ring.degree))
    u, v = ring.encode(digits.astype(digit_type(ring.p))).repeat(batch, axis=2)
    S, moments = ring.prepare(np.concatenate([M, u[None]])), ring.prepared_zeros(2 * size, batch)
    for i in steps(range(2 * size), "characteristic polynomial"):
        w = ring.prepare(ring.dot(v, S.swapaxes(0, 1)))
        v, moments[i] = w[:-1], w[-1]
    chi = _orthogonal_polynomial(ring, moments)
    return ring.mul(chi, ring.inverse(chi[-1]))


def _orthogonal_polynomial(ring: Ring, moments: Factors) -> Elements:
    """
    Return a polynomial of degree ``len(moments) / 2`` that annihilates the sequence ``moments``.

    It is an orthogonal polynomial, found by the three-term recurrence cleared of fractions. If its
    leading coefficient is a unit, so is the Hankel determinant, and no other monic polynomial of
    that degree annihilates the sequence.
    """
    size, batch = len(moments) // 2, moments.shape[1]
    old, new = ring.prepared_zeros(2, size + 1, batch)
    P = ring.ones(1, batch)
    old_h, old_g = ring.ones(batch), ring.zeros(batch)
    for k in range(size):
        old, new = new, old
        new[: k + 1] = ring.prepare(P)
        hankel = np.stack([moments[k : 2 * k + 1], moments[k + 1 : 2 * k + 2]], axis=1)
        h, g = ring.dot(new[: k + 1], hankel)
        if ring.is_zero(h).any():
            raise ZeroDivisionError("the sequence is degenerate")
        zero = ring.zeros(batch)
        weights = np.array([[old_h, old_g, ring.neg(h)], [zero, ring.neg(old_h), zero]])
        factors = ring.dot(np.stack([h, g]), weights)
        P = ring.dot(factors, np.stack([np.roll(new[: k + 2], 1, 0), new[: k + 2], old[: k + 2]]))
        old_h, old_g = h, g
    return P
