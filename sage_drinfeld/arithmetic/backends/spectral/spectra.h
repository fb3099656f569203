/* Products of spectra. Strides count numbers, not bytes. */
#pragma once
#include "../../instructions.h"

/* Two complex products, given those of their parts: x * y, and x * SWAP_NEIGHBOURS(y). */
#define JOIN_PARTS(straight, crossed) \
    PICK(straight - SWAP_NEIGHBOURS(straight), crossed + SWAP_NEIGHBOURS(crossed), 0, 5, 2, 7)

/* x *= y, on `length` / 2 complex numbers. */
INLINE void multiply_spectra(double *x, const double *y, ptrdiff_t length)
{
    for (ptrdiff_t l = 0; l < length; l += 4) {
        lanes straight = AT(x + l) * AT(y + l), crossed = AT(x + l) * SWAP_NEIGHBOURS(AT(y + l));
        AT(x + l) = JOIN_PARTS(straight, crossed);
    }
}

/* out = the sum over k of a[k] * b[k], on `count` pairs of complex numbers. */
INLINE void sum_of_products(const double *a, const double *b, double *out, ptrdiff_t terms,
                            ptrdiff_t a_stride, ptrdiff_t b_stride, const int count)
{
    lanes straight[4] = {{0}}, crossed[4] = {{0}};
    for (ptrdiff_t k = 0; k < terms; k++, a += a_stride, b += b_stride)
        for (int v = 0; v < count; v++) {
            if (v % 2 == 0) /* there are too many streams for the processor to foresee */
                __builtin_prefetch(a + 4 * v + 48), __builtin_prefetch(b + 4 * v + 48);
            lanes x = AT(a + 4 * v), y = AT(b + 4 * v);
            straight[v] += x * y;
            crossed[v] += x * SWAP_NEIGHBOURS(y);
        }
    for (int v = 0; v < count; v++)
        AT(out + 4 * v) = JOIN_PARTS(straight[v], crossed[v]);
}

/* One entry of a product of matrices whose entries are `length` / 2 complex numbers. */
DISPATCHED(contract_entry,
           (const double *a, const double *b, double *out, ptrdiff_t terms, ptrdiff_t a_stride,
            ptrdiff_t b_stride, ptrdiff_t length),
           (a, b, out, terms, a_stride, b_stride, length))
{
    ptrdiff_t l = 0;
    for (; l + 16 <= length; l += 16)
        sum_of_products(a + l, b + l, out + l, terms, a_stride, b_stride, 4);
    for (; l < length; l += 4)
        sum_of_products(a + l, b + l, out + l, terms, a_stride, b_stride, 1);
}
