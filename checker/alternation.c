/* Keeps failing runs to those of real clocks. A run whose edges do not alternate first gets the missing edges as steps
 * of their own. If it then fails no more, the search goes on in a problem that counts a loss only while they have. */
#include "checker/alternation.h"

#include <string.h>

#include "checker/search/shrink.h"
#include "checker/witness/definite.h"
#include "netlist/clocks.h"

/* The positions of a clock's two ticks among the source's inputs, which are the first of the problem's. */
typedef struct {
    uint32_t edges[2];
} tick_pair;

typedef VEC(tick_pair) pair_vec;
enum { NO_EDGE_YET = 2 };

static pair_vec pairs_of(pool *p, const netlist *source) {
    pair_vec pairs = {0};
    u32_vec ticks = {0};
    string_vec ports = {0};
    for (uint32_t i = 0; i < source->inputs.count; i++) {
        const node *v = &source->nodes.at[source->inputs.at[i]];
        if (!is_tick(v)) continue;
        const char *clock = source->domains.at[v->domain - 1].port;
        for (size_t j = 0; j < ticks.count; j++)
            if (strcmp(ports.at[j], clock) == 0) vec_push(p, &pairs, (tick_pair){{ticks.at[j], i}});
        vec_push(p, &ticks, i);
        vec_push(p, &ports, clock);
    }
    return pairs;
}

static problem with_alternating_edges(pool *p, const monitored *m, const pair_vec *pairs) {
    problem q = m->problem;
    netlist *n = netlist_copy(p, q.net);
    node_id running = netlist_not(n, m->powering), was_broken = netlist_delay(n, CONSTANT_0, false),
            broken = was_broken;
    vec_each (pair, pairs) {
        node_id ticks[2];
        for (size_t e = 0; e < 2; e++) ticks[e] = netlist_and(n, running, n->inputs.at[pair->edges[e]]);
        for (size_t e = 0; e < 2; e++) {
            node_id was_last = netlist_delay(n, CONSTANT_0, false);
            netlist_latch(n, was_last, netlist_or(n, ticks[e], netlist_and(n, was_last, netlist_not(n, ticks[!e]))));
            broken = netlist_or(n, broken, netlist_and(n, ticks[e], netlist_or(n, was_last, ticks[!e])));
        }
    }
    netlist_latch(n, was_broken, broken);
    q.bad = netlist_and(n, q.bad, netlist_not(n, broken));
    q.net = n;
    return q;
}

/* Moves the edge that is due to `before`, if the cycle has the other one. Returns whether it did. */
static bool split_off_due_edge(const tick_pair *pair, uint32_t *due, bool *cycle, bool *before, uint32_t first_edge) {
    const uint32_t *edges = pair->edges;
    if (!cycle[edges[0]] && !cycle[edges[1]]) return false;
    if (*due == NO_EDGE_YET) *due = cycle[edges[first_edge]] ? first_edge : !first_edge;
    if (!cycle[edges[!*due]]) {
        *due = !*due;
        return false;
    }
    cycle[edges[*due]] = false;
    return before[edges[*due]] = true;
}

typedef struct {
    uint32_t first_edge;
    bool strikes_early; /* a fault goes with the step that is added */
} padding;

static trace with_missing_edges(pool *p, const decision *d, const pair_vec *pairs, padding how) {
    const problem *q = &d->monitor.problem;
    trace old = trace_copy(p, &d->found.result.trace, q->net), padded = {0};
    uint32_t *due = NEW_ARRAY(p, uint32_t, pairs->count);
    for (size_t i = 0; i < pairs->count; i++) due[i] = NO_EDGE_YET;
    vec_each (cycle, &old) {
        trace_cycle before = {pool_copy(p, cycle->inputs, q->net->inputs.count, sizeof(bool)), .site = NO_NODE};
        vec_each (tick, &q->ticks) before.inputs[*tick] = false;
        bool is_running = padded.count >= d->monitor.loading + d->contract.start.cycles, is_split = false;
        vec_each (pair, pairs)
            is_split |= is_running &&
                        split_off_due_edge(pair, &due[pair - pairs->at], cycle->inputs, before.inputs, how.first_edge);
        if (is_split && how.strikes_early) {
            before = (trace_cycle){before.inputs, cycle->site, cycle->latch_1, cycle->more_sites};
            *cycle = (trace_cycle){cycle->inputs, .site = NO_NODE};
        }
        if (is_split) vec_push(p, &padded, before);
        vec_push(p, &padded, *cycle);
    }
    return padded;
}

/* Makes the run the decision's, if it fails whichever run the source takes. */
static bool adopt(pool *p, decision *d, check_result result) {
    vec_each (cycle, &result.trace)
        while (cycle->latch_1.count && vec_last(&cycle->latch_1) >= netlist_size(d->monitor.problem.net))
            cycle->latch_1.count--;
    size_t lost = definite_loss(p, &d->contract, &d->monitor, &result.trace);
    if (lost == NO_OUTPUT) return false;
    d->lost_output = lost;
    d->found.result = result;
    d->found.refuted = trace_least_gap(&d->monitor.problem, &result.trace);
    return true;
}

static bool pad_run(pool *p, decision *d, const problem *real, const pair_vec *pairs) {
    for (uint32_t way = 0; way < 4; way++) {
        check_result padded = d->found.result;
        padded.trace = with_missing_edges(p, d, pairs, (padding){way & 1, way > 1});
        padded.trace.count = trace_refutes_after(p, real, &padded.trace);
        if (!padded.trace.count) continue;
        trace_shrink(p, real, &padded.trace);
        if (adopt(p, d, padded)) return true;
    }
    return false;
}

void alternation_require(pool *p, decision *d, const check_options *options) {
    pair_vec pairs = pairs_of(p, d->contract.source);
    if (!pairs.count || d->found.result.verdict != VERDICT_NOT_MASKED) return;
    problem real = with_alternating_edges(p, &d->monitor, &pairs);
    if (trace_refutes_after(p, &real, &d->found.result.trace) || pad_run(p, d, &real, &pairs)) return;
    report_progress(p, "searching again, with the edges of each clock in turn");
    check_options bounded = {options->engine == ENGINE_ENUMERATE ? ENGINE_ENUMERATE : ENGINE_SEARCH,
                             .budget = options->budget ? options->budget : BUDGET_WIDER_CLAIM};
    check_result result = check_problem(p, &real, &bounded);
    if (result.verdict == VERDICT_NOT_MASKED && adopt(p, d, result)) return;
    static const char reason[] = "a run fails in which the two edges of a clock do not alternate, but none was found "
                                 "that a real clock gives";
    d->found = (least_k){.k = d->found.k,
                         .result = {.stopped = result.stopped, .reason = result.stopped ? result.reason : reason}};
}
