"""
Tallies: how often each row of integers was met, in arrays that are quick to send and to add up.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.families.running.tallies import tally_of
    sage: tally = tally_of(np.array([[5r, 1r], [-2r, 0r], [5r, 1r]]))
    sage: tally.rows.tolist(), tally.counts.tolist()
    ([[-2, 0], [5, 1]], [1, 2])
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arithmetic.arrays import Digits


class Tally(NamedTuple):
    """Distinct rows in increasing order, and how often each was met."""

    rows: Digits
    counts: Digits
    #: For each row, the data that came with its first occurrence, if there were any.
    examples: Digits | None = None


def tally_of(rows: Digits, counts: Digits | int = 1, examples: Digits | None = None) -> Tally:
    """Count one or more rows. Row ``i`` counts ``counts[i]`` times, and has ``examples[i]``."""
    numbers, bound = np.zeros(len(rows), np.int64), 1
    for column in rows.T:
        digits, base = _numbered(column)
        numbers, bound = _numbered(numbers * base + digits) if bound > 1 else (digits, base)
    totals, first = np.zeros(bound, np.int64), np.full(bound, len(rows))
    np.add.at(totals, numbers, counts)
    np.minimum.at(first, numbers, np.arange(len(rows)))
    met = np.flatnonzero(totals)
    return Tally(rows[first[met]], totals[met], None if examples is None else examples[first[met]])


def _numbered(values: Digits) -> tuple[Digits, int]:
    """Return small natural numbers in the same order as some integers, and a bound on them."""
    least = values.min()
    if (span := int(values.max()) - int(least) + 1) <= 2 * len(values):
        return (values - least).astype(np.int64, copy=False), span
    distinct, numbers = np.unique(values, return_inverse=True)
    return numbers, len(distinct)


def total(tallies: Sequence[Tally]) -> Tally:
    """Add tallies, of which there is at least one."""
    if len(tallies) == 1:
        return tallies[0]
    rows, counts, examples = zip(*tallies, strict=True)
    kept = None if examples[0] is None else np.concatenate(examples)
    return tally_of(np.concatenate(rows), np.concatenate(counts), kept)


def with_another(tallies: tuple[Tally, ...], new: Tally) -> tuple[Tally, ...]:
    """
    Append a tally to some that wait to be added.

    They are replaced by their total once the later ones outweigh the first, so that a large total
    is not sorted again for each small tally.
    """
    tallies = (*tallies, new)
    waiting = sum(len(tally.rows) for tally in tallies[1:])
    return (total(tallies),) if waiting >= 2 * len(tallies[0].rows) else tallies
