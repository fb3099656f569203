r"""
A finite field `L = \GF{p}[z]/(f)`, with its automorphisms over a subfield `\GF{q}`.

EXAMPLES::

    sage: from sage_drinfeld.arithmetic.backends.choice import field_of
    sage: from sage_drinfeld.arithmetic.field import Description
    sage: field = field_of(Description(5r, (2r, 0r, 1r), 2r))
    sage: field.decode(field.conjugates(field.generator, 3r)).tolist()
    [[0, 1], [0, 4], [0, 1]]
"""

from collections.abc import Callable
from functools import cached_property, lru_cache
from math import isqrt, prod
from typing import NamedTuple

import numpy as np

from . import thresholds
from .arrays import Digits, Elements, digit_type
from .companions import single_steps
from .linear.maps import LinearMap
from .ring import Ring
from .substitution import Power, RingMap, Substitution


class Description(NamedTuple):
    """A field as plain integers, fit to be sent to another process."""

    p: int
    modulus: tuple[int, ...]
    #: The degree over ``GF(q)``.
    n: int
    #: The digits of ``z^q``, if they are known.
    frobenius: tuple[int, ...] | None = None


class Field(Ring):
    """The field that a :class:`Description` defines. A back end completes this class."""

    #: Whether the matrix of the Frobenius should always come from :meth:`full_turn`, which takes
    #: ``n`` single steps, and never from giant steps or from a matrix of size ``n``.
    is_direct = False

    def __init__(self, description: Description) -> None:
        super().__init__(description.p, description.modulus)
        self.n, self.q = description.n, self.p ** (self.degree // description.n)
        self._images = {0: self.generator}
        if description.frobenius is not None:
            self._images[1] = self.encode(np.array(description.frobenius, digit_type(self.p)))
        #: For each conjugation, by its power: the elements and the batches that it has served, the
        #: elements that it had served when it was last planned, and the blocks of that plan.
        self._uses: dict[int, tuple[int, int, int, int]] = {}
        #: The conjugations that are one small table, by their power. More use cannot improve them.
        self._settled: dict[int, RingMap] = {0: self.power_map(1)}

    @cached_property
    def top_monomial(self) -> Elements:
        """The element ``z^n``."""
        return self.monomial(self.n)

    def frobenius(self, calls: int, rows: int, power: int = 1) -> RingMap:
        """Return ``x -> x^(q^power)``, prepared for ``calls`` batches of ``rows`` elements."""
        power %= self.n
        if settled := self._settled.get(power):
            return settled
        # Past uses count too, so that a field in constant use earns larger tables.
        uses, past_calls, planned, blocks = self._uses.get(power, (0, 0, 0, 0))
        uses, calls = uses + calls * rows, past_calls + calls
        if uses >= 4 * planned:
            planned, blocks = (
                uses,
                thresholds.conjugation_plan(self.costs, self.q, power, uses, calls)[0],
            )
        self._uses[power] = uses, calls, planned, blocks
        if not blocks:
            return self.power_map(self.q**power)
        sigma = _substitution(self, power, blocks)
        is_small = self.costs.table_bytes <= thresholds.CHUNK_BYTES
        if blocks == 1 and is_small and len(self._settled) < thresholds.SETTLED_TABLES:
            self._settled[power] = sigma
        return sigma

    def power_map(self, exponent: int) -> RingMap:
        """Return ``x -> x^exponent``, for a power of ``p``."""
        return Power(self, exponent)

    def substitution(self, image: Elements, blocks: int) -> RingMap:
        """Return the ring map that sends ``z`` to ``image``. :class:`Substitution` has blocks."""
        return Substitution(self, image, blocks)

    def linear_map(self, matrix: Digits) -> Callable[[Elements], Elements]:
        """Return the map that multiplies the digits of elements by a matrix, on the right."""
        times_matrix = LinearMap(self.p, matrix)

        def image(x: Elements) -> Elements:
            digits = self.decode(x)
            return self.encode(times_matrix(digits.reshape(-1, self.degree)).reshape(digits.shape))

        return image

    def batch_plan(self, r: int) -> tuple[int, float]:
        """Return how many modules of rank ``r`` make a batch, and about the seconds for each."""
        shape = self.p, self.degree, self.n, r
        return thresholds.batch_size(*shape), thresholds.module_seconds(*shape)

    def full_turn(self, c: Elements) -> tuple[Elements, Elements]:
        """
        Return the matrix of ``n`` steps of a recurrence at ``y = z``, and the norm of ``c[-1]``.

        Step ``j`` has the coefficients ``c^(q^j)``, as in :func:`.companion_product`.
        """
        conjugates, (r, batch) = self.conjugates(c, self.n), c[1:].shape[:2]
        M = single_steps(self, conjugates, self.generator, self.identity(r, batch))
        return M, self.product(conjugates[:, r]) if self.q > 2 else self.ones(batch)

    def conjugate_generator(self, power: int) -> Elements:
        """Return ``z^(q^power)``."""
        power %= self.n
        if power not in self._images:
            if power == 1:
                image = self.monomial(self.q)
            elif power <= thresholds.SINGLE_CONJUGATIONS:
                known = max(k for k in self._images if k < power)
                image = self.conjugates(self._images[known], power - known + 1)[-1]
            else:
                half = power // 2
                image = self.frobenius(1, 1, half)(self.conjugate_generator(half))
                image = self.frobenius(1, 1)(image) if power % 2 else image
            self._images[power] = image.copy()
        return self._images[power]

    def conjugates(self, x: Elements, count: int, power: int = 1) -> Elements:
        """Return the ``x^(q^(power i))`` for ``i < count``, along a new first axis."""
        period = min(count, self.n)
        if period <= 1:
            return x[None].repeat(count, axis=0)
        orbit = self.frobenius(period - 1, prod(x.shape[:-1]), power).orbit(x, period)
        return orbit if count == period else orbit[np.arange(count) % period]

    def conjugate_each(self, x: Elements, power: int) -> Elements:
        """Return the ``x[i]^(q^(power i))``, by repeating only two different conjugations."""
        x, powers = x.copy(), np.arange(len(x)) % self.n
        size = min(isqrt(self.n), 8 if len(x) < 256 else 32)
        for step, counts in zip((size, 1), divmod(powers, size), strict=True):
            if rounds := int(counts.max(initial=0)):
                sigma = self.frobenius(rounds, int(counts.sum()) // rounds, step * power)
                for k in range(rounds):
                    x[counts > k] = sigma(x[counts > k])
        return x


@lru_cache(thresholds.CACHED_TABLES)
def _substitution(field: Field, power: int, blocks: int) -> RingMap:
    """Return the map ``x -> x^(q^power)`` with its table, from a small cache."""
    return field.substitution(field.conjugate_generator(power), blocks)
