r"""
Reading a characteristic polynomial from its values at the point of evaluation, and checking it.

The polynomial is `X^r + a_{r-1} X^{r-1} + \dots + a_0`, with each `a_i` in `\GF{q}[T]`. For an
endomorphism of degree `d`, the degree of `a_i` is at most `d (r - i) / r`. In a large case, one
wrong digit earlier in the computation almost surely breaks that bound, so it is always checked.

The last two axes of every array are the digit of an element of `\GF{q}`, and the module. The
digits of an element may also be joined into one integer, which leaves an axis of length 1.
"""

from collections.abc import Sequence

import numpy as np

from ..arithmetic.arrays import Digits
from ..support.checks import failed_check


def frobenius_coefficients(values: Digits, r: int, is_reciprocal: bool) -> list[Digits]:
    """
    Return ``a_0, ..., a_(r - 1)`` for the Frobenius, each indexed first by the power of ``T``.

    ``values`` comes from :func:`.frobenius_values`, with each element of ``L`` replaced by its
    ``n`` coordinates over ``GF(q)``. Its first axes are the value, the component and the
    coordinate. ``is_reciprocal`` tells which of its two forms that function returned.
    """
    n = values.shape[2]
    if is_reciprocal:
        chi = list(values.swapaxes(0, 2).reshape(-1, n + 1, *values.shape[3:]))
    else:
        *chi, leading = values[:, 0]
        chi[0] = np.concatenate([chi[0], leading[:1]])
        require(not np.count_nonzero(leading[1:]))
    require(bool(chi[0][n].any(axis=0).all()))
    return checked_coefficients(chi, r, n)


def checked_coefficients(chi: Sequence[Digits], r: int, d: int) -> list[Digits]:
    """Check that ``chi`` is monic and within the bounds. Return each ``a_i``, cut to its bound."""
    lengths, one = [d * (r - i) // r + 1 for i in range(r)], chi[r]
    excess = [*(chi[i][length:] for i, length in enumerate(lengths)), *chi[r + 1 :]]
    require(not any(map(np.count_nonzero, excess)))
    require(np.count_nonzero(one) == np.count_nonzero(one[0, 0] == 1) == one.shape[-1])
    return [chi[i][:length] for i, length in enumerate(lengths)]


def require(condition: bool) -> None:
    """Raise an error unless a condition on the degrees holds."""
    if not condition:
        raise failed_check("the characteristic polynomial breaks its degree bounds")
