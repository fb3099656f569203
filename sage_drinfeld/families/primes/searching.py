r"""
The search for the Wieferich primes of some degrees, on the caller's side of a run.

The primes of all the degrees are numbered in one sequence, which ``part=`` cuts.
"""

from collections.abc import Iterable
from concurrent.futures import Executor

from ...support.interrupts import guarded
from ...support.types import Polynomial
from ..batches import as_polynomials, consecutive
from ..integer_form import Integers
from ..lyndon import word_count
from ..running.executors import check_executor
from ..running.jobs import Job
from ..running.parts import checked_part
from . import wieferich
from .degree import PrimesOfDegree, ReduceAt, checked_degree, listed_degrees
from .layout import Layout
from .reduction import RationalGenerator

#: The time for one prime, as a multiple of its time in a table.
EFFORT = 3


def wieferich_primes(
    generator: RationalGenerator,
    reduce_at: ReduceAt,
    degree: int | Iterable[int],
    base: Polynomial,
    executor: Executor | None,
    progress: bool | None,
    part: tuple[int, int] | None,
) -> list[Polynomial]:
    """Do the work of the method ``wieferich_primes``, for a generator with no denominator."""
    check_executor(executor)
    whole, conversion, g = checked_part(part), generator.conversion, generator.numerators
    degrees = sorted({checked_degree(generator, n) for n in listed_degrees(degree)})
    counts = [word_count(int(generator.q), n) for n in degrees]
    job = Job[list[Integers]]("primes", sum(counts), whole, [])

    def work() -> None:
        polynomials = [*(f.derivative() for f in (generator.A.gen(), *g, base)), base]
        searches, seconds = [], 0.0
        for n, some in zip(degrees, consecutive(counts), strict=True):
            primes = PrimesOfDegree(generator, reduce_at, Layout(n, len(g), False))
            terms, seconds = guarded(list)(map(primes.terms, polynomials)), EFFORT * primes.seconds
            positions = range(some.start, some.stop)
            searches.append(wieferich.Search(primes.family, positions, terms, primes.embedding()))
        if searches:
            arguments = (searches,), seconds, list.__add__, executor, progress
            job.run(wieferich.wieferich_primes, *arguments, in_any_order=True)

    def listed(arrays: list[Integers]) -> list[Polynomial]:
        found = (conversion.polynomials(as_polynomials(conversion.Fq, rows)) for rows in arrays)
        return sorted(prime for primes in found for prime in primes)

    return job.resumable(work, listed)
