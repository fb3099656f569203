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

from collections.abc import Callable, Iterable
from typing import Any

from ..arithmetic import kernels
from ..support.swallowed import heeding

#: Bits in an element of ``L`` up to which a gcd or a power takes PARI only a moment.
SHORT_BITS = 6000
#: Bits in a series or a polynomial up to which a product does.
SHORT_SERIES_BITS = 2**16
#: Bits in a residue field up to which a search for a root does.
SHORT_ROOT_BITS = 256
#: Rows in a matrix over a prime field up to which its inverse does.
SHORT_ROWS = 512

_shield = kernels.load("._shield", __package__)
_blocking = _shield.shielded if _shield else lambda function, arguments: function(*arguments)


def shielded(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a function. An interrupt may still stop it, but only between calls of libraries."""
    return heeding(_blocking, function, arguments)


def shielded_if(is_short: bool, function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a function, shielded only if Ctrl-C can wait for each of its calls of libraries."""
    return shielded(function, *arguments) if is_short else heeding(function, *arguments)


def settle() -> None:
    """Release what an earlier interrupt left behind, which each shielded call also does."""
    _blocking(int, ())


def each(function: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
    """Apply a short function to each item, shielded."""
    return heeding(lambda: [_blocking(function, (item,)) for item in items])
