r"""
Section 6.2: the matrix of any endomorphism, by Euclidean division.

Write `f \in L\{\tau\}\tau` as `\tau g`, and expand `g = \sum_i g_i \phi_T^i`. Then
`f = \sum_i y^i * (g_i^{[1]} \tau)`, where each `g_i^{[1]} \tau` lies in the span
of `\tau, \dots, \tau^r`.
"""

from ..support.progress import steps
from ..support.types import FieldElement, Matrix, OrePolynomial, Series
from .setting import Setting


def coordinates(setting: Setting, g: OrePolynomial) -> list[Series]:
    """Return the coordinates of ``tau * g``, over ``W_k``."""
    digits = g.adic_expansion(setting.S(setting.Delta))
    columns = (setting.twist([digit[j] for digit in digits], 1) for j in range(setting.r))
    return [setting.to_W(setting.R(column)) for column in columns]


def matrix(setting: Setting, u: list[FieldElement]) -> Matrix:
    """Return the matrix whose row ``i`` is ``tau^i u``."""
    g, rows = setting.S(u), []
    for _ in steps(range(setting.r), "division"):
        rows.append(coordinates(setting, g))
        g = setting.S.gen() * g
    return setting.matrix(setting.W, rows)
