r"""
The characteristic polynomial of any endomorphism, at the point of evaluation.

If `u` has degree `d` in `\tau`, the coefficients have degree at most `d` in `T`.
Row `i` of the matrix of `u` is `\tau^i u = \sum_j \sigma^i(u_j) \kappa_{i+j}`.
"""

from itertools import islice

import numpy as np

from ..arithmetic import threads, thresholds
from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.charpoly import charpoly
from ..arithmetic.field import Field
from ..support import limits
from .point import Point
from .recurrence import coordinates, recurrence_coefficients


def check_endomorphism_size(field: Field, r: int, d: int) -> None:
    """Refuse an endomorphism whose degree ``d`` is past the limits, in rank ``r``."""
    limits.check_matrix(field.p, field.degree * (d // field.n + 1), r)
    limits.check_coefficients(field.p, field.degree, r * (d + r))


def endomorphism_values(field: Field, g: Elements, unit: Elements, u: Elements) -> Digits:
    """Return the components of the coefficients, for a nonzero endomorphism ``u``."""
    n, r, d, batch = field.n, len(g) - 1, len(u) - 1, g.shape[1]
    point = Point(field, d // n + 1)
    ring, period = point.ring, min(n, d + 1)
    sigma = field.frobenius(period + r, (r + 1 + r * d // (period + r)) * batch)
    kappas = coordinates(point, sigma.orbit(recurrence_coefficients(field, g, unit), period), d + r)

    band = field.zeros(r, d + r, batch)
    for i, conjugate in enumerate(sigma.orbit(u, r)):
        band[i, i : i + d + 1] = conjugate
    M = ring.zeros(r, r, batch)
    for part in threads.slices(d + r, thresholds.BAND_ROWS):
        rows = list(islice(kappas, part.stop - part.start))
        if not field.is_zero(band[:, part]).all():
            M = ring.add(M, ring.matmul(point.value(band[None, :, part]), np.stack(rows)))
    return point.components(charpoly(ring, M))
