"""
The work that an executor is given: arrays of digits in, arrays of digits out.

Nothing here imports Sage, so it runs in any thread and a new process starts fast.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ..arithmetic import threads
from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.backends import field_of
from ..arithmetic.field import Description, Field
from ..arithmetic.thresholds import Work
from ..evaluation.frobenius import frobenius_values

Result = TypeVar("Result")

#: A polynomial over the field: its exponents in decreasing order, and its coefficients.
Terms = tuple[list[int], Digits]


def run(cores: int, task: Callable[..., Result], *arguments: object) -> Result:
    """Run one of the tasks below."""
    return threads.on_cores(cores, lambda: task(*arguments))


def at_modules(groups: list[tuple[Description, Digits]]) -> list[Digits]:
    """Return the Frobenius values of each group of generators that share a field and a rank."""
    values = []
    for description, digits in groups:
        field = field_of(description, Work(len(digits) - 1, digits[..., 0].size))
        g = field.encode(digits)
        values.append(frobenius_values(field, g, field.inverse(g[-1])))
    return values


def at_roots(
    description: Description, numerators: list[Terms], denominator: Terms, roots: Digits
) -> tuple[Digits, Digits, Digits]:
    """
    Return a generator over ``GF(q)(T)`` at each of the roots, and its Frobenius values.

    Return too which roots are exceptional: zeros of the denominator or of the
    leading coefficient. There the values are those of ``root + tau^r`` instead.
    """
    field = field_of(description, Work(len(numerators), len(numerators) * len(roots)))
    x = field.encode(roots)
    g = np.stack([_value(field, terms, x) for terms in (*numerators, denominator)])
    exceptional = field.is_zero(g[-2]) | field.is_zero(g[-1])
    g[:-2, exceptional], g[-2:, exceptional] = 0, field.ones()
    inverses = field.inverse(g[-2:])
    coefficients = np.concatenate([x[None], field.mul(g[:-1], inverses[1])])
    values = frobenius_values(field, coefficients, field.mul(g[-1], inverses[0]))
    return field.decode(coefficients).swapaxes(0, 1), values, exceptional


def _value(field: Field, terms: Terms, x: Elements) -> Elements:
    """Evaluate by Horner's rule, with a power across each gap."""
    exponents, value = terms[0], np.zeros_like(x)
    for i, c in enumerate(field.encode(terms[1]) if exponents else []):
        value = field.add(value, c)
        if gap := exponents[i] - (exponents[i + 1] if i + 1 < len(exponents) else 0):
            value = field.mul(value, field.power(x, gap))
    return value
