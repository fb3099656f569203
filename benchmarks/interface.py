"""The rest of the interface: endomorphisms, the Ore ring, the paper's method, invariants."""

from sage.all import OrePolynomialRing

from sage_drinfeld import DrinfeldModule, TwistedPolynomialRing

from .timing import (
    Cell,
    SageModule,
    Table,
    cold,
    duration,
    in_turns,
    move,
    our_charpoly,
    sage_charpoly,
    side_by_side,
    times,
)


def operations(full):
    table = Table("operations", ["operation", "Sage", "ours", "ratio"])
    cell = Cell(5, 60, 3, 60)
    phi = DrinfeldModule(cell.Fq["T"], cell.g)
    A, pi = phi.function_ring(), phi.ore_variable() ** 60
    u = phi(A.random_element(40)) + phi(A.random_element(19)) * pi
    assert u.degree() == 120

    def with_endomorphism():
        A, g = cell.build()
        return A, g, [move(c, g[0].parent()) for c in u]

    def endomorphism(cls):
        def compute(A, g, coefficients):
            phi = cls(A, g)
            return phi.hom(phi.ore_polring()(coefficients)).charpoly()

        return compute

    seconds = side_by_side(
        endomorphism(DrinfeldModule), endomorphism(SageModule), with_endomorphism
    )
    table.speedup(["constructor, hom and charpoly: q = 5, n = 60, r = 3, degree 120"], *seconds, 20)

    def operands(degrees):
        lists = [[cell.L._random_nonzero_element() for _ in range(d + 1)] for d in degrees]

        def build():
            L = cell.build()[1][0].parent()
            sages = OrePolynomialRing(L, L.frobenius_endomorphism(), "tau")
            rings = TwistedPolynomialRing(L, cell.Fq, "tau"), sages
            return [[S([move(c, L) for c in f]) for f in lists] for S in rings]

        return build

    for label, degrees, operation in [
        ("Ore product: q = 5, n = 60, degrees 120 and 120", (120, 120), lambda a, b: a * b),
        ("right division: degree 240 by degree 120", (240, 120), lambda a, b: a.right_quo_rem(b)),
        ("right division: degree 120 by degree 60", (120, 60), lambda a, b: a.right_quo_rem(b)),
    ]:
        ours, sages = (lambda *pairs, i=i, f=operation: f(*pairs[i]) for i in (0, 1))
        table.speedup([label], *side_by_side(ours, sages, operands(degrees)), 10)

    def bsgs(A, g):
        return DrinfeldModule(A, g).crystalline_charpoly(method="bsgs")

    seconds = side_by_side(bsgs, sage_charpoly, Cell(25, 100, 5, 10).build)
    table.speedup(['method="bsgs": q = 25, n = 100, r = 5, m = 10'], *seconds, 3)
    return table


def invariants(full):
    table = Table("invariants", ["constructor and", "time", "over the charpoly"])
    cell = Cell(25, 300, 5, 10)

    def isogenous_pair():
        A, g = cell.build()
        # The second is the image of the first under tau^m, and so has the same polynomial.
        return A, g, [c ** (cell.q**cell.m) for c in g]

    def is_isogenous(A, g, h):
        assert g != h and DrinfeldModule(A, g).is_isogenous(DrinfeldModule(A, h))

    names = "frobenius_trace frobenius_norm height is_ordinary is_supersingular characteristic"
    runs = {
        name: (lambda A, g, name=name: getattr(DrinfeldModule(A, g), name)(), cell.build)
        for name in ["frobenius_charpoly", *names.split(), "euler_poincare_characteristic"]
    }
    runs["is_isogenous (two isogenous modules)"] = (is_isogenous, isogenous_pair)
    seconds, _ = in_turns(runs)
    unit = seconds.pop("frobenius_charpoly")
    table.add("frobenius_charpoly", duration(unit), "")
    for label, time in seconds.items():
        goal = "at most 2×", time <= 2 * unit
        table.add(label, duration(time), times(time / unit), goal=goal)
    return table


def quotients(full):
    table = Table("quotients", ["q", "n", "r", "L as a quotient of A", "L from GF", "ratio"])
    for q in (5, 9, 2):
        cell = Cell(q, 100, 2, 100)
        modulus = cell.Fq["T"].irreducible_element(100)

        def build(cell=cell, modulus=modulus):
            A = cell.build()[0]
            t = A.quotient(A([move(c, A.base_ring()) for c in modulus]), "t").gen()
            return A, [t, t**2 + 1, t + 1]

        quotient, plain = (cold(our_charpoly, inputs)[0] for inputs in (build, cell.build))
        table.add(q, 100, 2, duration(quotient), duration(plain), times(quotient / plain))
    return table
