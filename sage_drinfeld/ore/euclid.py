"""
Gcds and lcms of Ore polynomials on arrays, with the signs and scalings of Sage's methods.

Each function divides on the right. :func:`on_the_left` makes from it the one that divides on the
left.
"""

from collections.abc import Callable, Sequence

from ..arithmetic.arrays import Elements
from .array_algebra import Algebra

Operation = Callable[..., Sequence[Elements]]


def on_the_left(operation: Operation) -> Operation:
    """Return the same operation with left and right exchanged."""

    def mirrored(algebra: Algebra, *polynomials: Elements) -> list[Elements]:
        opposite = Algebra(algebra.field, -algebra.twist)
        return [
            opposite.opposite(x) for x in operation(opposite, *map(algebra.opposite, polynomials))
        ]

    return mirrored


def gcd(
    algebra: Algebra, a: Elements, b: Elements, monic: bool, cofactors: int
) -> Sequence[Elements]:
    """Return ``g``, or with two cofactors ``g, u, v`` where ``g = u a + v b``."""
    row = algebra.euclid(a, b, cofactors)[0]
    return algebra.monic(*row) if monic else row


def lcm(
    algebra: Algebra, a: Elements, b: Elements, monic: bool, cofactors: int
) -> Sequence[Elements]:
    """Return ``m``, or with two cofactors ``m, u, v`` where ``m = u a = v b``."""
    _, u, *v = algebra.euclid(a, b, cofactors or 1)[1]
    row = [algebra.product(u, a), u, *map(algebra.field.neg, v)][: 1 + cofactors]
    return algebra.monic(*row) if monic else row
