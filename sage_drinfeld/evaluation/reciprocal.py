r"""
The Frobenius polynomial in a rank `r` far above `n`, with the roles of `T` and `X` exchanged.

The ring `L\{\tau\}` is free over `L[X]`, where `X = \tau^n`, with basis
`1, \tau, \dots, \tau^{n-1}`. So right multiplication by `\phi_T` has a matrix of size `n`, which is
smaller than the usual one of size `r`. Its characteristic polynomial, in the variable `T`, is the
Frobenius polynomial `\chi(T, X)` up to a constant. That has degree `r` in `X`, so we evaluate `X`
at a :class:`.Point` whose precision is over `r / n`.
"""

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.charpoly import charpoly
from ..arithmetic.field import Field
from .point import Point


def reciprocal_values(field: Field, g: Elements, unit: Elements) -> Digits:
    """
    Return the coefficient of each power of ``T`` in the Frobenius polynomial, at the point.

    ``g`` lists the coefficients of ``phi_T``, and ``unit`` is ``1 / g[-1]``. Each value comes as
    its :meth:`.Point.components`.
    """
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
    """
    Return the coefficient of ``T^n`` in the Frobenius polynomial, from the norm of ``1 / g_r``.
    """
    return field.neg(norm) if (field.n * (r + 1) + r) % 2 else norm
