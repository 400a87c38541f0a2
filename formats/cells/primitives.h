#ifndef FTX_FORMATS_CELLS_PRIMITIVES_H
#define FTX_FORMATS_CELLS_PRIMITIVES_H
#include "formats/cells/cells.h"

/* Begins the type of a Verilog primitive; its keyword and its number of terminals follow. */
#define GATE_TYPE_PREFIX "ftx$gate_"

/* The cell types that need no model. */
typedef enum {
    PRIMITIVE_NONE,
    PRIMITIVE_GATE,
    PRIMITIVE_KEYWORD, /* of Verilog, such as `nand` */
    PRIMITIVE_ICE40_LUT,
    PRIMITIVE_LUT,
    PRIMITIVE_SUM,
    PRIMITIVE_FLIP_FLOP,
    PRIMITIVE_LATCH,
    PRIMITIVE_TRISTATE,
    PRIMITIVE_UNKNOWN,
    PRIMITIVE_IGNORED
} primitive_kind;

typedef struct {
    const char *pin; /* NULL if the flip-flop has no such control */
    bool level;
} control;

typedef struct {
    control clock, enable;
    control force[2]; /* to 0 and to 1; 0 wins, unless the instance says otherwise */
    control load;     /* of the pin AD */
    bool asynchronous, enable_gates_force, starts_at_0;
} flip_flop;

typedef struct {
    primitive_kind kind;
    const char *output, *inputs[TABLE_PINS];
    truth_table truth;
    gate_kind gate; /* of a keyword */
    flip_flop flip_flop;
} primitive;

primitive primitive_of(const char *type);
/* NO_NET if the pin is not connected. */
net_id cell_net(const cell_instance *cell, const char *pin, uint32_t position);

typedef struct {
    truth_table truth;
    size_t count;
    net_id pins[TABLE_PINS];
} pin_table;

/* False if the cell is not a table of at most TABLE_PINS pins. */
bool primitive_table(pool *p, const primitive *kind, const cell_instance *cell, pin_table *table);
/* `output` is the net that the cell drives; it is a site if it has a name. */
void primitive_place(pool *p, builder *b, const primitive *kind, const cell_instance *cell, net_id output);
/* A `buf` or a `not` may have further outputs, which are other names of its first. */
void primitive_join_outputs(builder *b, const cell_instance *cell);

#endif
