"""Tables run on lanes, and a single module on another back end: the two must agree."""

import os

from hypothesis import given, seed, settings
from hypothesis import strategies as st
from sage.all import GF, End, randrange, set_random_seed

from sage_drinfeld import DrinfeldModule


@seed(int(os.environ.get("FUZZ_SEED", 0)))
@settings(max_examples=max(1, settings.default.max_examples // 10))
@given(
    st.sampled_from([3, 2, 4, 5, 7, 8, 9, 13, 25, 101]),
    st.integers(2, 12),
    st.integers(1, 5),
    st.integers(0, 2**32),
)
def test_random_modules_at_primes(q, n, r, state):
    set_random_seed(state)
    A, n = GF(q, "a")["T"], min(n, 16 // q.bit_length())
    others = [A.random_element((-1, 3)) for _ in range(r - 1)]
    psi = DrinfeldModule(A, [A.gen(), *others, A.random_element(1)])
    table = psi.frobenius_table(n, structure=True)
    for i in (0, randrange(len(table)), len(table) - 1):
        prime, chi = table[i]
        assert chi == psi.reduction(prime).frobenius_charpoly()
    for row in (table[[randrange(len(table))]], table[[table.index.degree().argmax()]]):
        phi, (index,) = psi.reduction(row[0][0]), row.index.polynomials()
        invariants = [d for column in row.invariants for d in column.polynomials() if d != 1]
        assert tuple(invariants) == phi.points().invariants()
        assert index == (phi.frobenius_index() if len(End(phi).basis()) == r else 0)
