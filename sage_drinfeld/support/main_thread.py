"""
Running a function in the main thread, at the request of another.

PARI works in the main thread only, but a process pool pickles in threads of its own.
They wake the main thread with ``SIGURG``, which is otherwise ignored. Python runs the
handler between two instructions, or during a wait for a lock or for input.
"""

import signal
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

Result = TypeVar("Result")

_requests: deque[Callable[[], None]] = deque()


def is_main_thread() -> bool:
    """Tell whether PARI may be called here."""
    return threading.get_ident() == threading.main_thread().ident


def listen() -> None:
    """Start to serve the other threads, unless the program has its own use for the signal."""
    if is_main_thread() and signal.getsignal(signal.SIGURG) == signal.SIG_DFL:
        signal.signal(signal.SIGURG, _serve)


def in_main_thread(work: Callable[[], Result]) -> Result:
    """Return the result of a function, which the main thread computes."""
    if is_main_thread():
        return work()
    if signal.getsignal(signal.SIGURG) is not _serve:
        raise RuntimeError("only the main thread may pickle this object, since SIGURG is in use")
    answers: SimpleQueue[list[Result] | Exception] = SimpleQueue()

    def answer() -> None:
        outcome: list[Result] | Exception = RuntimeError("the main thread was interrupted")
        try:
            outcome = [work()]
        except Exception as error:
            outcome = error
        finally:
            answers.put(outcome)

    _requests.append(answer)
    while True:  # a signal that comes just before a wait does not end it
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGURG)
        with suppress(Empty):
            outcome = answers.get(timeout=0.05)
            break
    if isinstance(outcome, Exception):
        raise outcome
    return outcome[0]


def _serve(*_: object) -> None:
    while _requests:
        _requests.popleft()()
