/* GF(p)[z]/(f) for p < 2^62, by schoolbook products. Each digit (coefficient in z) is one word.
 *
 * Products are added into an unreduced sum, in scratch space called the room. A prime is narrow if
 * that sum is exact in doubles. Otherwise it is wide, and a coefficient of the sum has three words.
 * For each kind of prime there are `accumulate`, `finish` and `combine`, which
 * ../broadcast/_broadcast.pxd describes. */
#pragma once
#include <string.h>

#include "../../linear/digits.h"

typedef struct {
    ptrdiff_t degree;
    uint64_t p;
    int is_narrow;
    /* For a narrow p, how many products of elements a sum holds exactly. For a wide p, how many
     * products of digits can be added in 128 bits. */
    ptrdiff_t capacity;
    ptrdiff_t run;     /* for byte_products.h: the pairs of products of digits that 16 bits hold */
    shoup places[3];   /* 1, 2^64 and 2^128 modulo p */
    const void *table; /* z^degree, z^(degree + 1), ... modulo f, laid out for `combine` */
} word_ring;

#define RUN_OF_DIGITS 16
#define PADDED(length) (((length) + RUN_OF_DIGITS - 1) / RUN_OF_DIGITS * RUN_OF_DIGITS)
/* The words in the room: an unreduced sum, and the scratch space to make it and to reduce it. */
#define WORD_ROOM(degree) (8 * PADDED(degree) + 4 * RUN_OF_DIGITS)

static void set_places(word_ring *R)
{
    for (uint64_t i = 0, c = 1; i < 3; i++, c = ((wide)c << 64) % R->p)
        R->places[i] = as_factor(c, R->p);
}

/* Narrow primes. The room holds a count of terms, the sum, and two factors as doubles. */

typedef struct { double *terms, *sum, *x, *y; } narrow_room;

INLINE narrow_room lay_out_narrow(ptrdiff_t degree, void *room)
{
    double *sum = (double *)room + RUN_OF_DIGITS, *x = sum + 2 * PADDED(degree);
    return (narrow_room){room, sum, x, x + PADDED(degree) + RUN_OF_DIGITS};
}

INLINE void to_doubles(double *restrict out, const uint64_t *restrict x, ptrdiff_t length)
{
    for (ptrdiff_t i = 0; i < length; i++)
        out[i] = (int32_t)x[i];
}

/* Reduce each x[i] modulo p. Under 2^51 the rounded quotient is off by less than 1, so one
 * correction is enough. */
INLINE void reduce_doubles(double *x, ptrdiff_t length, double p)
{
    const double inverse = 1 / p;
    for (ptrdiff_t i = 0; i < length; i++) {
        const double r = x[i] - p * rint(x[i] * inverse);
        x[i] = r + (r < 0 ? p : 0);
    }
}

/* out[0:16] += the sum over i < count of x[i] * y[i * step : i * step + 16] */
INLINE void add_run(double *out, const double *x, const double *y, ptrdiff_t step, ptrdiff_t count)
{
    lanes even[4], odd[4] = {{0}};
    for (int v = 0; v < 4; v++)
        even[v] = AT(out + 4 * v);
    ptrdiff_t i = 0;
    for (; i + 1 < count; i += 2, y += 2 * step)
        for (int v = 0; v < 4; v++)
            even[v] += x[i] * AT(y + 4 * v), odd[v] += x[i + 1] * AT(y + step + 4 * v);
    for (int v = 0; v < 4; v++)
        AT(out + 4 * v) = i < count ? even[v] + odd[v] + x[i] * AT(y + 4 * v) : even[v] + odd[v];
}

DISPATCHED(narrow_accumulate, (const word_ring *R, void *room, const uint64_t *a, const uint64_t *b),
           (R, room, a, b))
{
    const ptrdiff_t N = R->degree, m = digits_in(a, N), n = digits_in(b, N);
    const narrow_room w = lay_out_narrow(N, room);
    if (!m || !n)
        return;
    if (++*w.terms > R->capacity)
        reduce_doubles(w.sum, 2 * PADDED(N), R->p), *w.terms = 1;
    to_doubles(w.x, a, m), to_doubles(w.y, b, N); /* y has a run of zeros on each side */
    for (ptrdiff_t k = 0; k < m + n - 1; k += RUN_OF_DIGITS) {
        const ptrdiff_t first = k < n ? 0 : k - n + 1;
        const ptrdiff_t end = k + RUN_OF_DIGITS < m ? k + RUN_OF_DIGITS : m;
        add_run(w.sum + k, w.x + first, w.y + k - first, -1, end - first);
    }
}

/* out = `sum` + x * table modulo p, for a vector x of `count` digits. Clear `sum`. The table has
 * `rows` rows, and is stored as panels of 16 columns, one after another. */
INLINE void narrow_apply(const word_ring *R, double *sum, const double *x, ptrdiff_t count,
                         const double *table, ptrdiff_t rows, uint64_t *restrict out)
{
    for (ptrdiff_t k = 0; k < R->degree; k += RUN_OF_DIGITS)
        add_run(sum + k, x, table + k * rows, RUN_OF_DIGITS, count);
    reduce_doubles(sum, PADDED(R->degree), R->p);
    for (ptrdiff_t i = 0; i < R->degree; i++)
        out[i] = (int32_t)sum[i];
    memset(sum, 0, 16 * PADDED(R->degree));
}

DISPATCHED(narrow_finish, (const word_ring *R, void *room, uint64_t *out), (R, room, out))
{
    const ptrdiff_t N = R->degree;
    const narrow_room w = lay_out_narrow(N, room);
    reduce_doubles(w.sum, PADDED(2 * N), R->p), *w.terms = 0;
    memcpy(w.x, w.sum + N, 8 * N);
    narrow_apply(R, w.sum, w.x, N, R->table, N, out);
}

DISPATCHED(narrow_combine,
           (const word_ring *R, void *room, const uint64_t *x, ptrdiff_t count, const double *table,
            ptrdiff_t rows, uint64_t *out),
           (R, room, x, count, table, rows, out))
{
    const narrow_room w = lay_out_narrow(R->degree, room);
    to_doubles(w.x, x, count);
    narrow_apply(R, w.sum, w.x, count, table, rows, out);
}

/* Wide primes. The room holds the sum, and after it the upper half of the sum modulo p. */

typedef struct { uint64_t low, middle, high; } long_sum;

/* sum += x . y, where y is read with a step of 1 or -1. */
INLINE void add_dot(long_sum *sum, const uint64_t *x, const uint64_t *y, const ptrdiff_t step,
                    ptrdiff_t count, ptrdiff_t capacity)
{
    wide total = (wide)sum->middle << 64 | sum->low;
    for (ptrdiff_t start = 0; start < count; start += capacity) {
        const ptrdiff_t end = count - start < capacity ? count : start + capacity;
        wide part = 0;
#pragma GCC unroll 4
        for (ptrdiff_t i = start; i < end; i++)
            part += (wide)x[i] * y[i * step];
        total += part;
        sum->high += total < part;
    }
    sum->low = total, sum->middle = total >> 64;
}

INLINE uint64_t digit_of(const word_ring *R, long_sum sum)
{
    const uint64_t p = R->p, low = times(R->places[0], sum.low, p);
    return plus(plus(low, times(R->places[1], sum.middle, p), p), times(R->places[2], sum.high, p), p);
}

static void wide_accumulate(const word_ring *R, void *room, const uint64_t *a, const uint64_t *b)
{
    const ptrdiff_t m = digits_in(a, R->degree), n = digits_in(b, R->degree);
    for (ptrdiff_t k = 0; m && n && k < m + n - 1; k++) {
        const ptrdiff_t first = k < n ? 0 : k - n + 1, end = k < m ? k + 1 : m;
        add_dot((long_sum *)room + k, a + first, b + k - first, -1, end - first, R->capacity);
    }
}

/* out = the sum in `room` + x * table, with the table stored by columns. Clear the sum. */
static void wide_combine(const word_ring *R, void *room, const uint64_t *x, ptrdiff_t count,
                         const uint64_t *table, ptrdiff_t rows, uint64_t *out)
{
    for (ptrdiff_t k = 0; k < R->degree; k++) {
        long_sum *sum = (long_sum *)room + k;
        add_dot(sum, x, table + k * rows, 1, count, R->capacity);
        out[k] = digit_of(R, *sum), *sum = (long_sum){0, 0, 0};
    }
}

static void wide_finish(const word_ring *R, void *room, uint64_t *out)
{
    const ptrdiff_t N = R->degree;
    long_sum *top = (long_sum *)room + N;
    uint64_t *x = (uint64_t *)(top + N);
    for (ptrdiff_t k = 0; k < N; k++)
        x[k] = digit_of(R, top[k]), top[k] = (long_sum){0, 0, 0};
    wide_combine(R, room, x, digits_in(x, N), R->table, N, out);
}
