"""
A back end for ``arithmetic`` that computes with Sage's own elements, one at a time.

It serves in characteristic 2 when the compiled kernel is missing. Sage's fields pack their bits
there, through NTL, and so beat our products in floating point. Since this back end calls Sage, only
the main thread may use it.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial, reduce
from itertools import islice, repeat
from operator import add, mul

import numpy as np

from ..arithmetic import thresholds
from ..arithmetic.arrays import Digits, Elements, Factors
from ..arithmetic.field import Description, Field
from ..arithmetic.substitution import Power, RingMap
from ..support.types import FieldElement
from .kinds import plain_copy
from .presentation import Presentation


def _extended(terms: list[FieldElement], later: Iterable[FieldElement]) -> Elements:
    """
    Return ``terms`` followed by ``later``, as an array.

    Each term is appended as soon as it is made, so ``later`` may read the growing list. That runs a
    recurrence without a call to NumPy at each step.
    """
    for term in later:
        terms.append(term)
    return np.fromiter(terms, object, len(terms))


class _Power(Power):
    def orbit(self, x: Elements, count: int) -> Elements:
        terms, k = list(x.flat), self._exponent
        images = map(mul, terms, terms) if k == 2 else map(pow, terms, repeat(k))
        return _extended(terms, islice(images, (count - 1) * x.size)).reshape(count, *x.shape)


class ElementwiseField(Field):
    """A field whose arrays hold Sage's elements, of the field that ``top`` presents."""

    width, dtype = 1, object

    def __init__(self, description: Description, top: Presentation) -> None:
        self._top, self.factor_bytes = top, 100 + top.degree // 8
        self.costs = _costs(top.degree, sum(top.modulus))
        super().__init__(description)

    def encode(self, digits: Digits) -> Elements:
        elements = self._top.elements(digits.reshape(-1, self.degree))
        return np.fromiter(elements, object).reshape(*digits.shape[:-1], 1)

    def decode(self, x: Elements) -> Digits:
        return self._top.digits(list(x.flat)).reshape(*x.shape[:-1], self.degree)

    def zeros(self, *shape: int) -> Elements:
        x = np.empty((*shape, 1), object)
        x.fill(self._top.field.zero())
        return x

    def is_zero(self, x: Elements) -> Digits:
        return ~x[..., 0].astype(bool)

    def add(self, x: Elements, y: Elements) -> Elements:
        return x + y

    def neg(self, x: Elements) -> Elements:
        return -x

    def mul(self, x: Factors, y: Factors) -> Elements:
        return x * y

    def matmul(self, a: Factors, b: Factors) -> Elements:
        # Not NumPy's own product, which corrupts memory if it is interrupted.
        return reduce(add, (a[:, k, None] * b[k] for k in range(len(b))))

    def dot(self, x: Factors, y: Factors) -> Elements:
        return reduce(add, x[:, None] * y)

    def recurrence(self, coefficients: Factors, start: Factors) -> Factors:
        rows = np.broadcast_to(coefficients[:, :, None], (len(coefficients), *start.shape))
        terms = list(start.flat)
        products: Iterable[Iterable[FieldElement]] = (
            map(mul, rows[:, i].flat, islice(terms, i * start[0].size, None))
            for i in range(len(start))
        )
        sums = reduce(partial(map, add), products)
        return _extended(terms, sums).reshape(-1, *start.shape[1:])

    def power(self, x: Elements, exponent: int) -> Elements:
        return x * x if exponent == 2 else x**exponent

    def power_map(self, exponent: int) -> RingMap:
        return _Power(self, exponent)

    def block_values(self, powers: Elements) -> Callable[[Elements], Elements]:
        table, zero = list(powers.flat), self._top.field.zero()
        starts = range(0, self.degree, len(table))

        def values(x: Elements) -> Elements:
            blocks = (row[i : i + len(table)] for row in self.decode(x) for i in starts)
            sums = (sum(map(table.__getitem__, np.flatnonzero(bits)), zero) for bits in blocks)
            return np.fromiter(sums, object).reshape(len(x), -1, 1)

        return values

    def _invert(self, x: Elements) -> Elements:
        return ~x


def _costs(degree: int, weight: int) -> thresholds.Costs:
    """Return the costs of Sage's elements in characteristic 2. The modulus has ``weight`` terms."""
    product = (degree / 660) ** 1.35
    remainder = 1.2 * product if weight > 5 else degree / 3000
    term, square = 0.45 + product + remainder, 0.1 + remainder
    return thresholds.Costs(
        degree, degree * (100 + degree // 8), 6, 0, term, 0, square, 0.12 * degree, 0
    )


@lru_cache(thresholds.CACHED_FIELDS)
def elementwise_field(description: Description, top: Presentation) -> Field:
    """Return a field of characteristic 2 on this back end."""
    return ElementwiseField(description, plain_copy(top))
