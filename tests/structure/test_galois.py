"""Torsion over an extension, its matrices, and the Weil pairing."""

import pytest
from helpers import FORMS, fields, plain, random_module, random_unit, run_python, written_as
from sage.all import GF, divisors, dumps, loads, prod

from sage_drinfeld import DrinfeldModule


def value(u, x):
    return plain(u.operator_eval(u.base_ring()(x)))


def splitting_degree(phi, a, most):
    """The least ``k`` with ``pi^k = 1`` modulo the separable part of ``phi_a``, by Ore division."""
    h, pi = phi(a), phi.frobenius_endomorphism().ore_polynomial()
    h, power = h.parent()(h.list()[h.valuation() :]), pi.parent().one()
    for k in range(1, most + 1):
        power = (pi * power).right_quo_rem(h)[1]
        if not (power - 1).right_quo_rem(h)[1]:
            return k
    return None


def small_torsion(q, n, r, level):
    """A random module whose torsion of this level lies in a small field."""
    for _ in range(300):
        phi = random_module(q, n, r)
        a = level(phi.function_ring().gen())
        if a.gcd(phi.characteristic()) == 1 and splitting_degree(phi, a, 30):
            return phi, a, phi.torsion(a, extend=True)
    raise AssertionError


@pytest.mark.parametrize(
    "q, n, r", [(2, 1, 2), (2, 3, 3), (3, 2, 2), (4, 2, 2), (5, 1, 1), (9, 1, 2)]
)
def test_the_field_is_the_least_that_holds_the_torsion(q, n, r):
    for m in (1, n):
        phi = random_module(q, n, r, m)
        T, characteristic = phi.function_ring().gen(), phi.characteristic()
        for a in (T**0, T, T**2, -(T**2) + T + 1, characteristic, T * characteristic**2):
            if not (k := splitting_degree(phi, a, 60)):
                continue
            V, image = phi.torsion(a, extend=True), phi(a)
            assert V.zero().parent().cardinality() == q ** (n * k)
            assert V.cardinality() == q ** (image.degree() - image.valuation())
            assert not any(value(V.drinfeld_module()(a), x) for x in V.gens())
            assert (V.drinfeld_module() is phi) == (k == 1)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("q, n", [(3, 2), (4, 2), (2, 1)])
def test_every_way_to_write_the_field(form, q, n):
    if (written := written_as(form, q, n)) is None:
        pytest.skip("the form does not apply")
    A, L = written
    phi = DrinfeldModule(A, [random_unit(L) for _ in range(3)])
    a = A.gen() ** 2 if q < 4 else A.gen()
    V = phi.torsion(a, extend=True)
    psi, M = V.drinfeld_module(), V.zero().parent()
    x, y = random_unit(L), random_unit(L)
    assert M(x) * M(y) == M(x * y) and M(x) + M(y) == M(x + y)
    assert psi == phi.change_A_field(M) and phi.torsion(a, extend=True) == V
    F, chi = V.matrix(phi.frobenius_endomorphism()), phi.frobenius_charpoly()
    assert F.base_ring() is A and V.invariants() == (a, a)
    assert (
        (F[0, 0] + F[1, 1] + chi[1]) % a
        == (F[0, 0] * F[1, 1] - F[0, 1] * F[1, 0] - chi[0]) % a
        == 0
    )
    assert psi.determinant().torsion(a).order(psi.weil_pairing(a, V.gens())) == a
    assert psi.isogeny(V.gens()).ore_polynomial() == psi(a).right_monic()
    assert loads(dumps(V)).matrix(phi.frobenius_endomorphism()) == F


def test_fields_of_one_size_get_their_own_extensions():
    A = GF(4, "a")["T"]
    for _ in range(4):
        L = written_as("modulus", 4, 2)[1]
        phi = DrinfeldModule(A, [L.one(), 0, 1])
        V = phi.torsion(A.gen() ** 4, extend=True)
        M = V.zero().parent()
        assert M(L.gen()).minpoly() == L.modulus() and M(A.base_ring().gen()) == M(
            L(A.base_ring().gen())
        )
        assert V.drinfeld_module() == phi.change_A_field(M) != phi


def test_stored_torsion_keeps_its_embedding(tmp_path):
    A, z = GF(9, "a")["T"], GF(9, "a").extension(2, "stored").gen()
    phi = DrinfeldModule(A, [z, 1, z + 1])
    V = phi.torsion(A.gen(), extend=True)
    (tmp_path / "V").write_bytes(dumps((phi, V)))
    code = """
from sage.all import loads
phi, V = loads(open("V", "rb").read())
print(V.matrix(phi.frobenius_endomorphism()).list(), V.zero().parent()(phi.gen()[0]))
"""
    expected = f"{V.matrix(phi.frobenius_endomorphism()).list()} {V.zero().parent()(z)}"
    assert run_python(code, cwd=tmp_path) == expected and V.drinfeld_module() is not phi


@pytest.mark.parametrize("q, n, r", [(2, 3, 2), (3, 2, 2), (2, 2, 3), (4, 1, 2)])
def test_matrices_of_endomorphisms(q, n, r):
    phi, a, V = small_torsion(q, n, r, lambda T: T**2)
    psi, pi, T = V.drinfeld_module(), phi.frobenius_endomorphism(), a.parent().gen()
    F = V.matrix(pi)
    assert F.rows() == [F.row_space().ambient_module()(V.coordinates(x**q**n)) for x in V.gens()]
    assert not any(c % a for c in F.charpoly("X") - phi.frobenius_charpoly())
    assert V.matrix(psi.frobenius_endomorphism()) == 1 and V.matrix(T + 1) == T + 1
    assert V.matrix(pi.ore_polynomial()) == V.matrix(psi.ore_variable() ** n) == F
    assert V.matrix(phi.hom(0)) == V.matrix(a) == 0
    f, g = psi.Hom(psi).basis()[-1], psi.hom(psi.ore_variable() ** n)
    assert V.matrix(f * g) == V.matrix(g) * V.matrix(f) % a
    if phi.frobenius_charpoly().is_irreducible():
        assert V.matrix(phi.endomorphism_order()(pi)) == F
    prime = phi.torsion(T, extend=True).matrix(pi).change_ring(a.base_ring())
    assert prime.is_similar(phi.frobenius_matrix(T).apply_map(lambda c: c.lift()[0]))


@pytest.mark.parametrize(
    "q, n, r, level",
    [
        (3, 2, 1, lambda T: T**3 + T),
        (3, 2, 2, lambda T: T**2),
        (5, 1, 2, lambda T: T**2 + 2),
        (4, 2, 2, lambda T: T**2 + T),
        (2, 3, 3, lambda T: T**3 + T**2),
        (3, 2, 3, lambda T: T + 1),
        (2, 2, 4, lambda T: T**2),
        (3, 1, 4, lambda T: T),
    ],
)
def test_the_weil_pairing(q, n, r, level):
    phi, a, V = small_torsion(q, n, r, level)
    psi, A = V.drinfeld_module(), phi.function_ring()
    target, basis = psi.determinant(), V.gens()
    assert target == phi.determinant().change_A_field(V.zero().parent())
    assert (
        phi.determinant().frobenius_charpoly()[0] == (-1) ** (r - 1) * phi.frobenius_charpoly()[0]
    )
    w = psi.weil_pairing(a, basis)
    assert target.points().order(w) == a  # so it is not degenerate
    for _ in range(4):
        xs = [V.random_element() for _ in range(r)]
        paired = psi.weil_pairing(A.ideal(a), iter(xs))
        # An alternating form that is linear over A is a determinant.
        det = V.matrix(1).parent()(list(map(V.coordinates, xs))).det()
        assert paired == value(target(det), w) == psi.weil_pairing(-a, xs)
        assert psi.weil_pairing(a, [x**q**n for x in xs]) == paired**q**n
    if r > 1:
        assert psi.weil_pairing(a, [basis[0], *basis[:-1]]) == 0
    assert psi.weil_pairing(1, [0] * r) == 0


@pytest.mark.parametrize("q, n, r", [(2, 8, 2), (3, 4, 3), (4, 3, 2), (7, 1, 1)])
def test_the_isogeny_of_some_points(q, n, r):
    phi = random_module(q, n, r)
    points, T = phi.points(), phi.function_ring().gen()
    cofactors = [prod(f for f, _ in points.invariants()[-1].factor()[:k]) for k in range(3)]
    for xs in (
        [],
        [0],
        *(
            [value(phi(T**0 * c), points.random_element()) for _ in range(k)]
            for c in cofactors
            for k in (1, 2)
        ),
    ):
        generated = {points.zero()}
        for x in (value(phi(T**i), x) for x in xs for i in range(n)):
            generated = {y + c * x for y in generated for c in T.base_ring()}
        f = phi.isogeny(xs)
        u = f.ore_polynomial()
        assert q ** u.degree() == len(generated) and u.is_monic()
        assert not any(value(u, x) for x in generated) and u * phi.gen() == f.codomain().gen() * u
        assert len(xs) != 1 or phi.isogeny(xs[0]) == f
    assert phi.isogeny(points).ore_polynomial() == phi.ore_variable() ** n - 1


def test_bad_input():
    A, L = fields(3, 2)
    T, phi = A.gen(), DrinfeldModule(A, [L.gen(), 1, 1])
    V = phi.torsion(T, extend=True)
    psi, (x, y) = V.drinfeld_module(), V.gens()
    other = DrinfeldModule(A, [L.gen(), 2, 1]).frobenius_endomorphism()
    large = A.irreducible_element(5)
    for call, words in [
        (lambda: phi.torsion(0, extend=True), "no finite field"),
        (
            lambda: phi.torsion(A.irreducible_element(60), extend=True),
            "degree.*above the limit of 2048",
        ),
        (lambda: psi.weil_pairing(T, [x]), "2 points, not 1"),
        (lambda: psi.weil_pairing(T + 1, [x, y]), "not a point that T \\+ 1 kills"),
        (lambda: psi.weil_pairing(0, [x, y]), "nonzero"),
        (lambda: phi.weil_pairing(T, [x, y]), "drinfeld_module"),
        (lambda: phi.isogeny([x, y]), "drinfeld_module"),
        (lambda: V.matrix(other), "another Drinfeld module"),
        (lambda: V.matrix(phi.ore_variable()), "not an endomorphism"),
        (
            lambda: psi.isogeny(x).kernel_points().matrix(psi.ore_variable() ** 2),
            "among themselves",
        ),
        (lambda: phi.frobenius_matrix(T**2), "extend=True"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
    rank_one = DrinfeldModule(A, [L.gen(), 1])  # there the Frobenius is an element of A
    trace = rank_one.frobenius_trace()
    order = next(k for k in divisors(242 * 162) if pow(trace, k, large * T**5) == 1)
    with pytest.raises(ValueError, match=f"the degree {order} over"):
        rank_one.torsion(large * T**5, extend=True)
