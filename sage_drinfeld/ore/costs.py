"""
Estimating whether an operation on Ore polynomials is faster on arrays or on Sage's elements.

Times are in microseconds. Sage wins ties, since it needs no tables. No estimate can change a
result.
"""

from functools import lru_cache
from math import log2

from ..arithmetic import thresholds
from ..arithmetic.backends import choice
from ..fields.extension import Extension

#: The Ore polynomial that vanishes on at most so many points is made one factor at a time.
SHORT_VANISHING_DEGREE = 16


class OreCosts:
    """
    The estimates for a field of degree ``n`` over ``GF(p^e)``.

    ``implementation`` names what Sage computes with in that field, such as ``"table"``, ``"NTL"``
    or ``"PARI"``.
    """

    def __init__(self, p: int, e: int, n: int, implementation: str) -> None:
        N, bits = e * n, log2(p)
        is_spectral = not choice.has_cheap_calls(p, N)
        # On arrays, _call is the time for one call, and _array_term for one term of a product.
        self._n, self._call = n, 3 if not is_spectral else 25 if bits < 62 else 50
        self._array_term = N * (1 + bits / 8) / 150 if p > 2 else N / 4000
        # Sage's times: _product for a product and a sum, _first for x^q, _most for the slowest
        # conjugate, and _conversion for moving one element to or from an array.
        if implementation == "table":
            self._product, self._first, self._most, self._conversion = 0.3, 0.3, 0.3, 0.5
        elif implementation == "NTL":
            self._product, self._first = 0.8 + (N / 1500) ** 1.5, 0.5 + e * N / 3000
            self._most, self._conversion = n * self._first, 1 + N / 70
        else:
            slowness = 1 if implementation == "PARI" else 10
            self._product = slowness * (1.5 + 0.05 * N * max(1, bits / 6))
            self._most = (1 + 1.7 * N**0.5) * self._product
            self._first = min(self._most, bits * self._product) if e == 1 else self._most
            self._conversion = slowness**2 * (4 + N * (0.05 if bits < 62 else 1))
        # Up to this k, x^(q^k) is faster as a power than by Sage's Frobenius map, which takes
        # microseconds to start. PARI's powers are slow, so there k is at most 1.
        self._quick_powers = {"table": n, "NTL": 60 // e, "PARI": int(p**e < 32)}.get(
            implementation, 0
        )
        self._is_spectral = is_spectral
        self._growth = e * N / 3000 if implementation == "NTL" else self._most
        self._few = 30 * self._call / (self._product + self._most)

    def _conjugate(self, power: float) -> float:
        """Return Sage's time for ``x^(q^power)``."""
        return (
            min(self._first + (power - 1) * self._growth, self._most)
            if power > 1
            else power * self._first
        )

    def prefers_arrays(self, rows: int, columns: int, repeats: int = 1) -> bool:
        """Tell whether arrays win for ``repeats`` products of lengths ``rows`` and ``columns``."""
        if rows * columns * repeats < self._few:
            return False
        term = self._product + self._conjugate(min(rows - 1, self._n) / 2) - self._array_term
        arrays = (rows + columns) * 2 * self._conversion + (25 + rows + 8 * repeats) * self._call
        return rows * columns * repeats * term > 1.2 * arrays

    def prefers_powers(self, power: int) -> bool:
        """Tell whether ``x^(q^power)`` costs less as a power than by Sage's Frobenius map."""
        return power <= self._quick_powers

    def prefers_array_norm(self, r: int, d: int) -> bool:
        """Tell whether arrays win for the norm of an isogeny of degree ``d``, in rank ``r``."""
        divisions = r * (r + 1) * (d + 1) * (self._product + self._first)
        return not self._is_spectral or r > 3 or divisions > 25 * self._call

    def prefers_array_conjugates(self, count: int, power: int) -> bool:
        """Tell whether arrays win for raising ``count`` elements to the power ``q^power``."""
        return count * (self._conjugate(power) - 3 * self._conversion) > (30 + power) * self._call

    def prefers_array_euclid(self, length: int) -> bool:
        """Tell whether arrays win for Euclid's algorithm on polynomials of this length."""
        step = length * (self._product + self._first / 2 - 2 * self._array_term)
        return length * (step - 12 * self._call - 2 * self._conversion) > 25 * self._call

    def prefers_array_values(self, length: int, points: int, repeats: int = 1) -> bool:
        """Tell whether arrays win for applying a polynomial ``repeats`` times to so many points."""
        term = self._product + self._first - 2 * self._array_term
        arrays = (length + points) * self._conversion + (
            20 + repeats * (4 + length / 3)
        ) * self._call
        return length * points * repeats * term > 1.3 * arrays


_costs = lru_cache(4 * thresholds.CACHED_FIELDS)(OreCosts)


def ore_costs(extension: Extension) -> OreCosts:
    """Return the estimates for the Ore polynomials over this extension."""
    return _costs(extension.p, extension.e, extension.n, extension.top.implementation)
