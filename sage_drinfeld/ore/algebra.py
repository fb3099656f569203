r"""
Arithmetic in `L\{\tau\}`, on arrays of coefficients.

A left multiple of `b` is a combination of the `\tau^i b`, which are the rows of a band matrix.
"""

from ..arithmetic.arrays import Elements
from ..arithmetic.bands import Band
from ..arithmetic.field import Field


def product(field: Field, a: Elements, b: Elements) -> Elements:
    """Return ``a * b``."""
    return Band(field, b, len(a)).combination(a)


def commutator(field: Field, u: Elements, a: Elements, b: Elements) -> Elements:
    """Return ``u * a - b * u``, where ``a`` and ``b`` have the same degree."""
    return field.sub(product(field, u, a), product(field, b, u))


def right_quo_rem(field: Field, a: Elements, b: Elements) -> tuple[Elements, Elements]:
    """Return ``q, r`` with ``a = q * b + r``."""
    count, unit = len(a) - len(b) + 1, field.inverse(b[-1])
    q, r = Band(field, field.mul(b, field.neg(unit)), count).reduce(a)
    return field.mul(q, field.conjugates(unit, count)), r


def evaluate(field: Field, a: Elements, points: Elements) -> Elements:
    """Return the value of the operator ``a`` at each point."""
    total = field.zeros(len(points))
    for block in field.blocks(len(a), len(points)):
        orbit = field.conjugates(points, block.stop - block.start + 1)
        total, points = field.add(total, field.dot(a[block], orbit[:-1])), orbit[-1]
    return total
