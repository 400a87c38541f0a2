/* Settles a lockstep in two proofs. The shadow, the delay lines and the comparator reach no safety output. In the main
 * core all sites may take any values at once, and each loss is still followed by the alarm. The structure tells the
 * two apart, and leaves out what is neither: the inputs that both cores read, and the outputs behind the comparator. */
#include "campaign/solve/prove_cores.h"

#include "campaign/model/stimulus.h"
#include "campaign/solve/proof.h"
#include "campaign/solve/simulate.h"

enum { SIMULATED_CYCLES = 80 };

typedef enum { IN_NEITHER, IN_CHECKER, IN_CORE, AT_CORE_OUTPUT /* where a glitch is seen at a port */ } part;

/* For each node, whether no loop of the circuit leads to it. */
static bool *before_all_loops(pool *p, const testbench *s) {
    const netlist *n = s->running;
    bool *is_before = NEW_ARRAY(p, bool, n->nodes.count);
    uint8_t *operands_done = NEW_ARRAY(p, uint8_t, n->nodes.count);
    u32_vec ready = {0};
    for (node_id id = 0; id < netlist_size(n); id++)
        if (!has_operand(&n->nodes.at[id]) || !testbench_holds(s, id)) {
            is_before[id] = true;
            vec_push(p, &ready, id);
        }
    while (ready.count) {
        node_id id = vec_pop(&ready);
        for (uint32_t i = s->fanout.first[id]; i < s->fanout.first[id + 1]; i++) {
            node_id reader = s->fanout.readers[i];
            const node *v = &n->nodes.at[reader];
            if (is_before[reader] || (++operands_done[reader] < node_arity(v) && v->a != v->b)) continue;
            is_before[reader] = true;
            vec_push(p, &ready, reader);
        }
    }
    return is_before;
}

/* What the checker reads of the circuit before any loop, and all that this depends on. */
static bool *shared_inputs(pool *p, const testbench *s, const bool *reaches_port, const bool *reaches_alarm) {
    const bool *is_before = before_all_loops(p, s);
    u32_vec shared = {0};
    for (node_id id = s->base; id < s->end; id++) {
        const node *v = &s->running->nodes.at[id];
        for (unsigned pin = 0; pin < node_arity(v) && reaches_alarm[id] && !reaches_port[id]; pin++)
            if (reaches_port[node_operand(v, pin)] && is_before[node_operand(v, pin)])
                vec_push(p, &shared, node_operand(v, pin));
    }
    return netlist_cone(p, s->running, shared.at, shared.count);
}

static part *parts_of(pool *p, const testbench *s) {
    const netlist *n = s->running;
    const bool *reaches_port = netlist_cone(p, n, s->ports.at, s->ports.count);
    const bool *reaches_alarm = netlist_cone(p, n, (node_id[]){s->alarm, s->safe}, 2);
    const bool *is_shared = shared_inputs(p, s, reaches_port, reaches_alarm);
    bool *drives_port = NEW_ARRAY(p, bool, n->nodes.count);
    vec_each (id, &s->ports) drives_port[*id] = true;
    mark_operands(n, drives_port);
    part *parts = NEW_ARRAY(p, part, n->nodes.count);
    for (node_id id = s->base; id < s->end; id++)
        parts[id] = !reaches_port[id]                     ? IN_CHECKER
                    : !reaches_alarm[id] || is_shared[id] ? IN_NEITHER
                    : drives_port[id]                     ? AT_CORE_OUTPUT
                                                          : IN_CORE;
    return parts;
}

static part part_of_fault(const part *parts, const fault *f) {
    part found = parts[f->site];
    if (found == AT_CORE_OUTPUT && f->kind == FAULT_SET) return IN_NEITHER;
    for (uint32_t i = 0; i < fault_site_count(f); i++) {
        part own = parts[fault_site(f, i)];
        if (own == IN_NEITHER || (own == IN_CHECKER) != (found == IN_CHECKER)) return IN_NEITHER;
    }
    return found == AT_CORE_OUTPUT ? IN_CORE : found;
}

/* The group without the sites at which a short simulation finds a dangerous fault. Its runs are not kept. */
static u32_vec not_seen_dangerous(pool *p, const classification *st, const u32_vec *group) {
    const fault_timing *timing = &st->testbench->timing;
    classification trial = *st;
    trial.findings = pool_copy(p, st->findings, st->faults.count, sizeof *st->findings);
    trial.asked = ASK_DANGER;
    uint32_t lead_in = timing->quiet + timing->within < MOST_CYCLES / 8 ? timing->quiet + timing->within : 0;
    simulate_search(p, &trial, group, (simulation){FIRST_RANDOM_SEED, lead_in + SIMULATED_CYCLES, 1});
    bool *is_harmful = NEW_ARRAY(p, bool, st->testbench->net->nodes.count);
    for (size_t i = 0; i < st->faults.count; i++)
        is_harmful[st->faults.at[i].site] |= trial.findings[i].yes & ASK_DANGER;
    u32_vec rest = {0};
    vec_each (index, group)
        if (!is_harmful[st->faults.at[*index].site]) vec_push(p, &rest, *index);
    return rest;
}

/* Glitches need a miter of their own. */
static void prove_family(proof_context *ex, pool *p, const u32_vec *indices, const part *parts, bool glitches) {
    const classification *st = ex->classification;
    u32_vec groups[IN_CORE + 1] = {0};
    vec_each (index, indices) {
        const fault *f = &st->faults.at[*index];
        if (classification_wants(st, *index) & ASK_DANGER && (f->kind == FAULT_SET) == glitches)
            vec_push(p, &groups[part_of_fault(parts, f)], *index);
    }
    proof_plan how = {BY_RUN, ASK_LOSS, .engines = BY_INDUCTION};
    how.engines.budget = BUDGET_WHOLE_CORE;
    if (groups[IN_CHECKER].count) try_proof(ex, p, &groups[IN_CHECKER], &how, NULL);
    how.approach = BY_EVERY_LOSS;
    how.questions = ASK_DANGER;
    if (!groups[IN_CORE].count || try_proof(ex, p, &groups[IN_CORE], &how, NULL)) return;
    u32_vec rest = not_seen_dangerous(p, st, &groups[IN_CORE]);
    if (rest.count && rest.count < groups[IN_CORE].count) try_proof(ex, p, &rest, &how, NULL);
}

void prove_cores(proof_context *ex, const u32_vec *indices) {
    const classification *st = ex->classification;
    if (!testbench_can_excuse(st->testbench) || !st->fault_free_proved) return;
    pool *p = pool_new(ex->pool);
    const part *parts = parts_of(p, st->testbench);
    prove_family(ex, p, indices, parts, false);
    prove_family(ex, p, indices, parts, true);
    pool_free(p);
}
