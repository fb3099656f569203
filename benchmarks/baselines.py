"""Beside what a user would write who knew the method, in C++ with NTL."""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from .timing import Cell, Table, another, duration, forget, our_charpoly, stopwatch, times

CELLS = [
    ((2, 521, 2), 2),
    ((2, 2000, 2), 3),
    ((2, 521, 8), 4),
    ((5, 20, 2), 1),
    ((5, 300, 2), 12),
    ((65537, 100, 3), 4),
    ((2**31 - 1, 300, 2), 8),
    ((2**59 - 55, 60, 3), 2),
    ((2**59 - 55, 250, 3), 6),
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


def ntl(full):
    table = Table("ntl", ["q", "n", "r", "NTL", "ours, first module", "ours, second", "ratio"])
    with tempfile.TemporaryDirectory() as folder:
        if (program := _build_baseline(folder)) is None:
            print("\nThe NTL baseline cannot be built: it needs a C++ compiler and libntl-dev.")
            return ()
        for (q, n, r), target in CELLS:
            cell, rounds = Cell(q, n, r, n), []
            for _ in range(9):
                A, g = cell.build()
                h = another(g)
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
