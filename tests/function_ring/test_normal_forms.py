"""Smith's and Hermite's forms and determinants, against their definitions and Sage's minors."""

import random

import numpy as np
import pytest
from helpers import written_as
from sage.all import GF, gcd, matrix, prod, set_random_seed

from sage_drinfeld.arithmetic.polynomials import matrices, ring
from sage_drinfeld.function_ring.batches import BatchConversion
from sage_drinfeld.function_ring.lattices import hermite_form, orthogonal_part, scalar_matrix
from sage_drinfeld.function_ring.ring import function_ring
from sage_drinfeld.function_ring.smith import smith_form

KINDS = "dense", "sparse", "singular", "divisible", "zero"


def random_matrix(A, rows, columns, kind):
    def entry():
        return A.random_element((-1, 2)) if kind != "sparse" or random.random() < 0.3 else 0

    if kind == "singular":
        inner = max(1, min(rows, columns) - 1)
        return random_matrix(A, rows, inner, "dense") * random_matrix(A, inner, columns, "dense")
    M = matrix(A, rows, columns, lambda i, j: entry())
    if kind == "divisible":
        M = (
            matrix.diagonal([A.gen() ** (i // 2) * (A.gen() + 1) ** (i % 2) for i in range(rows)])
            * M
        )
    return M * (kind != "zero")


def determinantal_divisors(M):
    """The monic gcd of the minors of each size, up to the number of columns."""
    A = M.base_ring()
    found = [gcd([A.zero(), *M.minors(k)]) for k in range(1, M.ncols() + 1)]
    return [d.monic() if d else d for d in found]


def span(M):
    """Hermite's form, which Sage leaves unreduced for some matrices unless they are made anew."""
    return matrix(M.base_ring(), list(map(list, M))).hermite_form(include_zero_rows=False)


@pytest.fixture(params=[2, 3, 4])
def A(request):
    random.seed(request.param)
    set_random_seed(request.param)
    return GF(request.param, "a")["T"]


@pytest.mark.parametrize("kind", KINDS)
def test_smiths_form_of_any_shape(A, kind):
    for rows, columns in [(1, 1), (1, 3), (3, 1), (3, 3), (2, 4), (5, 3), (4, 4)]:
        M = random_matrix(A, rows, columns, kind)
        factors, gens = smith_form(list(map(list, M)))
        chain = [A.one()] * (columns - len(factors)) + factors
        assert [prod(chain[: k + 1]) for k in range(columns)] == determinantal_divisors(M)
        # The generators generate, and each is killed by its factor.
        G = matrix(A, len(gens), columns, gens)
        assert span(M.stack(G)) == 1
        assert span(M.stack(matrix.diagonal(A, factors) * G)) == span(M)


def test_smiths_form_of_an_empty_matrix():
    assert smith_form([]) == smith_form([[], []]) == ([], [])


@pytest.mark.parametrize("kind", KINDS)
def test_hermites_form_of_an_orthogonal_part(A, kind):
    for size in (1, 2, 4):
        a = A.gen() ** 2 * A.random_element(2)
        columns, lattice = random_matrix(A, 2, size, kind), scalar_matrix(A.one(), size)
        for column in columns:
            lattice = orthogonal_part(lattice, list(column), a)
        H = matrix(hermite_form(lattice))
        assert span(H) == span(matrix(lattice)) and H.is_triangular("lower")
        assert all(H[j, j].is_monic() for j in range(size))
        assert all(H[i, j].degree() < H[j, j].degree() for i in range(size) for j in range(i))
        assert not any(x % a for x in (H * columns.T).list())
        # Its index is the order of the image of the dot products in (A / a)^2.
        image = span(columns.T.stack(matrix.diagonal([a, a])))
        assert (H.det() * image.det()).monic() == (a * a).monic()


def as_batch(conversion, some):
    f = ring.concatenated([conversion.batch_of(x) for M in some for x in M.list()])
    return np.moveaxis(f.reshape(*f.shape[:2], len(some), *some[0].dimensions()), 2, -1).copy()


@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_batches_of_determinants(A, size):
    conversion = BatchConversion(A)
    Ms, Ns = ([random_matrix(A, size, size, kind) for kind in KINDS * 4] for _ in range(2))

    def determinants(some):
        return conversion.polynomials(
            matrices.determinant(conversion.Fq, as_batch(conversion, some))
        )

    of_M, of_N = determinants(Ms), determinants(Ns[::-1])
    assert of_M == [M.det() for M in Ms] == determinants([M.T for M in Ms])
    products = [M * N for M, N in zip(Ms, Ns[::-1], strict=True)]
    assert determinants(products) == [x * y for x, y in zip(of_M, of_N, strict=True)]


@pytest.mark.parametrize("size", [1, 2, 4])
def test_batches_of_normal_forms(A, size):
    conversion = BatchConversion(A)
    F, Ms = conversion.Fq, [random_matrix(A, size, size, kind) for kind in KINDS * 2]
    Ds = [A.gen() ** 3 * A.random_element(2) for _ in Ms]
    batch, D = as_batch(conversion, Ms), ring.concatenated(list(map(conversion.batch_of, Ds)))
    factors = list(map(conversion.polynomials, matrices.invariant_factors(F, batch, D, size)))
    basis = matrices.triangular_basis(F, batch, D)
    for k, (M, d) in enumerate(zip(Ms, Ds, strict=True)):
        lattice = M.T.stack(matrix.diagonal([d] * size))
        chain = [f[k] for f in factors]
        assert [prod(chain[: i + 1]) for i in range(size)] == determinantal_divisors(lattice)
        entries = conversion.polynomials(basis[..., k].reshape(*basis.shape[:2], -1))
        B = matrix(A, size, size, entries)
        assert B.is_triangular("lower") and span(B.T) == span(lattice)


@pytest.mark.parametrize("form, q", [("plain", 9), ("zmod", 5), ("sparse", 3), ("tower base", 4)])
def test_the_plain_ring_is_built_from_A_alone(form, q):
    A = written_as(form, q, 1)[0]
    copy = function_ring(A)
    f, g = A.random_element(4), A.random_element(3)
    assert copy.given(copy.plain(f) * copy.plain(g)) == f * g
    assert copy.polynomials(copy.digits([copy.plain(f)], 7)) == [copy.plain(f)]
