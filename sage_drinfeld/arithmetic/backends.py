"""
Choosing the back end for a ring and for the work to be done in it.
"""

from collections.abc import Callable
from functools import lru_cache

from . import thresholds
from .arrays import Elements
from .field import Description, Field
from .kernels import native
from .native import BinaryRing, ByteRing, NativeRing, WordRing
from .ring import Ring
from .spectral import SpectralRing
from .substitution import RingMap
from .thresholds import Work

_LIGHT = Work()


class SpectralField(Field, SpectralRing):
    """A field on the general back end."""


class NativeField(Field, NativeRing):
    """A field whose automorphisms are compiled too."""

    def substitution(self, image: Elements, blocks: int) -> RingMap:
        if blocks > 1:
            return super().substitution(image, blocks)
        return native.Table(self.core, self.powers(image, self.degree))

    def full_turn(self, c: Elements) -> tuple[Elements, Elements]:
        sigma = self.frobenius(self.n - 1, len(c) * c.shape[1])
        if isinstance(sigma, native.Map):
            return sigma.full_turn(c, self.generator, self.n, self.q > 2)
        return super().full_turn(c)


class WordField(NativeField, WordRing):
    """A field of low degree."""


class ByteField(NativeField, ByteRing):
    """A field of low degree and tiny characteristic."""


class BinaryField(NativeField, BinaryRing):
    """A field of characteristic 2."""

    def power_map(self, exponent: int) -> RingMap:
        squarings = exponent.bit_length() - 1
        return native.Squarings(self.core, squarings) if squarings else super().power_map(1)


RINGS: dict[str, Callable[[int, tuple[int, ...]], Ring]] = {
    "spectral": SpectralRing,
    "words": WordRing,
    "bytes": ByteRing,
    "binary": BinaryRing,
}
FIELDS: dict[str, Callable[[Description], Field]] = {
    "spectral": SpectralField,
    "words": WordField,
    "bytes": ByteField,
    "binary": BinaryField,
}


def ring_of(p: int, modulus: tuple[int, ...], work: Work = _LIGHT) -> Ring:
    """Return ``GF(p)[z]`` modulo a monic polynomial."""
    return RINGS[thresholds.back_end(p, len(modulus) - 1, work)](p, modulus)


def field_of(description: Description, work: Work = _LIGHT) -> Field:
    """Return the field with this description, from a small cache."""
    back_end = thresholds.back_end(description.p, len(description.modulus) - 1, work)
    return cached_field(back_end, description)


@lru_cache(thresholds.CACHED_FIELDS)
def cached_field(back_end: str, description: Description) -> Field:
    """Return the field on one back end."""
    return FIELDS[back_end](description)
