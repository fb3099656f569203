r"""
The matrices of Anderson's trace formula, over the series `k[[u]]` at a place.

The module is `T + g_1 \tau + \dots + g_r \tau^r`, over `\GF{q}[T]`. The place has the residue field
`k` and the uniformizer `u`. Let `\theta` be a second variable. ``places.py`` writes `T - \theta` as
`\alpha + \beta u`, where `\alpha` and `\beta` lie in `k[\theta]`.

Let `K` be a natural number, with the digits `K_i` in base `q`. Let `\alpha_i` be `\alpha` with its
coefficients raised to the power `q^i`. The *kernel* of `K` is the polynomial in `\theta`

.. MATH::

    \rho = \prod_i (\alpha_i + \beta u^{q^i})^{K_i}
         = \sum_n u^n \prod_i \binom{K_i}{n_i} \alpha_i^{K_i - n_i} \beta^{n_i},

where the `n_i` are the digits of `n`. It is what `(T - \theta)^K` becomes if `\theta` replaces
`\theta^{q^i}` in the factor `i`. So its degree is only the sum of the `K_i`.

The *Cartier operator* `C` sends `\theta^{qi + q - 1}` to `\theta^i`, and the other powers to 0. For
a polynomial `f` of degree at most `D`, the map `h \mapsto C(fh)` keeps those of degree under
`m = \lfloor D / (q - 1) \rfloor` among themselves. Its matrix has the coefficient of
`\theta^{q(i+1) - (j+1)}` in `f` as its entry `(i, j)`. The formula needs the matrices `G_i`, for
`f = \rho \, g_i(\theta)`, and `Y`, for `f = \rho \, (\alpha + \beta u)`. One bound `D` serves
for all of them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from sage.rings.finite_rings.finite_field_constructor import GF

from ..arithmetic.arrays import Digits, Elements, Factors
from ..arithmetic.linear import rows
from ..arithmetic.series.ring import SeriesRing
from ..support.types import Polynomial
from .places import Place


class Exponent(NamedTuple):
    """The exponent ``K`` of a kernel, of which the ``terms`` first powers of ``u`` are wanted."""

    place: Place
    K: int
    terms: int

    @property
    def digits(self) -> list[int]:
        """The digits of ``K`` in base ``q``, lowest first."""
        digits, K = [], self.K
        while K:
            K, digit = divmod(K, self.place.q)
            digits.append(digit)
        return digits

    def degree(self, g: Sequence[Polynomial]) -> int:
        """Return a bound on the degree in ``theta`` of each ``f``."""
        of_kernel, q = sum(self.digits), self.place.q
        if self.place.prime is None:  # only beta has theta, so the term u^n has the degree sum(n_i)
            of_kernel = sum(min(c, (self.terms - 1) // q**i) for i, c in enumerate(self.digits))
        return of_kernel + max(1, *(int(c.degree()) for c in g))

    def size(self, g: Sequence[Polynomial]) -> int:
        """Return the size ``m`` of the matrices."""
        return self.degree(g) // (self.place.q - 1)


class CartierMatrix(NamedTuple):
    """A matrix over ``R``, whose entry ``(i, j)`` is ``entries[indices[i, j]]``."""

    R: SeriesRing
    entries: Elements
    indices: Digits

    def elements(self) -> Elements:
        """Return the matrix."""
        return self.entries[self.indices]

    def factors(self) -> Factors:
        """Return the matrix in the form that products take. Each entry is converted only once."""
        return self.R.prepare(self.entries)[self.indices]


def cartier_matrices(
    R: SeriesRing, exponent: Exponent, g: Sequence[Polynomial], shifts: Sequence[int]
) -> list[CartierMatrix]:
    """Return ``G_1, ..., G_r, Y`` over ``R``. Matrix ``i`` is multiplied by ``u^shifts[i]``."""
    place, m, length = exponent.place, exponent.size(g), exponent.degree(g) + 1
    polynomials = SeriesRing(place.k, length)
    factors = [polynomials.series(x) for x in (place.digits(g, length), next(place.differences()))]
    *f, times_alpha, times_beta = _times_kernel(polynomials, exponent, np.concatenate(factors))
    times_alpha[1:] = polynomials.add(times_alpha[1:], times_beta[:-1])

    powers = place.q * np.arange(1, m + 1)[:, None] - np.arange(1, m + 1)
    powers[(powers < 0) | (powers >= length)] = length  # this stands for an entry that is 0
    used, which = np.unique(powers, return_inverse=True)
    matrices = []
    for terms, shift in zip([*f, times_alpha], shifts, strict=True):
        entries = R.zeros(len(used))
        coefficients = polynomials.coefficients(terms)[:, used[used < length]].swapaxes(0, 1)
        entries[used < length] = R.series(coefficients)
        matrices.append(CartierMatrix(R, R.shifted(entries, shift), which.reshape(m, m)))
    return matrices


def _times_kernel(polynomials: SeriesRing, exponent: Exponent, f: Elements) -> Elements:
    """Multiply some polynomials in ``theta`` by the kernel. The new second axis is for ``u``."""
    q, products = exponent.place.q, f[:, None]
    factors = list(zip(exponent.digits, exponent.place.differences(), strict=False))
    for i, (digit, difference) in reversed(list(enumerate(factors))):
        # After this step, the second axis runs over the powers of u^(q^i).
        count = -(-exponent.terms // q**i)
        alpha, beta = polynomials.series(difference)
        terms = _binomial_terms(polynomials, alpha, beta, digit, min(q, count))
        products = polynomials.mul(products[:, :, None], terms)
        products = products.reshape(len(f), -1, polynomials.width)[:, :count]
    missing = exponent.terms - products.shape[1]  # past the degree in u
    return np.concatenate([products, polynomials.zeros(len(f), missing)], axis=1)


def _binomial_terms(R: SeriesRing, alpha: Elements, beta: Elements, n: int, count: int) -> Elements:
    """Return the first ``count`` coefficients of ``(alpha + beta x)^n``."""
    last = min(n, count - 1)
    x = GF(R.p)["x"].gen()
    binomials: Digits = rows.zeros(R.p, last + 1, 1, R.e)
    binomials[:, 0, 0] = list(map(int, (1 + x).power_trunc(n, last + 1).padded_list(last + 1)))
    alphas, betas = R.powers(np.array([alpha, beta]), last + 1).swapaxes(0, 1)
    terms = R.mul(R.mul(alphas[::-1], betas), R.series(binomials))
    if n > last:
        terms = R.mul(terms, R.power(alpha, n - last))
    return np.concatenate([terms, R.zeros(count - last - 1)])
