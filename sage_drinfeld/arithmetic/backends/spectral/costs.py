"""
The tuning constants and the cost model of the general back end. Times are in microseconds.
"""

from itertools import product

from ... import bounds
from ...instructions import has_avx2
from ...thresholds import Costs
from .fourier import kernel

#: Remainders come from a table while one of its rows has at most so many bytes. Past that,
#: Barrett's method is faster.
BARRETT_ROW_BYTES = 400 if kernel else 2200
#: Unused numbers after the spectrum of a limb: one line of the cache. A sum of products reads many
#: spectra at once, and if they were a power of 2 apart they would all fall in one set of the cache.
SPECTRUM_GAP = 4
#: Columns in one panel of a large table.
PANEL_COLUMNS = 64
#: The cost of one transform, and of one more term in a sum of spectra, as shares of a product.
TRANSFORM_COST = 0.22
TERM_COST = 0.04


def prefers_byte_tables(p: int, degree: int) -> bool:
    """Tell whether the kernel can hold the table of a ring map as bytes. That then beats BLAS."""
    return p < 64 and degree * p * p < 2**23 and kernel is not None and has_avx2()


def residue_costs(p: int, degree: int, moduli: int, itemsize: int) -> Costs:
    """Return the costs when a digit has ``moduli`` residues, each of ``itemsize`` bytes."""
    unit = 0.015 * degree * moduli * (1 + moduli / 150 + degree / 10000)  # one product
    row = unit * (0.1 + degree * itemsize / 2700)
    shares = (unit * (1 - TRANSFORM_COST), unit * TERM_COST, unit * TRANSFORM_COST)
    if prefers_byte_tables(p, degree):
        row = degree / 500 + degree**2 / 130000
        return Costs(degree, degree**2, 30, *shares, 0, row, degree**2 / 25000)
    return Costs(degree, degree**2 * moduli * itemsize, 30, *shares, 0, row, 4 * row + 8)


def fewest_terms(limbs: int) -> int:
    """Return how many products a sum must hold with so many limbs, or one more limb is faster."""
    return min(limbs, 2)


def matrix_limbs(p: int, length: int) -> tuple[int, int]:
    """
    Return the number of limbs for a vector of ``length`` digits, and for the table it combines.

    Among the exact choices, this takes the fewest products of limbs, and then the smallest table.
    """
    choices = sorted(product(range(1, 7), range(1, 5)), key=lambda k: (k[0] * k[1], k[1]))
    return next(k for k in choices if bounds.limb_matrix_is_exact(length, p, *k))


def limb_costs(p: int, degree: int, limbs: int) -> Costs:
    """Return the costs when a digit is cut into ``limbs`` limbs."""
    unit = 0.015 * degree * (1 + degree / 10000)  # one product of one limb by one limb
    transform, spectra = 0.04 + unit * TRANSFORM_COST, unit * TERM_COST * limbs * (limbs + 1) / 2
    # A sum has 2 limbs - 1 transforms back, and Barrett's method has 3 for each limb.
    total = (5 * limbs - 1) * transform + 1.5 * spectra
    # A long sum is transformed back in several parts.
    term = spectra + (limbs - 1 / 2) * transform / bounds.limb_terms(degree, p, limbs)
    of_vector, of_table = matrix_limbs(p, degree)
    row = unit * of_vector * of_table * (0.05 + degree / 400)
    table = unit * of_table * degree / 40 + 8
    return Costs(
        degree, 8 * of_table * degree**2, 55, total, term, limbs * transform, 0, row, table
    )
