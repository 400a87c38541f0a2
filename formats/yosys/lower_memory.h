#ifndef FTX_FORMATS_YOSYS_LOWER_MEMORY_H
#define FTX_FORMATS_YOSYS_LOWER_MEMORY_H
#include "formats/yosys/lowering.h"

/* The $mem_v2 that is being lowered. */
typedef struct {
    lowering *lowering;
    const char *name;
    size_t low, size, width;
    size_t index_bits, address_bits; /* those that tell its words apart, and those of a port */
    size_t first_gate;               /* its flip-flops follow, word by word */
} memory;

net_id memory_address_bit(const memory *m, const net_id *address, size_t position);
/* Whether a bit of the address above the index is set. */
net_id memory_is_far(const memory *m, const net_id *address);
/* Makes one bit of the enables that are alike. */
void memory_join_enables(const memory *m, net_id *enables);
/* The gate that drives the bit; NULL if none does, or if a search has gone too deep. */
const bit_gate *gate_behind(lowering *l, net_id bit, size_t depth);

/* Turns the cell into one of ARRAY_TYPE; see netlist/arrays.h. `modelled` is empty, or has what the reads get from the
 * array's flip-flops; it becomes the port RD_MODEL. */
void memory_keep_as_array(const memory *m, bit_gate_kind edge, word modelled);

#endif
