r"""
The characteristic polynomial of any endomorphism, at the point of evaluation.

If `u` has degree `d` in `\tau`, the coefficients have degree at most `d` in `T`.
Row `i` of the matrix of `u` is `\tau^i u = \sum_j \sigma^i(u_j) \kappa_{i+j}`.
"""

from collections.abc import Callable

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.charpoly import charpoly
from ..arithmetic.field import Field
from ..support import limits
from .point import Point
from .recurrence import coordinates, recurrence_coefficients

#: What inverts a few elements.
Inversion = Callable[[Elements], Elements]


def check_endomorphism_size(field: Field, r: int, d: int) -> None:
    """Refuse an endomorphism whose degree ``d`` is past the limits, in rank ``r``."""
    limits.check_matrix(field.p, field.degree * (d // field.n + 1), r)
    limits.check_coefficients(field.p, field.degree, r * (d + r))


def endomorphism_values(field: Field, g: Elements, u: Elements, invert: Inversion) -> Digits:
    """Return the components of the coefficients, for a nonzero endomorphism ``u``."""
    point = Point(field, (len(u) - 1) // field.n + 1, len(g) - 1)
    return point.components(charpoly(point.ring, _matrix(point, g, invert(g[-1]), u)))


def norm_values(field: Field, g: Elements, u: Elements, invert: Inversion) -> Digits:
    """Return those of the monic norm of an isogeny ``u`` from ``g``: its determinant, scaled."""
    r, d = len(g) - 1, len(u) - 1
    point = Point(field, d // field.n + 1, r)
    unit, u_unit = invert(np.concatenate([g[-1], u[-1]]))[:, None]
    scale = field.product(np.concatenate([field.conjugates(u_unit, r), field.conjugates(g[-1], d)]))
    scale = point.value((field.neg(scale) if (r + (r - 1) * d) % 2 else scale)[None])
    return point.components(
        point.ring.mul(charpoly(point.ring, _matrix(point, g, unit, u))[:1], scale)
    )


def _matrix(point: Point, g: Elements, unit: Elements, u: Elements) -> Elements:
    field, ring, r, d, batch = point.field, point.ring, len(g) - 1, len(u) - 1, g.shape[1]
    conjugates = field.conjugates(recurrence_coefficients(field, g, unit), min(field.n, d + 1))
    band = field.zeros(r, d + r, batch)
    for i, conjugate in enumerate(field.conjugates(u, r)):
        band[i, i : i + d + 1] = conjugate
    M = ring.zeros(r, r, batch)
    for kappa in coordinates(point, conjugates, d + r):
        terms, band = band[:, : len(kappa)], band[:, len(kappa) :]
        if (used := ~field.is_zero(terms).all(axis=(0, 2))).any():
            M = ring.add(M, ring.matmul(point.value(terms[None, :, used]), kappa[used]))
    return M
