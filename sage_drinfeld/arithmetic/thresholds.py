"""
Every tuning constant, and the cost models that use them.

No value here can change a result: the limits that keep floating point exact
are in :mod:`.bounds`.
"""

from functools import lru_cache
from typing import NamedTuple

from . import kernels

#: Bytes of data that go through a pipeline at once, to stay in cache.
CHUNK_BYTES = 2**20
#: Bytes of data under which a second thread costs more than it gains.
PARALLEL_BYTES = 2**19
#: Bytes of spectra that an algorithm prepares ahead of their use.
BUFFER_BYTES = 2**24
#: Bytes in one table of powers, and the number of fields and tables kept for reuse.
TABLE_BYTES = 2**26
CACHED_FIELDS = 8
CACHED_TABLES = 6
#: Tables of at most one chunk that each field keeps besides.
SETTLED_TABLES = 24
#: Conjugations of the generator that are taken one by one, and not by doubling.
SINGLE_CONJUGATIONS = 256

#: Columns in one panel of a large table.
PANEL_COLUMNS = 64
#: Rows up to which threads do better to share the panels of a table than the rows.
FEW_ROWS = 24
#: Bytes in a row of the reduction table past which Barrett's method is faster.
BARRETT_ROW_BYTES = 400 if kernels.compiled else 2200
#: Products that one sum must hold exactly for ``p`` to be its own modulus.
DIRECT_TERMS = 4
#: Products that one sum holds exactly when ``p`` needs several moduli.
MULTIMODULAR_TERMS = 32
#: Matrix size from which Krylov's method is tried before Berkowitz's.
KRYLOV_SIZE = 14
#: Rows of a band matrix that are multiplied at once.
BAND_ROWS = 32
#: Short polynomials that are kept for each ring, to join longer ones from.
JOINED_POLYNOMIALS = 2**13
#: Digits by which the table of coordinates advances in one product.
SHIFT_DIGITS = 32

#: The work in one batch of a family, in products of digits, and its most modules.
BATCH_WORK = 2**23
BATCH_MODULES = 2048
#: The share of a full batch that the first one holds, so that results start at once.
FIRST_BATCH_SHARE = 1 / 64
#: The most tasks that wait on an executor.
TASKS_IN_FLIGHT = 64

#: The cost of a forward transform and of one more term in a sum, as shares of a product.
TRANSFORM_COST = 0.22
TERM_COST = 0.03


class Work(NamedTuple):
    """The shape of a computation: the terms in a typical sum, and the sums in a typical call."""

    terms: int = 2
    sums: int = 4


class Costs(NamedTuple):
    """The microseconds that a back end takes, in one ring."""

    degree: int
    #: The size of the matrix of a ring map.
    table_bytes: int
    #: One call, the end of one sum of products, each of its terms, and preparing a factor.
    call: float
    sum: float
    term: float
    prepare: float
    #: Applying that matrix to one element, and reading it once.
    row: float
    table: float

    @property
    def product(self) -> float:
        """The time of one product by a prepared factor."""
        return self.sum + self.term + self.prepare


def spectral_costs(degree: int, moduli: int, itemsize: int) -> Costs:
    """Return the costs of the general back end."""
    unit = 0.017 * degree * moduli
    row = unit * (0.1 + degree * itemsize / 2700)
    shares = (unit * (1 - TRANSFORM_COST), unit * TERM_COST, unit * TRANSFORM_COST)
    return Costs(degree, degree**2 * moduli * itemsize, 30, *shares, row, 10 * row)


@lru_cache(1024)
def conjugation_plan(costs: Costs, q: int, power: int, uses: int, calls: int) -> tuple[int, float]:
    """
    Plan ``uses`` maps ``x -> x^(q^power)``, in ``calls`` batches.

    Return the number of Brent--Kung blocks, or 0 for plain powers, and the total cost.
    """

    def cost(blocks: int) -> float:
        if not blocks:
            return (
                power
                * (q.bit_length() + q.bit_count() - 2)
                * (uses * costs.product + calls * costs.call)
            )
        tables = (costs.degree / blocks + blocks) * costs.product + 6 * costs.call
        products = uses * costs.row + calls * (costs.table / blocks + costs.call / 2)
        joining = (
            uses * (costs.sum + (costs.prepare + costs.term) * blocks) + (calls + 6) * costs.call
        )
        return tables + products + (joining if blocks > 1 else 0)

    fewest = -(-costs.table_bytes // TABLE_BYTES)
    choices = {max(2**i, fewest) for i in range((costs.degree.bit_length() + 1) // 2 + 1)}
    best = min([0, *choices], key=cost)
    return best, cost(best)


@lru_cache(256)
def stride(costs: Costs, q: int, n: int, r: int, batch: int) -> int | None:
    """
    Return the best number of baby steps, or ``None`` if single steps cost less.

    There are ``batch`` modules of rank ``r``, over a field of degree ``n`` over ``GF(q)``.
    """
    entry = batch * (costs.sum + costs.prepare + costs.term * r)

    def single(count: int) -> float:
        return count * (entry * r + batch * (r + 2) * costs.product + costs.call)

    def conjugations(power: int, calls: int, rows: int) -> float:
        return conjugation_plan(costs, q, power, calls * rows * batch, calls)[1] if calls else 0

    def cost(s: int) -> float:
        count, j = divmod(n, s)
        baby = s * (entry * (s / 2 + r) + 1.5 * costs.call) + conjugations(1, s + j, r + 1)
        giant = count * (2 * entry * r * r + 2 * costs.call) + conjugations(
            s, 3 * count - 3, r * r // 3 + 1
        )
        return baby + single(j) + giant + n / r * costs.product + 12 * costs.call

    # Balancing s^2 against r^2 n / s puts the best stride within a small factor of this one.
    scale = (r * r * n) ** (1 / 3)
    best = min({n // max(1, round(n / (scale * c))) for c in (1, 1.3, 1.6, 2, 2.5, 3.2)}, key=cost)
    return best if best < n and cost(best) < single(n) + conjugations(1, n, r + 1) else None


def batch_size(p: int, degree: int, n: int, r: int) -> int:
    """Return how many modules of rank ``r`` make a batch that takes a fraction of a second."""
    work = degree * (1 + p.bit_length() // 8) * r * (n + 4 * r)
    return max(1, min(BATCH_MODULES, BATCH_WORK // work))


def prefers_reciprocal(n: int, r: int) -> bool:
    """Tell whether a matrix of size ``n`` at precision ``r/n`` beats one of size ``r``."""
    return (r // n + 1) * n**2 < 2 * r**2 and n < r


def prefers_array_inverse(p: int, degree: int) -> bool:
    """Tell whether arrays beat PARI on the inverse of one element."""
    return False


def prefers_array_power(p: int, degree: int) -> bool:
    """Tell whether arrays beat PARI on the power of one element."""
    return degree >= (16 if kernels.compiled else 64) and degree * p.bit_length() >= 4000


def prefers_batched_ore(rows: int, columns: int, degree: int, tabulated: bool) -> bool:
    """
    Tell whether arrays beat Sage on ``rows`` conjugates of ``columns`` coefficients.

    Sage is much faster on a ``tabulated`` field, whose elements are logarithms.
    """
    sage = rows * columns * (0.5 if tabulated else 3 + degree)
    return sage > 600 + 40 * rows + (rows + columns) * (10 + degree / 2) + rows * columns / 4
