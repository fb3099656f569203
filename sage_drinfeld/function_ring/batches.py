r"""
Between the elements of `A = \GF{q}[T]` and the *batches* of ``arithmetic.polynomials``.

A batch is an array indexed by the power of `T`, the digit of a coefficient, and the polynomial.
"""

from sage.structure.element import parent

from ..arithmetic.arrays import Digits, digit_type
from ..arithmetic.polynomials.scalars import Batch, Scalars
from ..fields.kinds import coerces, present
from ..fields.polynomials import polynomials
from ..support.interrupts import guarded
from ..support.storage import Reduction
from ..support.types import Polynomial, Polynomials


class BatchConversion:
    """The conversions for one ring ``A``, as the user wrote it. ``Fq`` computes on its batches."""

    def __init__(self, A: Polynomials) -> None:
        self.A, self._base = A, present(A.base_ring())
        self.Fq = Scalars(self._base.p, self._base.modulus)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BatchConversion) and self.A == other.A

    def __repr__(self) -> str:
        return repr(self.A)

    def __reduce__(self) -> Reduction:
        return type(self), (self.A,)

    @guarded
    def polynomials(self, f: Batch) -> list[Polynomial]:
        """Return a batch of polynomials as elements of ``A``."""
        digits: Digits = f.transpose(2, 0, 1).astype(digit_type(self.Fq.p), "C")
        return polynomials(self._base, self.A, digits) if len(digits) else []

    @guarded
    def batch_of(self, x: object) -> Batch | None:
        """Return an element of ``A`` as a batch of one, or ``None`` if ``x`` does not coerce."""
        if not coerces(parent(x), self.A):  # type: ignore[arg-type]
            return None
        digits = self._base.digits(self.A(x).list() or [self._base.field.zero()])
        return digits.astype(self.Fq.dtype)[..., None]
