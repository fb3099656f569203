r"""
Arrays of digits as vectors over `\GF{p}`.

The first axis of a list of vectors counts them.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.linear import rows
    sage: rows.combinations(5r, np.array([[1r, 2r]]), np.array([[0r, 1r], [2r, 3r]])).tolist()
    [[4, 2]]
"""

from math import prod
from random import Random

import numpy as np

from ..arrays import Digits, digit_type
from .maps import product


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


def random_digits(p: int, height: int, width: int, seed: int) -> Digits:
    """
    Return a matrix of random digits, which depend on ``seed`` alone.

    Callers let them affect a running time or a choice of basis, and never the truth of a result.
    """
    words = np.frombuffer(Random(seed).randbytes(4 * height * width), "<u4")
    return (words.astype(np.int64) % min(p, 2**32)).astype(digit_type(p)).reshape(height, width)


def random_combinations(p: int, vectors: Digits, count: int, seed: int) -> Digits:
    """Return ``count`` combinations of the vectors, by :func:`random_digits`."""
    return combinations(p, random_digits(p, count, len(vectors), seed), vectors)
