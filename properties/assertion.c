/* Reads the statements of a .ftp file, and makes an assertion of each case. */
#include "properties/assertion.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "properties/elaborate.h"
#include "properties/endless.h"
#include "properties/own_assertions.h"

typedef struct {
    const netlist *design;
    assertion_vec assertions;
    name_table *taken;
} reading;

static const environment *declare(elaborator *e, const environment *names, const syntax *name, environment declared) {
    pool *p = e->store.pool;
    if (scope_find(e, names, name->text)) fail_at(p, name->where, "'%s' is already defined", name->text);
    if (declared.value && signals_has(e->signals, name->text))
        fail_at(p, name->where, "'%s' is a signal of the design; choose another name", name->text);
    if (strcasecmp(name->text, "true") == 0 || strcasecmp(name->text, "false") == 0 || name->text[0] == '$')
        fail_at(p, name->where, "'%s' is reserved; choose another name", name->text);
    declared.outer = names;
    declared.name = name->text;
    return scope_add(e, declared);
}

static const environment *declare_variables(elaborator *e, const environment *names, const syntax *s) {
    const syntax *left = s->parts.at[1], *right = s->parts.at[2];
    int64_t top = left ? elaborate_number(e, names, left, "a variable's highest bit", 0, WIDEST_VALUE - 1) : 0;
    if (right && elaborate_number(e, names, right, "a variable's lowest bit", INT64_MIN, INT64_MAX))
        fail_at(e->store.pool, right->where, "a variable's lowest bit must be 0");
    vec_each (name, &s->parts.at[0]->parts) {
        expression variable = {.kind = EXPR_VARIABLE,
                               .where = (*name)->where,
                               .width = (uint32_t)top + 1,
                               .is_signed = s->flag,
                               .name = (*name)->text};
        names = declare(e, names, *name, (environment){.value = expression_new(&e->store, variable)});
    }
    return names;
}

static const environment *define(elaborator *e, const environment *names, const syntax *s) {
    const syntax *parameters = s->parts.at[0];
    if (!parameters) return declare(e, names, s, (environment){.value = elaborate(e, names, s->parts.at[1])});
    name_table *seen = names_new(e->store.pool);
    for (size_t i = 0; i < parameters->parts.count; i++) {
        const syntax *parameter = parameters->parts.at[i];
        expression_spend(&e->store, parameter->where, 1);
        if (names_add(seen, parameter->text) <= i)
            fail_at(e->store.pool, parameter->where, "two parameters are named '%s'", parameter->text);
    }
    return declare(e, names, s, (environment){.definition = s});
}

static void put_case(text *out, const environment *c) {
    int64_t number;
    text_printf(out, "%s=", c->name);
    if (expression_is_number(c->value, &number))
        text_printf(out, "%" PRId64, number);
    else if (c->value->kind == EXPR_PATH || c->value->kind == EXPR_SIGNAL || c->value->kind == EXPR_VARIABLE)
        text_put(out, c->value->name);
    else
        text_printf(out, "#%" PRIu32, c->case_number);
}

static const char *name_with_cases(elaborator *e, const environment *names, const syntax *s) {
    VEC(const environment *) cases = {0};
    for (; names; names = names->outer)
        if (names->case_number) vec_push(e->store.pool, &cases, names);
    text name = {.pool = e->store.pool};
    text_put(&name, s->text);
    for (size_t i = cases.count; i-- > 0;) {
        text_char(&name, i + 1 == cases.count ? '(' : ',');
        put_case(&name, cases.at[i]);
    }
    if (cases.count) text_char(&name, ')');
    expression_spend(&e->store, s->where, name.count);
    return text_string(&name);
}

static void add_faults(elaborator *e, assertion *a, const expression *t) {
    expression_spend(&e->store, t->where, 1);
    if (t->kind == EXPR_AND)
        for (size_t i = 0; i < t->count; i++) add_faults(e, a, t->operands[i]);
    if (t->kind != EXPR_FAULT) return;
    if (a->faults.count == MOST_FAULTS)
        fail_at(e->store.pool, t->where, "an assertion has at most %d faults", MOST_FAULTS);
    vec_push(e->store.pool, &a->faults, t);
}

static void find_variables(elaborator *e, assertion *a, hash_map *seen, const expression *t) {
    if (map_find(seen, t->id)) return;
    map_at(seen, t->id, 0);
    expression_spend(&e->store, a->where, 1);
    if (t->kind == EXPR_VARIABLE) vec_push(e->store.pool, &a->variables, t);
    for (size_t i = 0; i < t->count; i++) find_variables(e, a, seen, t->operands[i]);
}

static int by_declaration(const void *a, const void *b) {
    return ORDER((*(const expression *const *)a)->id, (*(const expression *const *)b)->id);
}

static void list_variables(elaborator *e, assertion *a) {
    hash_map seen = {.pool = e->store.pool};
    find_variables(e, a, &seen, a->antecedent);
    find_variables(e, a, &seen, a->consequent);
    vec_each (stated, &a->faults) find_variables(e, a, &seen, *stated);
    map_clear(&seen);
    vec_sort(&a->variables, by_declaration);
}

/* The `always` or `until` to blame. */
static const expression *open_operator(const expression *t) {
    const expression *blamed = NULL;
    for (size_t i = 0; i < t->count; i++)
        if (t->operands[i]->open && (!blamed || (blamed->open_weakens && !t->operands[i]->open_weakens)))
            blamed = t->operands[i];
    return blamed ? open_operator(blamed) : t;
}

static uint32_t length_of(elaborator *e, const environment *names, const assertion *a, const syntax *given) {
    uint32_t needed = 1 + (a->antecedent->ahead > a->consequent->ahead ? a->antecedent->ahead : a->consequent->ahead);
    if (given) {
        int64_t cycles = elaborate_number(e, names, given, "the number of cycles", 1, LONGEST_ASSERTION);
        if (cycles < needed)
            fail_at(e->store.pool, given->where, "the assertion spans %u cycles, which is more", needed);
        return (uint32_t)cycles;
    }
    if (a->consequent->open_weakens && a->antecedent->open_weakens) return needed;
    const expression *open = open_operator(a->consequent->open_weakens ? a->antecedent : a->consequent);
    fail_at(e->store.pool, open->where, "this has no last cycle; give one, as in 'assert %s over 20 cycles:'%s",
            a->family, open->kind == EXPR_UNTIL ? ", or a bound, as in 'until[20]'" : "");
}

static void add_assertion(elaborator *e, const environment *names, const syntax *s, reading *r) {
    assertion a = {name_with_cases(e, names, s), s->text, s->where, r->design, signals_counterparts(e->signals),
                   .from_reset = s->flag};
    if (names_add(r->taken, a.name) <= r->assertions.count)
        fail_at(e->store.pool, s->where, "there is already an assertion '%s'", a.name);
    a.antecedent = elaborate_condition(e, names, s->parts.at[1]);
    a.consequent = elaborate_condition(e, names, s->parts.at[2]);
    vec_each (faults, &s->parts.at[3]->parts) add_faults(e, &a, elaborate_faults(e, names, *faults));
    a.cycles = length_of(e, names, &a, s->parts.at[0]);
    a.is_endless = !s->parts.at[0] && a.consequent->open;
    if (a.is_endless) endless_require_watchable(e->store.pool, &a);
    list_variables(e, &a);
    vec_push(e->store.pool, &r->assertions, a);
}

static void read_statements(elaborator *e, const environment *names, const syntax *list, void *context) {
    vec_each (statement, &list->parts) {
        const syntax *s = *statement;
        expression_spend(&e->store, s->where, 1);
        switch (s->kind) {
        case SYNTAX_VAR: names = declare_variables(e, names, s); break;
        case SYNTAX_LET: names = define(e, names, s); break;
        case SYNTAX_FOR: for_each_case(e, names, s, read_statements, context); break;
        default: add_assertion(e, names, s, context);
        }
    }
}

static assertion_vec parse(pool *p, const assertion_design *design, const char *file, const char *bytes, size_t size) {
    elaborator e = {.store.pool = p, .design = design};
    e.signals = signals_new(&e.store, design->net);
    reading r = {.design = design->net, .taken = names_new(p)};
    read_statements(&e, NULL, syntax_parse(p, file, bytes, size), &r);
    if (!r.assertions.count) fail_at(p, (place){.file = file}, "the file has no assertion");
    return r.assertions;
}

assertion_vec assertions_parse(pool *p, const netlist *design, const char *file, const char *bytes, size_t size) {
    return parse(p, &(assertion_design){.net = design}, file, bytes, size);
}

assertion_vec assertions_read(pool *p, circuit_files design, const char *path, const text *bytes) {
    assertion_design read = design_read(p, design, !path || mentions_own_statements(bytes));
    return path ? parse(p, &read, path, text_string(bytes), bytes->count) : own_assertions(p, &read);
}

assertion_vec assertions_select(pool *p, assertion_vec all, string_vec globs) {
    if (!globs.count) return all;
    bool *wanted = NEW_ARRAY(p, bool, all.count);
    vec_each (glob, &globs) {
        bool matches = false;
        for (size_t i = 0; i < all.count; i++)
            if (glob_matches(*glob, all.at[i].name) || glob_matches(*glob, all.at[i].family))
                matches = wanted[i] = true;
        if (!matches) fail_at(p, NOWHERE, "--only '%s' matches no assertion; the first is '%s'", *glob, all.at[0].name);
    }
    size_t kept = 0;
    for (size_t i = 0; i < all.count; i++)
        if (wanted[i]) all.at[kept++] = all.at[i];
    all.count = kept;
    return all;
}
