"""
Raising the interrupts that Sage swallows.

Some of its compiled functions cannot raise, so they report an interrupt and return a
meaningless value: a determinant, a hash, or the degree of an Ore polynomial.

EXAMPLES::

    sage: from sage_drinfeld.support.swallowed import heeding
    sage: heeding(matrix(GF(5), [[1, 2], [3, 4]]).determinant)
    3
"""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")


def heeding(function: Callable[..., Result], *arguments: Any) -> Result:
    """Call a function. If it swallowed an interrupt, raise that in place of its outcome."""
    reports: list[Any] = []
    hook = sys.unraisablehook
    try:
        sys.unraisablehook = reports.append
        return function(*arguments)
    finally:
        sys.unraisablehook = hook
        # No name may hold the interrupt, which would then be in a cycle with this frame.
        while reports:
            if isinstance(reports[0].exc_value, KeyboardInterrupt):
                raise reports.pop(0).exc_value
            hook(reports.pop(0))
