r"""
Products by a fixed matrix over `\GF{p}`, on arrays of digits. Vectors are rows.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.linear.maps import product
    sage: product(5r, np.array([[1r, 2r]]), np.array([[3r], [4r]])).tolist()
    [[1]]
"""

import numpy as np

from .. import threads
from ..arrays import Digits, digit_type
from . import costs
from .blas import linear_map
from .residues import residue_system


class LinearMap:
    """Multiplication by a matrix, on the right."""

    def __init__(self, p: int, matrix: Digits) -> None:
        self._p, largest = p, (len(matrix) + 1) * (p - 1) ** 2
        # Every partial sum is an integer under `largest`, so these products are exact.
        self._system = None if largest < 2**53 else residue_system(p, len(matrix) + 1)
        if self._system is None:
            self._table = matrix.astype(np.float32 if largest < 2**24 else np.float64)
        else:
            self._table = self._system.encode(matrix)

    def __call__(self, x: Digits) -> Digits:
        p, system, table = self._p, self._system, self._table
        out: Digits = np.zeros((len(x), table.shape[-1]), digit_type(p))
        for part in threads.slices(len(x), costs.LINEAR_WORK // table.size if table.size else 0):
            if system is None:
                sums = np.matmul(x[part].astype(table.dtype), table).astype(np.int64)
                np.subtract(sums, sums // p * p, out=out[part])  # faster than %
            elif table.size:
                out[part] = system.decode(system.reduce(linear_map(system.encode(x[part]), table)))
        return out


def product(p: int, a: Digits, b: Digits) -> Digits:
    """Return the product of two matrices."""
    return LinearMap(p, b)(a)


def difference(p: int, a: Digits, b: Digits) -> Digits:
    """Return the difference of two arrays."""
    c = a - b
    return c % p if c.dtype == object else c + (c >> 63 & p)
