"""
Holding Ctrl-C back for a moment.

Some of Sage's conversions make Python objects while cysignals may jump out of
them, and an interrupt just then can crash the process.

EXAMPLES::

    sage: from sage_drinfeld.support.interrupts import each
    sage: each(GF(5), [6, 7])
    [1, 2]
"""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from cysignals.pysignals import changesignal

Item = TypeVar("Item")
Result = TypeVar("Result")


@contextmanager
def held() -> Iterator[list[int]]:
    """Deliver any interrupt or alarm only at the end of a short block, and list those held."""
    caught: list[int] = []
    if threading.current_thread() is not threading.main_thread():
        yield caught
        return

    def record(number: int, _frame: Any) -> None:
        caught.append(number)

    try:
        with changesignal(signal.SIGINT, record), changesignal(signal.SIGALRM, record):
            yield caught
    finally:
        if caught:
            signal.raise_signal(caught[0])


def each(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Apply a short function to each item, and let interrupts in only between the calls."""
    results, queue = [], iter(items)
    while True:
        with held() as caught:
            for item in queue:
                results.append(function(item))
                if caught:
                    break
            else:
                return results
