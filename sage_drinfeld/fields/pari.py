r"""
The few computations on single polynomials that PARI does for this folder.

A polynomial over `\GF{p}` is passed as the list of its coefficients, lowest degree first. So is an
element of a field, as a polynomial in the generator: these are its *digits*. Below, the polynomial
`f` defines a field `L`, and `g` defines a subfield `K`.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from sage.libs.pari import pari

from ..arithmetic.arrays import Digits, digit_type
from ..support.interrupts import LONG_BITS, opened
from ..support.types import FieldElement, PariObject


@cache
def _closure(source: str) -> PariObject:
    return pari(" ".join(source.split()))


def _call(source: str, *arguments: object, bits: int = 0) -> PariObject:
    """
    Call the PARI function whose text is ``source``.

    ``bits`` is the size of the field elements involved. If it is large, the call may be long, so
    Ctrl-C interrupts it and does not wait for its end.
    """
    # PARI reads a list much faster as text.
    converted = [pari(str(x) if isinstance(x, list) else x) for x in arguments]
    return opened(bits > LONG_BITS, _closure(source), *converted)


def _integers(vector: PariObject, p: int) -> list[int]:
    return vector.Vecsmall().python_list_small() if p < 2**62 else [int(x) for x in vector]


def generator(p: int, modulus: Sequence[int]) -> PariObject:
    """
    Return PARI's generator of the field that an irreducible ``modulus`` over ``GF(p)`` defines.
    """
    return _call("(p, f) -> ffgen(Polrev(f, 'y) * Mod(1, p))", p, list(modulus))


def _generator_for_gcds(p: int, modulus: Sequence[int]) -> PariObject:
    """
    Return :func:`generator` in a form over which PARI divides polynomials correctly.

    Over ``ffgen`` in characteristic 2, PARI 2.17 can give a wrong remainder when the
    quotient has a degree of about 100 or more, and its gcd is then wrong or endless.
    """
    if p > 2:
        return generator(p, modulus)
    return _call("f -> Mod(Mod(1, 2) * 'y, Mod(1, 2) * Polrev(f, 'y))", list(modulus))


def digits(elements: Sequence[FieldElement], p: int, length: int) -> Digits:
    """Return a row of ``length`` digits for each element of a field that PARI implements."""
    out: Digits = np.zeros((len(elements), length), digit_type(p))
    coefficients = _closure("(v, N) -> concat([Vecrev(x.pol, N) | x <- v])")
    places, size = [i for i, x in enumerate(elements) if x], 1 + 2**14 // length
    for start in range(0, len(places), size):
        part = places[start : start + size]
        flat = _integers(coefficients([elements[i] for i in part], length), p)
        out[part if len(part) < len(out) else ...] = np.array(flat, out.dtype).reshape(-1, length)
    return out


def stores_words(z: FieldElement, p: int) -> bool:
    """
    Tell whether PARI stores the field of the generator ``z`` as :func:`stored_digits` expects.
    """
    stored = (z - 1).__pari__().component(1)
    is_words = 2 < p < 2**62 and stored.type() == "t_VECSMALL"
    return is_words and stored.python_list_small()[1:] == [p - 1, 1]


def stored_digits(elements: Sequence[FieldElement], length: int) -> Digits:
    """
    Return the result of :func:`digits` more quickly, from PARI's internal form of each element.

    That form is a vector of machine words: a code for the variable, and then the digits.
    """
    out: Digits = np.zeros((len(elements), length), np.int64)
    for i, x in enumerate(elements):
        words = x.__pari__().component(1).python_list_small()[1:]
        out[i, : len(words)] = words
    return out


def inverse(p: int, f: Sequence[int], x: Sequence[int]) -> list[int]:
    """Return the digits of the inverse of the element of ``L`` whose digits are ``x``."""
    source = (
        "(p, f, x) -> Vecrev(liftall(Mod(Polrev(x) * Mod(1, p), Polrev(f) * Mod(1, p))^-1), #x)"
    )
    return _integers(_call(source, p, list(f), list(x), bits=len(f) * p.bit_length()), p)


def power_of_generator(p: int, f: Sequence[int], exponent: int) -> list[int]:
    """Return the digits of a power of the generator of ``L``."""
    bits = len(f) * p.bit_length() * (1 + exponent.bit_length() // 256)
    source = "(z, k, N) -> Vecrev((z^k).pol, N)"
    return _integers(_call(source, generator(p, f), exponent, len(f) - 1, bits=bits), p)


def polynomial(w: PariObject, coefficients: Digits) -> PariObject:
    """Return a polynomial over the field of ``w``, from a row of digits for each coefficient."""
    source = "(w, c) -> Polrev([subst(Polrev(v, 'x), 'x, w) + 0 * w | v <- c], 'x)"
    return _call(source, w, coefficients.tolist(), bits=coefficients.size)


def minimal_polynomial(p: int, g: Sequence[int], f: Sequence[int], alpha: Sequence[int]) -> Digits:
    """
    Return the minimal polynomial over ``K`` of the generator of ``L``, as rows of digits in ``K``.

    ``alpha`` lists the digits in ``L`` of the image of the generator of ``K``.
    """
    source = """(w, f, a, e) -> my(h = gcd(Polrev(f, 'x) * w^0, Polrev(a, 'x) * w^0 - w));
        concat([Vecrev(lift((c + 0 * w).pol), e) | c <- Vecrev(h / pollead(h))])"""
    e, bits = len(g) - 1, len(f) * p.bit_length()
    h = _call(source, _generator_for_gcds(p, g), list(f), list(alpha), e, bits=bits)
    return np.array(_integers(h, p), digit_type(p)).reshape(-1, e)


def norm(h: PariObject, p: int, e: int) -> list[int]:
    """
    Return the product of the conjugates over ``GF(p)`` of a polynomial ``h`` over ``GF(p^e)``.

    Return ``[]`` if two of those ``e`` conjugates are equal.
    """
    source = """(h, p, e) -> my(v = vector(e, i, h));
        for(i = 2, e, v[i] = apply(c -> c^p, v[i - 1]); if(v[i] == h, return([])));
        [polcoef(c.pol, 0) | c <- Vecrev(vecprod(v))]"""
    return _integers(_call(source, h, p, e, bits=len(h) * e * p.bit_length()), p)


def common_root(p: int, f: Sequence[int], g: Sequence[int], coefficients: Digits) -> list[int]:
    """
    Return the digits of the one root in ``L`` that ``g`` shares with a polynomial over ``L``.

    ``coefficients`` has a row of digits for each coefficient of that polynomial.
    """
    source = """(g, z, h, N) -> my(d = gcd(Polrev(g, 'x) * z^0, h));
        Vecrev(lift((0 * z - polcoef(d, 0) / polcoef(d, 1)).pol), N)"""
    z, bits = _generator_for_gcds(p, f), len(f) * p.bit_length()
    return _integers(
        _call(source, list(g), z, polynomial(z, coefficients), len(f) - 1, bits=bits), p
    )


def root(p: int, f: Sequence[int], g: Sequence[int]) -> list[int]:
    """Return the digits of a root of ``f``, in the field of the same degree that ``g`` defines."""
    source = "(a, b) -> Vecrev(ffmap(ffembed(a, b), a).pol, poldegree(b.mod))"
    return _integers(_call(source, generator(p, f), generator(p, g), bits=LONG_BITS + 1), p)
