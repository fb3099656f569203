"""Families, beside a loop over Sage's class."""

import itertools
import resource
import time
from collections import deque
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from sage.all import GF

from sage_drinfeld import DrinfeldModule, frobenius_charpolys

from .scaling import in_a_new_process
from .timing import Cell, SageModule, Table, cold, digits, duration, times


def _module(q, r):
    A = GF(q)["T"]
    return DrinfeldModule(A, [A.gen(), *[1] * (r - 1), A.gen() + 1])


def _per_prime(degree):
    """Return the time per prime, about 60 sampled results, and the peak memory."""
    sample, count = [], (5**degree - 5 ** (degree // 2)) // degree

    def compute(psi):
        sample[:] = itertools.islice(psi.frobenius_at_primes(degree), 0, None, count // 60)
        return 0

    seconds = cold(compute, lambda: [_module(5, 2)], 1)[0]
    total = {8: 48750, 10: 976248}[degree]
    return seconds / total, sample, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def primes(full):
    table = Table("families", ["each of", "Sage", "ours", "ratio"])
    ours, sample, _ = _per_prime(8)

    def sages_loop(A):
        roots = (GF((5, 8), "t", modulus=prime).gen() for prime, _ in sample)
        return [SageModule(A, [t, 1, t + 1]).frobenius_charpoly() for t in roots]

    sages, expected = cold(sages_loop, lambda: [GF(5)["T"]], 1)
    assert expected == digits([chi for _, chi in sample]), "the results differ"
    table.speedup(["48,750 primes of degree 8 over GF(5), rank 2"], ours, sages / len(sample), 300)

    A, g = Cell(3, 12, 3, 12).build()
    L = g[0].parent()
    generators = [
        [g[0], L.random_element(), L.random_element(), L._random_nonzero_element()]
        for _ in range(10000)
    ]
    seconds, results = cold(
        lambda modules: list(frobenius_charpolys(modules)),
        lambda: [[DrinfeldModule(A, g) for g in generators]],
        1,
    )
    sages, expected = cold(
        lambda modules: [phi.frobenius_charpoly() for phi in modules],
        lambda: [[SageModule(A, g) for g in generators[::100]]],
        1,
    )
    assert expected == results[::100], "the results differ"
    table.speedup(["10,000 modules of rank 3 over GF(3^12)"], seconds / 10000, sages / 100, 50)
    return (table, _long_runs(ours)) if full else table


def _long_runs(degree_8):
    table = Table("long-runs", ["run", "measured"])
    seconds, _, peak = in_a_new_process(_per_prime, 10)
    goal = "at most 2×", seconds <= 2 * degree_8
    measured = f"{duration(seconds)} each, {times(seconds / degree_8)} degree 8"
    table.add("976,248 primes of degree 10", measured, goal=goal)
    table.add("its peak memory", f"{peak:.2f} GiB", goal=("under 1 GiB", peak < 1))

    elapsed, last = [], []
    for workers in (1, 2):
        start = time.perf_counter()
        with ProcessPoolExecutor(workers, mp_context=get_context("fork")) as pool:
            pairs = _module(5, 6).frobenius_at_primes(60, executor=pool)
            last.append(deque(itertools.islice(pairs, 6000), maxlen=100))
            elapsed.append(time.perf_counter() - start)
            pairs.close()
    assert last[0] == last[1], "the results differ"
    ratio = elapsed[0] / elapsed[1]
    measured = f"{duration(elapsed[0])} and {duration(elapsed[1])}, {times(ratio)}"
    label = "6,000 primes of degree 60, rank 6, on one and two worker processes"
    table.add(label, measured, goal=("1.5×", ratio >= 1.5))
    return table
