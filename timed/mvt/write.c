/* Writes a model as BLIF_MVT. Tables cannot do arithmetic, so the discrete states are enumerated, and each move becomes
 * a row. Its labels are the move's tests and resets, and the invariants of the states before and after it. */
#include <inttypes.h>
#include <string.h>

#include "timed/model/moves.h"
#include "timed/mvt/mvt.h"
#include "timed/mvt/network.h"

enum { MOST_ROWS = 1000000, LARGEST_PLAIN_VALUE = 255 };

typedef struct {
    const design_signal *signal;
    const char *name;
    name_table *values; /* their names; NULL if they are 0, 1, ... */
} column;

typedef struct {
    pool *pool;
    const timed_model *model;
    timed_model *renamed; /* with clocks whose names can stand in labels */
    timed_stepper *stepper;
    name_table *words, *states_seen, *rows;
    VEC(const int64_t *) states; /* NULL is that before step 0 */
    VEC(column) columns;
    timed_constraint_id *invariant;
    const char *instant; /* a timer that every step resets, if some state is urgent */
    size_t from;
    bool warned;
} writer;

/* A name that no other in the table has, without what would end it. */
static const char *fresh_word(pool *p, name_table *taken, const char *name, const char *ends) {
    char *word = pool_printf(p, "%s%s", !*name || strchr("0123456789./-", *name) ? "_" : "", name);
    for (char *c = word; *c; c++)
        if ((unsigned char)*c < ' ' || strchr("#\\,", *c) || strchr(ends, *c)) *c = '_';
    while (names_find(taken, word, strlen(word))) word = pool_printf(p, "%s_", word);
    return names_text(taken, names_add(taken, word));
}

static size_t state_number(writer *w, const int64_t *values) {
    text key = {.pool = w->pool};
    text_char(&key, 's');
    for (size_t v = 0; values && v < w->model->variables.count; v++)
        if (!w->model->variables.at[v].transient) text_next_number(&key, (uint64_t)values[v]);
    size_t number = names_add(w->states_seen, values ? key.at : "start") - 1;
    pool_release(key.at);
    if (number == w->states.count)
        vec_push(w->pool, &w->states, values ? timed_state_after(w->pool, w->model, values) : NULL);
    return number;
}

/* Returns false if the constraint has no clock and does not hold. */
static bool put_constraint(const writer *w, text *row, const timed_constraint *c) {
    if (!c->count) return rational_compare(rational_whole(0), c->bound) < !c->strict;
    if (c->terms[0].clock == w->model->step_clock) return true;
    const char *label = pool_printf(row->pool, " && %s", timed_constraint_text(row->pool, w->renamed, c));
    for (const char *at = row->at; (at = strstr(at, label)); at++)
        if (strchr(" ", at[strlen(label)])) return true;
    text_put(row, label);
    return true;
}

/* A state's invariant, of the clocks as they are before the resets. A clock that has none has a denominator of 0. */
static bool put_invariant(const writer *w, text *row, const int64_t *state, const rational *resets) {
    bool possible = true;
    for (size_t i = 0, count = timed_invariant_of(w->stepper, state, w->invariant); i < count; i++) {
        timed_constraint c = w->model->constraints.at[w->invariant[i]];
        VEC(timed_term) running = {0};
        for (uint32_t k = 0; k < c.count; k++) {
            timed_term term = c.terms[k];
            if (resets && resets[term.clock].denominator)
                c.bound = rational_subtract(
                    row->pool, c.bound,
                    rational_multiply(row->pool, rational_whole(term.coefficient), resets[term.clock]));
            else
                vec_push(row->pool, &running, term);
        }
        c.terms = running.at;
        c.count = (uint32_t)running.count;
        possible &= put_constraint(w, row, &c);
    }
    return possible;
}

static bool put_labels(const writer *w, text *row, const timed_move *move, const int64_t *after) {
    const timed_model *m = w->model;
    const int64_t *before = w->states.at[w->from];
    rational *resets = NEW_ARRAY(row->pool, rational, m->clocks.count);
    bool possible = !before || put_invariant(w, row, before, NULL);
    if (!before || timed_evaluate(w->stepper, m->urgent, before)) text_printf(row, " && %s <= 0", w->instant);
    for (size_t i = 0; i < move->count; i++) {
        const timed_statement_node *s = &m->statements.at[move->passed[i]];
        if (s->kind == TIMED_TEST) possible &= put_constraint(w, row, &m->constraints.at[s->target]);
        if (s->kind == TIMED_RESET) resets[s->target] = s->value;
    }
    possible &= put_invariant(w, row, after, resets);
    for (timed_clock x = 1; x < m->clocks.count; x++)
        if (resets[x].denominator && x != m->step_clock)
            text_printf(row, " && %s=%s", w->renamed->clocks.at[x], rational_text(row->pool, resets[x]));
    if (timed_evaluate(w->stepper, m->urgent, after)) text_printf(row, " && %s=0", w->instant);
    return possible;
}

static void add_row(void *context, const timed_move *move) {
    writer *w = context;
    if (move->error && !w->warned)
        warn_at(w->pool, move->error->where, "the emitted model leaves out the steps in which %s", move->error->text);
    w->warned |= move->error != NULL;
    if (move->error) return;
    pool *scratch = pool_new(w->pool);
    size_t to = state_number(w, move->values);
    text row = {.pool = scratch};
    text_printf(&row, "%zu %zu", w->from, to);
    vec_each (c, &w->columns) {
        int64_t value = timed_evaluate(w->stepper, c->signal->value, move->values);
        bool is_named = (uint64_t)value < c->signal->value_names.count;
        const char *name =
            is_named ? names_text(c->values, (name_id)value + 1) : pool_printf(scratch, "%" PRId64, value);
        if (c->values) names_add(c->values, name);
        text_printf(&row, " %s", name);
    }
    if (put_labels(w, &row, move, w->states.at[to])) names_add(w->rows, row.at);
    if (names_count(w->rows) > MOST_ROWS || w->states.count > MVT_MOST_VALUES)
        fail_at(w->pool, NOWHERE, "--emit: the model has more than %d moves if its timing is ignored", MOST_ROWS);
    pool_free(scratch);
    pool_poll(w->pool);
}

static void add_columns(writer *w, const timed_design *d) {
    vec_each (s, &d->signals) {
        if (!signal_varies(s)) continue;
        const timed_expr_node *range = &w->model->exprs.at[s->value];
        column c = {s, fresh_word(w->pool, w->words, s->name, " "), NULL};
        if (s->value_names.count || range->low < 0 || range->high > LARGEST_PLAIN_VALUE) c.values = names_new(w->pool);
        vec_each (name, &s->value_names) fresh_word(w->pool, c.values, *name, MVT_VALUE_ENDS);
        vec_push(w->pool, &w->columns, c);
    }
}

static void put_domain(text *out, const writer *w, const column *c) {
    int64_t high = w->model->exprs.at[c->signal->value].high;
    size_t named = c->values ? names_count(c->values) - 1 : 0;
    text_printf(out, ".mv %s %zu", c->name, named ? named : c->values || high < 1 ? 2 : (size_t)high + 1);
    for (name_id value = 1; value <= named; value++) text_printf(out, " %s", names_text(c->values, value));
    text_char(out, '\n');
}

static text file_of(const writer *w, size_t start_states) {
    pool *p = w->pool;
    text out = {.pool = p}, signals = {.pool = p};
    const char *state = fresh_word(p, w->words, "state", ""), *next = fresh_word(p, w->words, "next_state", "");
    vec_each (c, &w->columns) text_printf(&signals, " %s", c->name);
    text_printf(&out, "# Compiled by ftx " FTX_VERSION ".\n.model %s\n.outputs%s\n",
                fresh_word(p, names_new(p), w->model->name, " "), text_string(&signals));
    if (!w->model->step_clock) text_put(&out, ".zero_delay\n");
    text_printf(&out, ".mv %s,%s %zu\n", state, next, w->states.count ? w->states.count : 1);
    vec_each (c, &w->columns) put_domain(&out, w, c);
    text_printf(&out, ".timers %s", w->instant);
    for (timed_clock x = 1; x < w->model->clocks.count; x++)
        if (x != w->model->step_clock) text_printf(&out, " %s", w->renamed->clocks.at[x]);
    text_printf(&out, "\n.latch %s %s\n.r %s\n", next, state, state);
    for (size_t s = 0; s < start_states; s++) text_printf(&out, "%zu\n", s);
    text_printf(&out, ".names %s -> %s%s\n", state, next, text_string(&signals));
    for (name_id row = 1; row < names_count(w->rows); row++) text_printf(&out, "%s\n", names_text(w->rows, row));
    text_put(&out, ".end\n");
    return out;
}

text timed_mvt_text(pool *p, const timed_design *d) {
    const timed_model *m = d->model;
    writer w = {p,
                m,
                timed_model_copy(p, m),
                timed_stepper_new(p, m),
                names_new(p),
                names_new(p),
                names_new(p),
                .invariant = NEW_ARRAY(p, timed_constraint_id, m->invariants.count + 1)};
    add_columns(&w, d);
    for (timed_clock x = 1; x < m->clocks.count; x++)
        w.renamed->clocks.at[x] = fresh_word(p, w.words, m->clocks.at[x], MVT_TIMER_ENDS);
    w.instant = fresh_word(p, w.words, "$instant", "");
    /* A step 0 that properties see is a first row, which takes no time. */
    if (d->observed == TIMED_TRUE) {
        state_number(&w, NULL);
    } else {
        timed_move_vec starts = timed_moves(p, w.stepper, NULL, NULL);
        vec_each (move, &starts) state_number(&w, move->values);
    }
    size_t start_states = w.states.count;
    for (; w.from < w.states.count; w.from++) timed_each_move(w.stepper, w.states.at[w.from], add_row, &w);
    return file_of(&w, start_states);
}
