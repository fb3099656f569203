r"""
The ring `k[[u]] / u^N`, for a finite field `k = \GF{p}[z]/(h)` of degree `e`.

A series is *packed* into one polynomial over `\GF{p}`. Each coefficient gets a *slot* of `2e - 1`
digits, of which it fills the first `e`. A product of two coefficients fits in a slot. So a product
of series is one product of a back end, after which each slot is reduced modulo `h`.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.field import Description
    sage: from sage_drinfeld.arithmetic.series.ring import SeriesRing
    sage: R = SeriesRing(Description(5r, (0r, 1r), 1r), 4r)
    sage: x = R.series(np.array([[1r], [3r]]))  # 1 - 2u
    sage: R.coefficients(R.inverse(x)).ravel().tolist()
    [1, 2, 4, 3]
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..arrays import Digits, Elements, Factors
from ..backends.choice import field_of, ring_of
from ..backends.spectral.ring import SpectralRing
from ..field import Description, Field
from ..linear import rows
from ..linear.maps import LinearMap
from ..ring import Ring
from ..thresholds import Work
from . import costs

_LIGHT = Work()


class SeriesRing(Ring):
    """
    The series of some ``precision`` over the field ``k``. ``work`` helps to choose the back end.

    As for any ring, the digits of an element are one row. :meth:`coefficients` gives them a row for
    each power of ``u``, and :meth:`series` reads that form.
    """

    def __init__(self, k: Description, precision: int, work: Work = _LIGHT) -> None:
        self.k, self.precision, self.e, self._work = k, precision, len(k.modulus) - 1, work
        self._slot = 2 * self.e - 1
        super().__init__(k.p, (0,) * (precision * self._slot) + (1,))
        self.degree = precision * self.e
        self._packed: Ring
        self._reduced: Callable[[Elements], Elements]
        if self.e == 1:
            self._packed, self._reduced = ring_of(k.p, self.modulus, work), lambda x: x
        else:
            self._packed = spectral = SpectralRing(k.p, self.modulus)
            remainders = self.field.decode(self.field.powers(self.field.generator, self._slot))
            self._reduced = spectral.slotwise(_padded(remainders, self._slot, self._slot))
        self.width, self.dtype = self._packed.width, self._packed.dtype
        self.factor_bytes, self.costs = self._packed.factor_bytes, self._packed.costs

    @cached_property
    def field(self) -> Field:
        """The field ``k``."""
        return field_of(self.k)

    def with_precision(self, precision: int) -> "SeriesRing":
        """Return the ring over the same field that has another precision."""
        return SeriesRing(self.k, precision, self._work)

    def series(self, coefficients: Digits) -> Elements:
        """Return the series that have these coefficients, padded or cut to the precision."""
        slots = _padded(coefficients[..., : self.precision, :], self.precision, self._slot)
        return self._packed.encode(slots.reshape(*slots.shape[:-2], self._packed.degree))

    def coefficients(self, x: Elements) -> Digits:
        """Return the digits of series. The last two axes are the power of ``u`` and the digit."""
        slots = self._packed.decode(x).reshape(*x.shape[:-1], self.precision, self._slot)
        return slots[..., : self.e]

    def encode(self, digits: Digits) -> Elements:
        return self.series(digits.reshape(*digits.shape[:-1], self.precision, self.e))

    def decode(self, x: Elements) -> Digits:
        return self.coefficients(x).reshape(*x.shape[:-1], self.degree)

    def add(self, x: Elements, y: Elements) -> Elements:
        return self._packed.add(x, y)

    def sub(self, x: Elements, y: Elements) -> Elements:
        return self._packed.sub(x, y)

    def neg(self, x: Elements) -> Elements:
        return self._packed.neg(x)

    def mul(self, x: Factors, y: Factors) -> Elements:
        return self._reduced(self._packed.mul(x, y))

    def matmul(self, a: Factors, b: Factors) -> Elements:
        return self._reduced(self._packed.matmul(a, b))

    def prepare(self, x: Factors) -> Factors:
        return self._packed.prepare(x)

    def prepared_zeros(self, *shape: int) -> Factors:
        return self._packed.prepared_zeros(*shape)

    def elements(self, x: Factors) -> Elements:
        return self._packed.elements(x)

    def block_values(self, powers: Elements) -> Callable[[Elements], Elements]:
        raise NotImplementedError("series are never composed")

    def shifted(self, x: Elements, places: int) -> Elements:
        """Return the products by ``u^places``, for ``places >= 0``."""
        kept = self.coefficients(x)[..., : max(0, self.precision - places), :]
        zeros = rows.zeros(self.p, *x.shape[:-1], min(places, self.precision), self.e)
        return self.series(np.concatenate([zeros, kept], axis=-2))

    def frobenius(self, x: Elements) -> Elements:
        """Return the ``q``-th powers. The description of ``k`` says what ``q`` is."""
        q = self.field.q
        low = self.coefficients(x)[..., : -(-self.precision // q), :]
        spread = rows.zeros(self.p, *x.shape[:-1], self.precision, self._slot)
        images = self._sigma(low.reshape(-1, self.e)).reshape(low.shape)
        spread[..., :: min(q, self.precision), : self.e] = images
        return self.series(spread)

    @cached_property
    def _sigma(self) -> LinearMap:
        k = self.field
        return LinearMap(self.p, k.decode(k.powers(k.conjugate_generator(1), self.e)))

    def _invert(self, x: Elements) -> Elements:
        """Invert a unit by Newton's iteration, which doubles the precision."""
        most = costs.BINARY_EUCLID_PRECISION if self.p == 2 else costs.EUCLID_PRECISION
        if self.e == 1 and self.precision <= most:
            return self._packed.inverse(x)
        c = self.coefficients(x)
        if self.precision == 1:
            return self.series(self.field.decode(self.field.inverse(self.field.encode(c))))
        y = self.series(self._half.coefficients(self._half.inverse(self._half.series(c))))
        factor = self.prepare(y)
        return self.add(y, self.mul(factor, self.sub(self.ones(), self.mul(x, factor))))

    @cached_property
    def _half(self) -> "SeriesRing":
        return self.with_precision(-(-self.precision // 2))


def valuations(coefficients: Digits) -> Digits:
    """Return the valuations of series, from their :meth:`~SeriesRing.coefficients`."""
    has_term = (coefficients != 0).any(axis=-1)
    return np.where(has_term.any(axis=-1), has_term.argmax(axis=-1), has_term.shape[-1])


def _padded(digits: Digits, height: int, width: int) -> Digits:
    """Add zeros to the last two axes, up to these lengths."""
    if digits.shape[-2:] == (height, width):
        return digits
    longer = np.zeros((*digits.shape[:-2], height, width), digits.dtype)
    longer[..., : digits.shape[-2], : digits.shape[-1]] = digits
    return longer
