r"""
From the Frobenius polynomials of the modules that ``strata.py`` lists to every isogeny class.

The twist of a module of rank `r` by `c \in L^*` multiplies the coefficient of `X^i` in its
polynomial by `N(c)^{i-r}`, where `N` is the norm to `\GF{q}`. The *number* of
`X^r + \dots + a_1 X + a_0` has as its digits in base `q`, from the lowest, the leading coefficient
of `a_0` and then the coefficients of `a_1, \dots, a_{r-1}`. A twist permutes those numbers. Fix an
`\omega` whose norm generates `\GF{q}^*`. Its first `q - 1` powers give all the permutations.

An isomorphism class has the *mass* `1 / |\mathrm{Aut}|`. With each value of the norm, a listed
module stands for the mass `1 / ((q - 1) d_s)` times its number of conjugates, where `d_s` is the
number of cosets of its stratum.
"""

from collections.abc import Callable
from math import lcm
from typing import NamedTuple

import numpy as np

from ...arithmetic.arrays import Digits
from ...support.checks import failed_check
from ..running.tallies import Tally
from .strata import Stratum


class Classes(NamedTuple):
    """The isogeny classes, in the order of their numbers."""

    numbers: Digits
    #: How many isomorphism classes each isogeny class has.
    sizes: Digits
    #: The masses, as numerators over one denominator.
    masses: Digits
    denominator: int
    #: For each class, the digits of a listed module, and a ``k`` for which its twist by
    #: ``omega^k`` lies in the class.
    examples: Digits
    powers: Digits


def untwisted(factors: list[Digits], number: int) -> int:
    """
    Return the number of the polynomial that the twist by ``omega`` sends to the given one.

    ``factors`` has a table for each digit of a number, lowest first, which undoes the twist there.
    """
    q = len(factors[0])
    return sum(int(table[number // q**i % q]) * q**i for i, table in enumerate(factors))


def _permutation(factors: list[Digits]) -> Digits:
    """Return :func:`untwisted` for every number."""
    images = np.zeros(1, np.int32)
    for table in reversed(factors):
        images = np.add.outer(images * len(table), table.astype(np.int32)).ravel()
    return images


def classes_of(tally: Tally, strata: list[Stratum], factors: list[Digits], total: int) -> Classes:
    """
    Return the isogeny classes, whose masses must add up to ``total``.

    The tally counts all the listed modules by their rows, which ``strata.Modules`` describes.
    ``factors`` are as for :func:`untwisted`.
    """
    assert tally.examples is not None
    q, back, (stratum_of, d, number) = len(factors[0]), _permutation(factors), tally.rows.T
    common = lcm(*(stratum.cosets for stratum in strata))
    weights = np.array([stratum.conjugates * common // stratum.cosets for stratum in strata])
    mass = tally.counts * weights[stratum_of]

    def with_twists(values: Digits) -> Digits:
        """Add the value of each row of the tally to every polynomial that is a twist of its own."""
        listed = np.zeros(len(back), np.int64)
        np.add.at(listed, number, values)
        return _over_orbits(listed, back, q - 1, lambda x, y, _: x + y)

    masses = with_twists(mass)
    numbers = np.flatnonzero(masses)
    masses = masses[numbers]
    sizes, excess = np.divmod(with_twists(mass * ((q**d - 1) // (q - 1)))[numbers], common)
    if sum(masses.tolist()) != total * (q - 1) * common or excess.any():
        raise failed_check("the masses of the isogeny classes do not add up")

    # Each class needs one module to show: a row of the tally, twisted by some omega^k. Write that
    # choice as k * count + row, so that a minimum over the twists picks one, the same in every run.
    count = len(number)
    choice = np.full(len(back), (q - 1) * count)
    np.minimum.at(choice, number, np.arange(count))
    choice = _over_orbits(choice, back, q - 1, lambda x, y, k: np.minimum(x, y + k * count))
    powers, rows = np.divmod(choice[numbers], count)
    return Classes(numbers, sizes, masses, (q - 1) * common, tally.examples[rows], powers)


def _over_orbits(
    values: Digits, step: Digits, order: int, combine: Callable[[Digits, Digits, int], Digits]
) -> Digits:
    """
    For each ``i``, combine the values at ``i, step[i], step[step[i]], ...``, ``order`` in all.

    This goes by doubling. ``combine`` joins the results for two consecutive stretches of that
    sequence, and is also given the length of the first stretch.
    """
    run, jump, length = values, step, 1
    for bit in bin(order)[3:]:
        run, jump, length = combine(run, run[jump], length), jump[jump], 2 * length
        if bit == "1":
            run, jump, length = combine(values, run[step], 1), jump[step], length + 1
    return run
