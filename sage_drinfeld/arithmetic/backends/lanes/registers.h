/* The routines of tiles.h for each width of register, and the choice between them at run time. */
#pragma once
#include <float.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if FLT_EVAL_METHOD > 0 && FLT_EVAL_METHOD != 16
#error "rounding by addition needs floats that keep no extra precision"
#endif

#define INLINE static inline __attribute__((always_inline))

typedef struct {
    double p, reciprocal; /* for shorts, the reciprocal is the floor of 2^16 / p */
    int N;                /* the degree of the modulus */
    int strip, columns;   /* how many digits a product, and a linear map, handle in one pass */
    const void *overflow; /* the digits of z^N, ..., z^(2N - 1) */
} Ring;

/* A list of tiles (see tiles.h) that lie `step` bytes apart. */
typedef struct {
    char *start;
    ptrdiff_t step;
} Tiles;
#define TILE(tiles, k) ((void *)((tiles).start + (k) * (tiles).step))

/* The routines for one kind of digit and one width of register. `strip` and `columns` bound the
 * fields of those names in Ring. A digit takes `planes` registers, and one instruction multiplies
 * `group` terms of a sum. */
typedef struct {
    int strip, columns, planes, group;
    void (*add)(void *, const void *, const void *, int, const Ring *);
    void (*map)(void *, const void *, const void *, const Ring *);
    void (*dot)(void *, Tiles, Tiles, int, void *, const Ring *);
    void (*turn)(Tiles, Tiles, int, int, const void *, void *, const Ring *);
} Routines;

/* The most sums that a linear map keeps in registers. STRIP, below, is the most for a product. */
#define COLUMNS 12

/* Run call(number), for a number from 1 to `most`, with that number known at compile time. Loops
 * of that length then unroll, and their arrays stay in registers. */
#define CASE(k, most, call) case k: if (k <= most) call((k <= most ? k : 1)); break;
#define WITH_CONSTANT(number, most, call)                                               \
    switch (number) {                                                                   \
    CASE(1, most, call) CASE(2, most, call)  CASE(3, most, call)  CASE(4, most, call)   \
    CASE(5, most, call) CASE(6, most, call)  CASE(7, most, call)  CASE(8, most, call)   \
    CASE(9, most, call) CASE(10, most, call) CASE(11, most, call) CASE(12, most, call)  \
    }

#define BITS 1
#define SHORTS 2
#define FLOATS 3
#define TRITS 4

/* An element of GF(3) that is the same in every lane: 32 copies of each of its two bits. */
typedef struct {
    uint32_t unit, sign;
} Masks;

/* The high halves of the products of eight shorts: those in even lanes, and then the others. */
typedef uint32_t Pairs __attribute__((vector_size(16)));
INLINE Pairs high_products(Pairs x, Pairs y)
{
    return (x & 0xffff) * (y & 0xffff) >> 16 | ((x >> 16) * (y >> 16) & 0xffff0000);
}

#define WITH_SUFFIX(name) name##_portable
#define TARGET
#define BYTES 16
#define STRIP 6
#define HIGH_PRODUCT(x, y) (Lanes)high_products((Pairs)(x), (Pairs)(y))
#define LEAST(x, y) ((y) ^ (((x) ^ (y)) & (Lanes)((x) < (y))))
#include "digits.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define WITH_SUFFIX(name) name##_avx2
#define TARGET __attribute__((target("avx2,fma")))
#define BYTES 32
#define STRIP 6
#define HIGH_PRODUCT(x, y) (Lanes)_mm256_mulhi_epu16((__m256i)(x), (__m256i)(y))
#define BYTE_PRODUCTS(x, y) (Lanes)_mm256_maddubs_epi16((__m256i)(x), (__m256i)(y))
#define LEAST(x, y) (Lanes)_mm256_min_epu16((__m256i)(x), (__m256i)(y))
#include "digits.h"

#define WITH_SUFFIX(name) name##_avx512
#define TARGET __attribute__((target("avx512bw")))
#define BYTES 64
#define STRIP 12
#define HIGH_PRODUCT(x, y) (Lanes)_mm512_mulhi_epu16((__m512i)(x), (__m512i)(y))
#define BYTE_PRODUCTS(x, y) (Lanes)_mm512_maddubs_epi16((__m512i)(x), (__m512i)(y))
#define LEAST(x, y) (Lanes)_mm512_min_epu16((__m512i)(x), (__m512i)(y))
#include "digits.h"
#endif

/* Return the routines for a kind of digit, numbered in the order of digits.h, in registers of
 * `bytes` bytes. Return NULL if the processor has no such registers. */
static const Routines *routines_for(int kind, int bytes)
{
#if defined(__x86_64__)
    if (bytes == 64 && __builtin_cpu_supports("avx512bw"))
        return kinds_avx512[kind];
    if (bytes == 32 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return kinds_avx2[kind];
#endif
    return bytes == 16 ? kinds_portable[kind] : NULL;
}
