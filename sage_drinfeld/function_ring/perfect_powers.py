"""
Perfect powers: the irreducible polynomial of which a given polynomial is a power.

EXAMPLES::

    sage: from sage_drinfeld.function_ring.perfect_powers import prime_of_power
    sage: A.<T> = GF(3)[]
    sage: prime_of_power(2 * (T^2 + 1)^6)
    T^2 + 1
"""

from typing import Any

from sage.arith.misc import factor
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..fields.kinds import present
from ..support.types import Charpoly, Polynomial


def prime_of_power(f: Polynomial) -> Polynomial:
    """Return the monic prime of ``GF(q)[T]`` of which ``f`` is a power, up to a unit."""
    A = f.parent()
    f = PolynomialRing(A.base_ring(), A.variable_name())(f.list()) if A.is_sparse() else f
    while not (derivative := f.derivative()):
        f = _pth_root(f)
    return A((f // f.gcd(derivative)).monic())


def irreducible_root(chi: Charpoly) -> Charpoly:
    """Return the monic irreducible polynomial over ``GF(q)[T]`` of which ``chi`` is a power."""
    p = chi.parent().characteristic()
    for prime, multiplicity in factor(chi.degree()):
        for _ in range(multiplicity):
            if not _may_be_power(chi, prime):
                break
            root = _pth_root(chi) if prime == p else _tame_root(chi, prime)
            if root**prime != chi:
                break
            chi = root
    return chi


def _may_be_power(chi: Charpoly, k: int) -> bool:
    """Return ``False`` if a quick test shows that ``chi`` is not a ``k``-th power."""
    constant = chi[0]
    if not constant:
        return True
    if constant.degree() % k:
        return False
    derivative = constant.derivative()
    if k == constant.parent().characteristic():
        return not any(a.derivative() for a in chi)
    return (
        constant.parent().is_sparse()
        or k * constant.gcd(derivative).degree() >= (k - 1) * constant.degree()
    )


def _pth_root(f: Any) -> Any:
    """Return the ``p``-th root of a polynomial or a constant. The caller checks that it is one."""
    ring = f.parent()
    p = ring.characteristic()
    if not isinstance(ring, PolynomialRing_generic):
        return f ** (p ** (present(ring).degree - 1))
    return ring([_pth_root(c) for c in f.list()[::p]])


def _tame_root(chi: Charpoly, k: int) -> Charpoly:
    """
    Return the only monic polynomial whose ``k``-th power can be ``chi``, for ``k`` prime to ``p``.
    """
    ring, degree = chi.parent(), chi.degree() // k
    root, unit = ring.gen() ** degree, ~ring.base_ring().base_ring()(k)
    for i in range(1, degree + 1):
        error = (chi - root**k)[chi.degree() - i]
        root += ring([0] * (degree - i) + [unit * error])
    return root
