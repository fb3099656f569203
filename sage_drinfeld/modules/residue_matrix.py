r"""
The class of the matrix over `A / \ell` that ``phi.frobenius_matrix(ell)`` returns.

Sage knows no algebraic closure of a quotient of a polynomial ring, so its own matrices have no
eigenvalues there. This subclass adds them.
"""

from collections import Counter

from sage.matrix.constructor import matrix
from sage.matrix.matrix_generic_dense import Matrix_generic_dense
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.classcall_metaclass import typecall
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Vector
from sage.structure.sequence import Sequence, Sequence_generic

from ..fields.kinds import present
from ..fields.presentation import Packed
from ..fields.spaces import matrix_space, polynomial_ring
from ..structure.splitting import roots, splitting_field
from ..support.interrupts import guarded, opened
from ..support.storage import Reduction, stored
from ..support.types import FieldElement, Matrix, Polynomial, SageField


class ResidueMatrix(Matrix_generic_dense):
    r"""
    A matrix over `A / \ell` that has eigenvalues, and every method of Sage's matrices.

    Its sums, products and copies are of this class too, and so is the result of saving and loading
    it.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: M = DrinfeldModule(A, [GF(9).gen(), 1, 1]).frobenius_matrix(T + 1)
        sage: (M^3).eigenvalues()
        [2, 2]
    """

    _stored_kind = "residue matrix"

    def __reduce__(self) -> Reduction:
        def data() -> tuple[object, ...]:
            entries = present(field := self.base_ring()).pack(self.list())
            return field, self.dimensions(), entries, self.subdivisions(), self.is_immutable()

        return stored(self._stored_kind, data)

    def lift(self) -> Matrix:
        """
        Return the matrix over `A` whose entries have least degree.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: DrinfeldModule(A, [1, 1, 1]).frobenius_matrix(T^2 + 1).lift()
            [    0 T + 2]
            [    1     2]
        """
        A = self.base_ring().polynomial_ring()
        return matrix(A, *self.dimensions(), [c.lift() for c in self.list()])

    def charpoly(self, var: str = "x", algorithm: str | None = None) -> Polynomial:
        """
        Return the characteristic polynomial, over the base field of this matrix.

        Sage's method may answer over an equal quotient whose variable has another name.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: DrinfeldModule(A, [1, 1, 1]).frobenius_matrix(T^2 + 1).charpoly()
            x^2 + x + 2*Tbar + 1

        ALGORITHM:

        Sage's method. If that would use another quotient, Sage's division-free algorithm runs on
        :meth:`lift`, and the result is reduced.
        """
        field = self.base_ring()
        if PolynomialRing(field, var).base_ring() is field:
            return super().charpoly(var, algorithm)
        # Sage's cache holds the ring over an equal quotient, which its algorithms would use.
        return polynomial_ring(field, var)([field(c) for c in self.lift().charpoly(algorithm="df")])

    @guarded
    def eigenvalues(self, extend: bool = True, algorithm: str | None = None) -> Sequence_generic:
        r"""
        Return the eigenvalues, each as often as its multiplicity.

        INPUT:

        - ``extend`` -- (default: ``True``) whether to take them in the least extension of
          `A / \ell` that has them all, or to leave out those that are not in `A / \ell`
        - ``algorithm`` -- if given, one of Sage's runs instead

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: M = DrinfeldModule(A, [1, 1, 1]).frobenius_matrix(T + 1)
            sage: sorted(M.eigenvalues()), M.eigenvalues(extend=False)
            ([w, 2*w + 2], [])
            sage: prod(M.eigenvalues()) == M.det()
            True

        ALGORITHM:

        Sage factors the characteristic polynomial, over an isomorphic field that is made by ``GF``.
        The degree of the extension is the lcm of the degrees of the factors.
        """
        if algorithm is not None:
            return super().eigenvalues(extend=extend, algorithm=algorithm)
        field, chi = self.base_ring(), self.charpoly(algorithm="df").list()
        if extend:
            field = opened(True, splitting_field, field, chi)
        return Sequence(opened(True, roots, field, chi), universe=field)

    def eigenvectors_left(
        self, other: Matrix | None = None, *, extend: bool = True, algorithm: str | None = None
    ) -> list[tuple[FieldElement, list[Vector], int]]:
        """
        Return each of the :meth:`eigenvalues`, a basis of its eigenspace, and its multiplicity.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: M = DrinfeldModule(A, [1, 1, 1]).frobenius_matrix(T + 1)
            sage: sorted((value, *basis) for value, basis, _ in M.eigenvectors_left())
            [(w, (1, w)), (2*w + 2, (1, 2*w + 2))]

        ALGORITHM:

        For each eigenvalue `x`, Sage's ``left_kernel`` of this matrix minus `x`.
        """
        if other is not None:
            raise NotImplementedError("generalized eigenvectors need a floating-point matrix")
        values = self.eigenvalues(extend, algorithm)
        M = self._over(values.universe())
        return [(x, (M - x).left_kernel().basis(), k) for x, k in Counter(values).items()]

    def _over(self, field: SageField) -> Matrix:
        """Return this matrix over the field of its eigenvalues."""
        return matrix_space(field, self.nrows(), ResidueMatrix)([field(c) for c in self.list()])


def residue_matrix(field: SageField, rows: list[list[FieldElement]]) -> ResidueMatrix:
    """Return the square matrix that has these rows."""
    return matrix_space(field, len(rows), ResidueMatrix)(rows)


def restore_matrix(
    field: SageField,
    shape: tuple[int, int],
    entries: list[Packed],
    subdivisions: tuple[list[int], list[int]],
    is_immutable: bool,
    cls: type = ResidueMatrix,
) -> ResidueMatrix:
    """Rebuild a stored matrix."""
    space = matrix_space(field, shape[0], cls)
    if shape[0] != shape[1]:
        space = typecall(MatrixSpace, field, *shape, False, cls)
    M: ResidueMatrix = space(present(field).unpack(entries))
    if any(subdivisions):
        M.subdivide(*subdivisions)
    if is_immutable:
        M.set_immutable()
    return M
