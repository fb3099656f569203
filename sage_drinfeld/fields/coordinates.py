r"""
Coordinates of `L = \GF{p}[z]/(f)` over a subfield `K`, in the basis `1, z, \dots, z^{n-1}`.

They are the remainder of an element's digit polynomial modulo the minimal
polynomial of `z` over `K`.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..arithmetic.arrays import Digits, Residues
from ..arithmetic.remainder import linear_map
from ..arithmetic.residues import ResidueSystem, residue_system
from . import pari


class Coordinates:
    """The map from digits in ``L`` to ``n`` rows of digits in ``K = GF(p)[w]/(g)``."""

    def __init__(
        self, p: int, f: tuple[int, ...], g: tuple[int, ...], alpha: tuple[int, ...]
    ) -> None:
        """``alpha`` lists the digits of the image of ``w`` in ``L``."""
        self._p, self._f, self._g, self._alpha = p, f, g, alpha
        self._degree, self._e = len(f) - 1, len(g) - 1

    def __call__(self, digits: Digits) -> Digits:
        if self._e == 1:
            return digits[..., None]
        rows = digits.reshape(-1, self._degree)
        if len(rows) <= self._degree:
            flat = self._remainders(rows)
        else:
            system, table = self._table
            flat = system.decode(system.reduce(linear_map(system.encode(rows), table)))
        return flat.reshape(*digits.shape[:-1], self._degree // self._e, self._e)

    @cached_property
    def _remainders(self) -> Callable[[Digits], Digits]:
        p, e, w = self._p, self._e, pari.generator(self._p, self._g)
        h = pari.minimal_polynomial(p, w, self._f, self._alpha)
        return lambda rows: pari.remainders(w, h, rows, p, e)

    @cached_property
    def _table(self) -> tuple[ResidueSystem, Residues]:
        system = residue_system(self._p, self._degree)
        images = self._remainders(np.eye(self._degree, dtype=np.int64))
        return system, system.encode(images.reshape(self._degree, self._degree))
