r"""
Columns: one polynomial of `A = \GF{q}[T]` for each prime of a table. They need no Sage.
"""

from collections.abc import Callable
from functools import partial
from typing import NoReturn, Protocol, SupportsIndex

import numpy as np

from ...arithmetic.arrays import Digits
from ...arithmetic.polynomials import euclid, factors, ring
from ...arithmetic.polynomials.chunks import in_chunks, size_in_bytes
from ...arithmetic.polynomials.scalars import Batch, Scalars
from ...support import limits
from ...support.checks import warn
from ...support.memory import memory_bytes
from ...support.types import Charpoly, Polynomial
from ..batches import as_rows
from ..integer_form import Integers
from ..running.stand_ins import TakesStandIns, is_whole

_COMMON = (
    "To compare two modules, keep their common primes: let B be the product of the bad_primes() "
    "of both, and replace each table t by t[t.prime.gcd(B) == 1]"
)


class ToSage(Protocol):
    """The ring ``A``, as tables and columns need it: ``Conversion``, or else ``WithoutSage``."""

    Fq: Scalars

    def batch_of(self, x: object) -> Batch | None: ...
    def polynomials(self, f: Batch) -> list[Polynomial]: ...
    def charpolys(self, rows: Integers, n: int, r: int) -> list[Charpoly]: ...
    def stored(
        self, kind: str, numbers: tuple[int | None, ...], rows: Integers
    ) -> tuple[object, ...]: ...


class Column(TakesStandIns):
    r"""
    One polynomial of `A = \GF{q}[T]` for each prime of a table.

    Code for a column reads like the Sage code for one of its polynomials, and has the same meaning.
    It runs at all the primes at once.

    ================================================  ==========================================
    ``c + d``, ``c - d``, ``-c``, ``c * d``, ``c^k``  columns
    ``c // d``, ``c % d``                             columns: the quotients and the remainders
    ``c[i]``                                          a column: the coefficients of `T^i`
    ``c(d)``                                          a column: the values at ``d``
    ``c == d``, ``c != d``                            Boolean arrays, with an entry for each prime
    ================================================  ==========================================

    Here ``d`` is a column of the same length, an element of `A` or of `\GF{q}`, or an integer,
    which is read modulo the characteristic. It may also stand on the left, except that Sage's
    own elements may refuse ``d // c`` and ``d % c``: write ``(0*c + d) % c``.

    Two columns are paired by position. If they belong to different primes, there is a warning.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2)
        sage: c = t.prime; c
        Column of 3 polynomials of degree 2 over GF(3)
        sage: c.polynomials()
        [T^2 + 2*T + 2, T^2 + T + 2, T^2 + 1]
        sage: ((c^2 + T) % (T^2 + 1)).polynomials()
        [2*T, 0, T]
        sage: (c(1) == 2).tolist()
        [True, False, True]
    """

    __array_ufunc__ = None  # so that NumPy's integers leave their operators to ours

    def __init__(self, A: ToSage, f: Batch, width: int, checksum: int | None = None) -> None:
        self._A, self._Fq, self._f = A, A.Fq, ring.trimmed(f)
        #: A checksum of the list of primes. Columns that were stored without one have ``None``.
        self._checksum = checksum
        #: The length of a row of ``array``. It comes from bounds, and never from the polynomials,
        #: so it is the same for every table that a key is given.
        self._width = max(1, width)

    def __repr__(self) -> str:
        count, d = self._f.shape[-1], ring.degrees(self._f)
        text = f"Column of {count} polynomial{'s' * (count != 1)}"
        if count:
            text += f" of degree {d.min()}" + f" to {d.max()}" * bool(d.min() < d.max())
        return f"{text} over GF({self._Fq.q})"

    def __reduce__(self) -> tuple[object, ...]:
        numbers = self._checksum, self._width
        return self._A.stored("column at primes", numbers, as_rows(self._Fq, self._f))

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a column is neither true nor false, since it has a polynomial for each prime; "
            "use (column != 0).any() or .all()"
        )

    def __iter__(self) -> NoReturn:
        raise TypeError("cannot loop over a column; use column.polynomials() or column.array")

    def __contains__(self, _: object) -> NoReturn:
        raise TypeError("cannot search a column with 'in'; use (column == x).any()")

    def __array_function__(self, *_: object) -> NoReturn:
        # Some of NumPy's functions, such as array_equal, would take the error below for an answer.
        raise TypeError(
            "a column is not an array of integers; use column.array for its coefficients, or "
            "(c == d).all() to compare two columns"
        )

    def __array__(self, *_: object, **__: object) -> NoReturn:
        raise TypeError(
            "a column is not an array of integers; use column.array for its coefficients"
        )

    def _operand(self, x: object) -> tuple[Batch, int]:
        """Return the other operand as a batch of polynomials, and its width."""
        if isinstance(x, Column):
            A, g, width = x._A, x._f, x._width  # noqa: SLF001
            if A is not self._A and A != self._A:
                raise TypeError(f"cannot combine a column over {self._A} with one over {A}")
            if (theirs := g.shape[-1]) != (ours := self._f.shape[-1]):
                raise ValueError(
                    f"cannot combine columns of lengths {ours} and {theirs}. {_COMMON}"
                )
            if len({self._checksum, x._checksum} - {None}) > 1:  # noqa: SLF001
                warn(f"columns for different primes are paired by position. {_COMMON}")
            return g, width
        f = self._Fq.integer(int(x), 1) if is_whole(x) else self._A.batch_of(x)  # type: ignore[call-overload]
        if f is None:
            raise TypeError(
                f"cannot combine a column over {self._A} with this {type(x).__name__}; use a "
                "column, an element of that ring or of its field, or an integer"
            )
        return f, len(f)

    def _new(self, operation: Callable[..., Batch], width: int, *operands: Batch) -> "Column":
        return with_polynomials(self, in_chunks(operation, self._Fq, *operands), width)

    def __add__(self, other: object) -> "Column":
        g, width = self._operand(other)
        return self._new(ring.add, max(self._width, width), self._f, g)

    def __sub__(self, other: object) -> "Column":
        g, width = self._operand(other)
        return self._new(ring.subtract, max(self._width, width), self._f, g)

    def __rsub__(self, other: object) -> "Column":
        return -self + other

    def __neg__(self) -> "Column":
        return self._new(ring.negative, self._width, self._f)

    def __mul__(self, other: object) -> "Column":
        g, width = self._operand(other)
        check_size(self._Fq, len(self._f) + len(g) - 2, self._f.shape[-1])
        return self._new(ring.product, self._width + width - 1, self._f, g)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: SupportsIndex) -> "Column":
        if (k := limits.integer("the exponent of a column", exponent)) < 0:
            raise ValueError(f"the exponent of a column must not be negative, unlike {k}")
        return with_polynomials(
            self, checked_power(self._Fq, self._f, k), (self._width - 1) * k + 1
        )

    def _is_below(self, g: Batch) -> bool:
        """Tell whether each of ``g`` has a higher degree than every polynomial of this column."""
        return len(g) > len(self._f) and bool(ring.is_nonzero(g[len(self._f) :]).all())

    def __floordiv__(self, other: object) -> "Column":
        g, _ = self._operand(other)
        if self._is_below(g):
            return with_polynomials(self, self._f[:1] * 0, self._width)
        return self._new(_quotient, self._width, self._f, _nonzero(g))

    def __rfloordiv__(self, other: object) -> "Column":
        f, width = self._operand(other)
        return self._new(_quotient, width, f, _nonzero(self._f))

    def __mod__(self, other: object) -> "Column":
        g, width = self._operand(other)
        if self._is_below(g):
            return with_polynomials(self, self._f, min(self._width, width - 1))
        return self._new(_remainder, min(self._width, width - 1), self._f, _nonzero(g))

    def __rmod__(self, other: object) -> "Column":
        f, width = self._operand(other)
        return self._new(_remainder, min(width, self._width - 1), f, _nonzero(self._f))

    def __eq__(self, other: object) -> Digits:  # type: ignore[override]
        return ~(self != other)

    def __ne__(self, other: object) -> Digits:  # type: ignore[override]
        return ring.differ(self._f, self._operand(other)[0])

    def __getitem__(self, power: SupportsIndex) -> "Column":
        if isinstance(power, np.ndarray | list | slice):
            raise TypeError("column[i] is the coefficient of T^i; index the table to get primes")
        i = limits.integer("the power of T", power)
        f = self._f[i : i + 1] if 0 <= i < len(self._f) else self._f[:1] * 0
        return with_polynomials(self, f, 1)

    def __call__(self, point: object) -> "Column":
        x, width = self._operand(point)
        check_size(self._Fq, (len(self._f) - 1) * (len(x) - 1), self._f.shape[-1])
        values = ring.values if len(x) > 1 else euclid.values_at_scalars
        return self._new(values, (self._width - 1) * (width - 1) + 1, self._f, x)

    def gcd(self, other: object) -> "Column":
        """
        Return the monic greatest common divisors with a column or with one polynomial.

        ALGORITHM: Euclid's, one coefficient at a time, so that every prime takes the same steps.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2)
            sage: (t.prime + 1).gcd(T^3 - T).polynomials()
            [T^2 + 2*T, T^2 + T, T^2 + 2]
        """
        g, width = self._operand(other)
        return self._new(euclid.gcd, max(self._width, width), self._f, g)

    def degree(self) -> Digits:
        """
        Return the degrees, as an array of integers. That of zero is -1.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2)
            sage: (t.prime - T^2 - 1).degree().tolist()
            [1, 1, -1]
        """
        return ring.degrees(self._f).astype(np.int64)

    def leading_coefficient(self) -> "Column":
        """
        Return the leading coefficients, as a column of constants. That of zero is 0.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2)
            sage: (t.prime - T^2 - 1).leading_coefficient().polynomials()
            [2, 1, 0]
        """
        return self._new(lambda _, f: ring.leading_coefficients(f), 1, self._f)

    def monic(self) -> "Column":
        """
        Divide each polynomial by its leading coefficient. Zero stays zero.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2)
            sage: bool((t.charpoly[0].monic() == t.prime).all())
            True
        """
        return self._new(ring.monic, self._width, self._f)

    def squarefree_part(self) -> "Column":
        """
        Return the products of the monic primes that divide each polynomial an odd number of times.

        Zero stays zero.

        ALGORITHM: Repeated gcds with the derivative, and a `p`-th root where that vanishes.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(1)
            sage: (2 * T^3 * t.prime).squarefree_part().polynomials()
            [1, T^2 + 2*T]
        """
        return self._new(factors.squarefree_part, self._width, self._f)

    def is_squarefree(self) -> Digits:
        """
        Tell which polynomials have no repeated factor, as a Boolean array. It is false at zero.

        ALGORITHM: The gcd with the derivative.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(1)
            sage: (T * t.prime).is_squarefree().tolist()
            [False, True]
        """
        return factors.is_squarefree(self._Fq, self._f)

    def is_irreducible(self) -> Digits:
        r"""
        Tell which polynomials are irreducible, as a Boolean array. It is false at constants and 0.

        ALGORITHM: Rabin's test, with the matrix of `x \mapsto x^q` modulo each polynomial. Over a
        small field, the polynomials that have a root are set aside first.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(5)
            sage: found = t.charpoly(1).is_irreducible()
            sage: found.tolist() == [chi(1).is_irreducible() for prime, chi in t]
            True
        """
        return factors.is_irreducible(self._Fq, self._f)

    def polynomials(self) -> list[Polynomial]:
        """
        Return the list of Sage's polynomials, which is slow to make beside all else here.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(1).prime.polynomials()
            [T, T + 2]
        """
        starts = range(0, self._f.shape[-1], ROWS_AT_ONCE)
        return [f for i in starts for f in self._A.polynomials(self._f[..., i : i + ROWS_AT_ONCE])]

    @property
    def array(self) -> Digits:
        r"""
        The coefficients, as a new array with a row for each prime and the constant term first.

        An element ``c`` of `\GF{q}` is the integer ``int(c)`` if `q` is prime, and otherwise
        ``c.to_integer()``. The length of the rows depends only on how the column was computed, so
        they may all end in zeros.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(1)
            sage: (t.prime^2).array.tolist()
            [[0, 0, 1], [1, 1, 1]]
        """
        check_size(self._Fq, self._width - 1, self._f.shape[-1])
        return ring.padded(as_rows(self._Fq, self._f).astype(wide_type(self._Fq.q)), self._width).T


#: The number of primes whose polynomials become Sage's objects at once.
ROWS_AT_ONCE = 512


def wide_type(q: int) -> np.dtype[np.generic]:
    """Return the type of the arrays that users get, in which a product cannot overflow."""
    return np.dtype(np.int64 if q <= 2**31 else object)


def batch_of(column: Column) -> tuple[Scalars, Batch]:
    """Return the field and the polynomials of a column."""
    return column._Fq, column._f  # noqa: SLF001


def checksum_of(column: Column) -> int | None:
    """Return the checksum of the primes of a column, if it is known."""
    return column._checksum  # noqa: SLF001


def with_polynomials(column: Column, f: Batch, width: int) -> Column:
    """Return another column for the same primes."""
    return Column(column._A, f, width, checksum_of(column))  # noqa: SLF001


def check_size(Fq: Scalars, degree: int, count: int) -> None:
    """Refuse to make so many polynomials of this degree, if that is past the limits."""
    limits.check("the degree of a column", degree, limits.DEGREE)
    if (size := size_in_bytes(Fq, (degree + 1) * count) >> 20) > 64:
        limits.check("the size in MiB of this column", size, memory_bytes() // 4 >> 20)


def checked_power(Fq: Scalars, f: Batch, k: int) -> Batch:
    """Return the ``k``-th powers of some polynomials, unless they are past the limits."""
    check_size(Fq, (len(f) - 1) * k, f.shape[-1])
    return in_chunks(partial(ring.power, exponent=k), Fq, f, coefficients=2 * (len(f) - 1) * k + 2)


def _nonzero(divisors: Batch) -> Batch:
    if zeros := int(np.count_nonzero(~ring.is_nonzero(divisors))):
        where = f", at {zeros} of {divisors.shape[-1]} primes" * (divisors.shape[-1] > 1)
        raise ZeroDivisionError(f"a column is divided by the zero polynomial{where}")
    return divisors


def _quotient(F: Scalars, f: Batch, g: Batch) -> Batch:
    return euclid.Divisor(F, g).quotient(f)


def _remainder(F: Scalars, f: Batch, g: Batch) -> Batch:
    return euclid.Divisor(F, g).remainder(f)
