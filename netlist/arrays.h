#ifndef FTX_NETLIST_ARRAYS_H
#define FTX_NETLIST_ARRAYS_H
#include "netlist/netlist.h"

/* An array of RTL that is kept as a memory, with its ports as nodes of a netlist. Words and addresses have the least
 * significant bit first. */

/* A reader cuts such an array out as a macro of this type. It has the parameters OFFSET, SIZE, WIDTH and INIT of
 * Yosys's $mem_v2, and its ports RD_ADDR, RD_DATA, WR_ADDR, WR_DATA and WR_EN. No read is clocked, an address has
 * array_address_bits, and no write is enabled outside the array. The port TICK is a flip-flop on the clock of the
 * writes, which starts at 0 and loads 1. */
#define ARRAY_TYPE "$__ftx_array"

typedef struct {
    u32_vec address, data;
    u32_vec enables; /* for each bit of the data */
} array_write;

typedef enum {
    READ_AT_ONCE,
    READ_BEHIND_ADDRESS_REGISTER, /* so it shows what the same edge writes; a constant bit has no register */
    READ_INTO_REGISTER            /* which gets the word as it was before that edge, unless it `reads_new` */
} read_timing;

typedef struct {
    read_timing timing;
    u32_vec address, data; /* the data are inputs of the netlist */
    node_id enable;        /* of the data's register; else the constant 1 */
    bool avoids_writes;    /* that is never set together with a write's enable */
    bool reads_new;        /* that register gets what the same edge writes, through the only write port */
    uint16_t domain;       /* of the register, as a cell has it */
    const bool *start;     /* of the register; NULL if it has none */
    const char **names;    /* NULL, or for each bit of the data: of the flip-flop that it was, or NULL */
} array_read;

typedef struct {
    const char *name;
    size_t low, size, width; /* the first index, the number of words, and the bits in each */
    const bool *contents;    /* word by word */
    uint16_t domain;         /* of the writes */
    VEC(array_write) writes; /* the later one wins */
    VEC(array_read) reads;
} array;

static inline size_t array_address_bits(size_t low, size_t size) {
    size_t bits = 1;
    while ((size_t)1 << bits < low + size) bits++;
    return bits;
}

#endif
