r"""
Counting the primes of one degree by a user's key, for one module over `\GF{q}(T)`.

A *table* holds the Frobenius polynomials of one module at many primes. A *key* is a user's function
that takes a table, and returns a value for each prime. Workers run the key on the tables that they
compute, and send back only counts. If the key needs Sage and a worker cannot run Sage, they send
back the tables instead from then on, and the key runs in the caller.
"""

import warnings
from collections import Counter
from concurrent.futures import Executor
from inspect import currentframe
from itertools import takewhile
from traceback import walk_stack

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
    primes = PrimesOfDegree(generator, reduce_at, layout)
    conversion, family = primes.conversion, primes.family
    reasons: list[str] = []  # why the workers declined, until the user has been told

    def with_table(counts: Counts, raw: RawTable) -> Counts:
        new = counts_by(key, primes.table(primes.finished(raw)))
        if reasons:  # only now, since a key that fails here as well needs no warning
            warnings.warn(_slow_key(reasons.pop()), RuntimeWarning, stacklevel=_depth())
        return counts.plus(new)

    def with_counted(counts: Counts, counted: counting.Counted) -> Counts:
        return with_table(counts.plus(counted.counts), counted.exceptional)

    def stand_in_for(x: object) -> Constant | None:
        f = conversion.batch_of(x)
        return None if f is None else Constant(conversion.Fq, f)

    job = Job("primes", primes.total, primes.seconds, whole, Counts())
    try:
        if executor is not None:
            sent = SentKey[Key, ToSage](key, conversion, WithoutSage(conversion.Fq), stand_in_for)
            declined = job.run(
                counting.count_primes, (family, sent), with_counted, executor, progress, True
            )
            reasons += declined or ()
        if job.remaining():
            sizes = counting.TABLE_SIZE, primes.bytes
            job.run(raw_table, (family,), with_table, executor, progress, True, *sizes)
        return job.state.counter(conversion)
    except BaseException as error:
        job.hand_over(error, lambda counts: counts.counter(conversion))
        raise


def _depth() -> int:
    """Return the ``stacklevel`` at which the calling function's warning names the user's line."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(currentframe()))
    return len(list(takewhile(lambda name: name.startswith("sage_drinfeld."), modules)))


def _slow_key(reason: str) -> str:
    return (
        f"the workers cannot run the key exactly, since {reason}. It runs in this process instead, "
        "which gives the right counts but does not scale. Keep to columns, NumPy, whole numbers "
        "and elements of the function ring, or use a ProcessPoolExecutor, where Sage can run"
    )
