/* Compiles an assertion, with its design and faults, to a graph without state. */
#include "properties/obligation.h"

#include "logic/aig/sequential.h"
#include "properties/cases.h"
#include "properties/endless.h"
#include "properties/saboteurs.h"
#include "properties/stimulus.h"

obligation obligation_compile(pool *p, const assertion *a) {
    if (a->is_endless) return endless_compile(p, a);
    leaf_table *leaves = leaves_new(p);
    aig *g = leaves->aig;
    vec_each (variable, &a->variables)
        for (uint32_t i = 0; i < (*variable)->width; i++) leaves_value(leaves, LEAF_VARIABLE, *variable, i, 0);
    stimulus_apply(p, a, leaves);

    pool *scratch = pool_new(p);
    evaluator *e = evaluator_new(scratch, a, leaves);
    const literal *acts = saboteurs_insert(e);
    obligation o = {a, leaves, g, .admitted = *evaluate(e, a->antecedent, 0, VIEW_ANTECEDENT)};
    literal consequent = *evaluate(e, a->consequent, 0, VIEW_CONSEQUENT);
    o.fails = split_into_cases(p, leaves, aig_and(g, o.admitted, consequent ^ 1));
    o.passes = aig_and(g, o.admitted, consequent);
    o.strikes = NEW_ARRAY(p, literal, a->faults.count);
    for (size_t i = 0; i < a->faults.count; i++) {
        for (uint32_t cycle = 0; cycle < a->cycles; cycle++) o.strikes[i] = aig_or(g, o.strikes[i], *acts++);
        o.strikes[i] = aig_and(g, o.admitted, o.strikes[i]);
    }
    pool_free(scratch);
    return o;
}

problem problem_of_goal(pool *p, const obligation *o, literal goal, u32_vec *variables) {
    netlist *n = netlist_new(p, o->assertion->name);
    sequential circuit = o->latches ? *o->latches : sequential_new(p, o->aig);
    node_id bad = goal;
    *variables = sequential_to_netlist(&circuit, n, &bad, 1, 0);
    const aig_leaf *l = o->leaves->all.at;
    for (size_t i = 0; i < variables->count; i++) {
        while (l->own != 2 * variables->at[i]) l++;
        const char *name = pool_printf(p, "%zu: %s", i, leaf_name(p, l, o->assertion->design));
        n->nodes.at[n->inputs.at[i]].name = names_add(n->names, name);
    }
    netlist_output(n, names_add(n->names, "bad"), bad);
    return (problem){.net = n, .bad = bad, .faults = NO_FAULTS, .warmup = o->latches ? o->assertion->cycles : 0};
}
