r"""
The Frobenius polynomials of a table, as polynomials in `X` whose coefficients are columns.
"""

from collections.abc import Iterator
from typing import NoReturn, SupportsIndex

import numpy as np

from ...arithmetic.polynomials import matrices
from ...arithmetic.polynomials.chunks import in_chunks
from ...support import limits
from ..integer_form import integer_type
from .column import Column, ToSage, batch_of, checksum_of, with_polynomials


class Charpolys:
    r"""
    The Frobenius polynomial `\chi \in A[X]` at each prime of a table.

    ``chi[i]`` is the column of the coefficients of `X^i`. ``chi(a)`` is the column of the values at
    ``a``, which is a column, an element of `A` or of `\GF{q}`, or an integer. ``tuple(chi)`` has
    all the coefficients.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(1)
        sage: t.charpoly
        Frobenius polynomials of degree 2 at 2 primes
        sage: [chi for prime, chi in t]
        [X^2 + X + 2*T, X^2 + 2*X + T + 2]
        sage: t.charpoly[1].polynomials(), t.charpoly(T).polynomials()
        ([1, 2], [T^2, T^2 + 2])
    """

    def __init__(self, A: ToSage, n: int, lower: list[Column]) -> None:
        """The primes have degree ``n``, and ``lower`` has the coefficients below the leading 1."""
        self._A, self._n, self._lower = A, n, lower

    def __repr__(self) -> str:
        count = batch_of(self._lower[0])[1].shape[-1]
        primes = f"{count} prime{'s' * (count != 1)}"
        return f"Frobenius polynomials of degree {len(self._lower)} at {primes}"

    def __reduce__(self) -> tuple[object, ...]:
        rows = np.concatenate([column.array.T for column in self._lower])
        numbers = checksum_of(self._lower[0]), self._n, len(self._lower)
        return self._A.stored(
            "charpolys at primes", numbers, rows.astype(integer_type(self._A.Fq.q))
        )

    def __getitem__(self, power: SupportsIndex) -> Column:
        i, r = limits.integer("the power of X", power), len(self._lower)
        return self._lower[i] if 0 <= i < r else self._lower[0][-1] + (i == r)

    def __iter__(self) -> Iterator[Column]:
        return map(self.__getitem__, range(len(self._lower) + 1))

    def __call__(self, point: object) -> Column:
        value = self._lower[-1] + point
        for coefficient in reversed(self._lower[:-1]):
            value = value * point + coefficient
        return value

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError(
            "t.charpoly has a polynomial in X for each prime; use its coefficients, which are the "
            "columns t.charpoly[i], or all of them as tuple(t.charpoly)"
        )

    __bool__ = __eq__ = __ne__ = __contains__ = __array__ = __array_function__ = _refuse
    # Left to Sage's polynomials, these would end in errors that do not name the cause.
    __add__ = __sub__ = __mul__ = __truediv__ = __floordiv__ = __mod__ = __divmod__ = _refuse
    __radd__ = __rsub__ = __rmul__ = __neg__ = __pow__ = _refuse

    def discriminant(self) -> Column:
        r"""
        Return the column of the discriminants with respect to `X`.

        ALGORITHM: The determinant of the Hankel matrix of the power sums of the roots, by Bareiss's
        elimination.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(3)
            sage: t.charpoly.discriminant().polynomials() == [chi.discriminant() for _, chi in t]
            True
        """
        r, a = len(self._lower), [batch_of(c)[1] for c in self._lower]
        width = self._n * (r - 1) + 1
        f = in_chunks(matrices.discriminant, self._A.Fq, *a, coefficients=width * r * r)
        return with_polynomials(self._lower[0], f, width)
