"""
Long runs: tasks in order on any executor, and iterators that never end early in silence.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

from ..arithmetic import thresholds
from ..fields.extension import requested_cores
from ..support.garbage import collected_here
from ..support.interrupts import guarded
from .tasks import run

Item = TypeVar("Item")

#: A description of the work for error messages, the caller's own data, and the arguments.
Task = tuple[str, Any, tuple[object, ...]]


def check_executor(executor: object) -> None:
    """Refuse anything but ``None`` and executors."""
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}; "
            "for a Dask client, pass client.get_executor()"
        )


def results(
    function: Callable[..., Any], tasks: Iterable[Task], executor: Executor | None
) -> Iterator[tuple[Any, Any]]:
    """Yield the caller's data and the result of each task, in order."""
    if executor is None:
        for _, data, arguments in tasks:
            yield data, run(requested_cores(), function, *arguments)
    else:
        with collected_here() as collect:
            yield from _in_order(function, tasks, executor, collect)


def _in_order(
    function: Callable[..., Any],
    tasks: Iterable[Task],
    executor: Executor,
    collect: Callable[[], None],
) -> Iterator[tuple[Any, Any]]:
    pending: deque[tuple[str, Any, Future[Any]]] = deque()
    queue, window = iter(tasks), 4
    try:
        while True:
            while len(pending) < window and (task := next(queue, None)):
                pending.append((task[0], task[1], _submit(executor, function, task[2])))
                collect()
            if not pending:
                return
            label, data, future = pending[0]
            # Executors do not tell their size: widen the window while it leaves us waiting.
            window = min(window + 2 * (not future.done()), thresholds.TASKS_IN_FLIGHT)
            try:
                result = future.result()
            except Exception as error:
                raise RuntimeError(
                    f"the executor failed on {label} ({error!r}); every earlier result was yielded"
                ) from error
            pending.popleft()
            yield data, result
            collect()
    finally:
        for _, _, future in pending:
            future.cancel()


def _submit(
    executor: Executor, function: Callable[..., Any], arguments: tuple[object, ...]
) -> Future[Any]:
    """Submit a task. A refusal is kept for its turn, after the results that are ready."""
    try:
        return executor.submit(run, 1, function, *arguments)
    except Exception as error:
        refused: Future[Any] = Future()
        refused.set_exception(error)
        return refused


class Run(Iterator[Item]):
    """An iterator that, once interrupted, says so where a generator would just stop."""

    def __init__(self, items: Generator[Item, None, None], advice: str) -> None:
        self._items, self._advice, self._broken = items, advice, False

    @guarded
    def __next__(self) -> Item:
        if self._broken:
            raise RuntimeError(f"this run was interrupted: {self._advice}")
        try:
            return next(self._items)
        except BaseException as error:
            self._broken = not isinstance(error, StopIteration)
            raise

    def close(self) -> None:
        """Stop the run, and cancel its pending tasks."""
        self._items.close()
