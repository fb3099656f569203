r"""
The point of evaluation: a `k`-th root `y` of the generator `t` of `L`. We call `k` the *precision*.

A polynomial over `\GF{q}` of degree less than `nk` is `\sum_{j<k} y^j a_j(y^k)`, with
`\deg a_j < n`. Its value in `L[y]/(y^k - t)` is therefore `\sum_{j<k} y^j a_j(t)`. The `a_j(t)` are
the *components* of that value. They determine the polynomial, since `t` has degree `n` over
`\GF{q}`. If `L = \GF{p}[t]/(f)`, the ring of the values is `\GF{p}[y]/(f(y^k))`.
"""

import numpy as np

from ..arithmetic.arrays import Digits, Elements, digit_type
from ..arithmetic.backends.choice import ring_of
from ..arithmetic.field import Field
from ..arithmetic.ring import Ring
from ..arithmetic.thresholds import Work


class Point:
    """The point that determines the polynomials of degree less than ``n * precision``."""

    def __init__(self, field: Field, precision: int, r: int) -> None:
        """``r`` is the size of the matrices to be multiplied, which helps to choose a back end."""
        self.field, self.precision = field, precision
        modulus = [0] * (field.degree * precision + 1)
        modulus[::precision] = field.modulus
        #: The ring in which values lie.
        self.ring: Ring = field if precision == 1 else ring_of(field.p, tuple(modulus), Work(r))

    def value(self, polynomial: Elements) -> Elements:
        """
        Return the values at the point of polynomials over ``L``.

        Their coefficients lie along the first axis. Their degree must not exceed the precision.
        """
        field, k = self.field, self.precision
        if len(polynomial) > k:
            constant = field.add(polynomial[0], field.mul(polynomial[k], field.generator))
            polynomial = np.concatenate([constant[None], polynomial[1:k]])
        if k == 1:
            return polynomial[0]
        shape = (*polynomial.shape[1:-1], field.degree, k)
        digits: Digits = np.zeros(shape, digit_type(field.p))
        digits[..., : len(polynomial)] = np.moveaxis(field.decode(polynomial), 0, -1)
        return self.ring.encode(digits.reshape(*digits.shape[:-2], -1))

    def components(self, value: Elements) -> Digits:
        """Return the digits of the components ``a_j(t)``, with ``j`` on the last axis but one."""
        digits = self.ring.decode(value)
        return digits.reshape(*digits.shape[:-1], -1, self.precision).swapaxes(-1, -2)
