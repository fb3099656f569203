/* Arithmetic in GF(2)[z]/(f). A polynomial is an array of blocks, each of 128 coefficients.
 *
 * Products are added into an unreduced `sum`, which is reduced modulo f once, at the end. Where
 * `fast` is true, a function uses the processor's instruction for carry-less products, that is,
 * for products of two words as polynomials. Otherwise it uses `portable_product`. */
#pragma once
#include <string.h>

#include "../../instructions.h"

typedef uint64_t block __attribute__((vector_size(16), aligned(8), may_alias));

#include "wide.h"

/* The nonzero blocks of a polynomial. `places` has their indices among all its blocks. */
typedef struct {
    ptrdiff_t count;
    const int64_t *places;
    const block *blocks;
} sparse_polynomial;

/* An element has `length` blocks. `reciprocal` is the quotient of z^(256 length) by f.
 *
 * Reduction is quicker if g = f - z^degree has at most half the degree of f. If such a g has at
 * most 4 terms, `terms` counts them and `exponents` lists them, highest first. If it fits in one
 * word, `tail` is that word. Otherwise `terms`, or `tail`, is 0. */
typedef struct {
    ptrdiff_t length;
    sparse_polynomial f, reciprocal;
    ptrdiff_t degree, terms, exponents[4];
    uint64_t tail;
} binary_ring;

/* The blocks for an unreduced sum, which has 2 * length of them, and the scratch space after it. */
#define BINARY_ROOM(length) (8 * (length) + 128)
#define UNROLLED_BLOCKS 9
#define KARATSUBA_BLOCKS (has_wide_carryless ? WIDE_BLOCKS + 1 : UNROLLED_BLOCKS)

/* A carry-less product, from integer products. Each factor is split into five parts, which keep
 * every fifth bit. In a product of two parts, no carry then reaches the next bit that counts. */
static block portable_product(uint64_t a, uint64_t b)
{
    const uint64_t comb = 0x1084210842108421;
    unsigned __int128 sum = 0;
    for (int k = 0; k < 5; k++) {
        unsigned __int128 part = 0;
        for (int i = 0; i < 5; i++)
            part ^= (unsigned __int128)(a & comb << i) * (b & comb << (k + 5 - i) % 5);
        sum |= part & ((unsigned __int128)comb << 65 | comb) << k;
    }
    return (block){(uint64_t)sum, (uint64_t)(sum >> 64)};
}

/* c = the carry-less product of the low words, or the high words, of a and b. These are assembly
 * because intrinsics need a compiler flag, which would allow the instructions in portable code. */
#if defined(__x86_64__) && defined(__AVX__)
#define LOWS(c, a, b) __asm__("vpclmulqdq $0, %2, %1, %0" : "=x"(c) : "x"(a), "x"(b))
#define HIGHS(c, a, b) __asm__("vpclmulqdq $17, %2, %1, %0" : "=x"(c) : "x"(a), "x"(b))
#elif defined(__x86_64__)
#define LOWS(c, a, b) __asm__("pclmulqdq $0, %2, %0" : "=x"(c) : "0"(a), "x"(b))
#define HIGHS(c, a, b) __asm__("pclmulqdq $17, %2, %0" : "=x"(c) : "0"(a), "x"(b))
#elif defined(__aarch64__)
#define ON_ARM(text, c, a, b) __asm__(".arch_extension aes\n" text : "=w"(c) : "w"(a), "w"(b))
#define LOWS(c, a, b) ON_ARM("pmull %0.1q, %1.1d, %2.1d", c, a, b)
#define HIGHS(c, a, b) ON_ARM("pmull2 %0.1q, %1.2d, %2.2d", c, a, b)
#else
#define LOWS(c, a, b) c = portable_product(a[0], b[0])
#define HIGHS(c, a, b) c = portable_product(a[1], b[1])
#endif

INLINE block product_of_lows(block a, block b, const int fast)
{
    block c;
    if (!fast)
        return portable_product(a[0], b[0]);
    LOWS(c, a, b);
    return c;
}

INLINE block product_of_highs(block a, block b, const int fast)
{
    block c;
    if (!fast)
        return portable_product(a[1], b[1]);
    HIGHS(c, a, b);
    return c;
}

/* A sum of products of blocks, as the three parts of Karatsuba's formula. */
typedef struct { block low, middle, high; } parts;

INLINE void add_parts(parts *sum, block a, block b, const int fast)
{
    sum->low ^= product_of_lows(a, b, fast);
    sum->high ^= product_of_highs(a, b, fast);
    sum->middle ^= product_of_lows(a ^ (block){a[1], a[0]}, b ^ (block){b[1], b[0]}, fast);
}

/* Add the lower block of the sum and `carry` to `out`, and return the higher block. */
INLINE block settle(block *out, parts sum, block carry)
{
    const block middle = sum.middle ^ sum.low ^ sum.high;
    *out ^= carry ^ sum.low ^ (block){0, middle[0]};
    return sum.high ^ (block){middle[1], 0};
}

/* out += a * b, where neither is empty. */
INLINE void schoolbook(block *out, const block *a, ptrdiff_t m, const block *b, ptrdiff_t n,
                       const int fast)
{
    block carry = {0};
    for (ptrdiff_t k = 0; k < m + n - 1; k++) {
        parts sum = {{0}, {0}, {0}};
        for (ptrdiff_t i = k < n ? 0 : k - n + 1, end = k < m ? k + 1 : m; i < end; i++)
            add_parts(&sum, a[i], b[k - i], fast);
        carry = settle(out + k, sum, carry);
    }
    out[m + n - 1] ^= carry;
}

/* out += a * b, on n < UNROLLED_BLOCKS blocks each. This is twice as fast as `schoolbook`. */
INLINE void unrolled(block *out, const block *a, const block *b, const int n)
{
    block carry = {0};
#pragma GCC unroll 15
    for (int k = 0; k < 2 * n - 1; k++) {
        parts sum = {{0}, {0}, {0}};
#pragma GCC unroll 8
        for (int i = 0; i < n; i++)
            if (i <= k && k - i < n)
                add_parts(&sum, a[i], b[k - i], 1);
        carry = settle(out + k, sum, carry);
    }
    out[2 * n - 1] ^= carry;
}

static void add_short_product(block *restrict out, const block *a, const block *b, ptrdiff_t n)
{
    if (has_wide_carryless && n >= NARROW_BLOCKS) {
        add_wide_product(out, a, b, n);
        return;
    }
    switch (has_carryless ? n : 0) {
#define CASE(n) case n: unrolled(out, a, b, n); break;
    CASE(1) CASE(2) CASE(3) CASE(4) CASE(5) CASE(6) CASE(7) CASE(8)
    default: schoolbook(out, a, n, b, n, 0);
    }
}

/* out = a * b, on `n` blocks each. */
static void karatsuba(block *out, const block *a, const block *b, ptrdiff_t n, block *room)
{
    if (n < KARATSUBA_BLOCKS) {
        memset(out, 0, 2 * n * sizeof(block));
        add_short_product(out, a, b, n);
        return;
    }
    const ptrdiff_t low = (n + 1) / 2, high = n - low;
    block *x = room, *y = room + low, *middle = room + 2 * low;
    x[low - 1] = a[low - 1], y[low - 1] = b[low - 1];
    for (ptrdiff_t i = 0; i < high; i++)
        x[i] = a[i] ^ a[low + i], y[i] = b[i] ^ b[low + i];
    karatsuba(middle, x, y, low, room + 4 * low);
    karatsuba(out, a, b, low, room + 4 * low);
    karatsuba(out + 2 * low, a + low, b + low, high, room + 4 * low);
    for (ptrdiff_t i = 0; i < 2 * low; i++)
        middle[i] ^= out[i];
    for (ptrdiff_t i = 0; i < 2 * high; i++)
        middle[i] ^= out[2 * low + i];
    for (ptrdiff_t i = 0; i < 2 * low; i++)
        out[low + i] ^= middle[i];
}

INLINE ptrdiff_t blocks_in(const block *a, ptrdiff_t n)
{
    while (n && !(a[n - 1][0] | a[n - 1][1]))
        n--;
    return n;
}

/* sum += a * b, for two elements of the ring. */
static void binary_accumulate(const binary_ring *R, block *sum, const block *a, const block *b)
{
    const ptrdiff_t m = blocks_in(a, R->length), n = blocks_in(b, R->length), top = m > n ? m : n;
    if (!m || !n)
        return;
    const int is_even = 2 * m > top && 2 * n > top;
    if (is_even && top < KARATSUBA_BLOCKS)
        add_short_product(sum, a, b, top);
    else if (is_even) {
        block *product = sum + 2 * R->length;
        karatsuba(product, a, b, top, product + 2 * top);
        for (ptrdiff_t i = 0; i < 2 * top; i++)
            sum[i] ^= product[i];
    } else if (has_carryless)
        schoolbook(sum, a, m, b, n, 1);
    else
        schoolbook(sum, a, m, b, n, 0);
}

/* out += c * a, on `n` blocks of `a` and one more of `out`. */
INLINE void add_multiple(block *out, block c, const block *a, ptrdiff_t n, const int fast)
{
    if (fast && has_wide_carryless && n >= NARROW_BLOCKS) {
        add_wide_multiple(out, c, a, n & -2);
        out += n & -2, a += n & -2, n &= 1;
    }
    block carry = {0};
    for (ptrdiff_t i = 0; i < n; i++) {
        parts sum = {{0}, {0}, {0}};
        add_parts(&sum, a[i], c, fast);
        carry = settle(out + i, sum, carry);
    }
    out[n] ^= carry;
}

/* out = the sum modulo any f, and clear the sum. This is Barrett's method. It splits the sum at a
 * whole number of blocks, so that no bits need shifting. */
INLINE void take_remainder(const binary_ring *R, block *sum, block *out, const int fast)
{
    const ptrdiff_t n = R->length;
    block *quotient = sum + 2 * n + 1; /* quotient[-1] receives a part that is discarded */
    for (ptrdiff_t i = -1; i <= n; i++)
        quotient[i] = (block){0};
    for (ptrdiff_t k = 0; k < R->reciprocal.count; k++) {
        const ptrdiff_t j = R->reciprocal.places[k];
        add_multiple(quotient - 1, R->reciprocal.blocks[k], sum + 2 * n - 1 - j, j + 1, fast);
    }
    for (ptrdiff_t k = 0; k < R->f.count; k++)
        add_multiple(sum + R->f.places[k], R->f.blocks[k], quotient, n - R->f.places[k], fast);
    for (ptrdiff_t i = 0; i < n; i++)
        out[i] = sum[i], sum[i] = sum[n + i] = (block){0};
}

/* x += y * z^shift, where y has `words` words and x has room for one more. */
INLINE void add_shifted(uint64_t *restrict x, const uint64_t *restrict y, ptrdiff_t words,
                        ptrdiff_t shift)
{
    const int bits = shift % 64;
    uint64_t carry = 0;
    x += shift / 64;
    for (ptrdiff_t i = 0; i < words; i++)
        x[i] ^= y[i] << bits | carry, carry = y[i] >> 1 >> (63 - bits);
    x[words] ^= carry;
}

/* out = the sum modulo an f whose lower terms are in `exponents`, and clear the sum. Each pass
 * replaces z^degree by those terms. They have at most half that degree, so two passes suffice. */
INLINE void fold(const binary_ring *R, uint64_t *sum, uint64_t *out)
{
    const ptrdiff_t N = R->degree, words = 2 * R->length;
    const int bits = N % 64;
    uint64_t *top = sum + N / 64, *high = sum + 2 * words + 2;
    sum[2 * words] = 0; /* this word is read below, and a product may have used it as scratch */
    for (ptrdiff_t pass = 0, count = (N + 63) / 64; pass < 2; pass++) {
        uint64_t below = top[0];
        top[0] &= ((uint64_t)1 << bits) - 1;
        for (ptrdiff_t i = 0; i < count; i++) {
            const uint64_t above = top[i + 1];
            high[i] = below >> bits | above << 1 << (63 - bits), below = above, top[i + 1] = 0;
        }
        for (ptrdiff_t k = 0; k < R->terms; k++)
            add_shifted(sum, high, count, R->exponents[k]);
        count = (R->exponents[0] + 63) / 64;
    }
    for (ptrdiff_t i = 0; i < words; i++)
        out[i] = sum[i], sum[i] = 0;
}

/* out = the sum modulo f = z^degree + tail, by carry-less products with `tail`. Clear the sum. */
INLINE void fold_by_word(const binary_ring *R, uint64_t *sum, uint64_t *out)
{
    const ptrdiff_t N = R->degree, count = (N + 63) / 64;
    const int bits = N % 64;
    const block tail = {R->tail, 0};
    uint64_t *top = sum + N / 64, below = top[0], last = 0;
    block product = {0};
    sum[4 * R->length] = 0; /* this word is read below, and a product may have used it as scratch */
    top[0] &= ((uint64_t)1 << bits) - 1;
    for (ptrdiff_t i = 0; i < count; i++) {
        const uint64_t above = top[i + 1], high = below >> bits | above << 1 << (63 - bits);
        product = product_of_lows((block){high, 0}, tail, 1) ^ (block){product[1], 0};
        out[i] = last = sum[i] ^ product[0], below = above, sum[i] = top[i + 1] = 0;
    }
    const uint64_t excess = bits ? last >> bits | product[1] << (64 - bits) : product[1];
    if (bits)
        out[count - 1] &= ((uint64_t)1 << bits) - 1;
    if (count % 2)
        out[count] = 0;
    product = product_of_lows((block){excess, 0}, tail, 1);
    out[0] ^= product[0], out[1] ^= product[1];
}

/* Put the remainder of the sum in `out`, and clear the sum. */
static void binary_finish(const binary_ring *R, block *sum, block *out)
{
    if (R->tail && has_carryless)
        fold_by_word(R, (uint64_t *)sum, (uint64_t *)out);
    else if (R->terms)
        fold(R, (uint64_t *)sum, (uint64_t *)out);
    else if (has_carryless)
        take_remainder(R, sum, out, 1);
    else
        take_remainder(R, sum, out, 0);
}

/* out = a^2 modulo f. `sum` is zero before and after. `out` may be `a`. */
static void binary_square(const binary_ring *R, block *sum, const block *a, block *out)
{
    for (ptrdiff_t i = 0; i < R->length; i++) {
        sum[2 * i] = product_of_lows(a[i], a[i], has_carryless);
        sum[2 * i + 1] = product_of_highs(a[i], a[i], has_carryless);
    }
    binary_finish(R, sum, out);
}

/* out += row first + i of `table`, for each bit i that is set in `chosen`. A row has `words` words.
 * Only its first `blocks` blocks are added, few enough for their sums to stay in registers. */
INLINE void add_rows(uint64_t *out, const uint64_t *table, uint64_t chosen, ptrdiff_t first,
                     ptrdiff_t words, const int blocks)
{
    block sums[5] = {{0}};
    for (; chosen; chosen &= chosen - 1)
        for (int i = 0; i < blocks; i++)
            sums[i] ^= ((const block *)(table + (first + __builtin_ctzll(chosen)) * words))[i];
    for (int i = 0; i < blocks; i++)
        ((block *)out)[i] ^= sums[i];
}

/* out = the sum of the rows i < count of `table` for which bit start + i of x is set. */
DISPATCHED(binary_combine,
           (ptrdiff_t words, const uint64_t *x, ptrdiff_t start, ptrdiff_t count,
            const uint64_t *restrict table, uint64_t *restrict out),
           (words, x, start, count, table, out))
{
    memset(out, 0, 8 * words);
    for (ptrdiff_t w = start / 64; 64 * w < start + count; w++) {
        const ptrdiff_t first = 64 * w - start;
        uint64_t chosen = first < 0 ? x[w] >> -first << -first : x[w];
        if (count - first < 64)
            chosen &= ((uint64_t)1 << (count - first)) - 1;
        ptrdiff_t i = 0;
        for (; i + 10 <= words; i += 10)
            add_rows(out + i, table + i, chosen, first, words, 5);
        for (; i + 6 <= words; i += 6)
            add_rows(out + i, table + i, chosen, first, words, 3);
        for (; i < words; i += 2)
            add_rows(out + i, table + i, chosen, first, words, 1);
    }
}

static ptrdiff_t binary_degree(const uint64_t *x, ptrdiff_t at_most)
{
    for (ptrdiff_t w = at_most / 64; w >= 0; w--)
        if (x[w])
            return 64 * w + 63 - __builtin_clzll(x[w]);
    return -1;
}
