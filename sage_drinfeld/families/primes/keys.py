"""
Calling a user's key on a table, and counting the values that it gives the primes.

A *table* holds the Frobenius polynomials of one module at many primes. A *key* is a user's function
that takes a table, and returns a value for each prime. The value at one prime is an integer, a
polynomial, or a tuple of values. Which it is, and how the tuples nest, is its *form*. To be
counted, a value is flattened into a row of integers. A polynomial becomes its *number*, whose
digits in base ``q`` are its coefficients.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from operator import index
from typing import Literal, NamedTuple, SupportsIndex, TypeAlias, TypeGuard

import numpy as np

from ...arithmetic.arrays import Digits
from ...arithmetic.polynomials.scalars import Batch, Scalars
from ...support.interrupts import guarded
from ...support.types import Polynomial
from ..batches import as_polynomials, as_rows
from ..integer_form import to_digits, to_integers
from ..running.tallies import Tally, tally_of, total, with_another
from .column import Column, ToSage, batch_of
from .table import FrobeniusTable

Key = Callable[[FrobeniusTable], object]
Value: TypeAlias = "int | Polynomial | tuple[Value, ...]"
Form: TypeAlias = "Literal['integer', 'polynomial'] | tuple[Form, ...]"

_FROM_KEY = "This error comes from the key."
#: How many primes may be added to a table, to learn which way round the key's result lies.
_EXTRA_PRIMES = 3
#: The number of values from which the collisions of Sage's hashes take most of the time.
_MANY_VALUES = 10**5


class Counts(NamedTuple):
    """How often each value of one key was met: their form, and tallies that are yet to be added."""

    form: Form = ()
    tallies: tuple[Tally, ...] = ()

    def plus(self, other: "Counts") -> "Counts":
        """Return the sum of two counts by the same key."""
        if not other.tallies:
            return self
        if self.tallies and self.form != other.form:
            error = ValueError(
                "the key must return rows of the same length and kind for every table"
            )
            error.add_note(_FROM_KEY)
            raise error
        return Counts(other.form, with_another(self.tallies, total(other.tallies)))

    @guarded
    def counter(self, ring: ToSage) -> Counter[Value]:
        """Return the counts as users get them."""
        if not self.tallies:
            return Counter()
        rows, counts, _ = total(self.tallies)
        entries = iter(rows.T)

        def values(form: Form) -> Iterable[Value]:
            if isinstance(form, tuple):
                return zip(*map(values, form), strict=True) if form else [()] * len(rows)
            if form == "integer":
                return list(next(entries).tolist())
            numbers, which = np.unique(next(entries), return_inverse=True)
            return map(
                ring.polynomials(_from_numbers(ring.Fq, numbers)).__getitem__, which.tolist()
            )

        items = list(zip(values(self.form), counts.tolist(), strict=True))
        if len(items) > _MANY_VALUES and "polynomial" in str(self.form):
            # Hundreds of Sage's polynomials share each hash, and a dictionary compares them all.
            # That is several times quicker if they come together, and so stay in the cache.
            items.sort(key=lambda item: hash(item[0]))
        return Counter(dict(items))


def counts_by(key: Key, table: FrobeniusTable) -> Counts:
    """Count the values of the key at the primes of a table."""
    if not len(table):
        return Counts()
    try:
        form, entries = _flat_values(key, table)
    except Exception as error:
        error.add_note(_FROM_KEY)
        raise
    rows = np.stack(entries).T if entries else np.empty((len(table), 0), np.int64)
    return Counts(form, (tally_of(rows[: len(table)]),))


def _flat_values(key: Key, table: FrobeniusTable) -> tuple[Form, list[Digits]]:
    """
    Call the key. Return the form of its values, and an array over the primes for each entry.

    Two arrays for two primes might be a row for each prime, or two entries of each value. Only the
    key knows, so then it is called again with the first prime appended, up to three times. The
    arrays then include those extra primes.
    """
    given = key(table)
    for _ in range(_EXTRA_PRIMES):
        if not _is_ambiguous(given, len(table)):
            break
        given = key(table := table + table[:1])
    return _flattened(given, len(table))


def _is_sequence(x: object) -> TypeGuard[Sequence[object]]:
    return isinstance(x, list | tuple | range) or isinstance(x, np.ndarray) and x.ndim > 0


def _lists_entries(given: object, count: int) -> TypeGuard[Sequence[object]]:
    """Tell whether a key's result lists the entries of the values, and not the primes."""
    if not isinstance(given, tuple | list) or not given:
        return False
    if len(given) == count:
        return isinstance(given[0], Column)
    if isinstance(given, tuple) and _is_sequence(given[0]):
        return True
    return any(isinstance(x, Column) for x in given)


def _is_ambiguous(given: object, count: int) -> bool:
    """Tell whether a key's result could list either the primes or the entries of the values."""
    if _lists_entries(given, count):
        return any(_is_ambiguous(x, count) for x in given)
    if not (_is_sequence(given) and len(given) == count and _is_sequence(first := given[0])):
        return False
    return len(first) == count or any(_is_sequence(x) or isinstance(x, Column) for x in first[:1])


def _flattened(given: object, count: int) -> tuple[Form, list[Digits]]:
    """Read what the key returned for a table of ``count`` primes."""
    if isinstance(given, Column):
        Fq, f = batch_of(given)
        _check_shape(f.shape[-1:], count)
        return "polynomial", [_numbers(Fq, f)]
    if _lists_entries(given, count):
        forms, entries = zip(*(_flattened(x, count) for x in given), strict=True)
        return forms, [array for arrays in entries for array in arrays]
    values = _integers(given, count)
    return (
        ("integer", [values]) if values.ndim == 1 else (("integer",) * values.shape[1], [*values.T])
    )


def _check_shape(shape: tuple[int, ...], count: int) -> None:
    if len(shape) not in (1, 2) or shape[0] != count:
        raise ValueError(
            "the key must return an integer, a row of integers or a polynomial for each prime, or "
            f"a tuple of such arrays and columns, but for {count} primes it gave the shape {shape}"
        )


def _integers(given: object, count: int) -> Digits:
    """Return a result of the key as an array of ``int64``, or else of Python's integers."""
    if isinstance(given, np.ma.MaskedArray):
        raise TypeError("the key must return integers, not a masked array")
    try:
        values = np.asarray(given, None if isinstance(given, np.ndarray) else object)
        _check_shape(values.shape, count)
        if np.can_cast(values.dtype, np.int64):
            return values.astype(np.int64, copy=False)
        exact = np.array([_integer(value) for value in values.ravel().tolist()], object)
    except (TypeError, ValueError):
        if not _has_polynomial(given):
            raise
        raise TypeError(
            "the key must return the column itself, such as t.charpoly[1], and not a list of "
            "Sage's polynomials"
        ) from None
    fits = not exact.size or -(2**63) <= exact.min() <= exact.max() < 2**63
    return exact.astype(np.int64 if fits else object).reshape(values.shape)


def _has_polynomial(given: object) -> bool:
    """Tell whether some nested lists hold one of Sage's polynomials. Sage may not be loaded."""
    return (
        any(map(_has_polynomial, given))
        if _is_sequence(given)
        else hasattr(type(given), "is_monic")
    )


def _integer(value: SupportsIndex) -> int:
    try:
        return int(value) if isinstance(value, np.bool_) else int(index(value))
    except TypeError:
        kind = type(value).__name__
        raise TypeError(
            f"the key must return integers, in rows of one length, not the {kind} {value!r}"
        ) from None


def _numbers(Fq: Scalars, f: Batch) -> Digits:
    """Return the number of each polynomial, as ``int64`` or else as Python's integers."""
    numbers = to_integers(as_rows(Fq, f), Fq.q, len(f))[0]
    return numbers if numbers.dtype == object else numbers.astype(np.int64)


def _from_numbers(Fq: Scalars, numbers: Digits) -> Batch:
    """Undo :func:`_numbers`."""
    length, largest = 1, int(numbers.max())
    while Fq.q**length <= largest:
        length += 1
    return as_polynomials(Fq, to_digits(numbers[None], Fq.q, length))
