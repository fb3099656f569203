r"""
Section 6.1: the matrix of any endomorphism, by a recurrence.

Let `\kappa_t` be the coordinates of `\tau^t`. From `y * \tau^t = \tau^t \phi_T`,

.. MATH::

    \kappa_{t+r} = \frac{y}{\Delta_r^{[t]}} \kappa_t + \sum_{i<r} \Lambda_i^{[t]} \kappa_{t+i}.
"""

from collections import deque
from collections.abc import Iterator
from typing import Any

from ..support.progress import steps
from .setting import Setting


def kappas(setting: Setting) -> Iterator[Any]:
    """Yield ``kappa_1, kappa_2, ...`` modulo ``mu``."""
    window = deque(setting.matrices.one().rows(), maxlen=setting.r)
    yield from window
    Lambda = setting.Lambda()
    while True:
        Lambda = setting.twist(Lambda, 1)
        kappa = sum(c * row for c, row in zip(setting.last_row(Lambda), window, strict=True))
        window.append(kappa.apply_map(lambda f: f % setting.mu, setting.R))
        yield window[-1]


def matrix(setting: Setting, u: list[Any]) -> Any:
    """Return the matrix whose row ``i`` is ``tau^i u``, the sum of the ``u_j^[i] kappa_(i+j)``."""
    r, twists = setting.r, [u]
    for _ in range(r):
        twists.append(setting.twist(twists[-1], 1))
    rows = setting.matrices.zero().rows()
    for t, kappa in zip(steps(range(1, len(u) + r), "recurrence"), kappas(setting), strict=False):
        for i in range(max(1, t - len(u) + 1), min(r, t) + 1):
            if u[t - i]:
                rows[i - 1] += setting.R(twists[i][t - i]) * kappa
    return setting.matrices(rows)
