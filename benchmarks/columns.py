"""Counts by columns, in units of the plain table of the same primes."""

import statistics
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

from sage.all import GF

from sage_drinfeld import DrinfeldModule

from .scaling import in_a_new_process
from .timing import Table, duration, forget, peak_memory, stopwatch, times

#: The field, the degree, the rank, and the targets for the two keys below.
CELLS = [
    (3, 15, 2, 5, 6),
    (5, 10, 2, 5, 6),
    (2, 24, 2, 9, 12),
    (9, 7, 2, 11, 10),
    (3, 13, 3, 5, 30),
]


def _module(q, r):
    A = GF(q, "a")["T"]
    T = A.gen()
    return DrinfeldModule(A, [T, A.base_ring().gen(), *[T] * (r - 2), T + 1])


def _koblitz(t):
    return t.charpoly(1).is_irreducible()


def _degrees(t):
    return t.index.degree(), t.invariants[-1].degree()


def _field(t):
    return t.charpoly.discriminant().squarefree_part()


def columns(full):
    header = ["q", "n", "r", "primes", "the table", "Koblitz's count", "the structure"]
    table = Table("columns", header)
    for q, n, r, *targets in CELLS:
        psi = _module(q, r)
        psi.frobenius_statistics(3, _degrees, structure=True)
        runs = [
            partial(psi.frobenius_table, n),
            partial(psi.frobenius_statistics, n, _koblitz),
            partial(psi.frobenius_statistics, n, _degrees, structure=True),
        ]
        rounds = []  # they take turns, so that a slow spell of the machine falls on all three
        for _ in range(5 if full else 3):
            rounds.append([forget() or stopwatch(run)[0] for run in runs])
        unit, *others = map(statistics.median, zip(*rounds, strict=True))
        ratios = [seconds / unit for seconds in others]
        goal = "{} and {}".format(*targets), all(map(float.__le__, ratios, map(float, targets)))
        count = f"{len(runs[0]()):,}"
        table.add(q, n, r, count, duration(unit), *(f"{x:.1f}" for x in ratios), goal=goal)
    return (table, _long_counts()) if full else table


def _both_keys(workers):
    """Return the time, the counts and the peak memory of a long count."""
    psi, start = _module(3, 2), time.perf_counter()
    with ProcessPoolExecutor(max(1, workers), mp_context=get_context("fork")) as pool:
        counts = psi.frobenius_statistics(
            18, lambda t: (_koblitz(t), _degrees(t)), pool if workers else None, structure=True
        )
    return time.perf_counter() - start, counts, peak_memory()


def _long_counts():
    table, psi = Table("long-counts", ["count", "measured"]), _module(3, 2)
    ours, counts = stopwatch(psi.frobenius_statistics, 15, _field)
    sages, expected = stopwatch(
        lambda: Counter(
            chi.discriminant().squarefree_part().monic() for _, chi in psi.frobenius_at_primes(15)
        )
    )
    assert {tuple(f.list()): k for f, k in expected.items()} == {
        tuple(f.list()): k for f, k in counts.items()
    }, "the results differ"
    ratio = sages / ours
    label = f"Frobenius fields at {counts.total():,} primes"
    table.add(label, f"{duration(ours)}, {times(ratio)} a loop", goal=("10×", ratio >= 10))
    del counts, expected
    seconds, _ = stopwatch(psi.frobenius_statistics, 15, lambda t: _field(t).array)
    table.add(
        "the same, by rows of integers", f"{duration(seconds)}, {times(sages / seconds)} a loop"
    )

    alone, counts, peak = in_a_new_process(_both_keys, 0)
    label = f"both keys at {counts.total():,} primes, in one process"
    table.add(label, f"{duration(alone)}, {peak:.2f} GiB", goal=("1 GiB", peak < 1))
    shared, same, _ = in_a_new_process(_both_keys, 2)
    assert same == counts, "the results differ"
    measured = f"{duration(shared)}, {times(alone / shared)}"
    table.add("the same on two worker processes", measured, goal=("1.7×", alone / shared >= 1.7))
    return table
