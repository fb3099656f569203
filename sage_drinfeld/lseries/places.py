r"""
The places of `A = \GF{q}[T]`. Each has a residue field `k`, and its completion is `k[[u]]`.

At infinity, `u = 1/T`. At a prime `v`, let `\gamma` be the class of `T` in `k = A/v`; then
`u = T - \gamma`. The trace formula raises `T - \theta` to a large power, where `\theta` is a second
variable. Up to a power of `T`, that difference is `\alpha + \beta u`, for polynomials `\alpha` and
`\beta` in `\theta` over `k`:

===========  =====================  ============
place        `\alpha`               `\beta`
===========  =====================  ============
infinity     1                      `-\theta`
a prime      `\gamma - \theta`      1
===========  =====================  ============

The *digits* of an element of `k` are its coordinates over the prime field.
"""

from collections.abc import Iterator, Sequence
from itertools import repeat

import numpy as np

from ..arithmetic.arrays import Digits
from ..arithmetic.backends.choice import field_of
from ..arithmetic.linear import rows
from ..fields.extension import extension_of
from ..fields.kinds import present
from ..support.types import Polynomial, Polynomials, SageField


class Place:
    """The place of a monic prime of ``A``, or else infinity. ``field`` is Sage's form of ``k``."""

    def __init__(self, A: Polynomials, prime: Polynomial | None = None) -> None:
        self.prime, Fq = prime, A.base_ring()
        #: The degree of ``k`` over ``GF(q)``.
        self.degree = 1 if prime is None else int(prime.degree())
        self.field: SageField = Fq if self.degree == 1 else A.quotient(prime)
        image = present(self.field).digits([self.field(present(Fq).generator())])[0]
        self._extension = extension = extension_of(Fq, self.field, tuple(image.tolist()))
        self.k, self.p, self.q = extension.description, extension.p, extension.p**extension.e

    def digits(self, polynomials: Sequence[Polynomial], length: int) -> Digits:
        """Return the digits in ``k`` of some elements of ``A``, by element and by power."""
        out = rows.zeros(self.p, len(polynomials), length, self._extension.top.degree)
        for row, f in zip(out, polynomials, strict=True):
            if f:
                row[: f.degree() + 1] = self._extension.embedded_digits(f.list())
        return out

    def differences(self) -> Iterator[Digits]:
        """
        Yield the digits of ``alpha`` and ``beta``, indexed by the power of ``theta``.

        There is no end to the items. In item ``i``, the power ``gamma^(q^i)`` replaces ``gamma``.
        """
        k = field_of(self.k)
        zero, one, minus_one = k.decode(np.array([k.zeros(), k.ones(), k.neg(k.ones())]))
        if self.prime is None:
            yield from repeat(np.array([[one, zero], [zero, minus_one]]))
        else:
            root = -self.prime[0] if self.degree == 1 else self.field.gen()
            conjugates = k.conjugates(k.encode(self._extension.top.digits([root])[0]), self.degree)
            while True:
                for gamma in k.decode(conjugates):
                    yield np.array([[gamma, minus_one], [one, zero]])
