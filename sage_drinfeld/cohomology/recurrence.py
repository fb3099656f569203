r"""
Section 6.1: the matrix of any endomorphism, by a recurrence.

Let `\kappa_t` be the coordinates of `\tau^t` in the basis `\tau, \dots, \tau^r`. Let `\Delta_i` be
the coefficients of `\phi_T`, put `\Lambda_i = -\Delta_i / \Delta_r`, and write `c^{[t]}` for
`c^{q^t}`. From `y * \tau^t = \tau^t \phi_T`,

.. MATH::

    \kappa_{t+r} = \frac{y}{\Delta_r^{[t]}} \kappa_t + \sum_{i<r} \Lambda_i^{[t]} \kappa_{t+i}.
"""

from collections import deque
from collections.abc import Iterator
from operator import mul

from ..support.progress import steps
from ..support.types import FieldElement, Matrix, Series
from .setting import Setting


def kappas(setting: Setting) -> Iterator[list[Series]]:
    """Yield ``kappa_1, kappa_2, ...``, over ``W_k``."""
    r, k, Lambda = setting.r, setting.k, setting.Lambda()
    window = deque(([setting.W([int(i == j)], k) for j in range(r)] for i in range(r)), maxlen=r)
    yield from window
    while True:
        Lambda = setting.twist(Lambda, 1)
        row = [setting.to_W(c) for c in setting.last_row(Lambda)]
        window.append(
            [
                sum(map(mul, row, column), setting.W.zero()).add_bigoh(k)
                for column in zip(*window, strict=True)
            ]
        )
        yield window[-1]


def matrix(setting: Setting, u: list[FieldElement]) -> Matrix:
    """
    Return the matrix over ``W_k`` whose rows are the coordinates of ``tau u, ..., tau^r u``.

    ``u`` lists the coefficients of the endomorphism. The coordinates of ``tau^i u`` are the sum of
    the ``u[j]^[i] kappa_(i+j)``.
    """
    r, twists = setting.r, [u]
    for _ in range(r):
        twists.append(setting.twist(twists[-1], 1))
    rows = [[setting.W([0], setting.k)] * r] * r
    for t, kappa in zip(steps(range(1, len(u) + r), "recurrence"), kappas(setting), strict=False):
        for i in range(max(1, t - len(u) + 1), min(r, t) + 1):
            if u[t - i]:
                c = setting.W(twists[i][t - i])
                rows[i - 1] = [w + c * x for w, x in zip(rows[i - 1], kappa, strict=True)]
    return setting.matrix(setting.W, rows)
