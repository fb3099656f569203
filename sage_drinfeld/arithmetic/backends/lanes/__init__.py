r"""
The compiled back end for many elements of one small field `\GF{p}[z]/(f)` at once.

It serves tables of primes and the census, where thousands of Drinfeld modules take the same steps.
Its terms are:

- The *digits* of an element are its `N` coefficients in `z`.
- A vector register of the processor has several *lanes*, on which one instruction acts at once.
  Here each lane belongs to a different element, and a register holds the same digit of each.
- A *tile* is the registers for all `N` digits. It holds as many elements as a register has lanes.
- The *kind* of digit says what a lane is: one bit for `p = 2`, two bits (a *trit*) for `p = 3`, and
  otherwise a 16-bit integer (a *short*), a float or a double.
- A *constant* is an element of `\GF{p}` that is the same in every lane, such as an entry of the
  matrix of `x \mapsto x^q`.

``tiles.h`` has the arithmetic. ``digits.h`` compiles it for each kind of digit, and ``registers.h``
for each width of register.
"""
