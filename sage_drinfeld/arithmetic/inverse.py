r"""
Inverses in `\GF{p}[z]/(f)`.

Sage has faster ones, but they cannot run in the worker threads of an executor.
"""

import numpy as np

from .arrays import Digits, Elements
from .ring import Ring


def inverse(ring: Ring, x: Elements) -> Elements:
    """
    Invert every element, at the price of one inversion and three products each.

    Raise :exc:`ZeroDivisionError` unless they are all units.
    """
    flat = x.reshape(-1, x.shape[-1])
    if len(flat) == 1:
        return ring.encode(_euclid(ring, ring.decode(flat[0]))).reshape(x.shape)
    padded = np.concatenate([flat, ring.ones(len(flat) % 2)])
    halves = ring.transform(padded.reshape(2, -1, ring.width))
    inverses = ring.mul(inverse(ring, ring.mul(halves[0], halves[1])), halves[::-1])
    return inverses.reshape(-1, ring.width)[: len(flat)].reshape(x.shape)


def _euclid(ring: Ring, x: Digits) -> Digits:
    p, N = ring.p, ring.degree
    # Each pair is a remainder, and the cofactor of x that gives it.
    old, new = np.zeros((2, 2, N + 1), np.int64 if p < 2**31 else object)
    old[0], new[0, :N], new[1, 0] = ring.modulus, x.tolist(), 1
    old_degree, new_degree = N, _degree(new[0], N)
    while new_degree > 0:
        unit = pow(int(new[0, new_degree]), -1, p)
        while (shift := old_degree - new_degree) >= 0:
            old[:, shift:] -= int(old[0, old_degree]) * unit % p * new[:, : N + 1 - shift]
            old %= p
            old_degree = _degree(old[0], old_degree)
        old, new, old_degree, new_degree = new, old, new_degree, old_degree
    if new_degree < 0:
        raise ZeroDivisionError("the element is not a unit")
    return (new[1, :N] * pow(int(new[0, 0]), -1, p) % p).astype(x.dtype)


def _degree(polynomial: Digits, at_most: int) -> int:
    while at_most >= 0 and not polynomial[at_most]:
        at_most -= 1
    return at_most
