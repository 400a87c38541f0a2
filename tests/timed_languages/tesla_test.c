/* Holds TESLA's monitors against the definition. A model with a single run plays a random timed trace, and a random
 * statement is evaluated on that trace directly, by recursion and with no automaton. */
#include <string.h>

#include "base/random.h"
#include "tests/support/testing.h"
#include "timed/mvt/mvt.h"
#include "timed/run.h"

/* The last of the random steps repeats for ever, one unit of time apart. What is open at the horizon stays so. */
enum { RANDOM_STEPS = 7, HORIZON = 120, HALVES = 2 };

typedef struct {
    int time[HORIZON]; /* in halves */
    unsigned bits[HORIZON];
} timed_trace;

typedef enum { IS, ROSE, EVENTUALLY, UNTIL, NOT, WITHIN, THEN, AND, OR, XOR, OPERATORS } connective;
typedef struct formula {
    connective op;
    unsigned p, q; /* literals: twice the signal, plus one if negated */
    int least, most;
    const struct formula *left, *right;
} formula;

typedef struct {
    bool succeeds;
    int step; /* HORIZON if it stays open */
} ending;

static bool literal(const timed_trace *t, unsigned which, int step) {
    return (t->bits[step] >> which / 2 & 1) != which % 2;
}

static ending evaluate(const formula *f, const timed_trace *t, int start) {
    const ending open = {false, HORIZON};
    if (f->op == IS) return (ending){literal(t, f->p, start), start};
    if (f->op == ROSE) { /* The one table moves in the first step, so a signal may rise there, but not fall. */
        bool was = start ? literal(t, f->p, start - 1) : f->p % 2;
        return (ending){literal(t, f->p, start) && !was, start};
    }
    if (f->op <= UNTIL) {
        for (int i = start; i < HORIZON; i++)
            if (literal(t, f->q, i) || (f->op == UNTIL && !literal(t, f->p, i)))
                return (ending){literal(t, f->q, i), i};
        return open;
    }
    ending a = evaluate(f->left, t, start);
    if (f->op == NOT) return a.step == HORIZON ? open : (ending){!a.succeeds, a.step};
    if (f->op == THEN) return a.succeeds ? evaluate(f->right, t, a.step) : a;
    if (f->op == WITHIN) {
        for (int i = start; i <= a.step && i < HORIZON; i++)
            if (t->time[i] - t->time[start] > f->most * HALVES) return (ending){false, i};
        return (ending){a.succeeds && t->time[a.step] - t->time[start] >= f->least * HALVES, a.step};
    }
    ending b = evaluate(f->right, t, start), first = a.step <= b.step ? a : b, last = a.step <= b.step ? b : a;
    if (f->op == XOR) return last.step == HORIZON ? open : (ending){a.succeeds != b.succeeds, last.step};
    return first.succeeds == (f->op == OR) ? first : last;
}

static const formula *random_formula(pool *p, rng *r, int depth) {
    formula *f = NEW(p, formula);
    f->op = (connective)random_below(r, depth ? OPERATORS + 2 : NOT);
    if (f->op >= OPERATORS) f->op = WITHIN;
    f->p = random_below(r, 6);
    f->q = random_below(r, 6);
    f->least = random_below(r, 3) ? 0 : 1 + (int)random_below(r, 2);
    f->most = f->least + (int)random_below(r, 4);
    if (f->op >= NOT) f->left = random_formula(p, r, depth - 1);
    if (f->op >= THEN) f->right = random_formula(p, r, depth - 1);
    return f;
}

static const char *written(pool *p, const formula *f) {
    static const char *const literals[] = {"a", "!a", "b", "!b", "c", "!c"};
    static const char *const words[] = {[THEN] = "then", [AND] = "and", [OR] = "or", [XOR] = "xor"};
    switch (f->op) {
    case IS: return literals[f->p];
    case ROSE: return pool_printf(p, "%s(%s)", f->p % 2 ? "$fell" : "$rose", literals[f->p & ~1U]);
    case EVENTUALLY: return pool_printf(p, "eventually %s", literals[f->q]);
    case UNTIL: return pool_printf(p, "%s until %s", literals[f->p], literals[f->q]);
    case NOT: return pool_printf(p, "not (%s)", written(p, f->left));
    case WITHIN:
        return pool_printf(p, f->left->op < NOT ? "%s[%d, %d]" : "(%s) [%d, %d]", written(p, f->left), f->least,
                           f->most);
    default: return pool_printf(p, "(%s) %s (%s)", written(p, f->left), words[f->op], written(p, f->right));
    }
}

typedef struct {
    timed_trace trace;
    const char *model, *statement; /* without its keyword */
    const formula *trigger, *response;
    bool is_kept, fires;
} example;

static example random_example(pool *p, unsigned seed, size_t depth) {
    rng r = {.seed = seed};
    example e = {.is_kept = true};
    text model = {.pool = p};
    text_printf(&model,
                ".zero_delay\n.mv now,next %d\n.timers x\n.latch next now\n.r now\n0\n.names now -> next a b c\n",
                RANDOM_STEPS + 1);
    for (int i = 0; i < HORIZON; i++) {
        int delay = i < RANDOM_STEPS ? (int)random_below(&r, 4) : HALVES;
        unsigned bits = e.trace.bits[i] = i < RANDOM_STEPS ? random_below(&r, 8) : e.trace.bits[i - 1];
        e.trace.time[i] = delay + (i ? e.trace.time[i - 1] : 0);
        if (i <= RANDOM_STEPS)
            text_printf(&model, "%d %d %u %u %u && x==%d/2 && x=0\n", i, i + (i < RANDOM_STEPS), bits & 1,
                        bits >> 1 & 1, bits >> 2, delay);
    }
    e.model = model.at;
    e.trigger = random_formula(p, &r, (int)random_below(&r, depth));
    e.response = random_formula(p, &r, 1 + (int)random_below(&r, depth));
    e.statement = pool_printf(p, "%s => %s;", written(p, e.trigger), written(p, e.response));
    for (int start = 0; start <= RANDOM_STEPS; start++) {
        ending trigger = evaluate(e.trigger, &e.trace, start);
        e.fires |= trigger.succeeds;
        e.is_kept &= !trigger.succeeds || evaluate(e.response, &e.trace, trigger.step).succeeds;
    }
    return e;
}

static timed_result check(pool *p, const example *e, const char *statements) {
    timed_design *d =
        timed_mvt_parse(p, &(circuit_file){"trace.mvt", e->model, strlen(e->model), &(read_options){0}, NULL});
    vec_push(
        p, &d->tesla,
        (embedded_tesla){"", tokens_in(p, DIALECT_TESLA, (place){"test.tesla", 1, 1}, statements, strlen(statements))});
    timed_request request = {0};
    return timed_check_problem(p, &request, timed_problem_of(p, d, &request.sources));
}

static void require_tightest_bounds(pool *p, const example *e, const timed_finding *f) {
    const formula *inner = e->response;
    while (inner->op == WITHIN) inner = inner->left;
    int least = INT32_MAX, most = -1;
    for (int start = 0; start <= RANDOM_STEPS; start++) {
        ending trigger = evaluate(e->trigger, &e->trace, start);
        if (!trigger.succeeds) continue;
        ending response = evaluate(inner, &e->trace, trigger.step);
        cr_assert(response.succeeds, "bounds are given for %s", e->statement);
        int taken = e->trace.time[response.step] - e->trace.time[trigger.step];
        least = taken < least ? taken : least;
        most = taken > most ? taken : most;
    }
    cr_assert(!rational_compare(f->least.value, rational_of(p, least, HALVES)) && f->least.attained, "%s\n%s",
              e->statement, e->model);
    cr_assert(!rational_compare(f->most.value, rational_of(p, most, HALVES)) && f->most.attained, "%s\n%s",
              e->statement, e->model);
}

enum { SEEDS = 600, RESTRICTED_SEEDS = 150 };

POOL_TEST(tesla, assertions_agree_with_the_definition) {
    unsigned kept = 0, measured = 0;
    for (unsigned seed = 0; seed < SEEDS; seed++) {
        pool *scratch = pool_new(p);
        example e = random_example(scratch, seed, 3);
        const timed_finding *f = check(scratch, &e, pool_printf(scratch, "assert %s", e.statement)).findings.at;
        cr_assert_eq(f->verdict, e.is_kept ? TIMED_HOLDS : TIMED_FAILS, "seed %u: %s\n%s", seed, e.statement, e.model);
        cr_assert_eq(f->never_triggered, !e.fires, "seed %u: %s\n%s", seed, e.statement, e.model);
        if (f->measured) require_tightest_bounds(scratch, &e, f);
        kept += e.is_kept && e.fires;
        measured += f->measured;
        pool_free(scratch);
    }
    cr_assert(kept > SEEDS / 10 && kept < SEEDS / 2 && measured > SEEDS / 20, "%u hold, %u have bounds", kept,
              measured);
}

/* `eventually false` fails on the one run, unless the restriction drops it. `now != 3` fails on the way. */
POOL_TEST(tesla, restrictions_drop_just_the_runs_that_break_them) {
    unsigned overflowed = 0;
    for (unsigned seed = 0; seed < RESTRICTED_SEEDS; seed++) {
        pool *scratch = pool_new(p);
        example e = random_example(scratch, seed, 2);
        const timed_finding *f =
            check(scratch, &e,
                  pool_printf(scratch, "restrict %s assert eventually false; assert now != 3;", e.statement))
                .findings.at;
        if (f[0].verdict == TIMED_UNDECIDED)
            overflowed++;
        else
            cr_assert(e.is_kept ? f[0].verdict == TIMED_FAILS : f[0].vacuous, "seed %u: %s\n%s", seed, e.statement,
                      e.model);
        if (e.is_kept) cr_assert_neq(f[1].verdict, TIMED_HOLDS, "seed %u: %s\n%s", seed, e.statement, e.model);
        pool_free(scratch);
    }
    cr_assert_lt(overflowed, RESTRICTED_SEEDS / 25, "%u are undecided", overflowed);
}
