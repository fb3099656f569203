r"""
Taelman's class module `H = K_\infty / (A + \exp K_\infty)`, where `K_\infty = \GF{q}((u))` and
`u = 1/T`. The ring `A = \GF{q}[T]` acts on it through `\phi_T = T + g_1 \tau + \dots + g_r \tau^r`,
whose exponential is `\exp`.

**Theorem.** Let `k \ge 1` be so large that `\deg g_i < k (q^i - 1)` for each `i`. The exponential
then maps the series of valuation at least `k` onto themselves, and `\exp K_\infty` is the submodule
that they generate. The quotient `V` of `K_\infty` by those series and `A` has the basis
`u, \dots, u^{k-1}`.

Let `T` act on `V` by the terms of `\phi_T(x)` that lie in `V`. Then `H` is `V` modulo the
submodule that the terms of `\phi_T(u^k)` generate, and those terms are just `u^{k-1}`.
"""

from collections.abc import Sequence

import numpy as np

from ..arithmetic.arrays import Digits
from ..arithmetic.linear import rows
from ..arithmetic.linear.matrices import check_size, identity_matrix, matrix, zero_matrix
from ..arithmetic.linear.matrix import Matrix
from ..function_ring.action import Action
from ..function_ring.ring import FunctionRing
from ..function_ring.smith import smith_form
from ..support.types import Polynomial


def class_module(A: FunctionRing, g: Sequence[Polynomial]) -> list[Polynomial]:
    """Return the invariant factors of the class module. All polynomials lie in ``A.ring``."""
    q = A.p**A.e
    dimension = max(int(c.degree()) // (q**i - 1) for i, c in enumerate(g, start=1))  # k - 1
    if not dimension:
        return []
    check_size(A.p, size := dimension * A.e)
    action = Action(
        A, _matrix_of_T(A, g, dimension), lambda x: rows.flat(A.multiples(x.reshape(-1, A.e)))
    )
    killed = rows.zeros(A.p, size)
    killed[-A.e] = 1
    _, relations = action.presentation(identity_matrix(A.p, size), [killed])
    # The first generator is u^(k - 1), which is 0 in H, so its row and its column go.
    return smith_form([row[1:] for row in relations[1:]])[0]


def _matrix_of_T(A: FunctionRing, g: Sequence[Polynomial], dimension: int) -> Matrix:
    """Return the matrix over ``GF(p)`` of ``T`` on the space with the basis ``u, u^2, ...``."""
    p, e, powers = A.p, A.e, np.arange(1, dimension + 1)
    coefficients = [A.digits([c], c.degree() + 1)[0] for c in (A.ring.gen(), *g)]
    M = zero_matrix(p, dimension * e, dimension * e)
    for j in range(1, dimension + 1):
        image: Digits = rows.zeros(p, dimension, e)
        for i, c in enumerate(coefficients):
            # In the product of c and u^(j q^i), the power u^n has the coefficient of T^(j q^i - n).
            if (top := j * p ** (e * i)) < dimension + len(c):
                has_term = (top - len(c) < powers) & (powers <= top)
                image[has_term] = (image[has_term] + c[top - powers[has_term]]) % p
        M[(j - 1) * e : j * e] = matrix(p, rows.flat(A.multiples(image)))
    return M
