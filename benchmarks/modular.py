"""Modular polynomials of prime levels. Each must satisfy Kronecker's congruence."""

from sage.all import GF

from sage_drinfeld import modular_polynomial

from .scaling import in_a_new_process
from .timing import Table, duration, peak_memory, stopwatch

#: The times that Breuer and Pazuki published, for Sage 9.3 on a laptop, by q and degree.
PUBLISHED = {(2, 3): "7.3 s", (2, 4): "3 min", (3, 2): "8 s", (5, 2): "6 min"}
CELLS = [(2, 3), (2, 4), (2, 5), (3, 2), (3, 3), (5, 2)]
LARGE = [(2, 6), (2, 7), (3, 4)]


def _level(q, degree):
    modular_polynomial(GF(7)["T"].gen())  # loads the code
    N = GF(q)["T"].irreducible_element(degree, "first_lexicographic")
    seconds, Phi = stopwatch(modular_polynomial, N)
    peak, (X, Y), size = peak_memory(), Phi.parent().gens(), q**degree
    assert Phi.map_coefficients(lambda c: c % N) == (X**size - Y) * (X - Y**size)
    degrees = [int(c.degree()) for c in Phi.coefficients()]
    return max(degrees), sum(degrees) + len(degrees), seconds, peak


def modular(full):
    header = ["q", "degree", "height", "coefficients in Fq", "time", "memory", "published"]
    table = Table("modular", header)
    for cell in sorted(CELLS + LARGE * full):
        height, size, seconds, peak = in_a_new_process(_level, *cell)
        measured = f"{height:,}", f"{size:,}", duration(seconds), f"{peak:.2f} GiB"
        table.add(*cell, *measured, PUBLISHED.get(cell, ""), goal=("2 GiB", peak < 2))
    return table
