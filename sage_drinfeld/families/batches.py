r"""
The Frobenius polynomials of a batch: many modules of one rank `r` over one field of degree `n`.

In `\chi = X^r + a_{r-1} X^{r-1} + \dots + a_0`, the degree of `a_i` is at most `n(r-i)/r`. An array
of such polynomials has a row for each coefficient of `a_0`, then for each of `a_1`, and so on, and
its last axis runs over the modules. An entry is an element of `\GF{q}` in the integer form
of ``integer_form.py``.
"""

from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ..arithmetic.arrays import Digits, Elements, digit_type
from ..arithmetic.backends.choice import field_for_family, field_of
from ..arithmetic.field import Description, Field
from ..arithmetic.polynomials.scalars import Batch, Scalars
from ..arithmetic.thresholds import Work
from ..evaluation.coefficients import frobenius_coefficients
from ..evaluation.frobenius import frobenius_values, takes_reciprocal
from .integer_form import Integers, to_digits, to_integers


class Shape(NamedTuple):
    """The fields and the rank that the modules of a batch share, with none of Sage's objects."""

    L: Description
    Fq: Scalars
    r: int
    #: The matrix from digits in ``L`` to coordinates over ``Fq``, unless ``q`` is prime.
    coordinates: Digits | None


def consecutive(lengths: Iterable[int], start: int = 0) -> list[slice]:
    """Return adjacent slices of these lengths."""
    return [slice(*pair) for pair in pairwise(accumulate(lengths, initial=start))]


def charpoly_lengths(n: int, r: int) -> list[int]:
    """Return the number of coefficients that each of ``a_0, ..., a_(r - 1)`` can have."""
    return [n * (r - i) // r + 1 for i in range(r)]


def as_polynomials(Fq: Scalars, rows: Integers) -> Batch:
    """Turn rows of coefficients in integer form into polynomials for ``arithmetic.polynomials``."""
    digits = to_digits(rows, Fq.p, Fq.e).astype(Fq.dtype, copy=False)
    return digits.reshape(len(rows), Fq.e, rows.shape[1])


def as_rows(Fq: Scalars, f: Batch) -> Integers:
    """Return the coefficients of polynomials in integer form. This undoes ``as_polynomials``."""
    return to_integers(f, Fq.p, Fq.e)[:, 0]


class BatchArithmetic:
    """The field ``L`` on the back end that suits many modules, for sums of ``terms`` products."""

    def __init__(self, shape: Shape, terms: int | None = None) -> None:
        self.shape, self.field = shape, field_for_family(shape.L, terms or shape.r)
        #: The number of modules in one batch, and about the seconds for each.
        self.size, self.seconds = self.field.batch_plan(shape.r)
        self._to_coordinates: Callable[[Elements], Elements] | None = None
        if shape.coordinates is not None:
            self._to_coordinates = self.field.linear_map(shape.coordinates)

    def charpolys(self, g: Elements, count: int) -> Integers:
        """
        Return the Frobenius polynomials of the modules with the coefficients ``g[0], ..., g[r]``.

        Only the first ``count`` modules are wanted. The back end may have added others as padding.
        """
        field, r = self.field, self.shape.r
        values = np.moveaxis(frobenius_values(field, g, field.inverse(g[r])), 1, 2)
        if self._to_coordinates is not None:
            values = field.decode(self._to_coordinates(field.encode(values)))
        # The axes become: the value, its component, the digit, the module.
        integers = to_integers(np.moveaxis(values, 2, 3)[..., :count], field.p, self.shape.Fq.e)
        a = frobenius_coefficients(integers[..., None, :], r, takes_reciprocal(field, r))
        return np.concatenate(a)[:, 0]

    def coordinates(self, x: Elements, count: int) -> Digits:
        """
        Return the coordinates over ``Fq`` of elements of ``L``, in the basis ``1, z, z^2, ...``.

        The last three axes are the coordinate, its digit, and the first ``count`` modules.
        """
        x = x if self._to_coordinates is None else self._to_coordinates(x)
        digits = decoded(self.field, x, count)
        return digits.reshape(*digits.shape[:-2], self.field.n, self.shape.Fq.e, count)


def values_of_groups(groups: list[tuple[Description, Digits]]) -> list[Digits]:
    """Return the ``frobenius_values`` of groups of modules, given their fields and digits."""
    values = []
    for description, digits in groups:
        field = field_of(description, Work(len(digits) - 1, digits[..., 0].size))
        g = field.encode(digits)
        values.append(frobenius_values(field, g, field.inverse(g[-1])))
    return values


def encoded(field: Field, digits: Digits) -> Elements:
    """Return elements of ``L``, from an array whose last two axes are the digit and the module."""
    if not field.is_direct:  # only lanes read digits of every type
        digits = digits.astype(digit_type(field.p))
    return field.encode(digits.swapaxes(-1, -2))


def decoded(field: Field, x: Elements, count: int) -> Digits:
    """Undo :func:`encoded`, for the first ``count`` modules."""
    return field.decode(x).swapaxes(-1, -2)[..., :count]
