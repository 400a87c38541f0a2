#ifndef FTX_FORMATS_CORE_PROVISO_H
#define FTX_FORMATS_CORE_PROVISO_H
#include "formats/core/table.h"

/* A limit of a library cell's model, which matters only if the netlist lets a condition on the cell's pins arise. */
typedef enum {
    PROVISO_REFUSED,  /* the text is a diagnostic */
    PROVISO_FLOATING, /* the same, unless the output that floats then is on a pad or a bus */
    PROVISO_MADE_UP,  /* the text is a phrase for the verdict, as in the next */
    PROVISO_ASSUMED,
    PROVISO_POWER, /* the condition is a supply pin, and the text a diagnostic, as in the next */
    PROVISO_GROUND
} proviso_kind;

typedef struct {
    proviso_kind kind;
    place where;
    const char *text;
} proviso;

/* The proviso of one instance. */
typedef struct {
    proviso proviso;
    truth_table condition;
    size_t pin_count;
    node_id pins[TABLE_PINS]; /* NO_NODE may have any value */
    node_id subject;          /* the output or flip-flop that it concerns, or NO_NODE */
} proviso_note;

static inline bool is_supply(const proviso *own) { return own->kind == PROVISO_POWER || own->kind == PROVISO_GROUND; }

#endif
