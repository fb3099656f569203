r"""
The array of a table, for one module over `\GF{q}(T)` at a range of the primes of one degree.

To reduce the module at a prime is to evaluate its coefficients at a root of the prime. The roots of
all the primes of one degree lie in one field `L`, so the reductions form batches. The prime itself
is found last: it is the constant term `\chi(0)` of the Frobenius polynomial, made monic.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arithmetic.arrays import Digits, Elements
from ...arithmetic.field import Field
from ...arithmetic.polynomials.chunks import large_chunks
from ...arithmetic.polynomials.ring import trimmed
from ...support.checks import failed_check
from ..batches import BatchArithmetic, Shape, as_polynomials, as_rows, decoded, encoded
from ..integer_form import Integers, integer_type, to_digits
from ..lyndon import Words
from .layout import Layout
from .structure import invariants_and_index

#: A polynomial over ``L``: its exponents in decreasing order, and the digits of its coefficients.
Terms = tuple[list[int], Digits]


class Family(NamedTuple):
    """The module and the degree of the primes, with none of Sage's objects."""

    shape: Shape
    layout: Layout
    #: The digits of the normal basis in which one root of each prime is a Lyndon word.
    basis: Digits
    #: The numerators of ``g_1, ..., g_r``, over a common monic denominator.
    numerators: list[Terms]
    denominator: Terms


class RawTable(NamedTuple):
    """The results at consecutive primes, before Sage has seen to the exceptional ones."""

    array: Integers
    #: The positions in the array of the primes that divide the denominator or the leading
    #: coefficient. There only the prime is right: the rest belongs to ``root + tau^r``.
    exceptional: list[int]


class Reductions(NamedTuple):
    """The module at one batch of primes. The last axis of each array runs over them."""

    #: The coefficients ``g_0, ..., g_r`` in ``L``, which the back end may have padded.
    g: Elements
    primes: Integers
    charpolys: Integers
    #: The positions in this batch of the primes that ``RawTable`` calls exceptional.
    exceptional: Digits


def batches(arithmetic: BatchArithmetic, family: Family, positions: range) -> Iterator[Reductions]:
    """Yield the reductions at the primes in these positions, a batch at a time."""
    field, Fq, n = arithmetic.field, family.shape.Fq, family.layout.n
    words, from_normal_basis = Words(Fq.q, n, positions.start), field.linear_map(family.basis)
    for start in range(0, len(positions), arithmetic.size):
        count = min(arithmetic.size, len(positions) - start)
        roots = from_normal_basis(encoded(field, to_digits(words.take(count), Fq.p, Fq.e)))
        g, marked = _reductions(field, family, roots)
        chi = arithmetic.charpolys(g, count)
        norms = as_polynomials(Fq, chi[: n + 1])
        primes = as_rows(Fq, Fq.scaled(norms, Fq.inverse(norms[-1:])))
        yield Reductions(g, primes, chi, marked[marked < count])


def raw_table(positions: range, family: Family) -> RawTable:
    """Return the results at the primes in these positions."""
    shape, layout, total = family.shape, family.layout, len(positions)
    arithmetic, Fq, start = BatchArithmetic(shape), shape.Fq, 0
    array, exceptional = np.empty((layout.height, total), integer_type(Fq.q)), []
    g = np.empty((shape.r + 1, arithmetic.field.degree, total * layout.has_structure), Fq.dtype)
    for batch in batches(arithmetic, family, positions):
        count = batch.primes.shape[1]
        some = slice(start, start + count)
        array[layout.prime, some], array[layout.whole_charpoly, some] = (
            batch.primes,
            batch.charpolys,
        )
        exceptional += (start + batch.exceptional).tolist()
        if layout.has_structure:
            g[..., some] = decoded(arithmetic.field, batch.g, count)
        start += count
    if layout.has_structure:
        array[layout.structure[0].start :] = structure_rows(shape, layout, g, array)
    return RawTable(array, exceptional)


def structure_rows(shape: Shape, layout: Layout, g: Digits, array: Integers) -> Integers:
    """
    Return the rows of a table's array that hold the invariants and the index.

    ``g`` has the digits of the coefficients of each module. ``array`` has its Frobenius polynomial.
    """
    Fq, (n, r, _), start = shape.Fq, layout, layout.structure[0].start
    arithmetic = BatchArithmetic(shape, terms=r + 1)
    rows = np.zeros((layout.height - start, array.shape[1]), array.dtype)
    for chunk in large_chunks(Fq, array.shape[1], (r - 1) * n * ((r - 1) * n + r) + 1):
        chi = [as_polynomials(Fq, array[some, chunk]) for some in layout.charpoly]
        results = invariants_and_index(arithmetic, g[..., chunk], chi)
        for some, f in zip(layout.structure, map(trimmed, results), strict=True):
            if len(f) > some.stop - some.start:
                raise failed_check("an invariant or an index breaks its degree bound")
            rows[some.start - start :][: len(f), chunk] = as_rows(Fq, f)
    return rows


def _reductions(field: Field, family: Family, roots: Elements) -> tuple[Elements, Digits]:
    """
    Return the coefficients ``g_0, ..., g_r`` at each root, and the indices of the exceptional
    roots.

    At those, where the denominator or ``g_r`` vanishes, the module is replaced by ``root + tau^r``.
    """
    g = np.empty((len(family.numerators) + 2, *roots.shape), roots.dtype)
    g[0] = roots
    for i, terms in enumerate([*family.numerators, family.denominator], start=1):
        g[i] = value(field, terms, roots)
    top, bottom = (exponents[0] for exponents, _ in (family.numerators[-1], family.denominator))
    # No prime divides a polynomial of lower degree.
    is_exceptional = field.is_zero(g[-2:] if max(top, bottom) >= field.n else g[:0]).any(axis=0)
    if is_exceptional.any():
        digits = field.decode(g).copy()
        digits[1:, is_exceptional] = 0
        digits[-2:, is_exceptional, 0] = 1
        g = field.encode(digits)
    if bottom:
        g[1:-1] = field.mul(g[1:-1], field.inverse(g[-1]))
    return g[:-1], np.flatnonzero(is_exceptional)


def value(field: Field, terms: Terms, x: Elements) -> Elements:
    """Evaluate a polynomial at ``x`` by Horner's rule, with one power for each gap in it."""
    exponents, coefficients = terms
    value = field.zeros(1)
    for i, (exponent, below) in enumerate(pairwise([*exponents, 0])):
        c = field.encode(coefficients[i : i + 1])
        value = field.add(value, c) if i else c
        if exponent > below:
            power = field.power(x, exponent - below)
            is_one = not i and np.array_equal(c, field.ones(1))
            value = power if is_one else field.mul(value, power)
    return value
