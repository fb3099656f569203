"""Points, morphisms and isogenies together: every form of field, large sizes and bad input."""

import os

import pytest
from helpers import FORMS, clean_form, fields, written_as
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from sage.all import GF, End, Hom, dumps, loads, matrix, prod, set_random_seed
from structure_checks import (
    KINDS,
    check_hom,
    check_isogenies,
    check_order,
    check_points,
    expected_invariants,
    generator,
    module,
    ore,
)

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.arithmetic import crossovers
from sage_drinfeld.arithmetic.backends import choice
from sage_drinfeld.support import limits


def check_form(kind, A, L, n, r):
    g = generator(kind, A, L, n, r)
    clean_A, clean_g, clean = clean_form(A, g)
    phi, psi, T = DrinfeldModule(A, g), DrinfeldModule(clean_A, clean_g), A.gen()

    def cleaned(a):
        return clean(A["X"]([a]))[0]

    assert tuple(map(cleaned, phi.points().invariants())) == expected_invariants(clean_A, clean_g)
    for P in (phi.points(), phi.torsion(T**2 + T), phi.hom(T + 1).kernel_points()):
        check_points(phi, P)
        assert loads(dumps(P)) == P
    degrees = [[u.degree() for u in ore(End(x).basis())] for x in (phi, psi)]
    assert degrees[0] == degrees[1]
    if len(degrees[0]) == r:
        assert cleaned(phi.frobenius_index()) == psi.frobenius_index()
        for x in phi.endomorphism_order().basis():
            assert End(phi)(phi.hom(x).ore_polynomial()) == phi.hom(x)
    for prime in (T, T + 1) if A.base_ring().cardinality() ** r < 1000 else ():
        isogenies = phi.isogenies_prime_degree(prime)
        assert len(isogenies) == len(psi.isogenies_prime_degree(cleaned(prime)))
        assert all(f.codomain() is phi.velu(f.ore_polynomial()) for f in isogenies)
        if prime != phi.characteristic():
            entries = [cleaned(c.lift()) for c in phi.frobenius_matrix(prime).list()]
            assert entries == [c.lift() for c in psi.frobenius_matrix(cleaned(prime)).list()]
    return psi


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", ["generic", "constant"])
@pytest.mark.sampled(2)
def test_every_form_of_field(form, kind):
    for q, n in [(2, 6), (9, 2), (3, 3)]:
        if written := written_as(form, q, n):
            check_form(kind, *written, n, 2)


@seed(int(os.environ.get("FUZZ_SEED", 0)))
@settings(max_examples=max(1, settings.default.max_examples // 10))
@given(
    st.sampled_from([2, 3, 4, 5, 8, 9, 65537]),
    st.integers(1, 8),
    st.integers(1, 4),
    st.sampled_from(KINDS),
    st.sampled_from(FORMS),
    st.integers(0, 2**32),
)
def test_random_modules_and_their_structure(q, n, r, kind, form, state):
    set_random_seed(state)
    n = n if q < 8 else n // 3 + 1
    psi = check_form(kind, *(written_as(form, q, n) or written_as("quotient", q, n)), n, r)
    check_hom(psi, psi.frobenius_relative().codomain(), n + r)
    check_order(psi)
    if q**n <= 256:
        check_isogenies(psi, psi.function_ring().gen() + 1)


@pytest.mark.parametrize(
    "q, n, r, kind",
    [(5, 48, 2, "subfield"), (2, 75, 2, "generic"), (4, 36, 3, "subfield"), (3, 54, 3, "constant")],
)
@pytest.mark.parametrize("back_end", [None, "spectral"])
def test_larger_modules(q, n, r, kind, back_end, monkeypatch):
    """Sizes at which the Frobenius comes by doubling."""
    if back_end:
        monkeypatch.setattr(choice, "back_end", lambda *_: back_end)
    phi = module(kind, q, n, r)
    check_points(phi, phi.points())
    basis = End(phi).basis()
    traces = matrix([[(f * g).trace() for f in basis] for g in basis])
    X = phi.frobenius_charpoly().parent().gen()
    disc = (
        phi.frobenius_charpoly()
        .sylvester_matrix(phi.frobenius_charpoly().derivative() + 0 * X)
        .det()
    )
    assert (phi.frobenius_index() ** 2 * traces.det()).monic() == disc.monic()


@pytest.mark.parametrize("q, n, r", [(2, 4, 2), (4, 2, 2), (3, 3, 3)])
@pytest.mark.parametrize("kind", ["constant", "supersingular"])
def test_on_arrays_of_sages_elements(kind, q, n, r, monkeypatch):
    """Large fields take that way, where zero is not NumPy's."""
    monkeypatch.setattr(crossovers, "prefers_sages_elements", lambda *_: True)
    A, L = fields(q, n)
    phi = DrinfeldModule(A, generator(kind, A, L, n, r), name="elementwise")
    for P in (phi.points(), phi.hom(A.gen() ** 2 + A.gen()).kernel_points()):
        check_points(phi, P)
    check_hom(phi, phi, n + r)
    check_order(phi)
    for prime in (A.gen(), A.gen() + 1):
        check_isogenies(phi, prime)


def test_bad_input_and_limits(monkeypatch):
    A, L = fields(3, 4)
    T, z = A.gen(), L.gen()
    phi, scalar = DrinfeldModule(A, [z, 1, 1]), DrinfeldModule(A, [0, 0, 0, 0, 1], A_field=L)
    pi, foreign = (
        phi.endomorphism_order().basis()[1],
        DrinfeldModule(A, [z, z, 1]).endomorphism_order().basis()[1],
    )
    for call, error, message in [
        (lambda: phi.isogenies_prime_degree(T**2), ValueError, "not a prime"),
        (lambda: phi.frobenius_matrix(1), ValueError, "not a prime"),
        (lambda: phi.torsion(z), ValueError, "not in the image"),
        (lambda: phi.torsion(T).order(z), ValueError, "not a point"),
        (lambda: phi.points().coordinates(GF(3**5).gen()), ValueError, "not a point"),
        (lambda: phi.ideal_isogeny([z]), TypeError, "not a polynomial in the Frobenius"),
        (lambda: phi.hom(pi / (T**9 + 1)), ValueError, "not an endomorphism"),
        (lambda: phi.hom(foreign), ValueError, "not in the function field"),
        (lambda: End(phi).basis(1.5), TypeError, "must be an integer"),
        (lambda: End(phi).basis(10**5), ValueError, "above the limit"),
        (
            lambda: scalar.isogenies_prime_degree(T**3 + 2 * T + 1),
            ValueError,
            "number of isogenies is 20440",
        ),
    ]:
        with pytest.raises(error, match=message):
            call()
    assert End(phi).basis(-1) == [] and "z" not in phi.points()
    monkeypatch.setattr(limits, "MATRIX_ENTRIES", 15)
    psi = DrinfeldModule(A, [z, 2, 1])
    for call in (End(psi).basis, psi.points().gens):
        with pytest.raises(ValueError, match="matrix over the prime field"):
            call()
    assert (
        Hom(phi, DrinfeldModule(A, [z, z, 1])).basis() == []
        and prod(psi.points().invariants()).degree() == 4
    )
