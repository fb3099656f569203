# cython: language_level=3
"""
The compiled part of ``interrupts.py``: it makes Ctrl-C wait for the end of a call into a library.

Sage's library cysignals answers Ctrl-C by jumping out of the compiled code that is running. It
offers hooks by which a library can ask it to wait, and this module finds those hooks at run time.
So the build needs no cysignals, and one binary serves every version of it.
"""

from cpython.exc cimport PyErr_Clear, PyErr_SetInterrupt
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.signal cimport sig_atomic_t

import os
import sys
import warnings

ctypedef int (*AddHooks)(int (*)() noexcept, void (*)() noexcept, void (*)(int) noexcept) except -1
ctypedef int (*RaiseSignal)(int, const char *) noexcept

cdef volatile sig_atomic_t is_blocked = False
#: The number of a signal that waits to be raised, or 0.
cdef volatile sig_atomic_t pending = 0
#: Whether cysignals may still hold the last interrupt that it raised.
cdef volatile sig_atomic_t is_held = False

#: The module ``cysignals.signals``, once Sage has imported it.
cdef object signals = None
cdef RaiseSignal raise_signal


cdef int must_wait() noexcept:
    return is_blocked


cdef void after_jump() noexcept:
    pass  # an error in PARI also jumps, and must leave `is_blocked` as it was


cdef void set_pending(int number) noexcept:
    global pending, is_held
    pending = number
    if not number:
        is_held = True
    elif is_blocked:
        PyErr_SetInterrupt()  # Python raises it as soon as the library returns


cdef void *exported(str name, const char *signature) except NULL:
    """Return a C function of cysignals. Raise ``ValueError`` if it has another signature."""
    return PyCapsule_GetPointer(signals.__pyx_capi__[name], signature)


cdef int add_hooks() except -1:
    """Give cysignals the three hooks above, if it has been imported. Until then, nothing jumps."""
    global signals, raise_signal, is_held
    signals = sys.modules.get("cysignals.signals")
    if signals is None:
        return 0
    try:
        raise_signal = <RaiseSignal>exported("sig_raise_exception", "int (int, char const *)")
        (<AddHooks>exported(
            "add_custom_signals", "int (int (*)(void), void (*)(void), void (*)(int))"
        ))(must_wait, after_jump, set_pending)
        is_held = True
    except (LookupError, ValueError) as error:
        warnings.warn(
            f"sage_drinfeld cannot make Ctrl-C wait with this version of cysignals ({error!r}), "
            "so Ctrl-C is only as safe as in the rest of Sage",
            RuntimeWarning,
        )


cdef void free_last_interrupt() noexcept:
    """
    Make cysignals drop its last exception, by giving it an empty one to hold.

    Otherwise the next interrupt would free that exception, with its frames and their PARI
    objects, at an unsafe time.
    """
    global is_held
    is_held = False
    raise_signal(0, NULL)
    PyErr_Clear()


def call(bint blocked, function, tuple arguments, dict options):
    """Call a function, from the main thread. If ``blocked``, cysignals may not jump out of it."""
    global is_blocked
    if signals is None:
        add_hooks()
    if is_held and not pending and sys.exception() is None:
        free_last_interrupt()
    cdef bint before = is_blocked
    is_blocked = blocked
    try:
        result = function(*arguments, **options)
    finally:
        is_blocked = before
    if pending:
        signals.python_check_interrupt(pending, None)
    return result


def _unblock():
    global is_blocked
    is_blocked = False


os.register_at_fork(after_in_child=_unblock)
