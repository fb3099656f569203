/* The routines of tiles.h, compiled for each of the five kinds of digit. registers.h includes this
 * file once for each set of instructions.
 *
 * A constant is an element of GF(p) that is the same in every lane, such as an entry of the matrix
 * of a linear map. Each kind stores its constants in a form that is quick to load. */

/* For p = 2, a digit is one bit. A constant is 32 copies of its bit. */
#define NAME(name) WITH_SUFFIX(name##_bits)
#define Digit uint32_t
#define KIND BITS
#include "tiles.h"

/* For p = 3, a digit is two bits: see trits.h. A constant is 32 copies of each of its bits. */
#define NAME(name) WITH_SUFFIX(name##_trits)
#define Digit uint32_t
#define KIND TRITS
#include "tiles.h"

/* A digit is a 16-bit integer, and a constant is two copies of one. Where tiles.h multiplies bytes
 * in pairs, the high byte of each copy is the entry below it in the matrix. */
#define NAME(name) WITH_SUFFIX(name##_shorts)
#define Digit uint16_t
#define KIND SHORTS
#include "tiles.h"

/* A digit is a float, or below a double. They multiply and add in one instruction, and are exact on
 * small integers. Adding ROUNDER and then subtracting it rounds to an integer. */
#define NAME(name) WITH_SUFFIX(name##_floats)
#define Digit float
#define KIND FLOATS
#define ROUNDER 0x1.8p23f
#include "tiles.h"

#define NAME(name) WITH_SUFFIX(name##_doubles)
#define Digit double
#define KIND FLOATS
#define ROUNDER 0x1.8p52
#include "tiles.h"

static const Routines *const WITH_SUFFIX(kinds)[] = {
    &WITH_SUFFIX(routines_bits), &WITH_SUFFIX(routines_trits), &WITH_SUFFIX(routines_shorts),
    &WITH_SUFFIX(routines_floats), &WITH_SUFFIX(routines_doubles)};

#undef WITH_SUFFIX
#undef TARGET
#undef BYTES
#undef STRIP
#undef HIGH_PRODUCT
#undef LEAST
#undef BYTE_PRODUCTS
