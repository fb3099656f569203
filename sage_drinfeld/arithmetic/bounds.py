"""
Worst-case bounds under which floating point is exact.

The manual derives them, under "Why the floating point is exact". Here ``length`` counts the digits
of a polynomial, and ``bound`` is the largest absolute value of the integers that are multiplied.

EXAMPLES::

    sage: from sage_drinfeld.arithmetic.bounds import exact_terms
    sage: exact_terms(100r, 32768r)
    45
"""

from math import isqrt, log2, sqrt

import numpy as np

#: The error allowed in a convolution. Rounding needs it under 1/2.
CONVOLUTION_ERROR = 1 / 8
#: The error allowed in a root of unity: two roundings. No extended precision is needed for it.
ROOT_ERROR = 2.0**-52


def _rounding_steps(length: int) -> float:
    """Return the roundings by which a product of two polynomials by transforms may err."""
    # This is Percival's bound, for roots of unity within ROOT_ERROR. A transform has
    # under 4 * length + 8 points.
    return 16 * log2(4 * length + 8)


def dot_product_is_exact(length: int, bound: int, dtype: type) -> bool:
    """Tell whether ``length`` products and one more digit can be summed, and then reduced."""
    # Centring needs two spare bits to round its quotient correctly.
    return bool((length + 1) * bound**2 < 2 ** (22 if dtype is np.float32 else 51))


def exact_terms(length: int, bound: int) -> int:
    """Return how many products of polynomials can be summed before they are transformed back."""
    if not dot_product_is_exact(length, bound, np.float64):
        return 0
    # The largest K with K * (steps + 2 K) <= room.
    room = CONVOLUTION_ERROR * 2**53 / (length * bound**2)
    steps = _rounding_steps(length)
    return int((sqrt(steps**2 + 8 * room) - steps) / 4)


def largest_digit(length: int, terms: int) -> int:
    """Return a ``bound`` for which ``terms`` products of polynomials can be summed exactly."""
    growth = terms * length * (_rounding_steps(length) + 2 * terms)
    return isqrt(int(CONVOLUTION_ERROR * 2**53 / growth)) - 1


def limb_bits(p: int, count: int) -> int:
    """Return the bits of each limb, when a digit modulo ``p`` is cut into ``count`` limbs."""
    return -(-p.bit_length() // count)


def largest_limbs(p: int, count: int) -> list[int]:
    """Return the largest absolute value of each limb of a centred digit, lowest limb first."""
    bits = limb_bits(p, count)
    # The lower limbs are centred too, so they add up to less than one unit of the top limb.
    return [2 ** (bits - 1)] * (count - 1) + [-(-(p // 2) // 2 ** (bits * (count - 1)))]


def joins_exactly(count: int, bound: float) -> bool:
    """Tell whether ``count`` sums, each at most ``bound``, can be joined modulo ``p`` at once."""
    return count * (count + 1) * bound < 2**52


def limb_terms(length: int, p: int, count: int) -> int:
    """
    Return how many products of ``length`` digits, cut into ``count`` limbs, one sum may hold.

    Return 0 unless the products by a fixed factor, of ``length + 1`` digits, are exact as well.
    """
    limbs, steps = largest_limbs(p, count), _rounding_steps(length)
    room = CONVOLUTION_ERROR * 2**53 / (length + 1)
    if max(limbs) * sum(limbs) * (steps + 2 * count) > room:
        return 0
    # Layer m of a product is the sum of the products of limbs i and j with i + j = m.
    layer = max(np.convolve(limbs, limbs).tolist())
    # The largest K with K * layer * (steps + 2 K count) <= room.
    return int((sqrt(steps**2 + 8 * count * room / layer) - steps) / (4 * count))


def limb_matrix_is_exact(length: int, p: int, vector_limbs: int, table_limbs: int) -> bool:
    """Tell whether ``length`` products of a limb of each kind can be summed, and then joined."""
    largest = max(largest_limbs(p, vector_limbs)) * max(largest_limbs(p, table_limbs))
    return joins_exactly(1, length * largest)
