"""
Embeddings and Frobenius maps, for the fields on which Sage's own are missing or incomplete.
"""

from collections.abc import Callable
from math import gcd

from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.sets_with_partial_maps import SetsWithPartialMaps
from sage.rings.integer_ring import ZZ
from sage.rings.morphism import FrobeniusEndomorphism_generic, RingHomomorphism
from sage.structure.richcmp import richcmp

from ..support import limits
from ..support.storage import Reduction, stored
from ..support.types import FieldElement, Integer, Map, SageField
from .kinds import present

#: From this ``q`` on, ``x -> x^q`` on an infinite field is a :class:`HugeFrobenius`.
_HUGE = 2**16

FieldMap = Callable[[FieldElement], FieldElement]


class Embedding(RingHomomorphism):
    """An embedding of fields. ``embed`` computes it, and ``retract`` inverts it on its image."""

    def __init__(
        self, domain: SageField, codomain: SageField, embed: FieldMap, retract: FieldMap
    ) -> None:
        super().__init__(Hom(domain, codomain))
        self._embed, self._retract = embed, retract

    def _call_(self, x: FieldElement) -> FieldElement:
        return self._embed(x)

    def __copy__(self) -> "Embedding":
        return Embedding(self.domain(), self.codomain(), self._embed, self._retract)

    def section(self) -> Map:
        """Return the inverse, which is defined on the image."""
        homset = Hom(self.codomain(), self.domain(), SetsWithPartialMaps())
        return SetMorphism(homset, self._retract)


class Frobenius(FrobeniusEndomorphism_generic):
    """The map ``x -> x^(p^power)`` of a finite field, where the power may be negative."""

    def __init__(self, field: SageField, power: int) -> None:
        super().__init__(field, power % present(field).degree)

    def __reduce__(self) -> Reduction:
        return stored("frobenius", lambda: (self.domain(), int(self.power())))

    def _latex_(self) -> str:
        return rf"x \mapsto x^{{{self.domain().characteristic()}^{{{self.power()}}}}}"

    def is_identity(self) -> bool:
        """Tell whether this is the identity."""
        return bool(self.power() == 0)

    def order(self) -> Integer:
        """Return the order of this automorphism."""
        degree = present(self.domain()).degree
        return ZZ(degree // gcd(degree, self.power()))

    def inverse(self) -> "Frobenius":
        """Return the inverse automorphism."""
        return Frobenius(self.domain(), -self.power())


def frobenius(field: SageField, power: int) -> Map:
    """Return the automorphism ``x -> x^(p^power)`` of a finite field."""
    if present(field).has_frobenius:
        return field.frobenius_endomorphism(power)
    return Frobenius(field, power)


class HugeFrobenius(FrobeniusEndomorphism_generic):
    """
    The map ``x -> x^q`` of an infinite field, for a ``q`` too large to write out ``T^q``.

    Sage's class computes the image of ``T`` in order to hash or compare the map, and would crash.
    """

    def __reduce__(self) -> Reduction:
        return stored("huge frobenius", lambda: (self.domain(), int(self.power())))

    def __hash__(self) -> int:
        return hash((self.domain(), self.power()))

    def _richcmp_(self, other: "HugeFrobenius", op: int) -> bool:
        return richcmp(self.power(), other.power(), op)

    def is_identity(self) -> bool:
        """Tell whether this is the identity."""
        return bool(self.power() == 0)

    def _call_(self, x: FieldElement) -> FieldElement:
        q = self.domain().characteristic() ** self.power()
        if not (x.is_zero() or x.is_one()):
            limits.check("the exponent of the Frobenius", q, limits.FROBENIUS_EXPONENT)
        return x**q


def infinite_frobenius(field: SageField, q: Integer) -> Map:
    """Return the map ``x -> x^q`` of an infinite field."""
    power = ZZ(q).exact_log(field.characteristic())
    return field.frobenius_endomorphism(power) if q < _HUGE else HugeFrobenius(field, power)
