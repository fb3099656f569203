"""
Sending a user's function, the *key*, to a worker, so that it means what it means in the caller.

Sage runs only in the main thread of a process, and a worker may not have it at all. So a key
travels twice: as it is, and with a *stand-in* for each of Sage's objects, if they all have one.

- In a main thread where Sage is loaded, the worker runs the real key.
- Elsewhere it runs the key with stand-ins, which give up at anything that they cannot do exactly.
- If they give up in a main thread, it imports Sage if it can, and runs the real key.

If this gives no result, the worker declines the task, and the caller must run the real key.
"""

import dis
import io
import operator
import os
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from importlib import import_module
from types import CodeType, FunctionType, ModuleType
from typing import Generic, TypeVar, cast

import cloudpickle

from ...support.main_thread import is_main_thread
from ...support.settings import temporarily
from . import stand_ins
from .stand_ins import attempt, give_up
from .worker import Declined

Key = TypeVar("Key")
Context = TypeVar("Context")
Result = TypeVar("Result")

#: The modules in which a user's script runs. Upstream's ``sage file.sage`` uses the second.
_SCRIPTS = {"__main__", "sage.all"}
#: The packages through which a key cannot reach Sage.
_SAGE_FREE = sys.stdlib_module_names - {"importlib", "pickle", "sys"}
_SAGE_FREE |= {"cloudpickle", "numpy", "scipy"}
#: The modules of this package that stand-ins are made of.
_OURS = ("sage_drinfeld.families.", "sage_drinfeld.arithmetic.")
#: The built-in functions through which a key could reach Sage, though it names nothing of Sage's.
_INDIRECT = {"__import__", "eval", "exec", "globals"}
#: The stand-ins for what the prompt puts in a function that names nothing of Sage's.
_PROMPT: dict[str, object] = {
    "sage.rings.integer.Integer": stand_ins.Integer,
    "sage.misc.functional.symbolic_sum": stand_ins.sum,
}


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
        real, plain = _RealPickler(), _StandInPickler(stand_in_for)
        self._real, self._plain = real.pickled((key, context)), plain.pickled(key)
        self._has_stand_ins, self._has_classes = plain.has_stand_ins, plain.has_classes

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
        return self._original or cast(tuple[Key, Context], _unpickled(self._real))

    def _with_stand_ins(self) -> Key:
        if self._original and isinstance(self._plain, bytes) and not self._has_stand_ins:
            return self._original[0]
        if self._has_classes and os.getpid() == self._caller:
            # Here cloudpickle would put the stand-ins into the user's own class.
            give_up("it uses a class of yours, in a thread beside Sage")
        return cast(Key, _unpickled(self._plain))


def _unpickled(data: bytes | Declined) -> object:
    if isinstance(data, Declined):
        give_up(data.reason)
    return pickle.loads(data)


def _imports_sage() -> bool:
    try:
        import_module("sage.all")  # in any other order, Sage's modules import in a circle
    except ImportError:
        return False
    return True


class _RealPickler(cloudpickle.Pickler):
    """
    Pickles each function of the user's with its code and its current global variables.

    Pickled by its name, it would mean whatever that name means on the worker.
    """

    def __init__(self) -> None:
        self._file = io.BytesIO()
        super().__init__(self._file)

    def pickled(self, content: object) -> bytes | Declined:
        """Return the pickle, or the reason that there is none."""
        try:
            self.dump(content)
        except stand_ins.NeedsSage as error:
            return Declined(str(error))
        except Exception as error:
            return Declined(f"it cannot be pickled ({error})")
        return self._file.getvalue()

    def reducer_override(self, thing: object) -> object:
        if type(thing) is FunctionType and _is_users(thing):
            thing = _nameless_copy(thing)
        reduction = partial(super().reducer_override, thing)
        if issubclass(type(thing), type) and _module(thing) == "sage.all":
            return _as_if_from_main(reduction)
        return reduction()


class _StandInPickler(_RealPickler):
    """Replaces Sage's objects by stand-ins, and gives up at whatever else might call Sage."""

    def __init__(self, stand_in_for: Callable[[object], object]) -> None:
        super().__init__()
        self._stand_in_for = stand_in_for
        self.has_stand_ins = self.has_classes = False

    def reducer_override(self, thing: object) -> object:
        kind = type(thing)
        is_named = issubclass(kind, type | FunctionType | ModuleType)
        if (stand_in := self._stand_in(thing, is_named)) is not None:
            self.has_stand_ins = True
            return operator.getitem, ([stand_in], 0)
        if kind is FunctionType and _is_users(thing):
            for way in _ways_to_sage(thing.__code__):  # type: ignore[attr-defined]
                give_up(f"it uses {way}")
        elif issubclass(kind, type) and _module(thing) in _SCRIPTS:
            self.has_classes = True
        elif _module(kind) not in _SCRIPTS and not all(
            _is_sage_free(_module(x)) for x in (kind, thing)
        ):
            name = getattr(thing, "__name__", None) if callable(thing) or is_named else None
            name = "a real number" if "real_mpfr" in _module(thing) else name
            give_up(f"it uses {name or f'an object of type {kind.__name__}'}")
        return super().reducer_override(thing)

    def _stand_in(self, thing: object, is_named: bool) -> object:
        if is_named:
            return _PROMPT.get(f"{_module(thing)}.{thing.__name__}")  # type: ignore[attr-defined]
        if _module(type(thing)) == "sage.rings.integer" and type(thing).__name__ == "Integer":
            return stand_ins.Integer(int(thing))  # type: ignore[call-overload]
        return self._stand_in_for(thing) if _module(type(thing)).startswith("sage.") else None


def _module(thing: object) -> str:
    """Return the name of a module, or of the module in which an object was defined."""
    if issubclass(type(thing), ModuleType):
        return str(vars(thing)["__name__"])
    return str(getattr(thing, "__module__", None) or type(thing).__module__)


def _is_sage_free(module: str) -> bool:
    return module.partition(".")[0] in _SAGE_FREE or module.startswith(_OURS)


def _is_users(function: object) -> bool:
    """Tell whether a function comes from the prompt, a script, or a file that is not installed."""
    module = _module(function)
    if module in _SCRIPTS:
        return True
    file = str(getattr(sys.modules.get(module), "__file__", ""))
    is_library = module.partition(".")[0] in {"sage", "sage_drinfeld", *sys.stdlib_module_names}
    return not (is_library or "site-packages" in file or "dist-packages" in file)


def _nameless_copy(f: FunctionType) -> FunctionType:
    """Return a copy that cloudpickle cannot find by its name, and so pickles whole."""
    copy = FunctionType(f.__code__, f.__globals__, f.__name__, f.__defaults__, f.__closure__)
    copy.__kwdefaults__ = f.__kwdefaults__
    vars(copy).update(vars(f))
    return copy


def _as_if_from_main(pickling: Callable[[], object]) -> object:
    """Pickle a class that a script defined in ``sage.all`` whole, like one from ``__main__``."""
    if "sage.all" in cloudpickle.list_registry_pickle_by_value():
        return pickling()
    script = sys.modules["sage.all"]

    def restore() -> None:
        with suppress(ValueError):
            cloudpickle.unregister_pickle_by_value(script)

    return temporarily(lambda: cloudpickle.register_pickle_by_value(script), restore, pickling)


def _ways_to_sage(code: CodeType) -> Iterator[str]:
    """Yield the imports and the built-in functions by which some code might reach Sage."""
    for instruction in dis.get_instructions(code):
        name = instruction.argval
        if instruction.opname == "IMPORT_NAME" and not _is_sage_free(name):
            yield f"an import of {name}"
        elif instruction.opname == "LOAD_GLOBAL" and name in _INDIRECT:
            yield f"{name}()"
        elif isinstance(name, CodeType):
            yield from _ways_to_sage(name)
