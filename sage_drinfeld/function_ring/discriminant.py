r"""
The discriminant of a polynomial over `A`, and its largest square factor.

The discriminant is the resultant of the polynomial and its derivative, which Collins's
subresultant algorithm gives. Sage's own method is slow, and fails when the discriminant is zero.
"""

from math import prod

from ..support.types import Polynomial
from .ring import FunctionRing

#: A polynomial over ``A``, constant term first.
Coefficients = list[Polynomial]


def discriminant(chi: Coefficients) -> Polynomial:
    """Return the discriminant of a monic polynomial, up to a unit."""
    if len(chi) == 3:
        return chi[1] ** 2 - 4 * chi[0]
    ring = chi[0].parent()
    a = chi
    b = _trimmed([i * c for i, c in enumerate(chi)][1:])
    g = h = ring.one()
    while len(b) > 1:
        gap = len(a) - len(b)
        divisor = g * h**gap
        a, b = b, [c // divisor for c in _pseudo_remainder(a, b)]
        g = a[-1]
        h = g**gap // h ** (gap - 1)
    if not b:
        return ring.zero()
    degree = len(a) - 1
    return b[0] ** degree // h ** (degree - 1)


def _pseudo_remainder(a: Coefficients, b: Coefficients) -> Coefficients:
    """Return ``b[-1]^k a`` modulo ``b``, where ``k`` is the number of steps in the division."""
    zero = b[0].parent().zero()
    while len(a) >= len(b):
        shifted = [zero] * (len(a) - len(b)) + b
        a = [x * b[-1] - y * a[-1] for x, y in zip(a[:-1], shifted[:-1], strict=True)]
    return _trimmed(a)


def _trimmed(a: Coefficients) -> Coefficients:
    degree = max((i for i, c in enumerate(a) if c), default=-1)
    return a[: degree + 1]


def largest_square_root(A: FunctionRing, f: Polynomial) -> Polynomial:
    """Return the largest monic polynomial whose square divides ``f``."""
    one = A.ring.one()
    # Gcds are far faster over GF(p), and a repeated factor of f is repeated in its norm.
    multiple = A.norm(f) if 1 < A.e <= 4 and f.degree() > 32 else f
    repeated = multiple.gcd(multiple.derivative())
    if not repeated.degree():
        return one
    powerful = f.gcd(A.ring(multiple.gcd(repeated**2)))  # most often far smaller than f
    factors = powerful.squarefree_decomposition()
    return prod((g ** (k // 2) for g, k in factors), start=one).monic()
