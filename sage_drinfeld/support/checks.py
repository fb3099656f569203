"""
What a user is told when one of the package's own checks fails: an error, or a warning.
"""

import warnings
from inspect import currentframe
from itertools import takewhile
from traceback import walk_stack


def failed_check(what: str) -> ArithmeticError:
    """
    Return the error to raise, where ``what`` says which check failed. No input should cause it.
    """
    return ArithmeticError(
        f"{what}; this is a bug in sage_drinfeld or in a library, or a hardware fault: "
        "please report it"
    )


def warn(message: str) -> None:
    """Give a :exc:`RuntimeWarning` that names the user's line, and not one of this package."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(currentframe()))
    ours = list(takewhile(lambda name: name.startswith("sage_drinfeld."), modules))
    warnings.warn(message, RuntimeWarning, stacklevel=len(ours) + 1)
