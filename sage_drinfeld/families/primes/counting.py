"""
The task of a worker that counts primes by a user's key.

A *table* holds the Frobenius polynomials of one module at many primes. A *key* is a user's function
that takes a table, and returns a value for each prime. Sage is imported only if the key cannot run
without it.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..integer_form import Integers
from ..running.sending import SentKey
from ..running.worker import Declined
from .at_roots import Family, RawTable, raw_table
from .column import ToSage
from .keys import Counts, Key, counts_by
from .table import FrobeniusTable

#: The most primes in a table that the key is given.
TABLE_SIZE = 2**16


class Counted(NamedTuple):
    """The counts at some primes, and apart from them the few that only Sage can reduce at."""

    counts: Counts
    exceptional: RawTable


def count_primes(positions: range, family: Family, key: SentKey[Key, ToSage]) -> Counted | Declined:
    """Count the values of a key at the primes in some positions, or decline to run the key."""

    def count(array: Integers, function: Key, ring: ToSage) -> Counts:
        return counts_by(function, FrobeniusTable(ring, family.layout, array))

    counts, left = Counts(), []
    for start in range(0, len(positions), TABLE_SIZE):
        array, exceptional = raw_table(positions[start : start + TABLE_SIZE], family)
        left.append(array[:, exceptional])
        new = key.call(partial(count, np.delete(array, exceptional, 1) if exceptional else array))
        if isinstance(new, Declined):
            return new
        counts = counts.plus(new)
    array = np.concatenate(left, axis=1)
    return Counted(counts, RawTable(array, list(range(array.shape[1]))))
