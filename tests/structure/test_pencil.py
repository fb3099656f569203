"""Kernels of pencils whose Kronecker form is known."""

import numpy as np
import pytest
from sage.all import GF, block_diagonal_matrix, matrix, random_matrix, set_random_seed

from sage_drinfeld.arithmetic.arrays import digit_type
from sage_drinfeld.arithmetic.linear import matrices
from sage_drinfeld.structure.pencil import pencil_kernel


def digits(M):
    return np.array([list(map(int, row)) for row in M], digit_type(int(M.base_ring().order())))


@pytest.mark.parametrize("p", [2, 7, 2**61 - 1, 2**89 - 1])
@pytest.mark.parametrize("degrees", [[0], [3], [0, 1, 1], [2, 9]])
def test_minimal_indices(p, degrees):
    set_random_seed(p % 1000)
    R = GF(p)["y"]
    y = R.gen()

    def kronecker(k):
        """Its left kernel is spanned by one row, of degree ``k``."""
        return matrix(R, k + 1, k, lambda i, j: y * (i == j) - (i == j + 1))

    def invertible(size):
        candidates = iter(lambda: random_matrix(GF(p), size), None)
        return next(M for M in candidates if M.is_invertible())

    # The last block has a chain that starts, and gets stuck.
    blocks = [*map(kronecker, degrees), *(kronecker(2).T for _ in degrees), [[y, 1], [0, y]]]
    form = block_diagonal_matrix([matrix(R, block) for block in blocks])
    pencil = invertible(form.nrows()) * form * invertible(form.ncols())
    terms = (matrix(GF(p), [[f[k] for f in row] for row in pencil]) for k in (0, 1))
    P, Q = (matrices.matrix(p, digits(M)) for M in terms)
    solutions = pencil_kernel(P, Q, len(degrees))
    basis = matrix([[R(column) for column in w.digits().T.tolist()] for w in solutions])
    assert [len(w) - 1 for w in solutions] == degrees == basis.row_degrees()
    assert basis * pencil == 0 and basis.is_reduced()
    with pytest.raises(ArithmeticError, match="wrong rank"):
        pencil_kernel(P, Q, len(degrees) - 1)
