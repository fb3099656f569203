"""Cancelling futures on an executor that is slow to do it."""

from concurrent.futures import Future
from threading import Event, current_thread, main_thread
from time import sleep

from sage_drinfeld.families.running.cancelling import PATIENCE, cancel


def test_the_caller_does_not_wait_for_every_future():
    returned, ended, cancelled = Event(), Event(), []

    def slowly(future):
        if current_thread() is main_thread():
            sleep(PATIENCE / 2)
        else:
            returned.wait(60)
        cancelled.append(future)
        if future is futures[0]:
            ended.set()

    futures = [Future() for _ in range(20)]
    for future in futures:
        future.add_done_callback(slowly)
    cancel(futures.copy())
    assert len(cancelled) <= 2
    returned.set()
    assert ended.wait(60)
    assert cancelled == futures[::-1]
