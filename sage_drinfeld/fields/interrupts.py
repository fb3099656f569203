"""
Keeping Ctrl-C safe and heard during short calls into Sage and PARI.

Some of them make Python objects while cysignals may jump out of them, and an
interrupt just then can crash the process. Only compiled code can ask cysignals
to wait, so without the kernel these calls run the same risk as any other in Sage.

EXAMPLES::

    sage: from sage_drinfeld.fields.interrupts import each
    sage: each(GF(5), [6, 7])
    [1, 2]
"""

import sys
from collections.abc import Callable, Iterable
from typing import Any

from ..arithmetic import kernels

#: Bits in an element of ``L`` up to which a gcd or a power takes PARI only a moment.
SHORT_BITS = 6000
#: Bits in a series or a polynomial up to which a product does.
SHORT_SERIES_BITS = 2**16
#: Bits in a residue field up to which a search for a root does.
SHORT_ROOT_BITS = 256
#: Rows in a matrix over a prime field up to which its inverse does.
SHORT_ROWS = 512

_shield = kernels.load("._shield", __package__)


def shielded(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a function. An interrupt may still stop it, but only between calls of libraries."""
    if _shield is None:
        return function(*arguments)
    return _shield.shielded(function, arguments)


def shielded_if(is_short: bool, function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a function, shielded only if Ctrl-C can wait for each of its calls of libraries."""
    return shielded(function, *arguments) if is_short else function(*arguments)


def settle() -> None:
    """Release what an earlier interrupt left behind, which each shielded call also does."""
    shielded(int)


def each(function: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
    """Apply a short function to each item, shielded."""
    return [shielded(function, item) for item in items]


def heeding(function: Callable[..., Any], *arguments: Any) -> Any:
    """
    Call a function that may swallow an interrupt, and raise that interrupt after it.

    Sage swallows one that comes while it joins categories, or strips an Ore polynomial
    of its leading zeros.
    """
    reports: list[Any] = []
    hook = sys.unraisablehook
    try:
        sys.unraisablehook = reports.append
        result = function(*arguments)
    finally:
        sys.unraisablehook = hook
    while reports:
        if isinstance(reports[0].exc_value, KeyboardInterrupt):
            raise reports.pop(0).exc_value
        hook(reports.pop(0))
    return result
