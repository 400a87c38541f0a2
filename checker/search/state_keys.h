#ifndef FTX_CHECKER_SEARCH_STATE_KEYS_H
#define FTX_CHECKER_SEARCH_STATE_KEYS_H
#include "faultsem/simulator.h"

/* Views of a state, from coarse to fine. The first sees the few control cells that change most seldom, such as the
 * round of a protocol. Each later one sees a few more, and the last sees all control cells. */
enum { VIEWS = 10 };

typedef struct {
    size_t cells;
    uint64_t *toggles;    /* by cell, as the caller has counted them */
    uint64_t *control;    /* a bit for each cell */
    u32_vec order;        /* of the cells */
    uint32_t ends[VIEWS]; /* each view sees so many of them */
} state_views;

state_views state_views_new(pool *p, const netlist *n);
/* Puts the cells in order, by the toggles so far. */
void state_views_sort(pool *p, state_views *v);
/* A hash of what each view sees of a state, which has a bit for each cell. */
void state_keys(const state_views *v, const uint64_t *state, uint32_t keys[VIEWS]);

static inline bool bit_at(const uint64_t *bits, size_t i) { return bits[i / 64] >> i % 64 & 1; }

#endif
