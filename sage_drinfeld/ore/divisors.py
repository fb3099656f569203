r"""
Irreducible divisors and factorizations of Ore polynomials over a finite field.

The reduced norm of an irreducible polynomial is a prime `N` of the centre. When several divisors of
`u` have the same norm, Sage's search for one never ends in characteristic 2, nor for a large `p`.
So we have our own.

Read an Ore polynomial as a map on an algebraic closure, and call its kernel its *roots*. The roots
of `P = \gcd(u, N)` form a vector space over the centre modulo `N`, and the divisors of norm `N`
correspond to the lines of that space. For any Ore polynomial `R`, the product `(N / P) R` maps the
space to itself. So a random `R` gives a random linear map, whose eigenspaces give lines.
"""

from collections.abc import Iterator
from itertools import accumulate, pairwise

import numpy as np
from sage.combinat.q_analogues import q_jordan
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from ..arithmetic.arrays import Digits
from ..arithmetic.linear.matrices import Span, matrix
from ..arithmetic.linear.matrix import Matrix
from ..support.types import OrePolynomial, Polynomial
from .conversions import digits_of, extension_under


class Side:
    """Division on one side. The methods are named for the right; the left reverses products."""

    def __init__(self, is_left: bool) -> None:
        self._is_left = is_left

    def times(self, a: OrePolynomial, b: OrePolynomial) -> OrePolynomial:
        """Return ``a * b``."""
        return b * a if self._is_left else a * b

    def divide(self, a: OrePolynomial, b: OrePolynomial) -> tuple[OrePolynomial, OrePolynomial]:
        """Return the quotient and the remainder."""
        return a.left_quo_rem(b) if self._is_left else a.right_quo_rem(b)

    def gcd(self, a: OrePolynomial, b: OrePolynomial) -> OrePolynomial:
        """Return the monic gcd, where ``b`` is not zero."""
        return a.left_gcd(b) if self._is_left else a.right_gcd(b)

    def image(self, v: OrePolynomial, line: OrePolynomial) -> OrePolynomial:
        """
        Return the monic polynomial whose roots are the images under ``v`` of the roots of ``line``.
        """
        lcm = v.right_lcm(line) if self._is_left else v.left_lcm(line)
        return self.gcd(cofactor := self.divide(lcm, v)[0], cofactor)


class Lines:
    """The irreducible divisors of ``u``, on one side, whose norm is the prime ``N``."""

    def __init__(self, u: OrePolynomial, N: Polynomial, side: Side) -> None:
        self._S, self._side, self._d = u.parent(), side, int(N.degree())
        self._extension, self._N = extension_under(self._S), self._S(N)
        self._P = self._S.gen() if N.parent().gen() == N else side.gcd(u, self._N)
        #: The dimension of the space of roots, the size of its field of scalars, and its lines.
        self.dimension = int(self._P.degree()) // self._d
        self.size = self._extension.Fq.cardinality() ** self._d
        self.count = (self.size**self.dimension - 1) // (self.size - 1)

    def __contains__(self, line: OrePolynomial) -> bool:
        return not self._side.divide(self._P, line)[1]

    def _random_map(self, modulus: OrePolynomial) -> OrePolynomial:
        """
        Return a random map into the roots of ``P``, reduced to act on the roots of ``modulus``.
        """
        side, R = self._side, self._S(self._extension.top.random_elements(self._N.degree()))
        return side.divide(side.times(self._N // self._P, R), modulus)[1]

    def _rows(self, some: list[OrePolynomial], length: int) -> Matrix:
        return matrix(self._extension.p, np.concatenate([self._digits(u, length) for u in some]))

    def _digits(self, v: OrePolynomial, length: int) -> Digits:
        return np.concatenate(
            [digits_of(v), self._extension.top.digits([v[length]] * (length - v.degree() - 1))]
        ).reshape(1, -1)

    def one(self) -> OrePolynomial:
        """
        Return one of the divisors.

        Take a random map of the roots to themselves, and factor its minimal polynomial. Repeat
        until the kernel of some factor is a line.
        """
        if self.dimension == 1:
            return self._P
        side, P, p = self._side, self._P, self._extension.p
        while True:
            v, powers = self._random_map(P), [self._S.one()]
            span = Span(p, P.degree() * self._extension.top.degree)
            while not len(relations := span.extend(self._rows(powers[-1:], P.degree()))[1]):
                powers.append(side.divide(side.times(powers[-1], v), P)[1])
            for f, _ in GF(p)["x"](relations.digits()[0].tolist()).factor():
                w = sum((int(c) * x for c, x in zip(f, powers, strict=False)), self._S.zero())
                if (D := side.gcd(w, P)).degree() == self._d:
                    return D

    def random(self) -> OrePolynomial:
        """Return a uniformly random one of the divisors."""
        line = self.one()
        if self.dimension == 1:
            return line
        while not (v := self._random_map(line)):
            pass
        return self._side.image(v, line)

    def __iter__(self) -> Iterator[OrePolynomial]:
        line, S, side, extension = self.one(), self._S, self._side, self._extension
        if self.dimension == 1:
            yield line
            return
        scalars = (
            [S(extension.embed(c)) for c in extension.base.generator().powers(extension.e)]
            if extension.e > 1
            else [S.one()]
        )
        central = [c.shift(extension.n * j) for c in scalars for j in range(self._d)]
        span, later = Span(extension.p, self._d * extension.top.degree), list[OrePolynomial]()
        while len(later) < self.dimension * len(central):
            v = self._random_map(line)
            if not span.solve(self._rows([v], self._d))[1].is_zero():
                for w in _combinations(v, later, extension.p):
                    yield side.image(w, line)
                multiples = [side.divide(c * v, line)[1] for c in central]
                span.extend(self._rows(multiples, self._d))
                later += multiples


def _combinations(v: OrePolynomial, basis: list[OrePolynomial], p: int) -> Iterator[OrePolynomial]:
    """Yield ``v`` plus each combination of the basis over ``GF(p)``, whatever the size of ``p``."""
    for code in range(p ** len(basis)):
        yield sum((code // p**i % p * w for i, w in enumerate(basis)), v)


def lines(u: OrePolynomial, is_left: bool) -> Iterator[Lines]:
    """Yield the irreducible divisors of ``u`` of each norm, as one :class:`Lines` for each."""
    return (Lines(u, N, Side(is_left)) for N, _ in u.reduced_norm().factor())


def divisor(u: OrePolynomial, is_left: bool, uniform: bool) -> OrePolynomial:
    """Return a monic irreducible divisor on one side. If ``uniform``, each is as likely."""
    if not u:
        raise ValueError("0 has no irreducible divisor")
    if u.degree() == 0:
        raise ValueError("a unit has no irreducible divisor")
    if not uniform:
        return next(lines(u, is_left)).one()
    choices = list(lines(u, is_left))
    return choices[_weighted([x.count for x in choices])].random()


def factors(u: OrePolynomial, uniform: bool) -> list[OrePolynomial]:
    """
    Return monic irreducible polynomials whose product is the monic ``u``.

    If ``uniform``, each such list is as likely.
    """
    primes = [
        N
        for N, k in sorted(u.reduced_norm().factor(), key=lambda f: bool(f[0][0]))
        for _ in range(k)
    ]
    found = []
    while primes:
        N = primes.pop(int(ZZ.random_element(len(primes))) if uniform else 0)
        if not primes:
            D = u
        elif uniform:
            D = _last_factor(u, N)
        else:
            D = Lines(u, N, Side(False)).one()
        found.append(D)
        u //= D
    return found[::-1]


def _last_factor(u: OrePolynomial, N: Polynomial) -> OrePolynomial:
    """
    Return a random right divisor ``D`` of norm ``N``, to end a uniformly random factorization.

    So the chance of ``D`` is proportional to the number of factorizations of ``u // D``. Those
    correspond to the flags of its roots that ``N`` preserves. Let ``V_j`` be the space of the roots
    of ``N`` that are values of ``N^j`` at roots of ``u``. Dividing by a line that is in ``V_j`` and
    not in ``V_(j+1)`` lowers the dimension of ``V_j`` alone. The dimensions determine the number of
    flags, which Sage's ``q_jordan`` gives.
    """
    side, central = Side(False), u.parent()(N)
    layers = [Lines(u, N, side)]
    if layers[0].count == 1:
        return layers[0].one()
    while layers[-1].count:
        u = side.image(central, u)
        layers.append(Lines(u, N, side))
    counts = [V.count - W.count for V, W in pairwise(layers)]
    depths = [j for j, count in enumerate(counts) if count]

    def flags(j: int) -> int:
        dimensions = [V.dimension - (i == j) for i, V in enumerate(layers)]
        return q_jordan(tuple(filter(None, dimensions)), layers[0].size)

    j = depths[_weighted([counts[j] * flags(j) for j in depths])] if depths[1:] else depths[0]
    while (D := layers[j].random()) in layers[j + 1]:
        pass
    return D


def factorizations(u: OrePolynomial) -> Iterator[list[OrePolynomial]]:
    """Yield each list of monic irreducible polynomials whose product is the monic ``u``."""
    if u.degree() == 0:
        yield []
    for choices in lines(u, False):
        for D in choices:
            yield from ([*rest, D] for rest in factorizations(u // D))


def _weighted(weights: list[int]) -> int:
    """Return a random index, whose chance is proportional to its weight."""
    chosen = ZZ.random_element(sum(weights))
    return next(i for i, total in enumerate(accumulate(weights)) if chosen < total)
