r"""
One Drinfeld module over `\GF{q}(T)`, at all the primes of one degree `n`.

- A prime is *good* if the module has good reduction there. It is *exceptional* if it divides a
  denominator or the leading coefficient. Those few are either bad, or good after a rescaling.
- A *table* holds the results at some good primes. Its *array* has a row for each coefficient of
  each result, as ``layout.py`` says, and its last axis runs over the primes.
- A *column* is one polynomial of `A = \GF{q}[T]` for each prime of a table.
- The *structure* at a prime is the invariant factors of the module of points of the reduction,
  and the index of `A[\pi]` in its endomorphism ring, where `\pi` is the Frobenius.
- A *key* is a user's function of a table, by whose values the primes are counted.

``tabulation.py`` and ``statistics.py`` run in the caller, and start from ``degree.py``. Workers run
``at_roots.py`` and ``counting.py``. Neither of those imports Sage, and nor do tables and columns.
"""

from typing import NamedTuple

from ...support.types import Charpoly, Polynomial


# Stored files name this class by this module.
class PrimeStructure(NamedTuple):
    """The reduction at one prime. The index is ``None`` if End is not commutative."""

    prime: Polynomial
    charpoly: Charpoly
    invariants: tuple[Polynomial, ...]
    index: Polynomial | None  # type: ignore[assignment]
