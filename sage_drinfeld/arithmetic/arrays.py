"""
The kinds of array that the package passes around.

Leading axes are free: they index the entries of a matrix, the members of a
family, and so on. The last axis holds one element.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

#: Coefficients in ``range(p)``, lowest degree first.
Digits: TypeAlias = NDArray[Any]
#: Elements in the form of one ring. Only that ring can read them.
Elements: TypeAlias = NDArray[Any]
#: Elements, or the prepared factors that their ring makes of them. Products accept both.
Factors: TypeAlias = NDArray[Any]
#: Fourier transforms of polynomials.
Spectra: TypeAlias = NDArray[np.complex128]
#: Polynomials over ``GF(p)``, of shape ``(rows, small moduli, length)``. Each entry is the residue
#: of one coefficient for one small modulus, and is *centred*: as near to zero as it can be.
Residues: TypeAlias = NDArray[Any]


def digit_type(p: int) -> type:
    """Return the type of an array of digits modulo ``p``."""
    return np.int64 if p < 2**62 else object


def key_of(digits: Digits) -> bytes | tuple[int, ...]:
    """Return a value that identifies digits of a known width, and is quick to hash."""
    return tuple(digits.flat) if digits.dtype == object else digits.tobytes()
