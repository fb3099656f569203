"""
How many cores the user has asked Sage to use.
"""

from sage.parallel.parallelism import Parallelism


def requested_cores() -> int:
    """Return the number of cores that Sage's ``Parallelism()`` grants."""
    return int(min(Parallelism().get_all().values()))
