"""
The two inner loops: in NumPy, or compiled when the extension was built.

The extension also holds twins of routines in :mod:`.fourier`, :mod:`.residues` and
:mod:`.remainder`.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.kernels import centre
    sage: centre(np.array([[[2.9, 6.1]]], float), np.array([[5]], float), np.float32)
    array([[[-2.,  1.]]], dtype=float32)
"""

from typing import Any

import numpy as np

from ..support.compiled import load
from .arrays import Residues, Spectra


def plain_centre(x: Residues, moduli: Residues, dtype: type) -> Residues:
    """Round ``x`` to integers, and return their centred residues for a column of moduli."""
    moduli = moduli.astype(x.dtype)
    x = np.rint(x)
    quotient = x * (1 / moduli)
    np.rint(quotient, out=quotient)
    quotient *= moduli
    x -= quotient
    return x.astype(dtype, copy=False)


def plain_contract(a: Spectra, b: Spectra) -> Spectra:
    """Multiply two matrices for each value of their last index."""
    if min(a.shape[0], a.shape[1], b.shape[1]) < 5:
        return np.einsum("ikf,kjf->ijf", a, b)
    a, b = (np.ascontiguousarray(x.transpose(2, 0, 1)) for x in (a, b))
    return np.ascontiguousarray((a @ b).transpose(1, 2, 0))


compiled = load("arithmetic._compiled")
#: The back ends of :mod:`.native`, or ``None``.
native: Any = load("arithmetic._native")
centre = compiled.centre if compiled else plain_centre
contract = compiled.contract if compiled else plain_contract
