"""
Reusing the memory of freed arrays during one task of a computation over many primes or modules.

Dask starts its workers with ``MALLOC_TRIM_THRESHOLD_``, so they hand each freed array back to the
system. Getting those pages again, for every batch of modules, takes longer than the arithmetic. So
a task runs with an allocator of our own, which keeps up to 64 MiB of freed arrays for reuse. NumPy
installs it for the context of the calling thread only.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.support.recycling import recycling
    sage: int(recycling(lambda: sum(np.ones(10r^5r, int).sum() for _ in range(3r))))
    300000
"""

from collections.abc import Callable
from typing import TypeVar

from .compiled import load

Result = TypeVar("Result")

kernel = load("support._recycling")


def recycling(work: Callable[[], Result]) -> Result:
    """Return ``work()``, during which a new array takes the memory of a freed one."""
    result: Result = kernel.call(work) if kernel else work()
    return result
