r"""
Counting the primes of one degree by a user's key, for one module over `\GF{q}(T)`.

A *table* holds the Frobenius polynomials of one module at many primes. A *key* is a user's function
that takes a table, and returns a value for each prime. Workers run the key on the tables that they
compute, and send back only counts. If the key needs Sage and a worker cannot run Sage, they send
back the tables instead from then on, and the key runs in the caller.
"""

from collections import Counter
from concurrent.futures import Executor

from ...support.checks import warn
from ..lyndon import word_count
from ..running.executors import check_executor
from ..running.jobs import Job
from ..running.parts import checked_part
from ..running.sending import SentKey
from . import counting
from .at_roots import RawTable, raw_table
from .column import ToSage
from .constants import Constant, WithoutSage
from .degree import PrimesOfDegree, ReduceAt, checked_degree
from .keys import Counts, Key, Value, counts_by
from .layout import Layout
from .reduction import RationalGenerator


def frobenius_statistics(
    generator: RationalGenerator,
    reduce_at: ReduceAt,
    degree: int,
    key: Key,
    executor: Executor | None,
    progress: bool | None,
    part: tuple[int, int] | None,
    structure: bool,
) -> Counter[Value]:
    """Do the work of ``RationalDrinfeldModule.frobenius_statistics``, which has the arguments."""
    check_executor(executor)
    if not callable(key):
        raise TypeError(f"the key must be a function of a table, not {key!r}")
    whole = checked_part(part)
    layout = Layout(checked_degree(generator, degree), len(generator.numerators), bool(structure))
    job = Job("primes", word_count(int(generator.q), layout.n), whole, Counts())
    return job.resumable(
        lambda: _count(job, PrimesOfDegree(generator, reduce_at, layout), key, executor, progress),
        lambda counts: counts.counter(generator.conversion),
    )


def _count(
    job: Job[Counts],
    primes: PrimesOfDegree,
    key: Key,
    executor: Executor | None,
    progress: bool | None,
) -> None:
    """Run the job: with the key on the workers while they can run it, and then with it here."""
    conversion, family, seconds = primes.conversion, primes.family, primes.seconds
    reasons: list[str] = []  # why the workers declined, until the user has been told

    def with_table(counts: Counts, raw: RawTable) -> Counts:
        new = counts_by(key, primes.table(primes.finished(raw)))
        if reasons:  # only now, since a key that fails here as well needs no warning
            warn(_slow_key(reasons.pop()))
        return counts.plus(new)

    def with_counted(counts: Counts, counted: counting.Counted) -> Counts:
        return with_table(counts.plus(counted.counts), counted.exceptional)

    def stand_in_for(x: object) -> Constant | None:
        f = conversion.batch_of(x)
        return None if f is None else Constant(conversion.Fq, f)

    if executor is not None:
        sent = SentKey[Key, ToSage](key, conversion, WithoutSage(conversion.Fq), stand_in_for)
        declined = job.run(
            counting.count_primes, (family, sent), seconds, with_counted, executor, progress, True
        )
        reasons += declined or ()
    if job.remaining():
        sizes = counting.TABLE_SIZE, primes.bytes
        job.run(raw_table, (family,), seconds, with_table, executor, progress, True, *sizes)


def _slow_key(reason: str) -> str:
    return (
        f"the workers cannot run the key exactly, since {reason}. It runs in this process instead, "
        "which gives the right counts but does not scale. Keep to columns, NumPy, whole numbers "
        "and elements of the function ring, or use a ProcessPoolExecutor, where Sage can run"
    )
