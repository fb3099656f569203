"""
Keeping Python's garbage collector in the thread that runs Sage.

PARI's memory belongs to one thread, and freeing a PARI object in another
corrupts it. Python collects cycles in whichever thread happens to allocate, even
one that never calls Sage. So collections are postponed while other threads work
for us. They are not turned off, since a run may be left unfinished for good.

EXAMPLES::

    sage: import gc
    sage: from sage_drinfeld.support.garbage import postponing
    sage: before = gc.get_threshold()
    sage: postponing(gc.get_threshold)[0] > 10^6
    True
    sage: gc.get_threshold() == before
    True
"""

import gc
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TypeVar

from .settings import temporarily

Result = TypeVar("Result")

#: The collector's threshold while collections are postponed: the number of new objects that starts
#: one. It is an unusual number, so that we can tell it from a threshold that the user has set.
_RARELY = 1_000_003

_holders: set[object] = set()
_usual = 0


def postponing(work: Callable[[], Result]) -> Result:
    """
    Return ``work()``, during which automatic collections are rare.

    Postponements may overlap. The usual threshold comes back when the last of them ends.
    """
    holder = object()
    return temporarily(lambda: _hold(holder), lambda: _release(holder), work)


@contextmanager
def collected_here() -> Iterator[Callable[[], None]]:
    """
    Postpone automatic collections during a long run, and collect in the calling thread instead.

    The context yields a function that collects. The run should call it at each step.
    """
    if not (gc.isenabled() and gc.get_threshold()[0]):
        yield lambda: None
        return
    due = monotonic() + 5

    def collect() -> None:
        nonlocal due
        if (start := monotonic()) < due:
            gc.collect(1)
        else:
            gc.collect()
            due = start + 100 * (monotonic() - start)  # full collections are slow in Sage

    holder = object()
    try:
        _hold(holder)
        yield collect
    finally:
        try:
            gc.collect()  # the other threads may outlive the run
            _release(holder)
        finally:
            _release(holder)  # after Ctrl-C in either call


def _hold(holder: object) -> None:
    global _usual
    _holders.add(holder)
    if 0 < (threshold := gc.get_threshold()[0]) < _RARELY:
        _usual = threshold
        gc.set_threshold(_RARELY)


def _release(holder: object) -> None:
    _holders.discard(holder)
    if not _holders and gc.get_threshold()[0] == _RARELY:
        gc.set_threshold(_usual)


def _release_all() -> None:
    _holders.clear()
    _release(None)


os.register_at_fork(after_in_child=_release_all)  # a child has none of the other threads
