/* Short vectors, and functions compiled once for each instruction set. */
#pragma once
#include <math.h>
#include <stddef.h>

/* The loader picks the copy that suits the processor. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define DISPATCHED __attribute__((target_clones("fma", "default"))) static
#else
#define DISPATCHED static
#endif
#define INLINE static inline __attribute__((always_inline))

typedef double lanes __attribute__((vector_size(32), aligned(8), may_alias));
typedef long long lane_indices __attribute__((vector_size(32)));
#define AT(pointer) (*(lanes *)(pointer))

/* Lanes 0 to 3 are those of x, and lanes 4 to 7 are those of y. */
#ifdef __clang__
#define PICK(x, y, ...) __builtin_shufflevector(x, y, __VA_ARGS__)
#else
#define PICK(x, y, ...) __builtin_shuffle(x, y, (lane_indices){__VA_ARGS__})
#endif
#define SWAP_NEIGHBOURS(x) PICK(x, x, 1, 0, 3, 2)
#define SWAP_HALVES(x) PICK(x, x, 2, 3, 0, 1)
