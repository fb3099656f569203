/* The transform of fourier.RightAngleFourier: a twist, then a complex Fourier transform.
 *
 * Only products of spectra are ever read, so frequencies stay in whatever order the
 * butterflies leave them. The inverse runs the same steps backwards, with the real and
 * imaginary parts exchanged. */
#pragma once
#include "../../instructions.h"

typedef struct {
    ptrdiff_t length;    /* complex points: 4 times the product of the radices */
    ptrdiff_t stages;
    const int *radices;  /* each is 2, 3, 4 or 5 */
    const double *roots; /* the twist, then each stage's twiddles: 4 cosines, 4 sines, ... */
} plan;

typedef struct { lanes re, im; } points;

INLINE void rotate(points *x, const double *root)
{
    lanes c = AT(root), s = AT(root + 4);
    *x = (points){x->re * c - x->im * s, x->re * s + x->im * c};
}

#define ADD(x, y) ((points){(x).re + (y).re, (x).im + (y).im})
#define SUBTRACT(x, y) ((points){(x).re - (y).re, (x).im - (y).im})
#define SCALE(c, x) ((points){(c) * (x).re, (c) * (x).im})
#define TIMES_I(x) ((points){-(x).im, (x).re})

/* x[k] becomes the sum over j of x[j] exp(2 pi i j k / radix). */
INLINE void butterfly(points *x, const int radix)
{
    if (radix == 2) {
        points difference = SUBTRACT(x[0], x[1]);
        x[0] = ADD(x[0], x[1]), x[1] = difference;
    } else if (radix == 4) {
        points a = ADD(x[0], x[2]), b = SUBTRACT(x[0], x[2]);
        points c = ADD(x[1], x[3]), d = TIMES_I(SUBTRACT(x[1], x[3]));
        x[0] = ADD(a, c), x[1] = ADD(b, d), x[2] = SUBTRACT(a, c), x[3] = SUBTRACT(b, d);
    } else if (radix == 3) {
        points sum = ADD(x[1], x[2]), even = SUBTRACT(x[0], SCALE(0.5, sum));
        points odd = SCALE(0.86602540378443864676, TIMES_I(SUBTRACT(x[1], x[2])));
        x[0] = ADD(x[0], sum), x[1] = ADD(even, odd), x[2] = SUBTRACT(even, odd);
    } else {
        const double c[2] = {0.30901699437494742410, -0.80901699437494742410};
        const double s[3] = {0.95105651629515357212, 0.58778525229247312917,
                             -0.95105651629515357212};
        points sum[2] = {ADD(x[1], x[4]), ADD(x[2], x[3])};
        points difference[2] = {SUBTRACT(x[1], x[4]), SUBTRACT(x[2], x[3])};
        for (int k = 0; k < 2; k++) {
            points even = ADD(x[0], ADD(SCALE(c[k], sum[0]), SCALE(c[1 - k], sum[1])));
            points odd = ADD(SCALE(s[k], difference[0]), SCALE(s[k + 1], difference[1]));
            x[1 + k] = ADD(even, TIMES_I(odd)), x[4 - k] = SUBTRACT(even, TIMES_I(odd));
        }
        x[0] = ADD(x[0], ADD(sum[0], sum[1]));
    }
}

/* Split each block of `radix` * `step` vectors into `radix` blocks, or join them back. */
INLINE void stage(points *x, ptrdiff_t count, ptrdiff_t step, const double *roots,
                  const int radix, const int backwards)
{
    for (points *block = x; block < x + count; block += radix * step)
        for (ptrdiff_t j = 0; j < step; j++) {
            points y[5];
            for (int k = 0; k < radix; k++)
                y[k] = (points){block[j + k * step].re, block[j + k * step].im};
            if (!backwards)
                butterfly(y, radix);
            for (int k = 1; k < radix; k++)
                rotate(y + k, roots + 8 * (j * (radix - 1) + k - 1));
            if (backwards)
                butterfly(y, radix);
            for (int k = 0; k < radix; k++)
                block[j + k * step].re = y[k].re, block[j + k * step].im = y[k].im;
        }
}

INLINE void any_stage(points *x, ptrdiff_t count, ptrdiff_t step, const double *roots,
                      int radix, const int backwards)
{
    switch (radix) {
    case 2: stage(x, count, step, roots, 2, backwards); break;
    case 3: stage(x, count, step, roots, 3, backwards); break;
    case 4: stage(x, count, step, roots, 4, backwards); break;
    default: stage(x, count, step, roots, 5, backwards);
    }
}

/* The transform of length 4 inside one vector: these three steps, in this order. */
#define ACROSS_HALVES(v) ((v) * (lanes){1, 1, -1, -1} + SWAP_HALVES(v))
#define TURN_LAST(x) ((points){PICK(x.re, -x.im, 0, 1, 2, 7), PICK(x.im, x.re, 0, 1, 2, 7)})
#define ACROSS_NEIGHBOURS(v) ((v) * (lanes){1, -1, 1, -1} + SWAP_NEIGHBOURS(v))

/* `padded` and `work` have room for 2 * length numbers. `padded` is zero past the input. */
#define DEFINE_FORWARD(name, source)                                                    \
    DISPATCHED(name,                                                                    \
               (const plan *p, const source *restrict input, ptrdiff_t size,            \
                double *restrict padded, double *restrict work,                         \
                double *restrict spectrum),                                             \
               (p, input, size, padded, work, spectrum))                                \
    {                                                                                   \
        for (ptrdiff_t j = 0; j < size; j++)                                            \
            padded[j] = input[j];                                                       \
        forward(p, padded, (points *)work, spectrum);                                   \
    }

INLINE void forward(const plan *p, const double *input, points *x, double *spectrum)
{
    const ptrdiff_t count = p->length / 4;
    for (ptrdiff_t j = 0; j < count; j++) {
        points y = {AT(input + 4 * j), AT(input + p->length + 4 * j)};
        rotate(&y, p->roots + 8 * j);
        x[j].re = y.re, x[j].im = y.im;
    }
    const double *roots = p->roots + 8 * count;
    for (ptrdiff_t i = 0, step = count; i < p->stages; i++) {
        step /= p->radices[i];
        any_stage(x, count, step, roots, p->radices[i], 0);
        roots += 8 * step * (p->radices[i] - 1);
    }
    for (ptrdiff_t j = 0; j < count; j++) {
        points y = {ACROSS_HALVES(x[j].re), ACROSS_HALVES(x[j].im)};
        y = TURN_LAST(y);
        lanes re = ACROSS_NEIGHBOURS(y.re), im = ACROSS_NEIGHBOURS(y.im);
        AT(spectrum + 8 * j) = PICK(re, im, 0, 4, 2, 6); /* parts alternate, as in NumPy */
        AT(spectrum + 8 * j + 4) = PICK(re, im, 1, 5, 3, 7);
    }
}

DEFINE_FORWARD(forward_doubles, double)
DEFINE_FORWARD(forward_floats, float)

/* `work` and `out` have room for 2 * length numbers. */
DISPATCHED(backward_doubles,
           (const plan *p, const double *restrict spectrum, double *restrict work,
            double *restrict out),
           (p, spectrum, work, out))
{
    const ptrdiff_t count = p->length / 4;
    points *x = (points *)work;
    for (ptrdiff_t j = 0; j < count; j++) {
        lanes a = AT(spectrum + 8 * j), b = AT(spectrum + 8 * j + 4);
        lanes re = PICK(a, b, 0, 4, 2, 6), im = PICK(a, b, 1, 5, 3, 7);
        points y = {ACROSS_NEIGHBOURS(im), ACROSS_NEIGHBOURS(re)};
        y = TURN_LAST(y);
        x[j].re = ACROSS_HALVES(y.re), x[j].im = ACROSS_HALVES(y.im);
    }
    const double *roots = p->roots + 8 * (2 * count - 1); /* the end of the table */
    for (ptrdiff_t i = p->stages - 1, step = 1; i >= 0; step *= p->radices[i--]) {
        roots -= 8 * step * (p->radices[i] - 1);
        any_stage(x, count, step, roots, p->radices[i], 1);
    }
    const double scale = 1.0 / p->length;
    for (ptrdiff_t j = 0; j < count; j++) {
        points y = {x[j].re, x[j].im};
        rotate(&y, p->roots + 8 * j);
        AT(out + 4 * j) = scale * y.im, AT(out + p->length + 4 * j) = scale * y.re;
    }
}
