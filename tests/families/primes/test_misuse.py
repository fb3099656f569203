"""Uses of tables and columns that could mislead. Each gets the right answer, or says why not."""

import operator

import numpy as np
import pytest
from helpers import DATA
from sage.all import GF, dumps, load, loads, prod

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.families.primes import degree

A = GF(3)["T"]
T = A.gen()
psi, rho = DrinfeldModule(A, [T, 1, T + 1]), DrinfeldModule(A, [T, 1, T])
pytestmark = [pytest.mark.whole, pytest.mark.filterwarnings("error::RuntimeWarning")]

DERIVED = [
    lambda t: t.charpoly[1],
    lambda t: (-t.prime) ** 2 % T**3,
    lambda t: t.charpoly[2][0],
    lambda t: t.charpoly.discriminant().monic(),
    lambda t: loads(dumps(t.charpoly(1))),
    lambda t: loads(dumps(t.charpoly))[1],
    lambda t: loads(dumps(t)).prime,
]


@pytest.mark.parametrize("column", DERIVED)
def test_columns_for_different_primes_warn(column):
    s, t = psi.frobenius_table(1), rho.frobenius_table(1)
    c, d = column(s), column(t)
    with pytest.warns(RuntimeWarning, match="different primes") as caught:
        assert (c + d).polynomials() == list(map(operator.add, c.polynomials(), d.polynomials()))
    assert [w.filename for w in caught] == [__file__]
    for operation in (operator.eq, operator.mul, type(c).gcd, type(c).__call__):
        with pytest.warns(RuntimeWarning):
            operation(c, column(s[::-1]))

    B = prod(psi.bad_primes() + rho.bad_primes())  # the advice of the warning
    s, t = (table[table.prime.gcd(B) == 1] for table in (s, t))
    assert (column(s) * 0 + t.prime).polynomials() == [T + 2]
    assert (s.charpoly[1] == t.charpoly[1]).tolist() == [False]


@pytest.mark.parametrize("q", [3, 9, 257, 2**89 - 1])
def test_columns_for_the_same_primes_are_quiet(q):
    A = GF(q, "a")["T"]
    part = (0, q * q // 40 + 1)
    s = DrinfeldModule(A, [A.gen(), 1, 1]).frobenius_table(2, part=part, structure=True)
    t = DrinfeldModule(A, [A.gen(), 1, 0, 1]).frobenius_table(2, part=part)
    assert (s.prime == (t[:1] + t[1:]).prime).all()
    assert (s[::2].prime == t[list(range(0, len(t), 2))].prime).all()
    with pytest.warns(RuntimeWarning):
        assert not (s[:1].prime == t[1:2].prime).any()


def test_a_column_that_was_stored_without_its_primes_is_quiet():
    stored = load(str(DATA / "release-0.4.0-sage-10.8.sobj"))
    column, table = (loads(stored[f"rational: {k}"][0]) for k in ("column", "structure table"))
    assert (loads(dumps(column)) == table.index).all()


def test_membership():
    t = psi.frobenius_table(2)
    assert [f for f in A.polynomials(max_degree=3) if f in t] == sorted(t.prime.polynomials())
    prime, chi = t[1]
    assert (prime, chi) in t and (prime, chi + 1) not in t and (T, chi) not in t
    assert (chi, prime) not in t and () not in t
    for x, container in [
        (chi, t),
        (A.ideal(prime), t),
        (t.prime, t),
        (T, t.prime),
        (chi, t.charpoly),
    ]:
        with pytest.raises(TypeError, match="'in'|t.charpoly"):
            operator.contains(container, x)


@pytest.mark.parametrize("function", [np.array_equal, np.array_equiv, np.allclose, np.isin])
def test_numpy_never_compares_columns_in_silence(function):
    t = psi.frobenius_table(2)
    for x in (t.prime, t.charpoly):
        for arguments in [(x, x), (t.primes, x)]:
            with pytest.raises(TypeError, match="column"):
                function(*arguments)


@pytest.mark.parametrize("name", ["add", "sub", "mul", "truediv", "floordiv", "mod", "pow"])
def test_tables_and_charpolys_have_no_arithmetic(name):
    t = psi.frobenius_table(2)
    for x in (t, t.charpoly):
        with pytest.raises(TypeError):
            getattr(operator, name)(x, T)


def test_numpys_positions_select():
    t = psi.frobenius_table(3)
    mask = t.prime(0) == 1
    assert t[np.where(mask)] == t[mask.nonzero()] == t[mask] != t
    with pytest.raises(TypeError, match="one axis"):
        t[0, 1]


@pytest.mark.parametrize(
    "key",
    [
        lambda t: t.prime.polynomials(),
        lambda t: [chi[1] for _, chi in t],
        lambda t: [(1, prime) for prime, _ in t],
        lambda t: (t.traces[:, 0], t.charpoly[1].polynomials()),
    ],
)
def test_a_key_is_told_to_return_the_column(key):
    with pytest.raises(TypeError, match="return the column itself"):
        psi.frobenius_statistics(4, key)


def test_an_interrupt_before_the_first_task_says_what_remains(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(degree, "RootField", interrupted)
    for call in (psi.frobenius_table, lambda n, part: psi.frobenius_statistics(n, len, part=part)):
        with pytest.raises(KeyboardInterrupt) as caught:
            call(5, part=(1, 2))
        assert (len(caught.value.finished), caught.value.remaining) == (0, [(1, 2)])


def test_reduction_where_singular_cannot_invert():
    Fq = GF((10**9 + 7, 2), "a")
    U, a = Fq["T"].gen(), Fq.gen()
    prime = next(f for c in range(50) if (f := U**2 + a * U + c).is_irreducible())
    phi = DrinfeldModule(U.parent(), [U, a / (U + 1), U + a]).reduction(prime)
    t = phi.gen()[0]
    assert phi.gen()[1] * (t + 1) == a and phi.frobenius_charpoly()[0].monic() == prime
