"""
The tasks that workers run for a census. They do not import Sage.
"""

import numpy as np

from ..running.tallies import Tally, tally_of, total, with_another
from .strata import Listing, Modules, listed_modules

#: The most modules that are held at once.
MODULES_AT_ONCE = 2**16


def count_modules(positions: range, listing: Listing) -> Tally:
    """Count listed modules by their ``Modules.rows``, and keep one module with each such row."""
    tallies: tuple[Tally, ...] = ()
    for rows, coefficients in listed_modules(listing, positions, MODULES_AT_ONCE):
        tallies = with_another(tallies, tally_of(rows, 1, coefficients))
    return total(tallies)


def find_modules(positions: range, listing: Listing, numbers: list[int]) -> list[Modules]:
    """Return the listed modules in some positions whose polynomials have these numbers."""
    found = []
    for rows, coefficients in listed_modules(listing, positions, MODULES_AT_ONCE):
        is_wanted = np.isin(rows[:, 2], numbers)
        found.append(Modules(rows[is_wanted], coefficients[is_wanted]))
    return found
