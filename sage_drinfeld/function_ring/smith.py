"""
The invariant factors of a module over a polynomial ring, and generators for them.
"""

from collections.abc import Iterable
from itertools import product
from math import prod

from ..support.types import Polynomial
from .lattices import Rows, minus_multiple, scalar_matrix


def smith_form(relations: Rows) -> tuple[list[Polynomial], Rows]:
    """
    Return the invariant factors of the module that a matrix of relations defines, of any shape.

    The columns of the matrix stand for generators of the module. The factors are monic and not 1,
    and each divides the next. A free summand has the factor 0. Return too a generator of each
    cyclic summand, as a combination of the columns' generators.
    """
    if not relations or not relations[0]:
        return [], []
    R, width = [row[:] for row in relations], len(relations[0])
    ring = R[0][0].parent()
    gens = scalar_matrix(ring.one(), width)
    rank = 0
    while any(x for row in R[rank:] for x in row[rank:]):
        _move_least_entry(R, gens, rank)
        _divide_by_pivot(R, gens, rank)
        pivot, below = R[rank][rank], R[rank + 1 :]
        if any(R[rank][rank + 1 :]) or any(row[rank] for row in below):
            continue
        # The pivot is alone in its row and column. It must also divide every later entry.
        if pivot.degree() and (stray := [row for row in below if any(x % pivot for x in row)]):
            R[rank] = minus_multiple(R[rank], -ring.one(), stray[0])
        else:
            rank += 1
    factors = [R[t][t].monic() for t in range(rank)] + [ring.zero()] * (width - rank)
    if exponent := factors[-1]:  # it kills the module
        gens = [[x % exponent for x in row] for row in gens]
    kept = [t for t, d in enumerate(factors) if d.degree()]
    return [factors[t] for t in kept], [gens[t] for t in kept]


def _move_least_entry(R: Rows, gens: Rows, t: int) -> None:
    """Swap into ``R[t][t]`` an entry of least degree in the rows and columns from ``t`` on."""
    places = product(range(t, len(R)), range(t, len(gens)))
    _, i, j = min((R[i][j].degree(), i, j) for i, j in places if R[i][j])
    R[t], R[i] = R[i], R[t]
    gens[t], gens[j] = gens[j], gens[t]
    for row in R:
        row[t], row[j] = row[j], row[t]


def _divide_by_pivot(R: Rows, gens: Rows, t: int) -> None:
    """Leave only remainders in the column and the row of the pivot."""
    pivot = R[t][t]
    for i in range(t + 1, len(R)):
        if c := R[i][t] // pivot:
            R[i] = minus_multiple(R[i], c, R[t])
    rows = [row for row in R[t:] if row[t]]
    for j in range(t + 1, len(gens)):
        if c := R[t][j] // pivot:
            gens[t] = minus_multiple(gens[t], -c, gens[j])
            for row in rows:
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
