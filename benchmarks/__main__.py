import argparse
import time
from pathlib import Path

from threadpoolctl import threadpool_limits

import sage_drinfeld

from . import (
    baselines,
    columns,
    cutoffs,
    families,
    frobenius,
    graphs,
    large_primes,
    linear,
    lseries,
    modular,
    ore,
    report,
    scaling,
    storm,
    structure,
    timing,
    waits,
)

QUICK = [
    baselines.ntl,
    large_primes.large_primes,
    frobenius.sage,
    frobenius.paper,
    ore.ore,
    structure.structure,
    linear.large_structure,
    graphs.graphs,
    families.primes,
    families.tables,
    columns.columns,
    families.census,
    lseries.lseries,
    modular.modular,
]
FULL = [*QUICK, scaling.sweeps, scaling.growth, cutoffs.cutoffs, linear.primitives]
#: Checks, with no figure for the manual.
CHECKS = [frobenius.algorithms, storm.storm, waits.interrupts]
SECTIONS = {section.__name__: section for section in FULL + CHECKS}


def parse_options():
    parser = argparse.ArgumentParser("python -m benchmarks", description="Time us beside Sage.")
    parser.add_argument("--full", action="store_true", help="run every case, and update the manual")
    parser.add_argument("--output", type=Path, help="write the tables to this folder instead")
    parser.add_argument("sections", nargs="*", help=f"any of: {', '.join(SECTIONS)}")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"unknown sections: {', '.join(sorted(unknown))}")
    return options


def main():
    options = parse_options()
    sections = [SECTIONS[name] for name in options.sections] or (FULL if options.full else QUICK)
    print(report.machine())
    print(f"The package is in {Path(sage_drinfeld.__file__).resolve().parent}.")
    threadpool_limits(1)
    timing.warm_up()
    misses = 0
    for section in sections:
        start = time.perf_counter()
        tables = section(options.full)
        for table in tables if isinstance(tables, tuple) else [tables]:
            misses += table.misses
            if (options.output or options.full) and section in FULL:
                report.write(table, options.output)
        print(f"  ({section.__name__} took {time.perf_counter() - start:.0f} s)")
    print(f"{misses} targets missed")


if __name__ == "__main__":
    main()
