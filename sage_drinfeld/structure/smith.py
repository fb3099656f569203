"""
The invariant factors of a finite module over a polynomial ring, and generators for them.
"""

from collections.abc import Iterable
from math import prod

from ..support.types import Polynomial
from .lattices import Rows, minus_multiple, scalar_matrix


def smith_form(relations: Rows) -> tuple[list[Polynomial], Rows]:
    """
    Return the invariant factors of the module that a triangular matrix of relations defines.

    The columns of the matrix stand for generators of the module. Return too a generator of each
    cyclic summand, as a combination of the columns' generators.
    """
    if not relations:
        return [], []
    R = [row[:] for row in relations]
    one = R[0][0].parent().one()
    order = prod((row[i] for i, row in enumerate(R)), start=one)
    gens = scalar_matrix(one, len(R))
    for t in range(len(R)):
        rest = range(t + 1, len(R))
        while True:
            _move_least_entry(R, gens, t)
            _divide_by_pivot(R, gens, t, order)
            if any(R[i][t] or R[t][i] for i in rest):
                continue
            # The pivot is alone in its row and column. It must also divide every later entry.
            stray = next((i for i in rest for j in rest if R[i][j] % R[t][t]), None)
            if stray is None:
                break
            R[t] = minus_multiple(R[t], -one, R[stray])
    kept = [t for t in range(len(R)) if R[t][t].degree() > 0]
    return [R[t][t].monic() for t in kept], [gens[t] for t in kept]


def _move_least_entry(R: Rows, gens: Rows, t: int) -> None:
    """Swap into ``R[t][t]`` an entry of least degree in the rows and columns from ``t`` on."""
    left = range(t, len(R))
    _, i, j = min((R[i][j].degree(), i, j) for i in left for j in left if R[i][j])
    R[t], R[i] = R[i], R[t]
    gens[t], gens[j] = gens[j], gens[t]
    for row in R:
        row[t], row[j] = row[j], row[t]


def _divide_by_pivot(R: Rows, gens: Rows, t: int, order: Polynomial) -> None:
    """Leave only remainders in the column and the row of the pivot."""
    pivot = R[t][t]
    for i in range(t + 1, len(R)):
        if c := R[i][t] // pivot:
            R[i] = minus_multiple(R[i], c, R[t])
    for j in range(t + 1, len(R)):
        if c := R[t][j] // pivot:
            gens[t] = [x % order for x in minus_multiple(gens[t], -c, gens[j])]
            for row in R[t:]:
                row[j] -= c * row[t]


def invariant_factors(
    order: Polynomial, kernels: Iterable[tuple[Polynomial, Iterable[int]]]
) -> list[Polynomial]:
    """
    Return the invariant factors of a module, given their product ``order``.

    ``kernels`` has a pair for each prime at which the module may not be cyclic. The pair holds the
    prime, and the lengths of the submodules that its powers ``1, 2, ...`` kill, up to half its
    exponent in ``order``. A length can be costly, so no more are read than are needed.
    """
    one = order.parent().one()
    lower: list[Polynomial] = []  # the invariant factors apart from the largest, in falling order
    for prime, lengths in kernels:
        before = 0
        for length in lengths:
            # This power of the prime divides the largest factor, and `count` of the others.
            count = length - before - 1
            before = length
            if count <= 0:
                break
            lower += [one] * (count - len(lower))
            lower[:count] = [d * prime for d in lower[:count]]
    return [*lower[::-1], order // prod(lower, start=one)]
