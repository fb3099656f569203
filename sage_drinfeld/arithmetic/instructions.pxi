# Included by each compiled module that uses instructions.h, since each has its own copy of it.

cdef extern from "instructions.h" nogil:
    void choose_instructions(bint, bint)
    int has_fma, has_carryless, has_wide_carryless
    const char *FMA_NAME
    const char *CARRYLESS_NAME

choose_instructions(False, True)


def instructions(portable, wide):
    """The part of ``instructions.instructions`` that concerns this module."""
    if portable is not None:
        choose_instructions(portable, wide)
    names = FMA_NAME.decode(), CARRYLESS_NAME.decode(), "VPCLMULQDQ on 256 bits"
    return [name for name, has in zip(names, (has_fma, has_carryless, has_wide_carryless)) if has]
