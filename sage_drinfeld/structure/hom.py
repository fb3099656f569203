r"""
Bases of the morphisms from a Drinfeld module `\phi` to another, `\psi`.

Both have rank `r`, and lie over a field `L` of degree `n` over `\GF{q}`.

**Theorem.** Write an Ore polynomial as `u = \sum_k w_k \phi_T^k`, where each `w_k` has degree less
than `r`, and so is a row of `nr` coordinates over `\GF{q}`. Let `w(y) = \sum_k w_k y^k`. Then the
condition `u \phi_T = \psi_T u` for a morphism says

.. MATH::

    w(y) (P + yQ) = 0,

for two matrices of size `nr` over `\GF{q}`. The solutions are zero unless `\phi` and `\psi` have
the same Frobenius polynomial `\chi`. If `\chi` is the `k`-th power of an irreducible polynomial,
the solutions are a free module of rank `kr` over `\GF{q}[y]`. ``pencil.py`` finds its basis.

That isogenies come from linear algebra is due to Wesolowski, as Leudière and Spaenlehauer
recount (arXiv:2203.06970).
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from heapq import merge
from itertools import islice
from typing import TypeVar

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.bands import Band
from ..arithmetic.companions import companion_product
from ..arithmetic.field import Field
from ..arithmetic.linear import rows
from ..arithmetic.linear.echelon import echelon_over_extension
from ..arithmetic.linear.matrices import Span, check_size, matrix
from ..arithmetic.linear.matrix import Matrix
from ..arithmetic.thresholds import Work
from ..evaluation.digit_module import DigitModule, find_frobenius_charpolys
from ..evaluation.recurrence import recurrence_coefficients
from ..function_ring import arrays
from ..ore.array_algebra import Algebra
from ..support import limits
from ..support.checks import failed_check
from ..support.progress import steps
from .motive import padded
from .order import multiplicity
from .pencil import pencil_kernel
from .semilinear import commutator_matrix

Result = TypeVar("Result")


def basis(phi: DigitModule, psi: DigitModule) -> list[Digits]:
    """
    Return a basis over ``A`` of the morphisms from ``phi`` to ``psi``, in order of degree.

    It is reduced: the degree of a combination is the largest degree of its terms.
    """
    if psi is not phi and not _are_isogenous(phi, psi):
        return []
    extension = phi.extension
    check_size(extension.p, phi.rank * extension.top.degree)
    nullity = multiplicity(phi) * phi.rank * extension.e  # over GF(p)[y]

    def morphisms(field: Field) -> list[Digits]:
        algebra = Algebra(field)
        g = field.encode(phi.digits.copy())
        h = field.encode(psi.digits.copy())
        # If the constant term is 0, then P has a large kernel, which is slow to remove. Adding 1
        # to both generators avoids that, and changes no morphism.
        if field.is_zero(g[0]):
            g[0] = h[0] = field.ones()
        solutions = [field.from_rows(w) for w in pencil_kernel(*_pencil(field, g, h), nullity)]
        reduced = _basis_over_A(field, phi, solutions)
        found = [algebra.expansion(w, g) for w in steps(reduced, "morphisms")]
        for u in found:
            if len(algebra.difference(algebra.product(u, g), algebra.product(h, u))):
                raise failed_check("a morphism fails its check")
        return sorted(map(field.decode, found), key=len)

    return _compute(phi, morphisms)


def _are_isogenous(phi: DigitModule, psi: DigitModule) -> bool:
    if psi.rank != phi.rank:
        return False
    find_frobenius_charpolys([phi, psi])
    return phi.chi == psi.chi


def _compute(phi: DigitModule, function: Callable[[Field], Result]) -> Result:
    return phi.extension.compute(function, Work(phi.rank + 1, 24, precision=0))


def _pencil(field: Field, g: Elements, h: Elements) -> tuple[Matrix, Matrix]:
    """Return ``P`` and ``Q``. The map ``w -> h w - w g`` has the matrix ``P + yQ``."""
    r = len(g) - 1
    Lambda = recurrence_coefficients(field, g[:, None], field.inverse(g[-1:]))
    M_r = field.elements(companion_product(field, field.conjugates(Lambda, r)))
    M_r_constant, M_r_linear = M_r[:, :, :, 0]
    one = field.identity(r)
    zero = field.zeros(r, r)
    # A power of tau below tau^(2r) has r coordinates in L[y], each of degree at most 1. Its row
    # holds their constant terms, and then their coefficients of y.
    low_powers = np.hstack([one, zero])
    high_powers = np.hstack([M_r_constant, M_r_linear])
    times_y = np.hstack([zero, one])
    both = commutator_matrix(field, h, np.vstack([low_powers, high_powers]), times_y)
    return both.columns(slice(len(both))), both.columns(slice(len(both), None))


def _basis_over_A(field: Field, phi: DigitModule, solutions: list[Elements]) -> list[Elements]:
    """
    Turn a basis of least degrees over ``GF(p)[y]`` into a basis over ``A``.

    The top terms of the result are in echelon form, which makes the basis reduced.
    """
    extension = phi.extension
    reduced: list[Elements] = []
    known = np.zeros(0, int)  # the pivots that shorter solutions reach
    for length in sorted(set(map(len, solutions))):
        shorter = [w for w in solutions if len(w) <= length]
        multiples = field.zeros(len(shorter), length, phi.rank)  # each times a power of y
        for row, w in zip(multiples, shorter, strict=True):
            row[length - len(w) :] = w
        top_terms = field.decode(multiples[:, -1, ::-1])  # from the highest power of tau
        pivots, combinations = echelon_over_extension(extension.p, extension.coordinates(top_terms))
        is_new = ~np.isin(pivots, known)
        sums = field.zeros(int(is_new.sum()), length, phi.rank)
        for block in field.blocks(length, len(multiples) * phi.rank * 64):
            digits = field.decode(multiples[:, block])
            sums[:, block] = field.encode(rows.combinations(field.p, combinations[is_new], digits))
        reduced.extend(sums)
        known = pivots
    return reduced


def _multiples(
    field: Field, phi: DigitModule, reduced: list[Digits], degree: int
) -> Iterator[Elements]:
    """
    Yield the ``u phi_T^k`` up to a degree, for ``u`` in a reduced basis, in order of degree.

    They are a basis over ``GF(q)`` of the morphisms up to that degree.
    """
    times_phi_T = Band(field, field.encode(phi.digits), degree + 1, is_reused=True).combination

    def multiples_of(u: Elements) -> Iterator[Elements]:
        yield u
        while len(u) + phi.rank <= degree + 1:
            u = times_phi_T(u)
            yield u

    low = [field.encode(u) for u in reduced if len(u) <= degree + 1]
    return merge(*map(multiples_of, low), key=len)


def bounded_basis(phi: DigitModule, reduced: list[Digits], degree: int) -> list[Digits]:
    """Return the basis over ``GF(q)`` of the morphisms up to a degree, in Sage's echelon form."""
    extension, p = phi.extension, phi.extension.p
    length = degree + 1
    dimension = sum((length - len(u)) // phi.rank + 1 for u in reduced if len(u) <= length)
    if not dimension:
        return []
    limits.check_matrix_of_digits(p, dimension * extension.e, length * extension.top.degree)

    def echelon(field: Field) -> Digits:
        morphisms = _multiples(field, phi, reduced, degree)
        over_Fq = np.array([padded(field, u, length) for u in morphisms])
        over_Fp = extension.multiples(field, over_Fq)
        _, combinations = echelon_over_extension(p, extension.coordinates(over_Fp))
        return rows.combinations(p, combinations, over_Fp)

    return [arrays.trimmed(u) for u in _compute(phi, echelon)]


def basis_over_frobenius(
    phi: DigitModule, reduced: list[Digits], convert: Callable[[Digits], Result]
) -> list[Result]:
    """
    Turn a reduced basis over ``A`` into a basis over ``GF(q)[pi]``, for the Frobenius ``pi``.

    The result is large as arrays, so each element goes through ``convert`` as soon as it is found.
    """
    if not reduced:
        return []
    n, r = phi.extension.n, phi.rank
    rank = len(reduced) * n // r
    highest_degree = len(reduced[-1]) + n * r
    _check_size(phi, rank * n * r // 2)  # degrees average about n r / 2

    def independent(field: Field) -> Iterator[Digits]:
        # Multiplying by pi adds n to the degree, and keeps the leading coefficient.
        leading: dict[int, Span] = defaultdict(lambda: Span(field.p, field.degree))
        for u in _multiples(field, phi, reduced, highest_degree):
            multiples = matrix(field.p, phi.extension.multiples(field, u[-1:]))
            dependent, _ = leading[len(u) % n].extend(multiples)
            if not len(dependent):
                yield field.decode(u)

    def converted(field: Field) -> list[Result]:
        return [convert(u) for u in steps(islice(independent(field), rank), "morphisms", rank)]

    return _compute(phi, converted)


def _check_size(phi: DigitModule, coefficients: int) -> None:
    p = phi.extension.p
    digits = coefficients * phi.extension.top.degree
    share = 8 if p == 2 else 1 + p.bit_length() // 64  # bits take less room than other digits
    limits.check("the number of digits in this basis", digits // share, limits.BASIS_DIGITS)
