"""Points, endomorphism rings and isogenies. A unit is Sage's time for the Frobenius polynomial."""

import itertools
import statistics

from sage.all import GF, End, Hom, set_random_seed

from sage_drinfeld import DrinfeldModule

from .timing import (
    Cell,
    SageModule,
    Table,
    another,
    cold,
    digits,
    duration,
    forget,
    peak_memory,
    stopwatch,
)

CELLS = [(5, 300, 2), (2, 521, 2), (25, 100, 5)]
END_CELLS = [(5, 32, 2), (5, 20, 3), (5, 8, 6)]
JOBS = {
    "invariants": lambda phi: phi.points().invariants(),
    "index": lambda phi: phi.frobenius_index(),
    "generators": lambda phi: phi.points().gens(),
    "endomorphism order": lambda phi: phi.endomorphism_order(),
}
#: A job, the number of random modules that it gets, and its target as a share of the unit.
GENERIC = [
    ("invariants", 9, 50),
    ("index", 9, 50),
    ("generators", 3, 10),
    ("endomorphism order", 3, 4),
]
#: A job and its target, for a module over a subfield, which has many endomorphisms.
SPECIAL = [("invariants", 10), ("index", 10), ("endomorphism order", 4)]
J = (
    "b985b4ce23bd9cf992f1176e17c27dab7ae6727013112a2804cb64abccc7cce061e12786bb3248809922da35d3b624"
    "d67d08087e07c260fcaa9807a420ca83fa95"
)
_names = itertools.count()


def _unit(A, g):
    seconds, chi = stopwatch(SageModule(A, g).frobenius_charpoly)
    assert chi == DrinfeldModule(A, g, name="unit").frobenius_charpoly(), "the results differ"
    return seconds


def _job(A, g, job):
    """Return the cold time of the constructor, the Frobenius polynomial and a job."""
    forget()
    return stopwatch(lambda: job(DrinfeldModule(A, g, name=f"t{next(_names)}")))[0]


def _hom(A, g):
    """To a module some way off, by the ideal of a large part of the points."""
    forget()
    phi = DrinfeldModule(A, g)
    primes = [f for f, _ in phi.euler_poincare_characteristic().factor()]
    psi = phi.ideal_isogeny([primes[len(primes) // 2], A["X"].gen() - 1]).codomain()
    psi = psi.frobenius_relative().codomain()
    seconds, basis = stopwatch(Hom(phi, psi).basis)
    assert len(basis) == phi.rank()
    return seconds


def _modules(q, n, r):
    """Return ``A``, nine random modules, and one over the largest proper subfield."""
    A, g = Cell(q, n, r, n).build()
    family = [g, *(another(g) for _ in range(8))]
    m = max(d for d in range(1, n) if n % d == 0)
    return A, family, [c ** ((q**n - 1) // (q**m - 1)) for c in family[1]]


def _column(shape, full):
    """Yield the label, the target, our time and the unit of each row."""
    A, family, special = _modules(*shape)
    unit = _unit(A, family[0])
    yield "Sage's Frobenius polynomial, the unit", None, unit, unit
    for name, count, target in GENERIC:
        seconds = statistics.median(_job(A, g, JOBS[name]) for g in family[:count])
        yield name, target, seconds, unit
    yield "basis of Hom", 2, _hom(A, family[0]), unit
    if full:
        unit = _unit(A, special)
    for name, target in SPECIAL:
        yield f"{name}, over a subfield", target, _job(A, special, JOBS[name]), unit


def structure(full):
    table = Table("structure", ["job", *(f"q = {q}, n = {n}, r = {r}" for q, n, r in CELLS)])
    columns = [list(_column(shape, full)) for shape in CELLS]
    for row in zip(*columns, strict=True):
        label, target = row[0][:2]
        pairs = [(seconds, unit) for _, _, seconds, unit in row]
        cells = [f"{duration(t)}, 1/{unit / t:.0f}" if target else duration(t) for t, unit in pairs]
        goal = target and (f"1/{target}", all(t * target <= unit for t, unit in pairs))
        table.add(label, *cells, goal=goal)
    peak = peak_memory()
    print(f"  the peak memory of this process so far is {peak:.2f} GiB")
    return table, _beside_sage()


def _end(cls, cell, repeats=5):
    """Return the time for a basis of the endomorphisms, and its degrees."""

    def degrees(phi):
        return sorted(f.ore_polynomial().degree() // cell.r for f in End(phi).basis())

    return cold(degrees, lambda: [cls(*cell.build())], repeats)


def _beside_sage():
    table = Table("isogenies", ["job", "Sage", "ours", "ratio"])
    sage_has_bases = hasattr(End(SageModule(GF(2)["T"], [GF(2)(1), 1])), "basis")
    for q, n, r in END_CELLS if sage_has_bases else []:
        cell = Cell(q, n, r, n)
        (ours, result), (sages, expected) = _end(DrinfeldModule, cell), _end(SageModule, cell)
        assert result == expected, "the results differ"
        table.speedup([f"basis of End: q = {q}, n = {n}, r = {r}"], ours, sages, 100)
    table.speedup(["action of a prime ideal of degree 35: q = 2, n = 521, r = 2"], *_ideal(), 20)
    table.speedup(["``structure_at_primes(8)`` over GF(5), rank 2, each prime"], *_primes(), 25)
    return table


def _prime_ideal():
    """Return the module of Leudière's thesis, Section 7.4.1, and an ideal ``(prime, X - s)``."""
    A = GF(2)["T"]
    T = A.gen()
    z = GF((2, 521), "z", modulus=T**521 + T**32 + 1).gen()
    g = [z, z**0, ~A([int(digit, 16) >> i & 1 for digit in J for i in range(4)])(z)]
    chi, roots = DrinfeldModule(A, g, name="unit").frobenius_charpoly(), []
    set_random_seed(0)
    while not roots:
        prime = A.irreducible_element(35, algorithm="random")
        F = GF((2, 35), "w", modulus=prime)
        roots = F["X"]([a(F.gen()) for a in chi]).roots(multiplicities=False)
    return A, g, prime, A(roots[0].polynomial())


def _ideal():
    A, g, prime, s = _prime_ideal()
    X, sages = A["X"].gen(), SageModule(A, g)
    theirs, expected = stopwatch(
        lambda: sages.velu(sages(prime).right_gcd(sages.ore_variable() ** 521 - sages(s)))
    )
    ours = statistics.median(
        _job(A, g, lambda phi: phi.ideal_isogeny([prime, X - s])) for _ in range(5)
    )
    assert DrinfeldModule(A, g).ideal_isogeny([prime, X - s]).codomain() == expected, (
        "the results differ"
    )
    return ours, theirs


def _primes():
    A = GF(5)["T"]
    psi = DrinfeldModule(A, [A.gen(), 1, A.gen() + 1])
    forget()
    seconds, sample = stopwatch(
        lambda: list(itertools.islice(psi.structure_at_primes(8), 0, None, 1000))
    )
    roots = (GF((5, 8), "t", modulus=s.prime).gen() for s in sample)
    units = [stopwatch(SageModule(A, [t, 1, t + 1]).frobenius_charpoly) for t in roots]
    assert digits([chi for _, chi in units]) == digits([s.charpoly for s in sample]), (
        "the results differ"
    )
    return seconds / 48750, statistics.median(t for t, _ in units)
