"""
Every tuning constant, and the cost models that use them.

No value here can change a result: the limits that keep floating point exact
are in :mod:`.bounds`. Costs are counted in products of two field elements.
"""

from math import ceil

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
#: Digits by which the table of coordinates advances in one product.
SHIFT_DIGITS = 32

#: The work in one batch of a family, in products of digits, and its most modules.
BATCH_WORK = 2**23
BATCH_MODULES = 2048
#: The share of a full batch that the first one holds, so that results start at once.
FIRST_BATCH_SHARE = 1 / 64
#: The most tasks that wait on an executor.
TASKS_IN_FLIGHT = 64

#: A call into NumPy costs as much as products with this many digits in all.
CALL_DIGITS = 1800
#: Bytes in a row of a table at which one row of a BLAS product costs one field product.
GEMM_ROW_BYTES = 2700
#: Reading its table costs a BLAS product as much as this many more rows.
GEMM_SETUP_ROWS = 10
#: The cost of a forward transform, and of one more term in a sum of products.
TRANSFORM_COST = 0.22
TERM_COST = 0.03


def substitution_plan(degree: int, itemsize: int, uses: float, calls: float) -> tuple[int, float]:
    """
    Plan ``uses`` substitutions, in ``calls`` batches, in a field of the given degree.

    Return the number of Brent--Kung blocks, a power of two, and the total cost.
    """
    gemm = 0.1 + degree * itemsize / GEMM_ROW_BYTES

    def cost(blocks: int) -> float:
        tables = degree / blocks + blocks
        products = gemm * (uses + calls * GEMM_SETUP_ROWS / blocks)
        joining = uses * (1 + TRANSFORM_COST * blocks) + (calls + 6) * CALL_DIGITS / degree
        return tables + products + (joining if blocks > 1 else 0)

    best = min((2**i for i in range((degree.bit_length() + 1) // 2 + 1)), key=cost)
    return best, cost(best)


def stride(n: int, r: int, degree: int, itemsize: int, width: int, batch: int) -> int | None:
    """
    Return the best number of baby steps, or ``None`` if single steps cost less.

    There are ``batch`` modules of rank ``r``, over a field of degree ``n`` over
    ``GF(q)`` whose elements have ``degree`` digits and take ``width`` numbers.
    """
    call = CALL_DIGITS / width

    def conjugations(calls: int, rows: int) -> float:
        return substitution_plan(degree, itemsize, calls * rows * batch, calls)[1]

    entry = batch * (1 + TERM_COST * r)

    def cost(s: int) -> float:
        giants = (n - 1) // s
        baby = s * (entry * (s / 2 + r) + 2 * call) + conjugations(s, r + 2)
        giant = (giants + 0.5) * (2 * entry * r * r + 3 * call)
        return baby + giant + conjugations(giants, r * r) + n / r + 12 * call

    # Balancing s^2 against r^2 n / s puts the best stride within a small factor of this one.
    scale = (r * r * n) ** (1 / 3)
    best = min({ceil(n / ceil(n / (scale * c))) for c in (1, 1.3, 1.6, 2, 2.5, 3.2)}, key=cost)
    single = n * (entry * (r + 2) + 2 * call) + conjugations(n, r + 1)
    return best if best < n and cost(best) < single else None


def batch_size(p: int, degree: int, n: int, r: int) -> int:
    """Return how many modules of rank ``r`` make a batch that takes a fraction of a second."""
    work = degree * (1 + p.bit_length() // 8) * r * (n + 4 * r)
    return max(1, min(BATCH_MODULES, BATCH_WORK // work))


def prefers_reciprocal(n: int, r: int) -> bool:
    """Tell whether a matrix of size ``n`` at precision ``r/n`` beats one of size ``r``."""
    return (r // n + 1) * n**2 < 2 * r**2 and n < r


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
