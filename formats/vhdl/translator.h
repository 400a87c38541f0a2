#ifndef FTX_FORMATS_VHDL_TRANSLATOR_H
#define FTX_FORMATS_VHDL_TRANSLATOR_H
#include "formats/vhdl/declarations.h"
#include "formats/vhdl/gates.h"

/* Writes GHDL's netlist as Verilog that has the names and the lines of the VHDL. The first module is named `top`. */
text vhdl_translate(const vhdl_design *d, const ghdl_netlist *n, const declarations *declared, const char *top,
                    vhdl_doubts *doubts);

/* The rest is shared by the parts of the translator. Slices, concatenations and constants need no Verilog of their own:
 * each net is a list of the bits of wires, from the least significant. */
typedef struct {
    uint32_t wire; /* 0 for a constant, whose `index` is its character */
    uint32_t index;
} wire_bit;
typedef VEC(wire_bit) bit_vec;

typedef struct {
    const char *name; /* as a Verilog identifier */
    signal_field range;
    place where;
    bool is_named;
    const ghdl_gate *driver; /* of one that is not */
    uint32_t copied;         /* the named wire that is assigned to it as it is, if any */
    uint64_t clock_delays;   /* a bit for each number of delta cycles after which it reaches a clock pin */
    wire_bit *joined;        /* for a wire that several may drive: the bits that it is one with */
} verilog_wire;

typedef struct {
    const ghdl_port *port;
    const char *direction;
    bit_vec bits;
    uint32_t first_wire, end_wire;
    uint32_t order; /* in the source */
} port_wires;

typedef struct {
    const char *name; /* NULL until it is begun */
    bool is_written;
    VEC(port_wires) ports; /* the inputs, then the outputs */
} verilog_module;

/* A bit of a signal that a multiplexer drives. */
typedef struct {
    const ghdl_gate *signal; /* NULL if the multiplexer drives an earlier one */
    uint32_t index;
    uint32_t next; /* another that it drives, from 1 */
} ring_holder;

typedef struct {
    pool *pool;
    const vhdl_design *design;
    const ghdl_netlist *netlist;
    const declarations *declared;
    vhdl_doubts *doubts;
    VEC(verilog_wire) wires;
    bit_vec *nets;
    const ghdl_gate **edges; /* for each net: the clock edge without which it is 0, if any */
    verilog_module *modules;
    hash_map spellings; /* by source and word, its first token */
    text out;

    /* Of the module that is being written: */
    const ghdl_module *module;
    const declaration *scope;
    name_table *taken;
    text head, body; /* its declarations, and its statements */
    place here, head_place, body_place;
    size_t unclocked_bits;   /* of multiplexers that an edge selects, and that no flip-flop has been found for */
    const ghdl_gate *strobe; /* one such edge */
    hash_map ring_ends;      /* by a multiplexer's bit that may close a ring: its last holder, from 1 */
    VEC(ring_holder) holders;
    name_table *ring_logic; /* the expressions that latches have needed */
    hash_map ring_wires;    /* by those */
} translator;

_Noreturn void translator_refuse(const translator *t, const ghdl_gate *gate);
bool gate_is(const ghdl_gate *gate, const char *type);
/* These fail if the gate has too few. */
uint32_t gate_input(const translator *t, const ghdl_gate *gate, size_t position);
uint32_t gate_output(const translator *t, const ghdl_gate *gate, size_t position);
/* NULL for no net. */
const ghdl_gate *net_driver(const translator *t, uint32_t net);
uint32_t net_width(const translator *t, uint32_t net);

/* One line at the current place. */
void put_declaration(translator *t, const char *format, ...) __attribute__((format(printf, 2, 3)));
void put_statement(translator *t, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The name of a gate or port as the source has it, and in *found its declaration, or NULL. NULL if it has no name. */
const char *source_name(translator *t, const char *path, const declaration **found);
/* The name as a Verilog identifier that the module does not have yet. */
const char *new_identifier(translator *t, const char *name);
/* A wire without a name in the source. `keyword` is "wire" or "reg". */
bit_vec hidden_wire(translator *t, const char *keyword, uint32_t width);
/* A wire for each field, which the caller declares. */
bit_vec named_wires(translator *t, const char *name, signal_fields fields);
/* As "signed [7:0] name". */
const char *wire_declaration(const translator *t, const verilog_wire *wire);

bit_vec net_bits(translator *t, uint32_t net);
bit_vec bits_slice(bit_vec bits, size_t first, size_t count);
static inline uint64_t bit_key(wire_bit bit) { return (uint64_t)bit.wire << 32 | bit.index; }
bool bit_is(wire_bit a, wire_bit b);
wire_bit bit_joined(const translator *t, wire_bit bit);
const char *bits_expression(const translator *t, bit_vec bits);
const char *net_expression(translator *t, uint32_t net);
/* Whether all are constants, and among those characters. */
bool bits_are(bit_vec bits, const char *characters);

bool gate_is_wiring(const ghdl_gate *gate);
/* False if the gate is none of these. */
bool put_operator(translator *t, const ghdl_gate *gate);
bool put_storage(translator *t, const ghdl_gate *gate);
/* As "posedge clk". */
const char *clock_event(translator *t, const ghdl_gate *edge);

/* A strobe is a clock edge that GHDL's netlist uses as data. These are called in this order for each module. */
void strobes_find(translator *t);
/* What to assign to a bit of a signal: its source, or a new flip-flop. */
wire_bit strobes_store(translator *t, wire_bit signal, wire_bit source, wire_bit start);
/* False unless the gate is a multiplexer that holds its own output. */
bool strobes_put_lone_ring(translator *t, const ghdl_gate *gate);
void strobes_require_stored(const translator *t);

void rings_find(translator *t);
/* False unless the gate is a multiplexer with a bit that is a latch. */
bool rings_put_latches(translator *t, const ghdl_gate *gate);

/* After the gates of a module are written. */
void variables_doubt_early_reads(translator *t);

/* The module of this instance, among those that have the name of this one. */
const ghdl_module *namesake_for(const translator *t, const ghdl_module *named, const declaration *instance);

#endif
