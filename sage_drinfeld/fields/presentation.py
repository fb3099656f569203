r"""
Presentations: one of Sage's finite fields, identified with `\GF{p}[z]/(f)`.

The *digits* of an element are its coefficients in `1, z, z^2, \dots`. This file has the base class,
and the kinds of field that Sage itself holds in this form. :mod:`.tower` has the quotients of
polynomial rings, for which a modulus `f` must first be found.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from hashlib import sha256
from typing import Any

import numpy as np
from sage.misc.prandom import randrange
from sage.modules.free_module_element import FreeModuleElement_generic_dense
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.finite_field_prime_modn import FiniteField_prime_modn
from sage.rings.finite_rings.residue_field import ResidueField_generic

from ..arithmetic.arrays import Digits, digit_type
from ..support.interrupts import LONG_BITS, opened
from ..support.types import FieldElement, SageField
from . import pari

#: An element as a pickle stores it: the list of its digits or, in a quotient of a polynomial ring,
#: the list of its packed coefficients.
Packed = list[Any]


class Presentation(ABC):
    """The translation between the elements of one Sage field and their digits."""

    #: Whether Sage's own algorithms are known to work over this field.
    is_plain = False
    #: Whether Sage's Frobenius map of this field works and can be inverted.
    has_frobenius = False
    #: Whether Sage multiplies its elements by table.
    is_tabulated = False
    #: What multiplies its elements: "table", "NTL", "PARI" or "other". Ore costs depend on it.
    implementation = "other"

    def __init__(self, field: SageField, modulus: Sequence[int]) -> None:
        self.field = field
        self.p = int(field.characteristic())
        self.modulus = tuple(map(int, modulus))
        self.degree = len(self.modulus) - 1
        #: The bits in an element, and whether one operation can be too long for Ctrl-C to wait.
        self.bits = self.degree * self.p.bit_length()
        self.is_large = self.bits > LONG_BITS

    @abstractmethod
    def digits(self, elements: Sequence[FieldElement]) -> Digits:
        """Return one row of digits for each element."""

    @abstractmethod
    def elements(self, digits: Digits) -> list[FieldElement]:
        """Return one element for each row of digits."""

    def generator(self) -> FieldElement:
        """Return the class of ``z``."""
        return self.elements(np.eye(1, self.degree, 1, digit_type(self.p)))[0]

    def random_elements(self, count: int) -> list[FieldElement]:
        """
        Return uniformly random elements, drawn from Sage's random state.

        Sage's own ``random_element`` misses most of the elements of a tower of quotients.
        """
        return self.elements(
            self._array([[randrange(self.p) for _ in range(self.degree)] for _ in range(count)])
        )

    def innermost(self) -> "Presentation":
        """Return the presentation of ``L`` if the field is ``L.over(base)``, and else ``self``."""
        return self

    def plain_field(self, letter: str, *distinction: int) -> SageField:
        """
        Return an ordinary ``GF`` with the same modulus, and so the same digits.

        The name of its generator is ``letter``, followed by a hash of the modulus and of the
        integers ``distinction``. So different integers give different fields.
        """
        if self.degree == 1:
            return GF(self.p)
        name = (
            letter + sha256(np.array([*self.modulus, *distinction], str).tobytes()).hexdigest()[:16]
        )
        order, modulus = (self.p, self.degree), GF(self.p)["x"](self.modulus)
        return opened(self.is_large, lambda: GF(order, name, modulus, check_irreducible=False))

    def pack(self, elements: Sequence[FieldElement]) -> list[Packed]:
        """Return the elements in the form that a pickle stores."""
        return [np.trim_zeros(self.digits([x])[0], "b").tolist() if x else [] for x in elements]

    def unpack(self, data: list[Packed]) -> list[FieldElement]:
        """Undo :meth:`pack`."""
        rows = (self._array([x + [0] * (self.degree - len(x))]) if x else None for x in data)
        return [self.field.zero() if row is None else self.elements(row)[0] for row in rows]

    def _array(self, rows: Sequence[Sequence[int]]) -> Digits:
        return np.array(rows, digit_type(self.p)).reshape(len(rows), self.degree)


def _is_plain(field: SageField) -> bool:
    return isinstance(field, FiniteField) and not isinstance(field, ResidueField_generic)


class PrimePresentation(Presentation):
    """A field of prime order, such as ``GF(p)`` or ``Zmod(p)``."""

    is_tabulated, implementation = True, "table"

    def __init__(self, field: SageField) -> None:
        super().__init__(field, (0, 1))
        is_default = isinstance(field, FiniteField_prime_modn) and field.gen() == 1
        self.has_frobenius = self.is_plain = _is_plain(field) and is_default

    def digits(self, elements: Sequence[FieldElement]) -> Digits:
        return self._array([[int(x)] for x in elements])

    def elements(self, digits: Digits) -> list[FieldElement]:
        return list(map(self.field, digits[:, 0].tolist()))


class PariPresentation(Presentation):
    """A field implemented by PARI."""

    implementation = "PARI"

    def __init__(self, field: SageField) -> None:
        super().__init__(field, field.modulus().list())
        try:
            field.gen().__pari__()
            self.has_frobenius = True
        except ValueError:  # PARI reserves the name of the generator
            pass
        # In characteristic 2 and in small fields PARI is not Sage's default implementation, and
        # Sage's matrices assume the default.
        is_default = self.p > 2 and field.order() >= 2**16
        self.is_plain = _is_plain(field) and is_default and self.has_frobenius
        self._stores_words = self.has_frobenius and pari.stores_words(field.gen(), self.p)

    def digits(self, elements: Sequence[FieldElement]) -> Digits:
        if self._stores_words:
            return pari.stored_digits(elements, self.degree)
        if self.has_frobenius:
            return pari.digits(elements, self.p, self.degree)
        return self._array(
            [list(map(int, x.polynomial().padded_list(self.degree))) for x in elements]
        )

    def elements(self, digits: Digits) -> list[FieldElement]:
        L, V = self.field, self._space
        # These vectors hold Python's integers. Sage's usual vectors would make an element of GF(p)
        # for each digit, which is ten times slower.
        vectors = (FreeModuleElement_generic_dense(V, row, False, False) for row in digits.tolist())
        return [L.Element(L, vector) for vector in vectors]

    @cached_property
    def _space(self) -> Any:
        return self.field.vector_space(map=False)


class PackedPresentation(Presentation):
    """
    A field implemented by Givaro or NTL. Sage numbers its elements by their digits in base ``p``.
    """

    has_frobenius = True

    def __init__(self, field: SageField, is_tabulated: bool) -> None:
        super().__init__(field, field.modulus().list())
        self.is_tabulated, self.implementation = is_tabulated, "table" if is_tabulated else "NTL"
        self.is_plain = _is_plain(field) and is_tabulated == (field.order() < 2**16)
        self._places = self.p ** np.arange(self.degree) if self.bits < 62 else None

    def digits(self, elements: Sequence[FieldElement]) -> Digits:
        codes = [int(x.to_integer()) for x in elements]
        if self._places is not None:
            return np.array(codes, np.int64)[:, None] // self._places % self.p
        size = -(-self.degree // 8)
        data = np.frombuffer(b"".join([code.to_bytes(size, "little") for code in codes]), np.uint8)
        return np.unpackbits(data.reshape(-1, size), 1, self.degree, "little").astype(np.int64)

    def elements(self, digits: Digits) -> list[FieldElement]:
        if self._places is not None:
            codes = (digits @ self._places).tolist()
        else:
            rows = np.packbits(digits.astype(np.uint8, order="C"), 1, "little")
            codes = [int.from_bytes(row, "little") for row in rows]
        return list(map(self.field.from_integer, codes))


class WrappedPresentation(Presentation):
    """A field of the form ``L.over(base)``."""

    def __init__(self, field: SageField, backend: Presentation) -> None:
        super().__init__(field, backend.modulus)
        self.backend = backend

    def innermost(self) -> Presentation:
        return self.backend

    def digits(self, elements: Sequence[FieldElement]) -> Digits:
        return self.backend.digits([x.backend(force=True) for x in elements])

    def elements(self, digits: Digits) -> list[FieldElement]:
        return self._wrap(self.backend.elements(digits))

    def pack(self, elements: Sequence[FieldElement]) -> list[Packed]:
        return self.backend.pack([x.backend(force=True) for x in elements])

    def unpack(self, data: list[Packed]) -> list[FieldElement]:
        return self._wrap(self.backend.unpack(data))

    def _wrap(self, elements: list[FieldElement]) -> list[FieldElement]:
        return [self.field.element_class(self.field, x) for x in elements]
