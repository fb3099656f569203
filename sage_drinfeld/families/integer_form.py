r"""
Elements of `\GF{q}` in *integer form*: as the integers whose digits in base `p` are theirs.

Here `q = p^e`. The last axis of an array runs over the members of a family, and the axis before
it over elements, or over their digits, lowest first.
"""

from typing import TypeAlias

import numpy as np

from ..arithmetic.arrays import Digits

#: Elements of ``GF(q)`` in integer form.
Integers: TypeAlias = Digits


def integer_type(q: int) -> np.dtype[np.generic]:
    """Return the narrowest type for the integers below ``q``."""
    return np.min_scalar_type(q - 1) if q < 2**62 else np.dtype(object)


def integer_bytes(q: int, kind: np.dtype[np.generic]) -> int:
    """Return about how much memory an integer below ``q`` takes, in an array of this type."""
    return 40 + q.bit_length() // 7 if kind.hasobject else kind.itemsize


def to_integers(digits: Digits, p: int, e: int) -> Integers:
    """Turn each ``e`` rows of digits in base ``p`` into one row of integers."""
    digits = digits.astype(integer_type(p**e), copy=False)
    integers = digits[..., e - 1 :: e, :]
    for i in reversed(range(e - 1)):
        integers = integers * p + digits[..., i::e, :]
    return integers


def to_digits(integers: Integers, p: int, e: int) -> Digits:
    """Turn each row of integers into ``e`` rows of digits in base ``p``."""
    if e == 1:
        return integers
    digits = np.empty((len(integers) * e, integers.shape[1]), integer_type(p))
    for i in range(e):
        quotient = integers // p
        digits[i::e] = integers - quotient * p
        integers = quotient
    return digits
