r"""
The degree over `L` of the field that the torsion `\phi[a]` generates, found without building it.

**Theorem.** That degree is the order of the Frobenius `\pi` on `\phi[a]`. Let `X^s \mu(X)` be the
minimal polynomial over `\GF{p}` of `\pi` modulo `\phi_a`, where `\mu(0) \ne 0`. The factor `X^s`
belongs to the inseparable part of `\phi_a`, which has no points. So the degree is the order of `X`
modulo `\mu`.
"""

from math import lcm
from typing import NamedTuple

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from ..arithmetic.linear.matrices import Span
from ..evaluation.digit_module import DigitModule
from ..support.types import Polynomial
from .motive import Motive, modulo, padded

#: A number of more bits than this is factored only by trial division, up to ``TRIAL_BOUND``.
FACTORED_BITS = 140
TRIAL_BOUND = 10**5


class Degree(NamedTuple):
    """A degree. If it is not exact, the true one divides it, and is above ``TRIAL_BOUND``."""

    value: int
    is_exact: bool


def torsion_degree(phi: DigitModule, a: Polynomial) -> Degree:
    """Return the degree, for a monic ``a`` that is not 1."""
    factors = modulo(phi, a, _minimal_polynomial).factor()
    orders = [_order_of_root(f) for f, _ in factors if f[0]]
    wild, largest = 1, max((k for f, k in factors if f[0]), default=1)
    while wild < largest:  # X^order is 1 modulo f, and each p-th power multiplies the exponent by p
        wild *= phi.extension.p
    return Degree(wild * lcm(*(k.value for k in orders)), all(k.is_exact for k in orders))


def _minimal_polynomial(motive: Motive) -> Polynomial:
    """Return the first relation over ``GF(p)`` among the powers of ``pi``."""
    field, d = motive.field, motive.a.degree()
    span = Span(field.p, d * motive.r * field.degree)
    while True:
        powers = motive.powers(span.count + span.count // 4 + 3)[:, span.count :]
        places, relations = span.extend(field.as_rows(padded(field, powers, d).swapaxes(0, 1)))
        if len(places):
            return GF(field.p)["X"](relations[:1].digits()[0].tolist())


def _order_of_root(f: Polynomial) -> Degree:
    """Return the order of ``X`` modulo an irreducible polynomial over ``GF(p)``."""
    X, order = f.parent().gen(), Integer(f.parent().characteristic()) ** f.degree() - 1
    is_small = order.nbits() <= FACTORED_BITS
    factors = order.factor() if is_small else order.factor(limit=TRIAL_BOUND)
    for factor, _ in factors:
        while not order % factor and pow(X, order // factor, f) == 1:  # type: ignore[call-overload]
            order //= factor
    return Degree(int(order), is_small or all(order % k or k.is_pseudoprime() for k, _ in factors))
