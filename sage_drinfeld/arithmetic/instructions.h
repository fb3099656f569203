/* Short vectors, and functions that choose their instructions at run time. */
#pragma once
#include <math.h>
#include <stddef.h>
#include <stdint.h>

#define INLINE static inline __attribute__((always_inline))

/* What the processor has. `choose_instructions` must run first. */
static int has_fma, has_carryless, has_wide_carryless;

#if defined(__x86_64__)
#define WITH_FMA __attribute__((target("avx2,fma")))
#define FMA_NAME "AVX2 and FMA"
#define CARRYLESS_NAME "PCLMUL"
#define DETECT_FMA (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
#define DETECT_CARRYLESS __builtin_cpu_supports("pclmul")
#else
#define WITH_FMA
#define FMA_NAME ""
#define CARRYLESS_NAME "PMULL"
#define DETECT_FMA 0 /* elsewhere the compiler's own choice is already the best */
#if defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>
#define DETECT_CARRYLESS (getauxval(AT_HWCAP) >> 4 & 1)
#elif defined(__aarch64__) && defined(__APPLE__)
#define DETECT_CARRYLESS 1
#else
#define DETECT_CARRYLESS 0
#endif
#endif

/* Two carry-less products in one instruction. Older compilers build the rest without it. */
#if defined(__x86_64__) && (__GNUC__ >= 10 || __clang_major__ >= 12)
#define WITH_WIDE_CARRYLESS __attribute__((target("avx2,pclmul,vpclmulqdq")))
#include <cpuid.h>
static int detect_wide_carryless(void)
{
    unsigned a, b, c, d;
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) && c >> 10 & 1;
}
#else
#define detect_wide_carryless() 0
#endif

static void choose_instructions(int portable, int wide)
{
    has_fma = !portable && DETECT_FMA;
    has_carryless = !portable && DETECT_CARRYLESS;
    has_wide_carryless = wide && has_fma && has_carryless && detect_wide_carryless();
}

/* Begin a function that is compiled twice. The lists of parameters and of their names come in
 * brackets, and the body follows. */
#define DISPATCHED(name, parameters, names)                              \
    INLINE void name##_body parameters;                                  \
    WITH_FMA static void name##_fma parameters { name##_body names; }    \
    static void name##_portable parameters { name##_body names; }        \
    static void name parameters { (has_fma ? name##_fma : name##_portable) names; } \
    INLINE void name##_body parameters

/* A vector may alias numbers of its own type. GCC 9 cannot put one with `may_alias` in a struct. */
typedef double lanes __attribute__((vector_size(32), aligned(8)));
typedef long long lane_indices __attribute__((vector_size(32), aligned(8), may_alias));
#define AT(pointer) (*(lanes *)(pointer))

/* Sums of bytes are kept in this type: in that of the intrinsics, GCC copies them at every step. */
typedef uint16_t shorts __attribute__((vector_size(32)));

/* Lanes 0 to 3 are those of x, and lanes 4 to 7 are those of y. */
#ifdef __clang__
#define PICK(x, y, ...) __builtin_shufflevector(x, y, __VA_ARGS__)
#else
#define PICK(x, y, ...) __builtin_shuffle(x, y, (lane_indices){__VA_ARGS__})
#endif
#define SWAP_NEIGHBOURS(x) PICK(x, x, 1, 0, 3, 2)
#define SWAP_HALVES(x) PICK(x, x, 2, 3, 0, 1)
