/* GF(p)[z]/(f) for p < 64: the schoolbook products of schoolbook.h, with one digit to a byte.
 *
 * Elements still come and go with one digit to a word. One instruction of AVX2 multiplies a pair of
 * bytes by another pair and adds the two products, so digits are handled in pairs. Sums start in 16
 * bits, and move to floats before they can overflow. Without AVX2, schoolbook.h does this work. */
#pragma once
#include "schoolbook.h"

/* A table is stored as panels of this many columns. In a panel, each two rows are interleaved. */
#define PANEL 32
#define IN_PANELS(length) (((length) + PANEL - 1) / PANEL * PANEL)
/* The words in the room: an unreduced sum, and the scratch space to make it and to reduce it. */
#define BYTE_ROOM(degree) (2 * IN_PANELS(degree) + 2 * PANEL)

#ifdef __x86_64__
#include <immintrin.h>

/* The room holds a count of terms, the sum, the two factors x and y as bytes, and `pairs`, in which
 * each digit of y is paired with the one before it. */
typedef struct { float *terms, *sum; uint8_t *x, *y; uint16_t *pairs; } byte_room;

INLINE byte_room lay_out_bytes(ptrdiff_t degree, void *room)
{
    const ptrdiff_t size = IN_PANELS(degree);
    float *sum = (float *)room + 8;
    uint8_t *x = (uint8_t *)(sum + 2 * size), *y = x + size + PANEL;
    return (byte_room){room, sum, x, y, (uint16_t *)(y + size + 2 * PANEL) + 2 * PANEL};
}

/* Copy digits from words to bytes. A zero follows them, to complete the last pair. */
WITH_FMA INLINE void to_bytes(uint8_t *restrict out, const uint64_t *restrict x, ptrdiff_t length)
{
    ptrdiff_t i = 0;
    for (; i + 16 <= length; i += 16) {
        __m128i parts[4];
        for (int v = 0; v < 4; v++) {
            const __m128i *two = (const __m128i *)(x + i) + 2 * v;
            parts[v] = _mm_packs_epi32(_mm_loadu_si128(two), _mm_loadu_si128(two + 1));
        }
        _mm_storeu_si128((__m128i *)(out + i), _mm_packus_epi16(_mm_packs_epi32(parts[0], parts[1]),
                                                                 _mm_packs_epi32(parts[2], parts[3])));
    }
    for (; i < length; i++)
        out[i] = x[i];
    out[length] = 0;
}

/* Reduce each x[i] modulo p. Under 2^22 the rounded quotient is off by less than 1, so one
 * correction is enough. */
WITH_FMA INLINE void reduce_floats(float *x, ptrdiff_t length, float p)
{
    const float inverse = 1 / p;
    for (ptrdiff_t i = 0; i < length; i++) {
        const float r = x[i] - p * rintf(x[i] * inverse);
        x[i] = r + (r < 0 ? p : 0);
    }
}

/* out += the sum over i < count of pair i of x, times the pairs from y + i * step on.
 * This covers one panel, or two whose pairs are `gap` apart. */
WITH_FMA INLINE void add_pairs(const word_ring *R, float *out, const uint8_t *x, const uint16_t *y,
                               const ptrdiff_t step, ptrdiff_t count, const int panels, ptrdiff_t gap)
{
    for (ptrdiff_t i = 0; i < count;) {
        const ptrdiff_t end = count - i < R->run ? count : i + R->run;
        shorts sums[4] = {{0}};
#pragma GCC unroll 4
        for (; i < end; i++) {
            int16_t pair;
            memcpy(&pair, x + 2 * i, 2);
            for (int v = 0; v < 2 * panels; v++) {
                const __m256i row = _mm256_loadu_si256((const __m256i *)(y + i * step + v / 2 * gap) + v % 2);
                sums[v] += (shorts)_mm256_maddubs_epi16(_mm256_set1_epi16(pair), row);
            }
        }
        for (int v = 0; v < 4 * panels; v++) {
            const __m256i whole = (__m256i)sums[v / 2];
            const __m128i half = v % 2 ? _mm256_extracti128_si256(whole, 1) : _mm256_castsi256_si128(whole);
            const __m256 totals = _mm256_cvtepi32_ps(_mm256_cvtepu16_epi32(half));
            _mm256_storeu_ps(out + 8 * v, _mm256_loadu_ps(out + 8 * v) + totals);
        }
    }
}

WITH_FMA static void byte_accumulate(const word_ring *R, void *room, const uint64_t *a, const uint64_t *b)
{
    const ptrdiff_t N = R->degree, m = digits_in(a, N), n = digits_in(b, N);
    const byte_room w = lay_out_bytes(N, room);
    if (!m || !n)
        return;
    if (++*w.terms > R->capacity)
        reduce_floats(w.sum, 2 * IN_PANELS(N), R->p), *w.terms = 1;
    to_bytes(w.x, a, m), to_bytes(w.y + 1, b, N);
    const uint8_t *restrict y = w.y + 1;
    uint16_t *restrict pairs = w.pairs; /* with two panels of zeros on each side */
    for (ptrdiff_t j = 0; j < IN_PANELS(N + 1); j++)
        pairs[j] = y[j] | y[j - 1] << 8;
    for (ptrdiff_t k = 0; k < m + n - 1; k += 2 * PANEL) {
        const ptrdiff_t first = k < n ? 0 : (k - n + 1) & ~1, end = k + 2 * PANEL < m ? k + 2 * PANEL : m;
        add_pairs(R, w.sum + k, w.x + first, w.pairs + k - first, -2, (end - first + 1) / 2, 2, PANEL);
    }
}

/* out = w.sum + w.x * table modulo p, for `count` digits of w.x and a table of `rows` rows, stored
 * in panels. Clear w.sum. */
WITH_FMA INLINE void byte_apply(const word_ring *R, byte_room w, ptrdiff_t count, const uint16_t *table,
                                ptrdiff_t rows, uint64_t *restrict out)
{
    const ptrdiff_t N = R->degree;
    const ptrdiff_t height = (rows + 1) / 2, pairs = (count + 1) / 2;
    for (ptrdiff_t k = 0; k < N; k += 2 * PANEL)
        if (N - k > PANEL)
            add_pairs(R, w.sum + k, w.x, table + k * height, PANEL, pairs, 2, PANEL * height);
        else
            add_pairs(R, w.sum + k, w.x, table + k * height, PANEL, pairs, 1, 0);
    reduce_floats(w.sum, IN_PANELS(N), R->p);
    for (ptrdiff_t i = 0; i < N; i++)
        out[i] = (uint32_t)(int32_t)w.sum[i];
    memset(w.sum, 0, 8 * IN_PANELS(N));
}

WITH_FMA static void byte_finish(const word_ring *R, void *room, uint64_t *out)
{
    const ptrdiff_t N = R->degree;
    const byte_room w = lay_out_bytes(N, room);
    float *restrict top = w.sum + N;
    uint8_t *restrict x = w.x;
    reduce_floats(top, IN_PANELS(N), R->p), *w.terms = 0;
    for (ptrdiff_t i = 0; i < IN_PANELS(N); i++)
        x[i] = (int32_t)top[i];
    byte_apply(R, w, N - 1, R->table, N, out);
}

WITH_FMA static void byte_combine(const word_ring *R, void *room, const uint64_t *x, ptrdiff_t count,
                                  const uint16_t *table, ptrdiff_t rows, uint64_t *out)
{
    const byte_room w = lay_out_bytes(R->degree, room);
    to_bytes(w.x, x, count);
    byte_apply(R, w, count, table, rows, out);
}
#else /* never called: `has_fma` is false */
#define byte_accumulate(...) ((void)0)
#define byte_finish(...) ((void)0)
#define byte_combine(...) ((void)0)
#endif
