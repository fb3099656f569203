"""
Sage's polynomials over a finite field, from the digits of their coefficients.
"""

from functools import lru_cache

import numpy as np
from sage.rings.polynomial.polynomial_zmod_flint import Polynomial_zmod_flint

from ..arithmetic import thresholds
from ..arithmetic.arrays import Digits
from ..support.types import Polynomial, Polynomials
from .presentation import Presentation


def polynomials(base: Presentation, ring: Polynomials, digits: Digits) -> list[Polynomial]:
    """Return one polynomial over ``base`` for each matrix of digits."""
    new, (count, _, e) = ring.element_class, digits.shape
    if new is Polynomial_zmod_flint:
        return [new(ring, row, False) for row in digits[..., 0].tolist()]
    if base.p**e <= thresholds.JOINED_POLYNOMIALS:
        codes = digits[..., 0] if e == 1 else digits @ base.p ** np.arange(e)
        return list(map(_joiner(id(ring), base, ring), map(tuple, codes.tolist())))
    # Only the coefficients up to each degree are converted.
    is_kept = np.logical_or.accumulate(digits[:, ::-1].any(axis=2), axis=1)[:, ::-1]
    flat, ends = base.elements(digits[is_kept]), [0, *np.cumsum(is_kept.sum(axis=1)).tolist()]
    return [new(ring, flat[ends[i] : ends[i + 1]]) for i in range(count)]


class _Joiner:
    """
    Makes a polynomial from its halves, and remembers the short ones.

    NTL's rings are slow to take a list. A coefficient is coded as an integer in base ``p``.
    """

    def __init__(self, base: Presentation, ring: Polynomials) -> None:
        self._base, self._ring, self._zero = base, ring, ring.zero()
        self._known: dict[tuple[int, ...], Polynomial] = {}
        q = base.p**base.degree
        self._short = max(k for k in (1, 2, 4, 8) if q**k <= thresholds.JOINED_POLYNOMIALS)

    def __call__(self, codes: tuple[int, ...]) -> Polynomial:
        length = len(codes)
        if length > self._short:
            return self._join(codes, 1 << (length - 1).bit_length() - 1)
        if (f := self._known.get(codes)) is None:
            f = self._join(codes, length // 2) if length > 1 else self._constant(sum(codes))
            self._known[codes] = f
        return f

    def _join(self, codes: tuple[int, ...], half: int) -> Polynomial:
        low, high = self(codes[:half]), codes[half:]
        return low + self(high).shift(half) if any(high) else low

    def _constant(self, code: int) -> Polynomial:
        p, e = self._base.p, self._base.degree
        places = [p**i for i in range(e) if code // p**i % p]
        if len(places) > 1:
            return self((code % places[-1],)) + self((code - code % places[-1],))
        digits = np.array([[code // p**i % p for i in range(e)]])
        return self._ring(self._base.elements(digits)) if code else self._zero


# Rings over quotients that differ only in their names are equal, so identity is in the key.
@lru_cache(4 * thresholds.CACHED_FIELDS)
def _joiner(_identity: int, base: Presentation, ring: Polynomials) -> _Joiner:
    return _Joiner(base, ring)
