r"""
A Sage field, read as `\GF{p}[z]/(f)`: the kinds whose elements are digits already.
"""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_prime_modn import FiniteField_prime_modn
from sage.rings.finite_rings.residue_field import ResidueField_generic

from ..arithmetic.arrays import Digits, digit_type
from . import pari
from .interrupts import each


class Presentation:
    """The translation between the elements of one Sage field and their digits."""

    #: Whether Sage's own algorithms are known to work over this field.
    is_plain = False
    #: Whether Sage's Frobenius map of this field works and can be inverted.
    has_frobenius = False
    #: Whether Sage multiplies its elements by table.
    is_tabulated = False

    def __init__(self, field: Any, modulus: Sequence[Any]) -> None:
        self.field = field
        self.p = int(field.characteristic())
        self.modulus = tuple(map(int, modulus))
        self.degree = len(self.modulus) - 1

    def digits(self, elements: Sequence[Any]) -> Digits:
        """Return one row of digits for each element."""
        out: Digits = np.zeros((len(elements), self.degree), digit_type(self.p))

        def fill(i: int) -> None:
            digits = self._digits(elements[i]) if elements[i] else []
            out[i, : len(digits)] = digits

        each(fill, range(len(elements)))
        return out

    def elements(self, digits: Digits) -> list[Any]:
        """Return one element for each row of digits."""
        zero = self.field.zero()
        return each(lambda row: self._element(row.tolist()) if row.any() else zero, digits)

    def polynomials(self, ring: Any, digits: Digits) -> list[Any]:
        """Return one element of a polynomial ring over this field for each matrix of digits."""
        # Only the coefficients up to each degree are converted.
        is_kept = np.logical_or.accumulate(digits[:, ::-1].any(axis=2), axis=1)[:, ::-1]
        rows, ends = digits[is_kept], [0, *np.cumsum(is_kept.sum(axis=1)).tolist()]
        if self.p**self.degree < len(rows):
            # Values repeat, so each is converted once.
            codes = rows @ self.p ** np.arange(self.degree)
            _, first, index = np.unique(codes, return_index=True, return_inverse=True)
            values = self.elements(rows[first])
            if self.degree > 1:  # Sage would convert each coefficient again
                choices = np.zeros(is_kept.shape, np.int64)
                choices[is_kept] = index + 1
                return _join(each(ring, [0, *values]), choices)
            flat = list(map(values.__getitem__, index.tolist()))
        else:
            flat = self.elements(rows)
        new = ring.element_class
        return each(lambda span: new(ring, flat[span[0] : span[1]]), pairwise(ends))

    def generator(self) -> Any:
        """Return the class of ``z``."""
        return self.elements(np.eye(1, self.degree, 1, digit_type(self.p)))[0]

    def innermost(self) -> "Presentation":
        """Return the presentation of ``L`` if this is that of ``L.over(base)``."""
        return self

    def pack(self, elements: Sequence[Any]) -> list[Any]:
        """Return elements as nested lists of integers, in the field's own terms."""
        return [np.trim_zeros(self.digits([x])[0], "b").tolist() if x else [] for x in elements]

    def unpack(self, data: list[Any]) -> list[Any]:
        """Undo :meth:`pack`."""
        zero = self.field.zero()
        return each(lambda x: self._element(x + [0] * (self.degree - len(x))) if x else zero, data)

    def _digits(self, x: Any) -> Sequence[int]:
        raise NotImplementedError

    def _element(self, digits: list[int]) -> Any:
        raise NotImplementedError


def _join(parts: list[Any], choices: Digits) -> list[Any]:
    """
    Return the polynomials whose coefficients are the ``parts`` that each row of ``choices`` names.

    The parts are constant polynomials, the first of them zero. Equal pairs are joined only once.
    """
    width = 1
    while choices.shape[1] > 1:
        codes = choices[:, ::2].copy()
        codes[:, : choices.shape[1] // 2] += len(parts) * choices[:, 1::2]
        distinct, index = np.unique(np.append(0, codes), return_inverse=True)
        pairs = (divmod(code, len(parts)) for code in distinct.tolist())
        parts = each(partial(_pair, parts, width), pairs)
        choices, width = index[1:].reshape(codes.shape), 2 * width
    return [parts[i] for i in choices[:, 0].tolist()]


def _pair(parts: list[Any], width: int, pair: tuple[int, int]) -> Any:
    high, low = pair
    return parts[low] + parts[high].shift(width) if high else parts[low]


def _is_plain(field: Any) -> bool:
    return isinstance(field, FiniteField) and not isinstance(field, ResidueField_generic)


class PrimePresentation(Presentation):
    """A field of prime order, such as ``GF(p)`` or ``Zmod(p)``."""

    is_tabulated = True

    def __init__(self, field: Any) -> None:
        super().__init__(field, (0, 1))
        is_default = isinstance(field, FiniteField_prime_modn) and field.gen() == 1
        self.has_frobenius = self.is_plain = _is_plain(field) and is_default

    def _digits(self, x: Any) -> Sequence[int]:
        return [int(x)]

    def _element(self, digits: list[int]) -> Any:
        return self.field(digits[0])


class PariPresentation(Presentation):
    """A field implemented by PARI."""

    def __init__(self, field: Any) -> None:
        super().__init__(field, field.modulus().list())
        try:
            field.gen().__pari__()
            self.has_frobenius = True
        except ValueError:  # PARI reserves the name of the generator
            pass
        # Sage's matrices assume another implementation in characteristic 2 and in small fields.
        is_default = self.p > 2 and field.order() >= 2**16
        self.is_plain = _is_plain(field) and is_default and self.has_frobenius

    def _digits(self, x: Any) -> Sequence[int]:
        if self.has_frobenius:
            return pari.digits(x.__pari__(), self.p, self.degree)
        return [int(c) for c in x.polynomial().list()]

    def _element(self, digits: list[int]) -> Any:
        return self.field.Element(self.field, digits)


class PackedPresentation(Presentation):
    """A field implemented by Givaro or NTL, which read digits as one integer in base ``p``."""

    has_frobenius = True

    def __init__(self, field: Any, is_tabulated: bool) -> None:
        super().__init__(field, field.modulus().list())
        self.is_tabulated = is_tabulated
        self.is_plain = _is_plain(field) and is_tabulated == (field.order() < 2**16)

    def _digits(self, x: Any) -> Sequence[int]:
        code = int(x.to_integer())
        if self.p == 2:
            return list(map(int, bin(code)[:1:-1]))
        return [code // self.p**i % self.p for i in range(self.degree)]

    def _element(self, digits: list[int]) -> Any:
        code = 0
        for digit in reversed(digits):
            code = code * self.p + digit
        return self.field.from_integer(code)


class WrappedPresentation(Presentation):
    """A field of the form ``L.over(base)``."""

    def __init__(self, field: Any, backend: Presentation) -> None:
        super().__init__(field, backend.modulus)
        self.backend = backend

    def innermost(self) -> Presentation:
        return self.backend

    def digits(self, elements: Sequence[Any]) -> Digits:
        return self.backend.digits([x.backend(force=True) for x in elements])

    def elements(self, digits: Digits) -> list[Any]:
        return self._wrap(self.backend.elements(digits))

    def pack(self, elements: Sequence[Any]) -> list[Any]:
        return self.backend.pack([x.backend(force=True) for x in elements])

    def unpack(self, data: list[Any]) -> list[Any]:
        return self._wrap(self.backend.unpack(data))

    def _wrap(self, elements: list[Any]) -> list[Any]:
        return [self.field.element_class(self.field, x) for x in elements]
