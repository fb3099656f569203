"""Linear algebra over prime fields beside Sage's libraries, and the tasks that rest on it."""

from functools import partial

import numpy as np
from sage.all import GF, Hom, random_matrix, set_random_seed

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.arithmetic.linear.matrices import left_kernel, matrix

from .timing import Cell, Table, duration, forget, stopwatch

#: For each q, a level whose torsion on the module [1, 1, 1] needs a degree of over 2,000.
TORSION = {2: {11: 1, 5: 1, 1: 1}, 3: {7: 1, 2: 1, 1: 1, 0: 1}}


def _least(function, M):
    return min(stopwatch(function, M)[0] for _ in range(3))


def primitives(full):
    """Sage calls M4RI for p = 2, and LinBox otherwise. No time includes a conversion."""
    table = Table("primitives", ["p", "size", "operation", "Sage", "ours"])
    set_random_seed(0)
    for p, size in (2, 3216), (3, 2000), (5, 2000):
        M = random_matrix(GF(p), size, size)
        M[0] = M[1]
        ours = matrix(p, np.array(M.numpy(), np.int64))
        assert len(left_kernel(ours)) == size - M.rank(), "the results differ"
        for name, sages, own in [
            ("kernel", lambda M: M.T.right_kernel_matrix(basis="computed"), left_kernel),
            ("product", lambda M: M * M, lambda M: M @ M),
            ("row times matrix", lambda M: M[:1] * M, lambda M: M[:1] @ M),
        ]:
            table.add(p, size, name, duration(_least(sages, M)), duration(_least(own, ours)))
    return table


def _supersingular(q, n):
    A, g = Cell(q, n, 2, n // 2).build()
    return DrinfeldModule(A, [g[0], 0, 1])


def _hom(q, n, r):
    A, g = Cell(q, n, r, n).build()
    twisted = [c * g[0] ** (q**i - 1) for i, c in enumerate(g)]
    return Hom(DrinfeldModule(A, g), DrinfeldModule(A, twisted)).basis


def _torsion(q, level):
    T = GF(q)["T"].gen()
    phi = DrinfeldModule(T.parent(), [1, 1, 1])
    return lambda: phi.torsion(T.parent()(level), extend=True).gens()


def large_structure(full):
    table = Table("large-structure", ["task", "time"])

    def add(label, task, count=lambda _: 1):
        forget()
        seconds, result = stopwatch(task)
        table.add(label, duration(seconds / count(result)))

    for q, n, r in (2, 2000, 2), (2, 1001, 3), (256, 125, 2), (3, 500, 2):
        add(f"basis of Hom: q = {q}, n = {n:,}, r = {r}", _hom(q, n, r))
    phi = DrinfeldModule(*Cell(2, 2000, 2, 2000).build())
    add("generators of the points: q = 2, n = 2,000, r = 2", phi.points().gens)
    for q, level in TORSION.items():
        seconds, gens = stopwatch(_torsion(q, level))
        degree = gens[0].parent().degree()
        table.add(f"torsion over an extension of degree {degree:,}: q = {q}", duration(seconds))
    for n in 18, 202:
        phi = _supersingular(3, n)
        for degree in 1, 2, 3:
            ell = phi.function_ring().irreducible_element(degree)
            phi.isogenies_prime_degree(ell.parent().gen() + 1)  # makes the Ore ring
            task = partial(phi.isogenies_prime_degree, ell)
            add(f"one isogeny of degree {degree}: supersingular, q = 3, n = {n}", task, len)
    return table
