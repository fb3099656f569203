r"""
The compiled back ends: packed bits in characteristic 2, and one digit to a word in low degree.

Their elements need no preparing, and a call costs about a microsecond.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import bounds, thresholds
from .arrays import Digits, Elements, Factors
from .kernels import native
from .ring import Ring


class NativeRing(Ring):
    """A ring whose operations are each one call into the kernel."""

    dtype = np.int64

    def _use(self, core: Any) -> None:
        self.core, self.width, self.factor_bytes = core, core.width, 8 * core.width
        self._zero = self.zeros()

    def add(self, x: Elements, y: Elements) -> Elements:
        return self.core.add(x, y, False)

    def sub(self, x: Elements, y: Elements) -> Elements:
        return self.core.add(x, y, True)

    def neg(self, x: Elements) -> Elements:
        return self.core.add(self._zero, x, True)

    def mul(self, x: Factors, y: Factors) -> Elements:
        return self.core.mul(x, y)

    def matmul(self, a: Factors, b: Factors) -> Elements:
        return self.core.matmul(a, b)

    def product(self, factors: Elements) -> Elements:
        return self.core.product(factors)

    def recurrence(self, coefficients: Factors, start: Factors) -> Factors:
        return self.core.recurrence(coefficients, start)

    def block_values(self, powers: Elements) -> Callable[[Elements], Elements]:
        return native.Table(self.core, powers).blocks


class WordRing(NativeRing):
    """An element is its digits."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        super().__init__(p, modulus)
        self._choose_core()

    def _choose_core(self) -> None:
        self._use(native.Words(self.p, self.modulus, bounds.schoolbook_terms(self.degree, self.p)))
        self.costs = thresholds.word_costs(self.p, self.degree)

    def encode(self, digits: Digits) -> Elements:
        return digits

    def decode(self, x: Elements) -> Digits:
        return x


class ByteRing(WordRing):
    """The same for a tiny prime, whose digits are multiplied as bytes."""

    def _choose_core(self) -> None:
        self._use(native.Bytes(self.p, self.modulus, bounds.byte_terms(self.degree, self.p)))
        self.costs = thresholds.byte_costs(self.p, self.degree)


class BinaryRing(NativeRing):
    """An element is its digits, 64 to a word."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        f = int.from_bytes(np.packbits(np.array(modulus, np.uint8), bitorder="little"), "little")
        super().__init__(p, modulus)
        self._use(native.Binary(f))
        self.costs = thresholds.binary_costs(self.degree, f)

    def encode(self, digits: Digits) -> Elements:
        bits = np.zeros((*digits.shape[:-1], 64 * self.width), np.uint8)
        bits[..., : self.degree] = digits
        return np.packbits(bits, -1, "little").view("<i8").astype(np.int64, copy=False)

    def decode(self, x: Elements) -> Digits:
        data = np.ascontiguousarray(x, "<i8").view(np.uint8)
        return np.unpackbits(data, -1, self.degree, "little").astype(np.int64)

    def _invert(self, x: Elements) -> Elements:
        return self.core.inverse(x)
