"""
Categories of Drinfeld modules whose objects are ours.

A category holds what its modules share, and makes each of them only once.
"""

from operator import ne
from typing import Any

from sage.categories.category import Category
from sage.categories.drinfeld_modules import DrinfeldModules
from sage.categories.homset import Hom
from sage.misc.classcall_metaclass import typecall
from sage.misc.lazy_attribute import lazy_attribute
from sage.misc.weak_dict import WeakValueDictionary
from sage.rings.function_field.drinfeld_modules.drinfeld_module import DrinfeldModule
from sage.rings.integer import Integer
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.ring_extension import RingExtension_generic
from sage.structure.category_object import normalize_names
from sage.structure.element import parent

from .._storage import stored
from ..evaluation.charpoly import frobenius_charpoly
from ..fields.extension import Extension, extension_of, unpack_extension
from ..fields.interrupts import shielded, shielded_if
from ..fields.kinds import backend, is_finite_field
from ..fields.morphisms import has_short_frobenius, infinite_frobenius
from ..fields.stored import renewed
from ..ore.ring import TwistedPolynomialRing, twisted_ring
from ..support import versions
from .roots import prime_of_power

_categories = WeakValueDictionary()


class OurCategory(DrinfeldModules):
    """A category that leaves Sage's slow set-up until something needs it."""

    def __init__(self, A: Any, field: Any, gamma: Any, name: str) -> None:
        self._function_ring, self._field, self._gamma = A, field, gamma
        self._objects = WeakValueDictionary()
        wrapped = versions.ORE_RING_OVER_EXTENSION and backend(field) is field
        self._base_field = self.base() if wrapped else field
        self._ore_polring = self._new_ore_ring(name)
        self._constant_coefficient = self._base_field(gamma)
        Category.__init__(self)

    def base(self) -> Any:
        r"""
        Return the base field, as an extension of the function ring.

        Sage cannot build it when the field is ``L.over(Fq)``, or a quotient of
        that ring in which `\gamma` is not the class of `T`. The result is then
        the field itself.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 1]).category().base()
            Finite Field of size 7 over its base
        """
        return self._Category_over_base__base

    @lazy_attribute
    def _Category_over_base__base(self) -> Any:
        try:
            return shielded(self._field.over, self._structure_morphism)
        except (AttributeError, TypeError, ValueError):
            return self._field

    @lazy_attribute
    def _base_morphism(self) -> Any:
        if self._base_field is self._field:
            return self._structure_morphism
        return self._base_field.defining_morphism()

    @lazy_attribute
    def _structure_morphism(self) -> Any:
        return self._new_structure_morphism()

    def _new_structure_morphism(self) -> Any:
        A, field = self._function_ring, self._field
        if field.has_coerce_map_from(A) and field(A.gen()) == self._gamma:
            return field.coerce_map_from(A)
        return Hom(A, field)(self._gamma)

    @lazy_attribute
    def _base_over_constants_field(self) -> Any:
        A = self._function_ring
        return versions.on_one_core(lambda: self._over_constants(A.coerce_map_from(A.base_ring())))

    def _over_constants(self, inclusion: Any) -> Any:
        return self._base_field.over(self._base_morphism * inclusion)

    def object(self, gen: Any) -> Any:
        """
        Return the module in this category that has the generator ``gen``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 1]).category().object([2, 3, 5]).rank()
            2
        """
        gen = self._ore_polring(gen)
        if shielded(ne, gen[0], self._constant_coefficient):
            raise ValueError("constant coefficient must equal that of the category")
        if gen.degree() <= 0:
            raise ValueError("generator must have positive degree")
        return shielded_if(self._is_short(), self._one_object, gen)

    def _one_object(self, gen: Any) -> Any:
        key = self._key(gen)
        phi = self._objects.get(key)
        return self._objects.setdefault(key, self._new(gen)) if phi is None else phi

    def _generator(self, coefficients: list[Any]) -> Any:
        return self._ore_polring([_convert(self._field, c) for c in coefficients])

    def _subcategory_hook_(self, other: Any) -> Any:
        # Hom asks this of two categories, and it is the one place where Sage's code asks us.
        if isinstance(other, DrinfeldModules) and not isinstance(other, OurCategory):
            raise ValueError(
                "one Drinfeld module is from sage_drinfeld and the other from Sage: "
                "convert the latter with sage_drinfeld.DrinfeldModule(phi)"
            )
        return other is self

    def __contains__(self, x: Any) -> bool:
        return isinstance(x, DrinfeldModule) and converted(x).category() is self

    def _make_named_class_key(self, name: str) -> None:
        return None  # every base gives the same classes


class FiniteCategory(OurCategory):
    """The modules over a finite field."""

    def __init__(self, A: Any, extension: Extension, gamma: Any, name: str) -> None:
        self._extension = extension
        super().__init__(A, extension.L, gamma, name)

    def __reduce__(self) -> tuple[Any, ...]:
        extension, name = self._extension, self._ore_polring.variable_name()
        gamma = extension.top.pack([self._gamma])[0]
        return stored("finite category", self._function_ring, extension.pack(), gamma, name)

    def _new_ore_ring(self, name: str) -> Any:
        extension = self._extension
        if self._base_field is not extension.L:
            extension = extension_of(extension.Fq, self._base_field, extension.alpha)
        return twisted_ring(extension, name)

    def _new_structure_morphism(self) -> Any:
        if self._extension.is_natural():
            return super()._new_structure_morphism()
        embedding = self._extension.embedding()
        return self._function_ring.hom([self._gamma], self._field, base_map=embedding, check=False)

    def _over_constants(self, inclusion: Any) -> Any:
        if self._extension.n == 1 and self._extension.model is self._extension:
            # Sage would not see that 1 is a basis.
            embedding = self._structure_morphism * inclusion
            return self._field.over(embedding, gen=self._field.one(), name="one")
        return super()._over_constants(inclusion)

    @lazy_attribute
    def _characteristic(self) -> Any:
        carlitz = self._ore_polring([self._constant_coefficient, 1])
        norm = frobenius_charpoly(self._function_ring, carlitz)[0]
        return shielded_if(self._extension.is_short, prime_of_power, norm)

    def _is_short(self) -> bool:
        return self._extension.is_short

    def _key(self, gen: Any) -> Any:
        return gen._key()

    def _new(self, gen: Any) -> Any:
        from .finite import FiniteDrinfeldModule

        return typecall(FiniteDrinfeldModule, gen, self)

    def _pack(self, gen: Any) -> Any:
        return self._ore_polring._extension.top.pack(gen.list())

    def _unpack(self, data: Any) -> Any:
        return self._ore_polring(self._ore_polring._extension.top.unpack(data))


class InfiniteCategory(OurCategory):
    """The modules over an infinite field."""

    def __reduce__(self) -> tuple[Any, ...]:
        name = self._ore_polring.variable_name()
        return stored("infinite category", self._function_ring, self._gamma, name)

    def _new_ore_ring(self, name: str) -> Any:
        sigma = infinite_frobenius(self._base_field, self._function_ring.base_ring().cardinality())
        return OrePolynomialRing(self._base_field, sigma, names=name, polcast=False)

    @lazy_attribute
    def _characteristic(self) -> Any:
        try:
            return Integer(0) if self._base_morphism.is_injective() else None
        except NotImplementedError:
            return None

    def _is_short(self) -> bool:
        return has_short_frobenius(self._field, self._function_ring.base_ring().cardinality())

    def _key(self, gen: Any) -> Any:
        return tuple(gen)  # the hash of an Ore polynomial swallows interrupts

    def _new(self, gen: Any) -> Any:
        from .infinite import infinite_module

        return infinite_module(gen, self)

    def _pack(self, gen: Any) -> Any:
        return [_convert(self._field, c) for c in gen]

    def _unpack(self, data: Any) -> Any:
        return self._ore_polring(data)


def finite_category(A: Any, extension: Extension, gamma: Any, name: str) -> Any:
    """Return the one category that has these data."""
    name = normalize_names(1, name)[0]
    key = (id(A), extension, tuple(extension.top.digits([gamma])[0].tolist()), name)
    return shielded_if(extension.is_short, _unique, key, FiniteCategory, A, extension, gamma, name)


def category_of(A: Any, field: Any, coefficients: list[Any], name: str, gen: Any = None) -> Any:
    """Return the category of the module that has these coefficients, taken from ``gen``."""
    if not is_finite_field(field):
        if not field.has_coerce_map_from(A.base_ring()):
            raise ValueError("function ring base must coerce into base field")
        gamma, name = _convert(field, coefficients[0]), normalize_names(1, name)[0]
        key = (id(A), id(field), gamma, name)
        is_short = has_short_frobenius(field, A.base_ring().cardinality())
        return shielded_if(is_short, _unique, key, InfiniteCategory, A, field, gamma, name)
    ring, alpha = parent(gen), None
    if isinstance(ring, TwistedPolynomialRing):
        known = ring._extension
        if known.Fq is A.base_ring() and backend(known.L) is backend(field):
            alpha = known.alpha
    extension = extension_of(A.base_ring(), field, alpha)
    return finite_category(A, extension, _convert(field, coefficients[0]), name)


def converted(phi: Any) -> Any:
    """Return our twin of a module made by Sage, and anything else as it is."""
    if not isinstance(phi, DrinfeldModule) or isinstance(phi.category(), OurCategory):
        return phi
    A, gen, field = phi.function_ring(), phi.gen(), phi.ore_polring().base_ring()
    if versions.ORE_RING_OVER_EXTENSION:
        field = backend(field)
    category = category_of(A, field, gen.list(), gen.parent().variable_name())
    return category.object(category._generator(gen.list()))


def restore_finite_category(A: Any, fields: Any, gamma: list[Any], name: str) -> Any:
    """Rebuild a stored category over a finite field."""
    extension = unpack_extension(*fields)
    return finite_category(renewed(A), extension, extension.top.unpack([gamma])[0], name)


def restore_infinite_category(A: Any, gamma: Any, name: str) -> Any:
    """Rebuild a stored category over an infinite field."""
    return category_of(A, gamma.parent(), [gamma], name)


def _unique(key: Any, cls: type, *arguments: Any) -> Any:
    category = _categories.get(key)
    return _categories.setdefault(key, typecall(cls, *arguments)) if category is None else category


def _convert(field: Any, c: Any) -> Any:
    if isinstance(parent(c), RingExtension_generic) and parent(c) is not field:
        c = c.backend(force=True)
    return shielded(field, c)
