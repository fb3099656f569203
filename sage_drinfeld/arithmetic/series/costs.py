"""
The tuning constants of truncated series, and the memory that they need.
"""

from ..field import Description

#: The precision up to which Euclid's algorithm inverts a series over ``GF(p)`` faster than Newton's
#: does, for odd ``p`` and for ``p = 2``.
EUCLID_PRECISION = 256
BINARY_EUCLID_PRECISION = 2048


def series_bytes(k: Description, precision: int) -> int:
    """Return about the size of one series over ``k``, when it is prepared for products."""
    e, bits = len(k.modulus) - 1, k.p.bit_length()
    layers = 1 if bits < 14 else bits // 8 + 2
    return precision * (2 * e - 1) * 20 * layers
