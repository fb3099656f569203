"""Interruptions, limits, caches, and what the package needs around it."""

import gc
import io
import os
import sys
import traceback
import weakref

import numpy as np
import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from helpers import fields, point_count, random_generator, random_module, run_python, written_as
from sage.all import GF, Parallelism
from sage.rings.polynomial.polynomial_quotient_ring_element import PolynomialQuotientRingElement

from sage_drinfeld import DrinfeldModule, TwistedPolynomialRing
from sage_drinfeld.arithmetic import kernels, thresholds
from sage_drinfeld.arithmetic.residues import MultimodularSystem
from sage_drinfeld.arithmetic.thresholds import Work
from sage_drinfeld.fields import presentation
from sage_drinfeld.support import progress, versions
from sage_drinfeld.support.interrupts import guarded


def until_it_finishes(compute):
    """Interrupt a computation later and later, and return its result at last."""
    for attempt in range(35):
        # Nested, as cysignals may raise twice when it frees the frames of an earlier interrupt.
        try:
            try:
                alarm(0.0005 * 1.4**attempt)
                result = compute()
            finally:
                cancel_alarm()
        except AlarmInterrupt:
            continue
        assert attempt
        return result
    pytest.fail("the computation never finished")


needs_kernel = pytest.mark.skipif(
    kernels.compiled is None, reason="only the kernel shields Sage's conversions from interrupts"
)


@needs_kernel
@pytest.mark.parametrize("cores", [1, 2])
def test_interrupted_frobenius(cores, monkeypatch):
    monkeypatch.setattr(thresholds, "PARALLEL_BYTES", 0)
    A, L = fields(9, 60)
    g = random_generator(A, L, 7)
    phi = DrinfeldModule(A, g)
    Parallelism().set(nproc=cores)
    try:
        result = until_it_finishes(phi.euler_poincare_characteristic)
    finally:
        Parallelism().set(nproc=1)
    assert result == point_count(A, g)


def test_an_interrupt_with_no_kernel():
    """The transforms must leave no thread behind: a signal that lands on one crashes Sage."""
    code = """
import psutil
from cysignals.alarm import AlarmInterrupt, alarm
from sage.all import GF
from sage_drinfeld import DrinfeldModule
phi = DrinfeldModule(GF(5)["T"], [GF(5**200, "z").gen()] + [1] * 60)
before = psutil.Process().num_threads()
try:
    alarm(0.2)
    while True:
        phi.crystalline_charpoly(phi.gen())
except AlarmInterrupt:
    print(psutil.Process().num_threads() - before)
"""
    assert run_python(code, env={**os.environ, "SAGE_DRINFELD_NO_KERNEL": "1"}) == "0"


def test_sages_parallel_linear_algebra_is_kept_out():
    """On two cores, Sage 10.6 inverts matrices over small prime fields wrongly."""
    phi, A = random_module(3, 6, 2, 2), GF(3)["T"]
    psi = DrinfeldModule(A, [A.gen(), 1, 1])
    pairs = list(psi.frobenius_at_primes(5))
    Parallelism().set(nproc=2)
    try:
        assert phi.crystalline_charpoly(method="bsgs") == phi.frobenius_charpoly()
        assert phi.frobenius_charpoly(algorithm="motive") == phi.frobenius_charpoly()
        assert list(psi.frobenius_at_primes(5, after=pairs[20][0])) == pairs[21:]
        assert set(Parallelism().get_all().values()) == {2}
    finally:
        Parallelism().set(nproc=1)


@needs_kernel
@pytest.mark.parametrize("method", ["evaluation", "recurrence", "euclidean"])
def test_interrupted_endomorphism(method):
    phi = random_module(5, 12, 3, 3)
    chi, T = phi.frobenius_charpoly(), phi.function_ring().gen()
    u = phi(T**9) + phi.ore_variable() ** 12
    expected = chi(chi.parent().gen() - T**9)
    assert phi.crystalline_charpoly(method="recurrence") == chi
    assert until_it_finishes(lambda: phi.crystalline_charpoly(u, method=method)) == expected


@pytest.mark.parametrize("operation", ["new", "add", "subtract", "divide"])
def test_an_interrupt_is_never_swallowed(operation, monkeypatch):
    """Interrupt each test for zero in turn. Sage ignores errors in some of them."""
    R, countdown = GF(5)["x"], [-1]
    L = R.quotient(R.irreducible_element(3), "z")

    def is_nonzero(x):
        countdown[0] -= 1
        if countdown[0] == -1:
            raise KeyboardInterrupt
        return bool(x.lift())

    monkeypatch.setattr(PolynomialQuotientRingElement, "__bool__", is_nonzero, raising=False)
    S, z = TwistedPolynomialRing(L, GF(5)), L.gen()
    a, b = S([z, 1, z]), S([1, z, -z])
    compute = {
        "new": lambda: S([z, z, 0 * z, 0 * z]),
        "add": lambda: a + b,
        "subtract": lambda: a - a,
        "divide": lambda: a.right_quo_rem(b),
    }[operation]
    expected, hook, start = compute(), sys.unraisablehook, countdown[0]
    compute()
    tests = start - countdown[0]
    assert tests
    for position in range(tests):
        countdown[0] = position
        with pytest.raises(KeyboardInterrupt):
            compute()
    assert compute() == expected and sys.unraisablehook is hook


def test_an_interrupted_determinant_is_not_used(monkeypatch):
    """Sage's determinant asks for the number of cores, and is zero if that is interrupted."""
    settings = type(Parallelism())
    get, countdown = settings.get, [-1]
    A = GF(3)["T"]
    psi = DrinfeldModule(A, [A.gen(), 1, 1])
    expected = list(psi.frobenius_at_primes(3))

    def interrupted_get(self, field):
        countdown[0] -= 1
        if countdown[0] == -1:
            raise KeyboardInterrupt
        return get(self, field)

    monkeypatch.setattr(settings, "get", interrupted_get)
    next(psi.frobenius_at_primes(3))
    for position in range(calls := -1 - countdown[0]):
        countdown[0] = position
        with pytest.raises(KeyboardInterrupt):
            next(psi.frobenius_at_primes(3))
    assert calls and list(psi.frobenius_at_primes(3)) == expected


def test_an_interrupted_product_of_large_integers_frees_nothing_twice():
    """Python looks for Ctrl-C inside such a product, and NumPy's ``@`` then loses a reference."""
    countdown = [0]

    class Weight:
        def __mul__(self, other):
            if isinstance(other, np.ndarray):
                return NotImplemented
            countdown[0] -= 1
            if not countdown[0]:
                raise KeyboardInterrupt
            return self

        def __add__(self, other):
            return total

        __radd__ = __add__

        def __mod__(self, p):
            return 0

    total = Weight()
    spare = [total] * 1000  # so that a fault fails this test, and not the process
    system = MultimodularSystem(2**61 - 1, 4)
    x = system.encode(np.arange(4)[None])
    system._weights = [Weight() for _ in system._weights]
    references = sys.getrefcount(total)
    for position in range(4 * len(system._weights)):
        countdown[0] = position + 1
        with pytest.raises(KeyboardInterrupt):
            system.decode(x)
    gc.collect()
    assert sys.getrefcount(total) == references > len(spare)


@needs_kernel
def test_the_model_of_a_field_is_built_under_the_shield(monkeypatch):
    """Ctrl-C inside Givaro's constructor can leave the process unable to allocate."""
    A, L = written_as("quotient", 25, 3)
    phi, protected = DrinfeldModule(A, [L.gen(), 1, 1]), []

    def recording(*arguments, **options):
        protected.append("guard" in [frame.name for frame in traceback.extract_stack()])
        return GF(*arguments, **options)

    monkeypatch.setattr(presentation, "GF", recording)
    assert phi.crystalline_charpoly(method="bsgs") == phi.frobenius_charpoly()
    assert set(protected) == {True}


class Swallowing:
    """Raises where Python can only report it, as Sage's compiled functions do."""

    def __init__(self, error):
        self.error = error

    def __del__(self):
        raise self.error


def test_a_swallowed_interrupt_replaces_the_error_that_it_caused():
    def fails():
        Swallowing(KeyboardInterrupt)
        raise ZeroDivisionError

    with pytest.raises(KeyboardInterrupt):
        guarded(fails)()


def test_other_swallowed_errors_are_still_reported(monkeypatch):
    reports = []
    monkeypatch.setattr(sys, "unraisablehook", reports.append)
    assert guarded(lambda: bool(Swallowing(ValueError)))()
    assert [report.exc_type for report in reports] == [ValueError]


def test_limits_under_a_memory_cap():
    output = run_python("""
import resource, psutil
from sage.all import GF, PolynomialRing, proof
proof.all(False)
from sage_drinfeld import DrinfeldModule
A, L = PolynomialRing(GF(5), "T", sparse=True), GF(5**300, "z")
phi = DrinfeldModule(A, [L.gen(), 1, 1])
T, tau = A.gen(), phi.ore_variable()
rational = DrinfeldModule(GF(5)["T"], [GF(5)["T"].gen(), 1])
chi = phi.frobenius_charpoly()
cap = psutil.Process().memory_info().vms + 2**29
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for request in [
    lambda: phi.crystalline_cohomology(10**12),
    lambda: phi.crystalline_cohomology(10**5),
    lambda: phi.crystalline_charpoly(T**10**12),
    lambda: phi.crystalline_charpoly(T**400000),
    lambda: phi.crystalline_charpoly(tau**(300 * 1000)),
    lambda: phi.crystalline_charpoly(tau**(300 * 1000), method="recurrence"),
    lambda: phi.frobenius_relative(10**12),
    lambda: (tau + 1) ** 10**12,
    lambda: DrinfeldModule(A, [L.gen()] + [1] * 5000).frobenius_charpoly(),
    lambda: DrinfeldModule(GF(2**4253 - 1)["T"], [1, 1]),
    lambda: rational.frobenius_at_primes(10**12),
    lambda: rational.frobenius_at_primes(range(1, 10**12)),
]:
    try:
        request()
    except ValueError as error:
        print("limit" in str(error))
print(phi.crystalline_charpoly(tau**300 + 0) == chi)
""")
    assert output.split() == ["True"] * 13


def test_modules_and_tables_are_released():
    modules, arrays = [], []
    for n in range(2, 4 * thresholds.CACHED_FIELDS):
        phi = random_module(5, n, 2)
        phi.frobenius_charpoly()
        modules.append(weakref.ref(phi))
        arrays.append(weakref.ref(phi._generator.extension.compute(lambda field: field, Work())))
    del phi
    gc.collect()
    assert not any(reference() for reference in modules)
    kept = sum(reference() is not None for reference in arrays)
    assert kept <= thresholds.CACHED_FIELDS + thresholds.CACHED_TABLES


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream, shown", [(Terminal, True), (io.StringIO, False)])
def test_progress_shows_only_on_a_terminal(stream, shown, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(progress, "DELAY", -1)
    monkeypatch.setattr(thresholds, "stride", lambda *_: 10)
    random_module(5, 200, 3).frobenius_charpoly()
    assert ("giant steps" in sys.stderr.getvalue()) == shown


def test_import_without_sage_says_how_to_get_it():
    output = run_python("""
import sys
sys.modules["sage"] = None
try:
    import sage_drinfeld
except ImportError as error:
    print(error)
""")
    assert "pip install passagemath-standard" in output


def test_import_alone_is_enough_and_leaves_sage_as_it_is():
    output = run_python("""
from sage_drinfeld import DrinfeldModule
from sage.all import GF, DrinfeldModule as SageModule
A, z = GF(5)["T"], GF(25).gen()
ours, sages = DrinfeldModule(A, [z, 1]), SageModule(A, [z, 1])
print(ours.frobenius_charpoly() == sages.frobenius_charpoly())
things = (sages, sages.category(), sages.ore_polring(), sages.hom(A.gen()))
print(any("sage_drinfeld" in c.__module__ for x in things for c in type(x).__mro__))
""")
    assert output.split() == ["True", "False"]


def test_the_renamed_files_of_sage_10_10(monkeypatch, tmp_path):
    folder = sys.modules[versions._FOLDER]
    (tmp_path / "drinfeld_module_finite.py").write_text("DrinfeldModule_finite = 'renamed'")
    monkeypatch.setattr(folder, "__path__", [str(tmp_path), *folder.__path__])
    name = f"{versions._FOLDER}.drinfeld_module_finite"
    monkeypatch.delitem(sys.modules, name, raising=False)
    try:
        assert versions.sage_class("finite", "DrinfeldModule_finite") == "renamed"
    finally:
        del sys.modules[name]
