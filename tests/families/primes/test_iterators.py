import itertools

import pytest
from helpers import SageModule, written_as
from sage.all import GF, Infinity, divisors, moebius, prod

from sage_drinfeld import DrinfeldModule


def family(q):
    A = GF(q, "a")["T"]
    T = A.gen()
    return A, DrinfeldModule(A, [T, 1, T + 1])


@pytest.mark.parametrize("q, n", [(2, 1), (2, 9), (3, 6), (4, 4), (9, 2), (25, 1), (101, 2)])
def test_carlitz_module_and_necklaces(q, n):
    A = GF(q, "a")["T"]
    pairs = list(DrinfeldModule(A, [A.gen(), 1]).frobenius_at_primes(n))
    assert all(chi == A["X"].gen() - prime for prime, chi in pairs)
    assert all(f.is_monic() and f.degree() == n and f.is_irreducible() for f, _ in pairs)
    assert len(dict(pairs)) == len(pairs) == sum(moebius(n // d) * q**d for d in divisors(n)) / n


@pytest.mark.parametrize("q, n", [(5, 5), (3, 40), (2**61 - 1, 3)])
def test_against_sage(q, n):
    A, psi = family(q)
    for prime, chi in itertools.islice(psi.frobenius_at_primes(n), 0, 90, 30):
        t = GF((q, n), "t", modulus=prime).gen()
        assert chi == SageModule(A, [t, 1, t + 1]).frobenius_charpoly()


@pytest.mark.parametrize("form, q", [("plain", 2), ("plain", 4), ("sparse", 3), ("zmod", 3)])
def test_denominators_and_rescaling(form, q):
    A = written_as(form, q, 1)[0]
    T = A.gen()
    good = [T, T**2 / (T + 1), 0, T + 1]
    c = 1 / (T * A(GF(q, "a")["T"].irreducible_element(2).list()))
    psi = DrinfeldModule(A, good)
    twisted = DrinfeldModule(A, [g * c ** (q**i - 1) for i, g in enumerate(good)])
    assert psi.bad_primes() == twisted.bad_primes() == [T + 1]
    pairs = list(psi.frobenius_at_primes(range(1, 4)))
    assert list(twisted.frobenius_at_primes([3, 1, 2])) == pairs
    assert T + 1 not in dict(pairs) and T in dict(pairs)
    for prime, chi in pairs:
        assert twisted.reduction(prime).crystalline_charpoly(method="recurrence") == chi
    with pytest.raises(ValueError, match=r"bad reduction at T \+ 1"):
        twisted.reduction(A.ideal(T + 1))


def test_taelmans_class_number_formula():
    A = GF(3)["T"]
    K = A.fraction_field()
    T = K.gen()
    pairs = DrinfeldModule(A, [T, 1, 1]).frobenius_at_primes(range(1, 7))
    euler_product = prod(prime / chi(1).monic() for prime, chi in pairs)
    # From log(phi_T(x)) = T log(x), with log(x) the sum of the c_k x^(3^k).
    c = [K(0), K(1)]
    for k in range(1, 5):
        c.append((c[-1] + c[-2]) / (T - T ** (3**k)))
    error = euler_product - sum(c)
    assert error.denominator().degree() - error.numerator().degree() >= 6


@pytest.mark.parametrize("q, degrees", [(3, range(1, 5)), (4, [2, 3])])
def test_resuming(q, degrees):
    psi = family(q)[1]
    pairs = list(psi.frobenius_at_primes(degrees))
    for i in range(0, len(pairs), 3):
        assert list(psi.frobenius_at_primes(degrees, after=pairs[i][0])) == pairs[i + 1 :]
    assert list(psi.frobenius_at_primes(degrees, after=pairs[-1][0])) == []


def test_the_order_never_changes():
    """Users resume stored runs by it. These lists record the released order."""
    for q, n, expected in [
        (
            5,
            8,
            [
                "T^8 + T^7 + T^6 + 4*T^4 + T^3 + T^2 + 2*T + 1",
                "T^8 + 2*T^7 + 4*T^6 + 4*T^4 + 2*T^3 + 4*T^2 + T + 1",
                "T^8 + 3*T^7 + 4*T^6 + 4*T^4 + 3*T^3 + 4*T^2 + 4*T + 1",
            ],
        ),
        (
            4,
            5,
            [
                "T^5 + T^4 + T^2 + T + 1",
                "T^5 + a*T^4 + T^2 + a*T + a + 1",
                "T^5 + (a + 1)*T^4 + T^2 + (a + 1)*T + a",
            ],
        ),
        (
            2**61 - 1,
            2,
            [
                "T^2 + 562887356494458955*T + 777993306198997694",
                "T^2 + 1125774712988917910*T + 806130215582296825",
                "T^2 + 1688662069483376865*T + 84410728149897393",
            ],
        ),
    ]:
        A = GF(q, "a")["T"]
        pairs = itertools.islice(DrinfeldModule(A, [A.gen(), 1]).frobenius_at_primes(n), 3)
        assert [str(prime) for prime, _ in pairs] == expected


def test_an_absurd_degree_starts_or_is_refused():
    psi = family(5)[1]
    first, second = itertools.islice(psi.frobenius_at_primes(60), 2)
    assert next(psi.frobenius_at_primes(60, after=first[0])) == second
    assert psi.reduction(first[0]).frobenius_charpoly() == first[1]
    with pytest.raises(ValueError, match=r"about 10\^695 primes"):
        psi.frobenius_at_primes(1000)


@pytest.mark.parametrize("q", [5, 9])
def test_a_prime_is_not_read_as_degrees(q):
    A, psi = family(q)
    T, K = A.gen(), A.fraction_field()
    methods = [psi.frobenius_at_primes, psi.structure_at_primes, psi.frobenius_table]
    for wrong in (
        T**2 + T + 2,
        A(2),
        K(T + 1),
        A.ideal(T),
        GF(125).gen() + 1,
        A.quotient(T**2 + 2)(T + 1),
    ):
        for method in [*methods, lambda n: psi.frobenius_statistics(n, len)]:
            with pytest.raises(TypeError, match=r"reduction\(prime\)"):
                method(wrong)
        with pytest.raises(TypeError, match=r"reduction\(prime\)"):
            psi.frobenius_at_primes([1, wrong])


def test_bad_arguments():
    A, psi = family(5)
    T = A.gen()
    for options, error, message in [
        ({"degree": 0}, ValueError, "at least 1"),
        ({"degree": 1.5}, TypeError, "must be an integer"),
        ({"degree": Infinity}, TypeError, "must be an integer"),
        ({"degree": 2, "after": T**2}, ValueError, "not a prime"),
        ({"degree": 2, "after": T}, ValueError, "not in this run"),
        ({"degree": 2, "executor": 4}, TypeError, "Executor"),
    ]:
        with pytest.raises(error, match=message):
            psi.frobenius_at_primes(**options)
    for prime in (0, 1, T**2):
        with pytest.raises(ValueError, match="not a prime"):
            psi.reduction(prime)


@pytest.mark.parametrize("progress", [None, False, True])
def test_progress(progress, capsys):
    list(family(3)[1].frobenius_at_primes(3, progress=progress))
    assert ("8/8" in capsys.readouterr().err) == bool(progress)
