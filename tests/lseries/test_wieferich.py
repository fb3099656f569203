"""Wieferich primes, against Horner's rule on Sage's polynomials."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from lseries_checks import module, wieferich_primes
from sage.all import GF

from sage_drinfeld import CarlitzModule
from sage_drinfeld.arithmetic.backends.lanes import costs
from sage_drinfeld.families.running import parts
from sage_drinfeld.families.running.executors import ExecutorError


@pytest.mark.parametrize("q, top", [(2, 6), (3, 4), (4, 3), (5, 2), (9, 2), (17, 1), (257, 1)])
@pytest.mark.parametrize("has_lanes", [True, False])
def test_against_the_definition(q, top, has_lanes, monkeypatch):
    if not has_lanes:
        monkeypatch.setattr(costs, "pays", lambda *_: False)
    A, count = GF(q, "a")["T"], 0
    T = A.gen()
    for r in (1, 2, 3):
        g = [A.random_element((-1, 3)) for _ in range(r - 1)] + [(T + 1) * A.random_element(1)]
        square = A.irreducible_element(top) ** 2
        for base in (A.one(), A.random_element(3), square * A.random_element(1)):
            expected = [f for n in range(1, top + 1) for f in wieferich_primes(g, n, base)]
            assert module(g).wieferich_primes(range(1, top + 1), base) == expected
            count += len(expected)
    assert count


def test_thakurs_prime():
    """D. Thakur found it."""
    A = GF(3)["T"]
    T, carlitz = A.gen(), CarlitzModule(A)
    prime = T**6 + T**4 + T**3 + T**2 + 2 * T + 2
    assert carlitz.wieferich_primes(range(1, 9)) == carlitz.wieferich_primes(6) == [prime]
    assert carlitz.wieferich_primes([]) == []


def test_every_prime_passes_at_a_torsion_point():
    A = GF(3)["T"]
    T = A.gen()
    psi = module([T**2, -(T**2) - T])  # phi_T(1) = 0
    assert (
        psi.wieferich_primes(7)
        == psi.wieferich_primes(7, 0)
        == sorted(psi.frobenius_table(7).prime.polynomials())
    )


def test_parts_executors_and_resuming(with_threads, monkeypatch):
    class Failing(ThreadPoolExecutor):
        count = 0

        def submit(self, function, *arguments):
            self.count += 1
            return super().submit(function if self.count != 5 else max, *arguments)

    monkeypatch.setattr(parts, "FIRST_SECONDS", 1e-5)
    A = GF(3)["T"]
    psi, degrees = module([A.gen(), A.one()]), range(3, 8)

    def search(**options):
        return psi.wieferich_primes(degrees, 0, **options)

    whole = search()
    assert len(whole) == sum(len(psi.frobenius_table(n)) for n in degrees)
    assert sorted(f for i in range(7) for f in search(part=(i, 7))) == whole
    with ThreadPoolExecutor(2) as executor:
        assert search(executor=executor) == whole
    with pytest.raises(ExecutorError) as caught, Failing(1) as executor:
        search(executor=executor)
    rest = [f for part in caught.value.remaining for f in search(part=part)]
    assert rest and caught.value.finished and sorted(caught.value.finished + rest) == whole


def test_bad_input():
    A = GF(3)["T"]
    psi = CarlitzModule(A)
    for arguments, error, words in [
        ((0,), ValueError, "at least 1"),
        ((A.gen(),), TypeError, "must be an integer"),
        ((1000,), ValueError, "limit"),
        ((2, 1 / A.gen()), ValueError, "not in the function ring"),
        ((2, GF(9).gen()), TypeError, "not in the function ring"),
    ]:
        with pytest.raises(error, match=words):
            psi.wieferich_primes(*arguments)
