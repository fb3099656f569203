/* Matrices over GF(2). A row is a run of words, and bit j of word w is in column 64 w + j. */
#pragma once
#include <string.h>

#include "../instructions.h"

/* `height` rows of `words` words each, whose starts are `step` words apart. */
typedef struct { uint64_t *start; ptrdiff_t height, words, step; } bit_matrix;
#define ROW(M, i) ((M).start + (i) * (M).step)

typedef uint64_t strip __attribute__((vector_size(32), aligned(8)));

/* The words of a row that one pass of `add_by_tables` handles, and the words in its tables. */
enum { PANEL_WORDS = 16, TABLE_WORDS = 8 * 256 * PANEL_WORDS };

INLINE void add_row(uint64_t *restrict x, const uint64_t *restrict y, ptrdiff_t words)
{
    for (ptrdiff_t w = 0; w < words; w++)
        x[w] ^= y[w];
}

/* out += word w of the rows of A, times the 64 rows of B that it selects from. */
DISPATCHED(add_by_rows, (bit_matrix out, bit_matrix A, ptrdiff_t w, bit_matrix B), (out, A, w, B))
{
    for (ptrdiff_t i = 0; i < A.height; i++) {
        uint64_t *x = ROW(out, i);
        ptrdiff_t k = 0;
        for (; k + 16 <= out.words; k += 16) {
            strip sum[4] = {{0}};
            for (uint64_t chosen = ROW(A, i)[w]; chosen; chosen &= chosen - 1)
                for (int v = 0; v < 4; v++)
                    sum[v] ^= ((strip *)(ROW(B, 64 * w + __builtin_ctzll(chosen)) + k))[v];
            for (int v = 0; v < 4; v++)
                ((strip *)(x + k))[v] ^= sum[v];
        }
        for (uint64_t chosen = ROW(A, i)[w]; chosen; chosen &= chosen - 1)
            add_row(x + k, ROW(B, 64 * w + __builtin_ctzll(chosen)) + k, out.words - k);
    }
}

/* The same by the method of the four Russians: for each byte of the word, `tables` gets all 256
 * sums of its 8 rows of B. That pays when A has many rows. */
DISPATCHED(add_by_tables, (bit_matrix out, bit_matrix A, ptrdiff_t w, bit_matrix B, uint64_t *tables),
           (out, A, w, B, tables))
{
    enum { STRIPS = PANEL_WORDS / 4 };
    strip (*sums)[256][STRIPS] = (void *)tables;
    for (ptrdiff_t k = 0; k < out.words; k += PANEL_WORDS) {
        const ptrdiff_t words = out.words - k < PANEL_WORDS ? out.words - k : PANEL_WORDS;
        for (int byte = 0; byte < 8; byte++) {
            memset(sums[byte][0], 0, sizeof sums[0][0]);
            for (int bit = 0; bit < 8 && 64 * w + 8 * byte + bit < B.height; bit++) {
                strip row[STRIPS] = {{0}};
                memcpy(row, ROW(B, 64 * w + 8 * byte + bit) + k, 8 * words);
                for (int j = 0; j < 1 << bit; j++)
                    for (int v = 0; v < STRIPS; v++)
                        sums[byte][j + (1 << bit)][v] = sums[byte][j][v] ^ row[v];
            }
        }
        for (ptrdiff_t i = 0; i < A.height; i++) {
            strip sum[STRIPS] = {{0}};
            for (int byte = 0; byte < 8; byte++)
                for (int v = 0; v < STRIPS; v++)
                    sum[v] ^= sums[byte][ROW(A, i)[w] >> 8 * byte & 255][v];
            if (words == PANEL_WORDS)
                for (int v = 0; v < STRIPS; v++)
                    ((strip *)(ROW(out, i) + k))[v] ^= sum[v];
            else
                add_row(ROW(out, i) + k, (uint64_t *)sum, words);
        }
    }
}

/* Write word w of every row of `out`, from the 64 rows of M that become it under transposition. */
static void transpose_rows(bit_matrix out, bit_matrix M, ptrdiff_t w)
{
    for (ptrdiff_t k = 0; k < M.words; k++) {
        uint64_t x[64] = {0}, mask = 0xffffffff;
        for (ptrdiff_t i = 0; i < 64 && 64 * w + i < M.height; i++)
            x[i] = ROW(M, 64 * w + i)[k];
        /* Exchange the two corners of each square, from the largest squares down. */
        for (int size = 32; size; size /= 2, mask ^= mask << size)
            for (int start = 0; start < 64; start += 2 * size)
                for (int i = start; i < start + size; i++) {
                    const uint64_t change = (x[i] >> size ^ x[i + size]) & mask;
                    x[i] ^= change << size, x[i + size] ^= change;
                }
        for (ptrdiff_t i = 0; i < 64 && 64 * k + i < out.height; i++)
            ROW(out, 64 * k + i)[w] = x[i];
    }
}

/* Add the `count` columns of M that `columns` lists to those of `out` from `start` on. Consecutive
 * columns move together, as far as they stay in one word on both sides. */
static void add_columns(bit_matrix out, ptrdiff_t start, bit_matrix M, const int64_t *columns,
                        ptrdiff_t count)
{
    for (ptrdiff_t top = 0; top < M.height; top += 256)
        for (ptrdiff_t j = 0, run; j < count; j += run) {
            const size_t from = columns[j], to = start + j;
            const ptrdiff_t most = 64 - (from % 64 > to % 64 ? from % 64 : to % 64);
            for (run = 1; run < most && j + run < count && columns[j + run] == columns[j] + run;)
                run++;
            const uint64_t mask = UINT64_MAX >> (64 - run);
            for (ptrdiff_t i = top; i < top + 256 && i < M.height; i++)
                ROW(out, i)[to / 64] ^= (ROW(M, i)[from / 64] >> from % 64 & mask) << to % 64;
        }
}

/* Clear the first nonzero column of row i from every other row. Set `pivot` to that column, or
 * to -1 if it is not under `width`. */
DISPATCHED(clear_column, (bit_matrix M, ptrdiff_t i, ptrdiff_t width, int64_t *pivot),
           (M, i, width, pivot))
{
    const uint64_t *row = ROW(M, i);
    ptrdiff_t w = 0, end = M.words;
    while (w < M.words && !row[w])
        w++;
    *pivot = w < M.words ? 64 * w + __builtin_ctzll(row[w]) : width;
    if (*pivot >= width) {
        *pivot = -1;
        return;
    }
    while (!row[end - 1])
        end--;
    for (ptrdiff_t j = 0; j < M.height; j++)
        if (j != i && ROW(M, j)[w] >> *pivot % 64 & 1)
            add_row(ROW(M, j) + w, row + w, end - w);
}
