r"""
The `A`-linear maps of an eigenspace of the Frobenius `\pi = \tau^n`, by averaging.

The module `\phi` lies over the field `L` of degree `n` over `\GF{q}`. Let `\ell` be a prime of
`A = \GF{q}[T]`. An *eigenspace* is the part of the torsion `\phi[\ell]` on which `\pi` acts as a
given element of `A`. It is the kernel of an Ore polynomial `h`.

Let `W = L\{\tau\} / L\{\tau\} h`, with its elements written as rows over `L`. It has two maps. The
map `T` multiplies by `\phi_T` on the right, and is linear over `L`. The map `\tau` multiplies on
the left, and is `x \mapsto \sigma(x) C` for a matrix `C`, where `\sigma` is `x \mapsto x^q`.

We want the linear maps of `W` that commute with both. Such a map is determined by its value at 1.
Averaging any linear map `X` in two steps gives one of them, and they all arise in this way.

- Let `\ell_j` be the quotient in the division of `\ell` by `T^{j+1}`. The sum `m` of the
  `T^j X \ell_j(T)`, over `j < \deg \ell`, commutes with `T`, since `\ell` kills `W`.
- The sum of the `\tau^i m \tau^{n-i}`, over `i < n`, commutes with `\tau` too, since `\pi` acts on
  `W` as a polynomial in `T`. That sum is the coefficient of `\epsilon` in
  `(\tau + \epsilon m \tau)^n`, so repeated squaring finds it.
"""

from itertools import count

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.field import Field
from ..arithmetic.linear import rows
from ..arithmetic.linear.matrices import Span, matrix
from ..support.progress import steps
from .motive import Motive


def commutant(motive: Motive, C: Elements, T: Elements, dimension: int) -> Digits:
    """
    Return a basis over ``GF(p)`` of their values at 1. Its length is the given ``dimension``.

    ``motive`` is taken modulo the prime, and ``C`` and ``T`` are the matrices of the two maps. Two
    random maps most often generate all the others, together with ``T``.
    """
    field, size = motive.field, len(C)
    span, basis = Span(field.p, size * field.degree), rows.zeros(field.p, 0, size, field.degree)
    maps, images = T[:, :, None], field.identity(size)[:1]
    seeds = count()
    while True:
        candidates = motive.extension.multiples(field, images)
        first = span.count
        dependent, _ = span.extend(matrix(field.p, rows.flat(candidates)))
        new = np.delete(candidates, dependent - first, axis=0)
        if len(basis := np.concatenate([basis, new])) == dimension:
            return basis
        if not len(new) or maps.shape[2] == 1:  # the maps so far do not generate
            X = rows.random_digits(field.p, 2 * size * size, field.degree, next(seeds))
            m = _commuting_with_T(motive, T, field.encode(X).reshape(size, size, 2, -1))
            maps, new = np.concatenate([maps, _averaged(field, C, m)], axis=2), basis
        products = field.matmul(field.encode(new)[:, :, None], maps)
        images = products.swapaxes(1, 2).reshape(-1, size, field.width)


def _commuting_with_T(motive: Motive, T: Elements, X: Elements) -> Elements:
    """Return the first sum, for each matrix of a batch ``X``, by Horner's rule twice over."""
    field, times_T = motive.field, motive.field.prepare(T[:, :, None])
    m = term = X  # term is X times a quotient of l by a power of T
    for c in motive.constants(motive.a)[-2:0:-1]:
        term = field.add(field.matmul(term, times_T), field.mul(X, c))
        m = field.add(field.matmul(times_T, m), term)
    return m


def _averaged(field: Field, C: Elements, m: Elements) -> Elements:
    """Return the second sum, for each matrix of a batch ``m``."""
    # A power is a batch: its constant term, and then its term in epsilon for each m.
    C = C[:, :, None]
    power = first = np.concatenate([C, field.matmul(C, m)], axis=2)

    def composed(earlier: Elements, later: Elements, exponent: int) -> Elements:
        """Return the matrices of one power followed by another, which has this exponent."""
        sigma = field.frobenius(1, earlier[..., 0].size, exponent)
        a, b = field.prepare(sigma(earlier)), field.prepare(later)
        product = field.matmul(a, b[:, :, :1])
        product[:, :, 1:] = field.add(product[:, :, 1:], field.matmul(a[:, :, :1], b[:, :, 1:]))
        return product

    exponent = 1
    for bit in steps(bin(field.n)[3:], "doubling"):
        power, exponent = composed(power, power, exponent), 2 * exponent
        if bit == "1":
            power, exponent = composed(power, first, 1), exponent + 1
    return power[:, :, 1:]
