r"""
Arithmetic in `L\{\tau\}`, where a polynomial is the array of its coefficients, lowest degree first
and with no zero at the end.

The coefficients of `\tau^i b` are the `i`-th conjugates of those of `b`, moved `i` places. These
rows form a band matrix, and a product `a b` is the combination of its rows by the coefficients of
`a`. Every algorithm here divides on the right. To divide on the left, pass to the opposite ring
with :meth:`Algebra.opposite`.
"""

from math import isqrt

import numpy as np

from ..arithmetic.arrays import Elements
from ..arithmetic.bands import Band
from ..arithmetic.charpoly import charpoly
from ..arithmetic.field import Field
from ..support.progress import steps


class Algebra:
    """
    The ring in which ``tau x = x^(q^twist) tau``. The twist is 1, or -1 for the opposite ring.
    """

    def __init__(self, field: Field, twist: int = 1) -> None:
        self.field, self.twist = field, twist

    def opposite(self, a: Elements) -> Elements:
        """
        Return the image of ``a`` under the isomorphism to the opposite ring, of twist ``-twist``.
        """
        return self.field.conjugate_each(a, -self.twist)

    def trimmed(self, a: Elements) -> Elements:
        """Return ``a`` without its leading coefficients that are zero."""
        if len(a) and np.count_nonzero(a[-1]):
            return a
        return a[: 1 + np.flatnonzero(~self.field.is_zero(a)).max(initial=-1)]

    def sum(self, a: Elements, b: Elements) -> Elements:
        """Return ``a + b``."""
        a, b = (a, b) if len(a) >= len(b) else (b, a)
        return (
            self.trimmed(np.concatenate([self.field.add(a[: len(b)], b), a[len(b) :]]))
            if len(b)
            else a
        )

    def difference(self, a: Elements, b: Elements) -> Elements:
        """Return ``a - b``."""
        return self.sum(a, self.field.neg(b))

    def product(self, a: Elements, b: Elements) -> Elements:
        """Return ``a * b``."""
        if not len(a) or not len(b):
            return a[:0]
        return Band(self.field, b, len(a), self.twist).combination(a)

    def divide(self, a: Elements, b: Elements) -> tuple[Elements, Elements]:
        """Return ``q, r`` with ``a = q * b + r``, and ``r`` shorter than ``b``."""
        field, count, d = self.field, len(a) - len(b) + 1, len(b) - 1
        if count <= 0:
            return a[:0], a
        unit = field.inverse(b[-1:])
        if count > 3:
            q, r = Band(field, field.mul(b, field.neg(unit)), count, self.twist).reduce(a)
            return field.mul(q, field.conjugates(unit[0], count, self.twist)), self.trimmed(r)
        # The usual step of Euclid's algorithm is too short to pay for a band.
        rows, a = field.conjugates(np.concatenate([b[:d], unit]), count, self.twist), a.copy()
        for i in reversed(range(count)):
            a[d + i] = field.mul(a[d + i], rows[i, d])
            if d:
                a[i : d + i] = field.sub(a[i : d + i], field.mul(rows[i, :d], a[d + i]))
        return a[d:], self.trimmed(a[:d])

    def monic(self, a: Elements, *others: Elements) -> tuple[Elements, ...]:
        """Multiply ``a`` and the others on the left by the one scalar that makes ``a`` monic."""
        unit = self.field.inverse(a[-1])
        return tuple(self.field.mul(x, unit) if len(x) else x for x in (a, *others))

    def euclid(
        self, a: Elements, b: Elements, cofactors: int = 0
    ) -> tuple[list[Elements], list[Elements]]:
        """
        Return ``[g, u, v]`` and ``[0, s, t]``, the last two rows of Euclid's algorithm.

        The right gcd is ``g = u a + v b``, and the left lcm is ``s a = -t b``. Each row has only
        its first ``1 + cofactors`` entries.
        """
        one, zero = self.field.ones(1), a[:0]
        old, new = [a, one, zero][: 1 + cofactors], [b, zero, one][: 1 + cofactors]
        for _ in steps(range(len(b) + 1), "Euclid's algorithm"):
            if not len(new[0]):
                break
            q, r = self.divide(old[0], new[0])
            rest = (
                self.difference(x, self.product(q, y))
                for x, y in zip(old[1:], new[1:], strict=True)
            )
            old, new = new, [r, *rest]
        return old, new

    def gcd(self, a: Elements, b: Elements) -> Elements:
        """Return the monic right gcd of two polynomials that are not both zero."""
        return self.monic(self.euclid(a, b)[0][0])[0]

    def power(self, a: Elements, exponent: int) -> Elements:
        """Return ``a`` to a positive power."""
        result = a
        for bit in bin(exponent)[3:]:
            result = self.product(result, result)
            result = self.product(result, a) if bit == "1" else result
        return result

    def power_modulo(self, a: Elements, exponent: int, modulus: Elements) -> Elements:
        """
        Return the remainder of a positive power of ``a``, on right division by ``modulus``.

        The remainder of ``x * y`` is that of ``x * (y % modulus)``, but ``x`` may not be reduced.
        So there is no repeated squaring: the remainder is multiplied on the left by one short power
        of ``a``, again and again.
        """
        size = min(exponent, len(modulus) // len(a) + 1)
        count, rest = divmod(exponent, size)
        factor, r = self.power(a, size), self.power(a, rest) if rest else self.field.ones(1)
        for _ in steps(range(count), "power"):
            r = self.divide(self.product(factor, r), modulus)[1]
        return r

    def reduced_norm(self, a: Elements) -> Elements:
        """
        Return the coefficients of the reduced norm of ``a``, as a polynomial in ``tau^n``.

        That norm is the characteristic polynomial of ``tau^n`` on the remainders modulo ``a``,
        times the product of the conjugates of the leading coefficient of ``a``.
        """
        field, d = self.field, len(a) - 1
        conjugates = field.conjugates(
            np.concatenate([field.mul(a[:d], field.neg(field.inverse(a[d]))), a[d:]]),
            field.n,
            self.twist,
        )
        M = field.identity(d, 1)
        for block in field.blocks(field.n, 2 * d):
            M = field.recurrence(conjugates[block, :d, None], M)[-d:]
        return field.mul(charpoly(field, field.elements(M))[:, 0], field.product(conjugates[:, d]))

    def expansion(self, digits: Elements, g: Elements) -> Elements:
        """
        Return the sum of the ``digits[k] * g^k``, for polynomials ``digits[k]``, by Horner's rule.
        """
        band = Band(self.field, g, len(digits) * len(g) + digits.shape[1], self.twist, True)
        total = g[:0]
        for digit in steps(digits[::-1], "Horner's rule"):
            total = self.sum(band.combination(total) if len(total) else total, self.trimmed(digit))
        return total

    def polynomial_in(self, c: Elements, g: Elements) -> Elements:
        """Return the sum of the ``c[k] g^k``, for scalars ``c``, as Paterson and Stockmeyer do."""
        field, r = self.field, len(g) - 1
        # The conjugates of g^size are used at every giant step, so they should fit in memory.
        size = field.blocks(isqrt(len(c)), r * min(field.n, r * len(c)))[0].stop
        powers, band = field.zeros(size + 1, size * r + 1), Band(field, g, size * r, self.twist)
        powers[0, 0] = field.ones()
        for k in range(size):
            powers[k + 1, : k * r + r + 1] = band.combination(powers[k, : k * r + 1])
        blocks = np.concatenate([c, field.zeros(-len(c) % size)]).reshape(-1, size, c.shape[-1])
        return self.expansion(field.matmul(blocks, powers[:-1, :-r]), powers[-1])

    def values(self, a: Elements, points: Elements) -> Elements:
        """Return the value of the operator ``a`` at each point."""
        field, total = self.field, self.field.zeros(len(points))
        for block in field.blocks(len(a), len(points)):
            orbit = field.conjugates(points, block.stop - block.start + 1, self.twist)
            total, points = field.add(total, field.dot(a[block], orbit[:-1])), orbit[-1]
        return total

    def act(self, c: Elements, g: Elements, points: Elements) -> Elements:
        """Return the value at each point of the sum of the ``c[k] g^k``, which is never formed."""
        field, total = self.field, self.field.zeros(len(points))
        sigma, g = field.frobenius(len(c) * len(g), len(points), self.twist), field.prepare(g)
        for k in steps(range(len(c))[::-1], "Horner's rule"):
            total = field.add(field.dot(g, sigma.orbit(total, len(g))), field.mul(points, c[k]))
        return total
