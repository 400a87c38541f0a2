/* A wrong value in one copy moves on by a cell in each cycle, until it reaches a cell with voters. So the cells without
 * voters must form no loop and, if a next fault is to find the state repaired, no long chain. Starting with voters
 * everywhere, each cell gives its own up if that keeps both conditions. The order decides which voters stay: first go
 * those on the longest paths, which are mostly carry chains, and then those that cut the fewest paths. */
#include "transforms/voter_cut.h"

#include "netlist/resets.h"

#define ANY_LENGTH UINT32_MAX
enum { CRITICAL_PERCENT = 90 };

/* Side 0 is that of a cell's feeders, and side 1 that of its readers. */
typedef struct {
    pool *scratch;
    const register_graph *graph;
    bool *unvoted;
    uint32_t most_steps; /* that a wrong value may take from cell to cell */
    uint32_t *steps[2];  /* the most that it can take up to each cell, and onward from it */
    uint32_t *marks[2];  /* the cell, from 1, whose search last met each one */
    u32_vec todo[2];
} cutter;

static const u32_vec *neighbours(const cutter *c, uint32_t cell, int side) {
    return side ? &c->graph->at[cell].readers : &c->graph->at[cell].feeders;
}

/* Searches from both sides in turn, so it costs no more than twice the smaller one. */
static bool closes_loop(cutter *c, uint32_t cell) {
    for (int side = 0; side < 2; side++) {
        c->todo[side].count = 0;
        vec_push(c->scratch, &c->todo[side], cell);
    }
    for (int side = 0; c->todo[side].count; side = !side) {
        const u32_vec *next = neighbours(c, vec_pop(&c->todo[side]), side);
        vec_each (other, next) {
            if (*other == cell) return true;
            if (!c->unvoted[*other] || c->marks[side][*other] == cell + 1) continue;
            c->marks[side][*other] = cell + 1;
            vec_push(c->scratch, &c->todo[side], *other);
        }
    }
    return false;
}

/* A step leaves a cell that has no voters. */
static uint32_t longest_chain(const cutter *c, uint32_t cell, int side) {
    uint32_t longest = 0;
    vec_each (other, neighbours(c, cell, side)) {
        uint32_t steps = c->unvoted[*other] ? c->steps[side][*other] + 1 : (uint32_t)side;
        if (steps > longest) longest = steps;
    }
    return longest;
}

/* The cell has just lost its voters, so chains from `side` now run on through it. */
static void lengthen_chains(cutter *c, uint32_t cell, int side) {
    u32_vec *todo = &c->todo[side];
    todo->count = 0;
    vec_push(c->scratch, todo, cell);
    while (todo->count) {
        uint32_t from = vec_pop(todo);
        vec_each (other, neighbours(c, from, !side)) {
            if (!c->unvoted[*other] || c->steps[side][*other] > c->steps[side][from]) continue;
            c->steps[side][*other] = c->steps[side][from] + 1;
            vec_push(c->scratch, todo, *other);
        }
    }
}

static void try_without_voters(cutter *c, uint32_t cell) {
    bool is_bounded = c->most_steps != ANY_LENGTH;
    for (int side = 0; side < 2 && is_bounded; side++) c->steps[side][cell] = longest_chain(c, cell, side);
    if (c->steps[0][cell] + c->steps[1][cell] > c->most_steps || closes_loop(c, cell)) return;
    c->unvoted[cell] = true;
    for (int side = 0; side < 2 && is_bounded; side++) lengthen_chains(c, cell, side);
}

static u32_vec order_of_trial(pool *p, const register_graph *g) {
    uint32_t deepest = 0, *keys = NEW_ARRAY(p, uint32_t, g->count);
    vec_each (own, g)
        if (own->depth > deepest) deepest = own->depth;
    u32_vec order = {0};
    for (uint32_t i = 0; i < g->count; i++) {
        const register_node *own = &g->at[i];
        size_t paths = own->feeders.count * own->readers.count;
        bool is_critical = own->depth * (size_t)100 >= deepest * (size_t)CRITICAL_PERCENT;
        keys[i] = (uint32_t)!is_critical << 31 | (uint32_t)(paths < INT32_MAX ? paths : INT32_MAX);
        vec_push(p, &order, i);
    }
    u32_sort_by(&order, keys);
    return order;
}

static bool *cut(pool *p, const register_graph *g, const bool *must_vote, own_loop harmless, uint32_t most_steps) {
    pool *scratch = pool_new(p);
    cutter c = {scratch, g, NEW_ARRAY(p, bool, g->count), .most_steps = most_steps};
    for (int side = 0; side < 2; side++) {
        c.steps[side] = NEW_ARRAY(scratch, uint32_t, g->count);
        c.marks[side] = NEW_ARRAY(scratch, uint32_t, g->count);
    }
    u32_vec order = order_of_trial(scratch, g);
    vec_each (cell, &order) {
        if (!must_vote[*cell] && g->at[*cell].loop <= harmless) try_without_voters(&c, *cell);
        pool_poll(p);
    }
    pool_free(scratch);
    return c.unvoted;
}

bool *unvoted_off_loops(pool *p, const register_graph *g, const bool *must_vote) {
    return cut(p, g, must_vote, LOOP_HOLDS, ANY_LENGTH);
}

/* A glitch shows in the cells one cycle later than an upset of a cell does. */
bool *unvoted_within_k(pool *p, const register_graph *g, const bool *must_vote, fault_rules rules) {
    uint32_t spent = rules.model == FAULT_SEU ? 1 : 2;
    return cut(p, g, must_vote, LOOP_NONE, rules.k > spent ? rules.k - spent : 0);
}

bool *cells_unsettled_by_reset(pool *p, const netlist *n) {
    bool *unsettled = NEW_ARRAY(p, bool, n->cells.count);
    if (!n->resets.count) return unsettled;
    pool *scratch = pool_new(p);
    const uint8_t *values = resets_simulate_x_as_0(scratch, n).values;
    for (size_t i = 0; i < n->cells.count; i++)
        unsettled[i] = n->nodes.at[n->cells.at[i]].unknown && values[n->cells.at[i]] == RESET_UNKNOWN;
    pool_free(scratch);
    return unsettled;
}
