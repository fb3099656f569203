r"""
The characteristic polynomial of any endomorphism, and the norm of any isogeny, at one value of `y`.

If `u` has degree `d` in `\tau`, the coefficients of its characteristic polynomial have degree at
most `d` in `T`. So the point of :mod:`.point` determines them if its precision is over `d / n`. Row
`i` of the matrix of `u` holds the coordinates of `\tau^i u`. They are
`\sum_j \sigma^i(u_j) \kappa_{i+j}`, where `\sigma` is `x \mapsto x^q`, and `\kappa_j` holds the
coordinates of `\tau^j`.

Below, ``g`` and ``u`` list the coefficients of `\phi_T` and of `u`.
"""

from collections.abc import Callable

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.charpoly import charpoly
from ..arithmetic.field import Field
from ..support import limits
from .point import Point
from .recurrence import coordinates, recurrence_coefficients

#: A function that inverts each element of a short array.
Inversion = Callable[[Elements], Elements]


def check_endomorphism_size(field: Field, r: int, d: int) -> None:
    """Refuse an endomorphism whose degree ``d`` is past the limits, in rank ``r``."""
    limits.check_matrix(field.p, field.degree * (d // field.n + 1), r)
    limits.check_coefficients(field.p, field.degree, r * (d + r))


def endomorphism_values(field: Field, g: Elements, u: Elements, invert: Inversion) -> Digits:
    """
    Return the characteristic polynomial of a nonzero endomorphism ``u``, at the point.

    Each coefficient comes as its :meth:`.Point.components`.
    """
    point = Point(field, (len(u) - 1) // field.n + 1, len(g) - 1)
    return point.components(charpoly(point.ring, _matrix(point, g, invert(g[-1]), u)))


def norm_values(field: Field, g: Elements, u: Elements, invert: Inversion) -> Digits:
    """
    Return the monic norm of an isogeny ``u`` from the module ``g``, at the point.

    It is the determinant of the matrix of ``u``, times a constant that the leading coefficients of
    ``u`` and ``g`` give. It comes as its :meth:`.Point.components`.
    """
    r, d = len(g) - 1, len(u) - 1
    point = Point(field, d // field.n + 1, r)
    unit, u_unit = invert(np.concatenate([g[-1], u[-1]]))[:, None]
    scale = field.product(np.concatenate([field.conjugates(u_unit, r), field.conjugates(g[-1], d)]))
    scale = point.value((field.neg(scale) if (r + (r - 1) * d) % 2 else scale)[None])
    return point.components(
        point.ring.mul(charpoly(point.ring, _matrix(point, g, unit, u))[:1], scale)
    )


def _matrix(point: Point, g: Elements, unit: Elements, u: Elements) -> Elements:
    """Return the matrix of ``u`` at the point, where ``unit`` is ``1 / g[-1]``."""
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
