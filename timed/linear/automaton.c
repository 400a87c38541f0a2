/* Lists the states and edges of a model, and finds how each state depends on each clock. */
#include "timed/linear/automaton.h"

#include <string.h>

#include "base/decimal.h"
#include "timed/model/moves.h"

#define ABSENT UINT32_MAX

typedef struct {
    pool *pool;
    automaton *a;
    timed_stepper *stepper;
    inequality_id *inequalities; /* of the model's constraints */
    hash_map state_ids, edge_ids;
    timed_constraint_id *invariant;
    int64_t *state;
    mpq_ptr value;
    linear_edge edge;         /* in the making */
    size_t source_invariants; /* its first queries */
} builder;

static int64_t in_ticks(const automaton *a, rational time) {
    return rational_multiply(a->geometry->space->pool, time, rational_whole(a->ticks_per_unit)).numerator;
}

static const timed_statement_node *statement_of(const automaton *a, timed_statement s) {
    return &a->model->statements.at[s];
}

static inequality_id inequality_of(const automaton *a, const timed_constraint *c) {
    space *s = a->geometry->space;
    mpq_set_si(s->bound, in_ticks(a, c->bound), 1);
    for (uint32_t i = 0; i < c->count; i++) mpz_set_si(s->coefficients + c->terms[i].clock, c->terms[i].coefficient);
    return inequality_written(s, c->strict);
}

static uint32_t state_after(builder *b, const int64_t *values) {
    automaton *a = b->a;
    const timed_model *m = a->model;
    size_t size = m->variables.count * sizeof *values;
    for (size_t v = 0; v < m->variables.count; v++) b->state[v] = m->variables.at[v].transient ? 0 : values[v];
    uint64_t key = hash_bytes(b->state, size);
    uint32_t *id = map_at(&b->state_ids, key, ABSENT);
    while (*id != ABSENT && memcmp(a->states.at[*id].values, b->state, size) != 0)
        id = map_at(&b->state_ids, ++key, ABSENT);
    if (*id != ABSENT) return *id;
    linear_state state = {.values = timed_state_after(b->pool, m, values),
                          .urgent = timed_evaluate(b->stepper, m->urgent, b->state)};
    for (size_t i = timed_invariant_of(b->stepper, b->state, b->invariant); i--;)
        polyhedron_add(a->geometry, &state.invariant, b->inequalities[b->invariant[i]]);
    vec_push(b->pool, &a->states, state);
    return *id = (uint32_t)a->states.count - 1;
}

bool edge_resets(const automaton *a, const linear_edge *e, size_t clock) {
    vec_each (reset, &e->resets)
        if (statement_of(a, *reset)->target == clock) return true;
    return false;
}

static bool same_numbers(u32_vec a, u32_vec b) {
    return a.count == b.count && (!a.count || memcmp(a.at, b.at, a.count * sizeof *a.at) == 0);
}

static uint64_t hash_numbers(uint64_t hash, u32_vec numbers) {
    return numbers.count ? hash_pair(hash, hash_bytes(numbers.at, numbers.count * sizeof *numbers.at)) : hash;
}

/* Free inputs give many moves with one effect. Of those, the first is kept. */
static void add_unless_known(builder *b, uint64_t marks) {
    automaton *a = b->a;
    linear_edge e = b->edge;
    uint32_t *id =
        map_at(&b->edge_ids, hash_numbers(hash_numbers(hash_pair(e.target, marks), e.guard), e.resets), ABSENT);
    if (*id != ABSENT) {
        const linear_edge *known = &a->edges.at[*id];
        bool same_step = known->source == e.source && known->target == e.target && a->graph.arcs.at[*id].marks == marks;
        if (same_step && same_numbers(known->guard, e.guard) && same_numbers(known->resets, e.resets)) return;
    }
    *id = (uint32_t)a->edges.count;
    e.guard = polyhedron_copy(b->pool, e.guard);
    e.queries = e.resets = (u32_vec){0};
    vec_each (query, &b->edge.queries) vec_push(b->pool, &e.queries, *query);
    vec_each (reset, &b->edge.resets) vec_push(b->pool, &e.resets, *reset);
    vec_push(b->pool, &a->edges, e);
    vec_push(b->pool, &a->graph.arcs, (arc){e.target, *id, marks});
}

static void require_target_invariant(builder *b) {
    automaton *a = b->a;
    vec_each (i, &a->states.at[b->edge.target].invariant) {
        inequality_id before = *i;
        vec_each (reset, &b->edge.resets) {
            mpq_set_si(b->value, in_ticks(a, statement_of(a, *reset)->value), 1);
            before = inequality_at(a->geometry->space, before, statement_of(a, *reset)->target, b->value);
        }
        polyhedron_add(a->geometry, &b->edge.guard, before);
    }
}

static void add_move(void *context, const timed_move *move) {
    builder *b = context;
    automaton *a = b->a;
    linear_edge *e = &b->edge;
    e->queries.count = b->source_invariants;
    e->guard.count = e->resets.count = 0;
    e->error = move->error;
    e->target = move->error ? e->source : state_after(b, move->values);
    for (size_t i = move->count; i--;) {
        const timed_statement_node *s = statement_of(a, move->passed[i]);
        if (s->kind == TIMED_TEST) vec_push(b->pool, &e->queries, s->target);
        bool is_last_reset = s->kind == TIMED_RESET && !edge_resets(a, e, s->target);
        if (is_last_reset && !move->error) vec_push(b->pool, &e->resets, move->passed[i]);
    }
    vec_each (query, &e->queries) polyhedron_add(a->geometry, &e->guard, b->inequalities[*query]);
    if (move->error) {
        add_unless_known(b, IS_ERROR);
        return;
    }
    uint64_t marks = a->goal->kind == TIMED_MEASURE && edge_resets(a, e, a->goal->clock) ? RESETS_MEASURED : 0;
    for (size_t i = 0; i < a->goal->conditions.count; i++)
        if (timed_evaluate(b->stepper, a->goal->conditions.at[i], move->values)) marks |= MEETS_FIRST << i;
    require_target_invariant(b);
    add_unless_known(b, marks);
    if (++e->move % 1024 == 0) pool_poll(b->pool);
}

static bool raise_to(int64_t *limit, int64_t value) {
    if (*limit >= value) return false;
    *limit = value;
    return true;
}

static void note_comparison(automaton *a, clock_limits *limits, inequality_id id) {
    space *s = a->geometry->space;
    mpq_srcptr bound = s->inequalities.at[id].bound;
    mpz_abs(s->factor, mpq_numref(bound));
    mpz_cdiv_q(s->factor, s->factor, mpq_denref(bound));
    int64_t constant = mpz_fits_slong_p(s->factor) ? mpz_get_si(s->factor) : INT64_MAX;
    raise_to(&a->largest_constant, constant);
    mpz_srcptr at = coefficients_of(s, id);
    size_t positive = 0, negative = 0;
    for (size_t x = 0; x < a->clocks; x++) {
        if (!mpz_sgn(at + x)) continue;
        ++*(mpz_sgn(at + x) > 0 ? &positive : &negative);
        raise_to(mpz_sgn(at + x) > 0 ? &limits[x].upper : &limits[x].lower, constant);
        if (mpz_sizeinbase(at + x, 2) > a->coefficient_bits) a->coefficient_bits = mpz_sizeinbase(at + x, 2);
    }
    if (positive + negative > 1) a->is_diagonal_free = false;
    for (size_t x = 0; x < a->clocks && positive && negative; x++) a->is_mixed[x] |= mpz_sgn(at + x) != 0;
}

/* A measured clock counts as compared both ways where it is read. The search gives it a limit of its own. */
static void find_limits(pool *p, automaton *a) {
    vec_each (state, &a->states) {
        state->limits = NEW_ARRAY(p, clock_limits, a->clocks);
        for (size_t x = 0; x < a->clocks; x++) state->limits[x] = (clock_limits){NOT_COMPARED, NOT_COMPARED};
    }
    vec_each (step, &a->graph.arcs) {
        const linear_edge *e = &a->edges.at[step->via];
        clock_limits *limits = a->states.at[e->source].limits;
        vec_each (i, &e->guard) note_comparison(a, limits, *i);
        if (a->goal->kind != TIMED_MEASURE || !(step->marks & MEETS_FIRST)) continue;
        raise_to(&limits[a->goal->clock].lower, 0);
        raise_to(&limits[a->goal->clock].upper, 0);
    }
    for (bool changed = true; changed;) {
        changed = false;
        pool_poll(p);
        for (size_t i = a->edges.count; i--;) {
            const linear_edge *e = &a->edges.at[i];
            clock_limits *before = a->states.at[e->source].limits, *after = a->states.at[e->target].limits;
            for (size_t x = 0; x < a->clocks; x++)
                if (!edge_resets(a, e, x)) {
                    changed |= raise_to(&before[x].lower, after[x].lower);
                    changed |= raise_to(&before[x].upper, after[x].upper);
                }
        }
    }
}

automaton *automaton_of(pool *p, const timed_model *m, const timed_goal *goal) {
    automaton *a = NEW(p, automaton);
    *a = (automaton){.model = m,
                     .goal = goal,
                     .geometry = geometry_new(p, 2 * m->clocks.count),
                     .clocks = m->clocks.count,
                     .ticks_per_unit = timed_ticks_per_unit(p, m),
                     .largest_constant = 1,
                     .is_mixed = NEW_ARRAY(p, bool, m->clocks.count),
                     .is_diagonal_free = true};
    builder b = {.pool = p,
                 .a = a,
                 .stepper = timed_stepper_new(p, m),
                 .inequalities = NEW_ARRAY(p, inequality_id, m->constraints.count + 1),
                 .state_ids.pool = p,
                 .edge_ids.pool = p,
                 .invariant = NEW_ARRAY(p, timed_constraint_id, m->invariants.count + 1),
                 .state = NEW_ARRAY(p, int64_t, m->variables.count + 1),
                 .value = ratio_new(p)};
    for (size_t c = 0; c < m->constraints.count; c++) b.inequalities[c] = inequality_of(a, &m->constraints.at[c]);
    vec_reserve(p, &b.edge.queries, m->invariants.count + 1);
    vec_push(p, &a->states, (linear_state){.urgent = true});
    for (uint32_t state = 0; state < a->states.count; state++) {
        pool_poll(p);
        if (state % 65536 == 65535) report_progress(p, "linear: %zu states without timing", a->states.count);
        b.edge.source = state;
        b.edge.move = 0;
        b.source_invariants = state ? timed_invariant_of(b.stepper, a->states.at[state].values, b.edge.queries.at) : 0;
        timed_each_move(b.stepper, a->states.at[state].values, add_move, &b);
        digraph_close_node(p, &a->graph);
    }
    find_limits(p, a);
    return a;
}

void apply_resets(const automaton *a, const linear_edge *e, polyhedron *shape) {
    vec_each (reset, &e->resets)
        polyhedron_assign(a->geometry, shape, statement_of(a, *reset)->target,
                          in_ticks(a, statement_of(a, *reset)->value));
}

void let_time_pass(const automaton *a, uint32_t state, polyhedron *shape) {
    if (!a->states.at[state].urgent) polyhedron_extend(a->geometry, shape, 0, a->clocks, RISING);
}
