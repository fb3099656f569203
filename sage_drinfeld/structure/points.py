r"""
The finite `A`-module `\phi(L)`, which is `L` with `a` acting as `\phi_a`, and its submodules.

**Theorem.** Let `M_n(y)` be the matrix of the Frobenius `\pi`, as in ``motive.py``, and `\chi` its
characteristic polynomial. The invariant factors of `\phi(L)` are those of `M_n(y) - 1`, and their
product is `\chi(1)`. So only a prime whose square divides `\chi(1)` needs work.

Generators come from the matrix of `\phi_T` on `L`, by Krylov's method and Smith's form.

Leudière and Scheidler gave an earlier algorithm for the invariants and the generators
(arXiv:2602.03803).
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TypeVar

import numpy as np

from ..arithmetic.arrays import Digits
from ..arithmetic.field import Field
from ..arithmetic.linear import rows
from ..arithmetic.linear.matrices import (
    Span,
    identity_matrix,
    largest_size,
    left_kernel,
    matrix,
    span_of,
)
from ..arithmetic.linear.matrix import Matrix
from ..arithmetic.thresholds import Work
from ..evaluation.digit_module import DigitModule
from ..function_ring.action import Action
from ..function_ring.lattices import Rows
from ..function_ring.smith import invariant_factors, smith_form
from ..ore.array_algebra import Algebra
from ..support.types import Polynomial
from .motive import Motive, modulo, padded
from .semilinear import operator_matrix

Result = TypeVar("Result")

#: A prime factor of ``chi(1)`` is doubtful if the points may not be cyclic at it. Once the doubtful
#: part of ``chi(1)`` passes this degree, the matrix of ``phi_T`` is faster than right gcds.
_DOUBTFUL_DEGREE = 24


def invariants(
    phi: DigitModule, decomposed: "Callable[[], Decomposition] | None" = None
) -> list[Polynomial]:
    """
    Return the invariant factors of ``phi(L)``.

    Where a whole :func:`decomposition` is faster, ``decomposed`` is called for it, if given. That
    lets the caller keep the decomposition.
    """
    ring, chi = phi.function_ring.ring, phi.plain_chi
    order = sum(chi, ring.zero()).monic()
    # If the points are not cyclic at a prime, then its square divides chi(1), and 1 is a double
    # root of chi modulo that prime.
    doubtful = order.gcd(order.derivative())
    if doubtful.degree() > 0:
        slope_at_one = sum((i * a for i, a in enumerate(chi)), ring.zero())
        doubtful = doubtful.gcd(slope_at_one)
    if doubtful.degree() <= 0:
        return [order]

    halves = [(prime, order.valuation(prime) // 2) for prime, _ in doubtful.factor()]
    is_large = sum(2 * k * prime.degree() for prime, k in halves) > _DOUBTFUL_DEGREE
    if is_large and phi.extension.top.degree <= largest_size(phi.extension.p):
        return (decomposed() if decomposed else decomposition(phi)).invariants

    def rational_torsion(motive: Motive) -> int:
        """Return the dimension over ``GF(q)`` of the points in ``L`` that ``motive.a`` kills."""
        return len(motive.kernel([[-ring.one(), ring.one()]])) - 1

    def lengths(prime: Polynomial, k: int) -> Iterator[int]:
        for j in range(1, k + 1):
            yield modulo(phi, prime**j, rational_torsion) // prime.degree()

    return invariant_factors(order, ((prime, lengths(prime, k)) for prime, k in halves))


class Operator(Action):
    """The action of ``A`` on ``L``, by matrices over ``GF(p)``."""

    def __init__(self, phi: DigitModule) -> None:
        self.phi, self.p = phi, phi.extension.p

        def multiples(x: Digits) -> Digits:
            return self.compute(lambda L: phi.extension.multiples(L, L.encode(x[None])))

        phi_T = self.compute(lambda L: operator_matrix(L, L.encode(phi.digits)[:, None, None]))
        super().__init__(phi.function_ring, phi_T, multiples)

    def compute(self, function: Callable[[Field], Result]) -> Result:
        """Return ``function(L)``, with ``L`` as arrays and threads set up for matrix products."""
        return self.phi.extension.compute(function, Work(self.phi.rank, 100, precision=0))


class Decomposition:
    """A submodule of ``phi(L)``, as the direct sum of the cyclic modules of some points."""

    def __init__(self, operator: Operator, invariants: list[Polynomial], gens: Digits) -> None:
        self._operator, self.invariants, self.gens = operator, invariants, gens
        self._degrees = [d.degree() for d in invariants]

    @cached_property
    def _basis(self) -> Matrix:
        first, *others = map(self._operator.chain, self.gens, self._degrees)
        return first.stack(others)

    @cached_property
    def _span(self) -> Span:
        return span_of(self._basis)

    def points(self, coordinates: Rows) -> Digits:
        """Return the points that have these coordinates."""
        A = self._operator.A
        if not coordinates:
            return self.gens[:0]
        parts = []
        for i, d in enumerate(self.invariants):
            residues = [row[i] % d for row in coordinates]
            parts.append(rows.flat(A.digits(residues, d.degree())))
        combinations = matrix(A.p, np.hstack(parts))
        return self._operator.compute(lambda _: combinations @ self._basis).digits()

    def coordinates(self, x: Digits) -> list[Polynomial]:
        """Return the coordinates over ``A`` of a point of the submodule."""
        point = matrix(self._operator.p, x[None])
        combination, _ = self._operator.compute(lambda _: self._span.solve(point))
        return self._operator.polynomials(combination.digits()[0], self._degrees)

    def torsion(self, a: Polynomial) -> "Decomposition":
        """Return the submodule that ``a`` kills."""
        orders: list[Polynomial] = []
        gens: Rows = []
        for i, d in enumerate(self.invariants):
            order = d.gcd(a)
            if order.degree() > 0:
                coordinates = [d.parent().zero()] * len(self.invariants)
                coordinates[i] = d // order
                orders.append(order)
                gens.append(coordinates)
        return Decomposition(self._operator, orders, self.points(gens))


def decomposition(phi: DigitModule, u: Digits | None = None) -> Decomposition:
    """Decompose ``phi(L)``, or the kernel in it of a morphism ``u``."""
    operator = Operator(phi)
    A, p = operator.A, operator.p

    def decompose(field: Field) -> Decomposition:
        space = identity_matrix(p, field.degree) if u is None else _kernel(field, u)
        points, relations = operator.presentation(space)
        orders, combinations = smith_form(relations)
        gens = rows.zeros(p, len(orders), field.degree)
        for j, x in enumerate(points):
            column = [row[j] for row in combinations]
            if length := 1 + max(a.degree() for a in column):
                coefficients = matrix(p, rows.flat(A.digits(column, length)))
                gens = (gens + (coefficients @ operator.chain(x, length)).digits()) % p
        return Decomposition(operator, orders, gens)

    return operator.compute(decompose)


def _kernel(field: Field, u: Digits) -> Matrix:
    """Return a basis over ``GF(p)`` of the roots in ``L`` of an Ore polynomial."""
    folded = field.zeros(min(len(u), field.n))  # tau^n fixes L
    for start in range(0, len(u), field.n):
        part = field.encode(u[start : start + field.n])
        folded = field.add(folded, padded(field, part, len(folded)))
    basis = field.from_rows(identity_matrix(field.p, field.degree))[:, 0]
    return left_kernel(field.as_rows(Algebra(field).values(folded, basis)))
