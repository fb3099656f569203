r"""
Ring maps, applied to whole arrays.
"""

from abc import ABC, abstractmethod

import numpy as np

from . import threads, thresholds
from .arrays import Elements
from .ring import Ring


class RingMap(ABC):
    """A map from a ring to itself."""

    @abstractmethod
    def __call__(self, x: Elements) -> Elements:
        """Return the image of each element."""

    def orbit(self, x: Elements, count: int) -> Elements:
        """Return the first ``count`` iterates of ``x``, from ``x`` itself, along a new axis."""
        out = np.empty((count, *x.shape), x.dtype)
        out[:1] = x
        for i in range(1, count):
            out[i] = x = self(x)
        return out


class Power(RingMap):
    """The map ``x -> x^exponent``, for a power of the characteristic. It needs no table."""

    def __init__(self, ring: Ring, exponent: int) -> None:
        self._ring, self._exponent = ring, exponent

    def __call__(self, x: Elements) -> Elements:
        return self._ring.power(x, self._exponent)


class Substitution(RingMap):
    r"""
    The map `x(z) \mapsto x(w)`, by Brent and Kung's method.

    An element is cut into blocks of `b` digits. One product with the table of
    `1, w, \dots, w^{b-1}` evaluates every block, and one sum of products with the
    powers of `w^b` joins them. With a single block, this is the matrix of the map.
    """

    def __init__(self, ring: Ring, image: Elements, blocks: int) -> None:
        length = -(-ring.degree // blocks)
        self._ring, self._blocks = ring, -(-ring.degree // length)
        powers = ring.powers(image, length + 1)
        self._values, self._table_bytes = ring.block_values(powers[:-1]), powers.nbytes
        if self._blocks > 1:
            self._giants = ring.prepare(ring.powers(powers[-1], self._blocks))[:, None]

    def __call__(self, x: Elements) -> Elements:
        rows = x.reshape(-1, x.shape[-1])
        if self._blocks == 1 and 0 < len(rows) <= thresholds.FEW_ROWS:
            return self._values(rows).reshape(x.shape)  # threads share the table instead
        out = np.empty(rows.shape, x.dtype)

        def substitute(part: slice) -> None:
            values = self._values(rows[part])
            joined = values if self._blocks == 1 else self._ring.matmul(values, self._giants)
            out[part] = joined[:, 0]

        # The whole table is read for each chunk, so a large table wants large chunks.
        size = self._blocks * self._ring.factor_bytes
        threads.run(substitute, threads.chunks(len(rows), size, self._table_bytes // 2))
        return out.reshape(x.shape)
