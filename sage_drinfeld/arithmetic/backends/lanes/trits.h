/* Many digits of GF(3) at once, in two registers of bits called planes. The plane `unit` marks the
 * digits that are not 0, and the plane `sign` marks those that are 2.
 *
 * The sum in six operations is from Boothby and Bradshaw, "Bitslicing and the method of four
 * Russians over larger finite fields" (2009). tiles.h includes this once for each set of
 * instructions. */

typedef Digit NAME(Plane) __attribute__((vector_size(BYTES), aligned(1)));
typedef struct __attribute__((may_alias)) {
    NAME(Plane) unit, sign;
} Lanes;

TARGET INLINE Lanes NAME(sum)(Lanes x, Lanes y)
{
    NAME(Plane) s = x.unit ^ y.sign, t = x.sign ^ y.unit;
    return (Lanes){(s ^ x.sign) | (t ^ y.sign), s & t};
}

TARGET INLINE Lanes NAME(opposite)(Lanes x)
{
    return (Lanes){x.unit, x.sign ^ x.unit};
}

TARGET INLINE Lanes NAME(product)(Lanes x, Lanes y)
{
    NAME(Plane) unit = x.unit & y.unit;
    return (Lanes){unit, (x.sign ^ y.sign) & unit};
}

TARGET INLINE Lanes NAME(spread)(Masks c)
{
    return (Lanes){(NAME(Plane)){0} + c.unit, (NAME(Plane)){0} + c.sign};
}
