"""
Sending a user's function, the *key*, to a worker, so that it means what it means in the caller.

Sage runs only in the main thread of a process, and a worker may not have it at all. So a key
travels with a *stand-in* for each of Sage's objects, if they all have one, beside those objects.

- In a main thread where Sage is loaded, the worker runs the real key.
- Elsewhere it runs the key with stand-ins, which give up at anything that they cannot do exactly.
- If they give up in a main thread, it imports Sage if it can, and runs the real key.

If this gives no result, the worker declines the task, and the caller must run the real key.
"""

import os
import pickle
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Generic, TypeVar, cast

from ...support.main_thread import is_main_thread
from .pickling import RealPickler, StandInPickler, filled
from .stand_ins import attempt, give_up
from .worker import Declined

Key = TypeVar("Key")
Context = TypeVar("Context")
Result = TypeVar("Result")


class SentKey(Generic[Key, Context]):
    """
    A key on its way to a worker. It is pickled here and now, since a pool would do that in a
    thread.

    ``context`` is an object that needs Sage, and is used beside the real key. ``plain_context``
    replaces it beside the stand-ins. ``stand_in_for`` returns the stand-in for one of Sage's
    objects other than an integer, or ``None`` if it has none.
    """

    def __init__(
        self,
        key: Key,
        context: Context,
        plain_context: Context,
        stand_in_for: Callable[[object], object],
    ) -> None:
        self._caller, self._plain_context = os.getpid(), plain_context
        #: The key and its context, for workers that share the caller's memory.
        self._original: tuple[Key, Context] | None = key, context
        plain = StandInPickler(stand_in_for)
        #: The key with gaps for Sage's objects. Only if there is none does ``_real`` hold the key.
        self._plain = plain.pickled(key)
        real = key if isinstance(self._plain, Declined) else plain.originals
        self._real = RealPickler().pickled((real, context))
        self._stand_ins = RealPickler().pickled(plain.stand_ins if real is not key else [])
        self._has_stand_ins, self._has_classes = bool(plain.stand_ins), plain.has_classes

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_original": None}

    def call(self, work: Callable[[Key, Context], Result]) -> Result | Declined:
        """Return ``work(key, context)`` on a worker, or decline if that fails in every way."""
        is_loaded = is_main_thread() and "sage.all" in sys.modules
        if not is_loaded:
            result = attempt(lambda: work(self._with_stand_ins(), self._plain_context))
            if not isinstance(result, Declined) or not is_main_thread() or not _imports_sage():
                return result
        return attempt(lambda: work(*self._as_it_is()))

    def _as_it_is(self) -> tuple[Key, Context]:
        if self._original:
            return self._original
        real, context = pickle.loads(_data(self._real))
        key = real if isinstance(self._plain, Declined) else filled(self._plain, real)
        return cast(Key, key), context

    def _with_stand_ins(self) -> Key:
        if self._original and isinstance(self._plain, bytes) and not self._has_stand_ins:
            return self._original[0]
        if self._has_classes and os.getpid() == self._caller:
            # Here cloudpickle would put the stand-ins into the user's own class.
            give_up("it uses a class of yours, in a thread beside Sage")
        return cast(Key, filled(_data(self._plain), pickle.loads(_data(self._stand_ins))))


def _data(data: bytes | Declined) -> bytes:
    if isinstance(data, Declined):
        give_up(data.reason)
    return data


def _imports_sage() -> bool:
    try:
        import_module("sage.all")  # in any other order, Sage's modules import in a circle
    except ImportError:
        return False
    return True
