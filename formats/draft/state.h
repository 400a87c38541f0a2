#ifndef FTX_FORMATS_DRAFT_STATE_H
#define FTX_FORMATS_DRAFT_STATE_H
#include "base/text.h"
#include "formats/draft/builder.h"

/* What builder.c collects and finish.c turns into nodes. */
typedef enum {
    BY_NOTHING,
    BY_INPUT,
    BY_CELL,
    BY_UNKNOWN,
    BY_REFUSAL,
    BY_BUFFER,
    BY_TABLE,
    BY_GATE,
    BY_COVER
} driver_kind;

typedef struct {
    uint64_t function;             /* a table's truth, or where a cover's rows or a refusal's text begin */
    uint32_t first_pin, pin_count; /* a cell's pins are its next value, its clock, and each control and value */
    uint32_t row_count;
    uint32_t line, column; /* of the definition, or else of the first mention */
    name_id file, name, block;
    node_id node;
    net_id seen; /* of a cell with asynchronous pins */
    uint8_t driver;
    uint8_t detail; /* a gate_kind, a start_value, or a cover's value */
    uint8_t levels; /* of a cell's asynchronous controls, a bit for each */
    bool falling_edge, is_latch, open, incidental, asynchronous, instantiated, hidden;
} net_record;

typedef struct {
    net_id first, second;
} net_pair;

typedef struct builder_state {
    pool *scratch;
    VEC(net_record) nets;
    u32_vec net_of_name, pins, inputs, cells, gates, clocks, kept, array_inputs, array_outputs;
    VEC(port) outputs;          /* of nets */
    VEC(proviso_note) provisos; /* of nets */
    hash_map supplies;
    VEC(net_pair) joins, enables; /* these three lines are for tristates.c */
    VEC(port) inouts;
    u32_vec floating, multiplexers;
    VEC(instance_note) instances; /* of nets */
    uint32_t instance_count;
    bool in_instance;
    hash_map output_nets, name_uses;
    text name;
    text rows;
    name_table *files;
    const char *latest_file;
    name_id latest_file_id;
} builder_state;

/* Gives the net that name, or the first free one with a number after it. An incidental net claims its name late. */
void net_claim_name(builder *b, net_id net, name_id wished);
place net_place(const builder *b, net_id net);

#endif
