r"""
A field `M` of a given degree over a finite field `L`, with an embedding of `L` in it.

`M` is made by ``GF``, with a modulus that is quick to find. The embedding becomes Sage's coercion,
and Sage keeps one coercion for each pair of fields. So each `L` gets an `M` of its own: if one is
taken, the next has another name for its generator.

EXAMPLES::

    sage: from sage_drinfeld.fields.enlarging import enlarged
    sage: from sage_drinfeld.fields.extension import extension_of
    sage: L.<z> = GF(9)
    sage: M = enlarged(extension_of(GF(3), L), 5r).L
    sage: M.degree(), M(z).minpoly() == z.minpoly()
    (10, True)
"""

from itertools import count
from weakref import WeakValueDictionary

import numpy as np
from sage.rings.finite_rings.finite_field_constructor import GF

from ..arithmetic.arrays import Digits, digit_type
from ..arithmetic.field import Field
from ..arithmetic.linear import rows
from ..arithmetic.linear.matrices import left_kernel
from ..arithmetic.thresholds import Work
from ..support.checks import failed_check
from ..support.interrupts import opened
from ..support.types import SageField
from . import pari
from .extension import Extension, extension_of
from .kinds import present, variable_names

#: The fields that are in use, by the extension that each enlarges, and by its degree over that.
_fields: WeakValueDictionary[tuple[object, int], SageField] = WeakValueDictionary()


def enlarged(extension: Extension, k: int) -> Extension:
    """Return ``M / L``, where ``M`` has the degree ``k > 1`` over the top field of an extension."""
    p, L, degree = extension.p, extension.L, k * extension.top.degree
    if (M := _fields.get((extension, k))) is None:
        modulus = opened(True, GF(p)["x"].irreducible_element, degree, _algorithm(p))
        names = (f"w{i or ''}" for i in count())
        free = (name for name in names if name not in variable_names(L))
        fields = (GF((p, degree), name, modulus, check_irreducible=False) for name in free)
        M = opened(True, next, (M for M in fields if all(M is not K for K in _fields.values())))
        _fields[extension, k] = M
    root = _root(extension.top.modulus, M) if extension.top.degree > 1 else (0,) * degree
    upper = extension_of(L, M, root)
    upper.make_natural()
    composed(extension, upper).make_natural()
    return upper


def composed(lower: Extension, upper: Extension) -> Extension:
    """Return ``M / Fq``, from ``L / Fq`` and ``M / L``."""
    alpha = upper.embedded(np.array([lower.alpha], digit_type(lower.p)))
    return extension_of(lower.Fq, upper.L, tuple(alpha[0].tolist()))


def _algorithm(p: int) -> str:
    """Return the name of a quick way to find an irreducible polynomial, which never varies."""
    return "minimal_weight" if p == 2 else "adleman-lenstra"


def _root(f: tuple[int, ...], M: SageField) -> tuple[int, ...]:
    """
    Return the digits of a root in ``M`` of an irreducible ``f`` over ``GF(p)``, always the same.

    The trace of a random element most often generates the subfield that holds the roots. PARI then
    finds a root in that subfield, whose degree may be far lower than that of ``M``.
    """
    p, n = present(M).p, len(f) - 1

    def root(field: Field) -> Digits:
        for seed in count():
            x = field.encode(rows.random_digits(p, 1, field.degree, seed))
            conjugates = field.conjugates(x, field.degree // n, n)
            trace = field.dot(field.ones(len(conjugates)), conjugates)[0]
            powers = field.powers(trace, n + 1)
            if len(relations := left_kernel(field.as_rows(powers))) == 1:
                break
        in_subfield: Digits = np.array(
            [pari.root(p, f, relations.digits()[0].tolist())], digit_type(p)
        )
        y = field.encode(rows.combinations(p, in_subfield, field.decode(powers[:-1])))[0]
        values = field.decode(field.powers(y, n + 1))
        if rows.combinations(p, np.array([f], digit_type(p)), values).any():
            raise failed_check("an embedding of fields fails its check")
        return field.decode(field.conjugates(y, n))

    return tuple(min(extension_of(GF(p), M).compute(root, Work(precision=0)).tolist()))
