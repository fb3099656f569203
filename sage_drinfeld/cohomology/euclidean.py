r"""
Section 6.2: the matrix of any endomorphism, by Euclidean division.

To find the coordinates of `f \in L\{\tau\}\tau`, write it as `\tau g`. Right divisions give
`g = \sum_i g_i \phi_T^i`, where each `g_i` has degree less than `r`. Since `y` acts as right
multiplication by `\phi_T`, we get `f = \sum_i y^i * (g_i^{[1]} \tau)`, where `g_i^{[1]}` is `g_i`
with its coefficients raised to the power `q`. Each `g_i^{[1]} \tau` lies in the `L`-span of the
basis `\tau, \dots, \tau^r`.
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
    """
    Return the matrix over ``W_k`` whose rows are the coordinates of ``tau u, ..., tau^r u``.

    ``u`` lists the coefficients of the endomorphism.
    """
    g, rows = setting.S(u), []
    for _ in steps(range(setting.r), "division"):
        rows.append(coordinates(setting, g))
        g = setting.S.gen() * g
    return setting.matrix(setting.W, rows)
