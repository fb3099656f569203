r"""
The presentation of a quotient `L = K[t]/(h)` of a polynomial ring, as `\GF{p}[z]/(f)`.

Take `z = t + c`, for the first `c \in K` such that `z` generates `L` over `\GF{p}`. Then `f` is the
product of the conjugates of `h(z - c)` over `\GF{p}`. Such a `c` exists: the `c` that fail lie in
at most one coset of each maximal subfield of `K`, and those cosets cannot cover `K`.

Below, `w` is the generator of `K` over `\GF{p}`, and ``alpha`` is its image in `\GF{p}[z]/(f)`.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import count

import numpy as np

from ..arithmetic import threads
from ..arithmetic.arrays import Digits, Elements, digit_type
from ..arithmetic.backends.choice import ring_of
from ..arithmetic.ring import Ring
from ..support.types import FieldElement, Polynomial, SageField
from . import pari
from .coordinates import Coordinates
from .polynomials import polynomials
from .presentation import Packed, Presentation


class TowerPresentation(Presentation):
    """A quotient of a polynomial ring over the field that ``base`` presents."""

    def __init__(self, field: SageField, base: Presentation) -> None:
        self._base, self._ring = base, field.polynomial_ring()
        p, e, h = base.p, base.degree, field.modulus().monic()
        self._n, self._shift = int(h.degree()), base.field.zero()
        if e == 1:
            super().__init__(field, base.digits(h.list())[:, 0].tolist())
            self._alpha: tuple[int, ...] = ()
        else:
            w = pari.generator(p, base.modulus)
            # The constant digit of c varies last: adding an element of GF(p) to z never changes
            # the field that z generates.
            for code in count():
                c = [code // p ** ((i - 1) % e) % p for i in range(e)]
                self._shift = base.elements(np.array([c], digit_type(p)))[0]
                shifted = base.digits(self._translate(h, -self._shift).list())
                if f := pari.norm(pari.polynomial(w, shifted), p, e):
                    break
            super().__init__(field, f)
            self._alpha = tuple(pari.common_root(p, f, base.modulus, shifted.T))
        self._coordinates = Coordinates(p, self.modulus, base.modulus, self._alpha)

    def digits(self, elements: Sequence[FieldElement]) -> Digits:
        shape = (self._base.degree, len(elements), self.degree)
        columns: Digits = np.zeros(shape, digit_type(self.p))
        for i, x in enumerate(elements):
            coefficients = self._translate(x.lift(), -self._shift).list()
            columns[:, i, : len(coefficients)] = self._base.digits(coefficients).T
        if len(columns) == 1 or not elements:
            return columns[0]
        return threads.on_cores(1, lambda: self._at_alpha(columns))

    def elements(self, digits: Digits) -> list[FieldElement]:
        if not len(digits):
            return []
        lifts = polynomials(self._base, self._ring, self._coordinates(digits))
        return [self.field(self._translate(lift, self._shift)) for lift in lifts]

    def pack(self, elements: Sequence[FieldElement]) -> list[Packed]:
        return [self._base.pack(x.lift().list()) for x in elements]

    def unpack(self, data: list[Packed]) -> list[FieldElement]:
        return [self.field(self._ring(self._base.unpack(x))) for x in data]

    def _at_alpha(self, columns: Digits) -> Digits:
        """Return the digits of the sum of the ``alpha^j columns[j]``, for each element."""
        ring, powers = self._powers_of_alpha
        return ring.decode(ring.dot(powers, ring.encode(columns)))

    @cached_property
    def _powers_of_alpha(self) -> tuple[Ring, Elements]:
        ring = ring_of(self.p, self.modulus)
        alpha = ring.encode(np.array(self._alpha, digit_type(self.p)))
        return ring, ring.powers(alpha, self._base.degree)

    def _translate(self, polynomial: Polynomial, c: FieldElement) -> Polynomial:
        return self._ring(polynomial(self._ring.gen() + c)) if c else polynomial
