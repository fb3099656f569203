r"""
Determinants and characteristic polynomials over `k[[u]] / u^N`. Vectors are rows.

That ring has zero divisors. But in any list of series, one of least valuation divides all the
others. With it as the pivot, elimination never fails and loses no digit.

Both methods are arranged so that each entry is made once, as a long sum of products. So a matrix of
size `n` takes about `n^3` products of prepared factors, but only about `n^2` preparations.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.field import Description
    sage: from sage_drinfeld.arithmetic.series.determinants import determinant
    sage: from sage_drinfeld.arithmetic.series.ring import SeriesRing
    sage: R = SeriesRing(Description(5r, (0r, 1r), 1r), 3r)
    sage: M = R.encode(np.array([[[0, 0, 1], [1, 0, 0]], [[0, 1, 0], [2, 0, 0]]], int))
    sage: R.decode(determinant(R, M)).tolist()  # 2 u^2 - u
    [0, 4, 2]
"""

import numpy as np

from ...support.progress import steps
from ..arrays import Elements, Factors
from .ring import SeriesRing, valuations


def determinant(R: SeriesRing, M: Elements) -> Elements:
    """
    Return ``det(M)``, by Crout's form of Gaussian elimination.

    Up to the order of the columns, ``M = L U`` for triangular matrices, of which ``U`` has ones on
    its diagonal. Step ``j`` finds row ``j`` of ``U``, and then column ``j`` of ``L``.
    """
    n, M = len(M), M.copy()
    LU, pivots, is_odd = R.prepared_zeros(n, n), R.ones(n + 1), False
    for j in steps(range(n), "determinant"):
        row = R.sub(M[j, j:], R.dot(LU[j, :j], LU[:j, j:])) if j else M[0]
        i, pivots[j], quotients = _divided_by_pivot(R, row)
        if j == n - 1 or R.is_zero(pivots[j]):
            break
        if i:
            _exchange(M[j:].swapaxes(0, 1), j, j + i)
            _exchange(LU[:j].swapaxes(0, 1), j, j + i)
            is_odd = not is_odd
        LU[j, j + 1 :], column = R.prepare(quotients), M[j + 1 :, j]
        if j:
            column = R.sub(column, R.dot(LU[:j, j], LU[j + 1 :, :j].swapaxes(0, 1)))
        LU[j + 1 :, j] = R.prepare(column)
    return R.neg(R.product(pivots)) if is_odd else R.product(pivots)


def charpoly(R: SeriesRing, M: Factors) -> Elements:
    """
    Return the coefficients of ``det(X - M)``, lowest first. ``M`` may be overwritten.

    This is Hessenberg's method. It builds a triangular basis ``b_0, b_1, ...`` with ones on the
    diagonal, such that ``b_j M = h_0 b_0 + ... + h_j b_j + pivot_j b_(j+1)``. Let ``P_j`` be the
    characteristic polynomial of the first ``j`` rows and columns of ``M`` in that basis. Then

        P_(j+1) = X P_j - (the sum, over i <= j, of h_i pivot_i ... pivot_(j-1) P_i).
    """
    n, M, one = len(M), R.prepare(M), R.prepare(R.ones())
    # `dual` is the inverse of the square that the basis so far has in its first columns, and takes
    # the place of that square. Likewise P_j takes the place of row j of M, once that has served.
    basis = dual = R.prepared_zeros(n, n)
    P = M
    # The coordinates are in this order. The rows of M are moved to match, but not its columns.
    order = np.arange(n)
    # P_j, and the products of the pivots from each i on, without the first ones if those are 0.
    last, products = R.ones(1), one[None]
    for j in steps(range(n), "characteristic polynomial"):
        k = j + 1
        basis[j, j] = one
        image = R.dot(basis[j, j:], M[j:])[order]
        P[j, :k], P[j, k:] = R.prepare(last), R.prepared_zeros()
        h = R.prepare(R.dot(image[:k], dual[:k, :k]))
        last = np.concatenate([R.zeros(1), last])
        first = k - len(products)
        last[:k] = R.sub(last[:k], R.dot(R.mul(h[first:], products), P[first:k, :k]))
        if k == n:
            break
        i, pivot, quotients = _divided_by_pivot(R, R.sub(image[k:], R.dot(h, basis[:k, k:])))
        if i:
            for array in (order, M, basis[:k].swapaxes(0, 1)):
                _exchange(array, k, k + i)
        basis[k, k + 1 :] = R.prepare(quotients)
        dual[:k, k] = R.prepare(R.neg(R.dot(basis[:k, k], dual[:k, :k].swapaxes(0, 1))))
        products = R.mul(products, pivot)
        products = np.concatenate([R.prepare(products[~R.is_zero(products)]), one[None]])
    return last


def _divided_by_pivot(R: SeriesRing, row: Elements) -> tuple[int, Elements, Elements]:
    """
    Return the place of the first entry of least valuation, that entry, and the others over it.

    The others are in the order that they have once the pivot is exchanged with the first entry.
    """
    coefficients = R.coefficients(row)
    each = valuations(coefficients)
    i = int(each.argmin())
    if len(row) == 1 or each[i] == R.precision:
        return i, row[i], R.zeros(len(row) - 1)
    divided = R.series(coefficients[:, each[i] :]) if each[i] else row.copy()
    _exchange(divided, 0, i)
    return i, row[i], R.mul(divided[1:], R.inverse(divided[0]))


def _exchange(array: Factors, i: int, j: int) -> None:
    array[i], array[j] = array[j], array[i].copy()
