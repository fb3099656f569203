import argparse

from threadpoolctl import threadpool_limits

from . import families, faults, frobenius, interface, report, scaling, storm, timing

QUICK = [
    frobenius.headline,
    frobenius.small,
    interface.operations,
    interface.invariants,
    interface.quotients,
    families.primes,
]
FULL = [
    *QUICK,
    frobenius.paper,
    scaling.sweeps,
    scaling.scale,
    scaling.cores,
    scaling.shares,
    faults.interrupts,
    storm.storm,
    faults.memory,
]


def main():
    known = {section.__name__: section for section in (*FULL, frobenius.baselines)}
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
            if options.full:
                report.write(table)
    print(f"{misses} targets missed")


if __name__ == "__main__":
    main()
