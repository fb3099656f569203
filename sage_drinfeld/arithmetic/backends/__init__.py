r"""
The *back ends*: the ways to hold and multiply the elements of `\GF{p}[z]/(f)`.

=============  ====================================================================
``spectral``   any `p` and degree, by Fourier transforms; it needs no compiler
``words``      `p < 2^{62}` and a low degree, by schoolbook products
``binary``     `p = 2`, on packed bits
``lanes``      many elements of a small field, one digit of each to a register
``broadcast``  the loops over arrays that ``words`` and ``binary`` share
``choice.py``  chooses the back end for a ring, and for the work to be done in it
=============  ====================================================================
"""
