"""
Cancelling the tasks that wait on an executor, without harming it or making the user wait.

Dask asks its scheduler about each one, which takes milliseconds, and thousands may be pending.
"""

import sys
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from math import inf
from threading import Thread
from time import monotonic
from typing import TypeVar

Result = TypeVar("Result")

#: The seconds for which the caller waits.
PATIENCE = 0.1


def cancel(futures: list[Future[Result]]) -> None:
    """Empty this list, and cancel what it held. A thread does what would take too long."""
    _cancel_until(monotonic() + PATIENCE, futures)
    if futures and not sys.is_finalizing():
        Thread(target=_cancel_until, args=(inf, futures), daemon=True).start()


def _cancel_until(deadline: float, futures: list[Future[Result]]) -> None:
    # From the last, so that no worker starts a task that is about to be cancelled.
    while futures and monotonic() < deadline:
        if not (future := futures.pop()).done():
            _ignore_late_errors(future)
            future.cancel()


def _ignore_late_errors(future: Future[Result]) -> None:
    """
    Let the future of one of our own tasks ignore an error that comes after it is cancelled.

    When a worker dies, Python 3.11's process pool gives the error to every future that it holds.
    A cancelled one refuses it. That kills the pool's thread before it has stopped the other
    workers, and then Python cannot exit. Python 3.12 ignores the refusal by itself.
    """

    def set_exception(error: BaseException) -> None:
        with suppress(InvalidStateError):
            type(future).set_exception(future, error)

    vars(future)["set_exception"] = set_exception
