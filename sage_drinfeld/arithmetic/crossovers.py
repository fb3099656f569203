"""
The sizes at which arrays overtake Sage and PARI.
"""

from . import inverse
from .backends.choice import has_cheap_calls
from .thresholds import Work

_HAS_KERNEL = inverse.kernel is not None


def prefers_sages_elements(p: int, degree: int, work: Work) -> bool:
    """Tell whether computing on Sage's own elements, one by one, beats every back end here."""
    return p == 2 and not has_cheap_calls(p, 1) and work.terms < 4 + degree / 40


def prefers_direct_height(p: int, n: int, r: int) -> bool:
    """
    Tell whether a height is found sooner from its definition than from the Frobenius polynomial.

    The definition takes the image of the characteristic, an Ore polynomial of degree up to ``n r``.
    """
    return n * r <= 12 and not has_cheap_calls(p, n)


def prefers_multiplied_roots(p: int, e: int, n: int) -> bool:
    """
    Tell how to find the minimal polynomial of a generator over ``GF(p^e)``, of degree ``n``.

    Return whether multiplying the ``X - root`` for its ``n`` roots is faster than PARI's gcd.
    """
    return has_cheap_calls(p, e * n) and n <= (300 if p == 2 else 20)


def prefers_array_inverse(p: int, degree: int) -> bool:
    """Tell whether arrays beat PARI on the inverse of one element."""
    return _HAS_KERNEL and p < 2**62 and degree <= (20000 if p == 2 else 1500 if p < 2**15 else 400)


def prefers_array_power(p: int, degree: int, e: int) -> bool:
    """Tell whether arrays beat PARI on the ``p^e``-th power of one element."""
    if p == 2 or p**e < 64 or has_cheap_calls(p, degree):
        return True
    return degree >= (16 if _HAS_KERNEL else 64) and degree * p.bit_length() >= 4000
