"""L-series beside a plain version in Sage, at other places, and Wieferich primes."""

import statistics
from functools import partial

from sage.all import GF, Infinity, set_random_seed

from sage_drinfeld import DrinfeldModule

from . import plain_lseries
from .scaling import in_a_new_process
from .timing import Table, duration, forget, peak_memory, stopwatch, times

#: The prime, the rank, the degree of the coefficients and the precision.
CELLS = [(3, 2, 2, 1000), (3, 2, 20, 1000), (7, 4, 12, 500), (3, 2, 2, 10000), (2, 2, 10, 2000)]
LARGE = [(3, 2, 2, 50000), (3, 2, 200, 100)]
#: The field, the degree of a finite place or 0 for infinity, and the precision.
PLACES = [(3, 1, 1000), (3, 5, 20), (3, 5, 200), (9, 0, 500), (4, 0, 1000)]


def _random(q, r, degree):
    set_random_seed(0)
    A = GF(q, "a")["T"]
    g = [A.random_element(degree) for _ in range(r)]
    return g, DrinfeldModule(A, [A.gen(), *g])


def _in_turns(*runs, rounds=5):
    seconds = [[forget() or stopwatch(run)[0] for run in runs] for _ in range(rounds)]
    return map(statistics.median, zip(*seconds, strict=True))


def _large(p, r, degree, prec):
    _, psi = _random(p, r, degree)
    (series, L), (value, x) = (stopwatch(f, Infinity, prec) for f in (psi.lseries, psi.lvalue))
    assert L(1) == x, "the results differ"
    return series, value, peak_memory()


def lseries(full):
    header = ["p, rank, degree", "precision", "plain Sage", "lseries", "ratio", "lvalue", "memory"]
    table = Table("lseries", header)
    _random(5, 2, 2)[1].lseries(prec=300)  # loads the code
    for p, r, degree, prec in CELLS:
        g, psi = _random(p, r, degree)
        plain, expected = stopwatch(plain_lseries.lseries, g, prec)
        L = psi.lseries(prec=prec)
        assert all(L[i].list() == c.list() for i, c in enumerate(expected)), "the results differ"
        series, value = _in_turns(partial(psi.lseries, prec=prec), partial(psi.lvalue, prec=prec))
        measured = duration(plain), duration(series), times(plain / series), duration(value)
        goal = degree == 20 and ("lvalue 3× as fast", series >= 3 * value)
        table.add(f"{p}, {r}, {degree}", f"{prec:,}", *measured, "", goal=goal)
    for p, r, degree, prec in LARGE if full else []:
        series, value, peak = in_a_new_process(_large, p, r, degree, prec)
        measured = "", duration(series), "", duration(value), f"{peak:.2f} GiB"
        table.add(f"{p}, {r}, {degree}", f"{prec:,}", *measured, goal=("2 GiB", peak < 2))
    return table, _places(), _wieferich()


def _places():
    table = Table("places", ["q", "place", "precision", "lseries", "as many digits at infinity"])
    for q, degree, prec in PLACES:
        (g, psi), Fq = _random(q, 2, 2), GF(q, "a")
        place = g[0].parent().irreducible_element(degree) if degree else Infinity
        _, unit = _random(Fq.characteristic(), 2, 2)
        digits = prec * max(1, degree) * Fq.degree()
        measured = _in_turns(partial(psi.lseries, place, prec), partial(unit.lseries, prec=digits))
        label = f"degree {degree}" if degree else "infinity"
        table.add(q, label, f"{prec:,}", *map(duration, measured))
    return table


def _wieferich():
    table = Table("wieferich", ["q", "n", "the table", "Wieferich primes", "in tables"])
    for q, n in (3, 14), (5, 9):
        T = GF(q)["T"].gen()
        psi = DrinfeldModule(T.parent(), [T, 1, T + 1])
        unit, ours = _in_turns(partial(psi.frobenius_table, n), partial(psi.wieferich_primes, n))
        measured = duration(unit), duration(ours), f"{ours / unit:.1f}"
        table.add(q, n, *measured, goal=("6", ours <= 6 * unit))
    return table
