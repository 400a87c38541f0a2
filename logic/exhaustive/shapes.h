#ifndef FTX_LOGIC_EXHAUSTIVE_SHAPES_H
#define FTX_LOGIC_EXHAUSTIVE_SHAPES_H

/* The operations of exhaustive evaluation. With any of a, b, c and the result inverted, they give nearly every function
 * of three signals, a full adder's two among them. */
#define SHAPES(SHAPE)                                                                                                  \
    SHAPE(0, (a & b))                                                                                                  \
    SHAPE(1, (a ^ b))                                                                                                  \
    SHAPE(2, (a ^ b ^ c))                                                                                              \
    SHAPE(3, ((a & b) | (c & (a | b))))                                                                                \
    SHAPE(4, (c ^ (a & (b ^ c))))                                                                                      \
    SHAPE(5, (a & b & c))                                                                                              \
    SHAPE(6, (a & (b | c)))                                                                                            \
    SHAPE(7, (a & (b ^ c)))                                                                                            \
    SHAPE(8, (a ^ (b & c)))

/* An opcode is shape * INVERSIONS, plus 1 if a is inverted, 2 for b and 4 for c. */
enum { SHAPE_COUNT = 9, SHAPE_PINS = 3, INVERSIONS = 1 << SHAPE_PINS };

#endif
