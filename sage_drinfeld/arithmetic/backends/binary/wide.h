/* Products of polynomials over GF(2) in registers of 256 bits, for carryless.h.
 *
 * A block is 128 coefficients, and a register holds a pair of consecutive blocks. The product of
 * two blocks takes three carry-less products of words, by Karatsuba's formula: of their low words,
 * of their high words, and of their folds. The fold of a block is the sum of its two words. */
#pragma once

/* These routines serve from NARROW_BLOCKS blocks on. A product may have up to WIDE_BLOCKS. */
#define NARROW_BLOCKS 4
#define WIDE_BLOCKS 16

#ifdef WITH_WIDE_CARRYLESS
#include <immintrin.h>

typedef struct { __m256i low, middle, high; } wide_parts;

#define PAIR_AT(pointer) _mm256_loadu_si256((const __m256i *)(pointer))
#define TWICE(x) _mm256_broadcastsi128_si256((__m128i)(x))
#define FOLDS(x) ((x) ^ _mm256_shuffle_epi32(x, 0x4e))

WITH_WIDE_CARRYLESS INLINE void add_wide_parts(wide_parts *sum, __m256i x, __m256i y)
{
    sum->low ^= _mm256_clmulepi64_epi128(x, y, 0);
    sum->high ^= _mm256_clmulepi64_epi128(x, y, 17);
    sum->middle ^= _mm256_clmulepi64_epi128(FOLDS(x), FOLDS(y), 0);
}

/* Add to out[0] and out[1] their share of two sums of products, and of the two before them. `carry`
 * has the higher block of each of those earlier sums. Return the higher blocks of these. */
WITH_WIDE_CARRYLESS INLINE __m256i settle_pair(block *out, wide_parts sum, __m256i carry)
{
    const __m256i middle = sum.middle ^ sum.low ^ sum.high;
    const __m256i higher = sum.high ^ _mm256_bsrli_epi128(middle, 8);
    const __m256i lower = sum.low ^ _mm256_bslli_epi128(middle, 8);
    const __m256i carried = _mm256_permute2x128_si256(carry, higher, 0x21);
    _mm256_storeu_si256((__m256i *)out, PAIR_AT(out) ^ lower ^ carried);
    return higher;
}

/* out += a * b, on `n` blocks each. */
WITH_WIDE_CARRYLESS INLINE void wide_product(block *restrict out, const block *a, const block *b,
                                             const int n)
{
    /* pairs[j] holds b[j - 1] and b[j], with zeros outside b. */
    __m256i pairs[WIDE_BLOCKS + 1], carry = {0};
    pairs[0] = _mm256_inserti128_si256(carry, (__m128i)b[0], 1);
    for (int j = 1; j < n; j++)
        pairs[j] = PAIR_AT(b + j - 1);
    pairs[n] = _mm256_inserti128_si256(carry, (__m128i)b[n - 1], 0);
#pragma GCC unroll 16
    for (int k = 0; k < 2 * n; k += 2) {
        wide_parts sum = {{0}, {0}, {0}};
#pragma GCC unroll 16
        for (int i = 0; i < n; i++)
            if (i <= k + 1 && k - i < n)
                add_wide_parts(&sum, TWICE(a[i]), pairs[k - i + 1]);
        carry = settle_pair(out + k, sum, carry);
    }
}

WITH_WIDE_CARRYLESS static void add_wide_product(block *restrict out, const block *a,
                                                 const block *b, ptrdiff_t n)
{
#define WITH(n) case n: wide_product(out, a, b, n); break;
    switch (n) {
    WITH(4) WITH(5) WITH(6) WITH(7) WITH(8) WITH(9) WITH(10)
    WITH(11) WITH(12) WITH(13) WITH(14) WITH(15) WITH(16)
    }
#undef WITH
}

/* out += c * a, on an even number `n` of blocks of `a`, and one more of `out`. */
WITH_WIDE_CARRYLESS static void add_wide_multiple(block *out, block c, const block *a, ptrdiff_t n)
{
    __m256i carry = {0};
    for (ptrdiff_t i = 0; i < n; i += 2) {
        wide_parts sum = {{0}, {0}, {0}};
        add_wide_parts(&sum, TWICE(c), PAIR_AT(a + i));
        carry = settle_pair(out + i, sum, carry);
    }
    out[n] ^= (block)_mm256_extracti128_si256(carry, 1);
}
#else /* has_wide_carryless is always false */
#define add_wide_product(out, a, b, n)
#define add_wide_multiple(out, c, a, n)
#endif
