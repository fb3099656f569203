"""
Making the rings that come out of a pickle the same as those that today's Sage builds.

Sage builds finite fields, function fields and ring extensions with *factories*, which cache each
ring under its arguments and the version of Sage. A pickle keeps that version. So a field that
another version stored comes back as a *stale* copy: it prints like the field that the same
arguments give today, but is not equal to it, and Singular fails on it. Every ring over a stale
field, and every element of such a ring, has the same trouble.

To renew an object, we pickle it once more in memory, with today's version in place of the old one.
"""

import pickle
from io import BytesIO
from typing import TypeVar

from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.version import version

from ..support.interrupts import opened
from ..support.storage import Reduction

Stored = TypeVar("Stored")

#: The version of Sage, in the form that factories are given it.
_VERSION = tuple(int(part) if part.isdigit() else part for part in version.split("."))


def renewed(x: Stored) -> Stored:
    """
    Return ``x``, with each stale ring in it replaced by today's.

    ``x`` is one of Sage's rings or elements, a list of elements of one ring, or a tuple of such
    things. Anything else is returned as it is, and so is an object that holds no stale ring.
    """
    if isinstance(x, tuple) and type(x) is tuple:
        return tuple(map(renewed, x))  # type: ignore[return-value]
    sample = x[0] if isinstance(x, list) and x else x
    if not isinstance(sample, SageObject) or _is_ours(sample):
        return x
    ring = sample.parent() if isinstance(sample, Element) else sample
    return _Renewal(x).result() if _Renewal(ring).is_needed else x


def _is_ours(x: object) -> bool:
    """Tell whether this package defines the class of ``x``. Such objects renew their own data."""
    return any(cls.__module__.startswith("sage_drinfeld.") for cls in type(x).__mro__)


class _Renewal(pickle.Pickler):
    """A pickle of one object, in which each stale ring is asked of its factory again."""

    def __init__(self, x: object) -> None:
        #: Whether the object holds a stale ring.
        self.is_needed = False
        self._file = BytesIO()
        super().__init__(self._file, 2)
        self.dump(x)

    def reducer_override(self, x: object) -> Reduction:
        if isinstance(x, Parent) and (made := getattr(x, "_factory_data", None)):
            factory, old, key, options = made
            if old != (new := factory.get_version(_VERSION)):
                self.is_needed = True
                return factory.get_object, (new, key, options)
        return NotImplemented

    def result(self) -> Stored:  # type: ignore[type-var]
        """Return the renewed object."""
        return opened(True, pickle.loads, self._file.getvalue())  # it may test a long modulus
