"""What a large characteristic costs, beside a prime that is small enough to be its own modulus."""

import statistics

from sage.all import GF

from .timing import Table, another, duration, forget, order, our_charpoly, stopwatch

#: The prime whose time is the unit.
UNIT = 32749
#: For each ``(p, n, r)``, the most units it should take. The last prime is too large for limbs.
CELLS = {
    (65537, 1300, 3): 2.5,
    (2**31 - 1, 1024, 2): 4,
    (2**59 - 55, 1000, 3): 11,
    (2**127 - 1, 300, 3): None,
}


def _first_module(p, n, r):
    """Return ``A`` and the coefficients of a module, over a field whose modulus is dense."""
    L = GF((p, n), "z", modulus="adleman-lenstra", check_irreducible=False)
    return GF(p)["T"], another([L.gen()] * (r + 1))


def large_primes(full):
    header = ["q", "n", "r", f"time for q = {UNIT}", "time", "units"]
    table = Table("large-primes", header)
    for (p, n, r), target in CELLS.items():
        modules, rounds = [_first_module(q, n, r) for q in (UNIT, p)], []
        for _ in range(5 if full else 1):
            seconds = []
            for A, g in modules:
                forget()
                our_charpoly(A, g)
                seconds.append(stopwatch(our_charpoly, A, another(g))[0])
            rounds.append(seconds)
        unit, ours = map(statistics.median, zip(*rounds, strict=True))
        goal = target and (f"at most {target}", ours / unit <= target)
        table.add(order(p), n, r, duration(unit), duration(ours), f"{ours / unit:.1f}", goal=goal)
    return table
