/* The steps of remainder.BarrettRemainder, on one element at a time, which stays in cache. */
#pragma once
#include "../../linear/residues.h"
#include "fourier.h"
#include "spectra.h"

typedef struct {
    ptrdiff_t degree;
    remainder_tables system;
    plan full, half;
    const double *reciprocal, *f; /* one spectrum for each small modulus */
} divisor;

/* The room that one thread needs. `dividend` has 2 * degree digits for each small modulus. */
typedef struct {
    double *padded, *spectrum, *work, *products, *runs, *dividend, *result;
} workspace;

/* Return how many numbers a workspace takes, and lay it out over `zeros` if they are given. */
static ptrdiff_t lay_out(const divisor *d, double *zeros, workspace *w)
{
    const ptrdiff_t size = 2 * d->full.length, k = d->system.count, runs = (k + 2) * RUN;
    if (zeros) {
        double *tail = zeros + (3 + k) * size + runs;
        *w = (workspace){zeros, zeros + size, zeros + 2 * size, zeros + 3 * size, tail - runs,
                         tail, tail + 2 * k * d->degree};
    }
    return (3 + k) * size + runs + 3 * k * d->degree;
}

/* Reduce `length` digits of the products, from `start` on. */
INLINE void reduce_products(const divisor *d, const workspace *w, ptrdiff_t start,
                            ptrdiff_t length, double *out)
{
    if (d->system.count == 1)
        centre_doubles(w->products + start, out, 1, 0, 0, length, d->system.moduli[0]);
    else
        reduce_row(&d->system, w->products + start, 2 * d->full.length, out, length, w->runs);
}

/* The products become those of `x`, which has `degree` digits, by the spectra `y`. */
INLINE void convolve(const divisor *d, const workspace *w, const plan *p, const double *x,
                     ptrdiff_t x_stride, const double *y)
{
    for (ptrdiff_t j = 0; j < d->system.count; j++) {
        forward_doubles(p, x + j * x_stride, d->degree, w->padded, w->work, w->spectrum);
        multiply_spectra(w->spectrum, y + 2 * j * p->length, 2 * p->length);
        backward_doubles(p, w->spectrum, w->work, w->products + 2 * j * d->full.length);
    }
}

/* The dividend becomes the polynomial that has these spectra. */
static void untransform_dividend(const divisor *d, const workspace *w, const double *spectra)
{
    const ptrdiff_t size = 2 * d->full.length;
    for (ptrdiff_t j = 0; j < d->system.count; j++)
        backward_doubles(&d->full, spectra + j * size, w->work, w->products + j * size);
    reduce_products(d, w, 0, 2 * d->degree, w->dividend);
}

/* Write the remainder of the dividend, in single precision if `narrow`. */
DISPATCHED(divide, (const divisor *d, const workspace *w, void *out, int narrow),
           (d, w, out, narrow))
{
    const ptrdiff_t N = d->degree, wrap = 2 * d->half.length;
    convolve(d, w, &d->full, w->dividend + N, 2 * N, d->reciprocal);
    reduce_products(d, w, N - 1, N, w->result);
    convolve(d, w, &d->half, w->result, N, d->f);
    for (ptrdiff_t j = 0; j < d->system.count; j++) {
        const double *restrict x = w->dividend + 2 * j * N;
        double *restrict difference = w->products + 2 * j * d->full.length;
        for (ptrdiff_t l = 0; l < N; l++)
            difference[l] = x[l] - rint(difference[l]);
        for (ptrdiff_t l = wrap; l < 2 * N; l++)
            difference[l - wrap] -= x[l];
    }
    if (narrow)
        centre_doubles_to_floats(w->products, out, 1, 0, 0, N, d->system.moduli[0]);
    else
        reduce_products(d, w, 0, N, out);
}
