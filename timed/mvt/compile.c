/* Compiles tables into one step. They pick their rows in the order of their dependencies. Tables may depend on each
 * other in a circle: one whose inputs are not all known yet remembers its row, which is checked as soon as they are. */
#include <stdlib.h>
#include <string.h>

#include "timed/mvt/network.h"

typedef struct {
    const mvt_table *table;
    timed_variable_id row;
} postponed;

typedef struct {
    timed_model *model;
    unsigned visit;
    bool at_start;
    u32_vec statements;
    VEC(postponed) unchecked;
} compiler;

static timed_expr entry_holds(timed_model *m, const mvt_variable *v, const mvt_entry *entry) {
    if (entry->negated && !entry->ranges.count) return TIMED_TRUE;
    timed_expr value = timed_read(m, v->in_step);
    if (entry->same_as) return timed_binary(m, TIMED_EQUAL, value, timed_read(m, entry->same_as->in_step));
    u32_vec ranges = {0};
    for (const uint32_t *range = entry->ranges.at; range < entry->ranges.at + entry->ranges.count; range += 2) {
        timed_expr first = timed_number(m, range[0]),
                   within = timed_binary(m, range[0] == range[1] ? TIMED_EQUAL : TIMED_AT_MOST, first, value);
        if (range[0] != range[1])
            within = timed_and(m, within, timed_binary(m, TIMED_AT_MOST, value, timed_number(m, range[1])));
        vec_push(m->pool, &ranges, within);
    }
    timed_expr any = design_any(m, ranges.at, ranges.count);
    return entry->negated ? timed_not(m, any) : any;
}

static bool can_check(const mvt_variable *v, const mvt_entry *entry) {
    return v->has_value && (!entry->same_as || entry->same_as->has_value);
}

/* Of the first `count` columns, those that can be checked so far. */
static timed_expr row_holds(timed_model *m, const mvt_table *table, const mvt_row *row, size_t count) {
    timed_expr all = TIMED_TRUE;
    for (size_t i = count; i--;)
        if (can_check(table->columns.at[i], &row->entries[i]))
            all = timed_and(m, entry_holds(m, table->columns.at[i], &row->entries[i]), all);
    return all;
}

static timed_expr no_row_applies(timed_model *m, const mvt_table *table) {
    u32_vec applies = {0};
    vec_each (row, &table->rows) vec_push(m->pool, &applies, row_holds(m, table, row, table->inputs));
    return timed_not(m, design_any(m, applies.at, applies.count));
}

static bool knows_inputs(const mvt_table *table) {
    for (size_t i = 0; i < table->inputs; i++)
        if (!table->columns.at[i]->has_value) return false;
    return true;
}

static timed_statement set_output(timed_model *m, const mvt_variable *v, const mvt_entry *entry) {
    if (mvt_entry_is_single(entry)) return design_set(m, v->in_step, entry->ranges.at[0]);
    if (entry->same_as && entry->same_as->has_value)
        return timed_assign(m, v->in_step, timed_read(m, entry->same_as->in_step));
    timed_statement any = timed_assign_any(m, v->in_step);
    return entry->same_as ? any : timed_then(m, any, timed_assume(m, entry_holds(m, v, entry)));
}

static const char *state_name(pool *p, const mvt_variable *v, const mvt_entry *entry) {
    if (!mvt_entry_is_single(entry)) return "*";
    return v->domain->names.count ? v->domain->names.at[entry->ranges.at[0]]
                                  : pool_printf(p, "%u", entry->ranges.at[0]);
}

/* Hints know a table by its instance; in the top model by its first output that goes to no latch, or by its state. */
static timed_origin origin_of(pool *p, const mvt_table *table, const mvt_row *row) {
    timed_origin origin = {table->instance, "*", "*", row->where};
    const char *state = table->columns.at[table->inputs]->name;
    for (size_t output = table->columns.count; output-- > table->inputs;) {
        const mvt_variable *next = table->columns.at[output];
        if (!next->is_next && !table->instance) origin.automaton = next->name;
        for (size_t input = 0; input < table->inputs; input++) {
            const mvt_variable *present = table->columns.at[input];
            if (present->next != next) continue;
            state = present->name;
            origin.from = state_name(p, present, &row->entries[input]);
            origin.to =
                row->entries[output].same_as == present ? origin.from : state_name(p, next, &row->entries[output]);
        }
    }
    if (!origin.automaton) origin.automaton = state;
    return origin;
}

static timed_statement obey(timed_model *m, const mvt_label *label, timed_origin origin) {
    timed_comparison comparison = label->comparison;
    if (label->reset) return timed_reset(m, label->reset, comparison.bound);
    origin.where = comparison.origin.where;
    comparison.origin = origin;
    if (!label->unequal) return timed_test(m, comparison);
    comparison.relation = TIMED_LT;
    timed_statement below = timed_test(m, comparison);
    comparison.relation = TIMED_GT;
    return timed_either(m, below, timed_test(m, comparison));
}

static timed_statement pick_row(timed_model *m, const mvt_table *table, const mvt_row *row, timed_expr applies,
                                timed_statement remember) {
    u32_vec parts = {0};
    vec_push(m->pool, &parts, timed_assume(m, applies));
    vec_push(m->pool, &parts, remember);
    for (size_t i = table->inputs; i < table->columns.count; i++)
        vec_push(m->pool, &parts, set_output(m, table->columns.at[i], &row->entries[i]));
    vec_each (label, &row->labels) vec_push(m->pool, &parts, obey(m, label, origin_of(m->pool, table, row)));
    return timed_sequence(m, parts.at, parts.count);
}

/* A known input of which every row names one value; the number of inputs if there is none. */
static size_t key_column(const mvt_table *table) {
    for (size_t i = 0; i < table->inputs; i++) {
        bool suits = table->columns.at[i]->has_value && table->columns.at[i]->domain->size <= 4 * table->rows.count;
        vec_each (row, &table->rows) suits &= mvt_entry_is_single(&row->entries[i]);
        if (suits) return i;
    }
    return table->inputs;
}

static timed_statement pick_any_row(compiler *c, const mvt_table *table) {
    timed_model *m = c->model;
    bool known = knows_inputs(table);
    timed_variable_id picked = known ? 0 : design_transient(m, "$row", (int64_t)table->rows.count);
    if (!known) vec_push(m->pool, &c->unchecked, (postponed){table, picked});
    size_t key = key_column(table), count = key < table->inputs ? table->columns.at[key]->domain->size : 1;
    u32_vec *groups = NEW_ARRAY(m->pool, u32_vec, count), cases = {0};
    vec_each (row, &table->rows) {
        timed_statement remember = known ? TIMED_SKIP : design_set(m, picked, row - table->rows.at);
        u32_vec *group = &groups[key < table->inputs ? row->entries[key].ranges.at[0] : 0];
        vec_push(m->pool, group, pick_row(m, table, row, row_holds(m, table, row, table->inputs), remember));
    }
    for (size_t i = 0; i < count; i++) vec_push(m->pool, &cases, timed_choice(m, groups[i].at, groups[i].count));
    timed_statement listed =
        timed_case(m, count > 1 ? timed_read(m, table->columns.at[key]->in_step) : TIMED_FALSE, cases.at, count);
    if (!table->otherwise) return listed;
    timed_statement remember = known ? TIMED_SKIP : design_set(m, picked, (int64_t)table->rows.count);
    return timed_either(m, listed,
                        pick_row(m, table, table->otherwise, known ? no_row_applies(m, table) : TIMED_TRUE, remember));
}

static void check_postponed(compiler *c) {
    timed_model *m = c->model;
    size_t kept = 0;
    vec_each (late, &c->unchecked) {
        const mvt_table *table = late->table;
        if (!knows_inputs(table)) {
            c->unchecked.at[kept++] = *late;
            continue;
        }
        u32_vec holds = {0};
        vec_each (row, &table->rows) vec_push(m->pool, &holds, row_holds(m, table, row, table->columns.count));
        if (table->otherwise) {
            timed_expr outputs = row_holds(m, table, table->otherwise, table->columns.count);
            vec_push(m->pool, &holds, timed_and(m, outputs, no_row_applies(m, table)));
        }
        vec_push(m->pool, &c->statements,
                 timed_assume(m, timed_select(m, timed_read(m, late->row), holds.at, holds.count)));
    }
    c->unchecked.count = kept;
}

static void give_value(compiler *c, mvt_variable *v) {
    timed_model *m = c->model;
    mvt_table *table = v->driver;
    if (v->has_value || (table && table->visit == c->visit)) return;
    if (!table) {
        vec_push(m->pool, &c->statements, timed_assign_any(m, v->in_step));
        v->has_value = true;
        return;
    }
    if (c->at_start && table->has_labels)
        fail_at(m->pool, table->where, "a start value depends on this table, which has labels");
    table->visit = c->visit;
    for (size_t i = 0; i < table->inputs; i++) give_value(c, table->columns.at[i]);
    vec_push(m->pool, &c->statements, pick_any_row(c, table));
    for (size_t i = table->inputs; i < table->columns.count; i++) table->columns.at[i]->has_value = true;
    check_postponed(c);
}

static timed_statement compile_step(const mvt_network *n, bool at_start) {
    timed_model *m = n->model;
    compiler c = {.model = m, .visit = at_start ? 1 : 2, .at_start = at_start};
    vec_each (v, &n->variables) {
        (*v)->has_value = (*v)->next && !at_start;
        if ((*v)->has_value)
            vec_push(m->pool, &c.statements, timed_assign(m, (*v)->in_step, timed_read(m, (*v)->state)));
    }
    vec_each (v, &n->variables)
        if ((*v)->next || !at_start) give_value(&c, *v);
    vec_each (v, &n->variables)
        if ((*v)->next)
            vec_push(m->pool, &c.statements,
                     timed_assign(m, (*v)->state, timed_read(m, (at_start ? *v : (*v)->next)->in_step)));
    return timed_sequence(m, c.statements.at, c.statements.count);
}

/* Values that are all named by integers are those integers. Otherwise the result is empty. */
static u32_vec numbers_named(timed_model *m, const mvt_domain *domain) {
    u32_vec numbers = {0};
    vec_each (name, &domain->names) {
        rational value;
        if (strpbrk(*name, "./") || !rational_parse(m->pool, *name, &value) || llabs(value.numerator) > INT32_MAX)
            return (u32_vec){0};
        vec_push(m->pool, &numbers, timed_number(m, value.numerator));
    }
    return numbers;
}

static timed_expr table_moves(timed_model *m, const mvt_table *table) {
    u32_vec changes = {0};
    for (size_t input = 0; input < table->inputs; input++) {
        const mvt_variable *present = table->columns.at[input];
        if (!present->next || present->next->driver != table) continue;
        timed_expr before = timed_read(m, present->in_step);
        vec_push(m->pool, &changes, timed_binary(m, TIMED_SUBTRACT, before, timed_read(m, present->next->in_step)));
    }
    return design_any(m, changes.at, changes.count);
}

static void add_signal(timed_design *d, const char *name, const mvt_variable *v) {
    timed_model *m = d->model;
    u32_vec numbers = numbers_named(m, v->domain);
    design_signal s = {
        .name = name, .value = timed_read(m, v->in_step), .value_names = v->domain->names, .type = INTEGER_TYPE};
    if (v->next) s.kind = SIGNAL_LATCH, s.entered = timed_read(m, v->state);
    if (!v->next && v->driver) s.moves = table_moves(m, v->driver);
    if (numbers.count) {
        s.value = timed_select(m, s.value, numbers.at, numbers.count);
        s.entered = timed_select(m, s.entered, numbers.at, numbers.count);
        s.value_names = (string_vec){0};
    }
    if (m->exprs.at[s.value].low == 0 && m->exprs.at[s.value].high == 1) s.type = (value_type){1, false};
    s.is_alias = name != v->name || (v->is_next && !v->next && !v->is_input && !v->is_output);
    design_add_signal(d, v->where, s);
}

timed_design *mvt_compile(const mvt_network *n) {
    timed_model *m = n->model;
    timed_design *d = design_new(m);
    vec_each (each, &n->variables) {
        mvt_variable *v = *each;
        v->in_step = design_transient(m, v->name, v->domain->size - 1);
        if (v->next) v->state = design_kept(m, v->name, v->domain->size - 1);
    }
    vec_each (v, &n->variables) add_signal(d, (*v)->name, *v);
    vec_each (alias, &n->ports) add_signal(d, alias->name, alias->variable);
    m->start = compile_step(n, true);
    m->step = compile_step(n, false);
    if (!n->zero_delay) timed_take_positive_time(m);
    design_hide_start(d);
    d->valued = d->observed;
    return d;
}
