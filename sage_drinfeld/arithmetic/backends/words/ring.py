r"""
Rings and fields `\GF{p}[z]/(f)` of low degree, for a prime `p` of at most 62 bits.
"""

from ...arrays import Digits, Elements
from ...instructions import has_avx2, load_kernel
from ...thresholds import Costs
from ..broadcast.ring import CompiledField, CompiledRing
from . import bounds, costs

kernel = load_kernel("backends.words._schoolbook")


class WordRing(CompiledRing):
    """A ring whose elements are held as their coefficients in ``z``, one to a machine word."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        super().__init__(p, modulus)
        self._choose_core()

    @staticmethod
    def estimate(p: int, degree: int) -> Costs | None:
        return costs.word_costs(p, degree) if kernel and 2 < p < 2**62 else None

    def _choose_core(self) -> None:
        assert kernel is not None
        self._use(kernel.Words(self.p, self.modulus, bounds.schoolbook_terms(self.degree, self.p)))
        self.costs = costs.word_costs(self.p, self.degree)

    def encode(self, digits: Digits) -> Elements:
        return digits

    def decode(self, x: Elements) -> Digits:
        return x


class ByteRing(WordRing):
    """A :class:`WordRing` for ``p < 64``, whose coefficients are multiplied as bytes."""

    @staticmethod
    def estimate(p: int, degree: int) -> Costs | None:
        fits = 2 < p < 64 and bounds.byte_terms(degree, p)
        return costs.byte_costs(p, degree) if kernel and has_avx2() and fits else None

    def _choose_core(self) -> None:
        assert kernel is not None
        self._use(kernel.Bytes(self.p, self.modulus, bounds.byte_terms(self.degree, self.p)))
        self.costs = costs.byte_costs(self.p, self.degree)


class WordField(CompiledField, WordRing):
    """A field of low degree."""


class ByteField(CompiledField, ByteRing):
    """A field of low degree and tiny characteristic."""
