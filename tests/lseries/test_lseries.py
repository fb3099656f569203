"""L-series, class modules and units, against their definitions and published values."""

import lseries_checks as checks
import pytest
from helpers import SageModule, isomorphisms, written_as
from lseries_checks import module
from sage.all import GF, FunctionField, Infinity, PowerSeriesRing, dumps, loads, prod
from sage.version import version

from sage_drinfeld import CarlitzModule, DrinfeldModule
from sage_drinfeld.support import limits


def ring(q):
    A = GF(q, "a")["T"]
    return A, A.gen(), A.base_ring().gen()


@pytest.mark.parametrize("q, top", [(2, 6), (3, 4), (4, 3), (5, 2), (9, 2)])
@pytest.mark.parametrize("degree", [0, 1, 2])
@pytest.mark.parametrize("s", [0, 2, -1, -4])
@pytest.mark.sampled(3)
def test_the_euler_product_with_bad_primes(q, top, degree, s):
    """The rank drops to 0 at T, and to 1 at T + 1. The precisions straddle a power of q."""
    A, T, a = ring(q)
    g = [T * (T**2 + a), T**2 * (T + 1), T * (T + 1) * a][: 2 + s % 2]
    place = A.irreducible_element(degree) if degree else Infinity
    for prec in (1, 2, q, q + 1) if degree == 2 else (1, 2, q**2 - 1, q**2, q**2 + 1):
        checks.check_against_euler_product(g, place, prec, s, top)


@pytest.mark.parametrize("q, count, prec", [(2, 9, 1025), (3, 6, 730), (4, 4, 300), (7, 3, 343)])
def test_small_coefficients_give_the_logarithm(q, count, prec):
    A, T, a = ring(q)
    g = [A.random_element(q - 1), A.zero(), A.random_element(q + 2)]
    L = module(g).lseries(prec=prec)
    for i, c in enumerate(checks.logarithm(g, count)):
        expected = checks.expansion(c, Infinity, L.base_ring(), prec)
        assert L[i].padded_list(prec) == expected.padded_list(prec)


@pytest.mark.parametrize("q, s", [(2, 0), (3, 1), (4, 4)])
def test_carlitzs_module_gives_the_zeta_function(q, s):
    A, T, _ = ring(q)
    value, prec = CarlitzModule(A).lvalue(prec=4 * (s + 1), s=s), 4 * (s + 1)
    monic = (f for n in range(4) for f in A.polynomials(of_degree=n) if f.is_monic())
    assert value == sum(
        checks.expansion(~(f ** (s + 1)), Infinity, value.parent(), prec) for f in monic
    )
    # The trivial zeros are at the multiples of q - 1.
    assert CarlitzModule(A).lvalue(s=-q) == 0 == CarlitzModule(A).lvalue(T, s=q - 2)


def test_a_huge_s_is_read_modulo_its_period():
    A, T, _ = ring(3)
    psi, v = module([T**4, T + 1]), T**2 + 1
    assert psi.lseries(v, 9, 5 + 72 * 10**40) == psi.lseries(v, 9, 5) != psi.lseries(v, 9, 6)
    assert psi.lvalue(s=10**40).padded_list(20) == [1] + [0] * 19


@pytest.mark.parametrize("q", [257, 2**17, 65537**2, 2**89 - 1])
def test_large_fields(q):
    """Every sum over the primes of one degree vanishes until the precision reaches about ``q``."""
    A, T, a = ring(q)
    psi = module([T + a, T**2])
    assert psi.lvalue(prec=50).padded_list(50) == [1] + [0] * 49 and psi.lseries(s=-5) == 1
    assert (psi.class_module_invariants(), psi.taelman_unit()) == ((), 1)
    if q == 257:
        checks.check_against_euler_product([T + a, T**2], Infinity, 300, 0, 1)
        checks.check_against_euler_product([T + a, T**2], T + 5, 3, 1, 1)


@pytest.mark.parametrize(
    "q, g",
    [
        (2, [[1, 0, 0, 1, 1]]),
        (2, [[0, 1, 1, 0, 1], [1, 0, 0, 1]]),
        (2, [[1]]),
        (2, [[], [1, 1, 0, 0, 0, 0, 0, 1]]),
        (3, [[0, 1, 0, 0, 0, 0, 1, 2], [1, 1, 0, 2, 1]]),
        (3, [[0, 0, 1, 1, 2, 0, 1]]),
        (3, [[], [], [1] * 30]),
        (4, [[1, 1, 0, 0, 0, 0, 1, 1], [1]]),
    ],
)
def test_the_class_formula(q, g):
    checks.check_class_formula(list(map(GF(q, "a")["T"], g)))


@pytest.mark.parametrize("q", [2, 3, 4, 9])
def test_class_modules_against_sage(q):
    A, T, a = ring(q)
    candidates = [[A.random_element(5 * q), A.random_element((0, 3))] for _ in range(12)]
    candidates += [[a * T ** (k * (q - 1))] for k in range(1, 8)] + [[(T**q - T) ** (q - 1)]]
    found = [module(g).class_module_invariants() for g in candidates]
    assert found == list(map(checks.class_module, candidates)) and any(found)
    if version.startswith(("10.6", "10.7")):
        return  # Sage's class_polynomial completes a basis wrongly there, and often raises
    for g, invariants in zip(candidates, found, strict=True):
        sages = SageModule(A, [A.fraction_field().gen(), *g])
        assert prod(invariants) == sages.class_polynomial()


def test_carusos_examples():
    """From X. Caruso's branch ``class_formula`` of Sage."""
    _, T, _ = ring(7)
    psi = module([T**15, T**3])
    assert psi.taelman_unit() == T**52 + T**22 + T**8 + T**2 + 1
    assert psi.class_module_invariants() == ()
    _, T, _ = ring(5)
    assert module([-(T**9) + 2 * T**4]).class_module_invariants() == (T + 3,)


@pytest.mark.parametrize("form, q", [("zmod", 3), ("sparse", 3), ("tower base", 4)])
def test_other_ways_to_write_the_ring(form, q):
    A, (B, U, _) = written_as(form, q, 1)[0], ring(q)
    on_Fq = isomorphisms(A.base_ring(), A.base_ring())[0]

    def clean(f):
        return B([on_Fq(c) for c in f.list()])

    T = A.gen()
    g = [T ** (2 * q) + T**3 * A.base_ring().gen(), T + 1]
    psi, rho = module(g), module(list(map(clean, g)))
    for place, twin in [(Infinity, Infinity), (T + 1, U + 1)]:
        assert clean(psi.lvalue(place, 30, 1)) == B(rho.lvalue(twin, 30, 1).list())
    assert (
        clean(psi.lvalue(s=-7)) == rho.lvalue(s=-7)
        and clean(psi.taelman_unit()) == rho.taelman_unit()
    )
    assert tuple(map(clean, psi.class_module_invariants())) == rho.class_module_invariants()
    assert sorted(map(clean, psi.wieferich_primes([1, 2], T))) == rho.wieferich_primes([1, 2], U)


def test_the_rings_of_the_results():
    A, T, _ = ring(3)
    psi, v = module([T**3, T + 1]), T**2 + 1
    assert psi.lvalue().parent() is psi.lvalue(T + 1).parent() is PowerSeriesRing(GF(3), "u")
    assert psi.lvalue(v).base_ring() == A.quotient(v)
    assert psi.lseries(A.ideal(v)) == psi.lseries(2 * v) == loads(dumps(psi.lseries(v)))
    assert psi.lvalue(float("inf")) == psi.lvalue() and psi.lseries(s=-3, prec=None) == psi.lseries(
        s=-3
    )
    K = FunctionField(GF(3), "T")
    assert DrinfeldModule(A, [K(T), K(T) ** 3, K(T) + 1]).lseries() == psi.lseries()
    B = GF(9, "z")["u"]
    L = CarlitzModule(B).lseries()
    assert (L.variable_name(), L.base_ring().variable_name()) == ("z_", "u_")


def test_bad_input(monkeypatch):
    A, T, _ = ring(3)
    psi = module([T, T + 1])
    poles = DrinfeldModule(A, [T, 1 / T**3, 1 / (T + 1)])
    for rho, words in [
        (poles, r"c = T\^3 \+ T\^2.*depend on c"),
        (DrinfeldModule(A, [T + 1, 1]), "gamma = T"),
    ]:
        for call in (rho.lseries, rho.lvalue, rho.class_module_invariants, rho.taelman_unit):
            with pytest.raises(ValueError, match=words):
                call()
        with pytest.raises(ValueError, match=words):
            rho.wieferich_primes(2)
    monkeypatch.setattr(limits, "spare_bytes", lambda: 2**30)
    for options, error, words in [
        ({"place": T**2}, ValueError, "not a prime"),
        ({"place": 0}, ValueError, "not a prime"),
        ({"place": -Infinity}, TypeError, "not an element"),
        ({"prec": 0}, ValueError, "at least 1"),
        ({"prec": 2.5}, TypeError, "integer"),
        ({"s": 0.5}, TypeError, "integer"),
        ({"prec": 10**8}, ValueError, "precision 100000000 needs"),
        ({"prec": 10**100, "place": T}, ValueError, "memory"),
        ({"s": -(10**9)}, ValueError, "s = -1000000000 needs"),
    ]:
        for call in (psi.lseries, psi.lvalue):
            with pytest.raises(error, match=words):
                call(**options)
    for degree in (45, 1000):
        with pytest.raises(ValueError, match="the unit.*memory"):
            module([T**degree + T + 1]).taelman_unit()
    U = GF(2**61 - 1)["T"].gen()
    with pytest.raises(ValueError, match="memory"):
        module([U]).lvalue(U)
    assert psi.lvalue(prec=1) == 1
