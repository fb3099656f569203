r"""
Inverses in `\GF{p}[z]/(f)`.

Sage has faster ones, but they cannot run in the worker threads of an executor.
"""

import numpy as np

from .arrays import Digits
from .instructions import load_kernel

kernel = load_kernel("linear._elimination")


def inverse_digits(p: int, modulus: tuple[int, ...], x: Digits) -> Digits:
    """Return the inverse of one element, by Euclid's algorithm."""
    if kernel and x.dtype == np.int64:
        return kernel.inverse_digits(p, modulus, x)
    N, dtype = len(x), np.int64 if p < 2**31 else object
    # Each pair is a remainder, and the cofactor of x that gives it.
    old, new = np.zeros((2, 2, N + 1), dtype)
    old[0], new[0, :N], new[1, 0] = modulus, x.tolist(), 1
    old_degree, new_degree = N, _degree(new[0], N)
    while new_degree > 0:
        unit = pow(int(new[0, new_degree]), -1, p)
        remainder, cofactor = new[0, : new_degree + 1], new[1, : N - old_degree + 1]
        while (shift := old_degree - new_degree) >= 0:
            c = int(old[0, old_degree]) * unit % p
            _subtract(old[0, shift:], c, remainder, p)
            _subtract(old[1, shift:], c, cofactor, p)
            old_degree = _degree(old[0], old_degree)
        old, new, old_degree, new_degree = new, old, new_degree, old_degree
    if new_degree < 0:
        raise ZeroDivisionError("the element is not a unit")
    return (new[1, :N].astype(object) * pow(int(new[0, 0]), -1, p) % p).astype(x.dtype)


def _subtract(x: Digits, c: int, y: Digits, p: int) -> None:
    """Take ``c * y`` from the first digits of ``x``, modulo ``p``."""
    x[: len(y)] = (x[: len(y)] - c * y) % p


def _degree(polynomial: Digits, at_most: int) -> int:
    while at_most >= 0 and not polynomial[at_most]:
        at_most -= 1
    return at_most
