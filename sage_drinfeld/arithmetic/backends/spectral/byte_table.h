/* Products by a table of digits modulo a tiny prime, one digit to a byte.
 *
 * This needs AVX2. Its twin everywhere else is BLAS, through panels.py. */
#pragma once
#include "../../instructions.h"

#define PANEL 32 /* columns of a panel, which holds its rows in pairs */
#define TILE_ROWS 4

#ifdef __x86_64__
#include <immintrin.h>

/* `x` has each pair of digits twice. Sums of `run` pairs fit in 16 bits. */
WITH_FMA INLINE void byte_tile(const uint32_t *x, const int8_t *panel, ptrdiff_t pairs,
                               ptrdiff_t run, float *out, ptrdiff_t stride, const int rows)
{
    for (ptrdiff_t start = 0; start < pairs; start += run) {
        shorts sums[TILE_ROWS][2];
        for (int i = 0; i < rows; i++)
            sums[i][0] = sums[i][1] = (shorts){0};
        for (ptrdiff_t k = start, end = pairs - start < run ? pairs : start + run; k < end; k++)
            for (int v = 0; v < 2; v++) {
                const __m256i y = _mm256_loadu_si256((const __m256i *)panel + 2 * k + v);
                for (int i = 0; i < rows; i++)
                    sums[i][v] += (shorts)_mm256_maddubs_epi16(_mm256_set1_epi32(x[i * pairs + k]), y);
            }
        for (int i = 0; i < rows; i++) {
            int16_t totals[PANEL];
            _mm256_storeu_si256((__m256i *)totals, (__m256i)sums[i][0]);
            _mm256_storeu_si256((__m256i *)totals + 1, (__m256i)sums[i][1]);
            for (int j = 0; j < PANEL; j++)
                out[i * stride + j] += totals[j];
        }
    }
}

/* out += x * panel */
WITH_FMA static inline void byte_panel(const uint32_t *x, ptrdiff_t rows, const int8_t *panel,
                                       ptrdiff_t pairs, ptrdiff_t run, float *out, ptrdiff_t stride)
{
    for (; rows >= TILE_ROWS; rows -= TILE_ROWS, x += TILE_ROWS * pairs, out += TILE_ROWS * stride)
        byte_tile(x, panel, pairs, run, out, stride, TILE_ROWS);
    if (rows == 3)
        byte_tile(x, panel, pairs, run, out, stride, 3);
    else if (rows == 2)
        byte_tile(x, panel, pairs, run, out, stride, 2);
    else if (rows == 1)
        byte_tile(x, panel, pairs, run, out, stride, 1);
}
#else
#define byte_panel(...) ((void)0) /* never called: `has_fma` is false */
#endif

/* Lay out centred digits for the product, as digits in range(p). The rest is zero. */
static inline void byte_pairs(const float *x, ptrdiff_t count, int p, uint32_t *out)
{
    for (ptrdiff_t i = 0; i < count; i++) {
        const int digit = (int)x[i] + (x[i] < 0 ? p : 0);
        out[i / 2] |= digit * 0x10001 << 8 * (i % 2);
    }
}
