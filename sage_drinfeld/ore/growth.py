r"""
Refusing Ore arithmetic over `\GF{q}(T)` whose result would not fit in memory.

There `\tau^i x = x^{q^i} \tau^i`, so degrees in `T` grow exponentially with the degree in `\tau`.
Sage keeps polynomials densely, in libraries that abort the process when memory runs out. So we
predict the degrees of a result from those of the operands, before any of it is computed.

The *height* of a rational function is the degree of its numerator plus that of its denominator.
The prediction gives the term `a \tau^i \cdot b \tau^j` the height of `a` plus `q^i` times the
height of `b`, and gives a sum the greatest height of its terms.

EXAMPLES::

    sage: from sage_drinfeld import CarlitzModule
    sage: A.<T> = GF(19^3)[]
    sage: CarlitzModule(A)(T^5)
    Traceback (most recent call last):
    ...
    ValueError: the memory that the coefficients would need is above the limit of ... MiB
"""

from collections.abc import Iterable
from typing import NamedTuple

from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field_rational import RationalFunctionField
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.ring_extension_element import RingExtensionElement

from ..fields.kinds import backend, is_finite_field, present
from ..support.memory import spare_bytes
from ..support.types import FieldElement, Polynomials, SageField

#: The most memory that one result may need, and the size below which the machine is not asked.
_MOST_BYTES, _FEW_BYTES = 2**33, 2**26
#: The bytes in an element of height 0.
_CONSTANT_BYTES = 64

#: The height of each nonzero coefficient of an Ore polynomial, by its exponent of ``tau``.
Heights = dict[int, int]


def dense_polynomials_under(field: SageField) -> Polynomials | None:
    """Return ``k[x]`` if the field is ``k(x)``, with ``k`` finite and its polynomials dense."""
    field = backend(field)
    field = field.field() if isinstance(field, RationalFunctionField) else field
    ring = field.ring() if isinstance(field, FractionField_generic) else None
    if isinstance(ring, PolynomialRing_generic) and is_finite_field(ring.base_ring()):
        return None if ring.is_sparse() else ring
    return None


def height(x: FieldElement) -> int:
    """Return the height of a rational function, which is 0 for a constant."""
    x = x.backend(force=True) if isinstance(x, RingExtensionElement) else x
    return max(0, int(x.numerator().degree())) + int(x.denominator().degree())


def heights(coefficients: Iterable[FieldElement]) -> Heights:
    """Return the heights of the Ore polynomial that has these coefficients."""
    return {i: height(c) for i, c in enumerate(coefficients) if c}


class Growth(NamedTuple):
    """The checks for one Ore ring. Each raises :exc:`ValueError` if a result would not fit."""

    q: int
    #: The memory that Sage takes, at the peak of a product, for each unit of height in the result.
    unit_bytes: int

    @classmethod
    def over(cls, constants: SageField, q: int) -> "Growth":
        """Return the checks for rational functions over a finite field."""
        p, e = constants.characteristic(), present(constants).degree
        # Measured, and rounded up: NTL's bits, FLINT's words, and NTL's polynomials over GF(p^e).
        return cls(q, 96 * e if e > 1 else 1 if p == 2 else 32)

    def conjugate(self, h: int, i: int) -> int:
        """Return the height of ``x^(q^i)``, for ``x`` of height ``h``. No ``i > 64`` can fit."""
        return h and h * self.q ** min(i, 64)

    def fits(self, count: int, total_height: int) -> bool:
        """Tell whether there is room for ``count`` elements whose heights have this sum."""
        size = count * _CONSTANT_BYTES + total_height * self.unit_bytes
        return size <= _FEW_BYTES or size <= _limit()

    def check(self, count: int, total_height: int) -> None:
        """Check ``count`` elements whose heights have this sum."""
        if not self.fits(count, total_height):
            raise ValueError(
                "the memory that the coefficients would need is above the limit of "
                f"{_limit() // 2**20} MiB"
            )

    def check_product(self, a: Heights, b: Heights) -> None:
        """Check the product of two Ore polynomials."""
        if a and b:
            count = max(a) + max(b) + 1
            greatest = max(a.values()) + self.conjugate(max(b.values()), max(a))
            if not self.fits(count, count * greatest):
                self.check(count, sum(self._product(a, b).values()))

    def check_power(self, u: Heights, k: int) -> None:
        """Check the power ``u^k``, or a polynomial of degree ``k`` in ``u``."""
        if not u or k < 2:
            return
        self.check(max(u) * k + 1, k * max(u.values()))
        if max(u) and any(u.values()):  # the heights grow exponentially, so this loop is short
            power = u
            for _ in range(k - 1):
                power = self._product(u, power)
                self.check(max(power) + 1, sum(power.values()))

    def check_value(self, u: Heights, h: int) -> None:
        """Check the value of an Ore polynomial at a point of height ``h``."""
        self.check(1, max(self._product(u, {0: h}).values(), default=0))

    def _product(self, a: Heights, b: Heights) -> Heights:
        product: Heights = {}
        for i, left in a.items():
            for j, right in b.items():
                product[i + j] = max(product.get(i + j, 0), left + self.conjugate(right, i))
        return product


def _limit() -> int:
    """Return the bytes that one result may need. A margin is left, since we only estimate."""
    return min(_MOST_BYTES, spare_bytes() * 3 // 4)
