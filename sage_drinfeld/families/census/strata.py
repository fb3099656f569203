r"""
A numbered list of modules over one field `L`, from which twists and conjugates give all the others.

The modules are `\phi_T = \gamma + g_1 \tau + \dots + g_r \tau^r`, and `L` has degree `n` over
`\GF{q}`. The *twist* by `c \in L^*` sends `g_i` to `c^{w_i} g_i`, where `w_i = (q^i - 1)/(q - 1)`.

Let `g_s` be the first nonzero coefficient after `\gamma`. The `w_s`-th powers have
`d_s = \gcd(w_s, q^n - 1)` *cosets* in `L^*`, and the list takes `g_s` from one fixed element of
each. The twists of those modules give every module with that `s`, `d_s` times.

Let `\gamma` have degree `m`. The map `x \mapsto x^{q^m}` changes neither `\gamma` nor the Frobenius
polynomial. So for `s = 1`, where `g_1 = 1`, one `g_r` from each of its orbits is enough. In a
normal basis, that `g_r` repeats a Lyndon word whose letters are `m` coordinates each. The length of
the word is the number of conjugates.
"""

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

import numpy as np

from ...arithmetic.arrays import Digits, Elements
from ...arithmetic.field import Field
from ..batches import BatchArithmetic, Shape, decoded, encoded
from ..integer_form import Integers, integer_type, to_digits
from ..lyndon import Words, word_count


class Stratum(NamedTuple):
    """The listed modules that have the same first nonzero ``g_s``, and the same ``conjugates``."""

    s: int
    #: The number ``d_s`` of values of ``g_s``.
    cosets: int
    #: The conjugates that each stands for: the length of its word if ``s = 1 < r``, else 1.
    conjugates: int
    #: How many coordinates of ``g_r`` make one letter of its Lyndon word.
    letter: int
    #: The number of listed modules.
    size: int


def strata(q: int, n: int, m: int, r: int) -> list[Stratum]:
    """Return the strata of rank ``r`` over ``GF(q^n)``, for a ``gamma`` of degree ``m``."""
    found = []
    for s in range(1, r + 1):
        cosets = gcd((q**s - 1) // (q - 1), q**n - 1)
        letter = m if s == 1 < r else n
        for t in range(1, n // letter + 1):
            if n // letter % t == 0:
                words = word_count(q**letter, t) - (t == 1)  # g_r is not zero
                tails = words * q ** (n * (r - s - 1)) if s < r else 1
                found.append(Stratum(s, cosets, t, letter, cosets * tails))
    return found


class Listing(NamedTuple):
    """All that defines the list, with none of Sage's objects."""

    shape: Shape
    strata: list[Stratum]
    #: The digits of ``gamma``, of the values for ``g_s``, and of a normal basis if one is needed.
    gamma: Digits
    representatives: Digits
    basis: Digits | None


class Modules(NamedTuple):
    """Some of the listed modules."""

    #: A row for each module: the position of its stratum, the ``d`` for which its automorphisms
    #: are the units of ``GF(q^d)``, and the number of its Frobenius polynomial.
    rows: Digits
    #: The digits of ``g_1, ..., g_r``.
    coefficients: Digits


def charpoly_numbers(rows: Integers, q: int, n: int) -> Digits:
    """
    Return the number of each ``X^r + ... + a_1 X + a_0``, from ``BatchArithmetic.charpolys``.

    The constant term ``a_0`` is known up to its leading coefficient. That is the lowest digit of
    the number, in base ``q``. The coefficients of ``a_1, ..., a_(r - 1)`` follow.
    """
    numbers = np.zeros(rows.shape[1], np.int64)
    for row in rows[n:][::-1]:
        numbers *= q
        numbers += row
    return numbers


def listed_modules(listing: Listing, positions: range, size: int) -> Iterator[Modules]:
    """Yield the modules in some positions, at most ``size`` at a time."""
    arithmetic, offset = BatchArithmetic(listing.shape), 0
    for number, stratum in enumerate(listing.strata):
        own = range(max(0, positions.start - offset), min(stratum.size, positions.stop - offset))
        offset += stratum.size
        for start in range(0, len(own), size):
            yield _in_stratum(arithmetic, listing, number, own[start : start + size])


def _in_stratum(
    arithmetic: BatchArithmetic, listing: Listing, number: int, positions: range
) -> Modules:
    """Return the modules in some positions of the stratum that has this number."""
    field, shape, stratum = arithmetic.field, listing.shape, listing.strata[number]
    rows = np.empty((3, len(positions)), np.int64)
    coefficients = np.empty((shape.r, field.degree, len(positions)), integer_type(field.p))
    for start in range(0, len(positions), arithmetic.size):
        batch = slice(start, start + arithmetic.size)
        g, count = _generators(field, listing, stratum, positions[batch]), len(positions[batch])
        coefficients[..., batch] = decoded(field, g[1:], count)
        rows[2, batch] = charpoly_numbers(arithmetic.charpolys(g, count), shape.Fq.q, field.n)
    rows[0], rows[1] = number, (d := gcd(field.n, stratum.s, shape.r))
    for i in range(stratum.s + 1, shape.r) if d > 1 else ():
        rows[1] = np.gcd(rows[1], i * coefficients[i - 1].any(axis=0))
    return Modules(rows.T, coefficients.transpose(2, 0, 1))


def _generators(field: Field, listing: Listing, stratum: Stratum, positions: range) -> Elements:
    """
    Return the coefficients ``gamma, g_1, ..., g_r`` of the modules in some positions of a stratum.

    From its lowest digits up, a position gives the coset of ``g_s``, the digits of the coefficients
    between ``g_s`` and ``g_r``, and the position of the Lyndon word of ``g_r``.
    """
    p, N, r, s = field.p, field.degree, listing.shape.r, stratum.s
    number = np.arange(positions.start, positions.stop, dtype=np.int64)
    digits = np.zeros((r + 1, N, len(positions)), integer_type(p))
    digits[0], digits[s] = listing.gamma[:, None], listing.representatives[0, :, None]
    if stratum.cosets > 1:
        number, coset = np.divmod(number, stratum.cosets)
        digits[s] = listing.representatives[coset].T
    if middle := N * max(0, r - s - 1):
        digits[s + 1 : r] = to_digits(number[None], p, middle + 1)[:-1].reshape(r - s - 1, N, -1)
        number //= p**middle
    if s < r:
        word = _words(listing.shape.Fq.q**stratum.letter, stratum.conjugates, number)
        period = to_digits(word, p, stratum.letter * listing.shape.Fq.e)
        digits[r].reshape(-1, *period.shape)[:] = period
    g = encoded(field, digits)
    if s < r and listing.basis is not None:
        g[r] = field.linear_map(listing.basis)(g[r])
    return g


def _words(alphabet: int, length: int, positions: Digits) -> Integers:
    """Return the nonzero Lyndon words in some positions, which may repeat but not fall or skip."""
    if length == 1:
        return (positions[None] + 1).astype(integer_type(alphabet + 1))
    first, last = int(positions[0]), int(positions[-1])
    return Words(alphabet, length, first).take(last - first + 1)[:, positions - first]
