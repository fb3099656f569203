"""
Running tasks on any executor, and taking their results in order.

Nothing here is guarded against Ctrl-C, since it waits, forks, and runs the user's own code.
"""

import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import closing
from typing import Generic, NamedTuple, TypeVar
from uuid import uuid4

from ...support.cores import requested_cores
from ...support.garbage import collected_here
from ...support.interrupts import raise_swallowed, unswallowed
from .cancelling import cancel
from .worker import run

Item = TypeVar("Item")
Data = TypeVar("Data")
Result = TypeVar("Result")

#: The most tasks that wait on an executor, and the most bytes that they may hold.
TASKS_IN_FLIGHT = 4096
BYTES_IN_FLIGHT = 2**28
#: The seconds between two looks at a Dask client that keeps us waiting.
POLL_SECONDS = 0.1


class Task(NamedTuple, Generic[Data]):
    """One call of a function on a worker. The function's module must load without Sage."""

    #: A description for error messages, and data that stay with the caller.
    label: str
    data: Data
    arguments: tuple[object, ...]
    #: The bytes that its arguments and its result hold, until that result is used.
    weight: int = 0


class ExecutorError(RuntimeError):
    """A task was refused, was lost, or failed on an executor. The original error is the cause."""


def check_executor(executor: object) -> None:
    """Refuse anything but ``None`` and executors."""
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}; "
            "for a Dask client, pass client.get_executor()"
        )


def pickled_size(arguments: tuple[object, ...]) -> int:
    """Return the bytes that some arguments add to each task that has them."""
    return len(pickle.dumps(arguments, pickle.HIGHEST_PROTOCOL))


def results(
    function: Callable[..., Result],
    tasks: Iterable[Task[Data]],
    executor: Executor | None,
    is_wanted_whole: bool = False,
    salvage: Callable[[Data, Result], None] | None = None,
) -> Generator[tuple[Data, Result], None, None]:
    """
    Yield the caller's data and the result of each task, in order.

    With no executor, the tasks run here. Otherwise, if the run ``is_wanted_whole``, the first
    task goes alone and then the executor is filled. If the run is cut short, ``salvage`` is given
    the data and the result of each task that finished ahead of its turn.
    """
    if executor is None:
        for task in tasks:
            yield task.data, run("", requested_cores(), function, *task.arguments)
        return
    with closing(_results(function, tasks, executor, is_wanted_whole, salvage)) as answers:
        # Most of the time between two tasks goes to collecting garbage and dropping futures.
        while answer := unswallowed(next, answers, None):
            yield answer


def _results(
    function: Callable[..., Result],
    tasks: Iterable[Task[Data]],
    executor: Executor,
    is_wanted_whole: bool,
    salvage: Callable[[Data, Result], None] | None,
) -> Generator[tuple[Data, Result], None, None]:
    pending: deque[tuple[Task[Data], Future[Result]]] = deque()
    connection = _connection(executor)
    queue, window, held = iter(tasks), 1 if is_wanted_whole else 4, 0
    with collected_here() as collect:
        try:
            while True:
                while len(pending) < window and held < BYTES_IN_FLIGHT:
                    if (following := next(queue, None)) is None:
                        break
                    pending.append((following, _submit(executor, function, following)))
                    held += following.weight
                    collect()
                    raise_swallowed()
                if not pending:
                    return
                task, future = pending[0]
                # Executors do not tell their size. A stream may be dropped at any time, so its
                # window widens only while the executor leaves us waiting.
                growth = TASKS_IN_FLIGHT if is_wanted_whole else 2 * (not future.done())
                window = min(window + growth, TASKS_IN_FLIGHT)
                result = _result(task, future, executor, connection)
                pending.popleft()
                held -= task.weight
                yield task.data, result
                collect()
        finally:
            cancel([future for _, future in pending])
            for task, future in pending:
                if salvage and future.done() and not future.cancelled() and not future.exception():
                    salvage(task.data, future.result())


def _submit(
    executor: Executor, function: Callable[..., Result], task: Task[Data]
) -> Future[Result]:
    """Submit a task. A refusal is kept for its turn, after the results that are ready."""
    try:
        return executor.submit(run, uuid4().hex, 1, function, *task.arguments)
    except Exception as error:
        refused: Future[Result] = Future()
        refused.set_exception(error)
        return refused


def _result(
    task: Task[Data], future: Future[Result], executor: Executor, connection: object
) -> Result:
    """Wait for a result, unless the ``connection`` on which the run began is lost."""
    raise_swallowed()
    try:
        while connection and not wait([future], POLL_SECONDS).done and not future.cancelled():
            if _connection(executor) != connection:
                raise ConnectionError("the connection to the scheduler was lost")
        return future.result()
    except Exception as error:
        raise ExecutorError(f"the executor failed on {task.label} ({error!r})") from error


def _connection(executor: Executor) -> tuple[object, object] | None:
    """
    Return a value that changes when a Dask client is closed, or loses its scheduler.

    If that happens while a result is being fetched, Dask never resolves the future. Any other
    executor gives ``None``.
    """
    client = getattr(executor, "_client", None)
    if client is None or not hasattr(client, "scheduler_comm"):
        return None
    return client.status, client.scheduler_comm


class ResultIterator(Iterator[Item]):
    """
    The results of a run, as users get them.

    After an error or Ctrl-C, a generator would just stop, as if it were complete. This raises an
    error instead, with some ``advice`` on how to resume.
    """

    def __init__(self, items: Generator[Item, None, None], advice: str) -> None:
        self._items, self._advice, self._broken = items, advice, False

    def __next__(self) -> Item:
        if self._broken:
            raise RuntimeError(f"this run was interrupted: {self._advice}")
        try:
            return next(self._items)
        except BaseException as error:
            self._broken = not isinstance(error, StopIteration)
            if isinstance(error, ExecutorError):
                error.args = (f"{error}; every earlier result was yielded: {self._advice}",)
            raise

    def close(self) -> None:
        """Stop the run, and cancel its pending tasks."""
        self._items.close()
