r"""
The relations among some Krylov sequences `x_j F, x_j F^2, \dots` over `\GF{p}`.

Their terms are taken in order of depth, and each sequence ends at the first term that depends on
earlier ones.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.linear.krylov import first_relations
    sage: from sage_drinfeld.arithmetic.linear.matrices import matrix
    sage: fibonacci = matrix(5r, np.array([[0r, 1r], [1r, 1r]])).multiplication()
    sage: C, depths = first_relations(matrix(5r, np.array([[1r, 0r]])), fibonacci)
    sage: C.ravel().tolist(), depths
    ([1, 4, 4], [3])
"""

import numpy as np

from ..arrays import Digits
from . import rows
from .matrices import Multiplication, Span, orbit
from .matrix import Matrix


def first_relations(starts: Matrix, times_F: Multiplication) -> tuple[Digits, list[int]]:
    """
    Return the relation that ends each sequence, and the depths at which they end, in order.

    If relation ``i`` has the depth ``d``, the sum of the ``C[k, i, j] x_j F^(d - k)`` is zero.
    """
    p, count, size = starts.p, len(starts), starts.width
    span = Span(p, size)
    alive = np.arange(count)
    terms = times_F(starts)
    # Where each vector that the span was given came from.
    depth_of = np.zeros(0, int)
    sequence_of = np.zeros(0, int)
    relations: list[Digits] = []
    while len(alive):
        # Elimination is fastest on many rows at once, but those past an end are wasted.
        room = size - len(span.pivots)
        stride = room // (3 * len(alive)) + 1
        iterates = orbit(times_F, terms, stride + 1)
        depths = depth_of.max(initial=0) + 1 + np.arange(stride)
        depth_of = np.concatenate([depth_of, depths.repeat(len(alive))])
        sequence_of = np.concatenate([sequence_of, np.tile(alive, stride)])

        places, found = span.extend(iterates[: -len(alive)])
        ended, first = np.unique(sequence_of[places], return_index=True)
        relations += [found[i : i + 1].digits()[0, : places[i] + 1] for i in np.sort(first)]
        goes_on = ~np.isin(alive, ended)
        alive, terms = alive[goes_on], iterates[-len(alive) :][goes_on]

    ends = [int(depth_of[len(relation) - 1]) for relation in relations]
    C = rows.zeros(p, ends[-1], count, count)
    for i, relation in enumerate(relations):
        used = slice(len(relation))
        C[ends[i] - depth_of[used], i, sequence_of[used]] = relation
    return C, ends
