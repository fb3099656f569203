# cython: language_level=3
"""The compiled part of ``interrupts.py``."""

from cpython.ref cimport _Py_REFCNT
from cysignals.signals cimport cysigs, sig_check, sig_occurred

from importlib.metadata import version

cdef extern from *:
    const char *CYSIGNALS_VERSION

# An isolated build may see another cysignals. Only the first fields of its state never move.
cdef bint same_cysignals = CYSIGNALS_VERSION.decode() == version("cysignals")


def shielded(function, tuple arguments):
    """Call a function, and keep cysignals from jumping out of it."""
    if same_cysignals and cysigs.exc_value != NULL and _Py_REFCNT(cysigs.exc_value) == 1:
        # Free the last interrupt now. The next would free its PARI objects at an unsafe time.
        sig_occurred()
    # An error inside PARI resets the counter, so it is restored and not decremented.
    cdef int depth = cysigs.block_sigint
    cysigs.block_sigint = depth + 1
    try:
        result = function(*arguments)
    finally:
        cysigs.block_sigint = depth
    sig_check()
    return result
