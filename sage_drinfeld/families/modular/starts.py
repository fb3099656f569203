r"""
For each prime `P` of odd degree `n`, a supersingular module to deform, with its `N`-torsion.

The field `L` has degree `2n` over `\GF{q}`, and `\gamma` is a root of `P`. The module
`\gamma + \tau^2` has the Frobenius `P`, and so has every module isogenous to it. The points of such
a module in `L` are therefore `(A / (P - 1))^2`. The *cofactor* `(P - 1) / N` maps them onto the
`N`-torsion, and two random points give a basis of it often enough.

The invariant `j` of the module must not lie in `\GF{q}(\gamma)`, the subfield of degree `n`. The
first one, 0, lies there, but few supersingular ones do. So a short random walk along cyclic
isogenies of the level `N` leaves the subfield.
"""

from itertools import count

import numpy as np

from ...arithmetic.arrays import Elements
from ...arithmetic.field import Field
from ...arithmetic.linear import rows
from .quotients import Modules

#: How many pairs of points are tried at each step of a walk.
PAIRS = 4


def starts(L: Field, gamma: Elements, cofactor: Elements, d: int) -> tuple[Elements, Elements]:
    """
    Return the coefficients of a module for each ``gamma``, and a basis of its ``N``-torsion.

    ``cofactor`` lists the coefficients of the cofactors, and ``d`` is the degree of ``N``.
    """
    coefficients = np.array([gamma, L.zeros(len(gamma)), L.ones(len(gamma))])
    bases, waiting = L.zeros(2, len(gamma)), np.arange(len(gamma))
    sigma, conjugation = L.frobenius(len(cofactor), 100), L.frobenius(4, len(gamma), L.n // 2)
    for seed in count():
        phi = Modules(L, L.q, sigma, coefficients[:, waiting])
        digits = rows.random_digits(L.p, 2 * PAIRS * len(waiting), L.degree, seed)
        points = L.encode(digits).reshape(2 * PAIRS, len(waiting), -1)
        torsion = L.dot(cofactor[:, waiting], phi.chain(points, len(cofactor)))
        chains = phi.chain(torsion, d).reshape(d, 2, PAIRS, len(waiting), -1)
        is_basis = ~L.is_zero(phi.linear_factors(chains.reshape(2 * d, *chains.shape[2:]))).any(
            axis=0
        )
        best = chains[:, :, is_basis.argmax(axis=0), np.arange(len(waiting))]

        j = phi.invariant(*phi.coefficients[1:])
        has_basis, must_move = is_basis.any(axis=0), L.is_zero(L.sub(j, conjugation(j)))
        moves = has_basis & must_move
        coefficients[1:, waiting[moves]] = np.array(phi.quotient(best[:, 0]))[:, moves]
        bases[:, waiting] = best[0]
        if not len(waiting := waiting[must_move | ~has_basis]):
            break
    return coefficients, bases
