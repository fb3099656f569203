"""
The worker's side of a task. It does not import Sage, so a new process starts fast.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from ...arithmetic import threads
from ...support.recycling import recycling

Result = TypeVar("Result")


class Declined(NamedTuple):
    """The result of a task that only the caller can do."""

    reason: str


def run(_nonce: str, cores: int, task: Callable[..., Result], *arguments: object) -> Result:
    """Call a function on so many cores. Without the nonce, Dask would merge two equal tasks."""
    return recycling(lambda: threads.on_cores(cores, lambda: task(*arguments)))
