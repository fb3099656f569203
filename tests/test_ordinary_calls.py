"""Calls that once crashed, hung, or misread an argument."""

import pytest
import sage.all
from helpers import SageModule, fields, plain, random_generator, random_unit, run_python, written_as
from sage.all import GF, End, FunctionField, Hom, latex

from sage_drinfeld import CarlitzModule, DrinfeldModule, build_info
from sage_drinfeld.support import compiled


def test_objects_go_to_a_process_pool_and_back():
    output = run_python("""
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from operator import methodcaller
from sage.all import GF, End
from sage_drinfeld import DrinfeldModule

def same(x):
    return x

Fq, big = GF(25), GF(101**3, "a")
A, z, B = Fq["T"], Fq.extension(6).gen(), big["T"]
modules = [DrinfeldModule(A, [z, z**i, 1]) for i in range(9)]
phi, t = modules[1], B.quotient(B.irreducible_element(2), "t").gen()
things = [phi.category(), phi.gen() + z, phi.ore_polring(), phi.hom(A.gen()), End(phi),
          phi.action(), phi.points(), phi.crystalline_cohomology(2).an_element(), *modules,
          DrinfeldModule(B, [t, big.gen(), 1]), DrinfeldModule(B, [B.gen(), big.gen()])]
with ProcessPoolExecutor(2, get_context("fork")) as pool:
    found = list(pool.map(methodcaller("frobenius_charpoly"), modules))
    print(found == [phi.frobenius_charpoly() for phi in modules])
    print(list(pool.map(same, things)) == things)
""")
    assert output.split() == ["True", "True"]


def test_a_program_that_uses_the_signal_gets_an_error_and_no_crash():
    output = run_python("""
import pickle, signal
from concurrent.futures import ThreadPoolExecutor
signal.signal(signal.SIGURG, print)
from sage_drinfeld import DrinfeldModule
from sage.all import GF
phi = DrinfeldModule(GF(5)["T"], [GF(5**9).gen(), 1])
print(ThreadPoolExecutor().submit(pickle.dumps, phi).exception(), signal.getsignal(signal.SIGURG))
""")
    assert "only the main thread" in output and "print" in output


@pytest.mark.parametrize("form", ["plain", "quotient", "tower", "over", "pari"])
def test_an_element_of_the_field_is_not_read_as_a_polynomial(form):
    A, L = written_as(form, 4, 2)
    a, z = A.base_ring().gen(), L.gen()
    phi = DrinfeldModule(A, [z, 1])
    H, action = phi.crystalline_cohomology(2), phi.action()
    assert plain(phi(L(a))[0]) == plain(L(a)) and phi(L(a)).degree() == 0
    assert H.iota(L(a)) == H.iota(a) and action(L(a), z) == action(a, z)
    assert phi.torsion(L(a)).invariants() == ()
    for call in (phi, H.iota, phi.torsion, phi.frobenius_matrix, lambda c: action(c, z)):
        with pytest.raises(ValueError, match="not in the image"):
            call(z)
        with pytest.raises(TypeError, match="not in the function ring"):
            call(GF(8).gen())
    with pytest.raises(TypeError, match="lies in"):
        End(phi)(GF(8).gen())


def test_nor_over_rational_functions():
    A = GF(2)["T"]
    psi = DrinfeldModule(A, [A.gen(), 1])
    for call in (psi, psi.reduction):
        with pytest.raises(TypeError):
            call(GF(8).gen() ** 2 + GF(8).gen() + 1)


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("p, n, k", [(101, 2, 3), (3, 2, 4), (2, 3, 18), (5, 4, 2), (5, 1, 9)])
def test_points_of_another_field(p, n, k):
    A, g, x = GF(p)["T"], GF(p**n).gen(), GF(p**k).gen()
    phi, expected = DrinfeldModule(A, [g, 1]), g * x + x**p
    assert phi.gen().operator_eval(x) == phi.action()(A.gen(), x) == expected
    assert phi.gen().multi_point_evaluation([x, 1]) == [expected, g + 1]
    assert phi.gen()(x) == expected
    for stranger in (GF(7).gen(), phi.ore_variable()):
        with pytest.raises(TypeError, match="the point lies in"):
            phi.gen().operator_eval(stranger)


def test_carlitz_modules():
    A, L = GF(5)["T"], GF(25)
    T, z = A.gen(), L.gen()
    for base, gamma in [
        (None, T),
        (L, z),
        (z + 1, z + 1),
        ("x", GF(5)["x"].gen()),
        (A.quotient(T**2 + 2), A.quotient(T**2 + 2).gen()),
    ]:
        assert CarlitzModule(A, base) is DrinfeldModule(A, [gamma, 1])
    if hasattr(sage.all, "CarlitzModule"):
        assert CarlitzModule(A, z) == sage.all.CarlitzModule(A, z)


@pytest.mark.parametrize("is_finite", [True, False])
def test_mixed_pairs(is_finite):
    A = GF(5)["T"]
    T, z = A.gen(), GF(5**9).gen() if is_finite else A.fraction_field().gen()
    ours, sages, other = (
        DrinfeldModule(A, [z, 1]),
        SageModule(A, [z, 1]),
        DrinfeldModule(A, [z, z**4]),
    )
    f, g = ours.hom(T), sages.hom(T)
    assert (f == g, g == f, f != g, g != f) == (True, True, False, False) and hash(f) == hash(g)
    assert f != sages.hom(T + 1) and End(ours)(g) is f and f * g == ours.hom(T**2) == g * f
    assert f + g == ours.hom(2 * T) and (f - f).is_zero()
    assert sages in ours.category() and sages not in DrinfeldModule(A, [z + 1, 1]).category()
    assert Hom(sages, other)(sages.ore_polring()(~z)) == ours.hom(ours.ore_polring()(~z))
    assert Hom(other, sages) is Hom(other, ours)
    with pytest.raises(ValueError, match="same category"):
        Hom(sages, DrinfeldModule(A, [z + 1, 1]))


def test_inherited_methods():
    Fq = GF(4, "a")
    A, a = Fq["T"], Fq.gen()
    z = Fq.extension(A([a, 1, 1]), "z").gen()
    norm = DrinfeldModule(A, [z, 1, 1]).gen().reduced_norm()
    assert norm == norm.parent().gen() ** 2 + a
    assert DrinfeldModule(GF(7)["T"], [2, 3, 5]).ore_polring().is_commutative()
    A, L = written_as("over", 4, 2)
    S = DrinfeldModule(A, [L.gen(), 1]).ore_polring()
    assert not S.is_commutative() and r"\mapsto" in latex(S)


def test_other_spellings():
    A, K = GF(5)["T"], FunctionField(GF(5), "T")
    T = A.gen()
    ours, usual = (DrinfeldModule(A, [t, 1 / t, t + 1]) for t in (K.gen(), T))
    assert ours.bad_primes() == usual.bad_primes() == [T, T + 1]
    assert ours.reduction(K.gen() ** 2 + 2) is usual.reduction(T**2 + 2)
    assert list(ours.frobenius_at_primes(2)) == list(usual.frobenius_at_primes(2))
    phi = DrinfeldModule(A, [GF(125).gen(), 1, 1])
    chi, X = phi.frobenius_charpoly(), A["X"].gen()
    assert (
        phi.crystalline_charpoly(algorithm="bsgs")
        == phi.frobenius_charpoly(algorithm="bsgs")
        == chi
    )
    assert phi.crystalline_charpoly([0, 0, 0, 1]) == phi.hom((0, 0, 0, 1)).charpoly() == chi
    for u in (T**2 / T, K.gen()):
        assert phi.crystalline_charpoly(u) == phi.hom(u).charpoly() == (X - T) ** 2
    with pytest.raises(ValueError, match="not in the function ring"):
        phi.crystalline_charpoly(1 / T)
    with pytest.raises(ValueError, match="only one"):
        phi.crystalline_charpoly(method="bsgs", algorithm="euclidean")


def test_isomorphisms_take_no_root():
    Fq = GF((2**255 - 19, 2), "a")
    A, L = Fq["T"], Fq.extension(Fq["x"].irreducible_element(2), "z")
    z = L.gen()
    phi = DrinfeldModule(A, [z, 1, z + 1])
    assert phi.is_isomorphic(phi.velu(z))
    assert not phi.is_isomorphic(DrinfeldModule(A, [z, 2, 2**2 * (z + 1)]))


@pytest.mark.parametrize("q, n", [(2, 4), (3, 3), (4, 2), (2, 6), (5, 1)])
@pytest.mark.parametrize("support", [[1], [2], [1, 2], [2, 3], [2, 4], [3, 5], [4, 6, 9]])
def test_isomorphisms_against_brute_force(q, n, support):
    A, L = fields(q, n)
    g = [L.gen()] + [random_unit(L) * (i in support) for i in range(1, support[-1] + 1)]
    phi, units = DrinfeldModule(A, g), [c for c in L if c]
    orbit = {tuple(x * c ** (q**i - 1) for i, x in enumerate(g)) for c in units}
    d = sage.all.gcd(support)
    twists = [tuple(x * w ** ((q**i - 1) // (q**d - 1)) for i, x in enumerate(g)) for w in units]
    for h in [*twists, *[(g[0], *(x * random_unit(L) for x in g[1:])) for _ in range(5)]]:
        psi = DrinfeldModule(A, h)
        assert phi.is_isomorphic(psi) == (h in orbit)
        assert phi.is_isomorphic(psi, absolutely=True) == (h in twists)


def test_isomorphisms_of_large_modules():
    A, L = fields(5, 90)
    g, c = random_generator(A, L, 3), random_unit(L)
    phi, w = (
        DrinfeldModule(A, g),
        next(x for x in L.gen().powers(9) + [c, c + 1, c + 2, c + 3] if x.norm() != 1),
    )
    assert phi.is_isomorphic(phi.velu(c))
    twist = DrinfeldModule(A, [x * w ** ((5**i - 1) // 4) for i, x in enumerate(g)])
    assert phi.is_isomorphic(twist, absolutely=True) and not phi.is_isomorphic(twist)


@pytest.mark.parametrize(
    "q, n, r, degree", [(2, 5, 2, 3), (5, 4, 3, 2), (4, 3, 4, 5), (3, 2, 2, 4), (7, 3, 1, 3)]
)
def test_norms_of_isogenies_against_sage(q, n, r, degree):
    A, L = fields(q, n)
    g = [L.gen(), *random_generator(A, L, r)[1:]]
    phi = DrinfeldModule(A, g)
    f = phi.hom(
        phi.ore_polring()(L.gen()) * (phi(A.random_element(degree)) + phi.ore_variable() ** n)
    )
    sages = SageModule(A, g).hom(
        SageModule(A, g).ore_polring()(list(map(plain, f.ore_polynomial())))
    )
    assert f.domain() is not f.codomain() and f.norm() == sages.norm()
    assert f.dual_isogeny() * f == phi.hom(f.norm().gen())


def test_an_algebraic_closure_is_refused():
    with pytest.raises(NotImplementedError, match="algebraic closure"):
        DrinfeldModule(GF(3)["T"], [GF(3).algebraic_closure().gen(2), 1])


def test_a_change_of_base_carries_the_embedding():
    """The larger field knows only the smaller, or knows ``GF(q)`` in another way."""
    A, L = fields(9, 2)
    phi = DrinfeldModule(A, [L.gen(), 1, L.gen() + 1])
    expected = phi.crystalline_charpoly(phi.ore_variable() ** 6)
    for i in range(2):
        K = GF(9**6, f"w{i}")
        root = L.modulus().roots(K, multiplicities=False)[0]
        if i:
            other = L.hom([root])(L(A.base_ring().gen())) ** 3
            K.register_coercion(A.base_ring().hom([other]))
        K.register_coercion(L.hom([root]))
        assert phi.change_A_field(K).frobenius_charpoly() == expected


def test_the_first_import_needs_no_other():
    code = "from sage_drinfeld import DrinfeldModule, build_info; print(build_info()['kernel'])"
    assert run_python(code) == str(build_info()["kernel"])


def test_a_failed_import_shows_its_cause():
    output = run_python("""
import sage.all, sage.categories.drinfeld_modules as module
module.DrinfeldModules.__init__ = lambda *_, **__: None.missing
try:
    from sage_drinfeld import DrinfeldModule
except ImportError as error:
    print(error)
""")
    assert "has no attribute 'missing'" in output


def test_a_kernel_that_cannot_load_warns_once(monkeypatch, recwarn):
    def failing(name):
        raise ImportError("undefined symbol")

    monkeypatch.delenv("SAGE_DRINFELD_NO_KERNEL", raising=False)
    monkeypatch.setattr(compiled, "reasons", {})
    assert compiled.load("arithmetic._absent") is None and not recwarn
    assert "not built" in build_info()["reason"]
    monkeypatch.setattr(compiled, "reasons", {})
    monkeypatch.setattr(compiled, "import_module", failing)
    assert compiled.load("arithmetic.ring") is compiled.load("arithmetic.field") is None
    assert len(recwarn) == 1 and "undefined symbol" in str(recwarn[0].message)
    assert not build_info()["kernel"] and "undefined symbol" in build_info()["reason"]
