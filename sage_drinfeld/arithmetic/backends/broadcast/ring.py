"""
Rings and fields whose operations on arrays are each one call into compiled code.

A call costs about a microsecond. Products take elements as they are, so ``prepare`` does nothing.
"""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from ....support.compiled import load
from ...arrays import Elements, Factors
from ...field import Field
from ...ring import Ring
from ...substitution import RingMap

kernel = load("arithmetic.backends.broadcast._broadcast")


class Core(Protocol):
    """The compiled arithmetic of one ring: a subclass of ``Core`` in ``_broadcast.pyx``."""

    width: int
    add: Callable[[Elements, Elements, bool], Elements]
    mul: Callable[[Elements, Elements], Elements]
    matmul: Callable[[Elements, Elements], Elements]
    recurrence: Callable[[Elements, Elements], Elements]


class CompiledRing(Ring):
    """A ring that hands every operation to its compiled ``core``."""

    dtype = np.int64

    def _use(self, core: Core) -> None:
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

    def recurrence(self, coefficients: Factors, start: Factors) -> Factors:
        return self.core.recurrence(coefficients, start)

    def block_values(self, powers: Elements) -> Callable[[Elements], Elements]:
        assert kernel is not None
        return kernel.Table(self.core, powers).blocks


class CompiledField(Field, CompiledRing):
    """A field whose automorphisms are compiled too."""

    def substitution(self, image: Elements, blocks: int) -> RingMap:
        if blocks > 1:
            return super().substitution(image, blocks)
        assert kernel is not None
        return kernel.Table(self.core, self.powers(image, self.degree))

    def full_turn(self, c: Elements) -> tuple[Elements, Elements]:
        sigma = self.frobenius(self.n - 1, len(c) * c.shape[1])
        if kernel and isinstance(sigma, kernel.Map):
            return sigma.full_turn(c, self.generator, self.n, self.q > 2)
        return super().full_turn(c)
