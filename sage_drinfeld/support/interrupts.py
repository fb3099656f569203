"""
Making Ctrl-C safe during our calls into Sage and PARI.

Sage's library cysignals answers Ctrl-C by jumping out of the compiled code that is running. Sage
and PARI can crash after such a jump. Some of Sage's compiled functions also swallow an interrupt,
and return a wrong determinant, hash or degree.

So each public method is :func:`guarded`: an interrupt waits until the current call into a library
has returned, and is raised then. The few calls that can be too long to wait for are :func:`opened`,
which allows the jump again. So is a user's own code, such as an iterable that was passed in.

The guard applies in the main thread, where signals arrive. A forked process starts without it. Only
compiled code can ask cysignals to wait, so without the compiled kernel every call is open.

EXAMPLES::

    sage: from sage_drinfeld.support.interrupts import guarded
    sage: guarded(matrix(GF(5), [[1, 2], [3, 4]]).determinant)()
    3
"""

import os
import sys
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from .compiled import load
from .main_thread import is_main_thread

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Past each of these sizes, one call into a library can be too long for Ctrl-C to wait.
#: Bits in an element of a field, for a gcd or a power.
LONG_BITS = 6000
#: Bits in a series or a polynomial, for a product.
LONG_SERIES_BITS = 2**16
#: Bits in an element of a residue field, for a search for a root.
LONG_ROOT_BITS = 256
#: Rows in a matrix over a prime field, for its inverse.
LONG_ROWS = 512

_guard = load("support._guard")
_call = _guard.call if _guard else lambda _, function, given, named: function(*given, **named)


class _Swallowed(list["sys.UnraisableHookArgs"]):
    """
    A ``sys.unraisablehook`` that collects the errors which Python could not raise.

    ``outer`` is the hook that it replaces.
    """

    __slots__ = ("outer",)
    __call__ = list.append
    outer: Callable[["sys.UnraisableHookArgs"], object]


def guarded(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """
    Make Ctrl-C wait for the end of each library call in ``function``.

    An interrupt that Sage swallows during the function is raised when the function ends.
    """

    @wraps(function)
    def guard(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        if not is_main_thread():
            return function(*arguments, **options)
        return unswallowed(_call, True, function, arguments, options)

    return guard


def unswallowed(function: Callable[..., Result], *arguments: object) -> Result:
    """
    Return ``function(*arguments)``, but raise at its end any interrupt that was swallowed in it.

    Python swallows one that lands in a finalizer, or in a callback of the garbage collector.
    """
    if not is_main_thread():
        return function(*arguments)
    reports = _Swallowed()
    hook = reports.outer = sys.unraisablehook
    try:
        sys.unraisablehook = reports
        return function(*arguments)
    finally:
        sys.unraisablehook = hook
        _pass_on(reports)


def raise_swallowed() -> None:
    """Inside :func:`unswallowed`, raise now the interrupt that it would raise at its end."""
    if is_main_thread() and isinstance(sys.unraisablehook, _Swallowed):
        _pass_on(sys.unraisablehook)


def _pass_on(reports: _Swallowed) -> None:
    # A variable that held the interrupt would form a reference cycle with this frame.
    while reports:
        if isinstance(reports[0].exc_value, KeyboardInterrupt):
            raise reports.pop(0).exc_value  # type: ignore[misc]
        reports.outer(reports.pop(0))


def opened(is_long: bool, function: Callable[..., Result], *arguments: object) -> Result:
    """
    Return ``function(*arguments)``. If ``is_long``, Ctrl-C may jump out of it, as usual in Sage.
    """
    if is_long and is_main_thread():
        return _call(False, function, arguments, {})
    return function(*arguments)


def _restore_hook() -> None:
    while isinstance(sys.unraisablehook, _Swallowed):
        sys.unraisablehook = sys.unraisablehook.outer


os.register_at_fork(after_in_child=_restore_hook)
