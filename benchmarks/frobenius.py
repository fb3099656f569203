"""The Frobenius, beside Sage."""

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm

from .timing import Cell, Table, cold, duration, our_charpoly, sage_charpoly, side_by_side, times

ALGORITHMS = ("crystalline", "motive", "CSA", "gekeler")
CELLS = [
    ((25, 100, 5, 10), 100),
    ((25, 200, 5, 10), 300),
    ((25, 300, 5, 10), 600),
    ((25, 100, 12, 10), 600),
    ((2, 521, 2, 521), 200),
    ((5, 300, 2, 300), 250),
    ((3, 210, 6, 1), 200),
    ((256, 60, 4, 5), 60),
    ((65537, 100, 3, 100), 60),
    ((2**31 - 1, 90, 4, 1), 60),
    ((2**61 - 1, 60, 3, 60), 40),
    ((2**127 - 1, 40, 3, 8), 20),
]
#: The cells that take Sage about a minute, and that only a full run covers.
SLOW = {(25, 300, 5, 10), (25, 100, 12, 10)}
SMALL = [
    (2, 2, 1, 2),
    (5, 2, 2, 2),
    (5, 8, 2, 8),
    (4, 4, 3, 2),
    (5, 6, 60, 6),
    (3, 2, 200, 1),
    (7, 12, 12, 4),
    (2**61 - 1, 2, 2, 2),
    (2**127 - 1, 3, 20, 3),
]
#: Seconds that Musleh and Schost publish for Magma, with q = 25 and m = 10: by r, then n.
DEGREES = (100, 150, 200, 300, 400, 500, 600)
MAGMA = {
    5: (0.4, 2.26, 42.19, 86.83, 269.76, 635.17, 1099.11),
    9: (0.79, 4.21, 78.86, 157.1, 481.09, 1129.67),
    12: (1.17, 6.08, 104.63, 220.43, 658.95, 1531.58),
    18: (2.3, 11.36, 170.79, 366.69, 1074.84, 2451.53),
    23: (3.82, 17.58, 240.1, 525.67, 1518.37),
}


def _capped(algorithm, build, cap):
    """Time one of Sage's algorithms, or return ``None`` if it fails or outlasts ``cap``."""

    def compute(A, g):
        alarm(cap)
        try:
            return sage_charpoly(A, g, algorithm)
        finally:
            cancel_alarm()

    try:
        return cold(compute, build, budget=cap)
    except (AlarmInterrupt, NotImplementedError):
        return None


def _fastest_of_sage(build, algorithms):
    """Return the time, result and name of the fastest. Each runs only while it can still win."""
    best = (*cold(lambda A, g: sage_charpoly(A, g, algorithms[0]), build), algorithms[0])
    for algorithm in algorithms[1:]:
        run = _capped(algorithm, build, 1.2 * best[0] + 0.1)
        if run and run[0] < best[0]:
            best = (*run, algorithm)
    return best


def _against_the_fastest(name, shapes, candidates=ALGORITHMS):
    table = Table(name, ["q", "n", "r", "m", "algorithm", "Sage", "ours", "ratio"])
    for shape, target in shapes:
        cell, names = Cell(*shape), list(candidates)
        if cell.r >= cell.n:
            names.sort(key=lambda algorithm: algorithm != "CSA")
        ours, result = cold(our_charpoly, cell.build)
        sages, expected, algorithm = _fastest_of_sage(cell.build, names)
        assert result == expected, "the results differ"
        table.speedup((*cell.labels(), algorithm), ours, sages, target)
    return table


def headline(full):
    cells = [cell for cell in CELLS if full or cell[0] not in SLOW]
    return _against_the_fastest("headline", cells, ALGORITHMS[:1])


def algorithms(full):
    """Check that no other algorithm of Sage's is faster on the headline cells."""
    return _against_the_fastest("algorithms", CELLS)


def small(full):
    return _against_the_fastest("small", [(shape, 1) for shape in SMALL])


def paper(full):
    table, total = Table("paper", ["r", *(f"n = {n}" for n in DEGREES)]), 0
    for r, published in MAGMA.items():
        seconds = [
            cold(our_charpoly, Cell(25, n, r, 10).build, 3)[0] for n in DEGREES[: len(published)]
        ]
        total += sum(seconds)
        cells = [f"{ours:.3f} ({magma:g})" for ours, magma in zip(seconds, published, strict=True)]
        table.add(r, *cells, *[""] * (len(DEGREES) - len(cells)))
    _, sages = side_by_side(our_charpoly, sage_charpoly, Cell(25, 100, 5, 10).build)
    summary = Table("paper-total", ["ours, all 30 cells", "Sage, the smallest", "ratio"])
    goal = "at most 2×", total <= 2 * sages
    summary.add(duration(total), duration(sages), times(total / sages), goal=goal)
    return table, summary
