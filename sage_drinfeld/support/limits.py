"""
The sizes past which a request is refused before anything is allocated.

EXAMPLES::

    sage: from sage_drinfeld.support.limits import check_degree
    sage: check_degree(10^12)
    Traceback (most recent call last):
    ...
    ValueError: the degree in tau is 1000000000000, above the limit of 1000000
"""

from collections.abc import Callable
from operator import index
from typing import SupportsIndex

from .memory import memory_bytes, spare_bytes

#: Bits in the characteristic.
CHARACTERISTIC_BITS = 4096
#: Bits in an element of the field, or of a ring of some precision over it.
ELEMENT_BITS = 2**22
#: Bits in a matrix or in an Ore polynomial.
ARRAY_BITS = 2**28
#: Precision of a cohomology module.
PRECISION = 10**5
#: Degree of an Ore polynomial.
DEGREE = 10**6
#: Power to which an element of an infinite field is raised.
FROBENIUS_EXPONENT = 2**28
#: Entries in a matrix over ``GF(p)``. From ``p = 2^20`` on, this is divided by the bytes in ``p``.
MATRIX_ENTRIES = 4096**2
#: How many times more entries it may have if they are packed bits.
PACKED_GAIN = 16
#: Digits in a basis of morphisms over the Frobenius.
BASIS_DIGITS = 2**27
#: Isogenies of one level from one module.
ISOGENIES = 10**4
#: Digits and bits in an element of the residue fields of a family of primes.
PRIME_DIGITS = 256
PRIME_BITS = 2048
#: Bytes that are taken without asking the system what is free.
UNCHECKED_BYTES = 2**26


def integer(what: str, value: SupportsIndex) -> int:
    """Return an argument as an ``int``, if it is an integer."""
    try:
        return index(value)
    except TypeError:
        raise TypeError(f"{what} must be an integer, not {value!r}") from None


def positive_integer(what: str, value: SupportsIndex) -> int:
    """Return an argument as an ``int``, if it is an integer of at least 1."""
    if (k := integer(what, value)) < 1:
        raise ValueError(f"{what} must be at least 1, not {k}")
    return k


def check(what: str, size: int, limit: int) -> None:
    """Raise :exc:`ValueError` if ``size`` is above ``limit``."""
    if size > limit:
        shown = size if size < 10**100 else f"about 2^{int(size).bit_length()}"
        raise ValueError(f"{what} is {shown}, above the limit of {limit}")


def matrix_entries(p: int, is_packed: bool) -> int:
    """Return the most entries in a matrix over ``GF(p)``."""
    if is_packed:
        return MATRIX_ENTRIES * PACKED_GAIN
    return MATRIX_ENTRIES // (1 if p < 2**20 else p.bit_length() // 8)


def check_matrix_of_digits(p: int, rows: int, columns: int, is_packed: bool = False) -> None:
    """Check a matrix over ``GF(p)``."""
    what = f"the size of the {rows} by {columns} matrix over the prime field that this needs"
    check(what, rows * columns, matrix_entries(p, is_packed))


def check_isogenies(count: int) -> None:
    """Check the number of isogenies from one module."""
    check("the number of isogenies", count, ISOGENIES)


def check_degree(degree: int) -> None:
    """Check the degree of an Ore polynomial."""
    check("the degree in tau", degree, DEGREE)


def check_ring(p: int, digits: int) -> None:
    """Check a ring whose elements have this many digits modulo ``p``."""
    check("the number of bits in the characteristic", p.bit_length(), CHARACTERISTIC_BITS)
    check("the size in bits of an element at this precision", digits * p.bit_length(), ELEMENT_BITS)


def check_coefficients(p: int, digits: int, count: int) -> None:
    """Check an array of ``count`` elements, each of which has ``digits`` digits modulo ``p``."""
    check("the size in bits of the coefficients", count * digits * p.bit_length(), ARRAY_BITS)


def check_matrix(p: int, digits: int, size: int) -> None:
    """Check a square matrix of ``size`` rows, whose entries have ``digits`` digits modulo ``p``."""
    check_ring(p, digits)
    check("the size in bits of the matrix", size**2 * digits * p.bit_length(), ARRAY_BITS)


def graph_check(p: int, digits: int) -> Callable[[int, int], None]:
    """
    Return a function of a number of vertices and of edges, which refuses a graph past memory.

    Each vertex is a Drinfeld module whose coefficients have ``digits`` digits modulo ``p`` in all.
    """
    memory = memory_bytes()
    # Measured on Sage's parents and graphs. A digit is held in several arrays and in an element.
    digit_bytes = 40 if p < 2**62 else 200 + p.bit_length() // 2
    vertex_bytes, edge_bytes = 4500 + digits * digit_bytes, 400

    def check_graph(vertices: int, edges: int) -> None:
        if vertices * vertex_bytes + edges * edge_bytes > memory:
            count = vertices if vertices < 2**64 else f"2^{vertices.bit_length() - 1}"
            raise ValueError(
                f"the graph has at least {count} vertices, which is above the limit of "
                f"{memory >> 20} MiB of memory; isogenies_prime_degree explores it step by step"
            )

    return check_graph


def check_memory(what: str, size: int) -> None:
    """Refuse a computation of ``size`` bytes, unless so many are free."""
    if size > UNCHECKED_BYTES and size > (spare := spare_bytes()):
        needed = f"{size >> 20} MiB" if size < 2**60 else f"2^{size.bit_length() - 1} bytes"
        raise ValueError(f"{what} needs {needed}, above the limit of {spare >> 20} MiB of memory")
