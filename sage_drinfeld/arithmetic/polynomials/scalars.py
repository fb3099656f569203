r"""
The field `\GF{q} = \GF{p}[z]/(h)`, as the coefficients of batches of polynomials.

A batch is an array indexed by the power of `T`, the power of `z`, and the polynomial. To multiply
`f` by a scalar with the digits `c_j` is to form `\sum_j c_j \, z^j f`. So once the *multiples*
`z^j f` are known, only products of integers are left. Their sums are reduced modulo `p` as seldom
as the type of the integers allows.
"""

import sys
from typing import TypeAlias

import numpy as np

from ..arrays import Digits

#: Polynomials over ``GF(q)``, indexed by the power of ``T``, the digit, and further axes.
Batch: TypeAlias = Digits


def _room(p: int, e: int, dtype: np.dtype[np.generic]) -> int:
    """Return how many products in ``GF(p^e)`` may be added to a digit without overflow."""
    if p == 2 or dtype.hasobject:  # an overflow keeps the parity
        return sys.maxsize
    return int((256**dtype.itemsize - 1 - p) // (e * p * (p - 1)))


class Scalars:
    """The field defined by a monic polynomial ``modulus`` over ``GF(p)``, constant term first."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        self.p, self.modulus, self.e = p, modulus, len(modulus) - 1
        self.q: int = p**self.e
        kinds = map(np.dtype, (np.uint8, np.uint16, np.uint32, np.uint64, object))
        #: The narrowest type of digit that holds a sum of two products.
        self.dtype = next(kind for kind in kinds if _room(p, self.e, kind) >= 2)
        #: How many times :meth:`add_product` may be called between two reductions.
        self.room = _room(p, self.e, self.dtype)
        self._z_to_the_e = np.array([-c % p for c in modulus[:-1]], self.dtype)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scalars) and (self.p, self.modulus) == (other.p, other.modulus)

    def __hash__(self) -> int:
        return hash((self.p, self.modulus))

    def zeros(self, length: int, *shape: int) -> Batch:
        """Return a batch of zero polynomials."""
        return np.zeros((length, self.e, *shape), self.dtype)

    def integer(self, k: int, *shape: int) -> Batch:
        """Return a batch in which every polynomial is the integer ``k``."""
        f = self.zeros(1, *shape)
        f[0, 0] = k % self.p
        return f

    def elements(self) -> Batch:
        """Return all the elements of the field."""
        return np.indices((self.p,) * self.e, self.dtype).reshape(1, self.e, self.q)

    def reduce(self, f: Batch) -> Batch:
        """Reduce the digits modulo ``p`` in place, and return the same array."""
        if self.p == 2:
            f &= 1
        elif self.dtype.hasobject:
            f %= self.p
        else:  # NumPy vectorises // by a constant, but not %
            multiple = f // self.p
            multiple *= self.p
            f -= multiple
        return f

    def multiples(self, f: Batch) -> list[Batch]:
        """Return ``f, z f, ..., z^(e - 1) f``."""
        multiples = [f]
        while len(multiples) < self.e:
            last = multiples[-1]
            shifted = last[:, -1:] * self._z_to_the_e.reshape(-1, *[1] * (f.ndim - 2))
            shifted[:, 1:] += last[:, :-1]
            multiples.append(self.reduce(shifted))
        return multiples

    def add_product(self, total: Batch, multiples: list[Batch], c: Batch) -> None:
        """
        Add ``c f`` to ``total`` without reducing, given the :meth:`multiples` of ``f``.

        Either ``c`` or ``f`` holds only scalars. The digits of ``c`` may be as large as ``p``.
        """
        for j, multiple in enumerate(multiples):
            total += multiple * c[:, j : j + 1]

    def scaled(self, f: Batch, c: Batch) -> Batch:
        """Return the polynomials ``f`` times the scalars ``c``."""
        first, *others = self.multiples(c)
        total = first * f[:, :1]
        self.add_product(total, others, f[:, 1:])
        return self.reduce(total)

    def power(self, c: Batch, exponent: int) -> Batch:
        """Raise scalars to a positive power."""
        result = c
        for bit in bin(exponent)[3:]:
            result = self.scaled(result, result)
            if bit == "1":
                result = self.scaled(result, c)
        return result

    def inverse(self, c: Batch) -> Batch:
        """Return the inverses of scalars, none of which may be zero."""
        count = c[0, 0].size
        if self.q <= 256 or count <= 1:
            return self.power(c, max(1, self.q - 2))
        # That power is long, so invert products of pairs instead: 1 / x = y / (x y).
        even = np.concatenate([c.reshape(1, self.e, count), self.integer(1, count % 2)], axis=2)
        pairs = even.reshape(1, self.e, 2, -1)
        products = self.scaled(pairs[:, :, :1], pairs[:, :, 1:])
        inverses = self.scaled(pairs[:, :, ::-1], self.inverse(products))
        return inverses.reshape(1, self.e, -1)[..., :count].reshape(c.shape)
