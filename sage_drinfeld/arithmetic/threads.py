"""
Cutting work into chunks, and sharing them between threads.

Each thread takes a chunk through a whole pipeline of transforms and BLAS
products. BLAS's own threads would only compete with these, so they are off
meanwhile. Chunks are short, which lets Python see Ctrl-C between them.

Waking a thread costs as much as a small chunk. So a loop of short steps is
better cut into *shares*, which each thread takes through the whole loop.
"""

from _thread import start_new_thread
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextvars import ContextVar, copy_context
from queue import SimpleQueue
from typing import TypeVar

from ..support.garbage import postponing
from ..support.settings import without_blas_threads
from . import thresholds

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")


class _Team:
    """
    The calling thread, and helpers that start when they are first needed.

    The waits of ``threading`` and of executors are in Python, and Ctrl-C can break their locks.
    """

    def __init__(self, size: int) -> None:
        self.size, self._helpers = size, 0
        self._tasks: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._ended: SimpleQueue[None] = SimpleQueue()

    def lead(self, work: Callable[[], Result]) -> Result:
        """Return ``work()``, which may use the team. Then stop the helpers, and wait for them."""
        try:
            return work()
        finally:
            self._tasks.put(None)
            for _ in range(self._helpers):
                self._ended.get()

    def call(self, task: Callable[[], None], count: int) -> None:
        """Call a task, which raises nothing, in ``count`` threads at once."""
        done: SimpleQueue[None] = SimpleQueue()

        def help_out() -> None:
            task()
            done.put(None)

        for i in range(count - 1):
            self._tasks.put(help_out)
            if i == self._helpers:
                start_new_thread(self._serve, ())
                self._helpers += 1
        copy_context().run(task)
        for _ in range(count - 1):
            done.get()

    def _serve(self) -> None:
        for task in iter(self._tasks.get, None):
            task()
            del task  # with the arrays that it holds
        self._tasks.put(None)  # for the next helper
        self._ended.put(None)


_team: ContextVar[_Team | None] = ContextVar("team", default=None)
#: In a thread that runs shared work, the errors that any of its threads have met.
_errors: ContextVar[Sequence[BaseException]] = ContextVar("errors", default=())


def on_cores(count: int, work: Callable[[], Result]) -> Result:
    """Compute on ``count`` cores, then put the thread settings of the process back."""
    team = _Team(count) if count > 1 else None
    context = copy_context()  # so that no interrupt can leave the team in place
    context.run(_team.set, team)
    if team is None:
        return context.run(without_blas_threads, work)
    return context.run(without_blas_threads, lambda: postponing(lambda: team.lead(work)))


def slices(count: int, size: int) -> list[slice]:
    """Cut ``range(count)`` into slices of at most ``size`` items."""
    size = max(size, 1)
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


def chunks(count: int, item_bytes: int, chunk_bytes: int = 0, effort: float = 1) -> list[slice]:
    """
    Cut ``count`` items into even chunks that fit in cache and occupy every thread.

    A chunk may have ``chunk_bytes``, if that is more than usual. ``effort`` is the time spent on
    each byte, where 1 is the time that a product of elements spends on it.
    """
    total, team = count * item_bytes, _team.get()
    if count and not team and total < thresholds.CHUNK_BYTES:
        return [slice(0, count)]
    parts = total // max(chunk_bytes, thresholds.CHUNK_BYTES) + 1
    if team and total * effort >= thresholds.PARALLEL_BYTES:
        parts += -parts % team.size
    return slices(count, -(-count // parts))


def shares(count: int, total_bytes: int) -> list[slice]:
    """Cut ``count`` items into one slice for each thread, or into one if that would not pay."""
    team = _team.get()
    if team and total_bytes >= thresholds.PARALLEL_BYTES and count >= 2 * team.size:
        return slices(count, -(-count // team.size))
    return [slice(0, count)]


def run(work: Callable[[Chunk], Result], parts: Sequence[Chunk]) -> list[Result]:
    """Return the result of ``work`` on every part. An error in one thread stops the others."""
    team = _team.get()
    if len(parts) == 1 and not _errors.get():
        return [work(parts[0])]
    if team is None or len(parts) < 2:
        return list(map(work, _until_an_error(parts)))
    queue = iter(range(len(parts)))
    results: dict[int, Result] = {}
    errors: list[BaseException] = []

    def drain() -> None:
        try:
            _team.set(None)  # nested work stays in its thread: the others are busy
            _errors.set(errors)
            for i in _until_an_error(queue):
                results[i] = work(parts[i])
        except BaseException as error:
            errors.append(error)

    try:
        team.call(drain, min(team.size, len(parts)))
        if errors:
            raise errors[0]
    finally:
        # This also stops the helpers after Ctrl-C, and frees the frames that errors refer to.
        errors[:] = [CancelledError()]
    return [results[i] for i in range(len(parts))]


def _until_an_error(parts: Iterable[Chunk]) -> Iterator[Chunk]:
    errors = _errors.get()
    for part in parts:
        if errors:
            raise CancelledError
        yield part
