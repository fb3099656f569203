r"""
Rings and fields `\GF{2}[z]/(f)`, computed on packed bits by the compiled kernel.
"""

import numpy as np

from ...arrays import Digits, Elements
from ...instructions import load_kernel
from ...linear.bits import BitMatrix
from ...linear.matrices import is_packed
from ...linear.matrix import Matrix
from ...linear.rows import flat
from ...substitution import RingMap
from ...thresholds import Costs
from ..broadcast.ring import CompiledField, CompiledRing
from . import costs

kernel = load_kernel("backends.binary._carryless")


class BinaryRing(CompiledRing):
    """A ring whose elements are held as their coefficients in ``z``, 64 to a machine word."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        assert kernel is not None
        f = int.from_bytes(np.packbits(np.array(modulus, np.uint8), bitorder="little"), "little")
        super().__init__(p, modulus)
        self._use(core := kernel.Binary(f))
        self._inverse = core.inverse
        self.costs = costs.binary_costs(self.degree, f)

    @staticmethod
    def estimate(p: int, degree: int) -> Costs | None:
        serves = kernel and p == 2 and degree <= costs.LARGEST_DEGREE
        return costs.binary_costs(degree, 1 << degree | 1) if serves else None

    def encode(self, digits: Digits) -> Elements:
        bits = np.zeros((*digits.shape[:-1], 64 * self.width), np.uint8)
        bits[..., : self.degree] = digits
        return np.packbits(bits, -1, "little").view("<i8").astype(np.int64, copy=False)

    def decode(self, x: Elements) -> Digits:
        data = np.ascontiguousarray(x, "<i8").view(np.uint8)
        return np.unpackbits(data, -1, self.degree, "little").astype(np.int64)

    def as_rows(self, x: Elements) -> Matrix:
        if not is_packed(2):
            return super().as_rows(x)
        words = flat(np.ascontiguousarray(x)).view(np.uint64)
        bits = np.arange(64 * words.shape[1]).reshape(-1, 64 * self.width)
        return BitMatrix(2, words, bits.size).columns(bits[:, : self.degree].ravel())

    def _invert(self, x: Elements) -> Elements:
        return self._inverse(x)


class BinaryField(CompiledField, BinaryRing):
    """A field of characteristic 2."""

    def power_map(self, exponent: int) -> RingMap:
        assert kernel is not None
        squarings = exponent.bit_length() - 1
        return kernel.Squarings(self.core, squarings) if squarings else super().power_map(1)
