"""How our time grows, and where it goes."""

import resource
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from math import log
from multiprocessing import get_context

import numpy
import psutil
from sage.all import Parallelism, next_prime

from sage_drinfeld.arithmetic.backends import ring_of
from sage_drinfeld.fields.kinds import present

from .timing import Cell, Table, cold, duration, in_turns, our_charpoly, sage_charpoly, side_by_side

SWEEPS = {
    "bits of p": [
        (b, (next_prime(2 ** (b - 1)), 40, 3, 40))
        for b in (
            2,
            4,
            6,
            8,
            9,
            10,
            11,
            14,
            17,
            18,
            19,
            20,
            21,
            24,
            28,
            32,
            48,
            62,
            63,
            64,
            96,
            128,
            256,
        )
    ],
    "e": [(e, (3**e, 30, 3, 30)) for e in (1, 2, 3, 4, 6, 8, 12, 16, 19, 24)],
    "n": [
        (n, (5, n, 3, n))
        for n in (2, 3, 5, 8, 12, 18, 27, 40, 60, 90, 135, 200, 300, 450, 540, 560, 700, 1000, 1500)
    ],
    "n, q = 2": [
        (n, (2, n, 3, n))
        for n in (4, 8, 16, 32, 64, 65, 128, 129, 256, 512, 1024, 1025, 2048, 4096)
    ],
    "e, p = 2": [(e, (2**e, 30, 3, 30)) for e in (1, 2, 3, 4, 6, 8, 12, 13, 14, 16, 24, 32)],
    "r": [(r, (5, 24, r, 24)) for r in (1, 2, 3, 4, 6, 9, 13, 14, 18, 24, 25, 32, 47, 48, 64, 96)],
}


def sweeps(full):
    """Sage runs along each sweep until it needs more than a second."""
    table = Table("sweeps", ["parameter", "value", "ours", "Sage"])
    for parameter, points in SWEEPS.items():
        sages = 0
        for value, shape in points:
            build = Cell(*shape).build
            if sages is not None and sages < 1:
                default = lambda A, g: sage_charpoly(A, g, None)  # noqa: E731
                ours, sages = side_by_side(our_charpoly, default, build, repeats=3, budget=0.5)
            else:
                ours, sages = cold(our_charpoly, build, 3)[0], None
            table.add(parameter, value, f"{ours:.5f}", f"{sages:.5f}" if sages else "")
    return table


def _kills_a_random_point(A, g, chi):
    """Check that phi of chi(1) kills a point, by plain products. Sage's would take minutes."""
    L, q, count = g[0].parent(), int(A.base_ring().order()), chi(1)
    top = present(L)
    ring = ring_of(top.p, top.modulus)
    row = ring.prepare(ring.encode(top.digits([L._random_nonzero_element(), *g])))
    y = ring.zeros()
    for c in reversed(count.list()):
        column = [ring.encode(top.digits([L(c)]))[0], y]
        for _ in g[1:]:
            column.append(ring.power(column[-1], q))
        y = ring.dot(row, numpy.stack(column)[:, None])[0]
    return ring.is_zero(y) and count.degree() == L.degree()


def _large(n):
    cell = Cell(5, n, 2, n)
    our_charpoly(*Cell(5, 9, 2, 9).build())
    seconds, result = cold(our_charpoly, cell.build, budget=10)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    A, g = cell.build()
    assert _kills_a_random_point(A, g, A["X"]([A(a) for a in result]))
    return seconds, peak


def in_a_new_process(function, *arguments):
    """Run a function apart, so that its peak memory is its own."""
    with ProcessPoolExecutor(1, mp_context=get_context("forkserver")) as pool:
        return pool.submit(function, *arguments).result()


def scale(full):
    table = Table("scale", ["quantity", "from", "to", "measured"])

    def exponent(label, ratio, first, last, target):
        value = log(last / first, ratio)
        goal = f"at most {target}", value <= target
        table.add(label, duration(first), duration(last), f"{value:.2f}", goal=goal)

    (first, low), (last, high) = (in_a_new_process(_large, n) for n in (1000, 10000))
    exponent("exponent in n, from 1,000 to 10,000 (q = 5, r = 2)", 10, first, last, 1.9)
    goal = "under 2 GiB", high < 2
    table.add("peak memory of those runs", f"{low:.2f} GiB", f"{high:.2f} GiB", "", goal=goal)
    first, last = (cold(our_charpoly, Cell(25, 100, r, 10).build)[0] for r in (10, 40))
    exponent("exponent in r, from 10 to 40 (q = 25, n = 100)", 4, first, last, 3)
    return table


LARGE = [(25, 500, 18, 10), (25, 1000, 30, 10), (5, 4000, 4, 4000), (2**61 - 1, 400, 8, 400)]


def cores(full):
    header = ["q", "n", "r", "m", "steal", "one core", "two cores", "ratio"]
    table = Table("cores", header)
    for shape in LARGE:
        cell = Cell(*shape)

        def build(count, cell=cell):
            Parallelism().set(nproc=count)
            return cell.build()

        psutil.cpu_times_percent()
        seconds, results = in_turns({k: (our_charpoly, partial(build, k)) for k in (1, 2)}, 5)
        steal = getattr(psutil.cpu_times_percent(), "steal", 0)
        Parallelism().set(nproc=1)
        assert all(result == results[0] for result in results), "the results differ"
        table.speedup((*cell.labels(), f"{steal:.0f}%"), seconds[2], seconds[1], None)
    return table
