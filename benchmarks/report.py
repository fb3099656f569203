"""Writing results where the manual's performance page, or ``README.rst`` here, reads them."""

import csv
import platform
from datetime import date
from importlib.metadata import version
from os import cpu_count
from pathlib import Path

from matplotlib.figure import Figure
from sage.version import version as sage_version

from sage_drinfeld import build_info

RESULTS = Path(__file__).parents[1] / "doc" / "results"
#: The tables that are for developers, which stay beside the benchmarks.
FOR_DEVELOPERS = {"cutoffs", "primitives"}


def machine():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return (
        f"Measured on {date.today()}: {names[0] if names else platform.machine()}, "
        f"{cpu_count()} cores, {platform.system()}, Python {platform.python_version()}, "
        f"Sage {sage_version}, NumPy {version('numpy')}, "
        f"{'with' if build_info()['kernel'] else 'without'} the compiled kernel."
    )


def write(table, folder=None):
    if folder is None:
        folder = Path(__file__).parent / "results" if table.name in FOR_DEVELOPERS else RESULTS
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "machine.txt").write_text(machine() + "\n")
    with open(folder / f"{table.name}.csv", "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([table.header, *table.rows])
    if table.name == "sweeps":
        _plot(table, folder)


def _plot(table, folder):
    titles = {
        "n": "q = 5, r = 3",
        "r": "q = 5, n = 24",
        "e": "q = 3^e, n = 30, r = 3",
        "bits of p": "q = p, n = 40, r = 3",
        "n, q = 2": "q = 2, r = 3",
        "e, p = 2": "q = 2^e, n = 30, r = 3",
    }
    figure = Figure(figsize=(9, 9), layout="constrained")
    for axes, (parameter, title) in zip(figure.subplots(3, 2).flat, titles.items(), strict=True):
        for column, label in ((3, "Sage"), (2, "sage_drinfeld")):
            rows = [row for row in table.rows if row[0] == parameter and row[column]]
            points = [(float(row[1]), float(row[column])) for row in rows]
            axes.loglog(*zip(*points, strict=True), ".-", label=label)
        axes.set(title=title, xlabel=parameter.partition(",")[0], ylabel="seconds")
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    figure.savefig(folder / "sweeps.png", dpi=110)
