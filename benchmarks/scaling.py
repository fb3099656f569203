"""How our time and memory grow."""

import gc
import itertools
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from math import log
from multiprocessing import get_context

import numpy
import psutil
from sage.all import GF, OrePolynomialRing, Parallelism, next_prime

from sage_drinfeld import DrinfeldModule

from .timing import (
    Cell,
    Table,
    another,
    cold,
    duration,
    in_turns,
    order,
    our_charpoly,
    peak_memory,
    sage_charpoly,
    side_by_side,
    times,
)

BITS = (2, 4, 6, 8, 9, 10, 11, 14, 17, 18, 19, 20, 21, 24, 28, 32, 48, 62, 63, 64, 96, 128, 256)
SWEEPS = {
    "bits of p": [(b, (next_prime(2 ** (b - 1)), 40, 3, 40)) for b in BITS],
    "e": [(e, (3**e, 30, 3, 30)) for e in (1, 2, 3, 4, 6, 8, 12)],
    "n": [
        (n, (5, n, 3, n))
        for n in (2, 3, 5, 8, 12, 18, 27, 40, 60, 90, 135, 200, 300, 450, 540, 560, 700, 1000, 1500)
    ],
    "n, q = 2": [
        (n, (2, n, 3, n))
        for n in (4, 8, 16, 32, 64, 65, 128, 129, 256, 512, 1024, 1025, 2048, 4096)
    ],
    "e, p = 2": [(e, (2**e, 30, 3, 30)) for e in (1, 2, 3, 4, 6, 8, 12, 13, 14, 16)],
    "r": [(r, (5, 24, r, 24)) for r in (1, 2, 3, 4, 6, 9, 13, 14, 18, 24, 25, 32, 47, 48, 64, 96)],
}
#: For each ``n``, a ``k`` such that ``x^n + x^k + 1`` is irreducible modulo 2.
TRINOMIALS = {4423: 271, 44497: 8575}


def sweeps(full):
    """Sage runs along each sweep until it needs more than half a second."""
    table = Table("sweeps", ["parameter", "value", "ours", "Sage"])
    for parameter, points in SWEEPS.items():
        sages = 0
        for value, shape in points:
            build = Cell(*shape).build
            if sages is not None and sages < 0.5:
                default = lambda A, g: sage_charpoly(A, g, None)  # noqa: E731
                ours, sages = side_by_side(our_charpoly, default, build, repeats=3, budget=0.3)
            else:
                ours, sages = cold(our_charpoly, build, 3)[0], None
            table.add(parameter, value, f"{ours:.5f}", f"{sages:.5f}" if sages else "")
    return table


def _kills_a_random_point(A, g, chi):
    """Check that phi of chi(1) kills a point, by plain products. Sage's would take minutes."""
    # The only private names in the benchmarks. Imported here, the rest runs on any release.
    from sage_drinfeld.arithmetic.backends.choice import ring_of
    from sage_drinfeld.fields.kinds import present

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
    seconds, result = cold(our_charpoly, cell.build, 5, 10)
    peak = peak_memory()
    A, g = cell.build()
    assert _kills_a_random_point(A, g, A["X"]([A(a) for a in result]))
    return seconds, peak


def _cold_in_degree(p, n):
    """Return the cold time in rank 2, with a modulus that Sage need not search for or test."""
    x = GF(p)["x"].gen()
    modulus = x**n + x ** TRINOMIALS[n] + 1 if p == 2 else x.parent().irreducible_element(n)
    names = (f"z{i}" for i in itertools.count())

    def build():
        L = GF((p, n), next(names), modulus=modulus, check_irreducible=False)
        return GF(p)["T"], another([L.gen()] * 3)

    return cold(our_charpoly, build, 5, 5)[0]


def in_a_new_process(function, *arguments):
    """Run a function apart, so that its peak memory is its own."""
    with ProcessPoolExecutor(1, mp_context=get_context("forkserver")) as pool:
        return pool.submit(function, *arguments).result()


def _resident(what):
    """Return the memory in use after 50 fields, and after 200."""
    A, sizes = GF(5)["T"], []
    for i in range(200):
        L = GF((5, 10 + i % 20), f"z{i}")
        if what == "ring":
            OrePolynomialRing(L, L.frobenius_endomorphism(), "tau")
        for _ in range(50):
            g = [L.random_element(), L.random_element(), L._random_nonzero_element()]
            if what == "modules":
                DrinfeldModule(A, g).frobenius_charpoly()
        if i + 1 in (50, 200):
            gc.collect()
            sizes.append(f"{psutil.Process().memory_info().rss / 2**20:.0f} MiB")
    return sizes


def _on_one_core_and_two(cell):
    """Return both times, and the share of processor time that the host withheld meanwhile."""

    def build(count):
        Parallelism().set(nproc=count)
        return cell.build()

    psutil.cpu_times_percent()
    seconds, results = in_turns({k: (our_charpoly, partial(build, k)) for k in (1, 2)}, 5)
    steal = getattr(psutil.cpu_times_percent(), "steal", 0)
    Parallelism().set(nproc=1)
    assert all(result == results[0] for result in results), "the results differ"
    return seconds[1], seconds[2], steal


def growth(full):
    table = Table("growth", ["quantity", "from", "to", "measured"])

    def exponent(label, ratio, first, last, target=None):
        value = log(last / first, ratio)
        goal = target and (f"at most {target}", value <= target)
        table.add(label, duration(first), duration(last), f"exponent {value:.2f}", goal=goal)

    (first, low), (last, high) = (in_a_new_process(_large, n) for n in (1000, 10000))
    exponent("n, from 1,000 to 10,000 (q = 5, r = 2)", 10, first, last, 1.9)
    goal = "under 2 GiB", high < 2
    table.add("peak memory of those runs", f"{low:.2f} GiB", f"{high:.2f} GiB", "", goal=goal)
    for p, small, large in [(2**59 - 55, 300, 2000), (2, *TRINOMIALS)]:
        label = f"n, from {small:,} to {large:,} (q = {order(p)}, r = 2)"
        exponent(label, large / small, _cold_in_degree(p, small), _cold_in_degree(p, large))
    first, last = (cold(our_charpoly, Cell(25, 100, r, 10).build)[0] for r in (10, 40))
    exponent("r, from 10 to 40 (q = 25, n = 100)", 4, first, last, 3)
    for shape in [(25, 500, 18, 10), (5, 4000, 4, 4000)]:
        one, two, steal = _on_one_core_and_two(Cell(*shape))
        label = "cores, from 1 to 2 (q = {}, n = {}, r = {})".format(*shape)
        table.add(label, duration(one), duration(two), f"{times(one / two)}, steal {steal:.0f}%")
    for what, label in [
        ("modules", "with 50 modules on each"),
        ("ring", "with one of Sage's Ore rings on each"),
        ("nothing", "alone"),
    ]:
        table.add(f"fields, from 50 to 200, {label}", *in_a_new_process(_resident, what), "")
    return table
