"""Beside what a user would write who knew the method: in C++ with NTL, or as a loop in Sage."""

import os
import statistics
import subprocess
import sys
import tempfile
from ast import literal_eval
from functools import partial
from operator import mul
from pathlib import Path

from .timing import (
    Cell,
    SageModule,
    Table,
    cold,
    duration,
    forget,
    our_charpoly,
    sage_charpoly,
    stopwatch,
    times,
)

CELLS = [
    ((2, 521, 2), 2),
    ((2, 2000, 2), 3),
    ((2, 521, 8), 4),
    ((5, 20, 2), 1),
    ((5, 300, 2), 12),
    ((65537, 100, 3), 4),
    ((2**59 - 55, 60, 3), 2),
    ((2**127 - 1, 40, 3), 4),
    ((2**521 - 1, 20, 2), 2),
]


def _build_baseline(folder):
    program, source = Path(folder) / "baseline", Path(__file__).with_name("ntl_baseline.cpp")
    # Upstream Sage brings NTL with it.
    paths = [
        f"-I{sys.base_prefix}/include",
        f"-L{sys.base_prefix}/lib",
        f"-Wl,-rpath,{sys.base_prefix}/lib",
    ]
    for extra in ([], paths):
        command = [
            os.environ.get("CXX", "c++"),
            "-O2",
            source,
            "-o",
            program,
            *extra,
            "-lntl",
            "-lgmp",
        ]
        try:
            if not subprocess.run(command, capture_output=True).returncode:
                return program
        except OSError:
            pass
    return None


def _run_baseline(program, g):
    """Return its time and the trace of the Frobenius at the generator."""
    L = g[0].parent()
    lists = [
        f"[{' '.join(map(str, f.list()))}]" for f in (L.modulus(), *(c.polynomial() for c in g))
    ]
    text = " ".join([str(L.characteristic()), str(len(g) - 1), *lists])
    seconds, trace = subprocess.run(
        [program], input=text, capture_output=True, text=True, check=True
    ).stdout.splitlines()
    return float(seconds), L(L.prime_subfield()["x"](list(map(int, trace.strip("[]").split()))))


def _another(g):
    return [g[0], *(g[0].parent()._random_nonzero_element() for _ in g[1:])]


def ntl(full):
    table = Table("ntl", ["q", "n", "r", "NTL", "ours, first module", "ours, second", "ratio"])
    with tempfile.TemporaryDirectory() as folder:
        if (program := _build_baseline(folder)) is None:
            print("\nThe NTL baseline cannot be built: it needs a C++ compiler and libntl-dev.")
            return ()
        for (q, n, r), target in CELLS:
            cell, rounds = Cell(q, n, r, n), []
            for _ in range(15):
                A, g = cell.build()
                h = _another(g)
                forget()
                first, _ = stopwatch(our_charpoly, A, g)
                second, chi = stopwatch(our_charpoly, A, h)
                theirs, trace = _run_baseline(program, h)
                assert trace == -chi[r - 1](g[0].parent().gen()), "the results differ"
                rounds.append((theirs, first, second))
            theirs, first, second = map(statistics.median, zip(*rounds, strict=True))
            goal = f"{target}×", theirs / second >= target
            table.add(
                *cell.labels()[:3],
                *map(duration, (theirs, first, second)),
                times(theirs / second),
                goal=goal,
            )
    return table


def binary(full):
    """Characteristic 2, cold, with both kinds of modulus."""
    table = Table("binary", ["q", "n", "r", "m", "modulus", "Sage", "ours", "ratio"])
    cells = [
        ((2, 521, 2, 521), 2500),
        ((256, 60, 4, 5), 500),
        ((4, 100, 3, 100), 0),
        ((2**20, 12, 3, 12), 0),
    ]
    for shape, target in cells if full else cells[:2]:
        for modulus in ("sparse", "dense")[: 1 + full]:
            cell = Cell(*shape, modulus="minimal_weight" if modulus == "sparse" else "random")
            ours, result = cold(our_charpoly, cell.build, 9)
            sages, expected = cold(sage_charpoly, cell.build, 1)
            assert result == expected, "the results differ"
            table.speedup((*cell.labels(), modulus), ours, sages, target)
    return table


def plain_loop(g):
    """The trace of the Frobenius at the generator, by ``n`` single steps in Sage's elements."""
    L, r = g[0].parent(), len(g) - 1
    t, unit, q = L.gen(), ~g[r], L.characteristic()
    c = [*(-x * unit for x in g[:r]), unit]
    columns = [[L(i == j) for i in range(r)] for j in range(r)]
    for _ in range(L.degree()):
        weights = [c[0] + c[r] * t, *c[1:r]]
        columns = [[*column[1:], sum(map(mul, weights, column))] for column in columns]
        c = [x**q for x in c]
    return sum(column[i] for i, column in enumerate(columns))


def _without_kernel():
    rows = []
    for (q, n, r), _ in CELLS[:3]:
        cell, rounds = Cell(q, n, r, n), []
        for _ in range(15):
            A, g = cell.build()
            our_charpoly(A, g)
            h = _another(g)
            (ours, chi), (theirs, trace) = stopwatch(our_charpoly, A, h), stopwatch(plain_loop, h)
            assert trace == -chi[r - 1](g[0].parent().gen()), "the results differ"
            rounds.append((ours, theirs))
        rows.append(((q, n, r), *map(statistics.median, zip(*rounds, strict=True))))
    return rows


def no_kernel(full):
    table = Table("no-kernel", ["q", "n", "r", "plain loop", "ours, second module", "ratio"])
    code = "from benchmarks.baselines import _without_kernel; print(_without_kernel())"
    environment = {**os.environ, "SAGE_DRINFELD_NO_KERNEL": "1"}
    output = subprocess.run(
        [sys.executable, "-c", code], env=environment, stdout=subprocess.PIPE, text=True, check=True
    )
    for labels, ours, theirs in literal_eval(output.stdout):
        table.speedup(labels, ours, theirs, round(1 / 1.2, 2))
    return table


def loops(full):
    """Small modules, one after another over one field, with one ``gamma``."""
    table = Table("loops", ["q", "n", "r", "Sage", "ours", "ratio"])
    for (q, n, r), target in [((5, 8, 2), 25), ((9, 6, 2), 25), ((2, 16, 3), 25), ((3, 4, 2), 10)]:
        A, g = Cell(q, n, r, n).build()
        first = our_charpoly(A, g), SageModule(A, g)  # keeps the category of each
        rounds = []
        for _ in range(7):
            family = list({str(h): h for h in (_another(g) for _ in range(20))}.values())
            forget(tables=False)
            runs = [
                stopwatch(list, map(partial(f, A), family)) for f in (our_charpoly, sage_charpoly)
            ]
            assert runs[0][1] == runs[1][1] and first[0] == first[1].frobenius_charpoly(), (
                "the results differ"
            )
            rounds.append([seconds / len(family) for seconds, _ in runs])
        table.speedup((q, n, r), *map(statistics.median, zip(*rounds, strict=True)), target)
    return table
