r"""
The coordinates `\kappa_j` of `\tau^j` in the basis `1, \dots, \tau^{r-1}`, at a value of `y`.

Let `g_i` be the coefficients of `\phi_T`, and let `\sigma` be `x \mapsto x^q`. Put
`\Lambda_i = -g_i / g_r` for `i < r`, and `\Lambda_r = 1 / g_r`. Since `y` acts as right
multiplication by `\phi_T`, we have `\tau^j \phi_T = y \tau^j`, which gives

.. MATH::

    \kappa_{j+r} = \sigma^j(\Lambda_r) \, y \, \kappa_j
        + \sum_{i<r} \sigma^j(\Lambda_i) \, \kappa_{j+i}.

The matrix `M_j` of right multiplication by `\tau^j` has the rows `\kappa_j, \dots, \kappa_{j+r-1}`.
"""

from collections.abc import Iterator

import numpy as np

from ..arithmetic.arrays import Elements, Factors
from ..arithmetic.field import Field
from ..support.progress import steps
from .point import Point


def recurrence_coefficients(field: Field, g: Elements, unit: Elements) -> Elements:
    """
    Return the ``Lambda_i``, from the coefficients ``g`` of ``phi_T`` and ``unit = 1 / g[-1]``.
    """
    return np.concatenate([field.mul(field.neg(g[:-1]), unit), unit[None]])


def coordinates(point: Point, conjugates: Elements, count: int) -> Iterator[Factors]:
    """
    Yield the values of ``kappa_0, ..., kappa_(count - 1)`` at the point, several to an array.

    ``conjugates[j]`` is ``sigma^j(Lambda)``. It may stop after ``n`` entries, since they repeat.
    """
    ring, r, batch = point.ring, conjugates.shape[1] - 1, conjugates.shape[2]
    yield (kappa := ring.identity(r, batch))
    for block in steps(ring.blocks(count - r, 2 * r * batch), "recurrence"):
        used, j = np.unique(
            np.arange(block.start, block.stop) % len(conjugates), return_inverse=True
        )
        first = point.value(conjugates[used][:, [0, r]].swapaxes(0, 1))
        c = np.concatenate([first[:, None], point.value(conjugates[None, used, :r])[:, 1:]], axis=1)
        kappa = ring.recurrence(ring.prepare(c)[j], kappa[-r:])
        yield kappa[r:]
