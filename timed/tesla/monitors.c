/* Turns TESLA's statements into monitors, and those into goals for the engines. The monitor of an assertion guesses the
 * step in which the trigger that it follows starts, and blocks the run if that comes to nothing or is answered. So one
 * automaton does for any number of overlapping triggers, and one that waits again and again waits for ever. */
#include "timed/tesla/monitors.h"

/* A statement whose atoms are translated into a model. */
typedef struct {
    timed_model *model;
    sequence_nodes *nodes;
    uint32_t trigger, response;
    timed_expr observed;
    timed_statement before;
} translated;

static translator translator_for(const timed_design *d, timed_model *m, const tesla_statement *s, bool entered) {
    translator t = translator_of(d, m, s->scope);
    t.in_property = true;
    t.entered = entered;
    t.reached = entered ? TIMED_TRUE : d->observed;
    return t;
}

static translated translate_with(translator *t, const tesla_statement *s) {
    pool *p = t->model->pool;
    translated out = {.model = t->model, .nodes = NEW(p, sequence_nodes), .observed = t->reached};
    bool is_option = s->kind == TESLA_NEVER || s->kind == TESLA_FAIR;
    out.trigger = (s->trigger ? sequence_translate : sequence_add_atom)(t, out.nodes, s->trigger);
    out.response = (is_option ? sequence_add_atom : sequence_translate)(t, out.nodes, s->response);
    out.before = timed_sequence(t->model, t->memories.at, t->memories.count);
    return out;
}

/* A statement about latches alone sees each state from the step that enters it, and so the first and the last too. */
static translated translate_statement(const timed_design *d, timed_model *m, const tesla_statement *s) {
    pool *scratch = pool_new(m->pool);
    translator t = translator_for(d, timed_model_copy(scratch, m), s, false);
    translate_with(&t, s);
    bool only_latches = t.read.count > 0;
    vec_each (bits, &t.read) only_latches &= d->signals.at[bits->position].kind == SIGNAL_LATCH;
    pool_free(scratch);
    t = translator_for(d, m, s, only_latches);
    return translate_with(&t, s);
}

static timed_statement when_observed(const translated *s, timed_statement step) {
    return timed_then(s->model, s->before, timed_if(s->model, s->observed, step, TIMED_SKIP));
}

static void append(timed_model *m, timed_statement monitor) {
    m->start = timed_then(m, m->start, monitor);
    m->step = timed_then(m, m->step, monitor);
}

restricted_design monitors_restrict(pool *p, const timed_design *d, tesla_statements statements) {
    restricted_design r = {.design = d, .model = timed_model_copy(p, d->model)};
    timed_model *m = r.model;
    u32_vec steps = {0};
    vec_each (statement, &statements) {
        if (statement->kind != TESLA_RESTRICT && statement->kind != TESLA_FAIR) continue;
        translated s = translate_statement(d, m, statement);
        timed_statement step = s.nodes->at[s.response].checks;
        if (statement->kind == TESLA_FAIR)
            vec_push(p, &r.fairness, s.nodes->at[s.response].goal);
        else
            step = restriction_step(m, s.nodes, s.trigger, s.response, &r.restrictions);
        vec_push(p, &steps, when_observed(&s, step));
        r.narrowed = true;
    }
    append(m, timed_sequence(m, steps.at, steps.count));
    vec_each (slot, &r.restrictions.slots)
        if (slot->fair != TIMED_TRUE) vec_push(p, &r.fairness, slot->fair);
    return r;
}

typedef struct {
    timed_statement step;
    timed_expr triggered, fails, waits, succeeds;
} monitor;

/* A `stopwatch` starts with the response. */
static monitor follow_one_trigger(const translated *s, uint32_t root, timed_clock stopwatch) {
    timed_model *m = s->model;
    automaton trigger = automaton_new(m, s->nodes, s->trigger, false),
              response = automaton_new(m, s->nodes, root, false);
    timed_variable_id go = design_transient(m, "$follow", 1), ended = design_kept(m, "$ended", 1);
    monitor out = {.triggered = automaton_ends(&trigger, s->trigger, SUCCEEDS)};
    out.fails = automaton_ends(&response, root, FAILS);
    out.waits = automaton_is_open(&response, root);
    out.succeeds = automaton_ends(&response, root, SUCCEEDS);
    timed_expr busy =
        design_any(m, (timed_expr[]){automaton_is_open(&trigger, s->trigger), out.waits, timed_read(m, ended)}, 3);
    u32_vec steps = {0};
    vec_push(m->pool, &steps, timed_if(m, busy, TIMED_SKIP, timed_either(m, TIMED_SKIP, design_set(m, go, 1))));
    vec_push(m->pool, &steps, automaton_step(&trigger, timed_read(m, go)));
    vec_push(m->pool, &steps, timed_assume(m, timed_not(m, automaton_ends(&trigger, s->trigger, FAILS))));
    timed_statement begins =
        stopwatch ? timed_reset(m, stopwatch, rational_whole(0)) : timed_note(m, "the trigger succeeds");
    vec_push(m->pool, &steps, timed_if(m, out.triggered, begins, TIMED_SKIP));
    vec_push(m->pool, &steps, automaton_step(&response, out.triggered));
    vec_push(m->pool, &steps, timed_if(m, out.fails, timed_note(m, "the response fails"), TIMED_SKIP));
    vec_push(m->pool, &steps,
             timed_assign(m, ended, timed_or(m, timed_read(m, ended), timed_or(m, out.fails, out.succeeds))));
    out.step = when_observed(s, timed_sequence(m, steps.at, steps.count));
    return out;
}

static monitor monitor_of(const translated *s, tesla_kind kind, uint32_t root) {
    timed_model *m = s->model;
    const sequence_node *trigger = &s->nodes->at[s->trigger], *response = &s->nodes->at[root];
    if (trigger->kind != SEQUENCE_ATOM || response->kind != SEQUENCE_ATOM) return follow_one_trigger(s, root, 0);
    timed_expr triggered = timed_and(m, s->observed, trigger->goal);
    timed_expr fails = timed_and(m, triggered, kind == TESLA_NEVER ? response->goal : timed_not(m, response->goal));
    timed_statement checks = timed_then(m, trigger->checks, timed_if(m, triggered, response->checks, TIMED_SKIP));
    return (monitor){.step = when_observed(s, checks), .triggered = triggered, .fails = fails};
}

static timed_claim claim_of(timed_model *m, timed_goal_kind kind, timed_expr condition, u32_vec fairness) {
    timed_claim claim = {m, {.kind = kind}};
    vec_push(m->pool, &claim.goal.conditions, condition);
    vec_each (fair, &fairness) vec_push(m->pool, &claim.goal.conditions, *fair);
    return claim;
}

/* An event counts once the responses that restrictions owed at that time have come: until then the run may yet be
 * dropped. */
static timed_claim claim_never(timed_model *m, const restrictions *r, timed_expr event) {
    if (!r->slots.count) return claim_of(m, TIMED_NEVER, event, (u32_vec){0});
    timed_variable_id happened = design_kept(m, "$happened", 1);
    u32_vec remember = {0}, forget = {0}, debts = {0};
    vec_push(m->pool, &remember, design_set(m, happened, 1));
    vec_push(m->pool, &remember, timed_note(m, "the property fails"));
    vec_each (slot, &r->slots) {
        timed_variable_id debt = design_kept(m, "$owed", 1);
        vec_push(m->pool, &remember, timed_assign(m, debt, slot->owes));
        vec_push(m->pool, &forget, timed_if(m, slot->discharged, design_set(m, debt, 0), TIMED_SKIP));
        vec_push(m->pool, &debts, timed_read(m, debt));
    }
    timed_statement first = timed_if(m, event, timed_sequence(m, remember.at, remember.count), TIMED_SKIP);
    timed_expr known = timed_read(m, happened), settled = timed_not(m, design_any(m, debts.at, debts.count));
    append(m, timed_if(m, known, timed_sequence(m, forget.at, forget.count), first));
    return claim_of(m, TIMED_NEVER, timed_and(m, known, settled), (u32_vec){0});
}

static translated copy_of(pool *p, const translated *s) {
    translated copy = *s;
    copy.model = timed_model_copy(p, s->model);
    return copy;
}

static timed_statement unanswered(timed_model *m, monitor watch) {
    return timed_then(m, watch.step, timed_assume(m, timed_not(m, watch.succeeds)));
}

/* Returns the claim that the trigger never succeeds. */
static timed_claim state_claims(pool *p, const restricted_design *r, const translated *original, tesla_kind kind,
                                uint32_t root, timed_claim claims[CLAIM_KINDS]) {
    translated s = copy_of(p, original);
    monitor watch = monitor_of(&s, kind, root);
    timed_model *unblocked = timed_model_copy(p, s.model);
    append(unblocked, watch.step);
    append(s.model, unanswered(s.model, watch));
    if (sequence_may(s.nodes, root, FAILS))
        claims[CLAIM_NO_FAILURE] = claim_never(timed_model_copy(p, s.model), &r->restrictions, watch.fails);
    if (sequence_may(s.nodes, root, STAYS_OPEN))
        claims[CLAIM_NO_ENDLESS_WAIT] = claim_of(s.model, TIMED_FINITELY, watch.waits, r->fairness);
    return claim_never(unblocked, &r->restrictions, watch.triggered);
}

/* A response that succeeds as it starts takes no time, which a clock that is read before its reset cannot tell. So it
 * is measured in one more step, which takes none: `hold` freezes the design for it. */
static timed_claim claim_latency(pool *p, const translated *original, uint32_t root) {
    translated s = copy_of(p, original);
    timed_model *m = s.model;
    timed_clock stopwatch = timed_add_clock(m, "$latency");
    monitor watch = follow_one_trigger(&s, root, stopwatch);
    timed_variable_id hold = design_kept(m, "$hold", 1), held = design_transient(m, "$held", 1);
    append(m, timed_then(m, watch.step, timed_assign(m, hold, watch.succeeds)));
    m->step = timed_if(m, timed_read(m, hold), design_set(m, held, 1), m->step);
    m->urgent = timed_or(m, timed_read(m, hold), m->urgent);
    timed_claim claim = claim_of(m, TIMED_MEASURE, timed_read(m, held), (u32_vec){0});
    claim.goal.clock = stopwatch;
    return claim;
}

property_claims monitors_of(pool *p, const restricted_design *r, const tesla_statement *property) {
    translated s = translate_statement(r->design, timed_model_copy(p, r->model), property);
    property_claims out = {0};
    timed_claim never_triggered = state_claims(p, r, &s, property->kind, s.response, out.claims);
    if (property->trigger) out.never_triggered = never_triggered;
    if (!sequence_may(s.nodes, s.response, SUCCEEDS))
        warn_at(p, property->where, "this response can never succeed: 'not eventually' needs a time bound");
    uint32_t inner = s.response;
    while (s.nodes->at[inner].kind == SEQUENCE_WITHIN) inner = s.nodes->at[inner].left;
    bool negates = false;
    for (uint32_t id = s.nodes->at[inner].first; id <= inner; id++) {
        out.waits |= s.nodes->at[id].kind == SEQUENCE_UNTIL;
        negates |= s.nodes->at[id].kind == SEQUENCE_NOT;
    }
    out.is_bounded = inner != s.response;
    if (!out.waits || (negates && !out.is_bounded)) return out;
    out.latency = claim_latency(p, &s, inner);
    if (out.is_bounded) state_claims(p, r, &s, property->kind, inner, out.unbounded);
    return out;
}

timed_claim monitors_no_run(pool *p, const restricted_design *r) {
    return claim_of(timed_model_copy(p, r->model), TIMED_FINITELY, TIMED_TRUE, r->fairness);
}

static void add_verdict(timed_design *d, const char *kind, size_t number, timed_expr value) {
    const char *name = pool_printf(d->model->pool, "%s_%zu", kind, number);
    while (design_find_signal(d, name)) name = pool_printf(d->model->pool, "%s_", name);
    design_add_signal(d, NOWHERE, (design_signal){.name = name, .value = value, .type = {1, false}});
}

timed_design *monitors_as_signals(pool *p, const restricted_design *r, tesla_statements statements) {
    timed_model *m = timed_model_copy(p, r->model);
    m->signals.count = 0;
    timed_design *d = design_new(m);
    d->valued = r->design->valued;
    d->observed = r->design->observed;
    vec_each (signal, &r->design->signals) design_add_signal(d, NOWHERE, *signal);
    timed_variable_id followed = design_kept(m, "$followed", 0);
    u32_vec steps = {0};
    vec_push(p, &steps, TIMED_SKIP);
    vec_each (statement, &statements) {
        if (statement->kind != TESLA_ASSERT && statement->kind != TESLA_NEVER) continue;
        m->variables.at[followed].high++;
        translated s = translate_statement(r->design, m, statement);
        monitor watch = monitor_of(&s, statement->kind, s.response);
        timed_variable_id failed = design_kept(m, "$failed", 1);
        add_verdict(d, "fails", steps.count, timed_read(m, failed));
        if (sequence_may(s.nodes, s.response, STAYS_OPEN)) add_verdict(d, "waits", steps.count, watch.waits);
        vec_push(p, &steps,
                 timed_then(m, unanswered(m, watch), timed_if(m, watch.fails, design_set(m, failed, 1), TIMED_SKIP)));
    }
    for (size_t i = 0; i < r->fairness.count; i++) add_verdict(d, "fair", i + 1, r->fairness.at[i]);
    m->start = timed_then(m, m->start, timed_assign_any(m, followed));
    append(m, timed_case(m, timed_read(m, followed), steps.at, steps.count));
    return d;
}
