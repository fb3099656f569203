"""
The special instructions of the processor, which each compiled module chooses at run time.
"""

from types import ModuleType

from ..support import compiled

_loaded: list[ModuleType] = []


def load_kernel(name: str) -> ModuleType | None:
    """Return a compiled module of this folder that includes ``instructions.pxi``, or ``None``."""
    if kernel := compiled.load(f"arithmetic.{name}"):
        _loaded.append(kernel)
    return kernel


def instructions(portable: bool | None = None, wide: bool = True) -> list[str]:
    """
    Return the names of the special instructions that the kernel uses.

    With ``portable=True`` they are first switched off, and with ``False`` on again, apart from the
    carry-less products of 256 bits if ``wide`` is false. Tests do that.
    """
    return sorted({name for kernel in _loaded for name in kernel.instructions(portable, wide)})


def has_avx2() -> bool:
    """Tell whether the kernel uses AVX2, which it needs in order to multiply digits as bytes."""
    return "AVX2 and FMA" in instructions()
