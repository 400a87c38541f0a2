#ifndef FTX_FORMATS_YOSYS_LOWERING_H
#define FTX_FORMATS_YOSYS_LOWERING_H
#include "formats/yosys/design.h"

/* The gates that take the place of a module's word-level cells. Every cell gets gates of its own. Constants are not
 * folded here: the draft does that, and spares a gate that drives a named signal. */

typedef u32_vec word; /* of bits, the least significant first */

typedef enum { BIT_NOT, BIT_AND, BIT_OR, BIT_XOR, BIT_XNOR, BIT_MUX, BIT_RISING, BIT_FALLING } bit_gate_kind;

typedef struct {
    net_id pins[3], output; /* A, B and S; or a flip-flop's C and D */
    uint32_t origin;        /* the cell that it is part of */
    bit_gate_kind kind;
    start_value start;
} bit_gate;

typedef struct {
    pool *pool, *scratch; /* the design's, and one for the time of lowering */
    design_module *module;
    u32_vec joined;  /* by bit: one that it is the same as, or itself */
    u32_vec gate_of; /* by bit, from 1 */
    VEC(bit_gate) gates;
    bool *is_unread;           /* by bit of a pin: see UNREAD_TYPE */
    const cell_instance *cell; /* the one being lowered */
    uint32_t origin;           /* its position */
    pool *words;               /* for its time */
} lowering;

/* These are for the two below. */
net_id lower_gate(lowering *l, bit_gate_kind kind, net_id a, net_id b);
net_id lower_mux(lowering *l, net_id select, net_id if_0, net_id if_1);
/* A balanced tree. */
net_id lower_reduction(lowering *l, bit_gate_kind kind, word operands);
/* Makes `bit` another name of `value`. */
void lower_connect(lowering *l, net_id bit, net_id value);
/* The one bit that stands for all those joined to this. */
net_id lower_origin(lowering *l, net_id bit);
word lower_pin(lowering *l, const char *name);
word lower_new_word(lowering *l, size_t width, net_id fill);
/* Bits that nothing drives yet. */
word lower_new_bits(lowering *l, size_t width);
/* Binary digits, or text; "" if the cell has no such parameter. */
const char *lower_parameter(const lowering *l, const char *name);

/* Each is false if the cell stays: it is none of its kind, or an array that is kept. */
bool lower_operator(lowering *l);
bool lower_memory(lowering *l);

/* For a module that keeps its operators. The second is about the cell being lowered. */
bool is_arithmetic(const cell_instance *cell);
bool operator_is_worth_keeping(lowering *l);
/* Drops the high bits that nothing reads, and all pins if that is every bit. `readers` counts those of each bit.
 * Returns whether a pin went. */
bool operator_narrow(cell_instance *cell, uint32_t *readers);
/* Makes the cell being lowered one of OPERATOR_TYPE. */
void operator_make_cell(lowering *l, cell_instance *cell);

#endif
