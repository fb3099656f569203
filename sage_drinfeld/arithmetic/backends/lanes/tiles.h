/* Arithmetic in GF(p)[z]/(f), where f has degree N, on many elements at once.
 *
 * The digits of an element are its N coefficients in z. A value of the type Lanes is a vector
 * register (two for p = 3), which holds one digit of a different element in each lane. A tile is an
 * array of N such values, of which number i holds digit i. So all the elements of a tile take the
 * same steps, with no branch.
 *
 * digits.h includes this file once for each kind of digit and each set of instructions. */

#define Lanes NAME(Lanes)
#if KIND == TRITS
#include "trits.h"
#define PLANES 2
#else
typedef Digit Lanes __attribute__((vector_size(BYTES), aligned(1), may_alias));
#define PLANES 1
#endif

#if KIND == TRITS
#define ADD NAME(sum)
#define SUBTRACT(x, y) ADD(x, NAME(opposite)(y))
#define MULTIPLY NAME(product)
#define ONE ((Lanes){.unit = ~(NAME(Plane)){0}})
#elif KIND == BITS
#define ADD(x, y) ((x) ^ (y))
#define SUBTRACT(x, y) ((x) ^ (y))
#define MULTIPLY(x, y) ((x) & (y))
#define ONE (~(Lanes){0})
#else
#define ADD(x, y) ((x) + (y))
#define SUBTRACT(x, y) ((x) + (p - (y)))
#define MULTIPLY(x, y) ((x) * (y))
#define ONE ((Lanes){0} + 1)
#endif

/* Some processors multiply the low bytes of two shorts, multiply their high bytes, and add, in one
 * instruction. There, PAIR packs two digits into a short, and the terms of a sum go two by two. */
#if KIND == SHORTS && defined(BYTE_PRODUCTS)
#define GROUP 2
#define PAIR(x, y) ((x) | (y) << 8)
#define MULTIPLY_ADD(sum, x, y) ((sum) + BYTE_PRODUCTS(x, y))
#else
#define GROUP 1
#define PAIR(x, y) (x)
#define MULTIPLY_ADD(sum, x, y) ADD(sum, MULTIPLY(x, y))
#endif

/* REDUCE takes each lane modulo p. costs.py says why it is exact. */
#if KIND == BITS || KIND == TRITS
#define READ_MODULUS(ring)
#define REDUCE(x) (x)
#elif KIND == SHORTS
#define READ_MODULUS(ring) \
    const Lanes p = ONE * (Digit)ring->p, reciprocal = ONE * (Digit)ring->reciprocal
#define REDUCE(x) ({ Lanes left = (x) - p * HIGH_PRODUCT(x, reciprocal); LEAST(left, left - p); })
#else
#define READ_MODULUS(ring) const Digit p = ring->p, half = (p - 1) / 2, reciprocal = ring->reciprocal
#define REDUCE(x) ((x) - p * ((((x) - half) * reciprocal + ROUNDER) - ROUNDER))
#endif

/* A Constant is an element of GF(p), and SPREAD copies it to every lane. The processor does that as
 * it loads the value, provided that the value has at least 32 bits. */
#if KIND == SHORTS
#define Constant uint32_t
#define SPREAD(c) ((Lanes)((Constant __attribute__((vector_size(BYTES)))){0} + (c)))
#elif KIND == TRITS
#define Constant Masks
#define SPREAD NAME(spread)
#else
#define Constant Digit
#define SPREAD(c) (c)
#endif

/* Add a times the first `size` digits of b to c. Those digits and their sums stay in registers. */
TARGET INLINE void NAME(add_strip)(Lanes *c, const Lanes *a, const Lanes *b, int N, const int size)
{
    Lanes factor[STRIP], sum[STRIP];
    for (int k = 0; k < size; k++)
        factor[k] = b[k];
    for (int k = 0; k < size - 1; k++)
        sum[k] = c[k];
    for (int i = 0; i < N; i++) {
        Lanes x = a[i];
        sum[size - 1] = c[i + size - 1];
        c[i] = MULTIPLY_ADD(sum[0], x, factor[0]);
        for (int k = 1; k < size; k++)
            sum[k - 1] = MULTIPLY_ADD(sum[k], x, factor[k]);
    }
    for (int k = 0; k < size - 1; k++)
        c[N + k] = sum[k];
}

/* Add the product of two polynomials to c, which has 2N - 1 digits. */
TARGET static void NAME(add_product)(Lanes *c, const Lanes *a, const Lanes *b, const Ring *ring)
{
    for (int N = ring->N, k = 0; k < N; k += ring->strip) {
#define CALL(size) NAME(add_strip)(c + k, a, b + k, N, size)
        WITH_CONSTANT(N - k < ring->strip ? N - k : ring->strip, STRIP / PLANES, CALL)
#undef CALL
    }
}

/* Add a b + x y to c, which has 2 tiles. The next 2 tiles are scratch space. GROUP must be 2. */
TARGET INLINE void NAME(add_pair)(Lanes *c, const Lanes *a, const Lanes *b, const Lanes *x,
                                  const Lanes *y, const Ring *ring)
{
    const int N = ring->N;
    Lanes *left = c + 2 * N, *right = c + 3 * N;
    for (int i = 0; i < N; i++) {
        left[i] = PAIR(a[i], x[i]);
        right[i] = PAIR(b[i], y[i]);
    }
    NAME(add_product)(c, left, right, ring);
}

/* Put the first `size` digits of start + x M in out, modulo p, and set those digits of start to
 * zero. x has `rows` digits, and the matrix M has N columns. */
TARGET INLINE void NAME(map_columns)(Lanes *out, Lanes *start, const Lanes *x, int rows,
                                     const Constant *M, const Ring *ring, const int size)
{
    READ_MODULUS(ring);
    Lanes sum[COLUMNS];
    for (int k = 0; k < size; k++)
        sum[k] = (Lanes){0};
    for (int N = ring->N, i = 0; i < rows; i += GROUP, M += GROUP * N) {
        Lanes digits = x[i];
        if (i + 1 < rows)
            digits = PAIR(x[i], x[i + 1]);
        for (int k = 0; k < size; k++)
            sum[k] = MULTIPLY_ADD(sum[k], digits, SPREAD(M[k]));
    }
    for (int k = 0; start && k < size; k++) {
        sum[k] = ADD(sum[k], start[k]);
        start[k] = (Lanes){0};
    }
    for (int k = 0; k < size; k++)
        out[k] = REDUCE(sum[k]);
}

/* Put all N digits of start + x M in out, modulo p, and set start to zero. The matrix M is the same
 * in each lane. start may be null, and out must not be x. */
TARGET static void NAME(affine)(Lanes *out, Lanes *start, const Lanes *x, int rows,
                                const Constant *M, const Ring *ring)
{
    for (int N = ring->N, k = 0; k < N; k += ring->columns) {
#define CALL(size) NAME(map_columns)(out + k, start ? start + k : 0, x, rows, M + k, ring, size)
        WITH_CONSTANT(N - k < ring->columns ? N - k : ring->columns, COLUMNS / PLANES, CALL)
#undef CALL
    }
}

/* Put c modulo f in out, and set c to zero. c has 2 tiles, and the next tile is scratch space. */
TARGET INLINE void NAME(fold)(Lanes *out, Lanes *c, const Ring *ring)
{
    READ_MODULUS(ring);
    const int N = ring->N;
    Lanes *high = c + N, *reduced = c + 2 * N;
    for (int i = 0; i < N - 1; i++) {
        reduced[i] = REDUCE(high[i]);
        high[i] = (Lanes){0};
    }
    NAME(affine)(out, c, reduced, N - 1, ring->overflow, ring);
}

TARGET static void NAME(add)(void *out, const void *x, const void *y, int sign, const Ring *ring)
{
    READ_MODULUS(ring);
    const Lanes *a = x, *b = y;
    for (int N = ring->N, i = 0; i < N; i++) {
        Lanes sum = sign < 0 ? SUBTRACT(a[i], b[i]) : ADD(a[i], b[i]);
        ((Lanes *)out)[i] = REDUCE(sum);
    }
}

TARGET static void NAME(map)(void *out, const void *x, const void *M, const Ring *ring)
{
    NAME(affine)(out, 0, x, ring->N, M, ring);
}

/* Put the sum over k < terms of x[k] y[k] in out. `scratch` has 4 tiles, and its first 2 are zero
 * before and after. */
TARGET static void NAME(dot)(void *out, Tiles x, Tiles y, int terms, void *scratch, const Ring *ring)
{
    for (int k = 0; k < terms; k += GROUP)
        if (GROUP == 2 && k + 1 < terms)
            NAME(add_pair)(scratch, TILE(x, k), TILE(y, k), TILE(x, k + 1), TILE(y, k + 1), ring);
        else
            NAME(add_product)(scratch, TILE(x, k), TILE(y, k), ring);
    NAME(fold)(out, scratch, ring);
}

TARGET static int NAME(is_zero)(const Lanes *x, int N)
{
    static const Lanes zero;
    for (int k = 0; k < N; k++)
        if (memcmp(x + k, &zero, sizeof zero))
            return 0;
    return 1;
}

/* Find the matrix of the Frobenius at z, by n steps of the recurrence
 *
 *     kappa[j + r] = sigma^j(c[r]) z kappa[j] + the sum over i < r of sigma^j(c[i]) kappa[j + i]
 *
 * on rows of r elements. `given` has c[0], ..., c[r], and `sigma` is the matrix of x -> x^q. The
 * first r rows are those of the identity, and the last r go to M. Row j is kept at index j mod r.
 * `scratch` has r^2 + 2r + 7 tiles, and its first 2 are zero before and after. */
TARGET static void NAME(turn)(Tiles M, Tiles given, int r, int n, const void *sigma, void *scratch,
                              const Ring *ring)
{
    READ_MODULUS(ring);
    const int N = ring->N;
    const Constant *top = ring->overflow;
    Lanes *sum = scratch, *first = sum + 4 * N, *c = first + N, *next = c + (r + 1) * N;
    Lanes *kappa = next + (r + 1) * N;

    for (int i = 0; i <= r; i++)
        memcpy(c + i * N, TILE(given, i), N * sizeof(Lanes));
    memset(kappa, 0, r * r * N * sizeof(Lanes));
    for (int i = 0; i < r; i++)
        kappa[i * (r + 1) * N] = ONE;

    int cleared = 0;
    for (int j = 0, oldest = 0; j < n; j++, oldest = oldest + 1 < r ? oldest + 1 : 0) {
        const Lanes *last = c + r * N;
        for (int k = 0; k < N; k++) { /* first = c[0] + z c[r] */
            Lanes digit = MULTIPLY_ADD(c[k], last[N - 1], SPREAD(top[k]));
            if (k)
                digit = ADD(digit, last[k - 1]);
            first[k] = REDUCE(digit);
        }
        /* `first` is zero at the first step if z is gamma, the constant coefficient of phi_T, in
         * every lane. Column 0 of every later row is then zero, and need not be computed. */
        if (j == 0 && NAME(is_zero)(first, N)) {
            cleared = 1;
            kappa[0] = (Lanes){0};
        }
        for (int column = cleared; column < r; column++) {
#define FACTOR(i) (i ? c + (i) * N : first)
#define ENTRY(i) (kappa + ((oldest + i < r ? oldest + i : oldest + i - r) * r + column) * N)
            if (column >= j) /* the rows before r are still those of the identity */
                for (int k = 0; k < N; k++)
                    sum[k] = FACTOR(column - j)[k];
            for (int i = j < r ? r - j : 0; i < r; i += GROUP)
                if (GROUP == 2 && i + 1 < r)
                    NAME(add_pair)(sum, FACTOR(i), ENTRY(i), FACTOR(i + 1), ENTRY(i + 1), ring);
                else
                    NAME(add_product)(sum, FACTOR(i), ENTRY(i), ring);
#undef FACTOR
#undef ENTRY
            NAME(fold)(kappa + (oldest * r + column) * N, sum, ring);
        }
        for (int i = 0; i <= r && j + 1 < n; i++)
            NAME(affine)(next + i * N, 0, c + i * N, N, sigma, ring);
        Lanes *used = c;
        c = next;
        next = used;
    }
    for (int i = 0; i < r * r; i++)
        memcpy(TILE(M, i), kappa + (n % r * r + i) % (r * r) * N, N * sizeof(Lanes));
}

static const Routines NAME(routines) = {
    STRIP / PLANES, COLUMNS / PLANES, PLANES, GROUP, NAME(add), NAME(map), NAME(dot), NAME(turn)};

#undef Lanes
#undef PLANES
#undef ADD
#undef SUBTRACT
#undef MULTIPLY
#undef MULTIPLY_ADD
#undef GROUP
#undef PAIR
#undef REDUCE
#undef READ_MODULUS
#undef ONE
#undef NAME
#undef Digit
#undef KIND
#undef Constant
#undef SPREAD
#undef ROUNDER
