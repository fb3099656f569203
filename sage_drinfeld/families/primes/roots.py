r"""
The fixed order of the primes of degree `n` of `\GF{q}[T]`, by their roots in one field `L`.

In a normal basis of `L`, the Frobenius rotates coordinates. So among the `n` roots of a prime,
exactly one has coordinates that form a *Lyndon word*: a word that precedes all its other rotations.
Primes come in the lexicographic order of those words.

Runs are resumed and cut into parts by this order, so the modulus of `L` must never change. It is
the first irreducible polynomial in a fixed stream of digits.

EXAMPLES::

    sage: from sage_drinfeld.families.primes.roots import RootField
    sage: A.<T> = GF(2)[]
    sage: sorted(RootField(GF(2), 3r).word(f) for f in (T^3 + T + 1, T^3 + T^2 + 1))
    [[0, 0, 1], [0, 1, 1]]
"""

from sage.rings.finite_rings.finite_field_constructor import GF

from ...arithmetic import threads
from ...arithmetic.linear.matrices import coordinates
from ...fields.extension import extension_of
from ...fields.kinds import present
from ...support.types import Polynomial, SageField
from ..integer_form import to_integers
from ..normal_basis import digit_stream, normal_basis


class RootField:
    """The field of degree ``n`` over ``Fq``, with its normal basis."""

    def __init__(self, Fq: SageField, n: int) -> None:
        base = present(Fq)
        p, e, N = base.p, base.degree, base.degree * n
        Fp = L = GF(p)
        if N > 1:
            ring = Fp["x"]
            moduli = (ring([*digits, 1]) for digits in digit_stream(p, N))
            modulus = next(f for f in moduli if f.is_irreducible())
            # PARI's fields need no tables, which take longer to make than a small run does.
            L = GF((p, N), "z", modulus=modulus, check_irreducible=False, impl="pari_ffelt")
        alpha = None
        if e > 1:
            roots = L["x"](base.modulus).roots(multiplicities=False)
            alpha = tuple(min(present(L).digits(roots).tolist()))
        self.extension = extension_of(Fq, L, alpha)
        self.basis = normal_basis(self.extension)

    def word(self, prime: Polynomial) -> list[int]:
        """Return the Lyndon word of a prime."""
        extension, p = self.extension, self.extension.p
        lifted = extension.L["x"]([extension.embed(c) for c in prime.list()])
        root = extension.top.digits([lifted.any_root()])
        digits = threads.on_cores(1, lambda: coordinates(p, self.basis, root))
        word = to_integers(digits.T, p, extension.e)[:, 0].tolist()
        return min(word[j:] + word[:j] for j in range(extension.n))
