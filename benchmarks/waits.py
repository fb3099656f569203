"""How soon an interrupt lands in a long computation."""

import time

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import GF, End, Parallelism

from sage_drinfeld import DrinfeldModule, modular_polynomial

from .timing import Cell, Table, duration


def interrupts(full):
    table = Table("interrupts", ["computation", "longest wait"])

    def module(*shape):
        return DrinfeldModule(*Cell(*shape).build())

    def scalar(phi, degree, method):
        u = phi(phi.function_ring().gen() ** 2) + phi.ore_variable() ** degree
        return lambda: phi.crystalline_charpoly(u, method=method)

    medium, A = module(25, 200, 8, 10), GF(5)["T"]
    f = medium.ore_polring().random_element(3000)
    psi = DrinfeldModule(A, [A.gen(), 1, 1])

    def sparse(n):
        z = GF((2, n), "z", modulus=GF(2)["x"]({n: 1, 1: 1, 0: 1}), check_irreducible=False).gen()
        return DrinfeldModule(GF(2)["T"], [z, *(z.parent().random_element() for _ in range(6))])

    def on_two_cores(phi):
        def compute():
            Parallelism().set(nproc=2)
            try:
                phi.frobenius_charpoly()
            finally:
                Parallelism().set(nproc=1)

        return compute

    for label, compute in [
        ("Frobenius, n = 10,000", module(5, 10000, 2, 10000).frobenius_charpoly),
        ("Frobenius on two cores, n = 8,000", on_two_cores(module(5, 8000, 8, 8000))),
        ("Frobenius, r = 80", module(25, 300, 80, 10).frobenius_charpoly),
        ("Frobenius, 521-bit p", module(2**521 - 1, 400, 4, 400).frobenius_charpoly),
        ("endomorphism of degree 30,000", scalar(module(5, 60, 3, 60), 30000, "evaluation")),
        ('method="recurrence"', scalar(medium, 400, "recurrence")),
        ('method="euclidean"', scalar(medium, 4000, "euclidean")),
        ('method="bsgs"', lambda: medium.crystalline_charpoly(method="bsgs")),
        ("Frobenius, q = 2, n = 32,767", sparse(32767).frobenius_charpoly),
        ("basis of End, n = 2,000", End(module(5, 2000, 2, 2000)).basis),
        ("Ore gcd, degree 3,000", lambda: f.right_gcd(f.shift(-1) + 1)),
        ("Ore product, degree 3,000", lambda: f * f),
        ("L-series at precision 100,000", lambda: psi.lseries(prec=100000)),
        ("Wieferich primes of degree 14", lambda: psi.wieferich_primes(14)),
        ("modular polynomial of degree 3", lambda: modular_polynomial(A.gen() ** 3 + A.gen() + 1)),
        ("primes of degree 200", lambda: list(psi.frobenius_at_primes(200))),
        (
            "a count by columns, with the structure",
            lambda: psi.frobenius_statistics(
                14, lambda t: t.index.is_irreducible(), structure=True
            ),
        ),
    ]:
        wait = max(_wait(compute, delay) for delay in (0.02, 0.1, 0.3, 0.7, 1.5))
        table.add(label, duration(wait), goal=("0.5 s", wait <= 0.5))
    return table


def _wait(compute, delay):
    start = time.perf_counter()
    try:
        try:
            alarm(delay)
            compute()
        finally:
            stopped = time.perf_counter()
            cancel_alarm()
    except AlarmInterrupt:
        return stopped - start - delay
    raise AssertionError("the computation ended before its interrupt")
