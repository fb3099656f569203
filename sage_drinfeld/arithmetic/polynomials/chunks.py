"""
Cutting a batch of polynomials into chunks, so that the work on each stays in the cache.

The last axis of a batch runs over its polynomials, and that is the axis that is cut.
"""

from collections.abc import Callable, Iterator

from .ring import concatenated
from .scalars import Batch, Scalars

#: The bytes of the arrays that one step of an algorithm reads.
CACHED_BYTES = 2**21
#: The least number of polynomials for which NumPy's work outweighs Python's.
LONG_VECTOR = 2**12
#: The most bytes in a chunk, even if it then has fewer than ``LONG_VECTOR`` polynomials.
MOST_BYTES = 2**24


def large_chunks(F: Scalars, count: int, coefficients: int) -> Iterator[slice]:
    """Cut ``range(count)`` to fit in memory, for items with this number of ``coefficients``."""
    return _evenly(count, MOST_BYTES // size_in_bytes(F, coefficients))


def chunks(F: Scalars, count: int, coefficients: int) -> Iterator[slice]:
    """Cut ``range(count)`` to fit in the cache, for items with this number of ``coefficients``."""
    item_bytes = size_in_bytes(F, coefficients * F.e)  # a product needs e multiples of a factor
    size = max(CACHED_BYTES // item_bytes, LONG_VECTOR)
    return _evenly(count, min(size, MOST_BYTES // item_bytes))


def size_in_bytes(F: Scalars, coefficients: int) -> int:
    """Return about how much memory so many coefficients take."""
    digit_bytes = 40 + F.p.bit_length() // 4 if F.dtype.hasobject else F.dtype.itemsize
    return coefficients * F.e * digit_bytes


def _evenly(count: int, most: int) -> Iterator[slice]:
    number = max(1, -(-count // max(1, most)))
    return (slice(count * i // number, count * (i + 1) // number) for i in range(number))


def in_chunks(
    function: Callable[..., Batch], F: Scalars, *batches: Batch, coefficients: int = 0
) -> Batch:
    """
    Return ``function(F, *batches)``, computed a chunk at a time.

    A batch of one polynomial goes whole with every chunk. The function holds about ``coefficients``
    coefficients for each result: by default, as many as it is given.
    """
    count = next((f.shape[-1] for f in batches if f.shape[-1] != 1), 1)
    results = [
        function(F, *(f if f.shape[-1] == 1 else f[..., chunk] for f in batches))
        for chunk in chunks(F, count, coefficients or sum(map(len, batches)))
    ]
    return results[0] if len(results) == 1 else concatenated(results)
