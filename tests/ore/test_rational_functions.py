"""Ore polynomials over Fq(T): Sage's results, or a quick error where they would not fit."""

import pytest
from helpers import SageModule, run_python
from sage.all import GF, FunctionField, OrePolynomialRing, PolynomialRing, dumps, loads

from sage_drinfeld import CarlitzModule, DrinfeldModule
from sage_drinfeld.ore import growth

FIELDS = {
    "fractions": lambda A: A.fraction_field(),
    "function field": lambda A: FunctionField(A.base_ring(), "T"),
}


@pytest.mark.filterwarnings("ignore::FutureWarning")  # Sage calls its evaluation experimental
@pytest.mark.parametrize("q", [2, 3, 4])
@pytest.mark.parametrize("form", FIELDS)
def test_against_sages_ring(q, form):
    A = GF(q)["T"]
    K = FIELDS[form](A)
    S = DrinfeldModule(A, [K.gen(), 1], name="tau").ore_polring()
    R = OrePolynomialRing(S.base_ring(), S.twisting_morphism(), "tau")

    def element():
        return S.base_ring()(K(A.random_element((0, 2))) / K(A.random_element((0, 1)) or 1))

    for m, n in (3, 2), (2, 3), (1, 2), (0, 2), (3, 1):
        a, b, x = (
            [element() for _ in range(m)],
            [element() for _ in range(n - 1)] + [element() or 1],
            element(),
        )
        for operation in [
            lambda u, v, x: (u * v, u * x, x * u, u.conjugate(2), u.operator_eval(x)),
            lambda u, v, x: (
                v**0,
                v**2,
                (v * 0 + x) ** 3,
                pow(v.shift(1), 2, v.shift(1) + 1),
                v.parent().gen() ** 5,
            ),
            lambda u, v, x: (u.right_quo_rem(v), (u * v) // v, u % v, u.right_gcd(v)),
            lambda u, v, x: (v.right_xgcd(v * v + 1), v.left_lcm(v + 1 or v), v.left_xlcm(v)),
        ]:
            assert operation(S(a), S(b), x) == operation(R(a), R(b), x)
        assert (S(a) * R(b)).parent() is S and hash(S(a)) == hash(R(a))
        assert loads(dumps(S(a))) == S(a) and loads(dumps(S)) is S
    points = [S.base_ring()(x) for x in K.gen().powers(3)]
    pairs = [(x, element()) for x in points]
    assert S.lagrange_polynomial(pairs) == R.lagrange_polynomial(pairs)
    points.append(points[1] + points[2])
    assert S.minimal_vanishing_polynomial(points) == R.minimal_vanishing_polynomial(points)
    with pytest.raises(ValueError, match="linearly dependent"):
        S.lagrange_polynomial([(x, x) for x in points])
    assert type(S.change_var("F").gen()).__mro__[1] is type(S.gen()).__mro__[1]
    with pytest.raises(ZeroDivisionError):
        S.gen() % S.zero()


def test_what_would_not_fit_is_refused_under_a_memory_cap():
    output = run_python("""
import resource, psutil
from sage.all import GF, End, FunctionField
from sage_drinfeld import DrinfeldModule
cap = psutil.Process().memory_info().vms + 2**29
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for q, k in (19**3, 5), (2, 60), (3, 40), (4, 25), (65537, 4), (2**61 - 1, 3):
    A = GF(q)["T"]
    T = A.gen()
    for t in A.fraction_field().gen(), FunctionField(GF(q), "T").gen(), 1 / T:
        phi = DrinfeldModule(A, [t, 1])
        S, u, tau = phi.ore_polring(), phi.gen(), phi.ore_variable()
        t, high = u[0], tau**k
        for i, request in enumerate([
            lambda: phi(T**k), lambda: phi.hom(T**k), lambda: End(phi)(T**k),
            lambda: phi.scalar_multiplication(T**k), lambda: phi.action()(T**k, t),
            lambda: phi.hom(T) ** k, lambda: phi.hom(high + 1), lambda: phi.velu(high + 1),
            lambda: u**k, lambda: u**-k, lambda: u**10**30, lambda: pow(u, k, tau),
            lambda: S(t) ** 10**12, lambda: tau**10**12, lambda: u.left_power_mod(k, tau),
            lambda: high * u, lambda: high * t, lambda: u.conjugate(k),
            lambda: high.operator_eval(t), lambda: high.multi_point_evaluation([t]),
            lambda: high % u, lambda: high // u, lambda: high.right_gcd(u),
            lambda: high.right_xgcd(u), lambda: high.left_lcm(u), lambda: high.left_xlcm(u),
            lambda: high.hilbert_shift(t), lambda: high / u,
            lambda: DrinfeldModule(A, [t] + [0] * k + [1]).hom(T) ** 2,
            lambda: DrinfeldModule(A, [t] + [0] * k + [1]).hom(T)(t.parent()["x"].gen()),
        ]):
            try:
                request()
                print("allowed", q, t, i)
            except ValueError as error:
                assert "above the limit" in str(error), (q, t, i, error)
        assert u * tau == S([0, t, 1])
A = GF(19**3)["T"]
S, points = DrinfeldModule(A, [A.gen(), 1]).ore_polring(), A.gen().powers(6)
pairs = [(x, x**2) for x in points]
for request in lambda: S.minimal_vanishing_polynomial(points), lambda: S.lagrange_polynomial(pairs):
    try:
        request()
    except ValueError as error:
        print("limit" in str(error))
""")
    assert output.split() == ["True", "True"]


def test_both_sides_of_the_limit(monkeypatch):
    """The coefficient of tau^i in the Carlitz image of T^k has degree (k - i) q^i."""
    A = GF(3)["T"]
    T, phi = A.gen(), CarlitzModule(A)
    size = sum((9 - i) * 3**i for i in range(10)) * 32 + 10 * growth._CONSTANT_BYTES
    monkeypatch.setattr(growth, "_FEW_BYTES", 0)
    monkeypatch.setattr(growth, "spare_bytes", lambda: size * 4 // 3 + 1)
    assert phi(T**9) == SageModule(A, [A.fraction_field().gen(), 1])(T**9)
    monkeypatch.setattr(growth, "spare_bytes", lambda: size * 4 // 3 - 2)
    for request in lambda: phi(T**9), lambda: phi(T**4) * phi(T**5), lambda: phi.morphism()(T**9):
        with pytest.raises(ValueError, match="above the limit"):
            request()


def test_what_is_small_is_allowed_at_any_degree():
    A = GF(3)["T"]
    tau = CarlitzModule(A).ore_variable()
    t = CarlitzModule(A).gen()[0]
    assert (t * tau**30 * (tau + 2))[30] == 2 * t
    assert (tau**30 - 1).right_gcd(tau**12 - 1) == tau**6 - 1
    assert (tau**30 + t).operator_eval(t / t) == t + 1
    assert (tau ** (10**6 + 1)).degree() == 10**6 + 1
    sparse = PolynomialRing(GF(101), "T", sparse=True)
    tau, t = CarlitzModule(sparse).ore_variable(), CarlitzModule(sparse).gen()[0]
    assert (tau**6 * t)[6] == t ** (101**6)
