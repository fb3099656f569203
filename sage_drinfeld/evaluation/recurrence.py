r"""
The coordinates `\kappa_j` of `\tau^j`, one after another, at the point of evaluation.

From `\tau^j \phi_T = y \tau^j`, with `\Lambda_i = -g_i / g_r` for `i < r` and
`\Lambda_r = 1 / g_r`,

.. MATH::

    \kappa_{j+r} = \sigma^j(\Lambda_r) \, y \, \kappa_j
        + \sum_{i<r} \sigma^j(\Lambda_i) \, \kappa_{j+i}.
"""

from collections.abc import Iterator

import numpy as np

from ..arithmetic import threads, thresholds
from ..arithmetic.arrays import Elements, Spectra
from ..arithmetic.field import Field
from ..support.progress import steps
from .point import Point


def recurrence_coefficients(field: Field, g: Elements, unit: Elements) -> Elements:
    """Return the ``Lambda_i`` of the generator ``g``, where ``unit`` is ``1 / g[-1]``."""
    return np.concatenate([field.mul(-g[:-1], unit), unit[None]])


def coordinates(point: Point, conjugates: Elements, count: int) -> Iterator[Spectra]:
    """
    Yield the first ``count`` vectors ``kappa_j``.

    ``conjugates[j]`` is ``sigma^j(Lambda)``, and is read with its period.
    """
    ring, r, batch = point.ring, conjugates.shape[1] - 1, conjugates.shape[2]
    window = ring.zero_spectra(r, r, batch)  # kappa_j lies in row j mod r
    window[range(r), range(r)] = ring.transform(ring.ones(batch))
    yield from window[:count].copy()
    for j, row in zip(
        steps(range(count - r), "recurrence"), _rows(point, conjugates), strict=False
    ):
        yield ring.dot(row[(np.arange(r) - j) % r], window, spectra=window[j % r]).copy()


def _rows(point: Point, conjugates: Elements) -> Iterator[Spectra]:
    """Yield the coefficients of the recurrence at the point, for ever."""
    r, batch = conjugates.shape[1] - 1, conjugates.shape[2]
    size = thresholds.BUFFER_BYTES // (r * batch * point.ring.spectrum_bytes)
    parts = threads.slices(len(conjugates), size)

    def evaluate(part: slice) -> Spectra:
        first = point.value(conjugates[part, [0, r]].swapaxes(0, 1))
        others = point.value(conjugates[None, part, :r])[:, 1:]
        return point.ring.transform(np.concatenate([first[:, None], others], axis=1))

    period = evaluate(parts[0]) if len(parts) == 1 else None
    while True:
        for part in parts:
            yield from evaluate(part) if period is None else period
