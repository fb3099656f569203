"""
Changing a setting of the process for one call, and putting it back even after Ctrl-C.

EXAMPLES::

    sage: from sage_drinfeld.support.settings import temporarily
    sage: options = {"colour": True}
    sage: temporarily(options.clear, lambda: options.update(colour=True), options.copy), options
    ({}, {'colour': True})
"""

from collections.abc import Callable
from functools import cache
from typing import TypeVar

from threadpoolctl import LibController, ThreadpoolController

Result = TypeVar("Result")


def temporarily(
    change: Callable[[], object], restore: Callable[[], object], work: Callable[[], Result]
) -> Result:
    """
    Call ``change``, then ``work``, then ``restore``, and return the result of ``work``.

    It must be harmless to call ``restore`` twice, or when Ctrl-C has cut ``change`` short.
    """
    try:
        try:
            change()
            return work()
        finally:
            restore()
    finally:
        restore()  # Ctrl-C may have cut the first one short


def without_blas_threads(work: Callable[[], Result]) -> Result:
    """
    Return ``work()``, during which the BLAS libraries use one thread.

    Calls to Sage's matrices over prime fields go through here too. LinBox sets BLAS to one thread
    and leaves it so, and this function then puts back the user's setting.
    """
    # A count of 1 is never saved, so overlapping callers cannot restore each other's change.
    saved = [(blas, n) for blas in _blas_libraries() if (n := blas.get_num_threads()) != 1]
    return temporarily(
        lambda: [blas.set_num_threads(1) for blas, _ in saved],
        lambda: [blas.set_num_threads(n) for blas, n in saved],
        work,
    )


class _BlasFinder(ThreadpoolController):
    """
    A search for the loaded BLAS libraries, which looks only at files with a likely name.

    Sage loads hundreds of libraries, and threadpoolctl would take 40 ms to resolve all their paths.
    """

    def _make_controller_from_path(self, filepath: str) -> None:
        name = filepath.rpartition("/")[2].lower()
        if any(word in name for word in ("blas", "lapack", "blis", "mkl")):
            super()._make_controller_from_path(filepath)


@cache
def _blas_libraries() -> list[LibController]:
    return list(_BlasFinder().select(user_api="blas").lib_controllers)
