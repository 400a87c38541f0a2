#include "properties/satisfy.h"

#include <math.h>

#include "checker/check.h"
#include "faultsem/simulator.h"
#include "logic/exhaustive/exhaustive.h"

enum { FEW_SECONDS = 2, RANDOM_ROUNDS = 16, MOST_GLANCED_OPERATIONS = 1000 };
static const double share_before_a_sweep = 0.1;
static const double longest_sweep[] = {
    [PATIENCE_GLANCE] = 0.05, [PATIENCE_SECONDS] = 1, [PATIENCE_LONG] = 1, [PATIENCE_SWEEPS] = INFINITY};

static node_id node_of_literal(netlist *n, node_id *nodes, literal x) {
    if (x > LITERAL_0 && !nodes[x]) nodes[x] = x == LITERAL_1 ? CONSTANT_1 : netlist_not(n, nodes[x ^ 1]);
    return nodes[x];
}

problem problem_of_goal(pool *p, const obligation *o, literal goal, u32_vec *variables) {
    netlist *n = netlist_new(p, o->assertion->name);
    cone c = cone_of(p, o->aig, &goal, 1);
    node_id *nodes = NEW_ARRAY(p, node_id, 2 * (size_t)aig_size(o->aig));
    const leaf *l = o->leaves->all.at;
    vec_each (id, &c.variables) {
        while (l->own != 2 * *id) l++;
        const char *name = pool_printf(p, "%zu: %s", n->inputs.count, leaf_name(p, l, o->assertion->design));
        nodes[l->own] = netlist_input(n, names_add(n->names, name));
    }
    vec_each (id, &c.gates) {
        const vertex *v = &o->aig->vertices.at[*id];
        node_id left = node_of_literal(n, nodes, v->left);
        nodes[2 * *id] = netlist_and(n, left, node_of_literal(n, nodes, v->right));
    }
    node_id bad = node_of_literal(n, nodes, goal);
    netlist_output(n, names_add(n->names, "bad"), bad);
    pool_release(nodes);
    pool_release(c.gates.at);
    *variables = c.variables;
    return (problem){.net = n, .bad = bad, .faults.k = 1};
}

static answer by_sweep(pool *p, const obligation *o, const exhaustive_program *program, bool *values) {
    bool found = exhaustive_find(p, program, &(exhaustive_options){.subject = o->assertion->name}, values);
    return (answer){found ? ANSWER_FOUND : ANSWER_NEVER, values,
                    pool_printf(p, found ? "a sweep of the 2^%u assignments" : "a sweep of all 2^%u assignments",
                                exhaustive_inputs(program)),
                    true};
}

static bool found_by_chance(pool *p, const problem *q, const u32_vec *variables, bool *values) {
    simulator *s = simulator_new(p, q->net);
    rng random = {0};
    for (unsigned round = 0; round < RANDOM_ROUNDS; round++) {
        for (size_t i = 0; i < variables->count; i++) s->inputs[i] = lanes_biased(&random);
        simulator_evaluate(s, NULL, 0);
        unsigned lane = lanes_take(&s->low[q->bad]);
        if (lane == LANES) continue;
        for (size_t i = 0; i < variables->count; i++) values[variables->at[i]] = lane_get(&s->inputs[i], lane);
        return true;
    }
    return false;
}

/* With no options, by random simulation alone. */
static answer by_engines(pool *p, const obligation *o, literal goal, const check_options *options, bool *values) {
    pool *scratch = pool_new(p);
    u32_vec variables;
    problem q = problem_of_goal(scratch, o, goal, &variables);
    if (found_by_chance(scratch, &q, &variables, values)) {
        pool_free(scratch);
        return (answer){ANSWER_FOUND, values, "random simulation", false};
    }
    check_result result = options ? check_problem(scratch, &q, options) : (check_result){0};
    if (result.verdict == VERDICT_UNDECIDED && result.stopped) fail(p, result.stopped, "%s", result.reason);
    answer a = {ANSWER_OPEN, values, "the engines gave up", false};
    if (result.verdict != VERDICT_UNDECIDED) {
        a.kind = result.verdict == VERDICT_MASKED ? ANSWER_NEVER : ANSWER_FOUND;
        a.method =
            pool_printf(p, "%s", result.engine == ENGINE_SYMBOLIC ? "symbolic simulation and SAT" : result.method);
    }
    for (size_t i = 0; a.kind == ANSWER_FOUND && i < variables.count; i++)
        values[variables.at[i]] = vec_last(&result.trace).inputs[i];
    pool_free(scratch);
    return a;
}

/* Much logic on few inputs is mostly a multiplier, where even a glance by SAT is slow. */
static bool is_dense(const exhaustive_program *program) {
    return program && program->code.count > MOST_GLANCED_OPERATIONS;
}

/* Where a sweep will settle the question, SAT gets a small share of that time. */
static check_options budget_of(const exhaustive_program *program, patience limit) {
    check_options options = {.no_search = true, .glance = limit == PATIENCE_GLANCE};
    if (limit == PATIENCE_SECONDS) options.effort = FEW_SECONDS;
    if (limit == PATIENCE_LONG && program) {
        double share = exhaustive_seconds(program) * share_before_a_sweep;
        options.effort = (unsigned)ceil(share);
        options.glance = share < FEW_SECONDS && is_dense(program);
    }
    return options;
}

static answer by_any_means(pool *p, const obligation *o, literal goal, decider chosen, patience limit, bool *values) {
    if (is_constant(goal)) return (answer){goal ? ANSWER_FOUND : ANSWER_NEVER, values, "symbolic simulation", false};
    const exhaustive_program *program =
        chosen == DECIDE_SYMBOLIC ? NULL : exhaustive_compile(p, o->aig, &goal, 1, NULL);
    if (program && exhaustive_seconds(program) <= longest_sweep[limit]) return by_sweep(p, o, program, values);
    answer a = {.method =
                    pool_printf(p, "a sweep takes at most %d bits of variables and unknowns", MOST_EXHAUSTIVE_INPUTS)};
    check_options options = budget_of(program, limit);
    if (chosen != DECIDE_SWEEP)
        a = by_engines(p, o, goal, limit == PATIENCE_GLANCE && is_dense(program) ? NULL : &options, values);
    a.swept = a.kind == ANSWER_OPEN && program;
    return a;
}

answer satisfy(pool *p, const obligation *o, literal goal, decider chosen, patience limit) {
    bool *values = NEW_ARRAY(p, bool, aig_size(o->aig));
    answer a = by_any_means(p, o, goal, chosen, limit, values);
    if (a.kind != ANSWER_FOUND) {
        pool_release(values);
        a.values = NULL;
        return a;
    }
    aig_evaluate(o->aig, values);
    if (!literal_value(values, goal)) fail(p, FTX_INTERNAL, "the assignment that %s found is wrong", a.method);
    return a;
}
