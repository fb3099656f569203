r"""
The Weil pairing of `r` points of the torsion `\phi[a]`, for a monic `a` of degree `d`.

For a point `x`, let `w_x` be the sum of the `\phi_{a // T^{j+1}}(x) \, t^j` over `j < d`. It lies
in `L[t] / a(t)`. Let `\sigma` raise its coefficients to the power `q`. Then `\phi_T` acts on it as
`t` does: `\sum_i g_i \sigma^i(w_x) = t \, w_x`.

**Theorem.** Let `w` be the determinant of the `\sigma^i(w_x)`, for `i < r` and the `r` points `x`.
By the relation above, `\gamma w + (-1)^{r-1} g_r \sigma(w) = t \, w`. So the coefficient of
`t^{d-1}` in `w` is a point of order dividing `a` on the module `\gamma + (-1)^{r-1} g_r \tau`. That
point is the pairing.
"""

import numpy as np

from ..arithmetic.arrays import Digits
from ..arithmetic.series.determinants import determinant
from ..arithmetic.series.ring import SeriesRing
from ..evaluation.digit_module import DigitModule
from ..support.types import Polynomial
from .motive import Motive, modulo


def weil_pairing(phi: DigitModule, a: Polynomial, points: Digits) -> Digits:
    """Return the pairing of points that ``a`` kills. It must be monic, and not 1."""
    d, r = a.degree(), phi.rank

    def pairing(motive: Motive) -> Digits:
        field, x = motive.field, motive.field.encode(points)
        w = [x]  # from the coefficient of t^(d - 1) down
        for c in motive.constants(a)[-2:0:-1]:
            w.append(field.add(motive.algebra.values(motive.g, w[-1]), field.mul(x, c)))
        conjugates = field.conjugates(np.stack(w[::-1], axis=1), r)
        polynomials = SeriesRing(phi.extension.description, r * (d - 1) + 1)
        unreduced = determinant(polynomials, polynomials.series(field.decode(conjugates)))
        return field.decode(motive.reduced(field.encode(polynomials.coefficients(unreduced)))[-1:])

    return modulo(phi, a, pairing)
