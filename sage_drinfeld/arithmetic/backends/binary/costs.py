"""
The tuning constant and the cost model of packed bits.
"""

from ...thresholds import Costs

#: The degree up to which packed bits serve any modulus. A remainder by a dense one takes quadratic
#: time, so Fourier transforms win from there on.
LARGEST_DEGREE = 2**18


def is_sparse(modulus: tuple[int, ...]) -> bool:
    """Tell whether a remainder takes only a few shifts. Packed bits then win in any degree."""
    return sum(modulus) <= 5 and not any(modulus[len(modulus) // 2 + 1 : -1])


def binary_costs(degree: int, f: int) -> Costs:
    """Return the costs for the modulus whose coefficients are the bits of the integer ``f``."""
    blocks, tail = -(-degree // 128), (f ^ 1 << degree).bit_length() // 128 + 1
    term = 0.008 + 0.0022 * blocks**2 * min(1, (blocks / 10) ** -0.4)
    remainder = 0.05 + 0.003 * blocks * min(2 * tail + 1, blocks + 1)
    if (f ^ 1 << degree).bit_length() <= min(64, degree // 2):
        remainder = 0.01 + 0.002 * blocks
    elif f.bit_count() <= 5:
        remainder = 0.02 + 0.0015 * blocks * f.bit_count()
    row = degree * (0.0005 + blocks / 7000)
    return Costs(degree, 16 * blocks * degree, 2, remainder, term, 0, remainder, row, 0)
