"""Modular polynomials, against theorems, published heights and the isogenies of other modules."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest
from helpers import fields, irreducible, isomorphisms, plain, random_unit, run_python, written_as
from sage.all import GF, ZZ, PolynomialRing, dumps, loads, prod

from sage_drinfeld import DrinfeldModule, modular_polynomial
from sage_drinfeld.families.modular import deformation, levels, plans, polynomial
from sage_drinfeld.function_ring.chinese import ChineseRemainders
from sage_drinfeld.function_ring.ring import function_ring
from sage_drinfeld.support import limits


@cache
def known(q, *coefficients):
    N = GF(q, "a")["T"](coefficients)
    return N, modular_polynomial(N)


def height(Phi):
    return max(c.degree() for c in Phi.coefficients())


@pytest.mark.whole
@pytest.mark.parametrize(
    "q, N, expected",
    [
        (2, (1, 1, 1), 24),
        (2, (1, 1, 0, 1), 72),
        (2, (1, 1, 0, 0, 1), 144),
        (3, (1, 0, 1), 108),
        (5, (2, 0, 1), 750),
        *((q, (0, 1), q**2 * (q + 1)) for q in (2, 3, 4, 5, 9)),
    ],
)
def test_heights_symmetry_and_kroneckers_congruence(q, N, expected):
    """
    The heights are from Breuer and Pazuki's drinfeld-modular-polynomials. The heights 144 and 750,
    which they do not list, are from a separate program that deforms the isogenies themselves.
    """
    N, Phi = known(q, *N)
    (X, Y), size = Phi.parent().gens(), q ** N.degree()
    assert Phi.parent() is N.parent()["X, Y"] and type(Phi) is type(X)
    assert height(Phi) == expected and list(Phi.degrees()) == [size + 1] * 2
    assert {(b, a): c for (a, b), c in Phi.dict().items()} == {
        tuple(k): c for k, c in Phi.dict().items()
    }
    assert Phi.coefficient({X: size + 1}) == 1
    assert Phi.map_coefficients(lambda c: c % N) == (X**size - Y) * (X - Y**size)


def at(Phi, gamma, j):
    """``Phi(j, Y)`` over the field of ``gamma``."""
    R = gamma.parent()["Y"]
    return sum(R(c.list())(gamma) * j**a * R.gen() ** b for (a, b), c in Phi.dict().items())


@pytest.mark.parametrize(
    "q, N",
    [
        (2, (0, 0, 0, 1)),
        (2, (0, 1, 1)),
        (2, (0, 0, 1, 1)),
        (2, (1, 1, 0, 1)),
        (3, (0, 0, 1)),
        (3, (0, 1, 1)),
        (4, (0, 1)),
        (4, (0, 0, 1)),
        (9, (0, 1)),
    ],
)
def test_the_roots_are_the_neighbours_over_unrelated_fields(q, N):
    """Over an extension where the Frobenius is a scalar modulo N, every neighbour is there."""
    N, Phi = known(q, *N)
    A, L = fields(q, 3)
    modules = (DrinfeldModule(A, [random_unit(L) for _ in range(3)]) for _ in range(99))
    phi = next(phi for phi in modules if N % phi.characteristic() and not phi.is_supersingular())
    psi = phi.torsion(N, extend=True).drinfeld_module()
    gamma, j = plain(psi.gen()[0]), plain(psi.j_invariant())
    Y = gamma.parent()["Y"].gen()
    neighbours = [plain(f.codomain().j_invariant()) for f in psi.cyclic_isogenies(N)]
    assert at(Phi, L(plain(phi.gen()[0])), plain(phi.j_invariant())).change_ring(
        gamma.parent()
    ) == prod(Y - k for k in neighbours)
    assert len(neighbours) == Phi.degrees()[0] and j == gamma.parent()(plain(phi.j_invariant()))


def test_composite_levels_by_resultants():
    """A chain of two isogenies is cyclic, or turns back."""
    Phi, other = known(2, 0, 1)[1], known(2, 1, 1)[1]
    R = PolynomialRing(GF(2), "T, X, Y, Z")
    U, X, Y, Z = R.gens()

    def flat(F, x, y):
        return sum(c(U) * x**a * y**b for (a, b), c in F.dict().items())

    assert flat(other, X, Y) == flat(Phi, X, Y).subs(T=U + 1)
    assert flat(Phi, X, Z).resultant(flat(other, Z, Y), Z) == flat(known(2, 0, 1, 1)[1], X, Y)
    twice = flat(Phi, X, Z).resultant(flat(Phi, Z, Y), Z)
    assert twice == flat(known(2, 0, 0, 1)[1], X, Y) * (X - Y) ** 3


@pytest.mark.parametrize("q, degree", [(2, 1), (2, 3), (3, 1), (2, 2), (3, 2)])
def test_the_bound_is_met_in_an_odd_degree(q, degree):
    A = GF(q)["T"]
    for N in (A.gen() ** degree, A.irreducible_element(degree)):
        bound = levels.Level(function_ring(A), N, list(N.factor())).height_bound()
        found = height(known(q, *N)[1])
        assert found == bound if degree % 2 else found <= bound


def test_the_spare_prime_catches_a_bound_that_is_too_low(monkeypatch):
    monkeypatch.setattr(levels.Level, "height_bound", lambda self: 71)
    with pytest.raises(ArithmeticError, match="spare prime"):
        modular_polynomial(known(2, 1, 1, 0, 1)[0])


def test_the_spare_prime_catches_a_wrong_remainder(monkeypatch):
    def corrupted(positions, plan):
        found = deformation.remainders(positions, plan)
        found[0][3, 0, 0] ^= positions[0] == 0
        return found

    monkeypatch.setattr(polynomial, "remainders", corrupted)
    with pytest.raises(ArithmeticError, match="spare prime"):
        modular_polynomial(GF(2)["T"].gen() ** 2)


def test_the_primes_and_the_executor_do_not_matter(with_threads, monkeypatch):
    N, Phi = known(3, 1, 0, 1)
    monkeypatch.setattr(plans, "LEAST_DEGREE", 17)
    monkeypatch.setattr(polynomial, "JOINED_DIGITS", 700)
    with ThreadPoolExecutor(2) as executor:
        assert modular_polynomial(N.parent().ideal(-N), executor=executor) == Phi


@pytest.mark.parametrize("form, q", [("zmod", 3), ("sparse", 3), ("tower base", 4)])
def test_other_ways_to_write_the_ring(form, q):
    A, (T, expected) = written_as(form, q, 1)[0], known(q, 0, 1)
    on_Fq = isomorphisms(A.base_ring(), A.base_ring())[0]
    Phi = modular_polynomial(A.gen())
    assert Phi.base_ring() is A and loads(dumps(Phi)) == Phi
    assert {
        k: T.parent()(list(map(on_Fq, c.list()))) for k, c in Phi.dict().items()
    } == expected.dict()


def test_storage(tmp_path):
    _, Phi = known(9, 0, 1)
    again = loads(dumps(Phi))
    assert (
        again == Phi == copy.deepcopy(Phi)
        and hash(again) == hash(Phi)
        and again.parent() is Phi.parent()
    )
    assert loads(dumps(Phi + 1)) == Phi + 1 and loads(dumps(-copy.copy(Phi))) == -Phi
    assert len(pickle.dumps(again)) < 3 * sum(c.degree() + 1 for c in Phi.coefficients())
    (tmp_path / "Phi").write_bytes(dumps(known(2, 0, 1)[1]))
    code = "from sage.all import loads; print(loads(open('Phi', 'rb').read()))"
    assert run_python(code, cwd=tmp_path) == str(known(2, 0, 1)[1])


@pytest.mark.parametrize("q, count", [(2, 1), (2, 2), (3, 5), (4, 8), (2**61 - 1, 3), (9, 11)])
def test_chinese_remainders(q, count):
    A, primes = function_ring(GF(q, "a")["T"]), set()
    while len(primes) < count:
        primes.add(irreducible(A.ring, 5))
    fs = [A.ring.random_element(5 * count - 1), A.ring.zero(), A.ring.gen()]
    remainders = np.array([A.digits([f % prime for f in fs], 5) for prime in primes])
    assert A.polynomials(ChineseRemainders(A, list(primes))(remainders)) == fs


def test_bad_input(monkeypatch):
    monkeypatch.setattr(limits, "spare_bytes", lambda: 2**31)
    T = GF(3)["T"].gen()
    for N, error, words in [
        (T**0, ValueError, "positive degree"),
        (0 * T, ValueError, "positive degree"),
        (5, TypeError, "over a finite field"),
        (ZZ["T"].gen(), TypeError, "over a finite field"),
        (1 / T, TypeError, "over a finite field"),
        (GF(3)["T, U"].gen(), TypeError, "over a finite field"),
        (T**6 + 1, ValueError, r"with at least [\d,]+ coefficients.*MiB"),
        (T**5, ValueError, r"with about [\d,]+ coefficients.*MiB"),
        (T**100000 + T, ValueError, "memory"),
        (GF(2**61 - 1)["T"].gen(), ValueError, "memory"),
    ]:
        with pytest.raises(error, match=words):
            modular_polynomial(N)
    with pytest.raises(TypeError, match="executor"):
        modular_polynomial(T, executor=2)
