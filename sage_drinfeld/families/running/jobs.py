"""
Jobs: computations whose result is wanted whole, and what a user keeps if one is cut short.

A job is cut into tasks, each of which is a *part*: a range of its items, as in ``parts.py``. A
worker *declines* a task that only the caller can do.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import closing
from typing import Generic, TypeVar

from ...support.interrupts import unswallowed
from ...support.progress import steps
from ...support.recycling import recycling
from .executors import ExecutorError, Task, pickled_size, results
from .parts import Part, cut, rest
from .worker import Declined

State = TypeVar("State")
Result = TypeVar("Result")


class Job(Generic[State]):
    """
    A computation on a part of ``total`` numbered items.

    ``name`` says what the items are, in the plural. The ``state`` sums up the finished tasks. It
    is never changed, only replaced, so Ctrl-C cannot catch a result half counted.
    """

    def __init__(self, name: str, total: int, part: Part, state: State) -> None:
        self._name, self._total, self._part = name, total, part
        self._recorded: list[Part] = []
        #: The state, and how many of the tasks in ``_recorded`` it includes.
        self._progress = state, 0

    @property
    def state(self) -> State:
        """The sum of the finished tasks."""
        return self._progress[0]

    def remaining(self) -> list[Part]:
        """Return the parts that are not finished, in order."""
        left = rest(self._part, self._recorded[: self._progress[1]])
        return [part for part in left if part.size(self._total)]

    def run(
        self,
        function: Callable[..., Result | Declined],
        arguments: tuple[object, ...],
        seconds: float,
        updated: Callable[[State, Result], State],
        executor: Executor | None,
        progress: bool | None,
        in_any_order: bool = False,
        most: int | None = None,
        item_bytes: int = 0,
    ) -> Declined | None:
        """
        Run the remaining tasks. If a worker declines one, stop there and return its answer.

        A task is ``function(positions, *arguments)``, for a range of positions of items, which take
        about ``seconds`` each. Its result replaces the state by ``updated(state, result)``. If that
        may be done ``in_any_order``, then tasks that finished early are kept when the run is cut
        short.

        If memory could not hold all the results, ``most`` limits the items in one task, and
        ``item_bytes`` is the size of the result for one item.
        """

        def record(part: Part, result: Result | Declined) -> None:
            if not isinstance(result, Declined):
                state, count = self._progress
                self._recorded[count:] = [part]
                self._progress = recycling(lambda: updated(state, result)), count + 1

        total, remaining = self._total, self.remaining()
        shared_bytes = pickled_size(arguments) if executor else 0
        tasks = (
            Task(
                f"part {_shortened(repr(part))} of the {self._name}",
                part,
                (part.positions(total), *arguments),
                shared_bytes + part.size(total) * item_bytes,
            )
            for whole in remaining
            for part in cut(whole, total, seconds, most)
        )
        answers = results(function, tasks, executor, True, record if in_any_order else None)
        size = sum(part.size(total) for part in remaining)
        shown = steps(answers, self._name, size, progress, lambda answer: answer[0].size(total))
        with closing(answers), closing(shown):
            for part, result in shown:
                if isinstance(result, Declined):
                    return result
                record(part, result)
        return None

    def resumable(self, work: Callable[[], object], result: Callable[[State], Result]) -> Result:
        """
        Do the ``work``, which prepares and runs this job, and return ``result(state)``.

        Any exception gets that value as ``finished``, and the parts that are left as ``remaining``.
        """
        try:
            unswallowed(work)
            return result(self.state)
        except BaseException as error:
            self._hand_over(error, result)
            raise

    def _hand_over(self, error: BaseException, result: Callable[[State], object]) -> None:
        remaining = self.remaining()
        vars(error).update(finished=result(self.state), remaining=list(map(tuple, remaining)))
        size = self._part.size(self._total)
        done = size - sum(part.size(self._total) for part in remaining)
        advice = (
            f"{done} of {_shortened(str(size))} {self._name} were finished. This exception, which "
            "is sys.last_value at the prompt, holds their result as .finished. To get the rest, "
            "call again with each part= in its list .remaining, which is "
            + _shortened(str(remaining))
        )
        if isinstance(error, ExecutorError | KeyboardInterrupt):
            error.args = (": ".join([*map(str, error.args), advice]),)
        elif done:
            error.add_note(advice)


def _shortened(text: str) -> str:
    return text if len(text) < 100 else f"{text[:60]} ... {text[-30:]}"
