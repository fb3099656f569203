/* The loops behind _compiled.pyx. Strides count numbers, not bytes. */
#include <math.h>
#include <stddef.h>
#include <stdlib.h>

/* One copy of each loop per instruction set; the loader picks among them. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define DISPATCHED __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define DISPATCHED
#endif

#define DEFINE_CENTRE(name, source, target, nearest)                                   \
    DISPATCHED static void name(const source *restrict x, target *restrict out,        \
                                ptrdiff_t rows, ptrdiff_t x_stride,                    \
                                ptrdiff_t out_stride, ptrdiff_t length, double modulus) \
    {                                                                                  \
        const source m = modulus, inverse = 1 / m;                                     \
        for (ptrdiff_t i = 0; i < rows; i++, x += x_stride, out += out_stride)         \
            for (ptrdiff_t j = 0; j < length; j++) {                                   \
                source integer = nearest(x[j]);                                        \
                out[j] = integer - m * nearest(integer * inverse);                     \
            }                                                                          \
    }

DEFINE_CENTRE(centre_doubles, double, double, rint)
DEFINE_CENTRE(centre_doubles_to_floats, double, float, rint)
DEFINE_CENTRE(centre_floats, float, float, rintf)

/* Four complex numbers, and the same with real and imaginary parts exchanged. */
typedef double lanes __attribute__((vector_size(64), aligned(8), may_alias));
#define SWAP(v) ((lanes){v[1], v[0], v[3], v[2], v[5], v[4], v[7], v[6]})

/* out = the sum over k of a[k] * b[k], on `count` groups of lanes. */
static inline __attribute__((always_inline)) void
sum_of_products(const double *a, const double *b, double *out, ptrdiff_t terms,
                ptrdiff_t a_stride, ptrdiff_t b_stride, const int count)
{
    lanes straight[4] = {{0}}, crossed[4] = {{0}};
    for (ptrdiff_t k = 0; k < terms; k++, a += a_stride, b += b_stride)
        for (int v = 0; v < count; v++) {
            lanes x = ((const lanes *)a)[v], y = ((const lanes *)b)[v];
            straight[v] += x * y;
            crossed[v] += x * SWAP(y);
        }
    for (int v = 0; v < count; v++) {
        lanes re = straight[v] - SWAP(straight[v]), im = crossed[v] + SWAP(crossed[v]);
        ((lanes *)out)[v] = (lanes){re[0], im[1], re[2], im[3], re[4], im[5], re[6], im[7]};
    }
}

/* One entry of a product of matrices whose entries are `length` / 2 complex numbers. */
DISPATCHED static void contract_entry(const double *a, const double *b, double *out,
                                      ptrdiff_t terms, ptrdiff_t a_stride,
                                      ptrdiff_t b_stride, ptrdiff_t length)
{
    ptrdiff_t l = 0;
    for (; l + 32 <= length; l += 32)
        sum_of_products(a + l, b + l, out + l, terms, a_stride, b_stride, 4);
    for (; l + 8 <= length; l += 8)
        sum_of_products(a + l, b + l, out + l, terms, a_stride, b_stride, 1);
    for (; l < length; l += 2) {
        double re = 0, im = 0;
        for (ptrdiff_t k = 0; k < terms; k++) {
            const double *x = a + k * a_stride + l, *y = b + k * b_stride + l;
            re += x[0] * y[0] - x[1] * y[1];
            im += x[0] * y[1] + x[1] * y[0];
        }
        out[l] = re;
        out[l + 1] = im;
    }
}
