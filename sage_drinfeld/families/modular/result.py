r"""
The modular polynomial as users hold it, and as it is stored.

It is one of Sage's own polynomials. But Sage would store each coefficient in `\GF{q}` as an object,
which takes minutes and gigabytes at a large level. So this one object has its own pickling, which
stores arrays of *digits*: coordinates over the prime field. A polynomial that is computed from it
is stored in Sage's usual way.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ...arithmetic.arrays import Digits, digit_type
from ...fields.kinds import present, variable_names
from ...fields.polynomials import polynomials
from ...support.interrupts import guarded
from ...support.storage import Reduction, stored
from ...support.types import Polynomial, Polynomials, RingElement
from ..conversion import PackedArray, packed, unpacked
from ..integer_form import integer_type


@guarded
def symmetric(A: Polynomials, psi: int, coefficients: list[Polynomial]) -> RingElement:
    """
    Return ``X^psi + Y^psi`` plus the symmetric polynomial that has these coefficients.

    They belong to the ``X^a Y^b`` with ``b <= a < psi``, in order of ``a`` and then of ``b``.
    """
    terms = {(psi, 0): A.one(), (0, psi): A.one()}
    for a, b, c in zip(*(x.tolist() for x in np.tril_indices(psi)), coefficients, strict=True):
        terms[a, b] = terms[b, a] = c
    # Sage refuses a variable whose name the coefficients already use.
    taken = {A.variable_name(), *variable_names(A.base_ring())}
    Phi: RingElement = PolynomialRing(A, [name + "_" * (name in taken) for name in "XY"])(terms)
    vars(Phi)["__reduce_ex__"] = partial(_stored, A, psi, coefficients)
    return Phi


def _stored(A: Polynomials, psi: int, coefficients: list[Polynomial], _protocol: int) -> Reduction:
    base = present(A.base_ring())
    digits = (base.digits(c.list() or [base.field.zero()]) for c in coefficients)
    arrays = (packed(x.astype(integer_type(base.p))) for x in digits)
    return stored("modular polynomial", lambda: (A, psi, list(arrays)))


def restore_polynomial(A: Polynomials, psi: int, arrays: list[PackedArray]) -> RingElement:
    """Rebuild a stored modular polynomial, from the digits of each coefficient."""
    base = present(A.base_ring())
    digits: Iterator[Digits] = (unpacked(*array).astype(digit_type(base.p)) for array in arrays)
    return symmetric(A, psi, [polynomials(base, A, x[None])[0] for x in digits])
