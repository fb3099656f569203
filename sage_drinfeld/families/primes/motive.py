r"""
The matrices over `A = \GF{q}[T]` from which the structure of a batch of modules is read.

The modules are `\phi_T = g_0 + g_1 \tau + \dots + g_r \tau^r`, over a field `L` of degree `n`.
Their *motive* is `L\{\tau\}`, on which `T` acts as right multiplication by `\phi_T`. It is free
over `L[T]` with the basis `1, \tau, \dots, \tau^{r-1}`, and `\tau^r = \sum_k C_k \tau^k`, where

.. MATH::

    C_0 = (T - g_0) / g_r, \qquad C_k = -g_k / g_r.

Let `z` generate `L`. In the basis `1, z, \dots, z^{n-1}`, a polynomial over `L` has `n`
*components* in `A`. So an element of the motive is a row of `nr` elements of `A`.

Let `\sigma` be `x \mapsto x^q`. Let `x_j` be `\sigma^{-j}` of the coordinates of `\tau^j`, and
`w_j` the last entry of `x_j`. To multiply by `\tau` on the left shifts `x_j`, and adds `w_j` times
the vector `\sigma^{-j-1}(C)`. Unrolled, that says

.. MATH::

    x_j[k] = \delta_{jk} + \sum_{t=0}^{k} w_{j-1-t} \; \sigma^{t-j}(C_{k-t}).

So only the `w_j` are needed at every step. Where `n` divides `j`, the map `\sigma^{-j}` does
nothing, and `x_j` holds the coordinates of a power of the Frobenius `\pi = \tau^n`.
"""

import numpy as np

from ...arithmetic.arrays import Digits, Elements
from ...arithmetic.field import Field
from ...arithmetic.polynomials.ring import negative
from ...arithmetic.polynomials.scalars import Batch
from ...evaluation.recurrence import recurrence_coefficients
from ..batches import BatchArithmetic, encoded


def frobenius_powers(arithmetic: BatchArithmetic, digits: Digits) -> Batch:
    """
    Return the matrices whose rows are ``pi, ..., pi^(r - 1)``, as elements of the motive.

    ``digits`` are those of ``g_0, ..., g_r``, and ``arithmetic`` allows sums of ``r + 1`` products.

    The first column is the first component of the coordinate of 1. Next come the first components
    of the other coordinates, then their second components, and so on. The other components of the
    coordinate of 1 come last. If ``g_1`` is nonzero in every module, those last ``n - 1`` columns
    are left out, since they lie in the span over ``A`` of columns 1 to ``n (r - 1)``. The proof is
    in ``doc/mathematics.rst``.
    """
    n, r, count = arithmetic.field.n, arithmetic.shape.r, digits.shape[-1]
    end = 1 + n * (r - 1)
    last = 0 if digits[1].max(axis=0).all() else n - 1
    M = arithmetic.shape.Fq.zeros((r - 1) * n // r + 1, r - 1, end + last, count)
    size = -(-arithmetic.size // 4)  # a module has polynomials here, in place of single elements
    for start in range(0, count, size):
        batch = slice(start, start + size)
        g = encoded(arithmetic.field, digits[..., batch])
        for (i, k), x in _coordinates_of_powers(arithmetic.field, g).items():
            row = M[: len(x), :, i - 1, :, batch]
            components = arithmetic.coordinates(x, row.shape[-1]).swapaxes(1, 2)
            if k:
                row[:, :, k : end : r - 1] = components
            else:
                row[:, :, 0], row[:, :, end:] = components[:, :, 0], components[:, :, 1 : 1 + last]
    return M


def _coordinates_of_powers(field: Field, g: Elements) -> dict[tuple[int, int], Elements]:
    """Return the coordinate of ``tau^k`` in ``pi^i``, by ``(i, k)``, as a polynomial over ``L``."""
    n, r, batch = field.n, len(g) - 1, g.shape[1]
    # Each conjugate lists the constant terms of C_0, ..., C_(r - 1), and then 1 / g_r.
    C = field.conjugates(recurrence_coefficients(field, g, field.inverse(g[r])), n)
    w: dict[int, Elements] = {}

    def x(j: int, k: int) -> Elements:
        if j < r:
            return field.ones(1, batch) if j == k else field.zeros(1, batch)
        terms = field.zeros(k + 2, (j - k) // r + 1, batch)
        factors = [C[(t - j) % n][k - t] for t in range(k + 1)] + [C[(k - j) % n][r]]
        for t in range(k + 1):
            if (earlier := w.get(j - 1 - t)) is not None:
                terms[t, : len(earlier)] = earlier
        terms[k + 1, 1:] = terms[k, :-1]  # the term T / g_r of C_0
        return field.dot(np.stack(factors), terms)

    found: dict[tuple[int, int], Elements] = {}
    for j in range(1, (r - 1) * n + 1):
        if j >= r - 1:
            w[j] = x(j, r - 1)
            w.pop(j - r - 1, None)
        if j % n == 0:
            found |= {(j // n, k): w[j] if k == r - 1 <= j else x(j, k) for k in range(r)}
    return found


def characteristic_matrices(arithmetic: BatchArithmetic, digits: Digits) -> Batch:
    """
    Return the matrices ``T - phi_T`` of size ``n``, where ``phi_T`` acts on ``L``.

    Their cokernels are the modules of points. ``digits`` are those of ``g_0, ..., g_r``.
    """
    field, Fq, count = arithmetic.field, arithmetic.shape.Fq, digits.shape[-1]
    g, n = encoded(field, digits), field.n
    basis = np.eye(n, field.degree, dtype=Fq.dtype)[..., None].repeat(count, axis=2)
    images = field.dot(g, field.conjugates(encoded(field, basis), len(g)))
    phi_T = np.moveaxis(arithmetic.coordinates(images, count), 2, 0)[None].astype(Fq.dtype)
    identity = Fq.integer(1, n, n, count) * np.eye(n, dtype=Fq.dtype)[..., None]
    return np.concatenate([negative(Fq, phi_T), identity])
