"""
Worst-case bounds under which schoolbook sums are exact in floating point.
"""


def schoolbook_terms(length: int, p: int) -> int:
    """
    Return how many products can be added to a reduced sum, exactly, in double precision.

    Each product is of two polynomials with ``length`` coefficients in ``range(p)``.
    """
    return min(max(2**51 - p, 0) // (length * p**2), 2**30)


def byte_terms(length: int, p: int) -> int:
    """
    Return the count of :func:`schoolbook_terms` for single precision, less one.

    The spare product is the one that reduces the sum by the modulus of the ring.
    """
    return max((2**22 - p) // (length * p**2) - 1, 0)
