r"""
Arrays of digits as vectors over `\GF{p}`, and as polynomials.

The first axis of a list of vectors counts them, and that of a polynomial is the degree.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.linear import rows
    sage: polynomials = rows.aligned([np.array([1r]), np.array([2r, 3r])], 2r)
    sage: rows.combinations(5r, np.array([[1r, 2r]]), polynomials).tolist()
    [[4, 2]]
"""

from collections.abc import Sequence
from math import prod
from random import Random

import numpy as np

from ..arrays import Digits, digit_type
from .matrices import LinearMap, difference, product


def zeros(p: int, *shape: int) -> Digits:
    """Return an array of zero digits."""
    return np.zeros(shape, digit_type(p))


def identity(p: int, size: int) -> Digits:
    """Return an identity matrix of digits."""
    return np.eye(size, dtype=digit_type(p))


def flat(vectors: Digits) -> Digits:
    """Return a matrix with one row for each vector."""
    return vectors.reshape(len(vectors), prod(vectors.shape[1:]))


def combinations(p: int, coefficients: Digits, vectors: Digits) -> Digits:
    """Return one combination of the vectors for each row of coefficients."""
    sums = product(p, coefficients, flat(vectors))
    return sums.reshape(len(coefficients), *vectors.shape[1:])


def random_combinations(p: int, vectors: Digits, count: int, seed: int) -> Digits:
    """
    Return ``count`` random combinations of the vectors, which depend on ``seed`` alone.

    Callers let them affect a running time or a choice of basis, and never the truth of a result.
    """
    words = np.frombuffer(Random(seed).randbytes(4 * count * len(vectors)), "<u4")
    digits = words.astype(np.int64) % min(p, 2**32)
    return combinations(p, digits.astype(digit_type(p)).reshape(count, len(vectors)), vectors)


def trimmed(polynomial: Digits) -> Digits:
    """Return a polynomial without its leading zero coefficients."""
    support = np.flatnonzero(flat(polynomial).any(axis=1))
    return polynomial[: 1 + support.max(initial=-1)]


def aligned(polynomials: Sequence[Digits], length: int) -> Digits:
    """Multiply each polynomial by the power of the variable that gives it this length."""
    first = polynomials[0]
    out = np.zeros((len(polynomials), length, *first.shape[1:]), first.dtype)
    for row, f in zip(out, polynomials, strict=True):
        row[length - len(f) :] = f
    return out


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
