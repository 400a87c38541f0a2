#ifndef FTX_FORMATS_NORMALISE_STEPS_H
#define FTX_FORMATS_NORMALISE_STEPS_H
#include "base/text.h"
#include "formats/normalise/normalise.h"
#include "netlist/replicas.h"

/* An input bit that --tie or --reset names, with its value; that of a reset is its inactive level. */
typedef struct {
    node_id node;
    bool value, is_reset;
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
    u32_vec wired_latches; /* cells that have handed their site to a wire */
    size_t unstruck;       /* instantiated cells that are accounted for */
    size_t unknowns;
    name_table *unwarned; /* the signals, without their indices, that got no warning of their own */
} normaliser;

static inline hold *hold_of(const normaliser *s, node_id id) {
    return s->hold_number[id] ? &s->holds.at[s->hold_number[id] - 1] : NULL;
}

/* In the order in which they run. */
void normalise_held_ports(normaliser *s);
void normalise_provisos(normaliser *s);
void normalise_clock(normaliser *s);
void normalise_macro_clocks(normaliser *s);
void normalise_gaps(normaliser *s);
/* Takes the live part of the draft, with its ties folded. */
netlist *normalise_start_values(normaliser *s, netlist *n);

/* Adds to the draft's account the instantiated cells that have lost their last site since the call before. */
void count_unstruck(normaliser *s, const char *reason);

/* Counts a value that is made up, and says whether it is among the first few, which get a warning each. */
bool should_warn_of(normaliser *s, const char *name);

#define assume(s, ...) vec_push((s)->draft->pool, &(s)->draft->assumptions, pool_printf((s)->draft->pool, __VA_ARGS__))

#endif
