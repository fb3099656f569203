"""Every operation on columns, against Sage's polynomials."""

import operator
import random
from collections import Counter

import numpy as np
import pytest
from helpers import fresh, irreducible, point_count, written_as
from sage.all import GF, QQ, Integer, divisors, dumps, loads, moebius, prod

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.arithmetic.polynomials import chunks, ring
from sage_drinfeld.families.conversion import Conversion
from sage_drinfeld.families.primes import keys
from sage_drinfeld.families.primes.column import Column

# Both sides of each width of digit, as the sums of products and as a table's integers have them.
PRIMES = [2, 3, 5, 7, 11, 13, 181, 191, 251, 257, 46337, 46349, 65537, 2**31 - 1, 2**31 + 11]
PRIMES += [3037000493, 3037000507, 2**61 - 1, 2**89 - 1]
POWERS = [
    4,
    8,
    9,
    25,
    27,
    49,
    121,
    256,
    343,
    7**4,
    3**5,
    127**2,
    131**2,
    2**20,
    (2**31 + 11) ** 2,
    (2**31 - 1) ** 2,
]


def column(A, polynomials):
    conversion = Conversion(A)
    f = ring.concatenated([conversion.batch_of(x) for x in polynomials])
    return Column(conversion, f, len(f))


def samples(A, rng, count):
    """Zeros, constants, mixed degrees, repeated factors, p-th powers, and the largest digits."""
    p, T = A.characteristic(), A.gen()
    largest = -sum(A.base_ring().gen().powers(A.base_ring().degree()))
    found = [A(0), A(1), A(largest), T, T**4, A([largest] * 14), A([-1] * 9)]
    while len(found) < count:
        f, g, h = (A.random_element((0, rng.choice([1, 2, 3]))) for _ in range(3))
        powers = [f**p, f**p * g, f ** (p + 1) * g**2, f ** (p * p) * h] if p < 4 else []
        powers += [f**p * g] if p in (5, 7) else []
        plain = [f, f * g, f**2 * g, f**3 * g**2 * h, A.random_element((2, 7))]
        found.append(rng.choice([*plain, *powers, irreducible(A, rng.randint(2, 5))]))
    rng.shuffle(found)
    return found


def odd_part(f):
    return prod((g for g, k in f.factor() if k % 2), f.parent().one()) if f else f


def gcd(f, g):
    return f.gcd(g).monic() if f or g else f


def integers(f, width):
    return [int(f[i].to_integer() if f.base_ring().degree() > 1 else f[i]) for i in range(width)]


@pytest.mark.parametrize("q", PRIMES + POWERS)
def test_every_operation(q, monkeypatch):
    monkeypatch.setattr(chunks, "LONG_VECTOR", 25)
    monkeypatch.setattr(chunks, "CACHED_BYTES", 1)
    A, rng, count = GF(q, "a")["T"], random.Random(q), 60 if q < 2**16 else 20
    fs, gs, hs = (samples(A, rng, count) for _ in range(3))
    hs = [h or A.gen() + 1 for h in hs]
    c, d, e = (column(A, some) for some in (fs, gs, hs))
    a = A.base_ring().random_element()
    for ours, theirs in [
        (c + d, lambda f, g, h: f + g),
        (c - d, lambda f, g, h: f - g),
        (-c, lambda f, g, h: -f),
        (c * d, lambda f, g, h: f * g),
        (c**3 + d**0, lambda f, g, h: f**3 + 1),
        (c * d // e, lambda f, g, h: f * g // h),
        (c * d % e, lambda f, g, h: f * g % h),
        (c.gcd(d), lambda f, g, h: gcd(f, g)),
        ((c * e).gcd(d * e), lambda f, g, h: gcd(f * h, g * h)),
        (c.gcd(0), lambda f, g, h: gcd(f, 0 * f)),
        (c[2] + c[99] + c[-1], lambda f, g, h: A(f[2])),
        (c(a), lambda f, g, h: A(f(a))),
        (c(d % A.gen() ** 2), lambda f, g, h: sum((x * g[:2] ** i for i, x in enumerate(f)), A(0))),
        (c.leading_coefficient(), lambda f, g, h: A(f.leading_coefficient())),
        (c.monic(), lambda f, g, h: f.monic() if f else f),
        (c.squarefree_part(), lambda f, g, h: odd_part(f)),
    ]:
        expected = list(map(theirs, fs, gs, hs))
        assert ours.polynomials() == expected
        assert all(f.parent() is A for f in ours.polynomials())
        width = ours.array.shape[1]
        assert max(f.degree() for f in expected) < width
        assert ours.array[:3].tolist() == [integers(f, width) for f in expected[:3]]
    assert c.degree().tolist() == [f.degree() for f in fs]
    assert c.is_irreducible().tolist() == [f.degree() > 0 and f.is_irreducible() for f in fs]
    assert c.is_squarefree().tolist() == [
        bool(f) and all(k == 1 for _, k in f.factor()) for f in fs
    ]
    assert (
        (c == c * d).tolist()
        == (~(c != c * d)).tolist()
        == [f == f * g for f, g in zip(fs, gs, strict=True)]
    )
    assert loads(dumps(c)).polynomials() == fs


@pytest.mark.parametrize("q, n", [(2, 12), (3, 6), (4, 4), (5, 4), (9, 4), (7, 3), (17, 2)])
def test_every_polynomial_of_a_degree_against_gausss_formula(q, n):
    A = GF(q, "a")["T"]
    conversion = Conversion(A)
    Fq = conversion.Fq
    digits = np.indices((Fq.p,) * (n * Fq.e), Fq.dtype).reshape(n, Fq.e, -1)
    c = Column(conversion, digits, n) + A.gen() ** n
    assert n * c.is_irreducible().sum() == sum(moebius(n // d) * q**d for d in divisors(n))
    assert c.is_squarefree().sum() == (c.squarefree_part() == c).sum() == q**n - q ** (n - 1)


@pytest.mark.parametrize("q", [2, 3, 11, 9])
def test_long_sums_are_reduced_in_time(q):
    A = GF(q, "a")["T"]
    c = -sum(A.base_ring().gen().powers(A.base_ring().degree()))
    fs = [A([c] * 300), A([c] * 140), irreducible(A, 50), A.random_element(50)]
    ours, divisor = column(A, fs), A([1] * 130)
    assert (ours * ours).polynomials() == [f * f for f in fs]
    assert (ours**2 % divisor).polynomials() == [f**2 % divisor for f in fs]
    assert ours.gcd(divisor).polynomials() == [gcd(f, divisor) for f in fs]
    assert column(A, fs[2:]).is_irreducible().tolist() == [f.is_irreducible() for f in fs[2:]]


@pytest.mark.parametrize(
    "form, q", [("plain", 3), ("plain", 9), ("zmod", 5), ("sparse", 3), ("tower base", 4)]
)
def test_other_operands_on_either_side(form, q):
    A = written_as(form, q, 1)[0]
    T, Fq = A.gen(), A.base_ring()
    t = DrinfeldModule(A, [T, 1, T + 1]).frobenius_table(2)
    c, fs = t.prime, [prime for prime, _ in t]
    for x in (7, -(2**70), Integer(7), np.int8(-7), True, Fq.gen(), T**2 + Fq.gen()):
        y = A(int(x) if isinstance(x, np.integer) else x)
        for operation in (operator.add, operator.sub, operator.mul):
            assert operation(c, x).polynomials() == [operation(f, y) for f in fs]
            assert operation(x, c).polynomials() == [operation(y, f) for f in fs]
        assert (x == c).tolist() == (~(x != c)).tolist() == [f == y for f in fs]
        assert t.charpoly(x).polynomials() == [y**2 + chi[1] * y + chi[0] for _, chi in t]
        if y:
            assert (c // x * x + c % x == c).all() and ((c % x).degree() < y.degree()).all()
    assert (Integer(1) % c == 1).all() and (1 // c == 0).all()


@pytest.mark.parametrize(
    "q, n, r", [(2, 5, 1), (2, 6, 2), (3, 4, 3), (4, 3, 4), (5, 2, 5), (2, 3, 6), (2**61 - 1, 2, 3)]
)
def test_frobenius_polynomials(q, n, r):
    A = GF(q, "a")["T"]
    for g in ([A.gen() + i for i in range(r)], [0] * (r - 1) + [1]):
        t = DrinfeldModule(A, [A.gen(), *g]).frobenius_table(n, part=(0, q**n // 100 + 1))
        charpolys = [chi for _, chi in t]
        for i in range(-1, r + 2):
            assert t.charpoly[i].polynomials() == [chi[i] for chi in charpolys]
        assert all(np.array_equal(c.array, t.coefficient(i)) for i, c in enumerate(t.charpoly))
        assert t.charpoly(t.prime).polynomials() == [chi(prime) for prime, chi in t]
        assert loads(dumps(t.charpoly))(1).polynomials() == [chi(1) for chi in charpolys]
        sign = (-1) ** (r * (r - 1) // 2)
        resultants = [
            chi.sylvester_matrix(chi.derivative()).det() if chi.derivative() else 0
            for chi in charpolys
        ]
        assert t.charpoly.discriminant().polynomials() == [sign * x for x in resultants]


def test_an_empty_table_has_empty_columns():
    A = GF(9, "a")["T"]
    t = DrinfeldModule(A, [A.gen(), 1, 1]).frobenius_table(2, structure=True)[:0]
    c = (
        (t.prime**2 // t.index + t.charpoly.discriminant())
        .gcd(A.gen())
        .squarefree_part()(1)
        .monic()
    )
    assert c.polynomials() == [] and c.degree().shape == c.is_irreducible().shape == (0,)
    assert c.is_squarefree().shape == (c == 1).shape == (0,) and t.prime.array.shape == (0, 3)
    assert repr(c) == "Column of 0 polynomials over GF(9)"


def test_errors_name_their_causes():
    def table(Fq):
        return DrinfeldModule(Fq["T"], [Fq["T"].gen(), 1, 1]).frobenius_table(1)

    t = table(GF(9, "a"))
    c = t.prime
    for call, error, message in [
        (lambda: c + table(GF(9, "b")).prime, TypeError, "column over .* in a .* in b"),
        (lambda: c == table(GF(3)).prime, TypeError, "column over"),
        (lambda: c * t[1:].prime, ValueError, "lengths 9 and 8"),
        (lambda: c * t[:1].prime, ValueError, "lengths 9 and 1"),
        (lambda: c + GF(5)(1), TypeError, "cannot combine"),
        (lambda: c + GF(9, "a")["x"].gen(), TypeError, "cannot combine"),
        (lambda: c == QQ((1, 2)), TypeError, "cannot combine"),
        (lambda: t.traces[:, 0] * c, TypeError, "cannot combine"),
        (lambda: c // 3, ZeroDivisionError, "zero polynomial"),
        (lambda: c % c[0], ZeroDivisionError, "at 1 of 9 primes"),
        (lambda: c**-1, ValueError, "negative"),
        (lambda: c**10**12, ValueError, "limit"),
        (lambda: c**0.5, TypeError, "integer"),
        (lambda: c[c == 1], TypeError, "index the table"),
        (lambda: bool(c), TypeError, "neither true nor false"),
        (lambda: list(c), TypeError, r"polynomials\(\)"),
        (lambda: np.array(c), TypeError, r"column\.array"),
        (lambda: t.charpoly == 1, TypeError, r"charpoly\[i\]"),
        (lambda: t.index, AttributeError, "structure=True"),
        (lambda: t.invariants, AttributeError, "structure=True"),
    ]:
        with pytest.raises(error, match=message):
            call()


@pytest.mark.parametrize(
    "q, n", [(3, 5), (4, 3), (2, 70), (2**64, 1), (2**61 - 1, 2), (2**89 - 1, 1)]
)
def test_counting_by_columns(q, n, monkeypatch):
    monkeypatch.setattr(keys, "_MANY_VALUES", 20)
    A = GF(q, "a")["T"]
    T, part = A.gen(), (0, q**n // 400 + 1)
    psi = DrinfeldModule(A, [T, 1, T + 1])
    pairs = list(psi.frobenius_table(n, part=part))
    counts = psi.frobenius_statistics(n, lambda t: t.charpoly[1] % (T**2 + 1), part=part)
    assert counts == Counter(chi[1] % (T**2 + 1) for _, chi in pairs)
    assert all(f.parent() is A for f in counts)
    counts = psi.frobenius_statistics(n, lambda t: (t.prime**3, t.charpoly[1].degree()), part=part)
    assert counts == Counter((prime**3, chi[1].degree()) for prime, chi in pairs)


def test_koblitzs_count():
    """Sage factors each number of points, and linear algebra alone finds a sample of them."""
    A = GF(3)["T"]
    psi = DrinfeldModule(A, [A.gen(), 1, A.gen() + 1])
    table = psi.frobenius_table(12)
    expected = Counter(f.is_irreducible() for f in table.charpoly(1).polynomials())
    assert psi.frobenius_statistics(12, lambda t: t.charpoly(1).is_irreducible()) == expected
    for prime, chi in table[::4000]:
        t = GF(3**12, fresh("t"), modulus=prime).gen()
        assert chi(1).monic() == point_count(A, [t, 1, t + 1])


@pytest.mark.parametrize("q", [2, 3, 11, 9, 1009, 46349, 2**61 - 1])
@pytest.mark.parametrize("degree", [38, 40, 127, 128, 600])
def test_one_long_operand(q, degree):
    """The degrees lie on both sides of each cutoff, for short polynomials of degree up to 3."""
    A = GF(q, "a")["T"]
    T, largest = A.gen(), -sum(A.base_ring().gen().powers(A.base_ring().degree()))
    short = [A.zero(), A(largest), T + 1, T**2, A.random_element(3), A([largest] * 4)]
    for g in (A.random_element(degree) * T**0, A([largest] * (degree + 1)), T**degree - T**2):
        c, long = column(A, short), [g + f * T**9 for f in short]
        d, divisors = column(A, long), [f or T for f in short]
        gcds = [gcd(f, g) for f in short]
        assert c.gcd(g).polynomials() == (0 * c + g).gcd(c).polynomials() == gcds
        assert d.gcd(c).polynomials() == list(map(gcd, long, short))
        assert d.gcd(0).polynomials() == [f.monic() for f in long]
        assert (c % g).polynomials() == short and (c // g).polynomials() == [0] * 6
        assert (d % column(A, divisors)).polynomials() == list(map(operator.mod, long, divisors))
        assert (d % short[-1]).polynomials() == [f % short[-1] for f in long]
        assert (d * g).polynomials() == [f * g for f in long]
        assert d(c[0]).polynomials() == [f(x[0]) for f, x in zip(long, short, strict=True)]
        assert (d == g).tolist() == [True] + [False] * 5 and (c != g).all() and (c != d).all()
