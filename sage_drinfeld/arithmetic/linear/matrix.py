r"""
What linear algebra asks of a matrix over `\GF{p}`, however its entries are held. Vectors are rows.

``dense.py`` holds an entry in a number of its own, and ``bits.py`` holds 64 in a word.
``matrices.py`` chooses between them.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Self

import numpy as np

from ..arrays import Digits


class Matrix(ABC):
    """
    A matrix of ``width`` columns, whose rows are those of the array ``data``. Zero is all zeros.

    ``M[rows]`` selects rows as NumPy does, so a slice shares their memory.
    """

    #: The most rows on which :meth:`eliminate` is faster than products of matrices.
    direct_rows: int

    def __init__(self, p: int, data: Digits, width: int) -> None:
        self.p, self.data, self.width = p, data, width

    @classmethod
    @abstractmethod
    def of(cls, p: int, digits: Digits) -> Self:
        """Return a new matrix that has these entries."""

    @abstractmethod
    def digits(self) -> Digits:
        """Return the entries."""

    @abstractmethod
    def zeros(self, height: int, width: int) -> Self:
        """Return a zero matrix of the same kind."""

    @abstractmethod
    def set_ones(self, rows: Digits, columns: Digits) -> None:
        """Put 1 in one column of each of some rows, in place."""

    @abstractmethod
    def transpose(self) -> Self:
        """Return the transpose."""

    @abstractmethod
    def columns(self, which: slice | Digits) -> Self:
        """Return a copy of some columns."""

    @abstractmethod
    def set_columns(self, start: int, M: Self) -> None:
        """Copy ``M`` to the columns from ``start`` on, which must be zero."""

    @abstractmethod
    def subtract_product(self, a: Self, b: Self) -> None:
        """Subtract ``a b``, in place."""

    @abstractmethod
    def __neg__(self) -> Self:
        """Return the opposite, which may share the memory of this matrix."""

    @abstractmethod
    def eliminate(self, width: int) -> Digits:
        """
        Reduce at most ``direct_rows`` rows in place, by Gauss and Jordan's method and in order.

        Return the *pivot* of each: its first nonzero column, or -1 if that is not under ``width``.
        """

    def __len__(self) -> int:
        return len(self.data)

    def __getitem__(self, rows: slice | Digits) -> Self:
        return type(self)(self.p, self.data[rows], self.width)

    def __setitem__(self, rows: slice | Digits, M: Self) -> None:
        self.data[rows] = M.data

    def __matmul__(self, other: Self) -> Self:
        product = self.zeros(len(self), other.width)
        product.subtract_product(-self, other)
        return product

    def is_zero(self) -> bool:
        """Tell whether every entry is 0."""
        return not self.data.any()

    def stack(self, others: Sequence[Self]) -> Self:
        """Return a new matrix with the rows of this one, and then those of the others."""
        return type(self)(self.p, np.concatenate([M.data for M in (self, *others)]), self.width)

    def multiplication(self) -> Callable[[Self], Self]:
        """Return the map ``x -> x @ self``, prepared for many calls."""
        return lambda x: x @ self


def support(data: Digits) -> slice:
    """Return the least range of the columns of an array outside which it is zero."""
    used = np.flatnonzero(data.any(axis=0))
    return slice(used[0], used[-1] + 1) if len(used) else slice(0)
