"""Cold measurements, on inputs that share nothing with earlier ones."""

import gc
import itertools
import resource
import statistics
import sys
import time
from dataclasses import dataclass, field
from functools import cache

import sage.all
from sage.all import GF, Integer, Parent, PolynomialRing, set_random_seed
from sage.categories.action import Action
from sage.rings.finite_rings.integer_mod import IntegerMod_abstract
from sage.rings.ideal import Ideal_generic

from sage_drinfeld import DrinfeldModule

SageModule = sage.all.DrinfeldModule
_CACHE = type(cache(int))
_serial = itertools.count()


@dataclass
class Table:
    """The results of one benchmark."""

    name: str
    header: list
    rows: list = field(default_factory=list)
    misses: int = 0

    def add(self, *row, goal=None):
        """``goal`` is a target and whether it is met. It is printed, and kept out of the manual."""
        if not self.rows:
            print(f"\n{self.name}\n ", " | ".join(self.header))
        self.rows.append([str(cell) for cell in row])
        verdict = [f"target {goal[0]}" + " MISSED" * (not goal[1])] if goal else []
        self.misses += bool(goal) and not goal[1]
        print(" ", " | ".join(self.rows[-1] + verdict), flush=True)

    def speedup(self, labels, ours, sages, target):
        """Add a row that compares two times. ``sages`` is ``None`` if Sage was not run."""
        if sages is None:
            self.add(*labels, "", duration(ours), "")
            return
        ratio = sages / ours
        goal = target and (f"{target}×", ratio >= target)
        self.add(*labels, duration(sages), duration(ours), times(ratio), goal=goal)


def duration(seconds):
    for unit, scale in (("µs", 1e6), ("ms", 1e3)):
        if seconds * scale < 999.5:
            return f"{seconds * scale:.3g} {unit}"
    return f"{seconds:.3g} s" if seconds < 999.5 else f"{seconds:.0f} s"


def times(ratio):
    return f"{ratio:,.0f}×" if ratio >= 10 else f"{ratio:.2f}×"


def order(q):
    """Write the order of a field as the tables do."""
    k = (int(q) - 1).bit_length()
    if k < 18 or 2**k - q > 99:
        return str(q)
    return f"2^{k} − {2**k - q}" if q < 2**k else f"2^{k}"


@cache
def _fields(q, n):
    """Sage takes far longer to find a modulus and an embedding than we take to use them."""
    set_random_seed(0)
    Fq = GF(q, "a")
    return Fq, Fq.extension(n, f"z{next(_serial)}")


class Cell:
    """A seeded random module. Each ``build`` gives it over new copies of its fields."""

    def __init__(self, q, n, r, m):
        self.q, self.n, self.r, self.m = q, n, r, m
        self.Fq, self.L = _fields(q, n)
        set_random_seed(0)
        gamma = self.L.gen() if m == n else self._element_of_degree(m)
        others = [self.L.random_element() for _ in range(r - 1)]
        self.g = [gamma, *others, self.L._random_nonzero_element()]

    def _element_of_degree(self, m):
        while True:
            x = self.L._random_nonzero_element() ** ((self.q**self.n - 1) // (self.q**m - 1))
            if all(x ** (self.q ** (m // prime)) != x for prime in sage.all.prime_divisors(m)):
                return x

    def labels(self):
        return order(self.q), self.n, self.r, self.m

    def build(self):
        tag = next(_serial)
        Fq, L = self._copy(self.Fq, f"a{tag}"), self._copy(self.L, f"z{tag}")
        if Fq.degree() > 1:
            L.register_coercion(Fq.hom([move(self.L(self.Fq.gen()), L)], L, check=False))
        return PolynomialRing(Fq, f"T{tag}"), [move(c, L) for c in self.g]

    @staticmethod
    def _copy(F, name):
        if F.degree() == 1:
            return F
        shape = (F.characteristic(), F.degree())
        return GF(shape, name, modulus=F.modulus(), check_irreducible=False)


def another(g):
    """Return random coefficients of the same rank, over the same field and the same ``gamma``."""
    return [g[0], *(g[0].parent()._random_nonzero_element() for _ in g[1:])]


def move(x, L):
    """Return the element of a copy ``L`` of the field of ``x`` that has the same digits."""
    x = x.backend(force=True) if hasattr(x, "backend") else x
    return L(x) if L.degree() == 1 else L(x.polynomial().padded_list(L.degree()))


def digits(result):
    """Strip a result of the names of its rings, so that two runs can be compared."""
    if isinstance(result, list | tuple):
        return [digits(x) for x in result]
    if isinstance(result, SageModule):
        return digits(result.gen())
    if hasattr(result, "ore_polynomial"):
        return digits(result.ore_polynomial())
    if isinstance(result, Ideal_generic):
        return digits(result.gens())
    if isinstance(result, Parent | Action):
        return None
    if isinstance(result, dict):
        return digits(list(result.values()))
    if hasattr(result, "backend"):
        return digits(result.backend(force=True))
    if isinstance(result, Integer | IntegerMod_abstract):
        return int(result)
    if hasattr(result, "to_integer"):
        return int(result.to_integer())
    return digits(result.list()) if hasattr(result, "list") else result


def forget():
    """Drop the garbage, and every table and plan of the package: they are in bounded caches."""
    modules = [module for name, module in sys.modules.items() if name.startswith("sage_drinfeld.")]
    for module in modules:
        for value in vars(module).values():
            if isinstance(value, _CACHE) and value.cache_info().maxsize:
                value.cache_clear()
    gc.collect()


def peak_memory():
    """Return the most memory that this process has held so far, in GiB."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def stopwatch(function, *arguments):
    """Return the time of one call, and its result."""
    start = time.perf_counter()
    result = function(*arguments)
    return time.perf_counter() - start, result


def cold(compute, build, repeats=9, budget=1.0):
    """
    Return the median time of ``compute(*build())``, and its result.

    Runs stop early once they have used ``budget`` seconds.
    """
    seconds = []
    while len(seconds) < repeats and sum(seconds) < budget:
        arguments = build()
        forget()
        elapsed, result = stopwatch(compute, *arguments)
        seconds.append(elapsed)
    return statistics.median(seconds), digits(result)


def in_turns(runs, rounds=9):
    """
    Return the median times and the results of several ``(compute, build)``, by name.

    They take turns, so that a slow spell of the machine falls on all of them.
    """
    measured = [{name: cold(*run, 1) for name, run in runs.items()} for _ in range(rounds)]
    seconds = {name: statistics.median(turn[name][0] for turn in measured) for name in runs}
    return seconds, [result for turn in measured for _, result in turn.values()]


def side_by_side(ours, sages, build, **options):
    """Return the cold times of two computations, whose results must agree."""
    our_time, our_result = cold(ours, build, **options)
    sage_time, sage_result = cold(sages, build, **options)
    assert our_result == sage_result, "the results differ"
    return our_time, sage_time


def our_charpoly(A, g):
    return DrinfeldModule(A, g).frobenius_charpoly(algorithm="crystalline")


def sage_charpoly(A, g, algorithm="crystalline"):
    return SageModule(A, g).frobenius_charpoly(algorithm=algorithm)


def warm_up():
    """Load the code that each side imports on first use. No table outlives this."""
    for q, n in [(5, 9), (9, 7), (2, 20), (2**61 - 1, 2), (3, 4)]:
        A, g = Cell(q, n, 2, n).build()
        assert our_charpoly(A, g) == sage_charpoly(A, g), "the results differ"
    forget()
    gc.freeze()  # or each later collection would walk through all of Sage
