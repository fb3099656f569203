"""
The faults of Sage that this package works around, as ``work-arounds.rst`` lists them.

Each function tells whether plain Sage still has one fault. When a test fails on a new release of
Sage, note the release in ``MENDED`` and in that table. The work-around can go once the package no
longer supports a release that has the fault.
"""

import pickle

import pytest
from helpers import SageModule
from sage.all import GF, OrePolynomialRing, PolynomialRing, matrix
from sage.version import version

from sage_drinfeld.support.versions import HAS_MOTIVES

pytestmark = pytest.mark.whole
RELEASE = tuple(map(int, version.split(".")[:2]))


def raises(call, kind, words=""):
    """Tell whether a call fails in the known way. Any other error fails the test."""
    try:
        call()
    except kind as error:
        if words not in str(error):
            raise
        return True
    return False


def ore_ring(L, power=1):
    return OrePolynomialRing(L, L.frobenius_endomorphism(power), "fault")


def quotient(name):
    T = GF(7)["T"].gen()
    return T.parent().quotient(T**2 + 4, name)


def a_field_of_another_version_is_unequal():
    factory, _, key, options = GF(7)._factory_data
    return factory.get_object((10, 5), key, options) != GF(7)


def an_old_quotient_does_not_open():
    L = quotient("one")
    factory, _, key, options = L._factory_data
    return raises(
        lambda: factory.get_object((10, 5), key[:3], options), (TypeError, ValueError, IndexError)
    )


def a_pickle_forgets_coercions():
    Fq, L = GF(49, "fault_a"), GF(7**4, "fault_b")
    before = pickle.dumps(L)
    L.register_coercion(Fq.hom([Fq.modulus().any_root(L)], L))
    return pickle.dumps(L) == before


def quotients_with_other_names_share_caches():
    first, second = (PolynomialRing(quotient(name), "fault") for name in ("one", "two"))
    return first is second


def a_matrix_over_a_quotient_has_no_eigenvalues():
    M = matrix(quotient("one"), [[0, 1], [quotient("one").gen() + 1, 0]])
    return raises(M.eigenvalues, NotImplementedError, "algebraic closures")


def an_extension_cannot_be_extended_again():
    L = GF(49, "z").over(GF(7))
    error = (
        (NotImplementedError, "function ring")
        if RELEASE < (10, 7)
        else (AttributeError, "_backend")
    )
    return raises(lambda: SageModule(GF(7)["T"], [L.gen(), 1]), *error)


def a_quotient_extends_A_in_one_way_only():
    L = quotient("one")
    return raises(lambda: L.over(GF(7)["T"].hom([L.gen() + 1])), ValueError, "exotic")


def ore_coercion_forgets_the_twist():
    return ore_ring(GF(16, "z"), 1).has_coerce_map_from(ore_ring(GF(16, "z"), 3))


def a_conjugate_of_a_constant_is_taken_for_it():
    L = GF(16, "z")
    x = ore_ring(L).fraction_field().gen() + 1
    return not raises(lambda: L(~x * L.gen() * x), (TypeError, ValueError))


def a_zero_fraction_has_no_right_denominator():
    zero = ore_ring(GF(16, "z")).fraction_field().zero()
    return raises(zero.right_denominator, ZeroDivisionError)


def a_power_of_a_constant_ignores_the_modulus():
    S = ore_ring(GF(16, "z"))
    return bool(S(1).right_power_mod(2, S(1)))


def the_reduced_trace_needs_a_prime_field():
    L = GF(16, "z")
    u = ore_ring(L, 2)([L.gen(), 1])
    fails = raises(u.reduced_trace, TypeError, "other than the prime subfield")
    return fails or u.parent()(u.reduced_trace()) != L.gen() + L.gen() ** 4


def the_reduced_norm_fails_over_ntl():
    L = GF(2**17, "z")
    return raises(ore_ring(L)([L.gen(), 1]).reduced_norm, TypeError, "for ^")


def the_reduced_charpoly_spoils_the_norm():
    L = GF(125, "z")
    u = ore_ring(L)(L.gen().powers(6)[::-1])
    norm = u.reduced_norm()
    u.reduced_charpoly()
    return u.reduced_norm() != norm


def a_zeroth_power_is_no_morphism():
    A = GF(7)["T"]
    return not hasattr(SageModule(A, [GF(49).gen(), 1]).hom(A.gen()) ** 0, "ore_polynomial")


def motives_are_cached_by_equality():
    if not HAS_MOTIVES:
        pytest.skip("Sage has no Anderson motives")
    from sage.rings.function_field.drinfeld_modules.anderson_motive import AndersonMotive

    from sage_drinfeld import DrinfeldModule

    twin = SageModule(GF(11)["T"], [GF(121).gen(), 3, 7])
    return AndersonMotive(twin) is AndersonMotive(DrinfeldModule(twin))


#: The first release of Sage that lacks each fault, or ``None``.
MENDED = {
    a_field_of_another_version_is_unequal: None,
    a_pickle_forgets_coercions: None,
    quotients_with_other_names_share_caches: None,
    a_matrix_over_a_quotient_has_no_eigenvalues: None,
    an_extension_cannot_be_extended_again: None,
    a_quotient_extends_A_in_one_way_only: None,
    ore_coercion_forgets_the_twist: None,
    a_conjugate_of_a_constant_is_taken_for_it: None,
    a_zero_fraction_has_no_right_denominator: None,
    a_power_of_a_constant_ignores_the_modulus: None,
    the_reduced_trace_needs_a_prime_field: None,
    the_reduced_norm_fails_over_ntl: None,
    the_reduced_charpoly_spoils_the_norm: (10, 8),
    a_zeroth_power_is_no_morphism: None,
    motives_are_cached_by_equality: None,
}


def test_quotients_of_earlier_versions_fail_to_open_in_sage_10_10():
    assert an_old_quotient_does_not_open() == (RELEASE >= (10, 10))


@pytest.mark.parametrize("is_present", MENDED, ids=lambda fault: fault.__name__)
def test_sage_still_has_the_fault(is_present):
    assert is_present() == (MENDED[is_present] is None or MENDED[is_present] > RELEASE)
