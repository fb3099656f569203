r"""
Matrices over `A = \GF{q}[T]`, many at a time.

A batch of matrices is an array indexed by the power of `T`, the digit (a coordinate over `\GF{p}`),
the row, the column and the matrix. A batch of polynomials lacks the row and the column. The normal
forms are taken modulo a nonzero polynomial `D`, one for each matrix, which keeps the degrees small.
"""

from collections.abc import Sequence

import numpy as np

from .euclid import Divisor, gcd
from .ring import (
    add,
    concatenated,
    degrees,
    is_nonzero,
    negative,
    padded,
    product,
    replaced,
    selected,
    subtract,
    trimmed,
    with_one_for_zero,
)
from .scalars import Batch, Scalars


def as_row(polynomials: Sequence[Batch]) -> Batch:
    """Return the rows that have these entries. A batch of rows has one axis before the last."""
    return concatenated([f[:, :, None] for f in polynomials], axis=2)


def entries(row: Batch) -> list[Batch]:
    """Undo :func:`as_row`."""
    return [trimmed(row[:, :, j]) for j in range(row.shape[2])]


def content(F: Scalars, row: Batch) -> Batch:
    """Return the monic gcd of the entries of a row."""
    first, *others = entries(row)
    d = gcd(F, first, others.pop(0) if others else first)
    for f in others:
        some = np.flatnonzero(degrees(d) != 0)
        d = trimmed(replaced(d, some, gcd(F, selected(f, some), selected(d, some))))
    return d


def maximal_minors(F: Scalars, M: Batch) -> Batch:
    """
    Return a row of combinations of the largest minors, for matrices no taller than wide.

    Its first entry is zero only if the rows are dependent, and is the determinant if the matrix is
    square. This is Bareiss's elimination, in which each division is exact.
    """
    M, previous = _with_nonzero_corner(F, M), None
    while M.shape[2] > 1:
        pivot, row, column = map(trimmed, (M[:, :, :1, :1], M[:, :, :1, 1:], M[:, :, 1:, :1]))
        M = subtract(F, product(F, pivot, M[:, :, 1:, 1:]), product(F, column, row))
        if previous is not None:
            M = Divisor(F, with_one_for_zero(F, previous)).quotient(M)
        M, previous = _with_nonzero_corner(F, M), pivot
    return M[:, :, 0]


def determinant(F: Scalars, M: Batch) -> Batch:
    """Return the determinants of square matrices."""
    return maximal_minors(F, M)[:, :, 0]


def _with_nonzero_corner(F: Scalars, M: Batch) -> Batch:
    """Where the top left entry is zero, add to its column one whose top entry is not."""
    positions = np.flatnonzero(~is_nonzero(M[:, :, 0, 0]))
    if not len(positions):
        return M
    some = M.take(positions, -1)
    chosen = is_nonzero(some[:, :, 0]).argmax(axis=0)
    some[:, :, :, 0] = F.reduce(some[:, :, :, 0] + some[:, :, :, chosen, np.arange(len(chosen))])
    return replaced(M, positions, some)


def discriminant(F: Scalars, *a: Batch) -> Batch:
    """
    Return the discriminants of the polynomials ``X^r + a[r - 1] X^(r - 1) + ... + a[0]``.

    That is the determinant of the matrix ``(s[i + j])``, where ``s[k]`` is the sum of the ``k``-th
    powers of the roots. Newton's identities give those sums with no division.
    """
    r, count = len(a), a[0].shape[-1]
    s = [F.integer(r, count)]
    for k in range(1, 2 * r - 1):
        total = product(F, F.integer(k, 1), a[r - k]) if k <= r else F.zeros(1, count)
        for i in range(1, min(k - 1, r) + 1):
            total = add(F, total, product(F, a[r - i], s[k - i]))
        s.append(negative(F, total))
    return determinant(F, as_row(s)[:, :, np.add.outer(range(r), range(r))])


def row_times_matrix(F: Scalars, row: Sequence[Batch], M: Batch) -> Batch:
    """Return the sum of the ``row[i]`` times row ``i`` of ``M``, where ``row`` may stop early."""
    total = F.zeros(1, *M.shape[3:])
    for i, c in enumerate(row):
        total = add(F, total, product(F, c[:, :, None], trimmed(M[:, :, i])))
    return total


def triangular_basis(F: Scalars, M: Batch, D: Batch) -> Batch:
    """
    Return a basis of the lattice that the columns of ``M`` span together with ``D A^k``.

    Here ``M`` has ``k`` rows. The basis is the columns of a lower triangular matrix of size ``k``,
    as in Hermite's form, but its entries are not normalised.
    """
    k, count, D = M.shape[2], M.shape[-1], D[:, :, None, None]
    basis, M = F.zeros(len(D), k, k, count), Divisor(F, D).remainder(M)
    for i in range(k):
        multiple = F.zeros(len(D), k - i, 1, count)
        multiple[:, :, :1] = D
        M = _clear_first_row(F, concatenated([multiple, M], axis=3), D)
        basis[:, :, i:, i], M = M[:, :, :, 0], M[:, :, 1:, 1:]
    return trimmed(basis)


def invariant_factors(F: Scalars, M: Batch, D: Batch, number: int) -> list[Batch]:
    """
    Return the last ``number`` invariant factors of square matrices, each replaced by its gcd with
    ``D``. Each divides the next.
    """
    modulus = D[:, :, None, None]
    chain, M = [F.integer(1, D.shape[-1])] * number, Divisor(F, modulus).remainder(M)
    while M.shape[2]:
        M = padded(trimmed(M), len(D))
        while M[:, :, 0, 1:].any() or M[:, :, 1:, 0].any():
            M = _clear_first_row(F, M, modulus).swapaxes(2, 3)
        d, M = gcd(F, M[:, :, 0, 0], D), M[:, :, 1:, 1:]
        # To replace two diagonal entries by their gcd and their lcm keeps the invariant factors.
        for i in reversed(range(number)):
            if len(d := trimmed(d)) > 1:
                common = gcd(F, d, chain[i])
                chain[i], d = product(F, chain[i], Divisor(F, common).quotient(d)), common
    return chain


def _clear_first_row(F: Scalars, M: Batch, D: Batch) -> Batch:
    """
    Make the first row zero after its first entry, by operations on columns modulo ``D``.

    This is Euclid's algorithm on that row. ``M`` has as many powers of ``T`` as ``D``, and is
    overwritten.
    """
    positions, some = np.arange(M.shape[-1]), M
    while len(unfinished := np.flatnonzero(is_nonzero(some[:, :, 0, 1:]).any(axis=0))):
        positions, D = positions[unfinished], D.take(unfinished, -1)
        some = _with_least_corner(some.take(unfinished, -1))
        pivot, others = trimmed(some[:, :, :, :1]), trimmed(some[:, :, :, 1:])
        corner = Divisor(F, pivot[:, :, :1])
        if M.shape[2] == 1:
            others = corner.remainder(others)
        else:
            multiples = product(F, corner.quotient(trimmed(others[:, :, :1])), pivot)
            others = Divisor(F, D).remainder(subtract(F, others, multiples))
        some = concatenated([pivot, others], axis=3)
        M[..., positions] = padded(some, len(M))
    return M


def _with_least_corner(M: Batch) -> Batch:
    """Swap the first column, in place, with the first whose top entry has the least degree."""
    d, each = degrees(M[:, :, 0]), np.arange(M.shape[-1])
    chosen = d.view(f"u{d.itemsize}").argmin(axis=0)  # unsigned, the degree of zero is the largest
    least = M[:, :, :, chosen, each]
    M[:, :, :, chosen, each] = M[:, :, :, 0].copy()
    M[:, :, :, 0] = least
    return M
