r"""
The Frobenius in a rank far above `n`, with the parts of `T` and `X` exchanged.

The ring `L\{\tau\}` is also free over `L[X]`, where `X = \tau^n`, with basis
`1, \tau, \dots, \tau^{n-1}`. The characteristic polynomial of `\phi_T` on it is
that of the Frobenius, up to a constant. It has degree `r` in `X`.
"""

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.charpoly import charpoly
from ..arithmetic.field import Field
from .point import Point


def reciprocal_values(field: Field, g: Elements, unit: Elements) -> Digits:
    """Return the components of the coefficient of each power of ``T``, a polynomial in ``X``."""
    n, r, batch = field.n, len(g) - 1, g.shape[1]
    k = r // n + 1
    point = Point(field, k, n)
    conjugates = field.conjugates(np.concatenate([g, unit[None]]), n)
    rows = field.zeros(n, (k + 1) * n, batch)  # row i is tau^i phi_T
    for i in range(n):
        rows[i, i : i + r + 1] = conjugates[i, :-1]
    M = point.value(rows.reshape(n, k + 1, n, batch, -1).swapaxes(0, 1))
    leading = point.value(leading_term(field, r, field.product(conjugates[:, -1]))[None])
    return point.components(point.ring.mul(charpoly(point.ring, M), leading))


def leading_term(field: Field, r: int, norm: Elements) -> Elements:
    """Return the coefficient of ``T^n``, given the norm of ``1 / g_r``."""
    return field.neg(norm) if (field.n * (r + 1) + r) % 2 else norm
