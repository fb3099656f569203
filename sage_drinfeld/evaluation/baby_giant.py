r"""
The matrix of the Frobenius at `y = t`, by baby steps and giant steps.

Let `M_j(y)` be the matrix of `\tau^j`, and `C = M_s`. Then

.. MATH::

    M_{j+s}(\sigma^s \theta) = \sigma^s(M_j(\theta)) \, C(\sigma^s \theta).

Start from `j \equiv n \pmod s` and `\theta = \sigma^j t`, and end at `M_n(t)`.
"""

import numpy as np

from ..arithmetic.arrays import Elements
from ..arithmetic.companions import companion_product, single_steps, values
from ..arithmetic.field import Field
from ..support.progress import steps


def matrix_and_norm(field: Field, Lambda: Elements, s: int) -> tuple[Elements, Elements]:
    """Return ``M_n(t)`` and the norm of ``Lambda[-1]``, with strides of length ``s``."""
    r, batch = len(Lambda) - 1, Lambda.shape[1]
    count, j = divmod(field.n, s)
    conjugates = field.conjugates(Lambda, s + j)
    C = companion_product(field, conjugates[:s])

    stride = field.frobenius(count - 1, (r * r + 1) * batch + 1, s)
    # The points and the norm split along the same strides as the matrix.
    seeds = [field.conjugate_generator(s + j)[None], field.product(conjugates[j:, r])]
    orbit = field.conjugates(np.concatenate(seeds), count, s)
    theta, norm = orbit[:, :1], field.product(np.concatenate([conjugates[:j, r], orbit[:, 1:]]))

    C_at_theta = values(field, C, theta)
    M = single_steps(field, conjugates[s:], theta[0], next(C_at_theta))
    for value in steps(C_at_theta, "giant steps", count - 1):
        M = field.matmul(stride(M), value)
    return M, norm
