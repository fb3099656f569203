r"""
The task of a worker: the modular polynomial `\Phi_N` modulo some primes `P`.

``__init__.py`` defines the field `L`, the root `\gamma` of `P`, and a module's `\psi` neighbours.

``starts.py`` gives a module over the field `L`, with the invariant `j` and a basis of its
`N`-torsion. Change its last coefficient so that the invariant becomes `j + t`, over the series
`L[[t]] / t^k`. By Hensel's lemma each torsion point lifts in exactly one way, and so does each
neighbour. With their invariants `j'`,

.. MATH::

    \Phi_N(j + t, Y) = \prod (Y - j'(t)).

So this is `\Phi_N` modulo `(X - j)^k`. The coefficients of `\Phi_N` modulo `P` lie in the subfield
`\GF{q}(\gamma)`, over which `j` has one other conjugate `\bar{\jmath}`. So `\Phi_N` is known modulo
`(X - \bar{\jmath})^k` too, and `2k > \psi` suffices.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np

from ...arithmetic import companions
from ...arithmetic.arrays import Digits, Elements
from ...arithmetic.backends.choice import field_of
from ...arithmetic.field import Description, Field
from ...arithmetic.linear import rows
from ...arithmetic.linear.matrices import coordinates
from ...arithmetic.series.ring import SeriesRing
from ...arithmetic.thresholds import Work
from ...support.checks import failed_check
from ..integer_form import integer_type
from .quotients import Modules
from .starts import starts


class Plan(NamedTuple):
    """The level and the primes, as digits, with none of Sage's objects."""

    L: Description
    #: The basis of ``GF(q)`` over ``GF(p)``, in ``L``.
    scalars: Digits
    #: The coefficients of ``N`` in ``GF(q)``, and its submodules as ``levels.py`` lists them.
    N: Digits
    submodules: Digits
    #: For each prime: a root in ``L``, and the coefficients in ``GF(q)`` of ``(P - 1) / N``.
    roots: Digits
    cofactors: Digits


def remainders(positions: range, plan: Plan) -> list[Digits]:
    """
    Return the coefficients of ``Phi_N`` modulo each of the primes in some positions.

    They are those of ``X^a Y^b`` for ``b <= a < psi``, in order of ``a`` and then ``b``. Each is
    an array indexed by the power of ``T`` and the digit.
    """
    (d, psi), L = plan.submodules.shape[:2], field_of(plan.L, Work(8, 1000))
    R = SeriesRing(plan.L, psi // 2 + 1)

    def embedded(digits: Digits) -> Elements:
        in_L = rows.combinations(L.p, digits.reshape(-1, len(plan.scalars)), plan.scalars)
        return L.encode(in_L.reshape(*digits.shape[:-1], -1))

    gamma, scalars = L.encode(plan.roots[positions]), L.encode(plan.scalars)
    coefficients, bases = starts(L, gamma, embedded(plan.cofactors[positions].swapaxes(0, 1)), d)
    found: list[Digits] = []
    for some in R.blocks(len(positions), psi * d):
        phi, j = _deformed(L, R, coefficients[:, some])
        torsion = _lifted(
            phi, R, _constants(L, R, embedded(plan.N)), _constants(L, R, bases[:, some])
        )
        kernels = _combinations(R, plan.submodules, torsion, _constants(L, R, scalars))
        in_Y = _with_roots(R, phi.invariant(*phi.quotient(kernels)))
        half = _interpolated(L, R, in_Y, j)
        found += [_trace(L, scalars, x, half[:, :, i]) for i, x in enumerate(gamma[some])]
    return found


def _constants(L: Field, R: SeriesRing, x: Elements) -> Elements:
    """Return elements of ``L`` as series."""
    return R.series(L.decode(x)[..., None, :])


def _deformed(L: Field, R: SeriesRing, coefficients: Elements) -> tuple[Modules, Elements]:
    """Return the modules in which ``Delta`` is divided by the series ``1 + t/j``, and ``j``."""
    _, g, Delta = coefficients
    j = L.mul(L.power(g, L.q + 1), L.inverse(Delta))
    terms = L.mul(L.powers(L.neg(L.inverse(j)), R.precision), Delta)
    moving = R.series(L.decode(terms.swapaxes(0, 1)))
    return Modules(R, L.q, R.frobenius, np.array([*_constants(L, R, coefficients[:2]), moving])), j


def _lifted(phi: Modules, R: SeriesRing, N: Elements, x: Elements) -> Elements:
    """
    Move points of order ``N`` with the module. Return their images under ``1, T, ..., T^(d-1)``.

    The derivative of ``phi_N`` is the constant ``N(gamma)``, and its other terms are ``q``-th
    powers. So each step of Newton's method multiplies the precision by ``q``.
    """
    N_of_gamma = R.dot(N[:, None], R.powers(phi.coefficients[0], len(N))[:, None])
    factors, unit, known = R.prepare(N[:, None]), R.prepare(R.inverse(N_of_gamma)), 1
    while known < R.precision:
        x = R.sub(x, R.mul(R.dot(factors, phi.chain(x, len(N))), unit))
        known *= R.field.q
    return phi.chain(x, len(N) - 1)


def _combinations(R: SeriesRing, vectors: Digits, torsion: Elements, scalars: Elements) -> Elements:
    """Return the torsion points whose coordinates are some vectors of ``(A / N)^2``."""
    multiples = R.decode(R.mul(torsion[:, :, None], scalars[:, None]))
    weights = vectors.reshape(*vectors.shape[:2], -1)
    basis = multiples.reshape(weights.shape[2], -1, R.degree)
    return np.array([R.encode(rows.combinations(R.p, some, basis)) for some in weights])


def _with_roots(R: SeriesRing, roots: Elements) -> Elements:
    """Return the coefficients of the product of the ``Y - root``, without the leading 1."""

    def product(a: Elements, b: Elements) -> Elements:
        """Multiply monic polynomials. Each lacks its leading 1."""
        lower = companions.product(R, a[:, None, None], b[:, None, None])[:, 0, 0]
        total = np.concatenate([lower, np.zeros_like(a[:1])])
        total[len(b) :] = R.add(total[len(b) :], a)
        total[len(a) :] = R.add(total[len(a) :], b)
        return total

    factors, left_over = R.neg(roots)[None], []  # the second axis runs over the factors
    while factors.shape[1]:
        if factors.shape[1] % 2:
            left_over.append(factors[:, -1])
        half = factors.shape[1] // 2
        factors = (
            product(factors[:, :half], factors[:, half : 2 * half]) if half else factors[:, :0]
        )
    return reduce(product, left_over)


def _interpolated(L: Field, R: SeriesRing, f: Elements, j: Elements) -> Elements:
    """
    Return the polynomials in ``X`` that are ``f(X - j)`` modulo ``(X - j)^k``, and 0 modulo
    ``(X - other)^k``, where ``other`` is the conjugate of ``j``. Axis 1 is the power of ``X``.
    """
    k, other = R.precision, L.frobenius(1, len(j), L.n // 2)(j)
    polynomials = R.with_precision(2 * k)

    def linear(ring: SeriesRing, constant: Elements) -> Elements:
        return ring.series(
            L.decode(np.stack([constant, np.broadcast_to(L.ones(), constant.shape)], 1))
        )

    quotients = R.mul(f, R.inverse(R.power(linear(R, L.sub(j, other)), k)))
    vanishing = polynomials.power(linear(polynomials, L.neg(other)), k)
    basis = polynomials.mul(polynomials.powers(linear(polynomials, L.neg(j)), k), vanishing)
    a, b = (
        L.encode(x.swapaxes(1, 2))
        for x in (R.coefficients(quotients), polynomials.coefficients(basis))
    )
    return L.matmul(a, b)


def _trace(L: Field, scalars: Elements, gamma: Elements, half: Elements) -> Digits:
    """Return the trace to ``GF(q)(gamma)`` of each entry, as a polynomial in ``gamma``."""
    psi, n = len(half), L.n // 2
    monomials = L.encode(rows.identity(L.p, L.degree))
    traces = L.add(monomials, L.frobenius(1, L.degree, n)(monomials))
    basis = L.mul(L.powers(gamma, n)[:, None], scalars).reshape(-1, L.width)
    table = coordinates(L.p, L.decode(basis), L.decode(traces)).reshape(L.degree, n, -1)
    square = rows.combinations(L.p, L.decode(half[:, :psi]).reshape(psi * psi, -1), table)
    square = square.reshape(psi, psi, n, -1).astype(integer_type(L.p))
    if not np.array_equal(square, square.swapaxes(0, 1)):
        raise failed_check("a modular polynomial is not symmetric")
    return square[np.tril_indices(psi)]
