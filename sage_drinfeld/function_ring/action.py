r"""
A finite module over `A = \GF{q}[T]`, given by the matrix of `T` on a vector space over `\GF{p}`.

The *chain* of a vector `x` is `x, T x, T^2 x, \dots`, each times a basis of `\GF{q}` over `\GF{p}`.
The digits of a polynomial `a` are the coefficients that combine this chain into `a x`. Krylov's
method follows each chain until it depends on what came before, which gives a relation over `A`.
"""

from collections.abc import Callable, Iterable
from itertools import chain, count

from ..arithmetic.arrays import Digits
from ..arithmetic.linear import rows
from ..arithmetic.linear.matrices import Span, matrix, orbit
from ..arithmetic.linear.matrix import Matrix
from ..support.progress import steps
from ..support.types import Polynomial
from . import arrays
from .lattices import Rows
from .ring import FunctionRing


class Action:
    """``T`` is the matrix, and ``multiples`` lists a vector times each element of the basis."""

    def __init__(self, A: FunctionRing, T: Matrix, multiples: Callable[[Digits], Digits]) -> None:
        self.A, self._times_T, self._multiples = A, T.multiplication(), multiples

    def chain(self, x: Digits, length: int) -> Matrix:
        """Return the chain of the vector ``x``, for ``length`` powers of ``T``."""
        return orbit(self._times_T, matrix(self.A.p, self._multiples(x)), length)

    def polynomials(self, digits: Digits, lengths: list[int]) -> list[Polynomial]:
        """Read a combination of several chains, of these lengths, as one polynomial for each."""
        parts = arrays.split(digits.reshape(-1, self.A.e), lengths)
        return [self.A.polynomials(part[None])[0] for part in parts]

    def presentation(
        self, space: Matrix, first: Iterable[Digits] = ()
    ) -> tuple[list[Digits], Rows]:
        """
        Return generators over ``A`` of the submodule that has the basis ``space``, and relations.

        The vectors ``first`` are tried as generators before random ones. Relation ``i`` writes the
        least possible multiple of generator ``i`` in terms of the earlier generators, so the matrix
        of relations is triangular.
        """
        A, p = self.A, self.A.p
        span = Span(p, space.width)
        gens: list[Digits] = []
        lengths: list[int] = []
        relations: Rows = []
        choices = (matrix(p, rows.random_digits(p, 1, len(space), seed)) for seed in count())
        for x in steps(chain(first, ((c @ space).digits()[0] for c in choices)), "generators"):
            if not (missing := len(space) - len(span.pivots)):
                break
            _, outside = span.solve(matrix(p, x[None]))
            if not outside.is_zero():
                gens.append(x)
                lengths.append(missing // A.e + 1)  # too long to be independent
                _, found = span.extend(self.chain(x, lengths[-1]))
                relations.append(self.polynomials(found[:1].digits()[0], lengths))
        return gens, [row + [A.ring.zero()] * (len(gens) - len(row)) for row in relations]
