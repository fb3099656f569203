"""
Making many of Sage's polynomials over a finite field quickly, from arrays of integers.

A polynomial is given as a matrix with one row for each coefficient. The row holds the *digits* of
the coefficient: its coordinates over the prime field.
"""

from bisect import bisect_right
from functools import lru_cache
from itertools import repeat
from operator import add

import numpy as np
from sage.rings.polynomial.polynomial_zmod_flint import Polynomial_zmod_flint

from ..arithmetic import thresholds
from ..arithmetic.arrays import Digits
from ..support.types import Polynomial, Polynomials
from .presentation import Presentation

#: How many short polynomials are kept for each ring of Sage's, to build longer ones from.
JOINED_POLYNOMIALS = 2**13
#: How many of those short polynomials are made in bulk for the cost of one that is made on demand.
FILL_RATIO = 4


def polynomials(base: Presentation, ring: Polynomials, digits: Digits) -> list[Polynomial]:
    """Return an element of ``ring`` for each matrix in ``digits``. ``base`` presents its field."""
    new, (count, _, e) = ring.element_class, digits.shape
    if new is Polynomial_zmod_flint:
        return [new(ring, row, False) for row in digits[..., 0].tolist()]
    if base.p**e <= JOINED_POLYNOMIALS:
        return _joiner(id(ring), base, ring).polynomials(digits)
    # The zeros above the degree of each polynomial are not converted.
    is_kept = np.logical_or.accumulate((digits[:, ::-1] != 0).any(axis=2), axis=1)[:, ::-1]
    flat, ends = base.elements(digits[is_kept]), [0, *np.cumsum(is_kept.sum(axis=1)).tolist()]
    return [new(ring, flat[ends[i] : ends[i + 1]]) for i in range(count)]


class _Joiner(dict[int, Polynomial]):
    """
    A cache of short polynomials, from which longer ones are made by shifts and sums.

    That is quicker than giving one of NTL's rings a list of coefficients. The key of a short
    polynomial is its *code*: the integer whose digits in base ``p`` are those of its coefficients.
    """

    def __init__(self, base: Presentation, ring: Polynomials) -> None:
        super().__init__({0: ring.zero()})
        self._base, self._ring, self._q = base, ring, base.p**base.degree
        self._length = max(k for k in (1, 2, 4, 8) if self._q**k <= JOINED_POLYNOMIALS)
        self._places = base.p ** np.arange(self._length * base.degree)
        self._powers = self._places.tolist()

    def polynomials(self, digits: Digits) -> list[Polynomial]:
        """Return one polynomial for each matrix of digits."""
        count, length, e = digits.shape
        padded = np.zeros((count, length + -length % self._length, e), np.int64)
        padded[:, :length] = digits
        codes = padded.reshape(count, -1, len(self._places)) @ self._places
        if len(self) < self._q**self._length <= FILL_RATIO * codes.size:
            self._fill()
        return list(map(self._join, codes.tolist()))

    def _fill(self) -> None:
        """Make every short polynomial at once."""
        table = [self[0]]
        for place in self._powers:
            for _ in range(1, self._base.p):
                table += map(add, table[-place:], repeat(self[place]))
        self.update(enumerate(table))

    def _join(self, codes: list[int]) -> Polynomial:
        """Return the polynomial whose consecutive short pieces have these codes, lowest first."""
        while len(codes) > 1 and not codes[-1]:
            codes.pop()
        parts, width, zero = list(map(self.__getitem__, codes)), self._length, self[0]
        while (count := len(parts)) > 1:
            pairs = zip(parts[::2], parts[1::2], strict=False)
            joined = [low if high is zero else low + (high << width) for low, high in pairs]
            parts, width = joined + parts[count - count % 2 :], 2 * width
        return parts[0]

    def __missing__(self, code: int) -> Polynomial:
        p, place = self._base.p, self._powers[bisect_right(self._powers, code) - 1]
        if low := code % place:
            f = self[code - low] + self[low]
        elif code >= self._q:
            f = self[code // self._q].shift(1)
        else:
            digits = code // self._places[None, : self._base.degree] % p
            f = self._ring(self._base.elements(digits))
        self[code] = f
        return f


# Rings over quotients that differ only in their names are equal, so the cache also needs their id.
@lru_cache(4 * thresholds.CACHED_FIELDS)
def _joiner(_identity: int, base: Presentation, ring: Polynomials) -> _Joiner:
    return _Joiner(base, ring)
