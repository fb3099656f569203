"""
Running a long computation in small steps, on any executor. Nothing here knows any mathematics.

- The *items* of a computation, such as primes, are numbered from 0.
- A *part* ``(i, k)`` is one of ``k`` equal ranges of those numbers. Users name parts.
- A *task* is one call of a function on the items of a small part.
- An *executor* is a ``concurrent.futures.Executor``. Its *workers* run tasks for the *caller*.
- A *job* is a computation whose result is wanted whole. An interrupted job hands over what it has.
- A *key* is a user's function, by whose values items are counted in a *tally*.
- A *stand-in* replaces one of Sage's objects in a key, on a worker where Sage cannot run.
"""
