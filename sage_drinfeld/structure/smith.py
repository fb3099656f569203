"""
The invariant factors of a finite module over a polynomial ring, and generators for them.
"""

from collections.abc import Iterable
from math import prod

from ..support.types import Polynomial

Rows = list[list[Polynomial]]


def smith_form(relations: Rows) -> tuple[list[Polynomial], Rows]:
    """
    Return the invariant factors of the module that a triangular matrix of relations defines.

    Return too a generator for each, as a combination of the given ones.
    """
    R, size = [row[:] for row in relations], len(relations)
    if not size:
        return [], []
    ring, order = R[0][0].parent(), prod((R[i][i] for i in range(1, size)), start=R[0][0])
    gens = [[ring(i == j) for j in range(size)] for i in range(size)]
    for t in range(size):
        rest = range(t + 1, size)
        while True:
            _, i, j = min(
                (R[i][j].degree(), i, j) for i in range(t, size) for j in range(t, size) if R[i][j]
            )
            R[t], R[i], gens[t], gens[j] = R[i], R[t], gens[j], gens[t]
            for row in R:
                row[t], row[j] = row[j], row[t]
            pivot = R[t][t]
            for i in rest:
                if c := R[i][t] // pivot:
                    R[i] = [x - c * y for x, y in zip(R[i], R[t], strict=True)]
            for j in rest:
                if c := R[t][j] // pivot:
                    gens[t] = [(x + c * y) % order for x, y in zip(gens[t], gens[j], strict=True)]
                    for row in R[t:]:
                        row[j] -= c * row[t]
            if not any(R[i][t] or R[t][i] for i in rest):
                stray = next((i for i in rest for j in rest if R[i][j] % pivot), None)
                if stray is None:
                    break
                R[t] = [x + y for x, y in zip(R[t], R[stray], strict=True)]
    kept = [t for t in range(size) if R[t][t].degree() > 0]
    return [R[t][t].monic() for t in kept], [gens[t] for t in kept]


def invariant_factors(
    order: Polynomial, kernels: Iterable[tuple[Polynomial, Iterable[int]]]
) -> list[Polynomial]:
    """
    Return the invariant factors whose product is ``order``.

    ``kernels`` pairs each prime at which the module may not be cyclic with the lengths of the
    kernels of its powers, up to half its exponent. Only as many are read as are needed.
    """
    lower: list[Polynomial] = []  # from the last but one, downwards
    for prime, lengths in kernels:
        before = 0
        for length in lengths:
            count, before = length - before - 1, length
            if count <= 0:
                break
            lower += [order.parent().one()] * (count - len(lower))
            lower[:count] = [d * prime for d in lower[:count]]
    return [*lower[::-1], order // prod(lower, start=order.parent().one())]
