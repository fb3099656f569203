"""
Running a function in the main thread, at the request of another thread.

Sage can be imported, and PARI can be called, in the main thread only. But a process pool pickles
and unpickles our objects in threads of its own. Such a thread puts its work in a queue, and wakes
the main thread with the signal ``SIGURG``, which programs ignore by default. Our handler of that
signal does the work. Python runs a handler in the main thread, between two instructions or during
any wait.
"""

import ctypes
import os
import signal
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from traceback import walk_stack
from types import FrameType
from typing import TypeVar

Result = TypeVar("Result")

_requests: deque[Callable[[], None]] = deque()


def is_main_thread() -> bool:
    """Tell whether this is the main thread, the only one that may call PARI."""
    return threading.get_ident() == threading.main_thread().ident


def listen() -> None:
    """
    Install our handler of ``SIGURG``, if this is the main thread and the program has no other.
    """
    if is_main_thread() and _is_free():
        signal.signal(signal.SIGURG, _serve)


def in_main_thread(work: Callable[[], Result]) -> Result:
    """Return the result of a function, which the main thread computes."""
    if is_main_thread():
        return work()
    if not _is_free():
        raise RuntimeError(
            "only the main thread may load sage_drinfeld or pickle its objects, "
            "since this program has its own handler for SIGURG"
        )
    answers: SimpleQueue[list[Result] | Exception] = SimpleQueue()

    def answer() -> None:
        try:
            answers.put([work()])
        except Exception as error:
            answers.put(error)

    _requests.append(answer)
    while True:  # signal again and again: one that comes just before a wait does not end that wait
        if signal.getsignal(signal.SIGURG) is not _serve:
            _ask_to_listen()
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGURG)
        with suppress(Empty):
            outcome = answers.get(timeout=0.05)
            break
    if isinstance(outcome, Exception):
        raise outcome
    return outcome[0]


def _is_free() -> bool:
    return signal.getsignal(signal.SIGURG) in (signal.SIG_DFL, signal.SIG_IGN, _serve)


def _serve(_: int, innermost: FrameType | None) -> None:
    if innermost and any(_is_busy(frame) for frame, _ in walk_stack(innermost)):
        return  # the other thread asks again
    while _requests:
        _requests[0]()
        _requests.popleft()  # only now, so that a request outlasts Ctrl-C


def _is_busy(frame: FrameType) -> bool:
    """Tell whether a frame is our handler itself, or is importing a package that the work needs."""
    code = frame.f_code
    # Look for importlib's frame, which spans the whole import. The module's own frame would not
    # do: the unfinished module is in sys.modules before that frame begins.
    if code.co_name == "_find_and_load" and "importlib" in code.co_filename:
        return frame.f_locals["name"].partition(".")[0] in ("sage", "sage_drinfeld", "numpy")
    return code is _serve.__code__


@ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p)
def _listen_from_c(_: object) -> int:
    listen()
    return 0


def _ask_to_listen() -> None:
    """Have the main thread call :func:`listen`, when it next runs or waits for a lock."""
    # An ignored signal would not wake the main thread. So until `listen` runs, the handler is a
    # harmless C function.
    ctypes.pythonapi.PyOS_setsig(signal.SIGURG, ctypes.CDLL(None).getpid)
    ctypes.pythonapi.Py_AddPendingCall(_listen_from_c, None)


os.register_at_fork(after_in_child=_requests.clear)  # the threads that asked are gone
