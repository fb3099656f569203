r"""
Matrices over `\GF{p}` that hold each entry in a number of its own.
"""

from collections.abc import Callable
from typing import Self

import numpy as np

from .. import bounds, threads
from ..arrays import Digits, digit_type
from ..instructions import load_kernel
from . import costs
from .maps import LinearMap, difference
from .matrix import Matrix, support
from .residues import centre

kernel = load_kernel("linear._elimination")

#: The most products that a sum in single precision holds before it is reduced.
_FLOAT_TERMS = 4096


class DigitMatrix(Matrix):
    """A matrix for any prime, whose entries are digits."""

    direct_rows = 1

    def __init__(self, p: int, data: Digits, width: int) -> None:
        super().__init__(p, data, width)
        if kernel and data.dtype != object:
            self.direct_rows = costs.ELIMINATED_ROWS

    @classmethod
    def of(cls, p: int, digits: Digits) -> Self:
        return cls(p, digits.astype(digit_type(p), "C"), digits.shape[1])

    def digits(self) -> Digits:
        return self.data

    def zeros(self, height: int, width: int) -> Self:
        return type(self)(self.p, np.zeros((height, width), self.data.dtype), width)

    def set_ones(self, rows: Digits, columns: Digits) -> None:
        self.data[rows, columns] = 1

    def transpose(self) -> Self:
        return type(self)(self.p, self.data.T.copy(), len(self))

    def columns(self, which: slice | Digits) -> Self:
        data = self.data[:, which].copy() if isinstance(which, slice) else self.data.take(which, 1)
        return type(self)(self.p, data, data.shape[1])

    def set_columns(self, start: int, M: Self) -> None:
        self.data[:, start : start + M.width] = M.data

    def subtract_product(self, a: Self, b: Self) -> None:
        used = support(b.data)
        product = LinearMap(self.p, b.data[:, used])(a.data)
        self.data[:, used] = difference(self.p, self.data[:, used], product)

    def multiplication(self) -> Callable[[Self], Self]:
        times = LinearMap(self.p, self.data)
        return lambda x: type(self)(self.p, times(x.data), self.width)

    def __neg__(self) -> Self:
        return type(self)(self.p, -self.data % self.p, self.width)

    def eliminate(self, width: int) -> Digits:
        p, M = self.p, self.data
        if kernel and M.dtype != object:
            return kernel.eliminate(p, M, width)
        columns = np.flatnonzero(M[:, :width])
        if not len(columns):
            return np.full(len(M), -1)
        M[:] = (M if p < 2**31 else M.astype(object)) * pow(int(M[0, columns[0]]), -1, p) % p
        return columns[:1]


class FloatMatrix(DigitMatrix):
    """
    A matrix for a small prime, which BLAS multiplies as it is.

    An entry is an integer in single precision, of absolute value at most ``p / 2``.
    """

    @staticmethod
    def serves(p: int) -> bool:
        """Tell whether the sums of products are exact for this prime."""
        return bounds.dot_product_is_exact(_FLOAT_TERMS, p // 2, np.float32)

    @classmethod
    def of(cls, p: int, digits: Digits) -> Self:
        return cls(p, _centred(p, digits.astype(np.float32, "C")), digits.shape[1])

    def digits(self) -> Digits:
        digits = self.data.astype(np.int64)
        digits += digits >> 63 & self.p
        return digits

    def subtract_product(self, a: Self, b: Self) -> None:
        used = support(b.data) if len(a) >= costs.ELIMINATED_ROWS else slice(None)
        for terms in threads.slices(len(b), _FLOAT_TERMS):
            table = b.data[terms, used]
            for rows in threads.slices(len(a), costs.LINEAR_WORK // max(1, table.size)):
                sums = a.data[rows, terms] @ table
                np.subtract(self.data[rows, used], sums, out=sums)
                self.data[rows, used] = _centred(self.p, sums)

    def multiplication(self) -> Callable[[Self], Self]:
        return Matrix.multiplication(self)

    def __neg__(self) -> Self:
        return type(self)(self.p, -self.data, self.width)

    def eliminate(self, width: int) -> Digits:
        M = DigitMatrix(self.p, self.digits(), self.width)
        pivots = M.eliminate(width)
        self[:] = self.of(self.p, M.data)
        return pivots


def _centred(p: int, x: Digits) -> Digits:
    return centre(x[:, None], np.array([[p]], float), np.float32)[:, 0]
