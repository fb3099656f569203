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
#: The Ore polynomial that vanishes on at most so many points is made one factor at a time.
SHORT_VANISHING_DEGREE = 16
#: In a field of at most so many digits, coordinates over a subfield take one product of integers.
INTEGER_TABLE_DIGITS = 48
#: How many short polynomials are kept for each ring of Sage's, to build longer ones from.
JOINED_POLYNOMIALS = 2**13
#: How many of those short polynomials are made in bulk for the cost of one that is made on demand.
FILL_RATIO = 4
#: The table of coordinates over a subfield is built by shifts of at most so many digits.
SHIFT_DIGITS = 32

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


@lru_cache(256)
def stride(costs: Costs, q: int, n: int, r: int, batch: int) -> int | None:
    """
    Return the best number of baby steps, or ``None`` if single steps cost less.

    There are ``batch`` modules of rank ``r``, over a field of degree ``n`` over ``GF(q)``.
    """
    entry = batch * (costs.sum + costs.prepare + costs.term * r)
    norm = batch * (costs.product + costs.prepare) if q > 2 else 0

    def single(count: int) -> float:
        if costs.prepare:
            return count * (
                entry * r + batch * (costs.product + r * costs.prepare) + costs.call + norm
            )
        # Schoolbook products skip zeros: those of z, and a whole column if that is gamma.
        return count * (entry * (r - 1 / 2) + batch * costs.sum + norm)

    def conjugations(power: int, calls: int, rows: int) -> float:
        return conjugation_plan(costs, q, power, calls * rows * batch, calls)[1] if calls else 0

    def cost(s: int) -> float:
        count, j = divmod(n, s)
        baby = companion_plan(costs, s, r, batch)[1] + conjugations(1, s + j, r + 2)
        giant = count * (entry * r * r + costs.call + STEP_COST) + conjugations(
            s, 2 * count - 2, r * r // 2 + 1
        )
        powers = min(s / r, 2 * r * (s / r) ** 0.5) * costs.product
        evaluation = count * (powers + batch * r * r * (costs.sum + s / r * costs.term))
        fixed = 12 * (costs.call + STEP_COST)
        return baby + single(j) + giant + evaluation + (s + count) * norm + fixed

    single_steps = single(n) + conjugations(1, n, r + 1)
    if single_steps < 40 * (costs.call + STEP_COST):
        return None
    # Balancing s^2 against r^2 n / s puts the best stride within a small factor of this one.
    scale = (r * r * n) ** (1 / 3)
    even = {n // max(1, round(n / (scale * c))) for c in (1, 1.3, 1.6, 2, 2.5, 3.2, 4, 5)}
    best = min(
        even | {s - s % 2**k for s in even for k in range(1, (s // (3 * r)).bit_length())}, key=cost
    )
    return best if best < n and 1.15 * cost(best) < single_steps else None


def module_seconds(p: int, degree: int, n: int, r: int) -> float:
    """Estimate the time for the Frobenius of one module of rank ``r``, in a batch."""
    return 3e-8 * degree * (1 + p.bit_length() // 8) * r * (n + 4 * r)


def batch_size(p: int, degree: int, n: int, r: int) -> int:
    """Return how many modules of rank ``r`` make one batch of a family."""
    return max(1, min(BATCH_MODULES, int(BATCH_SECONDS / module_seconds(p, degree, n, r))))


def prefers_reciprocal(n: int, r: int) -> bool:
    """
    Tell whether the rank is so far above ``n`` that ``evaluation/reciprocal.py`` is faster.

    It uses a matrix of size ``n`` over a ring ``r/n`` times as large, and not one of size ``r``.
    """
    return (r // n + 1) * n**2 < 2 * r**2 and n < r
