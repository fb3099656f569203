"""
The data that all modules of one category share: an `A`-field, and its ring of Ore polynomials.

An `A`-field is a field with a homomorphism from the function ring `A`.
"""

from collections.abc import Hashable, Iterable
from functools import cached_property

from sage.categories.homset import Hom
from sage.misc.weak_dict import WeakValueDictionary
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field_rational import RationalFunctionField
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.ring_extension import RingExtension_generic
from sage.structure.element import parent

from ..fields.extension import Extension, extension_of
from ..fields.kinds import backend
from ..fields.presentation import Packed
from ..ore.conversions import extension_under
from ..ore.rational_functions import infinite_ore_ring
from ..ore.ring import twisted_ring
from ..support import versions
from ..support.interrupts import opened
from ..support.types import FieldElement, Map, OrePolynomial, OrePolynomials, Polynomials, SageField


class AField:
    """The ring ``A``, a field, the image ``gamma`` of ``T`` in it, and the name of ``tau``."""

    def __init__(self, A: Polynomials, field: SageField, gamma: FieldElement, name: str) -> None:
        self.A, self.field, self.gamma, self.name = A, field, gamma, name
        #: The modules in use, so that each is made only once.
        self.modules: dict[Hashable, object] = WeakValueDictionary()

    @cached_property
    def structure_morphism(self) -> Map:
        """The map from ``A`` to the field."""
        if self.field.has_coerce_map_from(self.A) and self.field(self.A.gen()) == self.gamma:
            return self.field.coerce_map_from(self.A)
        return Hom(self.A, self.field)(self.gamma)

    @cached_property
    def over_A(self) -> SageField:
        """The field as an extension of ``A``, or the field itself if Sage cannot build that."""
        try:
            return self.field.over(self.structure_morphism)
        except (AttributeError, TypeError, ValueError):
            return self.field

    @cached_property
    def scalars(self) -> SageField:
        """The base ring of the Ore polynomials: the field, or in Sage 10.6 :attr:`over_A`."""
        is_wrapped = versions.ORE_RING_OVER_EXTENSION and backend(self.field) is self.field
        return self.over_A if is_wrapped else self.field

    @cached_property
    def ore_ring(self) -> OrePolynomials:
        """The ring of Ore polynomials."""
        q = self.A.base_ring().cardinality()
        return opened(True, infinite_ore_ring, self.scalars, q, self.name)

    @property
    def is_rational(self) -> bool:
        """Whether the field is the fraction field of ``A``, in any variable."""
        field = self.field.field() if isinstance(self.field, RationalFunctionField) else self.field
        ring = field.ring() if isinstance(field, FractionField_generic) else None
        is_polynomial = (
            isinstance(ring, PolynomialRing_generic) and ring.base_ring() is self.A.base_ring()
        )
        return is_polynomial and self.gamma == self.field.gen()

    def embed(self, c: FieldElement) -> FieldElement:
        """Return the image in the field of an element of ``GF(q)``."""
        return self.field(c)

    def retract(self, elements: list[FieldElement]) -> list[FieldElement]:
        """Return the elements of ``GF(q)`` whose images in the field are these."""
        Fq = self.A.base_ring()
        if isinstance(self.field, FractionField_generic):  # Sage converts these to GF(p) only
            return [Fq(c.numerator()) / Fq(c.denominator()) for c in elements]
        return list(map(Fq, elements))

    def convert(self, coefficients: Iterable[FieldElement]) -> list[FieldElement]:
        """Return coefficients as elements of the field, with no zeros at the end."""
        result = [convert(self.field, c) for c in coefficients]
        while result and not result[-1]:
            result.pop()
        return result

    def pack(self, u: OrePolynomial) -> object:
        """Return an Ore polynomial in the form that is stored."""
        return self.convert(u)

    def unpack(self, data: list[Packed]) -> OrePolynomial:
        """Return the Ore polynomial that :meth:`pack` turned into these data."""
        return self.ore_ring(data)


class FiniteAField(AField):
    """An A-field that is finite. Its ``extension`` knows the embedding of ``GF(q)`` in it."""

    def __init__(
        self, A: Polynomials, extension: Extension, gamma: FieldElement, name: str
    ) -> None:
        super().__init__(A, extension.L, gamma, name)
        self.extension = extension

    @cached_property
    def structure_morphism(self) -> Map:
        if self.extension.is_natural():
            return super().structure_morphism
        embedding = self.extension.embedding()
        return self.A.hom([self.gamma], self.field, base_map=embedding, check=False)

    @cached_property
    def ore_ring(self) -> OrePolynomials:
        extension = self.extension
        return twisted_ring(extension_of(extension.Fq, self.scalars, extension.alpha), self.name)

    def embed(self, c: FieldElement) -> FieldElement:
        return self.extension.embed(c)

    def retract(self, elements: list[FieldElement]) -> list[FieldElement]:
        return self.extension.retract_all(elements)

    def pack(self, u: OrePolynomial) -> object:
        return extension_under(self.ore_ring).top.pack(u.list())

    def unpack(self, data: list[Packed]) -> OrePolynomial:
        return self.ore_ring(extension_under(self.ore_ring).top.unpack(data))


def convert(field: SageField, c: FieldElement) -> FieldElement:
    """Return a coefficient as an element of the field."""
    ring = parent(c)
    if ring is field:
        return c
    return field(c.backend(force=True) if isinstance(ring, RingExtension_generic) else c)
