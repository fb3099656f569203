"""
Linear maps on residues, as BLAS products. Their sums are left unreduced.
"""

import numpy as np

from ..arrays import Residues


def linear_map(x: Residues, table: Residues) -> Residues:
    """Return the matrix ``x`` times the matrix ``table``, for each small modulus on its own."""
    out = np.empty((*x.shape[:2], table.shape[2]), x.dtype)
    np.matmul(x.swapaxes(0, 1), table.swapaxes(0, 1), out=out.swapaxes(0, 1))
    return out
