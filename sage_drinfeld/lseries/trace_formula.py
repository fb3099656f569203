r"""
The L-series as one determinant, by Anderson's trace formula (Caruso and Gazda, arXiv:2401.12618).

``__init__.py`` defines the series `L(s, z)` of a module of rank `r`, its coefficients ``g``, a
place with its uniformizer `u`, and digits.

**Theorem.** Let `s < 0`, and let `G_1, \dots, G_r` and `Y` be the matrices of ``cartier.py`` for
the exponent `K = -s - 1` and the difference `T - \theta`. Then `L(s, z)` is the polynomial

.. MATH::

    \det \Big(1 - \sum_{i=1}^r z^i \, Y^{i-1} G_i\Big).

At a place, `L(s, z)` is continuous in `s`. So for any `s`, the same formula gives it modulo `u^N`,
if `K` is a natural number congruent to `-s - 1`. Let `Q` be a power of `q` that is at least `N`.

- At a prime of degree `d`, the modulus is `(q^d - 1) Q`. Take `K` at least `N`, so that the Euler
  factor of that prime is 1 modulo `u^N`.
- At infinity, the modulus is `Q`. The difference is `1 - \theta u` there, and the powers of `T`
  that this leaves out come back as a factor `u^{s+1}` of each `G_i`, and `u^s` of `Y`.
"""

from collections.abc import Sequence

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.series.costs import series_bytes
from ..arithmetic.series.determinants import charpoly, determinant
from ..arithmetic.series.ring import SeriesRing
from ..arithmetic.thresholds import Work
from ..support import limits
from ..support.types import Polynomial
from .cartier import CartierMatrix, Exponent, cartier_matrices
from .places import Place


def series(g: Sequence[Polynomial], place: Place, s: int, precision: int) -> Digits:
    """
    Return the digits of ``L(s, z)``, by the power of ``z`` and of ``u``.

    At infinity, ``s`` must not be negative.
    """
    exponent = _exponent(place, s, precision)
    R = _ring(g, exponent, precision, len(g), f"the L-series at precision {precision}")
    return _in_z(R, _matrices(R, g, exponent, s))


def value(g: Sequence[Polynomial], place: Place, s: int, precision: int, what: str = "") -> Digits:
    """Return the digits of ``L(s, 1)``, as :func:`series` would. An error calls it ``what``."""
    exponent = _exponent(place, s, precision)
    R = _ring(g, exponent, precision, 1, what or f"the L-value at precision {precision}")
    if not (matrices := _matrices(R, g, exponent, s)):
        return R.coefficients(R.ones())
    *G, Y = matrices
    total, factors = G[-1].elements(), G[-1].factors()
    top = Y.factors()[: _height(R, Y.elements())]
    for G_i in reversed(G[:-1]):  # Horner's rule
        product, total = R.matmul(top, factors), G_i.elements()
        total[: len(top)] = R.add(total[: len(top)], product)
        factors = total
    return R.coefficients(determinant(R, R.sub(R.identity(len(total)), total)))


def polynomial(g: Sequence[Polynomial], infinity: Place, s: int) -> Digits:
    """
    Return the digits of ``L(s, z)`` for ``s < 0``, by the power of ``z`` and of ``T``.

    Multiply each ``G_i`` by ``u``, and ``Y`` by 1. The determinant is then ``L(s, u^(-s) z)``, in
    which the coefficient of ``z^i`` is a polynomial in ``u``, of degree at most ``-s i``.
    """
    exponent = Exponent(infinity, -s - 1, -s + 1)
    precision = -s * len(g) * exponent.size(g) + 1
    R = _ring(g, exponent, precision, len(g), f"the L-series at s = {s}")
    in_u = _in_z(R, _matrices(R, g, exponent, 0))
    in_T = np.zeros_like(in_u)
    for i, c in enumerate(in_u):
        in_T[i, : -s * i + 1] = c[-s * i :: -1]
    return in_T


def _exponent(place: Place, s: int, precision: int) -> Exponent:
    modulus = 1
    while modulus < precision:
        modulus *= place.q
    if place.prime is None:
        return Exponent(place, (-s - 1) % modulus, precision)
    modulus *= place.q**place.degree - 1
    K = (-s - 1) % modulus
    return Exponent(place, K if precision <= K else K + modulus, precision)


def _ring(
    g: Sequence[Polynomial], exponent: Exponent, precision: int, blocks: int, what: str
) -> SeriesRing:
    """Return the ring of series. Raise if a matrix of ``blocks`` by ``blocks`` would not fit."""
    k, m, r = exponent.place.k, exponent.size(g), len(g)
    entries = 2 * (blocks * m) ** 2 + (r + 3) * m**2 + 8
    kernel = series_bytes(k, exponent.degree(g)) * exponent.terms * (r + 4) if m else 0
    limits.check_memory(what, entries * series_bytes(k, precision) + kernel)
    return SeriesRing(k, precision, Work(blocks * m, blocks * m))


def _matrices(
    R: SeriesRing, g: Sequence[Polynomial], exponent: Exponent, s: int
) -> list[CartierMatrix]:
    """Return ``G_1, ..., G_r, Y`` with their factors, or nothing if their size is 0."""
    if not exponent.size(g):
        return []
    shifts = [s + 1] * len(g) + [s] if exponent.place.prime is None else [0] * (len(g) + 1)
    return cartier_matrices(R, exponent, g, shifts)


def _in_z(R: SeriesRing, matrices: list[CartierMatrix]) -> Digits:
    """
    Return the determinant of the theorem, as ``det(1 - z M)`` for a matrix ``M`` of blocks.

    The first column of blocks is the ``Y^(i-1) G_i``, with identities just above the diagonal. The
    last rows of a power of ``Y`` are zero. They are left out, which shrinks ``M``.
    """
    if not matrices:
        return R.coefficients(R.ones(1))
    first, *others, Y = matrices
    blocks, m, power = [first.factors()], len(Y.indices), Y.elements()
    for i, G_i in enumerate(others):
        power = R.matmul(power, Y.factors()) if i else power
        power = power[: _height(R, power)]
        blocks.append(R.matmul(power, G_i.factors()))
    size, start, previous = sum(map(len, blocks)), 0, 0
    M = R.prepared_zeros(size, size)
    while blocks:
        diagonal = np.arange(len(blocks[0]))
        M[start + diagonal, :m] = R.prepare(blocks.pop(0))
        if start:
            M[previous + diagonal, start + diagonal] = R.prepare(R.ones())
        start, previous = start + len(diagonal), start
    return R.coefficients(charpoly(R, M)[::-1])


def _height(R: SeriesRing, M: Elements) -> int:
    """Return the number of rows that hold all of ``M`` that is not zero. It is at least 1."""
    return int(1 + np.flatnonzero(~R.is_zero(M).all(axis=1)).max(initial=0))
