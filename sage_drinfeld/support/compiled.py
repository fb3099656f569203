"""
Loading the *kernel*, which is the optional compiled modules, and saying why one is missing.

None of them needs Sage or cysignals, so any thread of any worker may load them.
Set the environment variable ``SAGE_DRINFELD_NO_KERNEL`` to do without them.
"""

import os
import warnings
from importlib import import_module
from importlib.util import find_spec
from multiprocessing import parent_process
from types import ModuleType

#: Why each compiled module that was asked for is not in use.
reasons: dict[str, str] = {}
_TURNED_OFF = "SAGE_DRINFELD_NO_KERNEL is set"
_has_warned = False


def load(name: str) -> ModuleType | None:
    """Return a compiled module of this package. If it is missing, note why and return ``None``."""
    path = f"sage_drinfeld.{name}"
    if os.environ.get("SAGE_DRINFELD_NO_KERNEL"):
        reasons[name] = _TURNED_OFF
    elif find_spec(path) is None:
        reasons[name] = _why_not_built(name)
    else:
        try:
            return import_module(path)
        except (ImportError, TypeError, ValueError) as error:  # built for other libraries
            reasons[name] = (
                f"it was built but cannot be loaded ({error}): install the package again"
            )
    return None


def _why_not_built(name: str) -> str:
    """Tell a compiler that is too old from none at all, by whether it built the plainest module."""
    if find_spec("sage_drinfeld.support._guard") is None:
        return "it was not built: install a C compiler and Python's headers, then the package again"
    return (
        f"its part {name} was not built, although others were: the C compiler may be too old. "
        "Install the package again with GCC 8 or later, and with pip's option -v to see any error"
    )


def warn_if_missing() -> None:
    """
    Warn, once, that a computation is about to run without the kernel.

    pip hides a failed compilation, so the user may know nothing of it. There is no warning if
    the user turned the kernel off, nor in a worker process, which would repeat its caller's.
    """
    global _has_warned
    reason = next((reason for reason in list(reasons.values()) if reason != _TURNED_OFF), None)
    if _has_warned or not reason or os.environ.get("SAGE_DRINFELD_NO_KERNEL") or parent_process():
        return
    _has_warned = True
    warnings.warn(
        f"sage_drinfeld is slow without its compiled kernel, and {reason}. "
        "To do without it in silence, set SAGE_DRINFELD_NO_KERNEL=1.",
        RuntimeWarning,
        stacklevel=2,
    )
