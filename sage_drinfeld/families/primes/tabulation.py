r"""
Tables of one module over `\GF{q}(T)`: all the primes of a degree at once, or a few at a time.
"""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from typing import TypeVar

import numpy as np

from ...support.interrupts import guarded
from ...support.memory import memory_bytes
from ...support.progress import steps
from ...support.types import Polynomial
from ..integer_form import integer_bytes, integer_type
from ..lyndon import word_count
from ..running.executors import ResultIterator, Task, check_executor, pickled_size, results
from ..running.jobs import Job
from ..running.parts import WHOLE, checked_part, cut
from . import PrimeStructure
from .at_roots import RawTable, raw_table
from .column import wide_type
from .degree import PrimesOfDegree, ReduceAt, checked_degree, listed_degrees, prime_bytes
from .layout import Layout
from .reduction import RationalGenerator
from .table import ROWS_AT_ONCE, FrobeniusTable

Row = TypeVar("Row")

#: The most bytes in the result of an iterator's task, which waits in memory for a slow reader.
RESULT_BYTES = 2**19


def frobenius_table(
    generator: RationalGenerator,
    reduce_at: ReduceAt,
    degree: int,
    executor: Executor | None,
    progress: bool | None,
    part: tuple[int, int] | None,
    structure: bool,
) -> FrobeniusTable:
    """Do the work of ``RationalDrinfeldModule.frobenius_table``, which has the arguments."""
    check_executor(executor)
    n, whole, q = checked_degree(generator, degree), checked_part(part), int(generator.q)
    layout = Layout(n, len(generator.numerators), bool(structure))
    total = word_count(q, n)
    job, array = Job("primes", total, whole, 0), np.empty((layout.height, 0), integer_type(q))

    def work() -> None:
        nonlocal array
        _check_memory(whole.size(total), q, layout)
        primes = PrimesOfDegree(generator, reduce_at, layout)
        array = np.empty((layout.height, whole.size(total)), array.dtype)

        def filled(count: int, raw: RawTable) -> int:
            """Put new primes after the first ``count`` of the array. Return how many it has."""
            new = primes.finished(raw)
            array[:, count : count + new.shape[1]] = new
            return int(count + new.shape[1])

        job.run(raw_table, (primes.family,), primes.seconds, filled, executor, progress)

    return job.resumable(
        work, lambda count: FrobeniusTable(generator.conversion, layout, array[:, :count])
    )


def _check_memory(size: int, q: int, layout: Layout) -> None:
    """Refuse a table unless it fits in memory beside the array of its primes that users get."""
    handed_out = integer_bytes(q, wide_type(q))
    needed = size * (prime_bytes(q, layout) + (layout.n + 1) * handed_out)
    if needed > (memory := memory_bytes()):
        raise ValueError(
            f"a table of {size} primes needs {needed >> 20} MiB, above the limit of "
            f"{memory >> 20} MiB of memory. Cut it with part=(i, k), for k at least "
            f"{2 * needed // memory}, or count with frobenius_statistics"
        )


def structures(table: FrobeniusTable) -> Iterator[PrimeStructure]:
    """
    For each prime of a table, yield the prime, its Frobenius polynomial, the invariant factors of
    the points that are not 1, and the index of ``A[pi]``.
    """
    for start in range(0, len(table), ROWS_AT_ONCE):
        t = table[start : start + ROWS_AT_ONCE]
        invariants: list[tuple[Polynomial, ...]] = [()] * len(t)
        for j, column in enumerate(t.invariants):
            some = np.flatnonzero(column.degree() > 0)
            for i, d in zip(some.tolist(), t[some].invariants[j].polynomials(), strict=True):
                invariants[i] += (d,)
        for pair, factors, index in zip(t, invariants, t.index.polynomials(), strict=True):
            yield PrimeStructure(*pair, factors, index or None)


def rows_at_primes(
    generator: RationalGenerator,
    reduce_at: ReduceAt,
    rows: Callable[[FrobeniusTable], Iterator[Row]],
    structure: bool,
    degree: int | Iterable[int],
    after: Polynomial | None,
    executor: Executor | None,
    progress: bool | None,
) -> Iterator[Row]:
    """Check the arguments of ``frobenius_at_primes``, and iterate over the ``rows`` of tables."""
    check_executor(executor)
    degrees = sorted({checked_degree(generator, n) for n in listed_degrees(degree)})
    total = sum(word_count(int(generator.q), n) for n in degrees) if after is None else None
    if after is not None:
        after = guarded(generator.prime)(after)
        if after.degree() not in degrees:
            raise ValueError(f"cannot resume after {after}: its degree is not in this run")
        degrees = degrees[degrees.index(after.degree()) :]

    def tasks() -> Iterator[Task[PrimesOfDegree]]:
        for n in degrees:
            layout = Layout(n, len(generator.numerators), structure)
            primes = PrimesOfDegree(generator, reduce_at, layout)
            start = 0 if after is None or after.degree() != n else primes.position_of(after) + 1
            most = RESULT_BYTES // primes.bytes + 1
            shared_bytes = pickled_size((primes.family,)) if executor else 0
            for part in cut(WHOLE, primes.total - start, primes.seconds, most):
                positions = part.positions(primes.total - start, start)
                arguments = positions, primes.family
                weight = shared_bytes + len(positions) * primes.bytes
                yield Task(f"primes of degree {n}", primes, arguments, weight)

    answers = results(raw_table, tasks(), executor)
    found = (row for primes, raw in answers for row in rows(primes.table(primes.finished(raw))))
    return ResultIterator(
        steps(found, "primes", total, progress), "resume with after=<the last prime>"
    )
