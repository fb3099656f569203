r"""
Matrices over `\GF{2}`, with 64 entries to a word. They need the compiled kernel.

Bit `j` of word `w` of a row is in column `64 w + j`. The bits past the last column are zero.
"""

from typing import Self

import numpy as np

from ..arrays import Digits
from ..instructions import load_kernel
from . import costs
from .matrix import Matrix, support

kernel = load_kernel("linear._bits")


class BitMatrix(Matrix):
    """A matrix over ``GF(2)``."""

    direct_rows = costs.ELIMINATED_BIT_ROWS

    @classmethod
    def of(cls, p: int, digits: Digits) -> Self:
        height, width = digits.shape
        data = np.zeros((height, 8 * _words(width)), np.uint8)
        data[:, : -(-width // 8)] = np.packbits(digits.astype(np.uint8), 1, "little")
        return cls(p, data.view("<u8").astype(np.uint64, copy=False), width)

    def digits(self) -> Digits:
        data = np.ascontiguousarray(self.data, "<u8").view(np.uint8)
        return np.unpackbits(data, 1, self.width, "little").astype(np.int64)

    def zeros(self, height: int, width: int) -> Self:
        return type(self)(2, np.zeros((height, _words(width)), np.uint64), width)

    def set_ones(self, rows: Digits, columns: Digits) -> None:
        self.data[rows, columns >> 6] |= np.uint64(1) << (columns & 63).astype(np.uint64)

    def transpose(self) -> Self:
        assert kernel is not None
        M = self.zeros(self.width, len(self))
        kernel.transpose(M.data, self.data)
        return M

    def columns(self, which: slice | Digits) -> Self:
        assert kernel is not None
        chosen = np.arange(*which.indices(self.width)) if isinstance(which, slice) else which
        M = self.zeros(len(self), len(chosen))
        kernel.copy_columns(M.data, 0, self.data, np.ascontiguousarray(chosen, np.int64))
        return M

    def set_columns(self, start: int, M: Self) -> None:
        assert kernel is not None
        kernel.copy_columns(self.data, start, M.data, np.arange(M.width, dtype=np.int64))

    def subtract_product(self, a: Self, b: Self) -> None:
        assert kernel is not None
        by_tables = len(a) >= costs.TABLE_ROWS
        used = support(b.data) if by_tables else slice(None)
        kernel.add_product(self.data[:, used], a.data, b.data[:, used], by_tables)

    def __neg__(self) -> Self:
        return self

    def eliminate(self, width: int) -> Digits:
        assert kernel is not None
        return kernel.eliminate(self.data, width)


def _words(width: int) -> int:
    return -(-width // 64)
