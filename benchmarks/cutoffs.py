"""
Both paths on each side of every cutoff between back ends, as FLINT's tuning programs time them.

A *path* is a back end, with the way in which it holds a digit. A sweep varies one parameter and
asks the package which path it takes, so the cutoffs are those of the code as it stands. The *step*
of a cutoff compares the time just before it with the time just after it, each by the chosen path.

Unlike the other benchmarks, this one imports private names: no public one can force a path.
"""

from functools import cache
from itertools import pairwise
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from sage.all import GF, next_prime, previous_prime

from sage_drinfeld.arithmetic import bounds, threads, thresholds
from sage_drinfeld.arithmetic.arrays import digit_type
from sage_drinfeld.arithmetic.backends import choice
from sage_drinfeld.arithmetic.backends.binary import costs as binary_costs
from sage_drinfeld.arithmetic.backends.lanes import costs as lane_costs
from sage_drinfeld.arithmetic.backends.lanes.field import LaneField, tiles
from sage_drinfeld.arithmetic.backends.spectral import ring as spectral
from sage_drinfeld.arithmetic.backends.words import bounds as word_bounds
from sage_drinfeld.arithmetic.backends.words.ring import WordField
from sage_drinfeld.arithmetic.field import Description
from sage_drinfeld.arithmetic.instructions import has_avx2
from sage_drinfeld.evaluation import costs as evaluation_costs
from sage_drinfeld.evaluation.frobenius import frobenius_values
from sage_drinfeld.support.recycling import recycling

from .timing import Table, duration, order, stopwatch, times

LANES = {
    "bit lanes": lane_costs.BITS,
    "trit lanes": lane_costs.TRITS,
    "16-bit lanes": np.uint16,
    "float lanes": np.float32,
    "double lanes": np.float64,
}
#: Two primes for each number of bits, and the first whose digits do not fit a word.
PRIMES = [*sorted({int(previous_prime(2 ** (k / 2) // 1)) for k in range(4, 124)}), 2**62 - 57]
PRIMES.append(int(next_prime(2**62)))


class Case(NamedTuple):
    """The Frobenius polynomial of one module, or of each of a family, over ``GF(p^n)``."""

    is_family: bool
    p: int
    n: int
    r: int


#: For each sweep: a case, the parameter that varies, and its values.
SWEEPS = [
    *((Case(False, p, 0, r), "n", range(2, 1400)) for p, r in [(5, 2), (5, 8), (61, 2), (101, 2)]),
    *(
        (Case(False, p, 0, 3), "n", range(2, 1400))
        for p in (65537, 2**22 - 3, 2**31 - 1, 2**59 - 55)
    ),
    *((Case(False, 0, n, 3), "p", PRIMES) for n in (20, 300)),
    *((Case(True, p, 0, 2), "n", range(2, 257)) for p in (2, 3, 5, 101, 65537)),
    *(
        (Case(True, p, n, 0), "r", range(2, 80))
        for p, n in [(2, 8), (3, 4), (3, 12), (5, 2), (5, 8), (101, 4), (65537, 4), (65537, 12)]
    ),
    (Case(True, 3, 64, 0), "r", range(2, 40)),
    (Case(True, 0, 12, 2), "p", PRIMES),
]


def _chosen_path(case):
    is_family, p, n, r = case
    kind = is_family and lane_costs.lane_type(p, n, r)
    if kind and lane_costs.pays(kind, p, n, n, r):
        return next(name for name in LANES if LANES[name] is kind)
    work = thresholds.Work(r, thresholds.BATCH_MODULES) if is_family else thresholds.Work(r)
    if (name := choice.back_end(p, n, work)) == "words":
        return "doubles" if word_bounds.schoolbook_terms(n, p) else "words"
    if name != "spectral":
        return name
    limbs = spectral.preferred_limbs(p, n)
    return f"{limbs} limb{'s' * (limbs > 1)}" if limbs else "residues"


@cache
def _description(p, n):
    return Description(p, tuple(map(int, GF(p)["x"].irreducible_element(n))), n)


def _field(path, case):
    """Return the field of a case on a given path, or ``None`` if that path would not be exact."""
    _, p, n, r = case
    description = _description(p, n)
    if path in LANES:
        if lane_costs.exact_terms(LANES[path], p, n) < r:
            return None
        return LaneField(description, LANES[path], tiles.REGISTERS[-1 if has_avx2() else 0])
    if path == "doubles":
        return WordField(description) if word_bounds.schoolbook_terms(n, p) else None
    if path == "words":
        with patch.object(word_bounds, "schoolbook_terms", return_value=0):
            return WordField(description) if p < 2**62 else None
    if path in choice.BACK_ENDS:
        ring, field = choice.BACK_ENDS[path]
        return field(description) if ring.estimate(p, n) else None
    limbs = 0 if path == "residues" else int(path.split()[0])
    if limbs and not (2 < p < 2**62 and bounds.limb_terms(n, p, limbs)):
        return None

    with patch.object(spectral, "preferred_limbs", return_value=limbs):
        return spectral.SpectralField(description)


def _measure(path, case):
    """Return the least time for a module once the tables are made, and one module's result."""
    if (field := _field(path, case)) is None:
        return None, None
    count = field.batch_plan(case.r)[0] if case.is_family else 1
    digits = np.random.default_rng(0).integers(min(case.p, 2**62), size=(count, case.r + 1, case.n))
    digits[:, -1, 0] = 1
    g = field.encode(digits.swapaxes(0, 1).astype(digit_type(case.p)))
    unit, seconds = field.inverse(g[-1]), []

    def repeat():
        while len(seconds) < 2 or (len(seconds) < 30 and sum(seconds) < 0.15):
            elapsed, values = stopwatch(frobenius_values, field, g, unit)
            seconds.append(elapsed)
        return values

    # The tasks of a family use the memory of their arrays again.
    values = threads.on_cores(1, (lambda: recycling(repeat)) if case.is_family else repeat)
    # In a rank far above n, lanes and the other back ends lay out their results differently.
    is_comparable = not evaluation_costs.prefers_reciprocal(case.n, case.r)
    return min(seconds) / count, values[:, 0].tolist() if is_comparable else None


def _both_paths(paths, case):
    seconds, values = zip(*(_measure(path, case) for path in paths), strict=True)
    assert None in values or values[0] == values[1], "the results differ"
    return seconds


def _constraint(paths, above, seconds):
    """Return what keeps a cutoff from lying where the times cross, if anything does."""
    if None in seconds:
        return "exactness"
    if paths[0] in LANES and paths[1] not in LANES:
        _, p, n, r = above
        return "Ctrl-C" if lane_costs.are_fastest(LANES[paths[0]], p, n, n, r) else ""
    return ""


def _add_row(table, work, cutoff, paths, below, above, constraint):
    """``below`` and ``above`` each have the times of both paths."""
    step = max(above[1] / below[0], below[0] / above[1])
    pairs = (" / ".join(duration(t) if t else "none" for t in side) for side in (below, above))
    goal = None if constraint else ("at most 2×", step <= 2)
    table.add(work, cutoff, " / ".join(paths), *pairs, times(step), constraint, goal=goal)


def _packed_bits(table):
    """Time one product where packed bits give up a dense modulus. A module would take an hour."""

    def seconds(back_end, n):
        tail, x, y = np.random.default_rng(0).integers(2, size=(3, n))
        ring = choice.BACK_ENDS[back_end][0](2, (*tail.tolist(), 1))
        return min(stopwatch(ring.mul, ring.encode(x), ring.encode(y))[0] for _ in range(5))

    n = binary_costs.LARGEST_DEGREE
    below, above = ([seconds(name, m) for name in ("binary", "spectral")] for m in (n, n + 1))
    _add_row(table, "a product, p = 2", f"n = {n}", ("binary", "residues"), below, above, "")


def cutoffs(full):
    header = ["work", "last before the cutoff", "paths", "times before", "times after", "step"]
    table = Table("cutoffs", [*header, "forced by"])
    if tiles is None:
        print("\nWith no compiled kernel there is one back end, and no cutoff.")
        return ()
    for case, parameter, values in SWEEPS:
        fixed = (f"{name} = {order(getattr(case, name))}" for name in "pnr" if name != parameter)
        work = ", ".join(["a family" if case.is_family else "a module", *fixed])
        for below, above in pairwise(case._replace(**{parameter: value}) for value in values):
            paths = _chosen_path(below), _chosen_path(above)
            if paths[0] != paths[1]:
                before, after = _both_paths(paths, below), _both_paths(paths, above)
                constraint = _constraint(paths, above, before + after)
                cutoff = f"{parameter} = {order(getattr(below, parameter))}"
                _add_row(table, work, cutoff, paths, before, after, constraint)
    _packed_bits(table)
    return table
