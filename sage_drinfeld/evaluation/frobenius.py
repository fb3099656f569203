r"""
The characteristic polynomial of the Frobenius, at the point of evaluation.

Its coefficient `a_i` is a polynomial over `\GF{q}` of degree at most `n(r-i)/r`. The generator `t`
of `L` has degree `n`, so `a_i(t)` determines `a_i`. The one exception is the term of degree `n` in
`a_0`, which a formula gives.
"""

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.charpoly import charpoly
from ..arithmetic.field import Field
from ..support import limits
from . import costs
from .baby_giant import matrix_and_norm
from .reciprocal import leading_term, reciprocal_values
from .recurrence import recurrence_coefficients


def check_frobenius_size(p: int, degree: int, n: int, r: int) -> None:
    """Refuse a rank ``r`` that is past the limits, over a field of this degree over ``GF(p)``."""
    if costs.prefers_reciprocal(n, r):
        limits.check_matrix(p, degree * (r // n + 1), n)
    else:
        limits.check_matrix(p, degree, r)


def takes_reciprocal(field: Field, r: int) -> bool:
    """Tell whether rank ``r`` goes to :func:`.reciprocal_values`, whose matrix has size ``n``."""
    return not field.is_direct and costs.prefers_reciprocal(field.n, r)


def frobenius_values(field: Field, g: Elements, unit: Elements) -> Digits:
    """
    Return the values at ``t`` of the coefficients of the Frobenius polynomial, as digits.

    ``g[i]`` is the coefficient of ``tau^i`` in ``phi_T``, for each module of a batch, and ``unit``
    is ``1 / g[-1]``. The result lists the values of ``a_0`` less its leading term, those of
    ``a_1, ..., a_r``, and then the leading coefficient of ``a_0``. If :func:`takes_reciprocal` is
    true, it is the result of :func:`.reciprocal_values` instead.
    :func:`.recovery.frobenius_polynomials` turns either into polynomials.
    """
    n, r, batch = field.n, len(g) - 1, g.shape[1]
    check_frobenius_size(field.p, field.degree, n, r)
    if takes_reciprocal(field, r):
        return reciprocal_values(field, g, unit)
    Lambda = recurrence_coefficients(field, g, unit)
    s = None if field.is_direct else costs.stride(field.costs, field.q, n, r, batch)
    M, norm = matrix_and_norm(field, Lambda, s) if s else field.full_turn(Lambda)
    chi, leading = charpoly(field, M), leading_term(field, r, norm)
    chi[0] = field.sub(chi[0], field.mul(leading, field.top_monomial))
    return field.decode(np.concatenate([chi, leading[None]]))[..., None, :]
