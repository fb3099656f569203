r"""
Section 6.3: the matrix of the Frobenius, by baby steps and giant steps.

It is `B^{[n]} \cdots B^{[1]}`, where `B` is the companion matrix of the
recurrence. With `n = n^* n_1 + n_0`, `C = B^{[n^* + n_0]} \cdots B^{[n_0 + 1]}`
and `C_0 = B^{[n_0]} \cdots B^{[1]}`, that is

.. MATH::

    C^{[(n_1 - 1) n^*]} \cdots C^{[n^*]} \, C \, C_0,
    \qquad C^{[t]} \bmod \mu = (C \bmod \mu^{[-t]})^{[t]}.
"""

from math import isqrt
from typing import Any

from ..support.progress import steps
from .setting import Setting


def matrix(setting: Setting) -> Any:
    """Return the matrix whose row ``i`` is ``tau^(i + n)``."""
    n, k, R = setting.n, setting.k, setting.R
    n_star = min(n, isqrt(n * k - 1) + 1)
    n_1, n_0 = divmod(n, n_star)
    B = companions(setting, n_star + n_0)
    C = product_tree(setting, B[n_0:])
    A = reduce(product_tree(setting, B[:n_0]), setting.mu)
    for t in steps(range(0, n_1 * n_star, n_star), "giant steps"):
        shifted_mu = (setting.y - setting.twist([setting.gamma], -t)[0]) ** k
        entries = [R(setting.twist(f.list(), t)) if t else f for f in reduce(C, shifted_mu).list()]
        A = reduce(setting.matrices(entries) * A, setting.mu)
    return A


def companions(setting: Setting, count: int) -> list[Any]:
    """Return ``B^[1], ..., B^[count]``."""
    shift, Lambda, B = setting.matrices.one().rows()[1:], setting.Lambda(), []
    for _ in range(count):
        Lambda = setting.twist(Lambda, 1)
        B.append(setting.matrices([*map(list, shift), setting.last_row(Lambda)]))
    return B


def product_tree(setting: Setting, factors: list[Any]) -> Any:
    """Return the product of matrices, with the last one on the left."""
    if len(factors) <= 1:
        return factors[0] if factors else setting.matrices.one()
    half = len(factors) // 2
    return product_tree(setting, factors[half:]) * product_tree(setting, factors[:half])


def reduce(M: Any, modulus: Any) -> Any:
    """Reduce every entry of a matrix."""
    return M.parent()([f % modulus for f in M.list()])
