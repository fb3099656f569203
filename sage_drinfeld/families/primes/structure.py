r"""
The index of `A[\pi]` and the invariant factors of the points, for a batch of modules of rank `r`.

The modules lie over a field `L` of degree `n` over `\GF{q}`. Write `A = \GF{q}[T]`, `\pi` for the
Frobenius, and `\chi` for its characteristic polynomial. An endomorphism is an element of
`L\{\tau\}`, which is a free `A`-module, so it is a row of elements of `A`. Its *content* is their
gcd: the largest `a` for which it is `\phi_a` times an endomorphism.

**The index** of `A[\pi]` in the endomorphism ring over `L` is the gcd of the `r \times r` minors of
the matrix whose rows are `1, \pi, \dots, \pi^{r-1}`. They all vanish exactly when the endomorphism
ring is not commutative, and the index is then stored as 0. The first row is `(1, 0, \dots, 0)`, so
it may be dropped with the first column. Then the index is the determinant of the lattice that the
other columns span. The gcd of a few minors is a multiple `D` of it, most often 1. The lattice
contains `D A^{r-1}`, so the rest of the work is modulo `D`.

**The invariants.** The points are `L`, on which `T` acts as `\phi_T`. They are isomorphic to
`A/d_1 \times \dots \times A/d_r`, where each `d_i` divides the next. The `d_i` are also the
invariant factors of `\pi - 1` on `L\{\tau\}` as an `L[T]`-module of rank `r`, and their product is
`\chi(1)`, made monic. So `d_1` is the content of `\pi - 1`, and `d_1 \cdots d_{r-1}` is the content
of its adjugate, `(\chi(\pi) - \chi(1)) / (\pi - 1)`. That is monic of degree `r - 1` in `\pi`, so
its content divides the index: where the index is 1, the points are cyclic. If the content is
squarefree, or `r \le 3`, this settles every `d_i`. Otherwise they come from Smith's form.
"""

from functools import reduce
from itertools import accumulate

import numpy as np

from ...arithmetic.arrays import Digits
from ...arithmetic.polynomials import matrices
from ...arithmetic.polynomials.chunks import chunks, in_chunks, large_chunks
from ...arithmetic.polynomials.euclid import Divisor, gcd
from ...arithmetic.polynomials.factors import is_squarefree
from ...arithmetic.polynomials.ring import (
    add,
    concatenated,
    degrees,
    is_nonzero,
    monic,
    product,
    replaced,
    trimmed,
)
from ...arithmetic.polynomials.scalars import Batch, Scalars
from ...support.checks import failed_check
from ..batches import BatchArithmetic, Shape, as_polynomials, as_rows
from ..integer_form import Integers
from .layout import Layout
from .motive import characteristic_matrices, frobenius_powers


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
        results = _structure(arithmetic, g[..., chunk], chi)
        for some, f in zip(layout.structure, map(trimmed, results), strict=True):
            if len(f) > some.stop - some.start:
                raise failed_check("an invariant or an index breaks its degree bound")
            rows[some.start - start :][: len(f), chunk] = as_rows(Fq, f)
    return rows


def _structure(arithmetic: BatchArithmetic, g: Digits, chi: list[Batch]) -> list[Batch]:
    """Return ``d_1, ..., d_r`` and the index. ``chi`` lists the coefficients below ``X^r``."""
    F, r, count = arithmetic.shape.Fq, len(chi), g.shape[-1]
    one = F.integer(1, count)
    # These are the coefficients of the adjugate, from the highest power of pi down, then chi(1).
    *adjugate, at_one = accumulate(reversed(chi), lambda x, y: add(F, x, y), initial=one)
    order = monic(F, at_one)
    results = [*[one] * (r - 1), order, one]
    if r == 1:
        return results
    powers = frobenius_powers(arithmetic, g)
    D = _multiple_of_index(F, powers[:, :, :, 1:])
    # Where no minor is left, chi(1) serves as the modulus, since the invariants divide it.
    noncommutative = np.flatnonzero(~is_nonzero(D))
    D = replaced(D, noncommutative, order.take(noncommutative, -1))

    # Moduli of about one degree go together, so that a rare large one does not slow the rest.
    degree, least = degrees(D), 1
    while least < len(D):
        if len(some := np.flatnonzero((least <= degree) & (degree < 3 * least))):
            M, modulus, chi_at_1, *c = (
                trimmed(f.take(some, -1)) for f in (powers, D, order, *reversed(adjugate))
            )
            basis = _column_basis(F, M, modulus)
            invariants = _invariants(arithmetic, g.take(some, -1), basis, c, chi_at_1)
            diagonal = (trimmed(basis[:, :, i, i]) for i in range(1, r))
            index = monic(F, reduce(lambda x, y: product(F, x, y), diagonal))
            results = [
                replaced(f, some, new) for f, new in zip(results, [*invariants, index], strict=True)
            ]
        least *= 3
    results[r] = replaced(results[r], noncommutative, F.zeros(1, 1))
    return results


def _multiple_of_index(F: Scalars, M: Batch) -> Batch:
    """Return a multiple of the gcd of the largest minors of ``M``, which is 0 only if that is."""

    def from_columns(F: Scalars, columns: Batch) -> Batch:
        return _gcd_of_entries(F, matrices.maximal_minors(F, columns)[:, :, :4])

    k, m = M.shape[2:4]
    D = in_chunks(from_columns, F, M[:, :, :, : k + 3], coefficients=2 * len(M) * k**3)
    if len(unlucky := np.flatnonzero(~is_nonzero(D))):
        whole = M.take(unlucky, -1)
        D = replaced(D, unlucky, in_chunks(from_columns, F, whole, coefficients=len(M) * k * k * m))
    return trimmed(D)


def _column_basis(F: Scalars, powers: Batch, D: Batch) -> Batch:
    """
    Return a lower triangular matrix with a row for each of ``1, pi, ..., pi^(r - 1)``.

    Its columns span the same lattice as the columns of those rows do, modulo ``D``.
    """
    _, _, k, m, count = powers.shape
    rest = in_chunks(
        matrices.triangular_basis, F, powers[:, :, :, 1:], D, coefficients=len(powers) * k * m
    )
    first = Divisor(F, D[:, :, None, None]).remainder(powers[:, :, :, :1])
    top = F.zeros(1, 1, k + 1, count)
    top[0, 0, 0, 0] = 1
    return concatenated([top, concatenated([first, rest], axis=3)], axis=2)


def _invariants(
    arithmetic: BatchArithmetic, g: Digits, basis: Batch, adjugate: list[Batch], order: Batch
) -> list[Batch]:
    """Return ``d_1, ..., d_r``, given their product ``order`` and the :func:`_column_basis`."""
    F, n, r = arithmetic.shape.Fq, arithmetic.field.n, len(adjugate)

    def content(coefficients: list[Batch]) -> Batch:
        """Return the content of the endomorphism with these coefficients in ``1, pi, ...``."""
        return _gcd_of_entries(F, matrices.row_times_matrix(F, coefficients, basis))

    pi_less_one = [F.integer(-1, 1), F.integer(1, 1)]
    all_but_last = content(pi_less_one if r == 2 else adjugate)  # in rank 2 the contents are equal
    first = [*[F.integer(1, g.shape[-1])] * (r - 2), all_but_last]
    if r == 3:
        d_1 = content(pi_less_one)
        first = [d_1, Divisor(F, d_1).quotient(all_but_last)]
    elif r > 3 and len(hard := np.flatnonzero(~is_squarefree(F, all_but_last))):
        for chunk in chunks(F, len(hard), n * n * len(all_but_last)):
            some = hard[chunk]
            M = characteristic_matrices(arithmetic, g.take(some, -1))
            found = matrices.invariant_factors(F, M, trimmed(all_but_last.take(some, -1)), r)
            first = [replaced(f, some, d) for f, d in zip(first, found[:-1], strict=True)]
    return [*first, Divisor(F, all_but_last).quotient(order)]


def _gcd_of_entries(F: Scalars, row: Batch) -> Batch:
    """Return the monic gcd of the entries of a row."""
    d = gcd(F, trimmed(row[:, :, 0]), trimmed(row[:, :, min(1, row.shape[2] - 1)]))
    for j in range(2, row.shape[2]):
        some = np.flatnonzero(degrees(d) != 0)
        f, g = (trimmed(x.take(some, -1)) for x in (row[:, :, j], d))
        d = trimmed(replaced(d, some, gcd(F, f, g)))
    return d
