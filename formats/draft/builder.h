#ifndef FTX_FORMATS_DRAFT_BUILDER_H
#define FTX_FORMATS_DRAFT_BUILDER_H
#include "formats/core/circuit_file.h"
#include "formats/core/table.h"

/* Builds a draft from nets that a reader defines in any order. Loops, and nets with no driver or with two, are refused
 * by name. Inputs come first in the result, then cells, then gates, each in the order of
 * their definition but for operands that must come sooner. */
typedef uint32_t net_id;
enum { NO_NET = 0 };

typedef struct {
    netlist *netlist; /* its names and title may be used at any time */
    /* The reader keeps these two up to date; each net and definition remembers them. */
    place here;
    name_id block;
    bool lets_nets_float; /* a net with no driver is then refused only if it can matter */
    bool names_as_read;   /* see AS_READ_SUFFIX */
    bool passes_glitches; /* a flip-flop's glitch is seen even while an asynchronous pin holds it */
    bool is_struck;       /* as in read_options */
    struct builder_state *state;
} builder;

typedef enum { GATE_BUF, GATE_NOT, GATE_AND, GATE_NAND, GATE_OR, GATE_NOR, GATE_XOR, GATE_XNOR } gate_kind;
typedef enum { START_0, START_1, START_UNKNOWN } start_value;

builder *builder_new(pool *p, const char *file_name, const char *circuit_name);
/* Frees all but the draft and its notes, which are for circuit_normalise. */
netlist *builder_finish(builder *b, circuit_notes *notes);

/* What is defined between these two calls is one cell that the file instantiates. Each of its nets that has a name is a
 * site, even a buffer or a constant. */
void builder_begin_instance(builder *b);
void builder_end_instance(builder *b);

/* The one net of that name. The gate or table that drives it is a site, unless it is a buffer or a constant. */
net_id builder_net(builder *b, const char *name, size_t length);
/* A new net without a name; what drives it is no site. */
net_id builder_inner_net(builder *b);
const char *builder_net_name(const builder *b, net_id net);
/* Gives a net that has no name this one, with #2, #3 and so on after it if it is taken. */
void builder_name(builder *b, net_id net, const char *wish);
/* The same, for a table that a tool made up: it vanishes if constant pins leave only a constant or one pin of it. */
void builder_name_incidental(builder *b, net_id net, const char *wish);
/* The table that will drive the net is no hardware: it adds unknown values to its first pin, and needs no name. If the
 * net has one and constants leave just that pin, an incidental gate there takes the name. */
void builder_hide(builder *b, net_id net);
/* A new net, which takes the name away from this one; builder_net still finds this one by it. */
net_id builder_take_name(builder *b, net_id net);
bool builder_has_name(const builder *b, net_id net);
bool builder_is_driven(const builder *b, net_id net);
/* The net stays even if the notes say that unread ones are dropped. */
void builder_keep(builder *b, net_id net);
/* Notes a net that a large array reads, or one that is a word's bit as the array gives it. */
void builder_array_pin(builder *b, net_id net, bool is_output);
/* Drives the net by something that ftx cannot model, which is an error if anything depends on it. */
void builder_refuse(builder *b, net_id net, const char *diagnostic);

/* `condition` is a table of nets, of which NO_NET may have any value. The proviso lapses if `subject` is a net that the
 * circuit does not keep. Its text is copied. */
void builder_proviso(builder *b, const proviso *own, truth_table condition, const net_id *pins, size_t count,
                     net_id subject);

void builder_input(builder *b, net_id net);
/* An output that is declared again with the same net counts once. */
void builder_output(builder *b, name_id name, net_id net);
/* `clock` is NO_NET where the file names none. An unknown start becomes 0, with a warning and an assumption. */
void builder_cell(builder *b, net_id net, net_id next, start_value start, net_id clock, bool falling_edge);
/* Notes that `control`, at `level`, gives the cell that value at once, unless one that was noted before acts too. The
 * gates that do so are the caller's to add. */
void builder_asynchronous(builder *b, net_id cell, net_id control, bool level, net_id value);
/* Notes the net that the cell's readers read. A latch is a cell whose clock is its enable, with the edge that
 * closes it; that net must be a gate of its own. */
void builder_seen_as(builder *b, net_id cell, net_id seen, bool is_latch);
/* Declares a clock, which need not be an input nor drive a cell. */
void builder_clock(builder *b, net_id net);
/* An unknown constant that is read becomes 0, with a warning and an assumption. */
void builder_constant(builder *b, net_id net, start_value value);
/* At least one pin; exactly one for a buffer or a NOT. */
void builder_gate(builder *b, net_id net, gate_kind kind, const net_id *pins, size_t count);
/* At most TABLE_PINS pins; only the low 2^count bits of the table matter. */
void builder_table(builder *b, net_id net, truth_table truth, const net_id *pins, size_t count);
/* `rows` has `count` characters from "01-" for each row; the net is `value` where a row matches. Up to TABLE_PINS pins
 * this is a table; a wider cover behaves as written. */
void builder_cover(builder *b, net_id net, const char *rows, size_t row_count, bool value, const net_id *pins,
                   size_t count);

#endif
