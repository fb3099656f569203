r"""
What every back end offers: the ring `\GF{p}[z]/(f)`, on whole arrays of elements.

A back end chooses how the last axis holds an element. Zero is all zeros.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.backends.choice import ring_of
    sage: ring = ring_of(5r, (2r, 0r, 1r))  # z^2 = -2
    sage: x = ring.encode(np.array([1r, 1r]))
    sage: ring.decode(ring.powers(x, 3r)).tolist()
    [[1, 0], [1, 1], [4, 2]]
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from . import threads, thresholds
from .arrays import Digits, Elements, Factors, digit_type
from .inverse import inverse_digits
from .linear.matrices import matrix
from .linear.matrix import Matrix
from .linear.rows import flat


class Ring(ABC):
    """The quotient of ``GF(p)[z]`` by a monic polynomial, which need not be irreducible."""

    #: The length of the last axis of elements, and the type of its entries.
    width: int
    dtype: type
    #: The size of one prepared factor.
    factor_bytes: int
    costs: thresholds.Costs

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        self.p, self.modulus, self.degree = p, modulus, len(modulus) - 1

    @staticmethod
    def estimate(p: int, degree: int) -> thresholds.Costs | None:
        """Return this back end's costs in a ring of this size, or ``None`` if it is unfit."""
        return None

    @abstractmethod
    def encode(self, digits: Digits) -> Elements:
        """Return the elements that have these digits."""

    @abstractmethod
    def decode(self, x: Elements) -> Digits:
        """Return the digits of elements."""

    @abstractmethod
    def add(self, x: Elements, y: Elements) -> Elements:
        """Add elementwise, with NumPy's broadcasting."""

    @abstractmethod
    def neg(self, x: Elements) -> Elements:
        """Negate elementwise."""

    @abstractmethod
    def mul(self, x: Factors, y: Factors) -> Elements:
        """Multiply elementwise, with NumPy's broadcasting."""

    @abstractmethod
    def matmul(self, a: Factors, b: Factors) -> Elements:
        """Multiply matrices, indexed by the first two axes. Further axes are broadcast."""

    @abstractmethod
    def block_values(self, powers: Elements) -> Callable[[Elements], Elements]:
        """
        Return a map that evaluates pieces of elements at ``w``, given ``powers = 1, w, w^2, ...``.

        The map cuts the digits of each element into blocks of ``len(powers)``, and reads a block as
        a polynomial. Its result has the shape ``(elements, blocks, width)``.
        """

    def as_rows(self, x: Elements) -> Matrix:
        """Return a matrix over ``GF(p)``, whose row ``i`` has the digits of all of ``x[i]``."""
        return matrix(self.p, flat(self.decode(x)))

    def from_rows(self, M: Matrix) -> Elements:
        """Undo :meth:`as_rows`. Each row becomes a list of elements."""
        x = self.zeros(len(M), M.width // self.degree)
        for block in threads.slices(len(M), thresholds.BUFFER_BYTES // (8 * M.width)):
            x[block] = self.encode(M[block].digits().reshape(*x[block].shape[:2], self.degree))
        return x

    def prepare(self, x: Factors) -> Factors:
        """Return elements in the form that serves best in several products."""
        return x

    def prepared_zeros(self, *shape: int) -> Factors:
        """Return an array of prepared factors that are zero."""
        return self.zeros(*shape)

    def elements(self, x: Factors) -> Elements:
        """Undo :meth:`prepare`."""
        return x

    def blocks(self, count: int, entries: int) -> list[slice]:
        """Cut ``count`` items, each of ``entries`` prepared factors, into runs that fit memory."""
        return threads.slices(count, thresholds.BUFFER_BYTES // (entries * self.factor_bytes))

    def zeros(self, *shape: int) -> Elements:
        """Return an array of zeros."""
        return np.zeros((*shape, self.width), self.dtype)

    def ones(self, *shape: int) -> Elements:
        """Return an array of ones."""
        x = self.zeros(*shape)
        x[...] = self._one
        return x

    def identity(self, size: int, *shape: int) -> Elements:
        """Return an identity matrix of this size for each index of a batch of this ``shape``."""
        M = self.zeros(size * size, *shape)
        M[:: size + 1] = self._one
        return M.reshape(size, size, *M.shape[1:])

    @cached_property
    def _one(self) -> Elements:
        return self.encode(np.eye(1, self.degree, 0, digit_type(self.p))[0])

    @cached_property
    def generator(self) -> Elements:
        """The class of ``z``."""
        digits = np.eye(1, self.degree, 1, digit_type(self.p))[0]
        return self.encode(digits if self.degree > 1 else digits + -self.modulus[0] % self.p)

    def monomial(self, exponent: int) -> Elements:
        """Return ``z^exponent``."""
        return self.power(self.generator, exponent) if exponent else self.ones()

    def is_zero(self, x: Elements) -> Digits:
        """Tell which elements are zero."""
        return np.logical_not(x.any(axis=-1))

    def sub(self, x: Elements, y: Elements) -> Elements:
        """Subtract elementwise."""
        return self.add(x, self.neg(y))

    def dot(self, x: Factors, y: Factors) -> Elements:
        """Return the vector ``x`` times the matrix ``y``."""
        return self.matmul(x[None], y)[0]

    def product(self, factors: Elements) -> Elements:
        """Multiply along the first axis, which is not empty."""
        while (half := len(factors) // 2) > 0:
            paired = self.mul(factors[:half], factors[half : 2 * half])
            factors = np.concatenate([paired, factors[2 * half :]])
        return factors[0]

    def power(self, x: Elements, exponent: int) -> Elements:
        """Raise to a positive power."""
        result, base = x, self.prepare(x) if exponent.bit_count() > 1 else x
        for bit in bin(exponent)[3:]:
            result = self.mul(result, result)
            if bit == "1":
                result = self.mul(result, base)
        return result

    def powers(self, x: Elements, count: int) -> Elements:
        """Return ``1, x, ..., x^(count - 1)`` along a new first axis."""
        out = self.ones(max(count, 2), *x.shape[:-1])
        out[1], top = x, 1
        while top < count - 1:
            new = min(top, count - 1 - top)
            out[top + 1 : top + new + 1] = self.mul(out[1 : new + 1], out[top])
            top += new
        return out[:count]

    def recurrence(self, coefficients: Factors, start: Factors) -> Factors:
        """
        Continue a sequence of vectors ``x``, whose first ``r`` terms are ``start``.

        Term ``j + r`` is ``coefficients[j]`` times the matrix ``x[j : j + r]``. Return every term.
        """
        r = len(start)
        x = self.prepared_zeros(r + len(coefficients), *start.shape[1:-1])
        x[:r] = self.prepare(start)
        for j, row in enumerate(self.prepare(coefficients)):
            x[j + r] = self.prepare(self.dot(row, x[j : j + r]))
        return x

    def inverse(self, x: Elements) -> Elements:
        """
        Invert every element, at the price of one inversion and three products each.

        Raise :exc:`ZeroDivisionError` unless they are all units.
        """
        flat = x.reshape(-1, self.width)
        if len(flat) == 1:
            return self._invert(flat[0]).reshape(x.shape)
        padded = np.concatenate([flat, self.ones(len(flat) % 2)])
        halves = self.prepare(padded.reshape(2, -1, self.width))
        inverses = self.mul(self.inverse(self.mul(halves[0], halves[1])), halves[::-1])
        return inverses.reshape(-1, self.width)[: len(flat)].reshape(x.shape)

    def _invert(self, x: Elements) -> Elements:
        return self.encode(inverse_digits(self.p, self.modulus, self.decode(x)))
