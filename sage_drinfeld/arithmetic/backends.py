"""
Choosing the back end for a ring and for the work to be done in it.
"""

from functools import lru_cache

from . import thresholds
from .field import Description, Field
from .ring import Ring
from .spectral import SpectralRing
from .thresholds import Work

_LIGHT = Work()


class SpectralField(Field, SpectralRing):
    """A field on the general back end."""


def ring_of(p: int, modulus: tuple[int, ...], work: Work = _LIGHT) -> Ring:
    """Return ``GF(p)[z]`` modulo a monic polynomial."""
    return SpectralRing(p, modulus)


@lru_cache(thresholds.CACHED_FIELDS)
def field_of(description: Description, work: Work = _LIGHT) -> Field:
    """Return the field with this description, from a small cache."""
    return SpectralField(description)
