r"""
Section 6.3: the matrix of the Frobenius, by baby steps and giant steps.

The matrix is `B^{[n]} \cdots B^{[1]}`, where `B` is the companion matrix of the recurrence in
:mod:`.recurrence`, and `B^{[t]}` is `B` with its coefficients raised to the power `q^t`. Take `n^*`
near `\sqrt{nk}`, and write `n = n^* n_1 + n_0`. The baby steps find
`C = B^{[n^* + n_0]} \cdots B^{[n_0 + 1]}` and `C_0 = B^{[n_0]} \cdots B^{[1]}` over `L[y]`. The
giant steps then take the following product modulo `\mu = (y - \gamma)^k`, and reduce each factor
before they raise its coefficients:

.. MATH::

    C^{[(n_1 - 1) n^*]} \cdots C^{[n^*]} \, C \, C_0,
    \qquad C^{[t]} \bmod \mu = (C \bmod \mu^{[-t]})^{[t]}.
"""

from math import isqrt

from ..support.progress import steps
from ..support.types import Matrix, Polynomial
from .setting import Setting


def matrix(setting: Setting) -> Matrix:
    """
    Return the matrix over ``W_k`` whose rows are the coordinates of ``tau^(n+1), ..., tau^(n+r)``.
    """
    n, k = setting.n, setting.k
    n_star = min(n, isqrt(n * k - 1) + 1)
    n_1, n_0 = divmod(n, n_star)
    B = companions(setting, n_star + n_0)
    C = product_tree(setting, B[n_0:])
    A = over_W(setting, product_tree(setting, B[:n_0]).list())
    for t in steps(range(0, n_1 * n_star, n_star), "giant steps"):
        shifted_mu = (setting.y - setting.twist([setting.gamma], -t)[0]) ** k
        remainders = (f % shifted_mu for f in C.list())
        A = over_W(setting, [setting.R(setting.twist(f.list(), t)) for f in remainders]) * A
    return A


def companions(setting: Setting, count: int) -> list[Matrix]:
    """Return the companion matrices ``B^[1], ..., B^[count]``, over ``L[y]``."""
    shift = [list(row) for row in setting.matrix(setting.R, 1).rows()[1:]]
    Lambda, B = setting.Lambda(), []
    for _ in range(count):
        Lambda = setting.twist(Lambda, 1)
        B.append(setting.matrix(setting.R, [*shift, setting.last_row(Lambda)]))
    return B


def product_tree(setting: Setting, factors: list[Matrix]) -> Matrix:
    """Return the product of matrices over ``L[y]``, with the last one on the left."""
    if len(factors) <= 1:
        return factors[0] if factors else setting.matrix(setting.R, 1)
    half = len(factors) // 2
    return product_tree(setting, factors[half:]) * product_tree(setting, factors[:half])


def over_W(setting: Setting, entries: list[Polynomial]) -> Matrix:
    """
    Return the matrix over ``W_k`` whose entries, row by row, are the classes of these polynomials.
    """
    return setting.matrix(setting.W, [setting.to_W(f) for f in entries])
