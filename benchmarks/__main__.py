import argparse

from threadpoolctl import threadpool_limits

from . import (
    baselines,
    families,
    faults,
    frobenius,
    interface,
    methods,
    report,
    scaling,
    storm,
    structure,
    timing,
)

QUICK = [
    baselines.ntl,
    baselines.binary,
    baselines.loops,
    frobenius.headline,
    frobenius.small,
    structure.structure,
    methods.around,
    methods.methods,
    families.primes,
]
FULL = [
    *QUICK,
    baselines.no_kernel,
    interface.operations,
    interface.invariants,
    interface.quotients,
    frobenius.paper,
    scaling.sweeps,
    scaling.scale,
    scaling.cores,
    faults.interrupts,
    faults.memory,
]
#: Checks, with no figure for the manual.
OTHERS = [frobenius.algorithms, storm.storm]


def main():
    known = {section.__name__: section for section in FULL + OTHERS}
    parser = argparse.ArgumentParser("python -m benchmarks", description="Time us beside Sage.")
    parser.add_argument("--full", action="store_true", help="run every case, and update the manual")
    parser.add_argument("sections", nargs="*", help=f"any of: {', '.join(known)}")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(known):
        parser.error(f"unknown sections: {', '.join(sorted(unknown))}")
    print(report.machine())
    threadpool_limits(1)
    timing.warm_up()
    misses = 0
    for section in [known[name] for name in options.sections] or (FULL if options.full else QUICK):
        tables = section(options.full)
        for table in tables if isinstance(tables, tuple) else [tables]:
            misses += table.misses
            if options.full and section in FULL:
                report.write(table)
    print(f"{misses} targets missed")


if __name__ == "__main__":
    main()
