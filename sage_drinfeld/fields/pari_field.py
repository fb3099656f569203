r"""
A copy of a finite field `L` in PARI, for work on one element at a time.

An operation on one of PARI's elements takes about a microsecond in a small field, however the
user wrote `L`. On arrays, or in a quotient ring of Sage's, it takes ten to a hundred times longer.
Elements enter and leave the copy as digits: their coefficients over `\GF{p}`.

EXAMPLES::

    sage: from sage_drinfeld.fields.kinds import present
    sage: from sage_drinfeld.fields.pari_field import PariField
    sage: L.<z> = GF(9)
    sage: field = PariField(present(L))
    sage: x, = field.elements(present(L).digits([z]))
    sage: present(L).elements(field.digits([x^2, field.norm(x, 1r)]))
    [z + 1, 2]
"""

from collections.abc import Mapping, Sequence

from sage.libs.pari import pari as library

from ..arithmetic.arrays import Digits
from ..support.interrupts import LONG_BITS, LONG_ROOT_BITS, opened
from ..support.types import FieldElement, PariObject
from . import pari
from .presentation import Presentation

#: In characteristic 2, PARI 2.17 can divide polynomials wrongly from a degree of about 100.
_SAFE_BINARY_DEGREE = 65
#: The degree of a polynomial times the bits of an element, up to which PARI finds the roots in
#: about the time that Ore arithmetic on arrays takes to find as many isogenies. It reaches three
#: times as far in characteristic 2.
_QUICK_ROOT_BITS = 1400


class PariField:
    """The copy of the field that ``given`` presents. Its elements are PARI's ``t_FFELT``."""

    def __init__(self, given: Presentation) -> None:
        self.p, self.degree, self._bits = given.p, given.degree, given.bits
        self._generator = pari.generator(given.p, given.modulus)
        self._zero, self._one = 0 * self._generator, self._generator**0
        self._variable: PariObject = library("'x")

    def elements(self, digits: Digits) -> list[FieldElement]:
        """Return one element for each row of digits."""
        polynomial = pari.polynomial(self._generator, digits)
        return [self._zero + c for c in polynomial.Vecrev(len(digits))]

    def digits(self, elements: Sequence[FieldElement]) -> Digits:
        """Return one row of digits for each element."""
        return pari.digits(elements, self.p, self.degree)

    def exponent(self, k: int) -> int:
        """Return PARI's copy of an integer. A power by it saves a conversion that costs as much."""
        return library(k)

    def power(self, x: FieldElement, exponent: int) -> FieldElement:
        """Return ``x^exponent``, for an exponent that may be as large as the field."""
        return opened(self._bits > LONG_ROOT_BITS, lambda: x**exponent)

    def norm(self, x: FieldElement, degree: int) -> FieldElement:
        """Return the norm of ``x`` to the subfield that has this degree over ``GF(p)``."""
        if degree == 1:  # a resultant, which is far quicker than the power
            return self._one * opened(self._bits > LONG_BITS, x.norm)
        return self.power(x, (self.p**self.degree - 1) // (self.p**degree - 1))

    def least_root(self, x: FieldElement, k: int) -> FieldElement:
        """Return the ``k``-th root of ``x`` with the least digits. All ``k`` must lie in ``L``."""
        if x == self._one:
            return x
        root, unit = opened(self._bits > LONG_ROOT_BITS, x.sqrtn, k)
        roots = [root]
        while len(roots) < k:
            roots.append(roots[-1] * unit)
        from_the_top = self.digits(roots)[:, ::-1].tolist()
        return roots[from_the_top.index(min(from_the_top))]

    def finds_roots_quickly(self, degree: int) -> bool:
        """Tell whether :meth:`roots` may be called on a polynomial of this degree."""
        if self.p == 2:
            return degree <= _SAFE_BINARY_DEGREE and degree * self._bits <= 3 * _QUICK_ROOT_BITS
        return degree * self._bits <= _QUICK_ROOT_BITS

    def roots(
        self, terms: Mapping[int, FieldElement], known: FieldElement | None = None
    ) -> list[FieldElement]:
        """
        Return the roots of a polynomial, given as its coefficients by exponent.

        If ``known`` is a simple root, it is divided out, and only the other roots are returned.
        """
        f = library.Polrev([terms.get(i, self._zero) for i in range(max(terms) + 1)])
        if known is not None:
            f //= self._variable - known
        return list(f.polrootsmod())
