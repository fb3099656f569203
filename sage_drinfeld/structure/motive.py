r"""
The remainder of a polynomial in the Frobenius `\pi = \tau^n`, on right division by `\phi_a`.

The points, the endomorphism ring and the isogenies all start from such remainders.

The *motive* of `\phi` is `L\{\tau\}`, on which `y` acts as right multiplication by `\phi_T`. It is
a free module over `L[y]`, with the basis `1, \tau, \dots, \tau^{r-1}`, so an Ore polynomial has `r`
*coordinates* in `L[y]`. To divide by `\phi_a` is to reduce them modulo `a(y)`.

Let `M_j(y)` be the matrix whose rows are the coordinates of `\tau^j, \dots, \tau^{j+r-1}`. The map
`\sigma : x \mapsto x^q` fixes `a`, so `M_n(y)` modulo `a` comes by doubling:
`M_{2j} = \sigma^j(M_j) \, M_j`. The first row of its `i`-th power holds the coordinates of `\pi^i`.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from ..arithmetic import companions
from ..arithmetic.arrays import Elements
from ..arithmetic.field import Field
from ..arithmetic.thresholds import Work
from ..evaluation.digit_module import DigitModule
from ..evaluation.recurrence import recurrence_coefficients
from ..ore.array_algebra import Algebra
from ..support import limits
from ..support.progress import steps
from ..support.types import Polynomial

Result = TypeVar("Result")
#: An element of ``A[pi]``, as its coefficients of ``1, pi, ...``. There are at most ``r``.
Combination = Sequence[Polynomial]


class Motive:
    """The module ``L{tau}`` over ``L[y]``, modulo a monic polynomial ``a`` of positive degree."""

    def __init__(self, field: Field, phi: DigitModule, a: Polynomial) -> None:
        self.field, self.extension, self.A = field, phi.extension, phi.function_ring
        self.g, self.a = field.encode(phi.digits), a
        self.algebra = Algebra(field)
        self.r = phi.rank
        #: The coordinates of the powers of ``pi`` so far, each as a matrix of one row.
        self._powers = [field.identity(self.r, 1)[None, :1]]
        limits.check_coefficients(field.p, field.degree, self.r**2 * min(a.degree(), field.n))

    @cached_property
    def _frobenius(self) -> Elements:
        """The matrix ``M_n(y)`` of ``pi``, modulo ``a``."""
        field, n = self.field, self.field.n
        g = self.g[:, None]
        doublings = max(0, n.bit_length() - 4)
        j = n >> doublings
        Lambda = recurrence_coefficients(field, g, field.inverse(g[-1]))
        conjugates = field.conjugates(Lambda, j)
        M = self.reduced(field.elements(companions.companion_product(field, conjugates)))
        for bit in steps(range(doublings)[::-1], "doubling"):
            M = self._joined(M, j, M, j)
            j *= 2
            if n >> bit & 1:
                M_1 = companions.companion_product(field, conjugates[:1])
                M = self._joined(M, j, M_1, 1)
                j += 1
        return M

    def _joined(self, M_j: Elements, j: int, M_k: Elements, k: int) -> Elements:
        """Return ``M_(j+k) = sigma^k(M_j) M_k``."""
        sigma_k = self.field.frobenius(1, len(M_j) * self.r**2, k)
        length = (j + k) // self.r + 2
        return self.reduced(companions.product(self.field, sigma_k(M_j), M_k, length))

    def reduced(self, M: Elements) -> Elements:
        """Return the remainders modulo ``a`` of polynomials over ``L``, indexed first by degree."""
        d = self.a.degree()
        if len(M) <= d:
            return M
        overflows = self.A.overflows(self.a, len(M) - d)
        return self.field.add(M[:d], self.extension.combinations(self.field, overflows, M[d:]))

    def powers(self, count: int) -> Elements:
        """Return the coordinates of ``1, pi, ...``, indexed by degree, power and column."""
        for i in range(len(self._powers), count):
            length = i * self.field.n // self.r + 1
            if i == 1:
                row = self._frobenius[:length, :1]
            else:
                row = companions.product(self.field, self._powers[-1], self._frobenius, length)
            self._powers.append(self.reduced(row))
        powers = [row[:, 0, :, 0] for row in self._powers[:count]]
        length = max(map(len, powers))
        return np.stack([padded(self.field, row, length) for row in powers], axis=1)

    def coordinates(self, elements: Sequence[Combination]) -> Elements:
        """
        Return the coordinates of elements of ``A[pi]``, which have equally many coefficients.

        The result is indexed by element, degree in ``y`` and column.
        """
        powers = self.powers(len(elements[0]))
        # The coefficient of y^k in pi^i, in order of k and then of i.
        terms = powers.reshape(-1, *powers.shape[2:])

        def of(u: Combination) -> Elements:
            if not any(u):
                return self.field.zeros(self.a.degree(), self.r)
            shifts = self.A.shifts(u, self.a, len(powers))  # the y^k u[i], in the same order
            weights = shifts.reshape(len(terms), *shifts.shape[2:])
            return self.extension.combinations(self.field, weights.swapaxes(0, 1), terms)

        return np.array([of(u) for u in elements])

    def coordinates_of(self, u: Elements) -> Elements:
        """Return the coordinates of an Ore polynomial, unreduced, by degree and by column."""
        found = [self.field.zeros(self.r)] * (not len(u))
        while len(u):
            u, remainder = self.algebra.divide(u, self.g)
            found.append(padded(self.field, remainder, self.r))
        return np.array(found)

    def polynomial(self, u: Combination) -> Elements:
        """Return the remainder of an element of ``A[pi]`` on right division by ``phi_a``."""
        return self.algebra.expansion(self.coordinates([u])[0], self.g)

    def image(self, b: Polynomial) -> Elements:
        """Return ``phi_b``, for ``b`` not zero."""
        return self.algebra.polynomial_in(self.constants(b), self.g)

    def constants(self, b: Polynomial) -> Elements:
        """Return the coefficients of an element of ``A``, in ``L``."""
        return self.field.encode(self.extension.embedded(self.A.base.digits(b.list())))

    def kernel(self, elements: Sequence[Combination]) -> Elements:
        """Return the monic right gcd of ``phi_a`` and these elements."""
        h = self.image(self.a)
        if not elements:
            return self.algebra.monic(h)[0]
        for u in elements:
            h = self.algebra.gcd(h, self.polynomial(u))
        return h


def padded(field: Field, polynomial: Elements, length: int) -> Elements:
    """Add zeros at the end, up to this length."""
    zeros = field.zeros(length - len(polynomial), *polynomial.shape[1:-1])
    return np.concatenate([polynomial, zeros])


def modulo(phi: DigitModule, a: Polynomial, function: Callable[[Motive], Result]) -> Result:
    """Return ``function(motive)``, for the motive of ``phi`` modulo ``a``."""
    work = Work(min(phi.rank * a.degree(), 32), min(phi.rank**2, 12), precision=0)

    def in_motive(field: Field) -> Result:
        return function(Motive(field, phi, a))

    return phi.extension.compute(in_motive, work)


def exactly(
    phi: DigitModule, elements: Sequence[Combination], function: Callable[[Motive], Result]
) -> Result:
    """Return ``function(motive)``, modulo a power of ``T`` too high to reduce these elements."""
    A, r, n = phi.function_ring, phi.rank, phi.extension.n
    degree = max(r * max(a.degree(), 0) + i * n for u in elements for i, a in enumerate(u))
    limits.check_degree(degree)
    length = degree // r + 1
    limits.check_matrix_of_digits(A.p, length * A.e, n * r * A.e)
    return modulo(phi, A.ring.one() << length, function)
