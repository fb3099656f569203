r"""
The index of `A[\pi]` and the invariant factors of the points, for a batch of modules of rank `r`.

The modules lie over a field `L` of degree `n` over `\GF{q}`. Write `A = \GF{q}[T]`, `\pi` for the
Frobenius, and `\chi` for its characteristic polynomial. An endomorphism is an element of
`L\{\tau\}`, which is a free `A`-module, so it is a row of elements of `A`. Its *content* is their
gcd: the largest `a` for which it is `\phi_a` times an endomorphism.

**The index** of `A[\pi]` in the endomorphism ring over `L` is the gcd of the `r \times r` minors of
the matrix whose rows are `1, \pi, \dots, \pi^{r-1}`. They all vanish exactly when the endomorphism
ring is not commutative, and the index is then stored as 0. The first row is `(1, 0, \dots, 0)`, so
it may be dropped with the first column. Then the index is the determinant of the lattice that the
other columns span. The gcd of a few minors is a multiple `D` of it, most often 1. The lattice
contains `D A^{r-1}`, so the rest of the work is modulo `D`.

**The invariants.** The points are `L`, on which `T` acts as `\phi_T`. They are isomorphic to
`A/d_1 \times \dots \times A/d_r`, where each `d_i` divides the next. The `d_i` are also the
invariant factors of `\pi - 1` on `L\{\tau\}` as an `L[T]`-module of rank `r`, and their product is
`\chi(1)`, made monic. So `d_1` is the content of `\pi - 1`, and `d_1 \cdots d_{r-1}` is the content
of its adjugate, `(\chi(\pi) - \chi(1)) / (\pi - 1)`. That is monic of degree `r - 1` in `\pi`, so
its content divides the index: where the index is 1, the points are cyclic. If the content is
squarefree, or `r \le 3`, this settles every `d_i`. Otherwise they come from Smith's form.
"""

from itertools import accumulate

import numpy as np

from ...arithmetic.arrays import Digits
from ...arithmetic.polynomials.chunks import in_chunks
from ...arithmetic.polynomials.euclid import Divisor
from ...arithmetic.polynomials.factors import is_squarefree
from ...arithmetic.polynomials.matrices import as_row, entries, invariant_factors
from ...arithmetic.polynomials.ring import add, is_nonzero, monic, replaced, selected
from ...arithmetic.polynomials.scalars import Batch, Scalars
from ..batches import BatchArithmetic
from .lattice import Lattice, by_degree, multiple_of_index
from .motive import characteristic_matrices, frobenius_powers


def invariants_and_index(arithmetic: BatchArithmetic, g: Digits, chi: list[Batch]) -> list[Batch]:
    """
    Return ``d_1, ..., d_r`` and the index, for each module.

    ``g`` has the digits of the coefficients of ``phi_T``, and ``chi`` lists the coefficients of the
    Frobenius polynomial below ``X^r``. The last axis of every array runs over the modules.
    """
    F, r = arithmetic.shape.Fq, len(chi)
    one = F.integer(1, g.shape[-1])
    # Horner's rule at 1 gives the adjugate, from the highest power of pi down, and then chi(1).
    *adjugate, chi_at_1 = accumulate(reversed(chi), lambda x, y: add(F, x, y), initial=one)
    order = monic(F, chi_at_1)
    results = [*[one] * (r - 1), order, one]  # right wherever the index is 1
    if r == 1:
        return results

    powers = frobenius_powers(arithmetic, g)
    D = multiple_of_index(F, powers)
    # Where no minor is left, chi(1) serves as the modulus, since the invariants divide it.
    noncommutative = np.flatnonzero(~is_nonzero(D))
    D = replaced(D, noncommutative, selected(order, noncommutative))

    for some in by_degree(D):
        lattice = Lattice(F, selected(powers, some), selected(D, some))
        # In rank 2, pi - 1 has the same content as its adjugate, and is shorter.
        element = _pi_less_one(F) if r == 2 else [selected(c, some) for c in reversed(adjugate)]
        all_but_last = lattice.content(element)
        first = _first_invariants(arithmetic, g.take(some, -1), lattice, all_but_last)
        last = Divisor(F, all_but_last).quotient(selected(order, some))
        found = *first, last, lattice.index()
        results = [replaced(f, some, new) for f, new in zip(results, found, strict=True)]
    return [*results[:r], replaced(results[r], noncommutative, F.zeros(1, 1))]


def _pi_less_one(F: Scalars) -> list[Batch]:
    return [F.integer(-1, 1), F.integer(1, 1)]


def _first_invariants(
    arithmetic: BatchArithmetic, g: Digits, lattice: Lattice, product: Batch
) -> list[Batch]:
    """Return ``d_1, ..., d_(r - 1)``, given their product."""
    F, n, r = arithmetic.shape.Fq, arithmetic.field.n, arithmetic.shape.r
    if r == 3:
        d_1 = lattice.content(_pi_less_one(F))
        return [d_1, Divisor(F, d_1).quotient(product)]
    first = [*[F.integer(1, g.shape[-1])] * (r - 2), product]  # right where that is squarefree
    if r == 2 or not len(hard := np.flatnonzero(~is_squarefree(F, product))):
        return first

    def by_smiths_form(F: Scalars, g: Digits, modulus: Batch) -> Batch:
        factors = invariant_factors(F, characteristic_matrices(arithmetic, g), modulus, r)
        return as_row(factors[:-1])

    modulus = selected(product, hard)
    found = in_chunks(
        by_smiths_form, F, g.take(hard, -1), modulus, coefficients=n * n * len(modulus)
    )
    return [replaced(f, hard, d) for f, d in zip(first, entries(found), strict=True)]
