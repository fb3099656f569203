r"""
A finite field `L = \GF{p}[z]/(f)`, with its automorphisms over a subfield `\GF{q}`.

EXAMPLES::

    sage: from sage_drinfeld.arithmetic.field import Description, field_of
    sage: field = field_of(Description(5r, (2r, 0r, 1r), 2r))
    sage: field.decode(field.frobenius(2r, 1r).orbit(field.monomial(1r), 3r)).tolist()
    [[0, 1], [0, 4], [0, 1]]
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from . import thresholds
from .arrays import Elements, digit_type
from .ring import Ring
from .substitution import Substitution


class Description(NamedTuple):
    """A field as plain integers, fit to be sent to another process."""

    p: int
    modulus: tuple[int, ...]
    #: The degree over ``GF(q)``.
    n: int
    #: The digits of ``z^q``, if they are known.
    frobenius: tuple[int, ...] | None = None


class Field(Ring):
    """The field that a :class:`Description` defines."""

    def __init__(self, description: Description) -> None:
        super().__init__(description.p, description.modulus)
        self.n = description.n
        self.itemsize = np.dtype(self.system.dtype).itemsize
        if description.frobenius is None:
            self._frobenius = self.monomial(self.p ** (self.degree // self.n))
        else:
            self._frobenius = self.encode(np.array(description.frobenius, digit_type(self.p)))
        self._uses: dict[int, tuple[int, int]] = {}

    def frobenius(self, calls: int, rows: int) -> Substitution:
        """Return the map ``x -> x^q``, prepared for ``calls`` batches of ``rows`` elements."""
        return self.automorphism(1, self._frobenius, calls, rows)

    def automorphism(self, power: int, image: Elements, calls: int, rows: int) -> Substitution:
        """Return the map ``x -> x^(q^power)`` likewise, given the image of ``z``."""
        # Past uses count too, so that a field in constant use earns larger tables.
        past_uses, past_calls = self._uses.get(power, (0, 0))
        uses = self._uses[power] = (past_uses + calls * rows, past_calls + calls)
        blocks, _ = thresholds.substitution_plan(self.degree, self.itemsize, *uses)
        fewest = -(-self.degree * image.nbytes // thresholds.TABLE_BYTES)
        return _substitution(self, image.tobytes(), max(blocks, fewest))


@lru_cache(thresholds.CACHED_TABLES)
def _substitution(field: Field, image: bytes, blocks: int) -> Substitution:
    return Substitution(field, np.frombuffer(image, field.system.dtype), blocks)


@lru_cache(thresholds.CACHED_FIELDS)
def field_of(description: Description) -> Field:
    """Return the field with this description, from a small cache."""
    return Field(description)
