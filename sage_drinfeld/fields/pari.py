r"""
The few computations on single polynomials that PARI does for this layer.

Polynomials over `\GF{p}` come and go as lists of digits. Below, `f` defines a
field `L`, and `g` defines a subfield `K`.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from sage.libs.pari import pari

from ..arithmetic.arrays import Digits, digit_type
from ..support.interrupts import each, held


@cache
def _closure(source: str) -> Any:
    return pari(" ".join(source.split()))


def _function(source: str) -> Callable[..., Any]:
    """Return a PARI function. It can be interrupted, but the conversion of its arguments not."""
    return lambda *arguments: _closure(source)(*each(pari, arguments))


def _integers(vector: Any, p: int) -> list[int]:
    return vector.Vecsmall().python_list_small() if p < 2**62 else [int(c) for c in vector]


def _held_integers(vector: Any, p: int) -> list[int]:
    with held():
        return _integers(vector, p)


def generator(p: int, modulus: Sequence[int]) -> Any:
    """Return the class of the variable modulo an irreducible polynomial."""
    return _function("(p, f) -> ffgen(Polrev(f, 'y) * Mod(1, p))")(p, list(modulus))


def digits(x: Any, p: int, length: int) -> list[int]:
    """Return the digits of a PARI field element. The caller must hold interrupts back."""
    return _integers(_closure("(x, n) -> Vecrev(x.pol, n)")(x, length), p)


def power(x: Any, exponent: int, p: int, length: int) -> list[int]:
    """Return the digits of a power of a PARI field element."""
    return _held_integers(_function("(x, k, n) -> Vecrev((x^k).pol, n)")(x, exponent, length), p)


def polynomial(w: Any, coefficients: Digits) -> Any:
    """Return the polynomial whose coefficients have these digits in powers of ``w``."""
    source = "(w, c) -> Polrev([subst(Polrev(v, 'x), 'x, w) + 0 * w | v <- c], 'x)"
    return _function(source)(w, coefficients.tolist())


def minimal_polynomial(w: Any, f: Sequence[int], alpha: Sequence[int]) -> Any:
    """Return that of the generator of ``L`` over ``K``, where ``w`` in ``K`` maps to ``alpha``."""
    source = """(w, f, a) ->
        my(h = gcd(Polrev(f, 'x) * w^0, Polrev(a, 'x) * w^0 - w)); h / pollead(h)"""
    return _function(source)(w, list(f), list(alpha))


def remainders(w: Any, h: Any, rows: Digits, p: int, e: int) -> Digits:
    """Return the digits of the coefficients of each row modulo ``h``, a polynomial over ``K``."""
    source = """(w, h, v, e) -> concat([Vecrev((c + 0 * w).pol, e)
        | c <- Vecrev(Polrev(v * w^0, 'x) % h, poldegree(h))])"""
    remainder = _function(source)
    flat = [_held_integers(remainder(w, h, row, e), p) for row in rows.tolist()]
    return np.array(flat, digit_type(p)).reshape(len(rows), -1, e)


def norm(h: Any, p: int, e: int) -> list[int] | None:
    """Return the product of the conjugates of ``h`` over ``GF(p)``, or ``None`` if two agree."""
    source = """(h, p, e) -> my(v = vector(e, i, h));
        for(i = 2, e, v[i] = apply(c -> c^p, v[i - 1]); if(v[i] == h, return([])));
        [polcoef(c.pol, 0) | c <- Vecrev(vecprod(v))]"""
    return _held_integers(_function(source)(h, p, e), p) or None


def common_root(p: int, f: Sequence[int], g: Sequence[int], coefficients: Digits) -> list[int]:
    """Return the digits of the one root that ``g`` shares with a polynomial over ``L``."""
    source = """(g, z, h, n) -> my(d = gcd(Polrev(g, 'x) * z^0, h));
        Vecrev((-polcoef(d, 0) / polcoef(d, 1)).pol, n)"""
    z = generator(p, f)
    return _held_integers(_function(source)(list(g), z, polynomial(z, coefficients), len(f) - 1), p)
