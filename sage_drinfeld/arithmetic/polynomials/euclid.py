r"""
Division and greatest common divisors in `\GF{q}[T]`, on batches of polynomials.

A batch is an array indexed by the power of `T`, the digit (a coordinate over `\GF{p}`) and the
polynomial. All its polynomials take the same steps. Where they differ, a *mask* of zeros and ones
multiplies what only some need.
"""

from math import isqrt

import numpy as np

from ..arrays import Digits
from .ring import (
    add,
    degrees,
    is_nonzero,
    leading_coefficients,
    monic,
    negative,
    padded,
    product,
    replaced,
    shifted,
    trimmed,
    with_one_for_zero,
)
from .scalars import Batch, Scalars

#: A dividend that is so many times longer than its divisor is cut into blocks.
LONG_RATIO = 32


class Divisor:
    """A batch ``g`` of polynomials, none of them zero, prepared for dividing by them."""

    def __init__(self, F: Scalars, g: Batch) -> None:
        self._F, g = F, trimmed(g)
        d, self._highest = degrees(g), len(g) - 1
        self._lowest = int(d.min(initial=self._highest))
        masks = ((j, d == j) for j in range(self._lowest, self._highest))
        #: For each degree that occurs, the mask of the divisors that have it.
        self._masks = [(j, mask.astype(F.dtype)) for j, mask in masks if mask.any()]
        self._highest_mask = (d == self._highest).astype(F.dtype)
        self._unit = F.inverse(leading_coefficients(g))
        self._opposite = F.multiples(negative(F, F.scaled(g, self._unit)))

    def quotient(self, f: Batch) -> Batch:
        """Return ``f // g``."""
        return trimmed(self._F.scaled(self._by_monic(f)[0], self._unit))

    def remainder(self, f: Batch) -> Batch:
        """Return ``f % g``."""
        if len(f) > LONG_RATIO * (self._highest + 1):
            return self._by_blocks(f)
        return trimmed(self._by_monic(f)[1])

    def _by_blocks(self, f: Batch) -> Batch:
        """
        Return ``f % g`` in far fewer steps than ``f`` has terms.

        Cut ``f`` into blocks of ``k`` terms. The remainders of ``1, T, ..., T^(k-1)`` give those of
        all the blocks at once, and Horner's rule in ``T^k`` joins them.
        """
        F, d = self._F, max(1, self._highest)
        k = isqrt(2 * len(f) * d)
        blocks = padded(f, len(f) + -len(f) % k).reshape(-1, k, *f.shape[1:])
        terms = np.moveaxis(blocks, 0, 2)  # the axis of the blocks comes after that of the digit
        sums = F.zeros(d, len(blocks), *np.broadcast_shapes(f.shape[2:], self._unit.shape[2:]))
        power = self.remainder(F.integer(1, *self._unit.shape[2:]))
        for i in range(k):
            F.add_product(sums[: len(power)], F.multiples(power[:, :, None]), terms[i : i + 1])
            if (i + 1) % F.room == 0:
                F.reduce(sums)
            power = self.remainder(shifted(power, 1))
        total = F.reduce(sums)[:, :, -1]
        for j in reversed(range(len(blocks) - 1)):
            total = self.remainder(add(F, product(F, total, power), sums[:, :, j]))
        return trimmed(total)

    def _by_monic(self, f: Batch) -> tuple[Batch, Batch]:
        """Divide by the monic multiples of ``g``, and return the quotients and the remainders."""
        F, d = self._F, self._highest
        shape = np.broadcast_shapes(f.shape[2:], self._unit.shape[2:])
        steps = max(0, len(f) - self._lowest)
        quotient, rest = F.zeros(max(1, steps), *shape), F.zeros(steps + d, *shape)
        rest[: len(f)] = f
        for i in reversed(range(steps)):
            window, term = rest[i : i + d + 1], quotient[i : i + 1]
            np.multiply(window[d], self._highest_mask, out=term[0])
            for j, mask in self._masks:
                term += window[j] * mask
            F.add_product(window, self._opposite, F.reduce(term))
            if (steps - i) % F.room == 0:
                F.reduce(window)
        return quotient, F.reduce(rest[: max(1, d)])


def gcd(F: Scalars, f: Batch, g: Batch) -> Batch:
    """
    Return the monic greatest common divisors. That of zero and zero is zero.

    This is Euclid's algorithm on a pair ``(a, b)``, one coefficient at a time. Both are kept with
    their highest coefficient first, so to cancel that of ``a`` needs no shift that varies.
    """
    f, g = (f, g) if len(f) >= len(g) else (g, f)
    if len(f) > 2 * len(g) + LONG_RATIO:  # each step below would run over the whole length of f
        short = gcd(F, Divisor(F, with_one_for_zero(F, g)).remainder(f), g)
        if not len(zeros := np.flatnonzero(np.broadcast_to(~is_nonzero(g), short.shape[2:]))):
            return short
        return replaced(short, zeros, monic(F, f if f.shape[-1] == 1 else f.take(zeros, -1)))
    length = len(f)
    a, b = (F.zeros(length, *np.broadcast_shapes(f.shape[2:], g.shape[2:])) for _ in range(2))
    a[: len(f)], b[: len(g)] = f[::-1], g
    b[: len(f)] += f * (~is_nonzero(g)).astype(F.dtype)
    # The degree of b is exact, so it does not begin with a zero. That of a is only a bound.
    degree_b = degrees(b)
    degree_a, b = np.full_like(degree_b, len(f) - 1), _reversed(b, degree_b)
    while ((degree_a >= 0) & (degree_b > 0)).any():
        swap = (degree_a < degree_b) & is_nonzero(a[:1])
        _exchange(a, b, swap)
        _exchange(degree_a, degree_b, swap)
        cancelled = F.zeros(len(a), *a.shape[2:])
        F.add_product(cancelled[:-1], F.multiples(b[:1]), a[1:])
        F.add_product(cancelled[:-1], F.multiples(F.p - a[:1]), b[1:])
        degree_a -= 1
        length = max(int(degree_a.max()), int(degree_b.max()), 0) + 1
        a, b = F.reduce(cancelled[:length]), b[:length]
    return monic(F, _reversed(b[: int(degree_b.max(initial=0)) + 1], degree_b))


def values_at_scalars(F: Scalars, f: Batch, c: Batch) -> Batch:
    """Return the values of ``f`` at scalars ``c``, which are its remainders by the ``T - c``."""
    return Divisor(F, np.concatenate([negative(F, c), F.integer(1, *c.shape[2:])])).remainder(f)


def _exchange(x: Digits, y: Digits, where: Digits) -> None:
    """Swap some entries of two arrays, in place. An unsigned difference wraps round and back."""
    difference = y - x
    difference *= where.astype(x.dtype)
    x += difference
    y -= difference


def _reversed(f: Batch, d: Digits) -> Batch:
    """Reverse the first ``d + 1`` coefficients of each polynomial. Its others must be zero."""
    result, distance = f[::-1].copy(), len(f) - 1 - d
    for bit in range((len(f) - 1).bit_length()):
        if (moves := distance >> bit & 1).any():
            _exchange(result, padded(result[1 << bit :], len(f)), moves)
    return result
