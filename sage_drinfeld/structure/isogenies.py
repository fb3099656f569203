r"""
The isogeny of an ideal of endomorphisms or of some points, and those of a prime degree `\ell`.

Below, `\pi` is the Frobenius endomorphism of `\phi`, and `\chi` is its characteristic polynomial.

**Theorem.** Let `u` be the monic right gcd of the elements of an ideal `I` of endomorphisms. Then
`u \phi_T = \psi_T u` for one module `\psi = I * \phi`. If `a \in A` lies in `I`, the other
generators may first be reduced modulo `\phi_a`.

**Theorem.** A kernel isomorphic to `A / \ell` is a line of the torsion `\phi[\ell]`. Its isogeny
lies over `L` exactly when `\pi` maps the line to itself. So these kernels are the lines in the
eigenspaces of `\pi`. The eigenspaces are the kernels of the ideals `(\ell, \pi - s)`, for the roots
`s` of `\chi` modulo `\ell`.

Leudière and Spaenlehauer compute the action of ideals by right gcds (arXiv:2203.06970).
"""

from collections.abc import Callable
from functools import reduce

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..evaluation.digit_module import DigitModule
from ..support import limits
from ..support.checks import failed_check
from ..support.progress import steps
from ..support.types import Polynomial
from .degree_one import by_roots
from .lines import line_count, lines
from .motive import Combination, Motive, exactly, modulo
from .torsion import eigenvalues

#: The coefficients of an isogeny, and those of ``psi_T`` for its codomain ``psi``.
Isogeny = tuple[Digits, Digits]


def of_ideal(phi: DigitModule, gens: list[Combination]) -> Isogeny | None:
    """Return the isogeny of an ideal with generators in ``A[pi]``, or ``None`` if it is zero."""
    constants = [u[0] for u in gens if len(u) == 1]
    others = [u for u in gens if len(u) > 1]
    if not constants:
        return _of_ideal_without_constant(phi, others) if others else None
    a = reduce(lambda b, c: b.gcd(c), constants).monic()
    limits.check_degree(phi.rank * a.degree())
    if not a.degree():
        identity = phi.extension.top.digits([phi.extension.L.one()])
        return identity, phi.digits
    return modulo(phi, a, lambda motive: _velu(motive, motive.kernel(others)))


def _of_ideal_without_constant(phi: DigitModule, gens: list[Combination]) -> Isogeny | None:
    def isogeny(motive: Motive) -> Isogeny | None:
        # A multiple of the minimal polynomial of pi is zero, though it is not written so.
        nonzero = [u for u in map(motive.polynomial, gens) if len(u)]
        if not nonzero:
            return None
        zero = motive.field.zeros(0)
        return _velu(motive, reduce(motive.algebra.gcd, nonzero, zero))

    return exactly(phi, gens, isogeny)


def element(phi: DigitModule, numerator: Combination, denominator: Polynomial) -> Digits | None:
    """Return a fraction of ``Fq(T)[pi]`` as an Ore polynomial, or ``None`` if it is not one."""

    def quotient(motive: Motive) -> Digits | None:
        u, rest = motive.algebra.divide(motive.polynomial(numerator), motive.image(denominator))
        return None if len(rest) else motive.field.decode(u)

    return exactly(phi, [numerator], quotient)


def of_prime_degree(phi: DigitModule, prime: Polynomial) -> list[Isogeny]:
    """Return the monic isogenies whose kernels are ``A / prime``, sorted by their digits."""
    return in_order(prime_isogenies(phi, prime)(phi.digits))


def in_order(isogenies: list[Isogeny]) -> list[Isogeny]:
    """Sort isogenies by their digits."""
    return sorted(isogenies, key=lambda isogeny: isogeny[0].tolist())


def prime_isogenies(phi: DigitModule, prime: Polynomial) -> Callable[[Digits], list[Isogeny]]:
    """Return a function that lists those isogenies, for the digits of any isogenous module."""
    if method := by_roots(phi, prime):

        def from_roots(digits: Digits) -> list[Isogeny]:
            g, field = method.field.elements(digits), method.field
            pairs = (([-u, u**0], method.codomain(g, u)) for u in method.roots(g))
            return [(field.digits(u), field.digits(h)) for u, h in pairs]

        return from_roots
    values = eigenvalues(phi, prime)  # isogenous modules share them
    return lambda g: from_eigenspaces(DigitModule(phi.A, phi.extension, g), prime, values)


def of_points(phi: DigitModule, points: Digits) -> Isogeny:
    """Return the monic isogeny whose kernel some points of ``L`` generate over ``A``."""

    def isogeny(motive: Motive) -> Isogeny:
        field, algebra = motive.field, motive.algebra
        u = field.ones(1)
        # The kernel of u is the span over GF(q) so far. It is stable under T between two points.
        for x in field.encode(points)[:, None]:
            for _ in steps(range(field.n), "kernel"):
                if field.is_zero(y := algebra.values(u, x)).all():
                    break
                factor = np.concatenate([field.neg(field.power(y, field.q - 1)), field.ones(1)])
                u, x = algebra.product(factor, u), algebra.values(motive.g, x)
        return _velu(motive, u)

    return modulo(phi, phi.function_ring.ring.gen(), isogeny)


def from_eigenspaces(
    phi: DigitModule, prime: Polynomial, values: list[Polynomial]
) -> list[Isogeny]:
    """Return the isogenies whose kernels are ``A / prime``, given the eigenvalues of ``pi``."""
    limits.check_degree(phi.rank * prime.degree())
    if not values:
        return []
    one = phi.function_ring.ring.one()

    def isogenies(motive: Motive) -> list[Isogeny]:
        eigenspaces = [motive.kernel([[-s, one]]) for s in values]
        count = sum(line_count(motive, h) for h in eigenspaces)
        limits.check_isogenies(count)
        kernels = (u for h in eigenspaces for u in lines(motive, h))
        return [_velu(motive, u) for u in steps(kernels, "isogenies", count)]

    return modulo(phi, prime, isogenies)


def _velu(motive: Motive, u: Elements) -> Isogeny:
    """Return ``u``, and the ``psi_T`` with ``u phi_T = psi_T u``."""
    psi_T, rest = motive.algebra.divide(motive.algebra.product(u, motive.g), u)
    if len(rest):
        raise failed_check("a kernel is not stable")
    return motive.field.decode(u), motive.field.decode(psi_T)
