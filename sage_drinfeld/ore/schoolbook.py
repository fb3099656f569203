"""
Ore arithmetic on lists of Sage's elements, for polynomials too short to gain from arrays.

A polynomial is the list of its coefficients, lowest degree first. Each conjugate is computed once,
from the one before. Sage's own code applies a power of the twist anew for each term, which costs
milliseconds more on long polynomials over a small or a binary field.
"""

from collections.abc import Callable, Iterator
from itertools import cycle, repeat
from operator import add, methodcaller, mul, sub

from ..support.types import FieldElement, OrePolynomials
from .conversions import extension_under
from .costs import ore_costs

Row = list[FieldElement]


def twist(S: OrePolynomials, power: int = 1) -> Callable[[FieldElement], FieldElement]:
    """Return the fastest function that computes ``x -> x^(q^power)``."""
    extension = extension_under(S)
    power %= extension.n
    if ore_costs(extension).prefers_powers(power):
        return methodcaller("__pow__", extension.p ** (extension.e * power))
    return S.twisting_morphism(power)


def _conjugates(S: OrePolynomials, row: Row) -> Iterator[Row]:
    """Yield a row and then its successive conjugates, without end. They repeat after ``n``."""
    sigma, period = twist(S), [row]
    for _ in range(extension_under(S).n - 1):
        yield period[-1]
        period.append(list(map(sigma, period[-1])))
    yield period[-1]
    yield from cycle(period)


def product(S: OrePolynomials, a: Row, b: Row) -> Row:
    """Return ``a * b``, where neither is zero."""
    total = [S.base_ring().zero()] * (len(a) + len(b) - 1)
    for i, (c, row) in enumerate(zip(a, _conjugates(S, b), strict=False)):
        if c:
            total[i : i + len(b)] = map(add, total[i : i + len(b)], map(mul, repeat(c), row))
    return total


def divide(S: OrePolynomials, a: Row, b: Row) -> tuple[Row, Row]:
    """Return ``q, r`` with ``a = q * b + r``, where ``b`` is not zero and ``r`` is shorter."""
    a, d = a.copy(), len(b) - 1
    rows = zip(range(len(a) - d), _conjugates(S, [*b[:d], ~b[d]]), strict=False)
    for i, row in reversed(list(rows)):
        if c := a[d + i] * row[d]:
            a[i : d + i] = map(sub, a[i : d + i], map(mul, repeat(c), row))
        a[d + i] = c
    remainder = a[:d]
    while remainder and not remainder[-1]:
        remainder.pop()
    return a[d:], remainder


def gcd(S: OrePolynomials, a: Row, b: Row) -> Row:
    """Return the last remainder in Euclid's algorithm, a right gcd."""
    while b:
        a, b = b, divide(S, a, b)[1]
    return a


def value(S: OrePolynomials, a: Row, x: FieldElement) -> FieldElement:
    """Return the value of the operator ``a`` at ``x``."""
    sigma, n, orbit = twist(S), extension_under(S).n, [x]
    for _ in range(min(len(a), n) - 1):
        orbit.append(sigma(orbit[-1]))
    return sum(map(mul, a, cycle(orbit)), S.base_ring().zero())


def vanishing_polynomial(S: OrePolynomials, points: Row) -> Row:
    """Return the monic operator of least degree that kills the points."""
    sigma, one = twist(S), S.base_ring().one()
    u = [one]
    for x in points:
        if y := value(S, u, x):
            u = product(S, [-sigma(y) / y, one], u)
    return u
