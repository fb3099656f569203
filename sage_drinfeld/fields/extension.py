r"""
The extension `L / \GF{q}`, as the user wrote it: two of Sage's fields, and an embedding.

The degree of `L` over `\GF{q}` is `n`, and `q = p^e`. The *digits* of an element of either field
are its coordinates over `\GF{p}`.

EXAMPLES::

    sage: from sage_drinfeld.fields.extension import extension_of
    sage: Fq.<a> = GF(9)
    sage: L.<z> = Fq.extension(3)
    sage: extension = extension_of(Fq, L)
    sage: extension.n, extension.embed(a) == L(a), extension.retract(L(a))
    (3, True, a)
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from ..arithmetic import crossovers, threads, thresholds
from ..arithmetic.arrays import Digits, Elements, digit_type
from ..arithmetic.backends.choice import field_of, has_cheap_calls
from ..arithmetic.field import Description, Field
from ..arithmetic.linear import rows
from ..arithmetic.linear.maps import LinearMap
from ..arithmetic.thresholds import Work
from ..support import limits
from ..support.cores import requested_cores
from ..support.interrupts import opened
from ..support.types import FieldElement, Map, SageField
from . import pari
from .coordinates import Coordinates
from .elementwise import elementwise_field
from .kinds import coerces, present
from .morphisms import Embedding
from .presentation import Packed, Presentation

Result = TypeVar("Result")


class Extension:
    """
    The fields ``Fq`` and ``L``, with an embedding of the first in the second.

    ``base`` and ``top`` are their presentations. ``alpha`` lists the digits in ``L`` of the image
    of the generator of ``Fq``.
    """

    def __init__(self, base: Presentation, top: Presentation, alpha: tuple[int, ...]) -> None:
        limits.check_ring(top.p, top.degree)
        self.base, self.top, self.alpha = base, top, alpha
        self.Fq, self.L = base.field, top.field
        self.p, self.e, self.n = top.p, base.degree, top.degree // base.degree
        #: From digits in ``L`` to the digits of coordinates over ``Fq``.
        self.coordinates = Coordinates(self.p, top.modulus, base.modulus, alpha)
        self.key = (id(self.Fq), id(self.L), alpha)
        self._hash = hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Extension) and self.key == other.key

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def description(self) -> Description:
        """The integers from which ``arithmetic`` builds its own copy of ``L``."""
        p, degree = self.p, self.top.degree
        if degree == 1:
            return Description(p, self.top.modulus, 1, (-self.top.modulus[0] % p,))
        if crossovers.prefers_array_power(p, degree, self.e):
            return Description(p, self.top.modulus, self.n)
        image = pari.power_of_generator(p, self.top.modulus, p**self.e)
        return Description(p, self.top.modulus, self.n, tuple(image))

    def compute(self, function: Callable[[Field], Result], work: Work) -> Result:
        """
        Return ``function(field)``, where ``field`` does the arithmetic of ``L`` on arrays.

        ``work`` describes the computation, so that the quickest back end can be chosen. The call
        may use as many cores as Sage's ``Parallelism()`` grants.
        """
        p, degree, description = self.p, self.top.degree, self.description
        if crossovers.prefers_sages_elements(p, degree, work):
            return threads.on_cores(1, lambda: function(elementwise_field(description, self.top)))
        if work.precision and has_cheap_calls(p, degree * work.precision, work):
            return function(field_of(description, work))  # with neither threads nor BLAS
        return threads.on_cores(requested_cores(), lambda: function(field_of(description, work)))

    def inverse(self, field: Field, x: Elements) -> Elements:
        """Invert each element of a short array of ``field``. It may call PARI: main thread only."""
        if field.dtype is object or crossovers.prefers_array_inverse(self.p, field.degree):
            return field.inverse(x)
        inverses = [pari.inverse(self.p, field.modulus, row) for row in field.decode(x).tolist()]
        return field.encode(np.array(inverses, digit_type(self.p)))

    def embed(self, c: FieldElement) -> FieldElement:
        """Return the image in ``L`` of an element of ``Fq``."""
        if self.base.is_plain and self.e == 1:
            return self.L(int(c))
        image = self.L.zero()
        for digit in reversed(self.base.digits([c])[0].tolist()):
            image = image * self._image_of_generator + digit
        return image

    def embedded_digits(self, scalars: Sequence[FieldElement]) -> Digits:
        """Return the digits in ``L`` of elements of ``Fq``."""
        return self.embedded(self.base.digits(scalars))

    def embedded(self, digits: Digits) -> Digits:
        """Return the digits in ``L`` of the elements of ``Fq`` that have these rows of digits."""
        if self.e > 1:
            return threads.on_cores(1, lambda: self._embedding(digits))
        return np.concatenate([digits, np.zeros((len(digits), self.n - 1), digits.dtype)], axis=1)

    def multiples(self, field: Field, x: Elements) -> Digits:
        """Return the digits of ``b[j] x[i]`` in row ``i e + j``, for a basis ``b`` of GF(q)."""
        if self.e == 1:
            return field.decode(x)
        basis = field.encode(self.embedded(rows.identity(self.p, self.e)))
        products = field.mul(x.reshape(len(x), 1, -1, field.width), basis[:, None])
        return field.decode(products).reshape(len(x) * self.e, *x.shape[1:-1], field.degree)

    def combinations(self, field: Field, c: Digits, x: Elements) -> Elements:
        """Return a combination of the ``x[i]`` for each row of ``c``, a matrix over ``GF(q)``."""
        return field.encode(rows.combinations(self.p, rows.flat(c), self.multiples(field, x)))

    @cached_property
    def _embedding(self) -> LinearMap:
        return LinearMap(self.p, self.top.digits(self._image_of_generator.powers(self.e)))

    def retract(self, x: FieldElement) -> FieldElement:
        """Return the element of ``Fq`` whose image is ``x``."""
        return self.retract_all([x])[0]

    def retract_all(self, elements: Sequence[FieldElement]) -> list[FieldElement]:
        """Return :meth:`retract` of each of many elements, for about the cost of one."""
        coordinates = self.coordinates(self.top.digits(elements))
        for x, c in zip(elements, coordinates, strict=True):
            if c[1:].any():
                raise ValueError(f"{x} is not in the image of {self.Fq}")
        return self.base.elements(coordinates[:, 0])

    def embedding(self) -> Map:
        """Return the embedding as a Sage morphism."""
        if self.is_natural():
            return self.L.coerce_map_from(self.Fq)
        return Embedding(self.Fq, self.L, self.embed, self.retract)

    def is_natural(self) -> bool:
        """Tell whether the embedding is Sage's coercion."""
        has_coercion = opened(self.top.is_large, self.L.has_coerce_map_from, self.Fq)
        return bool(has_coercion) and _coerced_generator(self.base, self.top) == self.alpha

    def make_natural(self) -> None:
        """Make the embedding Sage's coercion, unless Sage has chosen already."""
        if self.Fq is not self.L and not opened(self.top.is_large, coerces, self.Fq, self.L):
            # Sage might later send integers through the new map, and that map needs them itself.
            for ring in (int, ZZ, GF(self.p)):
                self.L.has_coerce_map_from(ring)
            # Sage refuses a new coercion once it has looked for a conversion between the fields.
            # That is harmless, since this class embeds elements without the coercion.
            with suppress(AssertionError, TypeError, ValueError):
                self.L.register_coercion(self._homomorphism())

    def _homomorphism(self) -> Map:
        if isinstance(self.Fq, FiniteField):
            return self.Fq.hom([self._image_of_generator], self.L, check=False)
        return Embedding(self.Fq, self.L, self.embed, self.retract)

    @cached_property
    def model(self) -> "Extension":
        """
        A copy with the same digits, made of ordinary ``GF`` fields, where Sage's algorithms work.

        Its embedding is Sage's coercion. An extension that is like this already is its own model.
        """
        if self.base.is_plain and self.top.is_plain and self.is_natural():
            return self
        # Sage keeps one coercion for each pair of fields. So the names of the copies depend on
        # the embedding, and each embedding gets a pair of its own.
        Fq = self.base.plain_field("a", *self.top.modulus, *self.alpha)
        model = extension_of(
            Fq, self.top.plain_field("z", *self.base.modulus, *self.alpha), self.alpha
        )
        model.make_natural()
        return model

    def transfer(self, elements: Sequence[FieldElement], target: "Extension") -> list[FieldElement]:
        """Return the elements of ``target.L`` that have the same digits as these of ``L``."""
        if target.L is self.L:
            return list(elements)
        return target.top.elements(self.top.digits(elements))

    def pack(self) -> tuple[SageField, SageField, Packed]:
        """Return what a pickle stores: both fields, and the image of the generator of ``Fq``."""
        return self.Fq, self.L, self.top.pack([self._image_of_generator])[0]

    @cached_property
    def _image_of_generator(self) -> FieldElement:
        return self.top.elements(np.array([self.alpha], digit_type(self.p)))[0]


def extension_of(Fq: SageField, L: SageField, alpha: tuple[int, ...] | None = None) -> Extension:
    """
    Return the extension ``L / Fq``.

    ``alpha`` lists the digits in ``L`` of the image of the generator of ``Fq``. By default the
    embedding is Sage's coercion.
    """
    return _extension_of(id(Fq), id(L), Fq, L, alpha)


@lru_cache(4 * thresholds.CACHED_FIELDS)
def _extension_of(
    _base: int, _top: int, Fq: SageField, L: SageField, alpha: tuple[int, ...] | None
) -> Extension:
    base, top = present(Fq), present(L)
    if alpha is not None:
        return Extension(base, top, alpha)
    if base.p != top.p:
        raise ValueError(f"{Fq} and {L} have different characteristics")
    if top.degree % base.degree:
        raise ValueError(f"{Fq} does not embed in {L}")
    if base.degree > 1 and not opened(top.is_large, L.has_coerce_map_from, Fq):
        raise ValueError(
            f"the result depends on the embedding of Fq = {Fq} in L = {L}, and there are "
            f"{base.degree}; choose one with\n"
            "    L.register_coercion(Fq.hom([Fq.modulus().any_root(L)], L))"
        )
    return extension_of(Fq, L, _coerced_generator(base, top))


def unpack_extension(Fq: SageField, L: SageField, image: Packed) -> Extension:
    """Undo :meth:`Extension.pack`, and register the coercion, which Sage's pickles forget."""
    top = present(L)
    extension = extension_of(Fq, L, _as_tuple(top.digits(top.unpack([image]))))
    extension.make_natural()
    return extension


def _coerced_generator(base: Presentation, top: Presentation) -> tuple[int, ...]:
    if base.degree == 1:
        return (0,) * top.degree
    return _as_tuple(top.digits([opened(top.is_large, top.field.coerce, base.generator())]))


def _as_tuple(row: Digits) -> tuple[int, ...]:
    return tuple(row[0].tolist())
