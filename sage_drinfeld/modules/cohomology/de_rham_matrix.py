"""
The matrices of endomorphisms on the de Rham cohomology, which have entries in `L`.

Sage cannot find the eigenvalues of a matrix over some ways of writing a finite field. Over those
fields the matrix is a :class:`DeRhamMatrix`, which can.
"""

from functools import partial

from sage.rings.abc import IntegerModRing
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.structure.sequence import Sequence_generic

from ...fields.kinds import backend, present
from ...fields.spaces import matrix_space
from ...support.types import Matrix, SageField, SageRing
from ..a_field import convert
from ..residue_matrix import ResidueMatrix, restore_matrix


class DeRhamMatrix(ResidueMatrix):
    """
    A matrix over a finite field that is written as a quotient of a polynomial ring, as ``Zmod(p)``,
    or as ``L.over(base)``.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: phi = DrinfeldModule(A, [T, 1, 1]).reduction(T^2 + 1)
        sage: sorted(phi.de_rham_cohomology().matrix(T).eigenvalues())
        [Tbar, Tbar]
    """

    _stored_kind = "de rham matrix"

    def lift(self) -> Matrix:
        """
        Return the matrix of the lifts of the entries: polynomials for a quotient, and integers for
        ``Zmod(p)``.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(Zmod(7)["T"], [2, 3, 5])
            sage: phi.de_rham_cohomology().matrix().lift().base_ring()
            Integer Ring
        """
        if isinstance(self.base_ring(), PolynomialQuotientRing_generic):
            return super().lift()
        return super(ResidueMatrix, self).lift()

    def eigenvalues(self, extend: bool = True, algorithm: str | None = None) -> Sequence_generic:
        """
        Return the eigenvalues, in an extension of the field if ``extend`` is true.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(Zmod(7)["T"], [2, 3, 5])
            sage: sorted(phi.de_rham_cohomology().matrix().eigenvalues())
            [0, 5]
        """
        if isinstance(self.base_ring(), PolynomialQuotientRing_generic):
            return super().eigenvalues(extend, algorithm)
        return self._unwrapped().eigenvalues(extend, algorithm)

    def _over(self, field: SageField) -> Matrix:
        if isinstance(self.base_ring(), PolynomialQuotientRing_generic):
            return super()._over(field)
        return self._unwrapped().change_ring(field)

    def _unwrapped(self) -> Matrix:
        """Return this matrix over the field that ``Zmod(p)`` or ``L.over(base)`` stands for."""
        field = self.base_ring()
        inner = field.field() if isinstance(field, IntegerModRing) else backend(field)
        return matrices_over(inner, self.nrows())([convert(inner, c) for c in self.list()])


def matrices_over(field: SageField, size: int) -> SageRing[Matrix]:
    """Return the space of square matrices over a finite field, in a class that works over it."""
    if not isinstance(field, FiniteField):
        return matrix_space(field, size, DeRhamMatrix)
    # Sage's special matrix classes assume the default implementation of their field.
    return matrix_space(field, size, None if present(field).is_plain else "generic")


#: Rebuild a stored matrix.
restore_de_rham_matrix = partial(restore_matrix, cls=DeRhamMatrix)
