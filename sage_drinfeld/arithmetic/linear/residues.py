r"""
Integers modulo `p` as small floating-point numbers.

A digit is taken as a *centred* integer, of absolute value about `p / 2` at most. It is held by its
*residues*: its centred remainders by one or more small integers, which this file calls the
*moduli*. A small prime is its own only modulus. Sums of products are computed for each modulus on
its own, and ``reduce`` turns the results into the residues of digits again.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.linear.residues import residue_system
    sage: p = int(2^89 - 1)
    sage: system = residue_system(p, 10r)
    sage: x = system.encode(np.array([[int(2^80), p - 3r]], object))
    sage: system.decode(system.reduce(x * x)).tolist() == [[2^71, 9]]
    True
"""

from math import gcd, prod
from operator import mul

import numpy as np

from .. import bounds
from ..arrays import Digits, Residues, digit_type
from ..instructions import load_kernel
from . import costs

kernel = load_kernel("linear._residues")


def plain_centre(x: Residues, moduli: Residues, dtype: type) -> Residues:
    """Round ``x`` to integers, and return their centred residues for a column of moduli."""
    moduli = moduli.astype(x.dtype)
    x = np.rint(x)
    quotient = x * (1 / moduli)
    np.rint(quotient, out=quotient)
    quotient *= moduli
    x -= quotient
    return x.astype(dtype, copy=False)


centre = kernel.centre if kernel else plain_centre


class ResidueSystem:
    """Digits modulo a prime small enough to be its own modulus."""

    def __init__(self, p: int, moduli: list[int], length: int, terms: int) -> None:
        self.p = p
        #: The number of moduli.
        self.count = len(moduli)
        #: The largest absolute value of a residue.
        self.bound = max(moduli) // 2
        #: How many products of polynomials of ``length`` digits one sum may hold.
        self.terms = terms
        narrow = self.count == 1 and bounds.dot_product_is_exact(length, self.bound, np.float32)
        self.dtype: type = np.float32 if narrow else np.float64
        self._integer_moduli = np.array(moduli)[:, None]
        self._moduli = self._integer_moduli.astype(float)
        #: What the compiled kernel needs in order to reduce.
        self.tables: tuple[Residues, ...] = (self._moduli,)

    def encode(self, digits: Digits) -> Residues:
        """Return the residues of rows of digits."""
        if self.count == 1:
            return self._centre(digits[:, None].astype(self.dtype))
        centred = np.where(digits > self.p // 2, digits - self.p, digits)
        return self._centre((centred[:, None] % self._integer_moduli).astype(float))

    def decode(self, x: Residues) -> Digits:
        """Return the rows of digits that have these residues."""
        digits = x[:, 0].astype(np.int64)
        digits += digits >> 63 & self.p  # faster than %
        return digits

    def reduce(self, x: Residues) -> Residues:
        """Round ``x`` to integers, and reduce them modulo ``p``."""
        return self._centre(x)

    def _centre(self, x: Residues) -> Residues:
        return centre(x, self._moduli, self.dtype)


class MultimodularSystem(ResidueSystem):
    r"""
    Digits modulo a large prime, reduced by the explicit Chinese remainder theorem.

    Let `M` be the product of the moduli and `M_j = M / m_j`. An integer `x` with
    `|x| < M/4` is `\sum y_j M_j - a M`, where `y_j = x / M_j \bmod m_j` and `a`
    is the integer nearest to `\sum y_j / m_j`. Reduce the `M_j` and `M` modulo `p`,
    then take off the nearest multiple `b p`: every step is linear, with small
    numbers, and the result is at most `0.51 p` in absolute value.
    """

    def __init__(self, p: int, length: int) -> None:
        terms = costs.MULTIMODULAR_TERMS
        moduli: list[int] = []
        M, candidate = 1, 2 * bounds.largest_digit(length, terms) + 1
        while 2 * terms * (length + 1) * p**2 > M:
            if candidate < 3:
                raise ValueError("the field is too large for exact floating-point arithmetic")
            if gcd(candidate, M) == 1:
                moduli.append(candidate)
                M = prod(moduli)
            candidate -= 2
        super().__init__(p, moduli, length, terms)
        weights = [M // m % p for m in moduli] + [-M % p]
        self._inverses = np.array([[pow(M // m, -1, m)] for m in moduli], float)
        self._over_moduli = 1 / self._moduli.T
        self._over_p = np.array([[w / p for w in weights]])
        self._weights = weights
        self._weight_residues = np.array([[w % m for w in [*weights, -p]] for m in moduli], float)
        self.tables += (self._inverses, self._over_p, self._weight_residues)

    def decode(self, x: Residues) -> Digits:
        y = self._coordinates(x)
        if digit_type(self.p) is np.int64:
            # The reduced digit fits a word, so it does not matter that the sum wraps around.
            weights = np.array([*self._weights, -self.p])
            return np.einsum("j,ijl->il", weights, y.astype(np.int64)) % self.p
        rows = y[:, :-1].astype(np.int64).swapaxes(1, 2).tolist()
        # Not a matrix product: on Python integers, NumPy's corrupts memory if it is interrupted.
        digits = [sum(map(mul, self._weights, y)) % self.p for row in rows for y in row]
        return np.array(digits, digit_type(self.p)).reshape(len(x), x.shape[2])

    def reduce(self, x: Residues) -> Residues:
        if kernel is None:
            return self.plain_reduce(x)
        return kernel.reduce(x, self.tables)

    def plain_reduce(self, x: Residues) -> Residues:
        """Reduce with NumPy alone."""
        return self._centre(np.matmul(self._weight_residues, self._coordinates(self._centre(x))))

    def _coordinates(self, x: Residues) -> Residues:
        """Return the ``y_j``, ``a`` and ``b`` of the class's formula, along the middle axis."""
        y = np.empty((len(x), self.count + 2, x.shape[2]))
        y[:, :-2] = self._centre(x * self._inverses)
        np.rint(np.matmul(self._over_moduli, y[:, :-2]), out=y[:, -2:-1])
        np.rint(np.matmul(self._over_p, y[:, :-1]), out=y[:, -1:])
        return y


def is_own_modulus(p: int, length: int) -> bool:
    """Tell whether polynomials of ``length`` digits multiply exactly with ``p`` as only modulus."""
    return bounds.exact_terms(length, p // 2) >= costs.DIRECT_TERMS


def residue_system(p: int, length: int) -> ResidueSystem:
    """Return the cheapest system in which polynomials of ``length`` digits multiply exactly."""
    if is_own_modulus(p, length):
        return ResidueSystem(p, [p], length, bounds.exact_terms(length, p // 2))
    return MultimodularSystem(p, length)
