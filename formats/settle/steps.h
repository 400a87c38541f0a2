#ifndef FTX_FORMATS_SETTLE_STEPS_H
#define FTX_FORMATS_SETTLE_STEPS_H
#include "base/text.h"
#include "formats/settle/settle.h"
#include "netlist/replicas.h"

/* An input bit that is held; a reset at its inactive level. */
typedef struct {
    node_id node;
    bool value, is_reset, asynchronous;
    const setting *setting;
} hold;

typedef struct {
    pool *scratch;
    netlist *draft;
    const circuit_notes *notes;
    const read_options *options;
    suffixes suffixes;
    VEC(hold) holds;
    uint32_t *hold_number; /* for each node, from 1 */
    bool *live;            /* for each node, whether the result has it */
    size_t unknowns;
    name_table *unwarned; /* the signals, without their indices, that got no warning of their own */
} settling;

static inline hold *hold_of(const settling *s, node_id id) {
    return s->hold_number[id] ? &s->holds.at[s->hold_number[id] - 1] : NULL;
}

/* In the order in which they run. */
void settle_held_ports(settling *s);
void settle_clock(settling *s);
void settle_gaps(settling *s);
void settle_start_values(settling *s);
netlist *settle_rebuild(const settling *s);

/* Counts a value that is made up, and says whether it is among the first few, which get a warning each. */
bool settle_should_warn(settling *s, const char *name);

#define assume(s, ...) vec_push((s)->draft->pool, &(s)->draft->assumptions, pool_printf((s)->draft->pool, __VA_ARGS__))

#endif
