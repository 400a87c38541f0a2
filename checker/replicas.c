/* Checks that outputs which are named as replicas are equal without faults. */
#include "checker/replicas.h"

#include "checker/check.h"
#include "netlist/resets.h"

void replicas_must_agree(pool *p, const contract *c) {
    pool *scratch = pool_new(p);
    netlist *n = netlist_start_zero(scratch, c->source);
    vec_each (v, &n->nodes) v->site = false;
    problem q = {.net = n, .faults = NO_FAULTS};
    vec_each (d, &c->delivers) {
        node_id differs = CONSTANT_0;
        for (uint32_t j = 1; j < d->count; j++)
            differs = netlist_or(
                n, differs,
                netlist_xor(n, c->hardened->outputs.at[d->ports[0]].node, c->hardened->outputs.at[d->ports[j]].node));
        vec_push(scratch, &q.probes, differs);
        if (differs != CONSTANT_0) q.bad = netlist_or(n, q.bad, differs);
    }
    check_result result = q.bad == CONSTANT_0 ? (check_result){0}
                                              : check_problem(scratch, &q, &(check_options){.budget = BUDGET_REPLICAS});
    if (result.verdict == VERDICT_NOT_MASKED) {
        replay r = replay_start(scratch, n, FAULT_FLIP);
        vec_each (cycle, &result.trace) replay_step(&r, cycle);
        size_t guilty = 0;
        while (r.values[q.probes.at[guilty]] == LEVEL_0) guilty++;
        const uint32_t *ports = c->delivers.at[guilty].ports;
        fail_at(p, NOWHERE,
                "the outputs '%s', '%s' and '%s' are no replicas: they disagree in cycle %zu without any fault. If the "
                "inputs are replicated too, name them with --replicated-input",
                output_name(c->hardened, ports[0]), output_name(c->hardened, ports[1]),
                output_name(c->hardened, ports[2]), result.trace.count - 1);
    }
    pool_free(scratch);
}
