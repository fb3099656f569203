"""
Progress bars, shown only where a person is watching.

EXAMPLES::

    sage: from sage_drinfeld.support.progress import steps
    sage: list(steps(range(3), "counting"))
    [0, 1, 2]
"""

import multiprocessing
import sys
from collections.abc import Callable, Generator, Iterable, Sized
from functools import cache
from time import monotonic
from typing import TYPE_CHECKING, TypeVar

from .main_thread import is_main_thread

if TYPE_CHECKING:
    from tqdm import tqdm

Item = TypeVar("Item")

#: Seconds that a loop runs before an automatic bar appears.
DELAY = 2.0


def is_watched() -> bool:
    """Tell whether this is the main thread of the main process, in a terminal or a notebook."""
    if not is_main_thread() or multiprocessing.parent_process() is not None:
        return False
    ipython = sys.modules.get("IPython")
    in_notebook = hasattr(ipython and ipython.get_ipython(), "kernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


def steps(
    items: Iterable[Item],
    label: str,
    total: int | None = None,
    show: bool | None = None,
    weight: Callable[[Item], int] | None = None,
) -> Generator[Item, None, None]:
    """
    Yield the items, with a progress bar named ``label`` if ``show`` is true.

    If ``show`` is ``None``, the bar appears once the loop has run for ``DELAY`` seconds, provided
    that :func:`is_watched`. Each item advances the bar by ``weight(item)``, or by default by 1,
    towards ``total``, which is by default the number of items.
    """
    if total is None and isinstance(items, Sized):
        total = len(items)
    bar = _bar(label, total, 0, leave=True) if show else None
    waiting, deadline, done = show is None, monotonic() + DELAY, 0
    try:
        for item in items:
            if waiting and monotonic() > deadline:
                waiting = False
                bar = _bar(label, total, done, leave=False) if is_watched() else None
            yield item
            done += (step := weight(item) if weight else 1)
            if bar is not None:
                bar.update(step)
    finally:
        if bar is not None:
            bar.close()


def _bar(label: str, total: int | None, done: int, leave: bool) -> "tqdm":
    # tqdm estimates times in floating point, which an absurd total would overflow.
    if total is not None and total > 10**15:
        total = None
    return _bar_class()(desc=label, total=total, initial=done, leave=leave, unit="", miniters=1)


@cache
def _bar_class() -> "type[tqdm]":
    from tqdm import tqdm

    # This turns off tqdm's monitor. That thread would stay for good, and might collect garbage,
    # which only Sage's thread may do: see garbage.py.
    return type("Bar", (tqdm,), {"monitor_interval": 0})
