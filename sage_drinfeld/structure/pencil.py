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

from ..arithmetic.arrays import Digits
from ..arithmetic.linear import rows
from ..arithmetic.linear.echelon import Echelon
from ..arithmetic.linear.krylov import first_relations
from ..arithmetic.linear.matrices import LinearMap, Span, product
from ..support.checks import failed_check
from ..support.progress import steps


def pencil_kernel(p: int, P: Digits, Q: Digits, nullity: int) -> list[Digits]:
    """
    Return a minimal basis, in order of degree. It is known to have ``nullity`` elements.

    Each element is the array of its coefficients ``w_0, w_1, ...``.
    """
    S, F = _power_series(p, P, Q, nullity)
    c, lengths = first_relations(p, S, F)
    w = rows.zeros(p, len(c), nullity, len(P))
    w[0] = product(p, c[0], S)
    for k in steps(range(1, len(c)), "solutions"):
        w[k] = (F(w[k - 1]) + product(p, c[k], S)) % p
    return [w[:length, i] for i, length in enumerate(lengths)]


def _power_series(p: int, P: Digits, Q: Digits, nullity: int) -> tuple[Digits, LinearMap]:
    """
    Return the matrices ``S`` and ``F`` of the theorem above.

    If ``P`` has a lower rank than ``P + yQ``, the pencil first gets more columns, constant in
    ``y``, which raise that rank and change no solution.
    """
    size = len(P)
    times_Q = LinearMap(p, Q.T)

    def linear_terms(combinations: Digits) -> Digits:
        return times_Q(combinations[:, :size])  # an added column has no term in y

    columns = Span(p, size)
    _, vanishing = columns.extend(P.T)
    # A combination of columns that vanishes at y = 0 is y times a constant column. Every solution
    # is orthogonal to that column too, so it may be added.
    for _ in range(size + 1):
        if len(columns.pivots) >= size - nullity:
            break
        _, vanishing = columns.extend(linear_terms(vanishing))

    echelon = Echelon(p, columns)
    S = echelon.orthogonal()
    if len(S) != nullity:
        raise failed_check("a set of morphisms has the wrong rank")
    F = echelon.solution(-linear_terms(echelon.combinations).T % p)
    return S, LinearMap(p, F)
