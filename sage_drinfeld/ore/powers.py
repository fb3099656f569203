"""
Powers of Ore polynomials over a finite field, and their remainders modulo a polynomial `m`.

The left multiples of `m` are no two-sided ideal, so a power cannot be reduced modulo `m` while it
is squared. It can be reduced modulo the reduced norm of `m`, which is a multiple of `m` that
commutes with everything.
"""

from sage.arith.power import generic_power
from sage.rings.integer import Integer
from sage.structure.element import parent

from ..arithmetic.arrays import Elements
from ..arithmetic.thresholds import Work
from ..support import limits
from ..support.interrupts import guarded, opened
from ..support.types import OrePolynomial
from . import euclid
from .array_algebra import Algebra
from .conversions import computed, extension_under, product_work
from .costs import ore_costs


@guarded
def power(
    u: OrePolynomial, exponent: int, modulus: OrePolynomial | None, is_left: bool
) -> OrePolynomial:
    """Return ``u^exponent``, or its remainder on one side if ``modulus`` is not zero."""
    try:
        k = int(Integer(exponent))
    except TypeError:
        raise TypeError("non-integral exponents not supported") from None
    if not modulus:
        return _power(u, k)
    if u.degree() > 0 and k < 0:
        raise ValueError("modulus cannot be combined with negative exponent")
    S = u.parent()
    if u.degree() > 0 and k > 0 and S.has_coerce_map_from(parent(modulus)) and S(modulus):
        v = _congruent_to_power(u, k, S(modulus), is_left)
    else:
        v = _power(u, k)
    return (v.left_quo_rem(modulus) if is_left else v.right_quo_rem(modulus))[1]


def _is_long(u: OrePolynomial, degree: int) -> bool:
    """Tell whether a power of ``u`` that has this degree is faster on arrays."""
    half = degree // 2 + 1
    return ore_costs(extension_under(u.parent())).prefers_arrays(half, half)


def _power(u: OrePolynomial, k: int) -> OrePolynomial:
    S, d = u.parent(), int(u.degree())
    if k == 0:
        return S.one()
    if d < 0 and k < 0:
        raise ZeroDivisionError("0 has no negative power")
    if d < 0:
        return u
    if d == 0:
        extension = extension_under(S)
        units = extension.p**extension.top.degree - 1
        c = ~u[0] if k < 0 else u[0]
        return S([opened(extension.top.is_large, pow, c, Integer(abs(k) % units))])
    if k < 0:
        return ~_power(u, -k)
    limits.check_degree(degree := d * k)
    if u.is_monomial():
        return u.shift(degree - d)
    if _is_long(u, degree) and 4 * len(u.exponents()) > d:
        return computed(lambda R, a: [R.power(a, k)], product_work(degree, degree), u)[0]
    return generic_power(u, k)


def _congruent_to_power(u: OrePolynomial, k: int, m: OrePolynomial, is_left: bool) -> OrePolynomial:
    """Return a polynomial that has the same remainder as ``u^k`` on division by ``m``."""
    n, degree = extension_under(u.parent()).n, int(u.degree()) * k
    if degree > min(limits.DEGREE, 4 * k.bit_length() * n**2 * m.degree()):
        limits.check_degree(2 * n * m.degree())
        return _power_modulo_central(u, k, u.parent()(m.reduced_norm()))
    if u.is_monomial() or not _is_long(u, degree):
        return _power(u, k)

    def remainder(algebra: Algebra, a: Elements, modulus: Elements) -> list[Elements]:
        return [algebra.power_modulo(a, k, modulus)]

    return computed(euclid.on_the_left(remainder) if is_left else remainder, Work(16, 8), u, m)[0]


def _power_modulo_central(u: OrePolynomial, k: int, N: OrePolynomial) -> OrePolynomial:
    result = u = u % N
    for bit in bin(k)[3:]:
        result = result * result % N
        if bit == "1":
            result = result * u % N
    return result
