r"""
The compiled back ends for `\GF{p}[z]/(f)` with `f` of low degree and `2 < p < 2^{62}`.

An element is held as its *digits*, its coefficients in `z`, one to a machine word of 64 bits.
Products are *schoolbook* products: each digit of one factor is multiplied by each digit of the
other. That is done in one of three ways:

- For a *narrow* prime, small enough for the sums to be exact, in double precision.
- For a *wide* prime, which is any other, in integers of 128 bits and more.
- For `p < 64` on a processor with AVX2, on bytes.

``schoolbook.h`` has the first two, and ``byte_products.h`` the third.
"""
