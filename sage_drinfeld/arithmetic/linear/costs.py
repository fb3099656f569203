"""
The tuning constants of residues and of matrices.
"""

#: Digits are multiplied as they are, with no limbs or small moduli, if one sum then holds at least
#: so many products of polynomials exactly.
DIRECT_TERMS = 4
#: Small moduli are chosen so that one sum holds so many products of polynomials exactly.
MULTIMODULAR_TERMS = 32
#: The most rows on which the kernel runs Gauss's method. A larger matrix is cut in two.
ELIMINATED_ROWS = 16
#: The same for packed bits, and the least rows for which their product makes tables.
ELIMINATED_BIT_ROWS = 256
TABLE_ROWS = 128
#: The most products of digits in one call of BLAS, which Ctrl-C cannot stop.
LINEAR_WORK = 2**31
