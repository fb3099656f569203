"""
The Frobenius polynomials of any modules that a user lists, over finite fields.

The list is read a task at a time. Within a task, the modules that share a function ring, a field
and a rank form a *group*, which is computed as one batch.
"""

from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator, Sized
from concurrent.futures import Executor
from typing import NamedTuple

from ..arithmetic import thresholds
from ..evaluation.frobenius import check_frobenius_size
from ..evaluation.recovery import frobenius_polynomials
from ..fields.extension import Extension, extension_of
from ..ore.conversions import extension_under
from ..ore.ring import TwistedPolynomialRing
from ..support.interrupts import guarded
from ..support.progress import steps
from ..support.types import Charpoly, FieldElement, Module, Polynomials
from ..support.versions import SageFinite
from .batches import values_of_groups
from .running.executors import ResultIterator, Task, check_executor, results
from .running.parts import cut_stream

#: The function ring, the field and the rank that the modules of one group share.
Kind = tuple[Polynomials, Extension, int]
#: The kind of each group in a task, and the positions of its modules in the input.
Groups = list[tuple[Kind, list[int]]]


class Input(NamedTuple):
    """One module of the user's list."""

    position: int
    kind: Kind
    coefficients: list[FieldElement]


def frobenius_charpolys(
    modules: Iterable[Module], executor: Executor | None = None, progress: bool | None = None
) -> Iterator[Charpoly]:
    r"""
    Iterate over the Frobenius characteristic polynomials of many modules, in their order.

    Nearby modules that share a field and a rank are computed as one batch. The
    input is read a batch at a time, so it may be endless.

    INPUT:

    - ``modules`` -- an iterable of Drinfeld modules over finite fields, ours or Sage's
    - ``executor`` -- (optional) a :class:`concurrent.futures.Executor` to compute on
    - ``progress`` -- whether to show a progress bar; by default it shows on a
      terminal or in a notebook, once the run has lasted two seconds

    ALGORITHM: The evaluation method of ``frobenius_charpoly``, on a whole batch at once. It is
    Musleh and Schost's recurrence, evaluated at one point.

    EXAMPLES:

    Count the isogeny classes of rank 2 over a field::

        sage: from sage_drinfeld import DrinfeldModule, frobenius_charpolys
        sage: A.<T> = GF(3)[]
        sage: L.<z> = GF(9)
        sage: modules = (DrinfeldModule(A, [z, g, d]) for g in L for d in L if d)
        sage: len(set(frobenius_charpolys(modules)))
        15
    """
    check_executor(executor)
    total = len(modules) if isinstance(modules, Sized) else None
    polynomials = steps(_polynomials(iter(modules), executor), "modules", total, progress)
    return ResultIterator(polynomials, "start a new one on the modules that are left")


def _polynomials(
    modules: Iterator[Module], executor: Executor | None
) -> Generator[Charpoly, None, None]:
    errors: list[Exception] = []
    tasks = map(_task, cut_stream(_inputs(modules, errors), _share_of_batch))
    for groups, values in results(values_of_groups, tasks, executor):
        by_position: dict[int, Charpoly] = {}
        for ((A, extension, r), positions), digits in zip(groups, values, strict=True):
            polynomials = guarded(frobenius_polynomials)(A, extension, r, digits)
            by_position.update(zip(positions, polynomials, strict=True))
        yield from map(by_position.__getitem__, sorted(by_position))
    if errors:
        raise errors[0]


def _inputs(modules: Iterator[Module], errors: list[Exception]) -> Iterator[Input]:
    """Read the modules. An error ends them, and waits in ``errors`` for the earlier results."""
    try:
        for position, phi in enumerate(modules):
            yield Input(position, _kind(position, phi), phi.gen().list())
    except Exception as error:
        errors.append(error)


def _share_of_batch(module: Input) -> float:
    _, extension, r = module.kind
    return 1 / thresholds.batch_size(extension.p, extension.top.degree, extension.n, r)


@guarded
def _kind(position: int, phi: Module) -> Kind:
    if not isinstance(phi, SageFinite):
        raise TypeError(f"input {position} is not a Drinfeld module over a finite field: {phi!r}")
    A, ring, r = phi.function_ring(), phi.gen().parent(), int(phi.rank())
    try:
        is_ours = isinstance(ring, TwistedPolynomialRing)
        extension = (
            extension_under(ring) if is_ours else extension_of(A.base_ring(), ring.base_ring())
        )
        check_frobenius_size(extension.p, extension.top.degree, extension.n, r)
    except (NotImplementedError, ValueError) as error:
        raise type(error)(f"input {position}: {error}") from None
    return A, extension, r


@guarded
def _task(inputs: list[Input]) -> Task[Groups]:
    groups: dict[Kind, dict[int, list[FieldElement]]] = defaultdict(dict)
    for position, kind, coefficients in inputs:
        groups[kind][position] = coefficients
    arguments = []
    for (_, extension, r), generators in groups.items():
        digits = extension.top.digits([c for g in generators.values() for c in g])
        arguments.append(
            (extension.description, digits.reshape(-1, r + 1, digits.shape[1]).swapaxes(0, 1))
        )
    label = f"inputs {inputs[0].position} to {inputs[-1].position}"
    data = [(kind, list(generators)) for kind, generators in groups.items()]
    return Task(label, data, (arguments,), 2 * sum(digits.nbytes for _, digits in arguments))
