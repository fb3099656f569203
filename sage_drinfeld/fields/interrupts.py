"""
Holding Ctrl-C back during short calls into Sage and PARI.

Some of them make Python objects while cysignals may jump out of them, and an
interrupt just then can crash the process. Only compiled code can ask cysignals
to wait, so without the kernel these calls run the same risk as any other in Sage.

EXAMPLES::

    sage: from sage_drinfeld.fields.interrupts import each
    sage: each(GF(5), [6, 7])
    [1, 2]
"""

from collections.abc import Callable, Iterable
from typing import Any

from ..arithmetic import kernels


def shielded(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a short function. An interrupt may still stop it, but only in Python code."""
    if kernels.compiled is None:
        return function(*arguments)
    return kernels.compiled.shielded(function, arguments)


def settle() -> None:
    """Release what an earlier interrupt left behind, which each shielded call also does."""
    shielded(int)


def each(function: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
    """Apply a short function to each item, shielded."""
    return [shielded(function, item) for item in items]
