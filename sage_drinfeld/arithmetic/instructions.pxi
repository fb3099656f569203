# Included by each compiled module that uses instructions.h, since each has its own copy of it.

cdef extern from "instructions.h" nogil:
    void choose_instructions(bint)
    int has_fma, has_carryless
    const char *FMA_NAME
    const char *CARRYLESS_NAME

choose_instructions(False)


def instructions(portable=None):
    """The part of ``instructions.instructions`` that concerns this module."""
    if portable is not None:
        choose_instructions(portable)
    return [FMA_NAME.decode()] * bool(has_fma) + [CARRYLESS_NAME.decode()] * bool(has_carryless)
