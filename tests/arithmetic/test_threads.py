"""Work shared between threads: its results and its errors."""

import _thread
import contextlib
import itertools
import sys
import threading
import time

import pytest
from helpers import fields, point_count, random_generator
from sage.all import Parallelism
from threadpoolctl import threadpool_info, threadpool_limits

from sage_drinfeld import DrinfeldModule, frobenius_charpolys
from sage_drinfeld.arithmetic import field, threads, thresholds
from sage_drinfeld.arithmetic.backends import choice
from sage_drinfeld.arithmetic.backends.spectral import costs
from sage_drinfeld.evaluation import costs as evaluation_costs


@pytest.fixture
def cores(monkeypatch):
    """Ask Sage for some cores, and share even the smallest work between them."""
    monkeypatch.setattr(thresholds, "PARALLEL_BYTES", 0)
    monkeypatch.setattr(choice, "back_end", lambda *_: "spectral")  # the one that has threads
    yield lambda count: Parallelism().set(nproc=count)
    Parallelism().set(nproc=1)


def test_parallelism_is_honoured_and_settings_are_kept(cores, monkeypatch):
    A, L = fields(5, 90)
    g, counts, on_cores = random_generator(A, L, 6), [], threads.on_cores
    monkeypatch.setattr(threads, "on_cores", lambda n, work: counts.append(n) or on_cores(n, work))
    cores(2)
    with threadpool_limits(2):
        before = threadpool_info()
        result = DrinfeldModule(A, g).euler_poincare_characteristic()
        assert threadpool_info() == before
    assert counts == [2]
    assert result == point_count(A, g)


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize(
    "q, r, s", [(5, 4, 3), (4, 7, 7), (5, 7, 9), (3, 9, 22), (2**31 - 1, 6, 13)]
)
def test_shared_baby_steps_and_giant_steps(count, q, r, s, cores, monkeypatch):
    A, L = fields(q, 27)
    family = [random_generator(A, L, r) for _ in range(3)]
    expected = [point_count(A, g) for g in family]
    monkeypatch.setattr(evaluation_costs, "stride", lambda *sizes: s)
    cores(count)
    modules = [DrinfeldModule(A, g) for g in family]
    assert [chi(1).monic() for chi in frobenius_charpolys(modules)] == expected
    assert modules[0].euler_poincare_characteristic() == expected[0]


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize("q, r", [(5, 3), (4, 7), (3, 26), (2**61 - 1, 2)])
def test_shared_panels(count, q, r, cores, monkeypatch):
    A, L = fields(q, 29)
    g = random_generator(A, L, r)
    monkeypatch.setattr(thresholds, "CHUNK_BYTES", 2**10)
    monkeypatch.setattr(costs, "PANEL_COLUMNS", 3)
    monkeypatch.setattr(thresholds, "conjugation_plan", lambda *sizes: (1, 0))
    field._substitution.cache_clear()
    cores(count)
    assert DrinfeldModule(A, g).euler_poincare_characteristic() == point_count(A, g)


def test_results_keep_their_order():
    def work(i):
        time.sleep(0.001 * (i % 3))
        return threads.run(abs, [-i, i])

    assert threads.on_cores(3, lambda: threads.run(work, range(12))) == [[i, i] for i in range(12)]


@pytest.mark.parametrize("in_main_thread", [True, False])
@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError])
def test_an_error_stops_a_long_share_in_another_thread(in_main_thread, error):
    meeting, stopped, finished = threading.Barrier(2), threading.Event(), []

    def work(_):
        meeting.wait(20)
        if (threading.get_ident() == threading.main_thread().ident) == in_main_thread:
            raise error
        try:
            finished.append(threads.run(time.sleep, [0.01] * 2000))
        finally:
            stopped.set()

    with pytest.raises(error):
        threads.on_cores(2, lambda: threads.run(work, range(2)))
    assert stopped.wait(60) and not finished
    assert threads.run(abs, [-1]) == [1]


def test_an_interrupt_at_any_line_leaves_no_thread_behind():
    countdown, before = [0], _thread._count()

    def interrupt(frame, event, argument):
        countdown[0] -= 1
        if not countdown[0]:
            raise KeyboardInterrupt
        return interrupt

    def compute():
        sys.settrace(interrupt)
        try:
            return threads.run(abs, range(-5, 0))
        finally:
            sys.settrace(None)

    for line in itertools.count(1):
        countdown[0] = line
        with contextlib.suppress(KeyboardInterrupt):
            assert threads.on_cores(3, compute) == [5, 4, 3, 2, 1]
            break
    assert line > 20 and countdown[0] > 0
    deadline = time.monotonic() + 60
    while _thread._count() > before and time.monotonic() < deadline:
        time.sleep(0.01)
    assert _thread._count() <= before
