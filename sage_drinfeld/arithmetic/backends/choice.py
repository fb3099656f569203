"""
Choosing the back end for a ring and for the work to be done in it.
"""

from functools import lru_cache

from ...support.compiled import warn_if_missing
from .. import thresholds
from ..field import Description, Field
from ..ring import Ring
from ..thresholds import Work
from .binary import costs as binary_costs
from .binary.ring import BinaryField, BinaryRing
from .broadcast.ring import CompiledRing
from .lanes.field import widest
from .spectral.ring import SpectralField, SpectralRing
from .words.ring import ByteField, ByteRing, WordField, WordRing

#: For the name of each back end, its class of rings and its class of fields.
BACK_ENDS: dict[str, tuple[type[Ring], type[Field]]] = {
    "spectral": (SpectralRing, SpectralField),
    "words": (WordRing, WordField),
    "bytes": (ByteRing, ByteField),
    "binary": (BinaryRing, BinaryField),
}

_LIGHT = Work()


@lru_cache(1024)
def back_end(p: int, degree: int, work: Work) -> str:
    """Return the name of the fastest back end for this work, in a typical ring of this degree."""
    # Without the kernel, every computation on arrays comes through here.
    warn_if_missing()
    times = {
        name: costs.time(work)
        for name, (ring, _) in BACK_ENDS.items()
        if (costs := ring.estimate(p, degree))
    }
    return min(times, key=times.__getitem__)


def back_end_for(p: int, modulus: tuple[int, ...], work: Work) -> str:
    """Return the name of the fastest back end for this work, given the modulus itself."""
    degree = len(modulus) - 1
    if p == 2 and degree > binary_costs.LARGEST_DEGREE and binary_costs.is_sparse(modulus):
        return back_end(p, binary_costs.LARGEST_DEGREE, _LIGHT)
    return back_end(p, degree, work)


def has_cheap_calls(p: int, degree: int, work: Work = _LIGHT) -> bool:
    """Tell whether the fastest back end is all compiled, and so uses neither BLAS nor threads."""
    ring, _ = BACK_ENDS[back_end(p, degree, work)]
    return CompiledRing in ring.__mro__


def ring_of(p: int, modulus: tuple[int, ...], work: Work = _LIGHT) -> Ring:
    """Return ``GF(p)[z]`` modulo a monic polynomial."""
    ring, _ = BACK_ENDS[back_end_for(p, modulus, work)]
    return ring(p, modulus)


def field_of(description: Description, work: Work = _LIGHT) -> Field:
    """Return the field with this description, from a small cache."""
    return cached_field(back_end_for(description.p, description.modulus, work), description)


def field_for_family(description: Description, r: int) -> Field:
    """
    Return the fastest field for thousands of modules of rank ``r``.

    It may be a field of lanes, whose ``encode`` fills the last tile with copies of an element.
    """
    return widest(description, r) or field_of(description, Work(r, thresholds.BATCH_MODULES))


@lru_cache(thresholds.CACHED_FIELDS)
def cached_field(name: str, description: Description) -> Field:
    """Return the field with this description on the back end ``name``, from a small cache."""
    _, field = BACK_ENDS[name]
    return field(description)
