r"""
Coordinates of `L = \GF{p}[z]/(f)` over a subfield `K`, in the basis `1, z, \dots, z^{n-1}`.

The subfield is `K = \GF{p}[w]/(g)`, of degree `e`, and the embedding sends `w` to `\alpha \in L`.
Let `h` be the minimal polynomial of `z` over `K`. An element of `L` is a polynomial in `z` over
`\GF{p}`, whose coefficients are its *digits*. Its coordinates are the coefficients of the remainder
of that polynomial modulo `h`. So they come from one product with a table of the remainders of the
`z^i`.

Below, ``f``, ``g`` and ``alpha`` are tuples of coefficients in `\GF{p}`, lowest degree first.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from ..arithmetic import crossovers, threads, thresholds
from ..arithmetic.arrays import Digits, Residues
from ..arithmetic.backends.choice import field_of
from ..arithmetic.field import Description
from ..arithmetic.linear.blas import linear_map
from ..arithmetic.linear.matrices import coordinates
from ..arithmetic.linear.residues import ResidueSystem, residue_system
from ..support.checks import failed_check
from . import pari

#: In a field of at most so many digits, coordinates over a subfield take one product of integers.
INTEGER_TABLE_DIGITS = 48
#: The table of coordinates over a subfield is built by shifts of at most so many digits.
SHIFT_DIGITS = 32


def minimal_polynomial(
    p: int, g: tuple[int, ...], f: tuple[int, ...], alpha: tuple[int, ...]
) -> Digits:
    """Return the minimal polynomial of ``z`` over ``K``: a row of digits for each coefficient."""
    e, n = len(g) - 1, (len(f) - 1) // (len(g) - 1)
    if not crossovers.prefers_multiplied_roots(p, e, n):
        return pari.minimal_polynomial(p, g, f, alpha)
    L = field_of(Description(p, f, n))
    h = L.zeros(n + 1)  # highest degree first
    h[0] = L.ones()
    for i, root in enumerate(L.conjugates(L.generator, n), start=1):
        h[1 : i + 1] = L.sub(h[1 : i + 1], L.mul(h[:i], root))
    return coordinates(p, L.decode(L.powers(L.encode(np.array(alpha)), e)), L.decode(h[::-1]))


class Coordinates:
    """The map from the digits of an element of ``L`` to the digits of its ``n`` coordinates."""

    def __init__(
        self, p: int, f: tuple[int, ...], g: tuple[int, ...], alpha: tuple[int, ...]
    ) -> None:
        """``alpha`` lists the digits of the image of ``w`` in ``L``."""
        self._p, self._f, self._g, self._alpha = p, f, g, alpha
        self._degree, self._e = len(f) - 1, len(g) - 1
        self._n = self._degree // self._e
        self._kept: list[tuple[slice, Residues]] = []

    def __call__(self, digits: Digits) -> Digits:
        if self._e == 1:
            return digits[..., None]
        if not digits.size:
            return digits.reshape(*digits.shape[:-1], self._n, self._e)
        rows = digits.reshape(-1, self._degree)
        if self._degree <= INTEGER_TABLE_DIGITS and self._p < 2**28:
            flat = rows @ self._matrix % self._p
        else:
            flat = threads.on_cores(1, lambda: self._remainders(rows))
        return flat.reshape(*digits.shape[:-1], self._n, self._e)

    @cached_property
    def _matrix(self) -> Digits:
        return threads.on_cores(1, lambda: self._remainders(np.eye(self._degree, dtype=np.int64)))

    def _remainders(self, rows: Digits) -> Digits:
        system = self._system
        # h is right if the remainder of f is 0 and that of alpha is w. So reduce those two as well.
        polynomials = np.zeros((len(rows) + 2, self._degree + 1), rows.dtype)
        polynomials[0], polynomials[1, :-1], polynomials[2:, :-1] = self._f, self._alpha, rows
        x = system.encode(polynomials)
        total = np.zeros_like(x[..., :-1])
        total[..., :: self._e] = x[..., : self._n]
        for part, table in self._kept or self._tables():
            total += linear_map(x[..., self._n :][..., part], table)
        remainders = system.decode(system.reduce(total))
        remainders[1, 1] -= 1
        if remainders[:2].any():
            raise failed_check("the coordinates over the base field fail their check")
        return remainders[2:]

    @cached_property
    def _system(self) -> ResidueSystem:
        return residue_system(self._p, self._degree)

    def _tables(self) -> Iterator[tuple[slice, Residues]]:
        """
        Yield the remainders of ``z^n, ..., z^(ne)`` in blocks, each with its slice of that list.

        If there is only one block, it is kept for later calls.
        """
        powers, row = self._powers(), self._overflow[0]
        parts = threads.slices(self._degree + 1 - self._n, thresholds.CHUNK_BYTES // row.nbytes)
        for part in parts:
            block = part, np.concatenate(list(islice(powers, part.stop - part.start)))
            if len(parts) == 1:
                self._kept = [block]
            yield block

    def _powers(self) -> Iterator[Residues]:
        """Yield the remainders of ``z^n, z^(n+1), ...``, for ever."""
        overflow = self._overflow
        while 2 * len(overflow) <= min(SHIFT_DIGITS, self._degree // 2):
            overflow = np.concatenate([overflow, self._shift(overflow, overflow)])
        powers = overflow[:: self._e]
        while True:
            yield from powers[:, None]
            powers = self._shift(powers, overflow)

    def _shift(self, x: Residues, overflow: Residues) -> Residues:
        """
        Multiply the remainders ``x`` by ``z^k``, modulo ``h``.

        ``overflow`` lists the ``ke`` remainders of ``w^j z^(n+i)``, for ``i < k`` and ``j < e``.
        """
        size = len(overflow)
        shifted = linear_map(x[..., -size:], overflow)
        shifted[..., size:] += x[..., :-size]
        return self._system.reduce(shifted)

    @cached_property
    def _overflow(self) -> Residues:
        """The remainders of ``w^j z^n``, for ``j < e``."""
        system, p, e = self._system, self._p, self._e
        h = minimal_polynomial(p, self._g, self._f, self._alpha)
        g = system.encode(np.array([self._g[:-1]], h.dtype))
        rows = [-system.encode(h[:-1])]  # each lists n elements of K
        for _ in range(e - 1):
            following = -g * rows[-1][..., -1:]
            following[..., 1:] += rows[-1][..., :-1]
            rows.append(system.reduce(following))
        return np.stack(rows).swapaxes(1, 2).reshape(e, system.count, self._degree)
