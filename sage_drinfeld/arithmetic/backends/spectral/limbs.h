/* Digits modulo p < 2^62, cut into limbs and joined again. limb_form.py defines the terms.
 *
 * A digit is centred: it is at most p / 2 in absolute value. Strides count numbers, not bytes. */
#pragma once
#include <string.h>

#include "fourier.h"
#include "spectra.h"

#define MOST_LIMBS 6

/* A digit is cut into `count` limbs of `bits` bits. The spectrum of a limb ends with `gap` unused
 * complex numbers. */
typedef struct { int count, bits, gap; } cutting;

/* The numbers from the spectrum of one limb to that of the next. */
INLINE ptrdiff_t layer_size(cutting c, const plan *p) { return 2 * (p->length + c.gap); }

/* Sum i counts weights[i] times, modulo p. The weights are centred, and ratios[i] is weights[i] / p. */
typedef struct { int64_t p; const int64_t *weights; const double *ratios; } weighting;

/* Adding this rounds a number under 2^51, and leaves the integer in the low bits of the word.
 * Unlike a cast, that vectorises with AVX2. */
typedef union { double number; uint64_t word; } double_bits;
#define ROUNDER ((double_bits){0x1.8p52})

INLINE int64_t centred(int64_t x, int64_t p) { return x - (x > p / 2 ? p : 0) + (x < -(p / 2) ? p : 0); }

/* Write limb i of each digit. */
DISPATCHED(cut_limb,
           (cutting c, int i, const int64_t *restrict x, ptrdiff_t length, double *restrict out),
           (c, i, x, length, out))
{
    /* With half its range added, each limb is a plain field of bits. */
    const uint64_t half = (uint64_t)1 << (c.bits - 1), sign = (uint64_t)1 << 63;
    uint64_t offset = sign;
    for (int j = 0; j < c.count - 1; j++)
        offset += half << c.bits * j;
    const int shift = c.bits * i, is_top = i == c.count - 1;
    const uint64_t mask = is_top ? UINT64_MAX : 2 * half - 1;
    const uint64_t zero = ROUNDER.word - (is_top ? sign >> shift : half);
    for (ptrdiff_t l = 0; l < length; l++)
        out[l] = (double_bits){.word = ((x[l] + offset) >> shift & mask) + zero}.number - ROUNDER.number;
}

/* Round `count` rows of sums, and add them to the digits `out` with their weights.
 *
 * Doubles give the quotient by p to within 3/4, by bounds.joins_exactly. The remainder then fits a
 * word, so it can be computed modulo 2^64. */
DISPATCHED(join_sums,
           (weighting w, int count, const double *restrict sums, ptrdiff_t stride,
            int64_t *restrict out, ptrdiff_t length),
           (w, count, sums, stride, out, length))
{
    enum { DIGITS = 128 };
    for (; length > 0; length -= DIGITS, sums += DIGITS, out += DIGITS) {
        const ptrdiff_t size = length < DIGITS ? length : DIGITS;
        double quotient[DIGITS];
        uint64_t total[DIGITS];
        for (ptrdiff_t l = 0; l < size; l++)
            quotient[l] = 0, total[l] = out[l];
        for (int i = 0; i < count; i++) {
            const double ratio = w.ratios[i];
            const uint64_t weight = w.weights[i];
            for (ptrdiff_t l = 0; l < size; l++) {
                const double_bits sum = {sums[i * stride + l] + ROUNDER.number};
                quotient[l] += (sum.number - ROUNDER.number) * ratio;
                total[l] += (sum.word - ROUNDER.word) * weight;
            }
        }
        for (ptrdiff_t l = 0; l < size; l++) {
            const uint64_t q = (double_bits){quotient[l] + ROUNDER.number}.word - ROUNDER.word;
            out[l] = centred(total[l] - q * w.p, w.p);
        }
    }
}

/* Spectrum m of `out` = the sum, over the terms and over i + j = m, of limb i of a by limb j of b.
 * The spectra of one element are `size` numbers apart, and `length` numbers of each are done. */
INLINE void convolve_limbs(const double *a, const double *b, double *out, ptrdiff_t terms,
                           ptrdiff_t a_stride, ptrdiff_t b_stride, ptrdiff_t size, ptrdiff_t length,
                           const int count)
{
    for (ptrdiff_t l = 0; l < length; l += 4) {
        lanes sums[2 * MOST_LIMBS - 1];
        for (int m = 0; m < 2 * count - 1; m++)
            sums[m] = (lanes){0};
        const double *x = a + l, *y = b + l;
        for (ptrdiff_t k = 0; k < terms; k++, x += a_stride, y += b_stride)
#pragma GCC unroll 6
            for (int j = 0; j < count; j++) {
                __builtin_prefetch(x + j * size + 16), __builtin_prefetch(y + j * size + 16);
                const lanes v = AT(y + j * size), times_i = SWAP_NEIGHBOURS(v) * (lanes){-1, 1, -1, 1};
#pragma GCC unroll 6
                for (int i = 0; i < count; i++) {
                    const lanes u = AT(x + i * size);
                    sums[i + j] += PICK(u, u, 0, 0, 2, 2) * v;
                    sums[i + j] += PICK(u, u, 1, 1, 3, 3) * times_i;
                }
            }
        for (int m = 0; m < 2 * count - 1; m++)
            AT(out + m * size + l) = sums[m];
    }
}

/* The same, compiled for each number of limbs so that the sums stay in registers. */
DISPATCHED(contract_limbs,
           (const double *a, const double *b, double *out, ptrdiff_t terms, ptrdiff_t a_stride,
            ptrdiff_t b_stride, ptrdiff_t size, ptrdiff_t length, int count),
           (a, b, out, terms, a_stride, b_stride, size, length, count))
{
#define WITH(k) case k: convolve_limbs(a, b, out, terms, a_stride, b_stride, size, length, k); break;
    switch (count) {
    case 1: contract_entry(a, b, out, terms, a_stride, b_stride, length); break;
    WITH(2) WITH(3) WITH(4) WITH(5) WITH(6)
    }
#undef WITH
}

/* The room of one thread. `spectra` has a layer for each limb of a factor, `sums` for each limb of
 * a product, and the other parts have one. `padded` is zero past its input. */
typedef struct { double *padded, *work, *spectrum, *spectra, *sums; } limb_room;

DISPATCHED(forward_padded, (const plan *p, const double *padded, double *work, double *spectrum),
           (p, padded, work, spectrum))
{
    forward(p, padded, (points *)work, spectrum);
}

/* Write the spectrum of each limb of a polynomial. */
static void transform_limbs(cutting c, const plan *p, const limb_room *r, const int64_t *x,
                            ptrdiff_t length, double *spectra)
{
    for (int i = 0; i < c.count; i++) {
        double *spectrum = spectra + layer_size(c, p) * i;
        cut_limb(c, i, x, length, r->padded);
        forward_padded(p, r->padded, r->work, spectrum);
        memset(spectrum + 2 * p->length, 0, 16 * c.gap);
    }
}

/* Add to `out` the first `length` digits of the polynomial whose `count` limbs have these spectra. */
static void add_polynomial(cutting c, weighting w, int count, const plan *p, const limb_room *r,
                           const double *spectra, int64_t *out, ptrdiff_t length)
{
    const ptrdiff_t size = layer_size(c, p);
    for (int i = 0; i < count; i++)
        backward_doubles(p, spectra + size * i, r->work, r->sums + size * i);
    join_sums(w, count, r->sums, size, out, length);
}

/* Add to `out` the N digits from `start` on of x y, where x has N digits and y is fixed.
 * Spectrum (i, j) of `multiples` is that of limb j of 2^(bits i) y mod p. */
static void add_fixed_product(cutting c, weighting w, const plan *p, const limb_room *r,
                              const int64_t *x, const double *multiples, ptrdiff_t start,
                              int64_t *out, ptrdiff_t N)
{
    const ptrdiff_t size = layer_size(c, p);
    transform_limbs(c, p, r, x, N, r->spectra);
    for (int j = 0; j < c.count; j++) {
        contract_entry(r->spectra, multiples + size * j, r->spectrum, c.count, size, size * c.count,
                       2 * p->length);
        backward_doubles(p, r->spectrum, r->work, r->sums + size * j);
    }
    join_sums(w, c.count, r->sums + start, size, out, N);
}

/* The fixed factors of Barrett's method, as `add_fixed_product` reads them. */
typedef struct {
    ptrdiff_t degree;
    plan full, half;
    const double *reciprocal, *minus_f;
} limb_divisor;

/* Write the remainder of the 2N digits x, as remainder.BarrettRemainder finds it. */
DISPATCHED(divide_limbs,
           (cutting c, weighting w, const limb_divisor *d, const limb_room *r,
            const int64_t *restrict x, int64_t *restrict quotient, int64_t *restrict out),
           (c, w, d, r, x, quotient, out))
{
    const ptrdiff_t N = d->degree, wrap = 2 * d->half.length;
    memset(quotient, 0, 8 * N), memcpy(out, x, 8 * N);
    add_fixed_product(c, w, &d->full, r, x + N, d->reciprocal, N - 1, quotient, N);
    for (ptrdiff_t l = wrap; l < 2 * N; l++)
        out[l - wrap] = centred(out[l - wrap] - x[l], w.p);
    add_fixed_product(c, w, &d->half, r, quotient, d->minus_f, 0, out, N);
}
