r"""
The endomorphism ring of a Drinfeld module of rank `r`, when that ring is commutative.

Let `\pi` be the Frobenius, and `\chi` its characteristic polynomial. An Ore polynomial has `r`
coordinates in `L[y]`, which ``motive.py`` defines. In a basis of `L` over `\GF{q}` they become `nr`
elements of `A`. So the coordinates of `1, \pi, \dots, \pi^{r-1}` form a matrix over `A`, with `r`
rows and `nr` *columns*.

**Theorem.** Let `\chi` be irreducible, and let `a \in A` be a multiple of the index of `A[\pi]` in
the ring. The ring is then the set of the `u / a`, for the `u \in A[\pi]` whose coordinates vanish
modulo `a`. The index is the gcd of the `r \times r` minors of the matrix.

The square of the index divides the discriminant of `\chi`, which gives a suitable `a`. If the
discriminant is zero, `a` comes from the minors.

Garai and Papikian gave an earlier algorithm for this ring.
"""

from itertools import count
from math import prod

import numpy as np
from sage.matrix.constructor import matrix

from ..arithmetic.arrays import Digits
from ..arithmetic.linear.rows import random_combinations
from ..evaluation.digit_module import DigitModule
from ..function_ring.discriminant import discriminant, largest_square_root
from ..function_ring.lattices import Rows, hermite_form, orthogonal_part, scalar_matrix
from ..function_ring.perfect_powers import irreducible_root
from ..support import limits
from ..support.types import FieldElement, Polynomial
from .motive import Motive, exactly, modulo, padded


class Order:
    """An order, with the basis ``rows / denominator`` in powers of ``pi``, in Hermite's form."""

    def __init__(self, rows: Rows, denominator: Polynomial) -> None:
        self.rows, self.denominator = rows, denominator
        one = denominator.parent().one()
        #: The index of ``A[pi]``.
        self.index = prod((denominator // row[i] for i, row in enumerate(rows)), start=one)


def multiplicity(phi: DigitModule) -> int:
    """Return the ``k`` such that ``chi`` is the ``k``-th power of an irreducible polynomial."""
    return phi.rank // int(irreducible_root(phi.chi).degree())


def endomorphism_ring(phi: DigitModule) -> Order | None:
    """Return the ring of endomorphisms, or ``None`` if it is not commutative."""
    A, extension, r = phi.function_ring, phi.extension, phi.rank
    if disc := discriminant(phi.plain_chi):
        a = largest_square_root(A, disc)
    elif multiplicity(phi) == 1:
        a = _gcd_of_minors(phi)
    else:
        return None
    if not a.degree():
        return Order(scalar_matrix(a, r), a)
    length = min(a.degree(), extension.n)
    limits.check_matrix_of_digits(extension.p, a.degree() * A.e, length * r * A.e)
    return Order(modulo(phi, a, lambda motive: _vanishing(phi, motive)), a)


def _gcd_of_minors(phi: DigitModule) -> Polynomial:
    """Return a multiple of the index: the gcd of two determinants of random sums of columns."""
    one = phi.function_ring.ring.one()

    def gcd(motive: Motive) -> Polynomial:
        columns = _columns(phi, motive)
        squares = (_random_columns(motive, columns, phi.rank, seed) for seed in count())
        minors = filter(None, (matrix(square).det() for square in squares))
        return next(minors).gcd(next(minors)).monic()

    return exactly(phi, [[one] * phi.rank], gcd)


def _vanishing(phi: DigitModule, motive: Motive) -> Rows:
    """Return the Hermite basis of the elements of ``A[pi]`` that vanish in the motive."""
    a, r = motive.a, phi.rank
    columns = _columns(phi, motive)
    lattice = scalar_matrix(a.parent().one(), r)
    # Each column is a linear condition, and a few of them most often imply the rest. The loop
    # checks every column before it ends, so the result does not depend on the random choice.
    conditions = _random_columns(motive, columns, r + 1, 0)
    while conditions:
        for column in conditions:
            lattice = orthogonal_part(lattice, column, a)
        if all(row[i].degree() == a.degree() for i, row in enumerate(lattice)):
            return scalar_matrix(a, r)  # the lattice always contains a A^r
        unmet = _unmet_columns(phi, motive, lattice)
        spacing = len(unmet) // r + 1
        conditions = [motive.A.polynomials(columns[i]) for i in unmet[::spacing]]
    return hermite_form(lattice)


def _columns(phi: DigitModule, motive: Motive) -> Digits:
    """Return the matrix of the powers of ``pi`` over ``A``, indexed by column, power and degree."""
    return _over_A(phi, motive.field.decode(motive.powers(phi.rank)).swapaxes(0, 1))


def _unmet_columns(phi: DigitModule, motive: Motive, lattice: Rows) -> Digits:
    """Return the numbers of the columns in which some element of the lattice does not vanish."""
    residues = [[c % motive.a for c in row] for row in lattice]
    coordinates = motive.field.decode(motive.coordinates(residues))
    if not coordinates.any():
        return np.zeros(0, int)
    return np.flatnonzero([column.any() for column in _over_A(phi, coordinates)])


def _over_A(phi: DigitModule, coordinates: Digits) -> Digits:
    """Turn each coordinate over ``L[y]`` of some elements into ``n`` columns over ``A``."""
    by_column = np.moveaxis(phi.extension.coordinates(coordinates), (2, 3), (0, 1))
    return by_column.reshape(-1, *by_column.shape[2:])


def _random_columns(motive: Motive, columns: Digits, size: int, seed: int) -> Rows:
    """Return some random combinations of the columns, as polynomials."""
    combinations = random_combinations(motive.field.p, columns, size, seed)
    return [motive.A.polynomials(column) for column in combinations]


def in_powers_of_frobenius(phi: DigitModule, u: Digits) -> list[FieldElement]:
    """
    Return the coefficients in ``Fq(T)`` of an endomorphism, in the basis ``1, pi, ...``.

    ``chi`` must be irreducible. The rows of those powers are then independent, and the row of ``u``
    is their combination. So any ``r`` independent sums of columns give its coefficients.
    """
    ring, r = phi.function_ring.ring, phi.rank
    shift = ring.one() << len(u) // r

    def solve(motive: Motive) -> list[FieldElement]:
        field = motive.field
        rows = [*motive.powers(r).swapaxes(0, 1), motive.coordinates_of(field.encode(u))]
        length = max(map(len, rows))
        columns = _over_A(phi, field.decode(np.array([padded(field, x, length) for x in rows])))
        systems = (matrix(_random_columns(motive, columns, r, seed)) for seed in count())
        system = next(M for M in systems if M[:, :r].det())
        # By Cramer's rule, since Sage's solver is slow over a field of fractions.
        minors = [system.delete_columns([i]).det() for i in range(r + 1)]
        return [(-1) ** (r - 1 - i) * minors[i] / minors[r] for i in range(r)]

    return exactly(phi, [[shift], [ring.one()] * r], solve)
