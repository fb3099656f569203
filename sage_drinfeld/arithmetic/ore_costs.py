"""
When arrays beat Sage's own loops over the coefficients of Ore polynomials.

Times are in microseconds. Sage wins ties, since it needs no tables.
"""

from math import log2

from . import thresholds


class OreCosts:
    """The costs in a field of degree ``n`` over ``GF(p^e)``, which Sage implements in some way."""

    def __init__(self, p: int, e: int, n: int, implementation: str) -> None:
        N, bits = e * n, log2(p)
        is_spectral = thresholds.back_end(p, N, thresholds.Work()) == "spectral"
        self._n, self._call = n, 25 if is_spectral else 3
        self._array_term = N * (1 + bits / 8) / 150 if p > 2 else N / 4000
        if implementation == "table":
            self._product, self._conjugation, self._conversion = 0.6, 0.0, 1.0
        elif implementation == "NTL":
            self._product = 1.2 + (N / 1500) ** 1.5
            self._conjugation, self._conversion = e * (0.03 + N / 4000), 2 + N / 30
        else:
            self._product = (
                (1.5 + 0.05 * N) * max(1, bits / 12) * (1 if implementation == "PARI" else 10)
            )
            self._conjugation = 0.5 * e * bits * self._product
            self._conversion = (3 + 0.45 * N) * (1 if implementation == "PARI" else 10)

    def prefers_arrays(self, rows: int, columns: int, repeats: int = 1) -> bool:
        """Tell about some products of ``rows`` conjugates by ``columns`` coefficients."""
        term = self._product + self._conjugation * min(rows - 1, self._n) / 2 - self._array_term
        arrays = (rows + columns) * self._conversion + (25 + rows + 8 * repeats) * self._call
        return rows * columns * repeats * term > 1.3 * arrays

    def prefers_array_euclid(self, length: int) -> bool:
        """Tell about Euclid's algorithm on polynomials of this length."""
        step = length * (self._product + self._conjugation / 2 - 2 * self._array_term)
        return length * (step - 12 * self._call - 2 * self._conversion) > 25 * self._call

    def prefers_array_values(self, length: int, points: int, repeats: int = 1) -> bool:
        """Tell about applying an operator of this length, some times over, to some points."""
        term = self._product + self._conjugation - 2 * self._array_term
        arrays = (length + points) * self._conversion + (
            20 + repeats * (4 + length / 3)
        ) * self._call
        return length * points * repeats * term > 1.3 * arrays
