r"""
Choosing the primes for a modular polynomial of level `N`, and the data that workers need.

A prime is *suitable* if it is 1 modulo `N`. All those chosen have the same degree `n`, an odd prime
number. They are minimal polynomials of random elements of the field `L` of degree `2n`, so each
comes with a root. Their degrees must add up to more than the *height*, which bounds the degree of
each coefficient. The degree of `N` is `d`.
"""

from itertools import count

import numpy as np
from sage.arith.misc import next_prime

from ...arithmetic.arrays import Digits
from ...arithmetic.field import Field
from ...arithmetic.linear import rows
from ...arithmetic.thresholds import Work
from ...fields.enlarging import enlarged
from ...fields.extension import Extension, extension_of
from ...support.types import Polynomial
from .deformation import Plan
from .levels import Level

#: The least degree of the primes. Fewer and larger ones take fewer steps in Python.
LEAST_DEGREE = 11
#: The most elements whose minimal polynomials are found at once.
SAMPLES = 2048


def degree_of_primes(level: Level, height: int) -> int:
    """
    Return a degree in which there are twice as many suitable primes as this height needs.

    By Weil's bound, ``n`` times their number is at least ``q^(n - d) - (d + 1) q^(n/2)``.
    """
    q, d, n = level.q, level.d, LEAST_DEGREE
    while q ** max(0, n - d) - (d + 1) * q ** (n // 2 + 1) < 2 * (height + 2 * n):
        n = int(next_prime(n))
    return n


def plan_for(level: Level, n: int, number: int) -> tuple[list[Polynomial], Plan]:
    """Return ``number`` primes of degree ``n``, and the plan for them."""
    A, N, Fq = level.A, level.N, level.A.base.field
    extension = enlarged(extension_of(Fq, Fq), 2 * n)
    roots = extension.compute(lambda L: _roots(L, extension, level, number), Work(1, SAMPLES, 0))
    cofactors = A.digits([(prime - 1) // N for prime in roots], n - level.d + 1)
    scalars = extension.embedded(rows.identity(A.p, A.e))
    coefficients, digits = A.digits([N], level.d + 1)[0], np.array(list(roots.values()))
    plan = Plan(extension.description, scalars, coefficients, level.submodules(), digits, cofactors)
    return list(roots), plan


def _roots(L: Field, extension: Extension, level: Level, number: int) -> dict[Polynomial, Digits]:
    """Return some primes that are 1 modulo ``N``, each with a root in ``L``."""
    A, n, found = level.A, L.n // 2, dict[Polynomial, Digits]()
    # The matrix over GF(p) of the remainder by N.
    modulo_N = A.shifts(A.basis, level.N, n + 1).reshape((n + 1) * A.e, -1)
    for seed in count():
        size = min(SAMPLES, (number - len(found) + 1) * level.q**level.d)
        x = L.encode(rows.random_digits(L.p, size, L.degree, seed))
        conjugates = L.conjugates(L.add(x, L.frobenius(1, size, n)(x)), n)
        P = L.zeros(n + 1, size)  # the highest coefficient is first
        P[0] = L.ones()
        for i, root in enumerate(conjugates, start=1):
            P[1 : i + 1] = L.sub(P[1 : i + 1], L.mul(P[:i], root))
        digits = extension.coordinates(L.decode(P[::-1]))[:, :, 0].swapaxes(0, 1)
        remainders = rows.combinations(L.p, rows.flat(digits), modulo_N)
        is_suitable = (remainders[:, 0] == 1) & ~remainders[:, 1:].any(axis=1)
        is_suitable &= ~L.is_zero(L.sub(conjugates[0], conjugates[1]))  # so the degree is n
        roots = L.decode(conjugates[0, is_suitable])
        found |= zip(A.polynomials(digits[is_suitable]) if len(roots) else [], roots, strict=True)
        if len(found) >= number:
            break
    return dict(list(found.items())[:number])
