"""
Polynomials that are held as arrays of digits. The first axis of one is the degree.
"""

from collections.abc import Sequence

import numpy as np

from ..arithmetic.arrays import Digits
from ..arithmetic.linear.maps import LinearMap, difference
from ..arithmetic.linear.rows import flat, zeros


def trimmed(polynomial: Digits) -> Digits:
    """Return a polynomial without its leading zero coefficients."""
    support = np.flatnonzero(flat(polynomial).any(axis=1))
    return polynomial[: 1 + support.max(initial=-1)]


def split(coefficients: Digits, lengths: Sequence[int]) -> list[Digits]:
    """Cut one list of coefficients into consecutive polynomials of these lengths."""
    return np.split(coefficients, np.cumsum(lengths, dtype=int))[:-1]


def shifts(p: int, remainders: Digits, overflow: Digits, count: int) -> Digits:
    """
    Multiply polynomials over ``GF(q)`` by each ``T^k``, for ``k < count``, modulo a monic ``a``.

    ``remainders`` lists the polynomials, reduced modulo ``a``. ``overflow`` lists ``a`` without its
    leading term, times each element of the basis of ``GF(q)``. The result's first axis is ``k``.
    """
    excess = LinearMap(p, flat(overflow))
    out = zeros(p, count, *remainders.shape)
    out[0] = remainders
    for k in range(1, count):
        out[k, :, 1:] = out[k - 1, :, :-1]
        leading = out[k - 1, :, -1]
        if np.count_nonzero(leading):
            out[k] = difference(p, out[k], excess(leading).reshape(remainders.shape))
    return out
