/* The engine for parity and error-correcting codes. Each relation that simulation suggests becomes a chain of auxiliary
 * gates, and a hypothesis that its end is 0. Sites are then struck column by column. */
#include "checker/linear/linear.h"

#include "checker/core/auxiliary.h"
#include "checker/linear/columns.h"
#include "checker/linear/induction.h"
#include "checker/symbolic/containment.h"
#include "checker/symbolic/evidence.h"
#include "netlist/cones.h"

enum { MOST_GUESSES = 24, CONFLICTS = 300000, LONGEST_WARMUP = 4 /* periods */, HORIZON = 12, MOST_STRIKES = 2000 };

bool linear_is_promising(const problem *q) {
    return q->has_code || q->guards.count || q->offered.nodes.count ||
           (q->faults.most_faults && q->faults.model == FAULT_SEU);
}

/* Copies what the offered nodes depend on, as far as the pruned problem lacks it. */
static u32_vec add_offered(pool *p, const job *j, netlist *into) {
    const offers *given = &j->problem.offered;
    u32_vec offered = {0}, cells = {0};
    if (!given->nodes.count) return offered;
    const netlist *from = given->net;
    const bool *needed = netlist_cone(p, from, given->nodes.at, given->nodes.count);
    bool *is_dead = NEW_ARRAY(p, bool, j->own_nodes);
    node_id *image = NEW_ARRAY(p, node_id, from->nodes.count);
    vec_each (id, &j->dead) is_dead[*id] = true;
    for (node_id id = 0; id < netlist_size(from); id++) {
        const node *v = &from->nodes.at[id];
        image[id] = id;
        if (!needed[id] || !has_operand(v) || (id < given->shared && !is_dead[id])) continue;
        if (v->kind == NODE_CELL) vec_push(p, &cells, id);
        image[id] = v->kind == NODE_CELL ? netlist_delay(into, CONSTANT_0, v->start)
                                         : netlist_add(into, (node){image[v->a], image[v->b], .kind = v->kind});
    }
    vec_each (cell, &cells) netlist_latch(into, image[*cell], image[from->nodes.at[*cell].a]);
    vec_each (id, &given->nodes) vec_push(p, &offered, image[*id]);
    return offered;
}

static u32_vec add_hypotheses(pool *p, netlist *n, const relation_vec *relations, const u32_vec *offered) {
    u32_vec zeros = {0};
    vec_each (r, relations) {
        node_id parity = r->cells.at[0];
        for (size_t i = 1; i < r->cells.count; i++) parity = netlist_xor(n, parity, r->cells.at[i]);
        vec_push(p, &zeros, r->is_odd ? netlist_not(n, parity) : parity);
    }
    vec_each (id, offered) vec_push(p, &zeros, netlist_not(n, *id));
    return zeros;
}

static bool prove_sites(pool *p, job *e, const invariant *inv, site_sieve *sieve) {
    const problem *q = &e->problem;
    if (!e->sites.count) {
        text runs[TWIN_KINDS] = {{.pool = p}, {.pool = p}};
        for (twin_kind kind = 0; kind < TWIN_KINDS; kind++) text_put(&runs[kind], "end\n");
        if (e->certify) write_invariant(&e->result.evidence, inv, 0, &(fact_book){0});
        if (e->certify) write_runs(&e->result.evidence, inv, runs);
        e->result.method = "an invariant";
        e->result.repair = 0;
        return true;
    }
    structure known = structure_find(p, q, and_forms_of(p, q->net), inv);
    attempt_options options = {.lead = q->lead,
                               .strikes = {q->faults.k < HORIZON ? q->faults.k : HORIZON, .thorough = true},
                               .patience = 1,
                               .most_strikes = MOST_STRIKES,
                               .whole_groups = e->whole_groups,
                               .certify = e->certify};
    bool contains = problem_is_paced(q) && inv->period == 1;
    return (contains ? attempt_containment : attempt_strikes)(p, &known, &options, sieve, &e->progress, &e->result);
}

static void conclude(pool *p, job *j, job *e, size_t relations, size_t offered) {
    text method = {.pool = p};
    text_put(&method, e->result.method);
    if (relations) text_printf(&method, ", with %zu linear relation%s", relations, plural(relations));
    if (offered) text_printf(&method, ", with %zu given invariant%s", offered, plural(offered));
    e->result.method = text_string(&method);
    job_conclude_masked(e, ENGINE_SYMBOLIC);
    job_adopt(j, e);
}

typedef enum { GUESS_FAILED, GUESS_WEAKENED, GUESS_PROVED } guess_outcome;

static guess_outcome try_guess(pool *p, job *j, linear_guess *guess, uint32_t warmup, site_sieve *sieve) {
    if (guess->has_failed_run) return GUESS_FAILED;
    relation_vec relations = span_relations(p, &guess->span);
    if (!relations.count && !guess->offered.count) return GUESS_FAILED;
    report_progress(p, "proving %zu linear relation%s", relations.count, plural(relations.count));
    netlist *net = netlist_copy(p, guess->problem->net);
    u32_vec hypotheses = add_hypotheses(p, net, &relations, &guess->offered);
    job *e = job_extended(p, j, net);
    e->problem.probes = (u32_vec){0};
    u32_append(p, &e->problem.probes, j->problem.probes.at, j->problem.probes.count);
    uint32_t conflicts = (uint32_t)budget_buys(j->budget, CONFLICTS_PER_UNIT, CONFLICTS);
    invariant_options options = {guess->period, warmup, true, conflicts, j->certify};
    bool is_weaker;
    invariant *inv = linear_prove(p, &e->problem, guess, &hypotheses, &options, &is_weaker);
    if (!inv) return is_weaker ? GUESS_WEAKENED : GUESS_FAILED;
    j->result.fault_free_safe = true;
    inv->columns = code_columns_find(p, &inv->classes, &relations);
    job_begin_evidence(e, "symbolic");
    if (prove_sites(p, e, inv, sieve)) conclude(p, j, e, relations.count, guess->offered.count);
    return GUESS_PROVED;
}

/* Returns whether the guess is too weak to keep `bad` at 0. */
static bool try_warmup(pool *p, job *j, uint32_t warmup, site_sieve *sieve) {
    problem guessed = j->problem;
    netlist *net = netlist_copy(p, guessed.net);
    u32_vec offered = add_offered(p, j, net);
    guessed.net = net;
    linear_guess guess = linear_guess_new(p, &guessed, warmup, &offered);
    guess_outcome outcome = GUESS_WEAKENED;
    /* Random states seldom keep an offered invariant, so the solver must find the others, perhaps a cell at a time. */
    size_t most_tries = MOST_GUESSES + (offered.count ? net->cells.count : 0);
    for (size_t tries = 0; tries < most_tries && outcome == GUESS_WEAKENED; tries++) {
        pool *scratch = pool_new(p);
        outcome = try_guess(scratch, j, &guess, warmup, sieve);
        pool_free(scratch);
    }
    return guess.has_failed_run;
}

/* Some cells fall into step only after the power-up. */
void linear_check(pool *p, job *j, site_sieve *sieve) {
    const problem *q = &j->problem;
    bool is_too_weak = q->net->cells.count > 0;
    for (uint32_t periods = 0; periods <= LONGEST_WARMUP && is_too_weak; periods = periods ? 4 * periods : 1) {
        pool *scratch = pool_new(p);
        is_too_weak = try_warmup(scratch, j, q->warmup + periods * (q->period ? q->period : 1), sieve);
        pool_free(scratch);
    }
}
