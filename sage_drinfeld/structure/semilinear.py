r"""
Matrices over `\GF{p}` of products by Ore polynomials.

Let `\sigma` be `x \mapsto x^q`. Since `h_i \tau^i \, c \, \tau^j = \sigma^i(c) \, h_i \tau^{i+j}`,
a product by `h` on the left is not linear over `L`. It is linear over `\GF{p}`, so it has a matrix
on the digits of the coefficients `c`, which are their coordinates over `\GF{p}`.
"""

import numpy as np

from ..arithmetic.arrays import Elements
from ..arithmetic.field import Field
from ..arithmetic.linear.matrices import check_size, identity_matrix, zero_matrix
from ..arithmetic.linear.matrix import Matrix
from ..support.progress import steps


def operator_matrix(field: Field, R: Elements) -> Matrix:
    """Return the matrix that sends a vector ``c`` to the sum of the ``sigma^i(c[j]) R[i, j]``."""
    terms, places = R.shape[:2]
    N, R = field.degree, field.prepare(R)
    check_size(field.p, places * N)
    M = zero_matrix(field.p, places * N, R.shape[2] * N)
    monomials = field.from_rows(identity_matrix(field.p, N))[:, 0]
    for block in steps(field.blocks(N, terms + R.shape[2]), "matrix"):
        conjugates = field.prepare(field.conjugates(monomials[block], terms)).swapaxes(0, 1)
        for j in range(places):
            M[j * N + block.start : j * N + block.stop] = field.as_rows(
                field.matmul(conjugates, R[:, j])
            )
    return M


def commutator_matrix(field: Field, h: Elements, powers: Elements, products: Elements) -> Matrix:
    """
    Return the matrix of ``u -> h u - u g``, for ``u`` of degree less than ``len(products)``.

    The caller chooses a basis over ``L`` for the images. In it, ``powers[j]`` holds the coordinates
    of ``tau^j``, and ``products[j]`` the coordinates of ``tau^j g``.
    """
    size = len(products)
    R = np.array([field.mul(powers[i : i + size], h_i) for i, h_i in enumerate(h)])
    R[0] = field.sub(R[0], products)
    return operator_matrix(field, R)
