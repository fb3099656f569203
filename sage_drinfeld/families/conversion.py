r"""
Between Sage's objects and the arrays of a family.

The last axis of such an array runs over the members of the family. Its rows are coefficients in
`\GF{q}`, in the integer form of ``integer_form.py``.
"""

import numpy as np
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arithmetic.arrays import Digits, digit_type
from ..arithmetic.polynomials.scalars import Scalars
from ..fields.extension import Extension
from ..function_ring.batches import BatchConversion
from ..support.interrupts import guarded
from ..support.storage import Reduction, stored
from ..support.types import Charpoly, Polynomials
from .batches import Shape, as_polynomials, as_rows, charpoly_lengths, consecutive
from .integer_form import Integers


def shape_of(extension: Extension, r: int) -> Shape:
    """Return the plain data that the modules of rank ``r`` over an extension share."""
    p, N = extension.p, extension.top.degree
    coordinates = None
    if extension.e > 1:
        coordinates = extension.coordinates(np.eye(N, dtype=digit_type(p))).reshape(N, N)
    return Shape(extension.description, Scalars(p, extension.base.modulus), r, coordinates)


class Conversion(BatchConversion):
    """The conversions for one function ring ``A``, with those of Frobenius polynomials."""

    def __init__(self, A: Polynomials) -> None:
        super().__init__(A)
        self.charpoly_ring = PolynomialRing(A, "X")

    @guarded
    def charpolys(self, rows: Integers, n: int, r: int) -> list[Charpoly]:
        """Return Frobenius polynomials in ``A[X]``, from rows as ``batches.py`` lays them out."""
        slices = consecutive(charpoly_lengths(n, r))
        a = [self.polynomials(as_polynomials(self.Fq, rows[some])) for some in slices]
        ring, new, one = self.charpoly_ring, self.charpoly_ring.element_class, self.A.one()
        return [new(ring, [*lower, one], False) for lower in zip(*a, strict=True)]

    def charpoly_rows(self, chi: Charpoly, n: int, r: int) -> Integers:
        """Undo :meth:`charpolys`, for one polynomial. Terms past the degree bounds are ignored."""
        lengths = charpoly_lengths(n, r)
        terms = [chi[i][j] for i, length in enumerate(lengths) for j in range(length)]
        return as_rows(self.Fq, self._base.digits(terms)[..., None])

    def stored(self, kind: str, numbers: tuple[int | None, ...], rows: Integers) -> Reduction:
        """Return what is stored of an object that ``A``, some numbers and an array define."""
        return stored(kind, lambda: (self.A, *numbers, packed(rows)))


#: An array as the name of its type, its shape, and its bytes or integers: NumPy's own pickles
#: do not open under its older releases.
PackedArray = tuple[str, tuple[int, ...], bytes | list[int]]


def packed(array: Digits) -> PackedArray:
    """Return an array in the form that is stored."""
    data = array.ravel().tolist() if array.dtype == object else array.tobytes()
    return array.dtype.str, array.shape, data


def unpacked(kind: str, shape: tuple[int, ...], data: bytes | list[int]) -> Digits:
    """Undo :func:`packed`."""
    flat = np.frombuffer(data, kind) if isinstance(data, bytes) else np.array(data, kind)
    return flat.reshape(shape)
