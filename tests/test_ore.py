import pytest
from helpers import fields, written_as
from sage.all import GF, OrePolynomialRing, loads
from sage.all import TestSuite as Suite

from sage_drinfeld import TwistedPolynomialRing
from sage_drinfeld.arithmetic import thresholds


def rings(q, n):
    A, L = fields(q, n)
    sigma = L.frobenius_endomorphism(A.base_ring().degree())
    sages = OrePolynomialRing(L, sigma, "tau", polcast=False)
    return TwistedPolynomialRing(L, A.base_ring(), "tau"), sages


@pytest.mark.parametrize("batched", [False, True, None])
@pytest.mark.parametrize("q, n", [(2, 2), (4, 3), (5, 37), (2, 70), (2**61 - 1, 3)])
def test_against_sage(q, n, batched, monkeypatch):
    if batched is not None:
        monkeypatch.setattr(thresholds, "prefers_batched_ore", lambda *_: batched)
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


@pytest.mark.parametrize("batched", [False, True])
def test_the_untwisted_ring_is_a_polynomial_ring(batched, monkeypatch):
    monkeypatch.setattr(thresholds, "prefers_batched_ore", lambda *_: batched)
    S, R = TwistedPolynomialRing(GF(9), GF(9)), GF(9)["x"]
    a, b = R.random_element(80), R.random_element(35)
    assert (S(a.list()) * S(b.list())).list() == (a * b).list()
    assert [R(f.list()) for f in S(a.list()).right_quo_rem(S(b.list()))] == list(a.quo_rem(b))


def test_small_buffers(monkeypatch):
    monkeypatch.setattr(thresholds, "prefers_batched_ore", lambda *_: True)
    monkeypatch.setattr(thresholds, "BUFFER_BYTES", 5000)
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


def test_bad_fields():
    with pytest.raises(TypeError, match="not a finite field"):
        TwistedPolynomialRing(GF(5)["x"], GF(5))
    with pytest.raises(ValueError, match="does not embed"):
        TwistedPolynomialRing(GF(8), GF(4))
