r"""
The task of a worker that looks for Wieferich primes, for a module with coefficients in `A`.

Let `\chi` be the Frobenius polynomial at a prime `P`, and `a = \chi(1)`. Then `\phi_a` kills
`A / P`. The prime is a *Wieferich prime* in the base `b \in A` if `\phi_a(b) = 0` modulo `P^2`.

With `t` a root of `P` in the field `L`, the ring `A / P^2` is `L[\epsilon] / \epsilon^2`, in which
a polynomial `f` is `f(t) + f'(t) \epsilon`. A `q`-th power has no term in `\epsilon`. So

.. MATH::

    \phi_T(x + y \epsilon) = \sum_{i=0}^r g_i(t) \, x^{q^i}
        + \Big(t y + \sum_{i=0}^r g_i'(t) \, x^{q^i}\Big) \epsilon,

where `g_0 = T`. Horner's rule gives `\phi_a(b)` in as many such steps as `P` has coefficients.
"""

from typing import NamedTuple

import numpy as np

from ...arithmetic.arrays import Digits, Elements
from ...arithmetic.polynomials.ring import add
from ...support.checks import failed_check
from ..batches import BatchArithmetic, as_polynomials, charpoly_lengths, consecutive, encoded
from ..integer_form import Integers
from .at_roots import Family, Reductions, Terms, batches, value


class Search(NamedTuple):
    """The data for the primes of one degree, with none of Sage's objects."""

    family: Family
    #: The positions that these primes have among those of all the degrees of a run.
    positions: range
    #: The polynomials ``g_0', ..., g_r'``, then ``b'``, then ``b``.
    polynomials: list[Terms]
    #: The matrix over ``GF(p)`` that takes the digits of ``GF(q)``, padded, to those in ``L``.
    embedding: Digits


def wieferich_primes(positions: range, searches: list[Search]) -> list[Integers]:
    """Return arrays of the Wieferich primes in some positions, with a row for each power of T."""
    found = []
    for search in searches:
        first, family = search.positions.start, search.family
        own = range(
            max(positions.start, first) - first, min(positions.stop, search.positions.stop) - first
        )
        if own:
            arithmetic = BatchArithmetic(family.shape, terms=family.shape.r + 3)
            for batch in batches(arithmetic, family, own):
                passes = _passes(arithmetic, search, batch)
                passes[batch.exceptional] = False
                found += [batch.primes[:, passes]] * bool(passes.any())
    return found


def _passes(arithmetic: BatchArithmetic, search: Search, batch: Reductions) -> Digits:
    """Tell at which primes of a batch ``phi_a(b)`` vanishes modulo the square."""
    L, g, count = arithmetic.field, batch.g, batch.primes.shape[1]
    t = g[0]
    *slopes, b = (np.broadcast_to(value(L, f, t), t.shape) for f in search.polynomials)
    for_x, for_y = np.array([*g, b]), np.array([*slopes, t])
    x = y = np.zeros_like(t)
    for c in _numbers_of_points(arithmetic, search, batch.charpolys)[::-1]:
        terms = np.concatenate([L.conjugates(x, len(g)), [c, y]])
        x, y = L.dot(for_x, terms[:-1, None])[0], L.dot(for_y, terms[:, None])[0]
    if not L.is_zero(x).all():
        raise failed_check("the number of points does not kill a point")
    return L.is_zero(y)[:count]


def _numbers_of_points(arithmetic: BatchArithmetic, search: Search, chi: Integers) -> Elements:
    """Return the coefficients of ``chi(1)``, as elements of ``L``."""
    L, Fq, layout = arithmetic.field, arithmetic.shape.Fq, search.family.layout
    a = Fq.integer(1, chi.shape[1])
    for some in consecutive(charpoly_lengths(layout.n, layout.r)):
        a = add(Fq, a, as_polynomials(Fq, chi[some]))
    digits = np.zeros((len(a), L.degree, chi.shape[1]), a.dtype)
    digits[:, : Fq.e] = a
    return L.linear_map(search.embedding)(encoded(L, digits)) if Fq.e > 1 else encoded(L, digits)
