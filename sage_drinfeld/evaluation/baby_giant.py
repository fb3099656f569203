r"""
The matrix of the Frobenius at `y = t`, the generator of `L`, by baby steps and giant steps.

Let `M_j(y)` be the matrix of right multiplication by `\tau^j`, and let `\sigma` be `x \mapsto x^q`.
The baby steps find `C = M_s` over `L[y]`. A giant step then uses its value at one element of `L`:

.. MATH::

    M_{j+s}(\sigma^s \theta) = \sigma^s(M_j(\theta)) \, C(\sigma^s \theta).

Starting from the remainder `j` of `n` modulo `s`, and from `\theta = \sigma^j t`, the giant steps
end at `M_n(t)`.
"""

import numpy as np

from ..arithmetic.arrays import Elements
from ..arithmetic.companions import companion_product, single_steps, values
from ..arithmetic.field import Field
from ..support.progress import steps


def matrix_and_norm(field: Field, Lambda: Elements, s: int) -> tuple[Elements, Elements]:
    """
    Return ``M_n(t)``, and the norm of ``1 / g_r`` to ``GF(q)``, with ``s`` baby steps.

    ``Lambda`` comes from :func:`.recurrence_coefficients`. Its last entry is ``1 / g_r``.
    """
    r, batch = len(Lambda) - 1, Lambda.shape[1]
    count, j = divmod(field.n, s)
    conjugates = field.conjugates(Lambda, s + j)
    C = companion_product(field, conjugates[:s])

    stride = field.frobenius(count - 1, (r * r + 1) * batch + 1, s)
    # From one giant step to the next, sigma^s gives the new point theta and s more factors of the
    # norm. So one orbit of sigma^s serves both.
    seeds = [field.conjugate_generator(s + j)[None], field.product(conjugates[j:, r])]
    orbit = field.conjugates(np.concatenate(seeds), count, s)
    theta, norm = orbit[:, :1], field.product(np.concatenate([conjugates[:j, r], orbit[:, 1:]]))

    C_at_theta = values(field, C, theta)
    M = single_steps(field, conjugates[s:], theta[0], next(C_at_theta))
    for value in steps(C_at_theta, "giant steps", count - 1):
        M = field.matmul(stride(M), value)
    return M, norm
