from itertools import product

import pytest
from helpers import fields, plain, random_module, written_as
from sage.all import GF, OrePolynomialRing, loads, prod
from sage.all import TestSuite as Suite

from sage_drinfeld import TwistedPolynomialRing
from sage_drinfeld.arithmetic import thresholds
from sage_drinfeld.arithmetic.backends import choice
from sage_drinfeld.ore import costs
from sage_drinfeld.ore.costs import OreCosts
from sage_drinfeld.ore.element import SagePolynomial


def rings(q, n):
    A, L = fields(q, n)
    sigma = L.frobenius_endomorphism(A.base_ring().degree())
    sages = OrePolynomialRing(L, sigma, "tau", polcast=False)
    return TwistedPolynomialRing(L, A.base_ring(), "tau"), sages


@pytest.fixture
def batched(request, monkeypatch):
    """Send everything to arrays, or nothing, or leave the choice to the package."""
    if request.param is not None:
        for name in ("prefers_arrays", "prefers_array_euclid", "prefers_array_values"):
            monkeypatch.setattr(OreCosts, name, lambda *_: request.param)


@pytest.mark.parametrize("batched", [False, True, None], indirect=True)
@pytest.mark.parametrize("q, n", [(2, 2), (4, 3), (5, 37), (2, 70), (2**61 - 1, 3)])
def test_against_sage(q, n, batched):
    S, R = rings(q, n)
    for da, db in [(-1, 2), (0, 0), (1, 0), (2, 5), (5, 5), (80, 3), (75, 34)]:
        a, b = R.random_element((da, da)), R.random_element((db, db))
        assert (S(a) * S(b)).list() == (a * b).list()
        assert (S(b) * S(a)).list() == (b * a).list()
        assert [f.list() for f in S(a).right_quo_rem(S(b))] == [
            f.list() for f in a.right_quo_rem(b)
        ]
        x = S.base_ring().random_element()
        assert S(a).operator_eval(x) == a.operator_eval(x)
        assert S(a).multi_point_evaluation([x, 1]) == [a.operator_eval(x), sum(a)]
        assert (S(a) * x).list() == (a * R(x)).list()


@pytest.mark.parametrize("batched", [False, True], indirect=True)
def test_the_untwisted_ring_is_a_polynomial_ring(batched):
    S, R = TwistedPolynomialRing(GF(9), GF(9)), GF(9)["x"]
    a, b = R.random_element(80), R.random_element(35)
    assert (S(a.list()) * S(b.list())).list() == (a * b).list()
    assert [R(f.list()) for f in S(a.list()).right_quo_rem(S(b.list()))] == list(a.quo_rem(b))


@pytest.mark.parametrize("batched", [True, None], indirect=True)
@pytest.mark.parametrize("q, n", [(3, 2), (2, 2), (4, 5), (5, 11), (2, 70), (2**89 - 1, 2)])
@pytest.mark.parametrize("back_end", [None, "spectral"])
@pytest.mark.sampled(3)
def test_euclid_and_powers_on_both_sides(q, n, batched, back_end, monkeypatch):
    if back_end:
        monkeypatch.setattr(choice, "back_end", lambda *_: back_end)
    S, R = rings(q, n)
    c = R.random_element(2)

    def lists(result):
        return [f.list() for f in result] if isinstance(result, tuple) else result.list()

    for da, db in [(0, 0), (1, 4), (6, 6), (19, 2), (13, 7)]:
        a, b = R.random_element(da), R.random_element(db)
        for side, x, y in [("right", a * c, b * c), ("left", c * a, c * b), ("left", a, b)]:
            for name, monic in product(["gcd", "xgcd", "lcm", "xlcm"], [True, False]):
                ours, sages = (getattr(u, f"{side}_{name}") for u in (S(x), x))
                assert lists(ours(S(y), monic=monic)) == lists(sages(y, monic=monic)), (side, name)
            ours, sages = (getattr(u, f"{side}_quo_rem") for u in (S(x), x))
            assert lists(ours(S(y))) == lists(sages(y))
            ours, sages = (getattr(u, f"{side}_power_mod") for u in (S(c), c))
            assert all(lists(ours(k, S(a))) == lists(sages(k, a)) for k in (1, 7, 12))
        assert lists(S(a) ** 3) == lists(a**3) and lists(S(a).conjugate(-2)) == lists(
            a.conjugate(-2)
        )
        assert S(a).right_gcd(S.zero()) == a and S.zero().left_gcd(S(a)) == R.zero().left_gcd(a)


@pytest.mark.parametrize("batched", [False, True], indirect=True)
@pytest.mark.parametrize(
    "q, n, r", [(2, 1, 1), (4, 3, 2), (5, 7, 3), (2, 70, 2), (2**61 - 1, 2, 2)]
)
def test_images_and_their_action(q, n, r, batched):
    phi = random_module(q, n, r)
    A, x = phi.function_ring(), plain(phi.gen()[r])
    for degree in (-1, 0, 1, 2, 9, 26):
        a, expected, value = A.random_element(degree), phi.ore_polring().zero(), 0 * x
        for c in reversed(a.list()):
            expected = (
                SagePolynomial._mul_(expected, phi.gen()) + c if n > 1 else expected * phi.gen() + c
            )
            value = c * x + sum(plain(g) * value ** (q**i) for i, g in enumerate(phi.gen()))
        assert phi(a) == expected and phi.action()(a, x) == value


@pytest.mark.parametrize("batched", [True], indirect=True)
@pytest.mark.parametrize("buffer", [1, 5000])
def test_small_buffers(batched, buffer, monkeypatch):
    monkeypatch.setattr(thresholds, "BUFFER_BYTES", buffer)
    S, R = rings(3, 11)
    a, b, x = R.random_element(40), R.random_element(6), S.base_ring().gen()
    assert S(a) * S(b) == a * b
    assert S(a).right_quo_rem(S(b)) == a.right_quo_rem(b)
    assert S(a).operator_eval(x) == a.operator_eval(x)


@pytest.mark.parametrize("degree", [-1, 0, 2, 3, 11, 12, 100])
def test_adic_expansion(degree):
    S, R = rings(9, 7)
    f, g = R.random_element((degree, degree)), R.random_element(3)
    digits = S(f).adic_expansion(g)
    assert len(digits) == degree // 3 + 1 and all(digit.degree() < 3 for digit in digits)
    total = R.zero()
    for digit in reversed(digits):
        total = total * g + R(digit)
    assert total == f
    with pytest.raises(ValueError, match="positive degree"):
        S(f).adic_expansion(1)


def test_mixes_with_sages_ring():
    S, R = rings(5, 3)
    a, b = S.random_element(4), R.random_element(3)
    assert isinstance(S, OrePolynomialRing)
    assert a * b == R(a) * b and b * a == b * R(a) and (a + b).parent() is S
    assert hash(a) == hash(R(a))
    assert a**3 == R(a) ** 3 and a**0 == 1 and a**-1 * a == 1
    L = S.base_ring()
    assert not S.has_coerce_map_from(OrePolynomialRing(L, L.frobenius_endomorphism(2), "tau"))
    with pytest.raises(ZeroDivisionError):
        a.right_quo_rem(S.zero())


@pytest.mark.parametrize("form, q, n", [("plain", 5, 3), ("plain", 4, 2), ("quotient", 3, 3)])
def test_keeps_sages_methods(form, q, n):
    A, L = written_as(form, q, n)
    S = TwistedPolynomialRing(L, A.base_ring(), "tau")
    a, b = S.random_element(3, monic=True), S.random_element(2, monic=True)
    f = a * b
    assert f.factor().value() == f
    assert f.reduced_norm() == a.reduced_norm() * b.reduced_norm()
    assert f.left_quo_rem(a) == (b, 0) and f.right_gcd(b) == b
    assert S(S.center().gen()) == S.gen() ** n
    assert f / b == a
    assert loads(f.dumps()) == f
    Suite(S).run(raise_on_failure=True)


@pytest.mark.parametrize(
    "form, q, n",
    [("plain", 2, 2), ("plain", 2, 3), ("plain", 4, 2), ("quotient", 3, 2), ("plain", 3, 1)],
)
def test_irreducible_divisors_against_brute_force(form, q, n):
    A, L = written_as(form, q, n)
    S = TwistedPolynomialRing(L, A.base_ring(), "tau")
    pi, monic = S.gen() ** n, [S([*c, 1]) for d in (1, 2) for c in product(L, repeat=d)]
    irreducible = [f for f in monic if f.degree() == 1 or all(f % g for g in monic[: len(L)])]
    quadratic = next(f for f in A.polynomials(2) if f.is_monic() and f.is_irreducible())
    central = sum(S([L(c)]) * pi**i for i, c in enumerate(quadratic))
    for u in (pi - 1, S([L.gen()]) * (pi - 1) * S.gen() * monic[1], central, monic[1] * central):
        for side in ("right", "left"):
            expected = {f for f in irreducible if getattr(f, f"{side}_divides")(u)}
            found = list(getattr(u, f"{side}_irreducible_divisors")())
            assert len(found) == len(expected) and set(found) == expected
            one = getattr(u, f"{side}_irreducible_divisor")
            assert {one(), one(uniform=True)} <= expected
        for factorization in (u.factor(), u.factor(uniform=True)):
            assert factorization.value() == u and {f for f, _ in factorization} <= set(irreducible)
    every = list((pi - 1).factorizations())
    assert {f.value() for f in every} == {pi - 1}
    assert (
        len(set(map(str, every)))
        == len(every)
        == prod((q**k - 1) // (q - 1) for k in range(1, n + 1))
    )


@pytest.mark.parametrize("q, n", [(2, 17), (4, 9), (2**61 - 1, 2)])
def test_factors_where_sages_search_never_ends(q, n):
    S, _ = rings(q, n)
    z = S.base_ring().gen()
    for u in (S([z, 1, 1]), S.gen() ** n - 1):
        assert u.factor().value() == u
    assert all(f.degree() == 1 for f, _ in u.factor())


@pytest.mark.parametrize("batched", [True], indirect=True)
@pytest.mark.parametrize("q, n", [(2, 17), (2**9, 2), (5, 3), (9, 4)])
@pytest.mark.parametrize("degree", [0, 1, 2, 5])
def test_reduced_norms(q, n, degree, batched):
    """The reduced charpoly annihilates, and holds the trace and, up to Sage's sign, the norm."""
    S, _ = rings(q, n)
    u = S.random_element(degree)
    chi = u.reduced_charpoly()
    assert chi.degree() == n and sum(S(c) * u**i for i, c in enumerate(chi)) == 0
    assert u.reduced_norm() == chi[0] * (-1) ** (n + (n - 1) * degree)
    assert u.reduced_trace() == -chi[n - 1]
    # What is kept from those calls serves other names too.
    norm, again = u.reduced_norm("w"), u.reduced_charpoly(("y", "w"))
    assert norm.variable_name() == again.base_ring().variable_name() == "w"
    assert tuple(norm) == u.reduced_norm(False) == tuple(u.reduced_norm())
    assert again.variable_name() == "y" and list(map(S, again)) == list(map(S, chi))


def test_bad_fields():
    with pytest.raises(TypeError, match="not a finite field"):
        TwistedPolynomialRing(GF(5)["x"], GF(5))
    with pytest.raises(ValueError, match="does not embed"):
        TwistedPolynomialRing(GF(8), GF(4))


@pytest.mark.parametrize("q, n", [(3, 2), (4, 5), (2, 70), (3, 40), (9, 10), (2**89 - 1, 2)])
def test_shifts_and_vanishing_polynomials(q, n):
    S, R = rings(q, n)
    L = S.base_ring()
    for a, k in product([R.zero(), R.random_element(4)], [-9, -4, -1, 0, 3]):
        assert S(a).shift(k).list() == a.shift(k).list() == (S(a) << k).list()
    most = costs.SHORT_VANISHING_DEGREE
    for count in (0, 1, 3, most - 2, most):
        points = [L.random_element() for _ in range(count)]
        points += [L.zero(), sum(points)] if count else []
        ours = S.minimal_vanishing_polynomial(points)
        assert ours.parent() is S and ours.list() == R.minimal_vanishing_polynomial(points).list()
    with pytest.raises(ValueError, match="above the limit"):
        S.gen().shift(10**12)


@pytest.mark.parametrize("q, n", [(5, 1), (2, 3), (9, 2), (2, 70), (3, 40), (2**89 - 1, 3)])
@pytest.mark.parametrize("r", [1, 2, 3])
@pytest.mark.parametrize("on_arrays", [False, True])
def test_the_norm_of_a_short_isogeny(q, n, r, on_arrays, monkeypatch):
    monkeypatch.setattr(OreCosts, "prefers_array_norm", lambda *_: on_arrays)
    phi = random_module(q, n, r)
    T, S = phi.function_ring().gen(), phi.ore_polring()
    c, prime = S(phi.gen()[r]), phi.characteristic()
    # A scalar a has the norm a^r, an isomorphism 1, and tau^m the characteristic.
    for a in (T**0, T + 1, T**2 + T + 1):
        assert phi.hom(c * phi(a)).norm().gen() == a**r
    if n < 9:
        f = phi.hom(c * S.gen() ** prime.degree() * phi(T))
        assert f.norm().gen() == prime * T**r


@pytest.mark.parametrize("q, n", [(2, 15), (4, 40), (2, 70), (31, 4), (37, 4)])
def test_every_conjugate(q, n):
    S, _ = rings(q, n)
    x = S.base_ring().random_element()
    u = S([0, x])
    for k in range(n + 1):
        assert u.conjugate(k) == u.conjugate(k - n) == S([0, x])
        x = x**q
