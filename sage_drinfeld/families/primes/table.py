"""
The table of Frobenius polynomials that users hold. Its columns and arrays need no Sage.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NoReturn, SupportsIndex, overload
from zlib import crc32

import numpy as np

from ...arithmetic.arrays import Digits
from ...support.limits import integer
from ...support.types import Charpoly, Polynomial
from ..batches import as_polynomials
from ..integer_form import Integers
from .charpolys import Charpolys
from .column import ROWS_AT_ONCE, Column, ToSage
from .layout import Layout

Pair = tuple[Polynomial, Charpoly]
#: Some primes of a table: by their positions, or by a truth value for each prime.
Selection = slice | Sequence[SupportsIndex] | Digits


class FrobeniusTable:
    r"""
    The Frobenius polynomials of one module over `\GF{q}(T)`, at primes of one degree `n`.

    It can be read in three ways.

    - As *columns*, each a :class:`~sage_drinfeld.families.primes.column.Column` with one polynomial
      for each prime: :attr:`prime`, :attr:`charpoly`, :attr:`invariants` and :attr:`index`.
    - As a sequence of pairs ``(prime, chi)`` of Sage's polynomials, which are slow to make.
    - As NumPy arrays with a row for each prime: :attr:`primes`, :attr:`traces` and
      :meth:`coefficient`. A row lists the coefficients of a polynomial in `T`, constant term first.
      An element ``c`` of `\GF{q}` is the integer ``int(c)`` if `q` is prime, and otherwise
      ``c.to_integer()``. So arithmetic on those integers is that of the field only if `q` is prime.

    A slice, a list of positions or a Boolean array selects a smaller table, and ``+`` joins two.
    ``P in t`` tells whether the table has the monic prime ``P``.

    The table keeps a byte for each coefficient if `q \le 256`. Each array that it hands out is
    new, and has 64-bit integers, or Python's own if `q > 2^{31}`.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(5)[]
        sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2); t
        Frobenius table of 10 primes of degree 2 over GF(5), in rank 2
        sage: dict(t)[T^2 + 2]
        X^2 + (T + 1)*X + 2*T^2 + 4
        sage: list(t[t.prime == T^2 + 2])
        [(T^2 + 2, X^2 + (T + 1)*X + 2*T^2 + 4)]
        sage: t[-1] == list(t)[9], t[:4] + t[4:] == t, t[[3, 1]] == t[3::-2]
        (True, True, True)
        sage: loads(dumps(t)) == t
        True
    """

    def __init__(self, A: ToSage, layout: Layout, array: Integers) -> None:
        self._A, self._layout, self._array = A, layout, array

    def __repr__(self) -> str:
        primes = f"{len(self)} prime{'s' * (len(self) != 1)} of degree {self.degree}"
        text = f"Frobenius table of {primes} over GF({self._A.Fq.q}), in rank {self.rank}"
        return text + ", with structure" * self._layout.has_structure

    def __len__(self) -> int:
        return int(self._array.shape[1])

    @overload
    def __getitem__(self, which: Selection) -> "FrobeniusTable": ...
    @overload
    def __getitem__(self, which: int) -> Pair: ...
    def __getitem__(self, which: Selection | int) -> "FrobeniusTable | Pair":
        if isinstance(which, tuple):  # as np.where and np.nonzero return
            if len(which) != 1:
                raise TypeError(f"a table has one axis, not {len(which)}; list positions in [ ]")
            which = which[0]  # type: ignore[assignment]
        if isinstance(which, slice):
            return FrobeniusTable(self._A, self._layout, self._array[:, which])
        if isinstance(which, list | range) or isinstance(which, np.ndarray) and which.ndim:
            return FrobeniusTable(
                self._A, self._layout, self._array.take(self._positions(which), 1)
            )
        return next(iter(self[[integer("the index", which)]]))  # type: ignore[arg-type]

    def _positions(self, which: Sequence[SupportsIndex] | Digits) -> Digits:
        """Read a list of positions, or a mask."""
        chosen = np.asarray(which)
        if chosen.ndim != 1:
            raise IndexError(f"a table has one axis, but the index has the shape {chosen.shape}")
        if chosen.dtype == bool:
            if len(chosen) != len(self):
                raise IndexError(f"a mask of {len(chosen)} does not fit a table of {len(self)}")
            return np.flatnonzero(chosen)
        if chosen.dtype.kind not in "iu":
            chosen = np.array([integer("the index", i) for i in which], object)
        for i in chosen[(chosen < -len(self)) | (chosen >= len(self))][:1]:
            raise IndexError(f"there is no row {i} in a table of {len(self)}")
        return chosen.astype(np.int64, copy=False)

    def __iter__(self) -> Iterator[Pair]:
        for start in range(0, len(self), ROWS_AT_ONCE):
            some = slice(start, start + ROWS_AT_ONCE)
            rows = self._array[self._layout.whole_charpoly, some]
            charpolys = self._A.charpolys(rows, self.degree, self.rank)
            yield from zip(self[some].prime.polynomials(), charpolys, strict=True)

    def __contains__(self, x: object) -> bool:
        if isinstance(x, tuple):
            try:
                return len(x) == 2 and x in list(self[self.prime == x[0]])
            except TypeError:  # its first entry is no polynomial
                return False
        if isinstance(x, Column):
            raise TypeError("'in' looks for one prime in a table, and not for a column")
        try:
            return bool((self.prime == x).any())
        except TypeError:
            raise TypeError(
                f"'in' looks in a table for a monic prime of {self._A}, or for a pair "
                f"(prime, chi), and not for this {type(x).__name__}"
            ) from None

    def __mod__(self, _: object) -> NoReturn:
        # Left to Sage's polynomials, this would end in an error that does not name the cause.
        raise TypeError("a table has no arithmetic; use a column, such as t.prime or t.charpoly[i]")

    def __add__(self, other: "FrobeniusTable") -> "FrobeniusTable":
        if not isinstance(other, FrobeniusTable):
            return NotImplemented
        if (self._A, self._layout) != (other._A, other._layout):
            raise ValueError(
                "tables can be joined only if they have the same function ring, degree, rank and "
                f"structure=, unlike the {self} and the {other}"
            )
        return FrobeniusTable(self._A, self._layout, np.hstack([self._array, other._array]))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, FrobeniusTable)
            and (self._A, self._layout) == (other._A, other._layout)
            and np.array_equal(self._array, other._array)
        )

    def __reduce__(self) -> tuple[object, ...]:
        kind = "table with structure" if self._layout.has_structure else "table"
        return self._A.stored(kind, (self.degree, self.rank), self._array)

    @property
    def degree(self) -> int:
        """
        The degree `n` of the primes.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2)
            sage: t.degree
            2
        """
        return self._layout.n

    @property
    def rank(self) -> int:
        """
        The rank `r` of the module.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2)
            sage: t.rank
            2
        """
        return self._layout.r

    @property
    def prime(self) -> Column:
        """
        The column of the monic primes.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2)
            sage: sorted(t.prime.polynomials())
            [T^2 + 1, T^2 + T + 2, T^2 + 2*T + 2]
        """
        return self._column(self._layout.prime)

    @property
    def charpoly(self) -> Charpolys:
        """
        The Frobenius polynomials, as a :class:`~sage_drinfeld.families.primes.charpolys.Charpolys`.

        Their coefficients, their values and their discriminants are columns.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2)
            sage: t.charpoly(1).polynomials() == [chi(1) for prime, chi in t]
            True
        """
        return Charpolys(self._A, self.degree, list(map(self._column, self._layout.charpoly)))

    @property
    def invariants(self) -> tuple[Column, ...]:
        """
        The invariant factors of the module of points at each prime, as `r` monic columns.

        Each divides the next, and the first ones may be 1. The table needs ``structure=True``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(4, structure=True)
            sage: d1, d2 = t.invariants
            sage: bool((d1 * d2 == t.charpoly(1).monic()).all())
            True
            sage: int((d1 == 1).sum()), len(t)  # the cyclic reductions, and all
            (18, 18)
        """
        return tuple(map(self._column, self._structure()[:-1]))

    @property
    def index(self) -> Column:
        r"""
        The monic column of the indices of `A[\pi]` in the endomorphism rings of the reductions.

        Here `\pi` is the Frobenius. The column has 0 where the endomorphism ring is not
        commutative. The table needs ``structure=True``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: psi = DrinfeldModule(A, [T, 1, T + 1])
            sage: t = psi.frobenius_table(4, structure=True)
            sage: t.index.polynomials() == [psi.reduction(f).frobenius_index() for f, _ in t]
            True
        """
        return self._column(self._structure()[-1])

    @property
    def primes(self) -> Digits:
        """
        The monic primes, as an array with rows of length `n + 1`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: sorted(DrinfeldModule(A, [T, 1, 1]).frobenius_table(2).primes.tolist())
            [[1, 0, 1], [2, 1, 1], [2, 2, 1]]
        """
        return self.prime.array

    def coefficient(self, i: int) -> Digits:
        r"""
        Return the coefficients of `X^i`, as an array with rows of length
        `\lfloor (r - i) n / r \rfloor + 1`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: table = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(1)
            sage: list(table)
            [(T, X^2 + X + 2*T), (T + 2, X^2 + 2*X + T + 2)]
            sage: table.coefficient(0).tolist(), table.coefficient(1).tolist()
            ([[0, 2], [2, 1]], [[1], [2]])
        """
        if not 0 <= (i := integer("the power of X", i)) <= self.rank:
            raise ValueError(f"the power of X must be from 0 to {self.rank}, not {i}")
        return self._coefficient(i).array

    @property
    def traces(self) -> Digits:
        """
        The traces of the Frobenius, as an array: minus the coefficients of `X^{r-1}`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(1).traces.tolist()
            [[2], [1]]
        """
        return (-self._coefficient(self.rank - 1)).array

    def _coefficient(self, i: int) -> Column:
        return self._column(self._layout.charpoly[i]) if i < self.rank else self.charpoly[i]

    def _column(self, rows: slice) -> Column:
        f = as_polynomials(self._A.Fq, self._array[rows])
        return Column(self._A, f, rows.stop - rows.start, self._checksum)

    @cached_property
    def _checksum(self) -> int:
        """A checksum of the list of primes, by which columns tell whether they belong together."""
        checksum = 0
        for row in self._array[self._layout.prime][:-1]:  # the last row is all ones
            data = (
                str(row.tolist()).encode()
                if row.dtype.hasobject
                else np.ascontiguousarray(row).data
            )
            checksum = crc32(data, checksum)
        return checksum

    def _structure(self) -> list[slice]:
        if not self._layout.has_structure:
            raise AttributeError(
                "this table has neither the invariants nor the index: ask for them with the "
                "argument structure=True"
            )
        return self._layout.structure
