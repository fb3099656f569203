r"""
Matrices over `\GF{p}` of products by Ore polynomials.

Let `\sigma` be `x \mapsto x^q`. Since `h_i \tau^i \, c \, \tau^j = \sigma^i(c) \, h_i \tau^{i+j}`,
a product by `h` on the left is not linear over `L`. It is linear over `\GF{p}`, so it has a matrix
on the digits of the coefficients `c`, which are their coordinates over `\GF{p}`.
"""

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.field import Field
from ..arithmetic.linear import rows
from ..support import limits
from ..support.progress import steps


def operator_matrix(field: Field, R: Elements) -> Digits:
    """Return the matrix that sends a vector ``c`` to the sum of the ``sigma^i(c[j]) R[i, j]``."""
    terms, places = R.shape[:2]
    size = places * field.degree
    limits.check_matrix_of_digits(field.p, size, size)
    basis = field.encode(rows.identity(field.p, field.degree))
    conjugates = field.prepare(field.conjugates(basis, terms)).swapaxes(0, 1)
    images = (field.matmul(conjugates, R[:, j]) for j in steps(range(places), "matrix"))
    return rows.flat(np.concatenate([field.decode(image) for image in images]))


def commutator_matrix(field: Field, h: Elements, powers: Elements, products: Elements) -> Digits:
    """
    Return the matrix of ``u -> h u - u g``, for ``u`` of degree less than ``len(products)``.

    The caller chooses a basis over ``L`` for the images. In it, ``powers[j]`` holds the coordinates
    of ``tau^j``, and ``products[j]`` the coordinates of ``tau^j g``.
    """
    size = len(products)
    R = np.array([field.mul(powers[i : i + size], h_i) for i, h_i in enumerate(h)])
    R[0] = field.sub(R[0], products)
    return operator_matrix(field, R)
