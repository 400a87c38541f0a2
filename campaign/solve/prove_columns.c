/* Proves the faults in code words harmless, all at once. Simulation finds the words and their columns. Simulating the
 * problem of miter_columns.h then shows which error patterns the decoder lets through, and the others go to the
 * engines. */
#include "campaign/solve/prove_columns.h"

#include "campaign/model/stimulus.h"
#include "campaign/solve/proof.h"
#include "campaign/solve/simulate.h"
#include "checker/linear/columns.h"

enum { FEWEST_CYCLES = 24, SAMPLES_PER_PATTERN = 16, MOST_TRIES = 7, LONGEST_WAIT = 3 };
enum {
    SHORT_RUN = 24,
    LONGEST_RUN = 1024,
    MOST_ROUNDS_OF_RUNS = 64,
    FRUITLESS_ROUNDS = 3,
    LEAST_YIELD = 16 /* one in so many */
};

typedef struct {
    proof_context *context;
    pool *pool;
    const uint32_t *columns; /* by node of the testbench */
    u32_vec proved;          /* the faults that are not dangerous */
    unsigned tries;
    question_set question;
    uint32_t wait;
} column_prover;

static fault_group group_of(pool *p, const classification *st, const u32_vec *indices) {
    fault *faults = NEW_ARRAY(p, fault, indices->count);
    for (size_t i = 0; i < indices->count; i++) faults[i] = st->faults.at[indices->at[i]];
    return (fault_group){faults, indices->count, false};
}

/* The faults' own sites, and all cells of their columns, to which a wrong bit may move. */
static proof_plan plan_for(const column_prover *c, fault_group who) {
    const testbench *s = c->context->classification->testbench;
    bool *is_site = NEW_ARRAY(c->pool, bool, s->end), *is_reached = NEW_ARRAY(c->pool, bool, s->net->nodes.count);
    hash_map numbers = {.pool = c->pool};
    for (const fault *f = who.faults; f < who.faults + who.count; f++)
        for (uint32_t i = 0; i < fault_site_count(f); i++)
            is_site[fault_site(f, i)] = is_reached[c->columns[fault_site(f, i)]] = true;
    proof_plan how = {BY_COLUMNS, c->question, .struck = 1, .calm = c->wait,
                      .engines = {.engine = ENGINE_SYMBOLIC, .budget = BUDGET_ONE_FAULT, .no_search = true}};
    for (node_id id = s->base; id < s->end; id++)
        if (is_site[id] || (s->net->nodes.at[id].kind == NODE_CELL && is_reached[c->columns[id]]))
            vec_push(c->pool, &how.columns,
                     (column_member){id, *map_at(&numbers, c->columns[id], (uint32_t)numbers.count)});
    return how;
}

/* By pattern: it has been seen to make `bad` 1. The lanes take turns among those that have not. */
static const bool *failing_patterns(pool *p, const problem *q, size_t first_input, const error_patterns *patterns) {
    bool *fails = NEW_ARRAY(p, bool, patterns->columns.count);
    simulator *sim = simulator_new(p, q->net);
    lanes *is_loose = sim->inputs + first_input;
    u32_vec open = {0};
    for (uint32_t i = 0; i < patterns->columns.count; i++) vec_push(p, &open, i);
    rng random = {0};
    uint32_t tried[LANES];
    for (size_t quiet = 0;
         open.count && quiet < q->warmup + FEWEST_CYCLES + SAMPLES_PER_PATTERN * open.count / LANES;) {
        pool_poll(p);
        simulator_draw_inputs(sim, q, &random);
        for (uint32_t column = 0; column < patterns->column_count; column++) is_loose[column] = lanes_all(false);
        for (unsigned lane = 0; lane < LANES; lane++) {
            tried[lane] = open.at[random_below(&random, (uint32_t)open.count)];
            vec_each (column, &patterns->columns.at[tried[lane]]) lane_set(&is_loose[*column], lane);
        }
        simulator_evaluate(sim, NULL, 0);
        lanes bad = sim->low[q->bad];
        for (unsigned lane; (lane = lanes_take(&bad)) < LANES;) fails[tried[lane]] = true;
        size_t kept = 0;
        vec_each (pattern, &open)
            if (!fails[*pattern]) open.at[kept++] = *pattern;
        quiet = kept < open.count ? 0 : quiet + 1;
        open.count = kept;
        simulator_latch(sim, NULL);
    }
    return fails;
}

static u32_vec surviving_simulation(const column_prover *c, const u32_vec *group) {
    const classification *st = c->context->classification;
    pool *scratch = pool_new(c->pool);
    fault_group who = group_of(scratch, st, group);
    proof_plan how = plan_for(c, who);
    error_patterns patterns = error_patterns_of(scratch, &how.columns, who);
    problem q = plan_problem(scratch, st, group, &how);
    const bool *fails = failing_patterns(scratch, &q, st->testbench->net->inputs.count, &patterns);
    u32_vec rest = {0};
    for (size_t i = 0; i < group->count; i++)
        if (!fails[patterns.of_fault.at[i]]) vec_push(c->pool, &rest, group->at[i]);
    pool_free(scratch);
    return rest;
}

/* Sets the shortest wait that leaves as many faults as the longest does. */
static u32_vec likely_harmless(column_prover *c, const u32_vec *group) {
    c->wait = 0;
    u32_vec at_once = surviving_simulation(c, group);
    if (at_once.count == group->count || c->question != ASK_DANGER) return at_once;
    c->wait = LONGEST_WAIT;
    u32_vec most = surviving_simulation(c, group);
    c->wait = 0;
    if (at_once.count >= most.count) return at_once;
    for (c->wait = 1; c->wait < LONGEST_WAIT; c->wait++) {
        u32_vec rest = surviving_simulation(c, group);
        if (rest.count >= most.count) return rest;
    }
    return most;
}

/* A failure that simulation has missed is sought by halving the patterns, a few times. */
static void prove_patterns(column_prover *c, const u32_vec *group) {
    if (!group->count || c->tries == MOST_TRIES) return;
    fault_group who = group_of(c->pool, c->context->classification, group);
    proof_plan how = plan_for(c, who);
    if (try_proof(c->context, c->pool, group, &how, NULL)) {
        if (c->question != ASK_REPORT) u32_append(c->pool, &c->proved, group->at, group->count);
        return;
    }
    c->tries++;
    error_patterns patterns = error_patterns_of(c->pool, &how.columns, who);
    if (patterns.columns.count == 1) return;
    u32_vec halves[2] = {0};
    for (size_t i = 0; i < group->count; i++)
        vec_push(c->pool, &halves[2 * (size_t)patterns.of_fault.at[i] / patterns.columns.count], group->at[i]);
    for (int i = 0; i < 2; i++) prove_patterns(c, &halves[i]);
}

/* One harmful site spoils its whole column, so each family after the first has fewer doubtful ones. */
typedef enum { VALUES_ANYWHERE, VALUES_AT_CELLS, GLITCHES_BEFORE_CELLS, FAMILIES } family;

static bool belongs(const column_prover *c, const fault *f, family wanted, const bool *is_read) {
    const node *nodes = c->context->classification->testbench->net->nodes.at;
    bool fits = (f->kind == FAULT_SET) == (wanted == GLITCHES_BEFORE_CELLS);
    for (uint32_t i = 0; i < fault_site_count(f) && fits; i++) {
        node_id site = fault_site(f, i);
        bool is_excluded =
            wanted == VALUES_AT_CELLS ? nodes[site].kind != NODE_CELL : f->kind == FAULT_SET && is_read[site];
        fits = c->columns[site] && !is_excluded;
    }
    return fits;
}

static u32_vec candidates(const column_prover *c, const u32_vec *indices, family wanted) {
    const classification *st = c->context->classification;
    bool *is_read = NEW_ARRAY(c->pool, bool, st->testbench->net->nodes.count);
    is_read[st->testbench->loss] = true;
    mark_operands(st->testbench->net, is_read);
    u32_vec chosen = {0};
    vec_each (index, indices) {
        const finding *found = &st->findings[*index];
        bool is_open =
            c->question == ASK_REPORT
                ? found->no & ASK_LOSS && !(found->no & ASK_REPORT) && !st->facts[*index].safe
                : classification_wants(st, *index) & (ASK_DANGER | c->question) && !(found->yes & c->question);
        if (is_open && belongs(c, &st->faults.at[*index], wanted, is_read)) vec_push(c->pool, &chosen, *index);
    }
    return chosen;
}

static void prove_question(column_prover *c, const u32_vec *indices, question_set question) {
    c->question = question;
    for (family wanted = 0; wanted < FAMILIES; wanted++) {
        u32_vec group = candidates(c, indices, wanted);
        if (group.count) group = likely_harmless(c, &group);
        prove_patterns(c, &group);
    }
}

/* A fault shows as soon as its word is read. Many short runs, each of the faults that are left, find that most cheaply.
 */
static void simulate_proved(column_prover *c, question_set question, uint32_t cycles) {
    classification narrowed = *c->context->classification;
    narrowed.asked = question;
    u32_vec open = {0};
    u32_append(c->pool, &open, c->proved.at, c->proved.count);
    for (unsigned round = 0, fruitless = 0; round < MOST_ROUNDS_OF_RUNS && fruitless < FRUITLESS_ROUNDS; round++) {
        size_t before = open.count;
        open.count = 0;
        for (size_t i = 0; i < before; i++)
            if (classification_wants(&narrowed, open.at[i])) open.at[open.count++] = open.at[i];
        fruitless += round && before - open.count <= before / LEAST_YIELD;
        simulate_search(c->pool, &narrowed, &open,
                        (simulation){FIRST_RANDOM_SEED + 2 * round, narrowed.testbench->timing.quiet + cycles, 1});
    }
}

void prove_columns(proof_context *ex, const u32_vec *indices) {
    const classification *st = ex->classification;
    const testbench *s = st->testbench;
    bool any_open = false;
    vec_each (index, indices) any_open |= classification_wants(st, *index) & ASK_DANGER;
    if (!st->fault_free_proved || !any_open || s->monitor.problem.period > 1) return;
    problem runs = s->monitor.problem;
    runs.net = s->net;
    runs.bad = CONSTANT_0;
    column_prover c = {.context = ex, .pool = pool_new(ex->pool)};
    c.columns = code_columns_guess(c.pool, &runs);
    /* A certificate asks only about danger, and then one proof mostly does for all faults. */
    bool classifies = st->asked & ASK_LOSS;
    if (c.columns && classifies) prove_question(&c, indices, ASK_LOSS);
    if (c.columns && s->alarm != CONSTANT_0) prove_question(&c, indices, ASK_DANGER);
    if (c.columns && !classifies) prove_question(&c, indices, ASK_LOSS);
    ex->classification->has_code |= c.proved.count > 0;
    if (c.proved.count && classifies && s->timing.quiet + s->timing.repair < LONGEST_RUN) {
        if (testbench_can_report(s)) prove_question(&c, indices, ASK_REPORT);
        simulate_proved(&c, ASK_LOSS, SHORT_RUN);
        simulate_proved(&c, ASK_LINGER, SHORT_RUN + s->timing.repair);
        simulate_proved(&c, ASK_REPORT, SHORT_RUN);
    }
    pool_free(c.pool);
}
