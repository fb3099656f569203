"""Families, tables and censuses, beside Sage's class and beside C++."""

import itertools
import os
import resource
import statistics
import subprocess
import tempfile
import time
from collections import deque
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from sage.all import GF

import sage_drinfeld
from sage_drinfeld import DrinfeldModule, frobenius_charpolys

from .scaling import in_a_new_process
from .timing import (
    Cell,
    SageModule,
    Table,
    cold,
    digits,
    duration,
    forget,
    peak_memory,
    stopwatch,
    times,
)


def _module(q, r):
    A = GF(q, "a")["T"]
    return DrinfeldModule(A, [A.gen(), 1, *[A.gen()] * (r - 2), A.gen() + 1])


def primes(full):
    table = Table("families", ["each of", "Sage", "ours", "ratio"])

    def stream(psi):
        deque(psi.frobenius_at_primes(8), maxlen=0)

    ours = cold(stream, lambda: [_module(5, 2)], 3)[0] / 48750
    sample = list(itertools.islice(_module(5, 2).frobenius_at_primes(8), 0, None, 800))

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
    return table


def _build_baseline(folder):
    program, source = Path(folder) / "baseline", Path(__file__).with_name("logarithm_baseline.cpp")
    command = [os.environ.get("CXX", "c++"), "-O2", "-march=native", source, "-o", program]
    try:
        return None if subprocess.run(command, capture_output=True).returncode else program
    except OSError:
        return None


def _run_baseline(program, q, n, r, table):
    """Return its time, once its count and its sum of traces are found to be ours."""
    text = f"{q} {n} {r} 1 1 {'2 0 1 ' * (r - 2)} 2 1 1"
    done = subprocess.run([program], input=text, capture_output=True, text=True, check=True)
    seconds, count, total = done.stdout.split()
    ours = len(table), (table.traces @ q ** np.arange(n // r + 1)).sum()
    assert (int(count), int(total)) == ours, "the results differ"
    return float(seconds)


def tables(full):
    table = Table("tables", ["q", "n", "r", "primes", "C++", "ours", "ratio"])
    cells = [(5, 8, 2), (13, 6, 2), (101, 3, 2), (4, 12, 2), (9, 7, 2), (25, 5, 2)]
    with tempfile.TemporaryDirectory() as folder:
        program = _build_baseline(folder)
        for q, n, r in sorted(cells + [(5, 10, 2), (3, 14, 3), (2, 24, 2)] * full):
            psi, seconds = _module(q, r), []
            psi.frobenius_table(2)
            for _ in range(5):
                forget()
                elapsed, result = stopwatch(psi.frobenius_table, n)
                seconds.append(elapsed / len(result))
            theirs = None
            if program and psi.function_ring().base_ring().degree() == 1:
                theirs = _run_baseline(program, q, n, r, result) / len(result)
            table.speedup([q, n, r, f"{len(result):,}"], statistics.median(seconds), theirs, None)
    return (table, _long_runs()) if full else table


def _statistics(workers):
    """Return the time, the counts, the share of the processor time that is ours, and the peak."""
    psi, start, own = _module(5, 2), time.perf_counter(), time.process_time()
    with ProcessPoolExecutor(max(1, workers), mp_context=get_context("fork")) as pool:
        counts = psi.frobenius_statistics(13, lambda t: t.traces[:, -2:], pool if workers else None)
    elapsed, own = time.perf_counter() - start, time.process_time() - own
    others = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    return elapsed, counts, own / (own + others), peak_memory()


def _long_runs():
    table = Table("long-runs", ["statistics of 93,900,240 primes", "measured"])
    alone, counts, _, peak = in_a_new_process(_statistics, 0)
    assert counts.total() == (5**13 - 5) // 13
    table.add("one process", f"{duration(alone)}, {peak:.2f} GiB", goal=("1 GiB", peak < 1))
    shared, same, share, _ = in_a_new_process(_statistics, 2)
    assert same == counts, "the results differ"
    measured = f"{duration(shared)}, {times(alone / shared)}"
    table.add("two worker processes", measured, goal=("1.7×", alone / shared >= 1.7))
    table.add("the caller's share of the work", f"{share:.1%}", goal=("5%", share < 0.05))
    return table


def _census(q, n, r):
    """Return the time, the counts, the peak memory, and Sage's time for one module."""
    A, z = GF(q)["T"], GF((q, n), "z").gen()
    sage_drinfeld.isogeny_classes(A, GF(q**2).gen(), 2)
    seconds, census = stopwatch(sage_drinfeld.isogeny_classes, A, z, r)
    peak, classes = peak_memory(), list(census.items())
    sample = [classes[i * len(classes) // 21] for i in range(21)]
    generators = [list(c.representative.gen()) for _, c in sample]
    SageModule(A, generators.pop()).frobenius_charpoly()  # makes Sage's category
    sages, found = stopwatch(lambda: [SageModule(A, g).frobenius_charpoly() for g in generators])
    assert digits(found) == digits([chi for chi, _ in sample[:20]]), "the results differ"
    return seconds, len(census), int(sum(c.size for _, c in classes)), peak, sages / 20


def census(full):
    header = ["q", "n", "r", "isogeny classes", "isomorphism classes", "ours", "memory", "ratio"]
    table = Table("census", header)
    for q, n, r in [(3, 13, 2)] + [(3, 17, 2), (2, 27, 2), (3, 8, 3)] * full:
        seconds, classes, size, peak, each = in_a_new_process(_census, q, n, r)
        ratio = each * size / seconds
        goal = ("2 s, 20,000×", seconds < 2 and ratio > 2e4) if n == 13 else ("2 GiB", peak < 2)
        measured = duration(seconds), f"{peak:.2f} GiB", times(ratio)
        table.add(q, n, r, f"{classes:,}", f"{size:,}", *measured, goal=goal)
    return table
