r"""
A minimal basis of the polynomial rows `w(y)` with `w(y) (P + yQ) = 0`, over `\GF{p}`.

Here `P` and `Q` are square matrices, and `P + yQ` is called a *pencil*. A basis is *minimal* if its
degrees are the least possible. For `w = \sum_k w_k y^k`, the equation says `w_0 P = 0` and
`w_k P = -w_{k-1} Q`.

**Theorem.** Let `P` have the rank of `P + yQ`, and let the rows of `S` span its kernel. There is
then a matrix `F` such that the solutions in power series are the

.. MATH::

    w_k = w_{k-1} F + c_k S,

for any rows `c_k`. Such a series is a polynomial when it reaches zero, which is a relation among
the rows of `SF, SF^2, \dots`. The first relation of each row gives a minimal basis.

The degrees in that basis are Kronecker's minimal indices of the pencil.
"""

from ..arithmetic.linear.echelon import Echelon
from ..arithmetic.linear.krylov import first_relations
from ..arithmetic.linear.matrices import Span, matrix
from ..arithmetic.linear.matrix import Matrix
from ..support.checks import failed_check
from ..support.progress import steps


def pencil_kernel(P: Matrix, Q: Matrix, nullity: int) -> list[Matrix]:
    """
    Return a minimal basis, in order of degree. It is known to have ``nullity`` elements.

    Each element is the matrix whose rows are its coefficients ``w_0, w_1, ...``.
    """
    S, F = _power_series(P, Q, nullity)
    times_F = F.multiplication()
    c, lengths = first_relations(S, times_F)
    w = [matrix(P.p, c[0]) @ S]
    for c_k in steps(c[1:], "solutions"):
        w.append(times_F(w[-1]))
        w[-1].subtract_product(-matrix(P.p, c_k), S)
    rows = w[0].stack(w[1:])
    return [rows[i::nullity][:length] for i, length in enumerate(lengths)]


def _power_series(P: Matrix, Q: Matrix, nullity: int) -> tuple[Matrix, Matrix]:
    """
    Return the matrices ``S`` and ``F`` of the theorem above.

    If ``P`` has a lower rank than ``P + yQ``, the pencil first gets more columns, constant in
    ``y``, which raise that rank and change no solution.
    """
    size = len(P)
    times_Q = Q.transpose().multiplication()

    def linear_terms(combinations: Matrix) -> Matrix:
        return times_Q(combinations.columns(slice(size)))  # an added column has no term in y

    columns = Span(P.p, size)
    _, vanishing = columns.extend(P.transpose())
    # A combination of columns that vanishes at y = 0 is y times a constant column. Every solution
    # is orthogonal to that column too, so it may be added.
    for _ in range(size + 1):
        if len(columns.pivots) >= size - nullity:
            break
        _, vanishing = columns.extend(linear_terms(vanishing))

    echelon = Echelon(columns)
    S = echelon.orthogonal()
    if len(S) != nullity:
        raise failed_check("a set of morphisms has the wrong rank")
    return S, echelon.solution(-linear_terms(echelon.combinations))
