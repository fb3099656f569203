r"""
Which rows of a table's array hold which polynomial. Stored tables depend on this order.

For a module of rank `r` at primes of degree `n`, the rows are the coefficients of these, each with
its constant term first:

1. the prime;
2. the coefficients `a_0, \dots, a_{r-1}` of the Frobenius polynomial;
3. if the table has the structure, the `r` invariant factors of the points, and then the index.
"""

from typing import NamedTuple

from ..batches import charpoly_lengths, consecutive


class Layout(NamedTuple):
    """The slices of rows, for one degree and one rank."""

    n: int
    r: int
    has_structure: bool

    @property
    def prime(self) -> slice:
        """The rows of the prime."""
        return slice(0, self.n + 1)

    @property
    def charpoly(self) -> list[slice]:
        """The rows of each ``a_i``."""
        return consecutive(charpoly_lengths(self.n, self.r), self.n + 1)

    @property
    def whole_charpoly(self) -> slice:
        """The rows of all the ``a_i``."""
        return slice(self.n + 1, self.charpoly[-1].stop)

    @property
    def structure(self) -> list[slice]:
        """The rows of each invariant factor, and last of the index."""
        n, r = self.n, self.r
        # The invariants multiply to degree n, and each divides the next. The index divides the
        # minors of the coordinates of the powers pi^i, which have degree at most n i / r.
        lengths = [*(n // (r - i) + 1 for i in range(r)), n * (r - 1) // 2 + 1]
        return consecutive(lengths, self.charpoly[-1].stop)

    @property
    def height(self) -> int:
        """The number of rows."""
        return int((self.structure if self.has_structure else self.charpoly)[-1].stop)
