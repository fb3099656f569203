r"""
The `A`-linear maps of an eigenspace of the Frobenius `\pi = \tau^n`, by averaging.

The eigenspace lies in the torsion `\phi[\ell]`, for a prime `\ell`, and is the kernel of an Ore
polynomial `h`. Let `W` be the remainders modulo `h`, as rows over `L`. The map `T` multiplies them
by `\phi_T` on the right, and is linear over `L`. The map `\tau` multiplies them on the left, and is
`x \mapsto \sigma(x) C` for a matrix `C`, where `\sigma` is `x \mapsto x^q`. We want the linear maps
of `W` that commute with both. Each is given by the image of 1. Two sums make one from any linear
map `X`, and every one arises so.

- The sum `m` of the `T^j X (\ell \mathbin{//} T^{j+1})` commutes with `T`, since `\ell` kills `W`.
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
    Return a basis over ``GF(p)`` of the images of 1, of which there are known to be ``dimension``.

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
