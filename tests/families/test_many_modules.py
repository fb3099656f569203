"""The polynomials of listed modules, and both kinds of iterator on executors."""

import itertools
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from helpers import Lazy, SageModule, fields, random_generator, run_python
from sage.all import GF

from sage_drinfeld import DrinfeldModule, frobenius_charpolys
from sage_drinfeld.arithmetic import thresholds
from sage_drinfeld.evaluation import costs as evaluation_costs
from sage_drinfeld.families.primes import tabulation
from sage_drinfeld.families.running import executors


def family(q):
    A = GF(q, "a")["T"]
    return DrinfeldModule(A, [A.gen(), 1, A.gen() + 1])


def mixed_modules():
    kinds = [
        (*fields(q, n), r) for q, n, r in [(3, 12, 3), (4, 3, 2), (5, 2, 7), (2**61 - 1, 2, 2)]
    ]
    return [DrinfeldModule(A, random_generator(A, L, r)) for _ in range(40) for A, L, r in kinds]


def test_modules_come_back_in_order():
    modules = mixed_modules()
    A, L = fields(9, 2)
    modules.insert(7, SageModule(A, random_generator(A, L, 2)))
    assert list(frobenius_charpolys(iter(modules))) == [phi.frobenius_charpoly() for phi in modules]
    assert list(frobenius_charpolys([])) == []
    assert next(frobenius_charpolys(itertools.cycle(modules))) == modules[0].frobenius_charpoly()


def test_batches_on_every_route(monkeypatch):
    monkeypatch.setattr(evaluation_costs, "stride", lambda costs, q, n, *_: min(n, 2))
    monkeypatch.setattr(thresholds, "KRYLOV_SIZE", 2)
    modules = mixed_modules()[:24]
    expected = [phi.crystalline_charpoly(method="recurrence") for phi in modules]
    assert list(frobenius_charpolys(modules)) == expected


def test_an_error_names_its_input_and_loses_nothing():
    modules = mixed_modules()[:5]
    run = frobenius_charpolys([*modules, family(3), *modules])
    assert list(itertools.islice(run, 5)) == [phi.frobenius_charpoly() for phi in modules]
    with pytest.raises(TypeError, match="input 5 is not"):
        next(run)
    with pytest.raises(RuntimeError, match="interrupted"):
        next(run)


def check_executor(executor):
    psi, modules = family(4), mixed_modules()
    degrees = range(1, 7)
    assert list(psi.frobenius_at_primes(degrees, executor=executor)) == list(
        psi.frobenius_at_primes(degrees)
    )
    assert list(frobenius_charpolys(modules, executor)) == list(frobenius_charpolys(modules))


def spawned_pool():
    return ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("pool", [spawned_pool, lambda: ThreadPoolExecutor(3)])
@pytest.mark.usefixtures("with_threads")
def test_pools(pool):
    with pool() as executor:
        check_executor(executor)


@pytest.mark.usefixtures("with_threads")
def test_a_dead_worker_is_an_error_and_the_run_resumes():
    psi, seen = family(3), []
    with spawned_pool() as executor, pytest.raises(RuntimeError, match="executor failed"):
        for pair in psi.frobenius_at_primes(range(1, 10), executor=executor):
            seen.append(pair)
            if len(seen) == 1:
                executor.submit(os._exit, 1).exception()
    seen += psi.frobenius_at_primes(range(1, 10), after=seen[-1][0])
    assert seen == list(psi.frobenius_at_primes(range(1, 10)))


def test_tasks_in_flight_are_bounded_and_cancelled(monkeypatch):
    monkeypatch.setattr(tabulation, "RESULT_BYTES", 1)
    monkeypatch.setattr(executors, "TASKS_IN_FLIGHT", 64)
    executor = Lazy()
    run = family(5).frobenius_at_primes(12, executor=executor)
    for _ in itertools.islice(run, 100):
        assert sum(not future.done() for future in executor.futures) <= 64
    run.close()
    assert all(future.done() for future in executor.futures)


def test_a_stream_holds_a_bounded_number_of_bytes(monkeypatch):
    monkeypatch.setattr(thresholds, "BATCH_MODULES", 1)
    monkeypatch.setattr(executors, "BYTES_IN_FLIGHT", 10**4)
    executor, modules = Lazy(), itertools.cycle(mixed_modules()[:1])
    for _ in itertools.islice(frobenius_charpolys(modules, executor), 40):
        assert sum(not future.done() for future in executor.futures) < 20


def test_tasks_need_no_sage():
    code = """
import sys, sage_drinfeld.families.census.tasks, sage_drinfeld.families.primes.counting
print("sage" in sys.modules)"""
    assert run_python(code) == "False"
