"""
Rebuilding stored tables and columns. The manual's development page describes the format.
"""

from ...support.types import Polynomials
from ..batches import as_polynomials, charpoly_lengths, consecutive
from ..conversion import Conversion, PackedArray, unpacked
from .charpolys import Charpolys
from .column import Column
from .layout import Layout
from .table import FrobeniusTable


def restore_table(A: Polynomials, n: int, r: int, array: PackedArray) -> FrobeniusTable:
    """Rebuild a table that has only the Frobenius polynomials."""
    return FrobeniusTable(Conversion(A), Layout(n, r, False), unpacked(*array))


def restore_table_with_structure(
    A: Polynomials, n: int, r: int, array: PackedArray
) -> FrobeniusTable:
    """Rebuild a table that has the invariants and the index too."""
    return FrobeniusTable(Conversion(A), Layout(n, r, True), unpacked(*array))


def restore_charpolys_at_primes(
    A: Polynomials, checksum: int | None, n: int, r: int, rows: PackedArray
) -> Charpolys:
    """Rebuild the Frobenius polynomials of a table, given the checksum of its primes."""
    conversion, array = Conversion(A), unpacked(*rows)
    a = (as_polynomials(conversion.Fq, array[some]) for some in consecutive(charpoly_lengths(n, r)))
    return Charpolys(conversion, n, [Column(conversion, f, len(f), checksum) for f in a])


def restore_column_at_primes(
    A: Polynomials, checksum: int | None, width: int, rows: PackedArray
) -> Column:
    """Rebuild a column, given the checksum of its primes."""
    conversion = Conversion(A)
    return Column(conversion, as_polynomials(conversion.Fq, unpacked(*rows)), width, checksum)


def restore_charpolys(A: Polynomials, n: int, r: int, rows: PackedArray) -> Charpolys:
    """Rebuild Frobenius polynomials that were stored with no checksum."""
    return restore_charpolys_at_primes(A, None, n, r, rows)


def restore_column(A: Polynomials, width: int, rows: PackedArray) -> Column:
    """Rebuild a column that was stored with no checksum."""
    return restore_column_at_primes(A, None, width, rows)
