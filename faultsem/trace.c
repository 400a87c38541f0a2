/* Runs, and the plain semantics that replays them. It is kept simple, as the reference for every other evaluation. */
#include "faultsem/trace.h"

#include "faultsem/pace.h"

bool cycle_strikes(const trace_cycle *c, node_id site) {
    for (size_t i = 0; i < cycle_site_count(c); i++)
        if (cycle_site(c, i) == site) return true;
    return false;
}

static void replace_site(pool *p, trace_cycle *c, node_id dropped, node_id added) {
    u32_vec sites = {0};
    for (size_t i = 0; i < cycle_site_count(c); i++)
        if (cycle_site(c, i) != dropped) vec_push(p, &sites, cycle_site(c, i));
    if (added != NO_NODE) vec_push(p, &sites, added);
    u32_sort(sites.at, sites.count);
    c->site = sites.count ? sites.at[0] : NO_NODE;
    c->more_sites = (u32_vec){0};
    if (sites.count > 1) u32_append(p, &c->more_sites, sites.at + 1, sites.count - 1);
    pool_release(sites.at);
}

void cycle_add_site(pool *p, trace_cycle *c, node_id site) { replace_site(p, c, site, site); }

void cycle_drop_site(pool *p, trace_cycle *c, node_id site) { replace_site(p, c, site, NO_NODE); }

trace_cycle *trace_extend(pool *p, trace *t, const netlist *n) {
    vec_push(p, t, (trace_cycle){.inputs = NEW_ARRAY(p, bool, n->inputs.count), .site = NO_NODE});
    return &vec_last(t);
}

trace trace_copy(pool *p, const trace *t, const netlist *n) {
    trace copy = {0};
    vec_each (cycle, t) {
        trace_cycle own = {.inputs = pool_copy(p, cycle->inputs, n->inputs.count, sizeof(bool)), .site = cycle->site};
        u32_append(p, &own.latch_1, cycle->latch_1.at, cycle->latch_1.count);
        u32_append(p, &own.more_sites, cycle->more_sites.at, cycle->more_sites.count);
        vec_push(p, &copy, own);
    }
    return copy;
}

size_t trace_fault_count(const trace *t) {
    size_t count = 0;
    vec_each (cycle, t) count += cycle_site_count(cycle);
    return count;
}

static uint32_t gap_between(const problem *q, const trace_cycle *from, const trace_cycle *to) {
    uint32_t least = (uint32_t)(to - from);
    vec_each (tick, &q->ticks) {
        uint32_t count = 0;
        for (const trace_cycle *cycle = from; cycle < to; cycle++) count += cycle->inputs[*tick];
        if (count < least) least = count;
    }
    return least;
}

uint32_t trace_least_gap(const problem *q, const trace *t) {
    uint32_t least = UINT32_MAX;
    const trace_cycle *previous = NULL;
    vec_each (cycle, t) {
        if (cycle->site == NO_NODE) continue;
        uint32_t gap = previous ? gap_between(q, previous, cycle) : UINT32_MAX;
        if (gap < least) least = gap;
        previous = cycle;
    }
    return least;
}

replay replay_start(pool *p, const netlist *n, fault_kind model) {
    replay r = {n, model, NEW_ARRAY(p, level, n->nodes.count), NEW_ARRAY(p, bool, n->cells.count)};
    for (size_t i = 0; i < n->cells.count; i++) r.state[i] = n->nodes.at[n->cells.at[i]].start;
    return r;
}

static void latch(replay *r, const u32_vec *latch_1) {
    const netlist *n = r->net;
    size_t listed = 0;
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id cell = n->cells.at[i];
        while (listed < latch_1->count && latch_1->at[listed] < cell) listed++;
        level next = r->values[n->nodes.at[cell].a];
        r->state[i] = next == LEVEL_GLITCH ? listed < latch_1->count && latch_1->at[listed] == cell : next == LEVEL_1;
    }
}

void replay_step(replay *r, const trace_cycle *cycle) {
    level *values = r->values;
    size_t input = 0, cell = 0, struck = 0, sites = cycle_site_count(cycle);
    for (node_id id = 0; id < netlist_size(r->net); id++) {
        const node *v = &r->net->nodes.at[id];
        switch (v->kind) {
        case NODE_CONSTANT: values[id] = v->start; break;
        case NODE_INPUT: values[id] = cycle->inputs[input++]; break;
        case NODE_CELL: values[id] = r->state[cell++]; break;
        case NODE_BUF: values[id] = values[v->a]; break;
        case NODE_NOT: values[id] = level_not(values[v->a]); break;
        case NODE_AND: values[id] = level_and(values[v->a], values[v->b]); break;
        default: values[id] = level_or(values[v->a], values[v->b]);
        }
        if (struck == sites || id != cycle_site(cycle, struck)) continue;
        struck++;
        values[id] = r->model == FAULT_SET ? LEVEL_GLITCH : level_not(values[id]);
    }
    latch(r, &cycle->latch_1);
}

void replay_step_fault_free(replay *r, const trace_cycle *cycle) {
    replay_step(r, &(trace_cycle){.inputs = cycle->inputs, .site = NO_NODE});
}

static bool is_legal(const problem *q, const fault_pace *pace, const trace_cycle *cycle) {
    for (size_t i = 0; i < cycle_site_count(cycle); i++)
        if (!q->net->nodes.at[cycle_site(cycle, i)].site) return false;
    return cycle_site_count(cycle) <= pace_faults_allowed(q, pace);
}

size_t trace_refutes_after(pool *p, const problem *q, const trace *t) {
    pool *scratch = pool_new(p);
    replay r = replay_start(scratch, q->net, q->faults.model);
    fault_pace pace = pace_start(scratch, q);
    size_t cycles = 0;
    for (size_t i = 0; i < t->count && !cycles; i++) {
        if (!is_legal(q, &pace, &t->at[i])) break;
        replay_step(&r, &t->at[i]);
        pace_advance(q, &pace, (uint32_t)cycle_site_count(&t->at[i]), t->at[i].inputs);
        if (r.values[q->bad] != LEVEL_0) cycles = i + 1;
    }
    pool_free(scratch);
    return cycles;
}
