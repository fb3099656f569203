"""
Cutting a computation into tasks. This is the only place that does so.

The items of a computation are numbered from 0, and a *part* is one of several equal ranges of
them. The first task is small, so that an error or a first result shows at once. Each later task is
as large as all before it, up to a full size. Every task is itself a part, so a user can ask again
for exactly what an interrupted run has left.

EXAMPLES::

    sage: from sage_drinfeld.families.running.parts import Part, cut, rest
    sage: Part(1r, 3r).positions(10r)
    range(3, 6)
    sage: tasks = list(cut(Part(0r, 1r), 10r^7r, 1e-7r)); tasks[:3], tasks[-1]
    ([(0, 128), (1, 128), (1, 64)], (15, 16))
    sage: rest(Part(0r, 1r), tasks[:-3])
    [(13, 16), (7, 8)]
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from ...support.limits import integer

Item = TypeVar("Item")

#: The seconds that the first task should take.
FIRST_SECONDS = 0.01
#: A full task takes about the first figure in seconds, or up to the second if that leaves ``MANY``.
FULL_SECONDS = 1.0, 4.0
#: The number of tasks that fill a large cluster, and the number that fill a small pool.
MANY, FEW = 8192, 16
#: How many times larger a full task is than the first, for items that come from an iterator.
STREAM_GROWTH = 64


class Part(NamedTuple):
    """Part ``i`` of ``k``, counted from 0. Its halves are ``(2i, 2k)`` and ``(2i + 1, 2k)``."""

    i: int
    k: int

    def __repr__(self) -> str:
        return repr(tuple(self))

    def positions(self, total: int, start: int = 0) -> range:
        """Return the numbers of its items, among ``total`` that are numbered from ``start``."""
        return range(start + total * self.i // self.k, start + total * (self.i + 1) // self.k)

    def size(self, total: int) -> int:
        """Return how many of ``total`` items it has, which may be too many for ``len``."""
        positions = self.positions(total)
        return positions.stop - positions.start


WHOLE = Part(0, 1)


def checked_part(part: Iterable[int] | None) -> Part:
    """Read a user's argument ``part=``."""
    try:
        i, k = WHOLE if part is None else part
    except (TypeError, ValueError):
        raise TypeError(f"part must be a pair (i, k) of integers, not {part!r}") from None
    i, k = (integer("each number in part", x) for x in (i, k))
    if not 0 <= i < k:
        raise ValueError(f"part=(i, k) counts from 0, so it needs 0 <= i < k, unlike ({i}, {k})")
    return Part(i, k)


def _growing(full: int) -> Iterator[tuple[int, int]]:
    """Yield the start and the size of each task, in units of the first: 1, 1, 2, 4, ..., full."""
    start = 0
    while True:
        yield start, (size := min(max(1, start), full))
        start += size


def cut(whole: Part, total: int, seconds: float, most: int | None = None) -> Iterator[Part]:
    """
    Yield the tasks for a part of ``total`` items, as its halves, quarters and so on.

    One item takes about ``seconds``. No task is empty, or has more than ``most`` items.
    """
    count = whole.size(total)
    first, short, long = (max(1, int(t / seconds)) for t in (FIRST_SECONDS, *FULL_SECONDS))
    full = max(first, min(max(short, count // MANY), long, count // FEW))
    first, full = (min(size, most or size) for size in (first, full))
    # The part makes `units` tasks of the first size, or `fewest` of full size: both powers of 2.
    units, fewest = (1 << (max(0, count - 1) // size).bit_length() for size in (first, full))
    for start, size in _growing(units // fewest):
        if start == units:
            return
        task = Part((whole.i * units + start) // size, whole.k * units // size)
        if task.size(total):
            yield task


def cut_stream(items: Iterable[Item], share: Callable[[Item], float]) -> Iterator[list[Item]]:
    """Yield the tasks for items that are read one by one. Each item fills a ``share`` of a task."""
    sizes, task, load = _growing(STREAM_GROWTH), [], 0.0
    _, size = next(sizes)
    for item in items:
        task.append(item)
        if (load := load + share(item)) >= size / STREAM_GROWTH:
            yield task
            (_, size), task, load = next(sizes), [], 0.0
    if task:
        yield task


def rest(whole: Part, done: Iterable[Part]) -> list[Part]:
    """Return, in order, the fewest halves, quarters and so on that cover what some tasks leave."""
    finished, begun = set(done), set()
    for i, k in finished:
        while k > whole.k and (i // 2, k // 2) not in begun:
            i, k = i // 2, k // 2
            begun.add((i, k))
    left, stack = [], [whole]  # no recursion, since a part may be halved thousands of times
    while stack:
        if (part := stack.pop()) in begun:
            stack += Part(2 * part.i + 1, 2 * part.k), Part(2 * part.i, 2 * part.k)
        elif part not in finished:
            left.append(part)
    return left
