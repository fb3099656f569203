r"""
The Weil pairing of `r` points of the torsion `\phi[a]`, for a monic `a` of degree `d`.

The module is `\phi_T = g_0 + g_1 \tau + \dots + g_r \tau^r`, over the field `L`, with
`g_0 = \gamma`. The quotient in a division of polynomials is written `//`.

For a point `x`, let `w_x` be the sum of the `\phi_{a // T^{j+1}}(x) \, t^j` over `j < d`. It lies
in `L[t] / a(t)`. Let `\sigma` raise its coefficients to the power `q`. Then `\phi_T` acts on it as
`t` does: `\sum_i g_i \sigma^i(w_x) = t \, w_x`.

**Theorem.** Let `w` be the determinant of the `\sigma^i(w_x)`, for `i < r` and the `r` points `x`.
By the relation above, `\gamma w + (-1)^{r-1} g_r \sigma(w) = t \, w`. So the coefficient of
`t^{d-1}` in `w` is a point of order dividing `a` on the module `\gamma + (-1)^{r-1} g_r \tau`. That
point is the pairing.
"""

import numpy as np

from ..arithmetic import companions
from ..arithmetic.arrays import Digits, Elements
from ..evaluation.digit_module import DigitModule
from ..support.types import Polynomial
from .motive import Motive, modulo


def weil_pairing(phi: DigitModule, a: Polynomial, points: Digits) -> Digits:
    """Return the pairing of points killed by ``a``, which must be monic and not constant."""
    r = phi.rank

    def pairing(motive: Motive) -> Digits:
        field, x = motive.field, motive.field.encode(points)
        w = [x]  # from the coefficient of t^(d - 1) down
        for c in motive.constants(a)[-2:0:-1]:
            w.append(field.add(motive.algebra.values(motive.g, w[-1]), field.mul(x, c)))
        conjugates = field.conjugates(np.array(w[::-1]), r).swapaxes(0, 1)
        return field.decode(_determinant(motive, conjugates[:, :, :, None])[-1])

    return modulo(phi, a, pairing)


def _determinant(motive: Motive, M: Elements) -> Elements:
    """
    Return the determinant of a matrix over ``L[t] / a``, whose first axis is the power of ``t``.

    This is Bird's method, which never divides. Each step keeps what is above the diagonal, puts on
    the diagonal minus the sum of its later entries, and multiplies by ``M``.
    """
    field, r, X = motive.field, M.shape[1], M
    for _ in range(r - 1):
        upper, total = field.zeros(*X.shape[:-1]), field.zeros(len(X), 1)
        for i in reversed(range(r)):
            upper[:, i, i], upper[:, i, i + 1 :] = total, X[:, i, i + 1 :]
            total = field.sub(total, X[:, i, i])
        X = motive.reduced(companions.product(field, upper, M))
    return X[:, 0, 0] if r % 2 else field.neg(X[:, 0, 0])
