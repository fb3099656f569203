"""Random modules over ``Fq[T]``, against the definitions. ``make fuzz`` takes many."""

import os

import lseries_checks as checks
from helpers import SageModule, irreducible
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from sage.all import GF, Infinity, prod, randint, set_random_seed


@seed(int(os.environ.get("FUZZ_SEED", 0)))
@settings(max_examples=max(1, settings.default.max_examples // 20))
@given(st.sampled_from([3, 2, 4, 5]), st.integers(1, 3), st.integers(0, 2**32))
def test_random_modules(q, r, state):
    set_random_seed(state)
    A, top = GF(q, "a")["T"], {2: 4, 3: 3}.get(q, 2)
    g = [A.random_element((-1, 2 * q + 1)) for _ in range(r - 1)] + [A.random_element((0, 2 * q))]
    psi = checks.module(g)
    place = irreducible(A, degree) if (degree := randint(0, 2)) else Infinity
    prec = max(1, q ** randint(0, 1 if degree == 2 else 2) + randint(-1, 1))
    checks.check_against_euler_product(g, place, prec, randint(-5, 4), top)
    if q**r <= 16:  # in a higher rank, the exact exponential has fractions of a huge degree
        checks.check_class_formula(g)
    sages = SageModule(A, [A.fraction_field().gen(), *g])
    assert prod(psi.class_module_invariants()) == sages.class_polynomial()
    base = A.random_element((0, 3))
    assert psi.wieferich_primes(top, base) == checks.wieferich_primes(g, top, base)

    small = [c.truncate(q**i) for i, c in enumerate(g, start=1)]
    if small[-1]:
        L = checks.module(small).lseries(prec=40)
        for i, c in enumerate(checks.logarithm(small, 4)):
            expected = checks.expansion(c, Infinity, L.base_ring(), 40)
            assert L[i].padded_list(40) == expected.padded_list(40)
