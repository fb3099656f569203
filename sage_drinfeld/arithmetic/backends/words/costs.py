"""
The cost models of schoolbook products.
"""

from ...thresholds import Costs
from . import bounds


def word_costs(p: int, degree: int) -> Costs:
    """Return the costs with one digit to a word."""
    if bounds.schoolbook_terms(degree, p):
        row = 0.04 + degree**2 / 10000
    else:
        row = 0.01 * degree + degree**2 / 1500
    return Costs(degree, 8 * degree**2, 2, row, 0.85 * row, 0, 0, row, 0)


def byte_costs(p: int, degree: int) -> Costs:
    """Return the costs when digits are multiplied as bytes."""
    row = 0.04 + degree / 1500 + degree**2 / 80000 * (1 + p * p / 4000)
    return Costs(degree, degree**2, 2, row, row, 0, 0, row, 0)
