"""
The tuning constants and the plans that serve every back end.

Each back end has its own costs, in its folder. No value here can change a result:
the limits that keep floating point exact are in the files named ``bounds.py``.
"""

from functools import lru_cache
from typing import NamedTuple

#: Bytes of data that go through a pipeline at once, to stay in cache.
CHUNK_BYTES = 2**20
#: Bytes of data under which a second thread costs more than it gains.
PARALLEL_BYTES = 2**19
#: Bytes of factors that an algorithm prepares ahead of their use.
BUFFER_BYTES = 2**24
#: How many such buffers a band matrix may keep, if it serves for many products.
REUSED_BUFFERS = 16
#: The most bytes in the table of one conjugation, and how many fields and such tables are kept.
TABLE_BYTES = 2**26
CACHED_FIELDS = 8
CACHED_TABLES = 6
#: How many more tables of conjugations each field keeps, if none is larger than a chunk.
SETTLED_TABLES = 24
#: The largest ``k`` for which ``z^(q^k)`` is found by ``k`` conjugations, and not by doubling.
SINGLE_CONJUGATIONS = 256

#: To conjugate at most so many elements, each thread takes a part of the table, not of the batch.
FEW_ROWS = 24
#: Matrix size from which Krylov's method is tried before Berkowitz's.
KRYLOV_SIZE = 14
#: Rows of a band matrix that are multiplied at once.
BAND_ROWS = 32

#: The time that one batch of a family may take, and its most modules.
BATCH_SECONDS = 1 / 4
BATCH_MODULES = 2048

#: The microseconds that Python spends on a step of a loop, apart from its calls.
STEP_COST = 6


class Work(NamedTuple):
    """The shape of a computation."""

    #: The terms in a typical sum of products, and the sums in a typical call.
    terms: int = 2
    sums: int = 12
    #: The degree over the field of the largest ring that is used. It is 0 if the computation
    #: multiplies matrices of digits, and so needs BLAS whatever the back end.
    precision: int = 1


class Costs(NamedTuple):
    """The microseconds that a back end takes, in one ring."""

    degree: int
    #: The bytes in the *table* of a conjugation: its matrix over ``GF(p)``.
    table_bytes: int
    #: One call from Python, whatever it computes.
    call: float
    #: A sum of products costs ``sum``, to reduce it, and ``term`` for each product.
    sum: float
    term: float
    #: Preparing one factor, or 0 if the back end multiplies elements as they are.
    prepare: float
    #: One squaring, if the back end has a special map for it, and otherwise 0.
    square: float
    #: Applying the table of a conjugation costs ``row`` for each element, and ``table`` once.
    row: float
    table: float

    @property
    def product(self) -> float:
        """The time of one product by a prepared factor."""
        return self.sum + self.term + self.prepare

    def time(self, work: Work) -> float:
        """Return the time of a typical call, in a computation of the shape ``work``."""
        return self.call + work.sums * (self.sum + self.prepare + work.terms * self.term)


@lru_cache(1024)
def conjugation_plan(costs: Costs, q: int, power: int, uses: int, calls: int) -> tuple[int, float]:
    """
    Plan how to apply ``x -> x^(q^power)`` to ``uses`` elements in all, in ``calls`` batches.

    Return the number of blocks for Brent and Kung's method (see ``substitution.py``), or 0 if plain
    powering is faster. Return the total cost too.
    """

    def cost(blocks: int) -> float:
        if not blocks and costs.square:
            return power * (q.bit_length() - 1) * uses * costs.square
        if not blocks:
            return (
                power
                * (q.bit_length() + q.bit_count() - 2)
                * (uses * costs.product + calls * costs.call)
            )
        tables = (costs.degree / blocks + blocks) * costs.product + 6 * costs.call
        products = uses * costs.row + calls * (costs.table / blocks + costs.call / 5)
        joining = (
            uses * (costs.sum + (costs.prepare + costs.term) * blocks) + (calls + 6) * costs.call
        )
        return tables + products + (joining if blocks > 1 else 0)

    fewest = -(-costs.table_bytes // TABLE_BYTES)
    choices = {max(2**i, fewest) for i in range((costs.degree.bit_length() + 1) // 2 + 1)}
    best = min([0, *choices], key=cost)
    return best, cost(best)


@lru_cache(1024)
def companion_plan(costs: Costs, s: int, r: int, batch: int) -> tuple[int, float]:
    """
    Plan a product of ``s`` companion matrices of size ``r``, for each of ``batch`` modules.

    Return the number of leaves of its product tree, which is 1 for no tree, and the cost.
    """
    entry = costs.sum + costs.prepare
    best = 1, s * (batch * (entry + costs.term * r) * (s / 2 + r) + costs.call + STEP_COST)
    if s % 2 or s < 4 * r:
        return best
    leaves, halves = companion_plan(costs, s // 2, r, 2 * batch)
    length = s / (2 * r) + 1.5
    join = batch * r * r * length * (2 * entry + r * length * costs.term) + 2 * length * (
        costs.call + 3
    )
    return min(best, (2 * leaves, halves + join + costs.call), key=lambda plan: plan[1])


def module_seconds(p: int, degree: int, n: int, r: int) -> float:
    """Estimate the time for the Frobenius of one module of rank ``r``, in a batch."""
    return 3e-8 * degree * (1 + p.bit_length() // 8) * r * (n + 4 * r)


def batch_size(p: int, degree: int, n: int, r: int) -> int:
    """Return how many modules of rank ``r`` make one batch of a family."""
    return max(1, min(BATCH_MODULES, int(BATCH_SECONDS / module_seconds(p, degree, n, r))))
