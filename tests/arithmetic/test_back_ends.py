"""The algorithms that serve every back end."""

import numpy as np
import pytest
from helpers import Quotient, fields, point_count, random_generator
from ring_checks import needs_kernel
from sage.all import GF, matrix

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.arithmetic import companions, thresholds
from sage_drinfeld.arithmetic.backends import choice
from sage_drinfeld.arithmetic.backends.broadcast.ring import kernel
from sage_drinfeld.arithmetic.charpoly import berkowitz, charpoly, krylov
from sage_drinfeld.arithmetic.field import Description
from sage_drinfeld.evaluation import costs as evaluation_costs
from sage_drinfeld.fields.kinds import present


def back_ends(p):
    """The names of those that serve a prime. Words also serve 2, though they are never chosen."""
    names = [name for name, (ring, _) in choice.BACK_ENDS.items() if ring.estimate(p, 1)]
    return [*names, "words"] if p == 2 and kernel else names


@pytest.mark.parametrize("p", [5, 2**61 - 1])
@pytest.mark.parametrize("size", [1, 2, 5, thresholds.KRYLOV_SIZE])
def test_characteristic_polynomials(p, size):
    L = GF((p, 8), "z")
    K = Quotient(p, 8, L.modulus().list())
    generic = matrix(L, size, [L.random_element() for _ in range(size**2)])
    not_cyclic = generic[:1, :1].tensor_product(matrix.identity(L, size))
    for M, methods in [(generic, [berkowitz, krylov]), (not_cyclic, [charpoly])]:
        x = K.encode([c.polynomial() for c in M.list()]).reshape(size, size, 1, -1)
        for method in methods:
            assert [L(c) for c in K.decode(method(K.ring, x))] == M.charpoly().list()
    if size > 1:
        with pytest.raises(ZeroDivisionError):
            krylov(K.ring, x)


@pytest.mark.parametrize(
    "q, n, r", [(2, 65, 2), (2, 24, 15), (8, 43, 3), (9, 17, 4), (2**61 - 1, 9, 2)]
)
@pytest.mark.parametrize("s", [None, 1, 8])
@pytest.mark.parametrize("blocks", [0, 1, 3])
def test_the_number_of_points_on_every_back_end(q, n, r, s, blocks, monkeypatch):
    A, L = fields(q, n)
    g = random_generator(A, L, r)
    expected = point_count(A, g)
    monkeypatch.setattr(evaluation_costs, "stride", lambda *_: s)
    monkeypatch.setattr(thresholds, "conjugation_plan", lambda *_: (blocks, 0))
    monkeypatch.setattr(thresholds, "SINGLE_CONJUGATIONS", 2)
    for name in back_ends(L.characteristic()):
        choice.cached_field.cache_clear()
        monkeypatch.setattr(choice, "back_end", lambda *_, name=name: name)
        assert DrinfeldModule(A, g, name=name).euler_poincare_characteristic() == expected


@needs_kernel
@pytest.mark.parametrize(
    "q, n", [(2, 1), (2, 2), (2, 67), (4, 5), (5, 1), (5, 6), (27, 4), (2**61 - 1, 3)]
)
@pytest.mark.parametrize("r", [1, 2, 4])
def test_a_full_turn(q, n, r, any_processor):
    L = GF(q**n, "z")
    top, t = present(L), L.gen()
    c = [[L.random_element() for _ in range(3)] for _ in range(r)] + [[t, ~t, L.one()]]
    y, expected = top.generator(), []
    for column in zip(*c, strict=True):
        M = shift = matrix.identity(L, r)
        for j in range(n):
            row = [x ** (q**j) for x in column]
            M = matrix([*shift.rows()[1:], [row[0] + row[r] * y, *row[1:r]]]) * M
        expected += [*M.list(), column[r] ** ((q**n - 1) // (q - 1))]
    for name in back_ends(top.p):
        field = choice.BACK_ENDS[name][1](Description(top.p, top.modulus, n))
        for _ in range(20):  # a field in use earns its tables
            M, norm = field.full_turn(field.encode(top.digits(sum(c, []))).reshape(r + 1, 3, -1))
        entries = np.concatenate([M.reshape(r * r, 3, -1), norm[None]]).swapaxes(0, 1)
        assert top.elements(field.decode(entries).reshape(-1, top.degree)) == expected


@pytest.mark.parametrize(
    "r, s, leaves", [(1, 8, 4), (2, 12, 1), (2, 104, 8), (3, 20, 2), (4, 4, 4)]
)
@pytest.mark.parametrize("buffer", [0, thresholds.BUFFER_BYTES])
def test_products_of_companion_matrices(r, s, leaves, buffer, monkeypatch):
    monkeypatch.setattr(thresholds, "companion_plan", lambda *_: (leaves, 0))
    monkeypatch.setattr(thresholds, "BUFFER_BYTES", buffer)
    L = GF(3**5, "z")
    c, points = [[L.random_element() for _ in range(r + 1)] for _ in range(s)], L.gen().powers(4)
    expected = []
    for y in points:
        M = shift = matrix.identity(L, r)
        for row in c:
            M = matrix([*shift.rows()[1:], [row[0] + row[r] * y, *row[1:r]]]) * M
        expected += M.list()
    for name in back_ends(3):
        K = Quotient(3, 5, L.modulus().list(), choice.BACK_ENDS[name][0])
        x, at = (K.encode([v.polynomial() for v in vs]) for vs in (sum(c, []), points))
        M = companions.companion_product(K.ring, x.reshape(s, r + 1, 1, -1))
        values = np.array(list(companions.values(K.ring, M, at[:, None])))
        assert list(map(L, K.decode(values))) == expected
