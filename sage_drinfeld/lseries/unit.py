r"""
Taelman's unit `\exp(x)`, for the module `T + g_1 \tau + \dots + g_r \tau^r` over `A = \GF{q}[T]`.

Here `x` is the L-value `L(0, 1)`, divided by the product `h` of the invariant factors of the class
module. By Taelman's class formula the unit lies in `A`. So it is the polynomial part of the sum of
the `e_n x^{q^n}`, as a series in `u = 1/T`. The coefficients of the exponential satisfy `e_0 = 1`
and

.. MATH::

    (T^{q^n} - T) \, e_n = \sum_{i=1}^r g_i \, e_{n-i}^{q^i}.

The terms `t_n = e_n x^{q^n}` satisfy the same recurrence, with `t_0 = x`. It bounds their degrees:
`d_0 = -\deg h`, and `d_n` is the largest `\deg g_i + q^i d_{n-i} - q^n`. Once `q^n` is above every
`\deg g_i`, and `r` consecutive bounds are negative, every later bound is below the largest of
those.
"""

from collections.abc import Sequence

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.linear import rows
from ..arithmetic.series.ring import SeriesRing
from ..support.checks import failed_check
from ..support.progress import steps
from ..support.types import Polynomial
from . import trace_formula
from .places import Place

#: How many terms after the constant one are computed too, and checked to be 0.
SPARE_TERMS = 10


def unit(g: Sequence[Polynomial], infinity: Place, h: Polynomial) -> Digits:
    """Return the digits of the unit, by the power of ``T``."""
    q, degrees = infinity.q, _degree_bounds(g, infinity.q, -int(h.degree()))
    top = max(0, *(d for d in degrees if d is not None))
    precision = top + 1 + SPARE_TERMS
    what = f"the unit, whose degree may be up to {top},"
    value = trace_formula.value(g, infinity, 0, precision, what)
    R = SeriesRing(infinity.k, precision)

    def in_u(f: Polynomial) -> Elements:
        """Return ``f / T^(deg f)``."""
        return R.series(infinity.digits([f], f.degree() + 1)[0, ::-1])

    # Each term is kept as a power series: t_n / T^(d_n), and then its q-th powers.
    term, coefficients = R.mul(R.series(value), R.inverse(in_u(h))), list(map(in_u, g))
    total, earlier = R.zeros(), R.zeros(len(g))
    for n, d in enumerate(steps(degrees, "exponential")):
        if n:
            earlier = R.frobenius(np.concatenate([term[None], earlier[:-1]]))
            term = R.zeros()
            for i, bound in _summands(g, q, degrees[:n]).items():
                assert d is not None
                term = R.add(term, R.shifted(R.mul(coefficients[i - 1], earlier[i - 1]), d - bound))
            geometric = rows.zeros(R.p, precision, R.e)
            geometric[:: min(q**n - 1, precision), 0] = 1  # T^(q^n) / (T^(q^n) - T)
            term = R.mul(term, R.series(geometric))
        if d is not None:
            total = R.add(total, R.shifted(term, top - d))
    digits = R.coefficients(total)
    if digits[top + 1 :].any():
        raise failed_check("the class formula does not hold")
    return digits[top::-1]


def _degree_bounds(g: Sequence[Polynomial], q: int, first: int) -> list[int | None]:
    """Return the ``d_n`` of all the terms that count. A term that must be 0 has ``None``."""
    degrees: list[int | None] = [first]
    longest = max(int(c.degree()) for c in g)
    while q ** len(degrees) <= longest or any(
        d is not None and d >= -SPARE_TERMS for d in degrees[-len(g) :]
    ):
        degrees.append(d := max(_summands(g, q, degrees).values(), default=None))
        if d is not None and d > 2**60:
            raise ValueError("the unit may have a degree above 2^60, which no memory can hold")
    return degrees


def _summands(g: Sequence[Polynomial], q: int, degrees: list[int | None]) -> dict[int, int]:
    """Return, by ``i``, a bound on the degree of what each ``g_i`` adds to the next term."""
    n = len(degrees)
    pairs = enumerate(zip(g, reversed(degrees), strict=False), start=1)
    return {i: int(c.degree()) + q**i * d - q**n for i, (c, d) in pairs if c and d is not None}
