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
#: Elements in the floating-point form of one ring. Only that ring can read them.
Elements: TypeAlias = NDArray[Any]
#: Fourier transforms of elements. Products accept them in place of elements.
Spectra: TypeAlias = NDArray[Any]
#: Polynomials over ``GF(p)`` as centred residues, of shape ``(rows, moduli, length)``.
Residues: TypeAlias = NDArray[Any]


def digit_type(p: int) -> type:
    """Return the type of an array of digits modulo ``p``."""
    return np.int64 if p < 2**62 else object
