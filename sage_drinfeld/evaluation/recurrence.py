r"""
The coordinates `\kappa_j` of `\tau^j`, one after another, at a value of `y`.

From `\tau^j \phi_T = y \tau^j`, with `\Lambda_i = -g_i / g_r` for `i < r` and
`\Lambda_r = 1 / g_r`,

.. MATH::

    \kappa_{j+r} = \sigma^j(\Lambda_r) \, y \, \kappa_j
        + \sum_{i<r} \sigma^j(\Lambda_i) \, \kappa_{j+i}.

The rows of `M_j` are `\kappa_j, \dots, \kappa_{j+r-1}`.
"""

from collections.abc import Iterator

import numpy as np

from ..arithmetic.arrays import Elements, Factors
from ..arithmetic.field import Field
from ..support.progress import steps
from .point import Point


def recurrence_coefficients(field: Field, g: Elements, unit: Elements) -> Elements:
    """Return the ``Lambda_i`` of the generator ``g``, where ``unit`` is ``1 / g[-1]``."""
    return np.concatenate([field.mul(field.neg(g[:-1]), unit), unit[None]])


def coordinates(point: Point, conjugates: Elements, count: int) -> Iterator[Factors]:
    """Yield ``count`` vectors ``kappa_j`` in runs, given a period of the ``sigma^j(Lambda)``."""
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
