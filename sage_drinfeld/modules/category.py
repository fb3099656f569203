"""
The categories of our Drinfeld modules, and the making of modules in them.

There is one category for each function ring, base field, image ``gamma`` of ``T``, and name of
``tau``. It equals Sage's own category with the same data, which we call its *twin*.
"""

from collections import deque
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property

from sage.categories.category import Category
from sage.categories.drinfeld_modules import DrinfeldModules
from sage.misc.classcall_metaclass import typecall
from sage.misc.lazy_attribute import lazy_attribute
from sage.misc.weak_dict import WeakValueDictionary
from sage.rings.function_field.drinfeld_modules.drinfeld_module import DrinfeldModule
from sage.rings.integer_ring import ZZ
from sage.structure.category_object import normalize_names
from sage.structure.coerce import py_scalar_to_element
from sage.structure.dynamic_class import dynamic_class
from sage.structure.element import parent

from ..arithmetic import thresholds
from ..arithmetic.arrays import key_of
from ..evaluation.digit_module import DigitModule
from ..fields.extension import Extension, extension_of, unpack_extension
from ..fields.kinds import backend, is_finite_field, latex_of
from ..fields.presentation import Packed
from ..function_ring.perfect_powers import prime_of_power
from ..ore.conversions import extension_under
from ..ore.ring import TwistedPolynomialRing
from ..support import versions
from ..support.interrupts import guarded, opened
from ..support.storage import Reduction, stored
from ..support.types import FieldElement, Map, Module, Polynomial, Polynomials, SageField
from .a_field import AField, FiniteAField, convert

_categories = WeakValueDictionary()
#: For each class of A-field, the function that makes a module from a category and coefficients.
#: A module's class needs this file, so the folder's ``__init__.py`` supplies these functions.
makers: dict[type, Callable[["OurCategory", list[FieldElement]], Module]] = {}
_classes: dict[type, type] = {}
#: The latest categories, kept alive so that a loop over short-lived modules builds its own once.
_recent: deque["OurCategory"] = deque(maxlen=thresholds.CACHED_FIELDS)


class OurCategory(DrinfeldModules):
    """A subclass of Sage's category, which builds each slow attribute only when it is needed."""

    def __init__(self, a_field: AField) -> None:
        self._a_field, self._function_ring = a_field, a_field.A
        # Sage would make a new class for each category, which takes longer than a small module.
        if (cls := type(self)) in _classes:
            self.__class__ = _classes[cls]
        else:
            Category.__init__(self)
            _classes[cls] = type(self)

    _base_field = cached_property(lambda self: self._a_field.scalars)
    _ore_polring = cached_property(lambda self: self._a_field.ore_ring)
    _constant_coefficient = cached_property(lambda self: self._base_field(self._a_field.gamma))
    _ore_variable_name = property(lambda self: self._a_field.name)
    _Category_over_base__base = property(lambda self: self.base())

    @cached_property
    @guarded
    def _base_object(self) -> SageField:
        return self._a_field.over_A if versions.BASE_IS_EXTENSION else self._a_field.field

    def base(self) -> SageField:
        r"""
        Return the base field. Before Sage 10.9, this is :meth:`A_field`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 1]).category().base().cardinality()
            7
        """
        return self._base_object

    @guarded
    def A_field(self) -> SageField:
        r"""
        Return the base field, as an extension of the function ring.

        Sage cannot build it when the field is ``L.over(Fq)``, or a quotient or the
        fraction field of that ring in which `\gamma` is not `T`. The result is then
        the field itself.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 1]).category().A_field()
            Finite Field of size 7 over its base
        """
        return self._a_field.over_A

    def _latex_(self) -> str:
        return r"\text{Category{ }of{ }Drinfeld{ }modules{ }over{ }" + latex_of(self._base_field)

    @lazy_attribute
    def _base_morphism(self) -> Map:
        if self._base_field is self._a_field.field:
            return self._a_field.structure_morphism
        return self._base_field.defining_morphism()

    @lazy_attribute
    def _base_over_constants_field(self) -> SageField:
        A = self._function_ring
        return versions.on_one_core(lambda: self._over_constants(A.coerce_map_from(A.base_ring())))

    def _over_constants(self, inclusion: Map) -> SageField:
        return self._base_field.over(self._base_morphism * inclusion)

    @guarded
    def object(self, gen: Iterable[FieldElement]) -> Module:
        """
        Return the module in this category that has the generator ``gen``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 1]).category().object([2, 3, 5]).rank()
            2
        """
        polynomial = self._ore_polring(list(gen) if isinstance(gen, tuple) else gen)
        if polynomial[0] != self._constant_coefficient:
            raise ValueError("constant coefficient must equal that of the category")
        return module_of(self, polynomial)

    def random_object(self, rank: int) -> Module:
        """
        Return a random module of this rank.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 1]).category().random_object(int(3)).rank()
            3
        """
        return super().random_object(py_scalar_to_element(rank))

    def _subcategory_hook_(self, other: Category) -> bool:
        # Given one of our modules and one of Sage's, Hom asks whether one category lies in the
        # other. No other call from Sage's Hom reaches us, so here we accept the twin category.
        if isinstance(other, DrinfeldModules) and not isinstance(other, OurCategory):
            if not self._is_twin(other):
                raise ValueError("Drinfeld modules must be in the same category")
            # Python tries a subclass's == first. Become one, so that ours decides on both sides.
            if not isinstance(self, type(other)):
                self.__class__ = dynamic_class(type(self).__name__, (type(self), type(other)))
            return True
        return other is self

    def _is_twin(self, other: Category) -> bool:
        """Tell whether ``other`` is Sage's own category with the same data as this one."""
        is_sages = isinstance(other, DrinfeldModules) and not isinstance(other, OurCategory)
        return is_sages and _our_category(other) is self

    def __eq__(self, other: Category) -> bool:
        return self is other or self._is_twin(other)

    def __ne__(self, other: Category) -> bool:
        return not self == other

    __hash__ = DrinfeldModules.__hash__

    def __contains__(self, x: Module) -> bool:
        return isinstance(x, DrinfeldModule) and self == x.category()

    def _make_named_class_key(self, name: str) -> None:
        return None  # the classes of parents and elements do not depend on the base field


class FiniteCategory(OurCategory):
    """A category of modules over a finite field."""

    _a_field: FiniteAField

    def __reduce__(self) -> Reduction:
        a_field, extension = self._a_field, self._a_field.extension
        return stored(
            "finite category",
            lambda: (
                a_field.A,
                extension.pack(),
                extension.top.pack([a_field.gamma])[0],
                a_field.name,
            ),
        )

    def _over_constants(self, inclusion: Map) -> SageField:
        a_field, extension = self._a_field, self._a_field.extension
        if backend(a_field.field) is not a_field.field:  # Sage cannot extend an extension again
            if a_field.field.base() is extension.Fq and extension.is_natural():
                return a_field.field
            inner = extension_of(extension.Fq, backend(a_field.field), extension.alpha)
            return inner.L.over(inner.embedding())
        if extension.n == 1 and extension.model is extension:
            # Sage would not see that 1 is a basis.
            embedding = a_field.structure_morphism * inclusion
            return a_field.field.over(embedding, gen=a_field.field.one(), name="one")
        return super()._over_constants(inclusion)

    @lazy_attribute
    @guarded
    def _characteristic(self) -> Polynomial:
        a_field, top = self._a_field, self._a_field.extension.top
        carlitz = top.digits([a_field.gamma, a_field.field.one()])
        norm = DigitModule(a_field.A, a_field.extension, carlitz).chi[0]
        return opened(top.is_large, prime_of_power, norm)


class InfiniteCategory(OurCategory):
    """A category of modules over an infinite field."""

    def __reduce__(self) -> Reduction:
        a_field = self._a_field
        return stored("infinite category", lambda: (a_field.A, a_field.gamma, a_field.name))

    @lazy_attribute
    def _characteristic(self) -> int | None:
        try:
            return ZZ(0) if self._base_morphism.is_injective() else None
        except NotImplementedError:
            return None


def a_field_of(category: OurCategory) -> AField:
    """Return the A-field of one of our categories."""
    return category._a_field  # noqa: SLF001


def finite_a_field_of(phi: Module) -> FiniteAField:
    """Return the A-field of one of our modules over a finite field."""
    a_field = a_field_of(phi.category())
    assert isinstance(a_field, FiniteAField)
    return a_field


def module_of(category: OurCategory, coefficients: Iterable[FieldElement]) -> Module:
    """Return the module whose generator has these coefficients, the first of them ``gamma``."""
    converted = (a_field := a_field_of(category)).convert(coefficients)
    if len(converted) < 2:
        raise ValueError("generator must have positive degree")
    return makers[type(a_field)](category, converted)


def finite_category(
    A: Polynomials, extension: Extension, gamma: FieldElement, name: str
) -> OurCategory:
    """Return the category of modules over a finite field that has these data. It is made once."""
    last = a_field_of(_recent[-1]) if _recent else None
    is_near = isinstance(last, FiniteAField) and last.extension is extension and last.A is A
    if last and is_near and (last.gamma, last.name) == (gamma, name):  # as in most loops
        return _recent[-1]
    key = (id(A), extension, key_of(extension.top.digits([gamma])), name)
    return _unique(key, lambda: typecall(FiniteCategory, FiniteAField(A, extension, gamma, name)))


def category_of(
    A: Polynomials, field: SageField, c: FieldElement, name: str, gen: object = None
) -> OurCategory:
    """
    Return the category of modules over ``field`` in which ``T`` maps to ``c``.

    If the generator ``gen`` is one of our Ore polynomials, its ring decides the embedding of
    ``GF(q)``.
    """
    name, Fq = name if name == versions.DEFAULT_NAME else normalize_names(1, name)[0], A.base_ring()
    if not is_finite_field(field):
        if not field.has_coerce_map_from(Fq):
            raise ValueError("function ring base must coerce into base field")
        gamma = convert(field, c)
        key = (id(A), id(field), gamma, name)
        return _unique(key, lambda: typecall(InfiniteCategory, AField(A, field, gamma, name)))
    alpha = None
    if isinstance(parent(gen), TwistedPolynomialRing):
        known = extension_under(parent(gen))
        if known.Fq is Fq and backend(known.L) is backend(field):
            alpha = known.alpha
    return finite_category(A, extension_of(Fq, field, alpha), convert(field, c), name)


def converted(phi: Module) -> Module:
    """Return our module that equals ``phi``, if Sage's class made it. Return all else as it is."""
    if not isinstance(phi, DrinfeldModule) or isinstance(phi.category(), OurCategory):
        return phi
    return module_of(_our_category(phi.category()), phi.gen())


def _our_category(sages: DrinfeldModules) -> OurCategory:
    """Return our category that has the same data as one of Sage's."""
    S = sages.ore_polring()
    field = backend(S.base_ring()) if versions.ORE_RING_OVER_EXTENSION else S.base_ring()
    return category_of(
        sages.function_ring(), field, sages.constant_coefficient(), S.variable_name()
    )


def restore_finite_category(
    A: Polynomials, fields: tuple[SageField, SageField, Packed], gamma: Packed, name: str
) -> OurCategory:
    """Rebuild a stored category over a finite field."""
    extension = unpack_extension(*fields)
    return finite_category(A, extension, extension.top.unpack([gamma])[0], name)


def restore_infinite_category(A: Polynomials, gamma: FieldElement, name: str) -> OurCategory:
    """Rebuild a stored category over an infinite field."""
    return category_of(A, gamma.parent(), gamma, name)


def _unique(key: Hashable, new: Callable[[], OurCategory]) -> OurCategory:
    """Return the category in use under this key, or else make it by calling ``new``."""
    if (category := _categories.get(key)) is None:
        _recent.append(category := _categories.setdefault(key, new()))
    return category
