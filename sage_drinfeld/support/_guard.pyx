# cython: language_level=3
"""The compiled part of ``interrupts.py``."""

from cpython.ref cimport _Py_REFCNT
from cysignals.signals cimport cysigs, sig_check, sig_occurred

from importlib.metadata import version

cdef extern from *:
    const char *CYSIGNALS_VERSION

# An isolated build may see another cysignals. Only the first fields of its state never move.
cdef bint same_cysignals = CYSIGNALS_VERSION.decode().split(".")[:2] == version("cysignals").split(".")[:2]


def call(bint blocked, function, tuple arguments, dict options):
    """Call a function, and forbid or allow cysignals to jump out of it."""
    if same_cysignals and cysigs.exc_value != NULL and _Py_REFCNT(cysigs.exc_value) == 1:
        # Free the last interrupt now. The next would free its PARI objects at an unsafe time.
        sig_occurred()
    cdef int before = cysigs.block_sigint
    cysigs.block_sigint = blocked
    try:
        result = function(*arguments, **options)
    finally:
        cysigs.block_sigint = before
    sig_check()
    return result
