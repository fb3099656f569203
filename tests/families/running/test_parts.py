"""The parts and tasks that a run is cut into, and the tallies that tasks return."""

import heapq
import itertools
import random
from concurrent.futures import Executor, Future

import numpy as np
import pytest

from sage_drinfeld.families import lyndon
from sage_drinfeld.families.running import executors
from sage_drinfeld.families.running.jobs import Job
from sage_drinfeld.families.running.parts import Part, cut, cut_stream, rest
from sage_drinfeld.families.running.tallies import tally_of, total, with_another


def covered(some, count):
    return [i for part in some for i in part.positions(count)]


@pytest.mark.parametrize("count", [0, 1, 2, 7, 1000, 4097])
@pytest.mark.parametrize("seconds", [1e-6, 1e-4, 10])
def test_tasks_and_what_they_leave_cover_a_part(count, seconds):
    for whole in (Part(0, 1), Part(2, 3), Part(5, 11)):
        tasks = list(cut(whole, count, seconds))
        assert covered(tasks, count) == list(whole.positions(count))
        done = random.Random(0).sample(tasks, len(tasks) // 2)
        assert sorted(covered([*done, *rest(whole, done)], count)) == list(whole.positions(count))
        assert covered(rest(whole, tasks), count) == [] and rest(whole, []) == [whole]


def test_what_is_left_of_an_enormous_run():
    count = 65537**100
    tasks = list(itertools.islice(cut(Part(0, 1), count, 1e-3), 20))
    bounds = [part.positions(count) for part in [*tasks, *rest(Part(0, 1), tasks)]]
    assert len(bounds) > 1500 and bounds[0].start == 0 and bounds[-1].stop == count
    assert all(a.stop == b.start for a, b in itertools.pairwise(bounds))


def test_results_that_wait_are_small():
    tasks = list(cut(Part(0, 1), 10**6, 1e-9, most=1000))
    assert covered(tasks, 10**6) == list(range(10**6))
    assert max(part.size(10**6) for part in tasks) <= 1000


def test_the_tasks_of_a_stream_grow():
    tasks = list(cut_stream(range(1000), lambda _: 1 / 256))
    assert list(map(len, tasks)) == [4, 4, 8, 16, 32, 64, 128, 256, 256, 232]
    assert sum(tasks, []) == list(range(1000))


class Simulation(Executor):
    """Workers on a clock that moves only while the caller submits or waits."""

    def __init__(self, workers, seconds):
        self.free, self.seconds, self.random = [0.0] * workers, seconds, random.Random(0)
        self.now = self.busy = self.longest = 0.0

    def submit(self, function, nonce, cores, task, positions):
        self.now += 0.001  # about what Dask takes
        duration = len(positions) * self.seconds * self.random.uniform(0.7, 1.4)
        end = max(self.now, self.free[0]) + duration
        heapq.heapreplace(self.free, end)
        self.busy, self.longest = self.busy + duration, max(self.longest, duration)

        def result():
            self.now = max(self.now, end)
            return task(positions)

        future = Future()
        future.result = result
        return future


def test_a_thousand_workers_stay_busy(monkeypatch):
    monkeypatch.setattr("gc.isenabled", lambda: False)
    count, cluster = lyndon.word_count(5, 17), Simulation(1000, 2e-6)
    job = Job("primes", count, Part(0, 1), 0)
    job.run(len, (), 2e-6, int.__add__, cluster, False)
    assert job.state == count
    assert cluster.busy / (1000 * cluster.now) > 0.93
    assert 2 < cluster.longest < 6 and executors.TASKS_IN_FLIGHT > 1000


@pytest.mark.parametrize("scale", [1, 10**6, 2**61, 2**70])
def test_tallies_against_a_dictionary(scale):
    rng, tallies, expected = random.Random(scale), (), {}
    for size in (1, 300, 5, 40, 1000):
        rows = [tuple(scale * rng.randrange(-3, 4) for _ in range(3)) for _ in range(size)]
        for row in rows:
            expected[row] = expected.get(row, 0) + 1
        array = np.array(rows, np.int64 if scale < 2**62 else object)
        tallies = with_another(tallies, tally_of(array, 1, array[:, ::-1]))
    rows, counts, examples = total(tallies)
    assert list(zip(map(tuple, rows.tolist()), counts.tolist(), strict=True)) == sorted(
        expected.items()
    )
    assert np.array_equal(examples, rows[:, ::-1])
