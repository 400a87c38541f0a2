/* Turns syntax into expressions: looks up names, and expands definitions and `for`. */
#include "properties/elaborate.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "netlist/bus.h"
#include "properties/operators.h"
#include "properties/own_assertions.h"

enum { DEEPEST_EXPANSION = 1000, NAMES_PER_WORK = 64, LONGEST_PATH = 4096 };

static const syntax *part(const syntax *s, size_t i) { return s->parts.at[i]; }

static void descend(elaborator *e, place where) {
    expression_spend(&e->store, where, 1);
    if (++e->depth > DEEPEST_EXPANSION) fail_at(e->store.pool, where, "this is nested too deeply");
}

const environment *scope_add(elaborator *e, environment added) {
    return pool_copy(e->store.pool, &added, 1, sizeof added);
}

const environment *scope_find(elaborator *e, const environment *names, const char *name) {
    size_t passed = 0;
    for (; names && strcmp(names->name, name) != 0; names = names->outer) passed++;
    e->store.work += passed / NAMES_PER_WORK;
    return names;
}

static const expression *look_up(elaborator *e, const expression *t) {
    return t->kind == EXPR_PATH ? signals_value(e->signals, t) : t;
}

static const expression *as_value(elaborator *e, place where, const expression *t) {
    if (t->sort == SORT_ACTION)
        fail_at(e->store.pool, where, "'=' forces a signal, and belongs after 'triggers'; compare with '=='");
    if (t->sort == SORT_FAULT) fail_at(e->store.pool, where, "a fault belongs after 'where'");
    return look_up(e, t);
}

static const expression *elaborate_value(elaborator *e, const environment *names, const syntax *s) {
    return as_value(e, s->where, elaborate(e, names, s));
}

const expression *elaborate_condition(elaborator *e, const environment *names, const syntax *s) {
    return as_condition(&e->store, s->where, elaborate_value(e, names, s));
}

int64_t elaborate_number(elaborator *e, const environment *names, const syntax *s, const char *what, int64_t least,
                         int64_t most) {
    return as_number(&e->store, s->where, elaborate_value(e, names, s), what, least, most);
}

static const expression *as_sort(elaborator *e, place where, const expression *t, expression_sort sort) {
    if (sort == SORT_VALUE) return as_condition(&e->store, where, as_value(e, where, t));
    if (t->sort == sort || expression_is(t, true)) return t;
    if (sort == SORT_ACTION) fail_at(e->store.pool, where, "expected an action, such as 'signal = 0'");
    fail_at(e->store.pool, where, "expected a fault, such as 'true triggers signal = 0'");
}

const expression *elaborate_faults(elaborator *e, const environment *names, const syntax *s) {
    return as_sort(e, s->where, elaborate(e, names, s), SORT_FAULT);
}

/* A condition or an action, as the temporal operators take them. */
static const expression *timed(elaborator *e, const environment *names, const syntax *s) {
    const expression *t = elaborate(e, names, s);
    return as_sort(e, s->where, t, t->sort == SORT_ACTION ? SORT_ACTION : SORT_VALUE);
}

/* An action is decided cycle by cycle, as the run goes on. */
static const expression *of_the_present(elaborator *e, const expression *t) {
    if (expression_is_temporal(t)) fail_at(e->store.pool, t->where, "an action cannot read later cycles");
    return t;
}

static const expression *new_path(elaborator *e, place where, const char *name) {
    if (strlen(name) > LONGEST_PATH) fail_at(e->store.pool, where, "this name is too long");
    expression_spend(&e->store, where, strlen(name) / NAMES_PER_WORK);
    return expression_new(&e->store, (expression){.kind = EXPR_PATH, .where = where, .name = name});
}

static const expression *named(elaborator *e, const environment *names, const syntax *s) {
    const environment *found = scope_find(e, names, s->text);
    if (found && !found->value) fail_at(e->store.pool, s->where, "'%s' needs its arguments", s->text);
    int64_t number;
    if (found && found->value->unsized && expression_is_number(found->value, &number))
        return expression_integer(&e->store, s->where, number);
    if (found) return found->value;
    if (strcasecmp(s->text, "true") == 0) return expression_truth(&e->store, s->where, true);
    if (strcasecmp(s->text, "false") == 0) return expression_truth(&e->store, s->where, false);
    if (strcasecmp(s->text, "$asserts") == 0)
        return own_statements_hold(&e->store, e->design, STATEMENT_ASSERT, s->where);
    if (strcasecmp(s->text, "$assumes") == 0)
        return own_statements_hold(&e->store, e->design, STATEMENT_ASSUME, s->where);
    if (strcasecmp(s->text, "$once") == 0)
        return expression_new(&e->store,
                              (expression){.kind = EXPR_ONCE, .where = s->where, .width = 1, .name = "$once"});
    if (strcasecmp(s->text, "$cycle") != 0) return new_path(e, s->where, s->text);
    return expression_new(
        &e->store,
        (expression){
            .kind = EXPR_CYCLE, .where = s->where, .width = UNSIZED_WIDTH, .is_signed = true, .unsized = true});
}

static const expression *member(elaborator *e, const environment *names, const syntax *s) {
    const expression *outer = elaborate(e, names, part(s, 0));
    if (outer->kind != EXPR_PATH)
        fail_at(e->store.pool, s->where, "what stands before '.%s' must name an instance, with constant indices",
                s->text);
    return new_path(e, outer->where, pool_printf(e->store.pool, "%s.%s", outer->name, s->text));
}

static int64_t index_of(elaborator *e, const expression *t) {
    return as_number(&e->store, t->where, t, "an index", INT32_MIN, INT32_MAX);
}

static const expression *indexed(elaborator *e, const environment *names, const syntax *s) {
    pool *p = e->store.pool;
    const expression *whole = elaborate(e, names, part(s, 0)), *index = elaborate_value(e, names, part(s, 1));
    bool constant = index->kind == EXPR_CONSTANT;
    if (whole->kind == EXPR_PATH)
        return constant ? new_path(e, whole->where, bus_bit_name(p, whole->name, index_of(e, index)))
                        : signals_select(e->signals, s->where, whole, index);
    whole = as_value(e, s->where, whole);
    if (constant) return apply_slice(&e->store, s->where, whole, index_of(e, index), 1);
    expression_vec bits = {0};
    for (uint32_t i = 0; i < whole->width; i++) vec_push(p, &bits, apply_slice(&e->store, s->where, whole, i, 1));
    return apply_select(&e->store, s->where, index, 0, bits);
}

static const expression *slice_between(elaborator *e, place where, const expression *whole, int64_t left,
                                       int64_t right) {
    if (whole->kind == EXPR_PATH) return signals_slice(e->signals, where, whole, left, right);
    if (left < right)
        fail_at(e->store.pool, where, "write the higher bit first: [%" PRId64 ":%" PRId64 "]", right, left);
    return apply_slice(&e->store, where, whole, right, left - right + 1);
}

static const expression *sliced(elaborator *e, const environment *names, const syntax *s) {
    const expression *whole = elaborate(e, names, part(s, 0)), *start = elaborate_value(e, names, part(s, 1));
    if (whole->kind != EXPR_PATH) whole = as_value(e, s->where, whole);
    if (s->text[0] == ':')
        return slice_between(e, s->where, whole, index_of(e, start),
                             index_of(e, elaborate_value(e, names, part(s, 2))));

    int64_t span = elaborate_number(e, names, part(s, 2), "a slice's width", 1, WIDEST_VALUE) - 1;
    int64_t below = s->text[0] == '-' ? span : 0, first = 0, last = (int64_t)whole->width - 1;
    bool ascends = whole->kind == EXPR_PATH && signals_ascends(e->signals, whole);
    if (whole->kind == EXPR_PATH) signals_range(e->signals, whole, &first, &last);
    if (start->kind == EXPR_CONSTANT) first = index_of(e, start) - below;
    expression_vec choices = {0};
    for (int64_t low = first; low == first || (start->kind != EXPR_CONSTANT && low + span <= last); low++)
        vec_push(e->store.pool, &choices,
                 slice_between(e, s->where, whole, ascends ? low : low + span, ascends ? low + span : low));
    return start->kind == EXPR_CONSTANT ? choices.at[0]
                                        : apply_select(&e->store, s->where, start, first + below, choices);
}

static const expression *called(elaborator *e, const environment *names, const syntax *s) {
    pool *p = e->store.pool;
    const environment *found = scope_find(e, names, s->text);
    if (!found || found->value) {
        expression_vec arguments = {0};
        vec_each (argument, &s->parts) vec_push(p, &arguments, elaborate_value(e, names, *argument));
        const expression *result = apply_function(&e->store, s->where, s->text, arguments);
        if (!result) fail_at(p, s->where, found ? "'%s' takes no arguments" : "there is no function '%s'", s->text);
        return result;
    }
    const syntax *parameters = part(found->definition, 0);
    if (parameters->parts.count != s->parts.count)
        fail_at(p, s->where, "'%s' takes %zu argument%s, not %zu", s->text, parameters->parts.count,
                plural(parameters->parts.count), s->parts.count);
    const environment *inside = found->outer;
    for (size_t i = 0; i < s->parts.count; i++)
        inside =
            scope_add(e, (environment){inside, part(parameters, i)->text, .value = elaborate(e, names, part(s, i))});
    return elaborate(e, inside, part(found->definition, 1));
}

static const expression *concatenated(elaborator *e, const environment *names, const syntax *s) {
    expression_vec parts = {0};
    if (s->kind == SYNTAX_REPEAT) {
        int64_t count = elaborate_number(e, names, part(s, 0), "a repeat count", 1, WIDEST_VALUE);
        for (const expression *repeated = elaborate_value(e, names, part(s, 1)); count--;)
            vec_push(e->store.pool, &parts, repeated);
    } else {
        parts.at = NEW_ARRAY(e->store.pool, const expression *, parts.count = s->parts.count);
        for (size_t i = 0; i < parts.count; i++) parts.at[parts.count - 1 - i] = elaborate_value(e, names, part(s, i));
    }
    return apply_concat(&e->store, s->where, parts.at, parts.count);
}

static const expression *chosen(elaborator *e, const environment *names, const syntax *s) {
    expression_store *store = &e->store;
    const expression *condition = s->kind == SYNTAX_IF
                                      ? elaborate_condition(e, names, part(s, 0))
                                      : as_nonzero(store, s->where, elaborate_value(e, names, part(s, 0)));
    /* A branch that a constant rules out may name what does not exist in this case. */
    if (expression_is(condition, true)) return elaborate(e, names, part(s, 1));
    if (expression_is(condition, false))
        return part(s, 2) ? elaborate(e, names, part(s, 2)) : expression_truth(store, s->where, true);

    const expression *if_1 = look_up(e, elaborate(e, names, part(s, 1)));
    const expression *if_0 =
        part(s, 2) ? look_up(e, elaborate(e, names, part(s, 2))) : expression_truth(store, s->where, true);
    if (if_1->sort == SORT_FAULT || if_0->sort == SORT_FAULT)
        fail_at(store->pool, s->where, "only a constant can choose between faults; put the condition in the trigger");
    if (if_1->sort == SORT_ACTION || if_0->sort == SORT_ACTION) {
        of_the_present(e, condition);
        as_sort(e, if_1->where, if_1, SORT_ACTION);
        as_sort(e, if_0->where, if_0, SORT_ACTION);
    } else if (!part(s, 2)) {
        if_1 = as_condition(store, part(s, 1)->where, if_1);
    }
    return apply_choice(store, s->where, condition, if_1, if_0);
}

typedef struct {
    expression_vec terms;
    VEC(place) places;
} conjuncts;

static void add_conjunct(elaborator *e, const environment *names, const syntax *s, void *context) {
    conjuncts *all = context;
    vec_push(e->store.pool, &all->terms, elaborate(e, names, s));
    vec_push(e->store.pool, &all->places, s->where);
}

static const expression *conjunction(elaborator *e, const environment *names, const syntax *s) {
    conjuncts all = {0};
    if (s->kind == SYNTAX_FOR)
        for_each_case(e, names, s, add_conjunct, &all);
    else
        vec_each (conjunct, &s->parts) add_conjunct(e, names, *conjunct, &all);
    size_t first = 0;
    while (first < all.terms.count && expression_is(all.terms.at[first], true)) first++;
    for (size_t i = first; i < all.terms.count; i++)
        all.terms.at[i] = as_sort(e, all.places.at[i], all.terms.at[i], all.terms.at[first]->sort);
    return apply_junction(&e->store, s->where, EXPR_AND, all.terms.at, all.terms.count);
}

static const expression *disjunction(elaborator *e, const environment *names, const syntax *s) {
    expression_vec all = {0};
    vec_each (disjunct, &s->parts) vec_push(e->store.pool, &all, elaborate_condition(e, names, *disjunct));
    return apply_junction(&e->store, s->where, EXPR_OR, all.at, all.count);
}

static int64_t cycles_of(elaborator *e, const environment *names, const syntax *s, int64_t least) {
    return elaborate_number(e, names, s, "the cycle here", least, LONGEST_ASSERTION - 1);
}

static const expression *temporal(elaborator *e, place where, expression_kind kind, int64_t cycles,
                                  const expression *t) {
    return expression_like(&e->store, t,
                           (expression){.kind = kind, .sort = t->sort, .where = where, .number = cycles, OPERANDS(t)});
}

static const expression *later(elaborator *e, const environment *names, const syntax *s) {
    const expression *t = elaborate(e, names, part(s, 0));
    if (t->sort != SORT_ACTION) t = as_value(e, s->where, t);
    return temporal(e, s->where, EXPR_NEXT, part(s, 1) ? cycles_of(e, names, part(s, 1), 0) : 1, t);
}

static const expression *during(elaborator *e, const environment *names, const syntax *s) {
    const expression *t = timed(e, names, part(s, 0));
    expression_vec spans = {0};
    vec_each (range, &part(s, 1)->parts) {
        int64_t first = cycles_of(e, names, part(*range, 0), 0);
        int64_t last = part(*range, 1) ? cycles_of(e, names, part(*range, 1), first) : first;
        const expression *span = temporal(e, s->where, EXPR_DURING, last - first, t);
        vec_push(e->store.pool, &spans, temporal(e, s->where, EXPR_NEXT, first, span));
    }
    return apply_junction(&e->store, s->where, EXPR_AND, spans.at, spans.count);
}

static const expression *until(elaborator *e, const environment *names, const syntax *s) {
    const expression *left = timed(e, names, part(s, 0)), *right = elaborate_condition(e, names, part(s, 1));
    if (left->sort == SORT_ACTION) of_the_present(e, right);
    if (left->sort == SORT_ACTION && part(s, 2))
        fail_at(e->store.pool, part(s, 2)->where, "the 'until' of an action takes no bound");
    return expression_new(&e->store, (expression){.kind = EXPR_UNTIL,
                                                  .sort = left->sort,
                                                  .where = s->where,
                                                  .width = 1,
                                                  .number = part(s, 2) ? cycles_of(e, names, part(s, 2), 0) : NO_BOUND,
                                                  OPERANDS(left, right)});
}

/* The same target, with each signal's nodes replaced by those that a fault acts on. */
static const expression *as_target(elaborator *e, const expression *t, place where) {
    pool *p = e->store.pool;
    expression made = *t;
    if (t->kind == EXPR_SIGNAL) {
        node_id *nodes = NEW_ARRAY(p, node_id, t->width);
        for (uint32_t i = 0; i < t->width; i++)
            if ((nodes[i] = signals_forced_node(e->signals, t->nodes[i])) == NO_NODE)
                fail_at(p, where, "'%s' cannot be forced: a bit of it is a constant, which is built into its readers",
                        t->name);
        made.nodes = nodes;
        return expression_new(&e->store, made);
    }
    if (t->kind != EXPR_SLICE && t->kind != EXPR_CONCAT && t->kind != EXPR_SELECT)
        fail_at(p, where, "only signals of the design can be forced");
    const expression **operands = pool_copy(p, t->operands, t->count, sizeof *operands);
    for (size_t i = t->kind == EXPR_SELECT ? 2 : 0; i < t->count; i++) operands[i] = as_target(e, operands[i], where);
    made.operands = operands;
    return expression_new(&e->store, made);
}

static const expression *forced(elaborator *e, const environment *names, const syntax *s) {
    const expression *target = elaborate_value(e, names, part(s, 0));
    if (target->kind == EXPR_VARIABLE)
        fail_at(e->store.pool, s->where, "a variable cannot be forced; compare with '=='");
    target = of_the_present(e, as_target(e, target, part(s, 0)->where));
    const expression *value =
        as_like(&e->store, s->where, "=", of_the_present(e, elaborate_value(e, names, part(s, 1))), target);
    return expression_new(
        &e->store,
        (expression){.kind = EXPR_FORCE, .sort = SORT_ACTION, .where = s->where, .width = 1, OPERANDS(target, value)});
}

static const expression *triggered(elaborator *e, const environment *names, const syntax *s) {
    const expression *trigger = elaborate_condition(e, names, part(s, 0));
    const expression *action = as_sort(e, part(s, 1)->where, elaborate(e, names, part(s, 1)), SORT_ACTION);
    return expression_new(
        &e->store,
        (expression){.kind = EXPR_FAULT, .sort = SORT_FAULT, .where = s->where, .width = 1, OPERANDS(trigger, action)});
}

static const expression *binary(elaborator *e, const environment *names, const syntax *s) {
    const expression *left = elaborate_value(e, names, part(s, 0));
    return apply_binary(&e->store, s->where, s->text, left, elaborate_value(e, names, part(s, 1)));
}

static const expression *by_kind(elaborator *e, const environment *names, const syntax *s) {
    switch (s->kind) {
    case SYNTAX_NUMBER: return expression_literal(&e->store, s->where, s->text);
    case SYNTAX_NAME: return named(e, names, s);
    case SYNTAX_QUOTED: return new_path(e, s->where, s->text);
    case SYNTAX_MEMBER: return member(e, names, s);
    case SYNTAX_INDEX: return indexed(e, names, s);
    case SYNTAX_SLICE: return sliced(e, names, s);
    case SYNTAX_CALL: return called(e, names, s);
    case SYNTAX_UNARY: return apply_unary(&e->store, s->where, s->text, elaborate_value(e, names, part(s, 0)));
    case SYNTAX_BINARY: return binary(e, names, s);
    case SYNTAX_TERNARY:
    case SYNTAX_IF: return chosen(e, names, s);
    case SYNTAX_CONCAT:
    case SYNTAX_REPEAT: return concatenated(e, names, s);
    case SYNTAX_AND:
    case SYNTAX_FOR: return conjunction(e, names, s);
    case SYNTAX_OR: return disjunction(e, names, s);
    case SYNTAX_NOT: return apply_not(&e->store, s->where, elaborate_condition(e, names, part(s, 0)));
    case SYNTAX_NEXT: return later(e, names, s);
    case SYNTAX_DURING: return during(e, names, s);
    case SYNTAX_ALWAYS: return temporal(e, s->where, EXPR_ALWAYS, 0, timed(e, names, part(s, 0)));
    case SYNTAX_UNTIL: return until(e, names, s);
    case SYNTAX_FORCE: return forced(e, names, s);
    case SYNTAX_TRIGGERS: return triggered(e, names, s);
    default: fail(e->store.pool, FTX_INTERNAL, "a statement stands in a formula");
    }
}

const expression *elaborate(elaborator *e, const environment *names, const syntax *s) {
    descend(e, s->where);
    const expression *t = by_kind(e, names, s);
    e->depth--;
    return t;
}

typedef struct {
    const syntax *loop;
    case_visitor *visit;
    void *context;
} case_walk;

static const environment *bind_row(elaborator *e, const environment *names, const syntax *bound, const syntax *row,
                                   uint32_t number) {
    if (row->parts.count != bound->parts.count)
        fail_at(e->store.pool, row->where, "this case has %zu value%s for %zu names", row->parts.count,
                plural(row->parts.count), bound->parts.count);
    const environment *inside = names;
    for (size_t i = 0; i < row->parts.count; i++)
        inside = scope_add(
            e, (environment){inside, part(bound, i)->text, elaborate(e, names, part(row, i)), .case_number = number});
    return inside;
}

static void visit_filtered(elaborator *e, const environment *names, const case_walk *walk) {
    const syntax *filter = part(walk->loop, 1);
    const expression *passes = filter ? elaborate_condition(e, names, filter) : NULL;
    if (passes && passes->kind != EXPR_CONSTANT)
        fail_at(e->store.pool, filter->where, "the 'if' of a 'for' must be constant");
    if (!passes || expression_is(passes, true)) walk->visit(e, names, part(walk->loop, 2), walk->context);
}

static void walk_cases(elaborator *e, const environment *names, const case_walk *walk, size_t position) {
    const syntax *cases = part(walk->loop, 0);
    if (position == cases->parts.count) {
        visit_filtered(e, names, walk);
        return;
    }
    const syntax *bound = part(part(cases, position), 0), *domain = part(part(cases, position), 1);
    descend(e, domain->where);
    if (domain->kind == SYNTAX_LIST) {
        for (uint32_t i = 0; i < domain->parts.count; i++)
            walk_cases(e, bind_row(e, names, bound, part(domain, i), i + 1), walk, position + 1);
    } else {
        int64_t first = elaborate_number(e, names, part(domain, 0), "the start of a range", INT32_MIN, INT32_MAX);
        int64_t last = elaborate_number(e, names, part(domain, 1), "the end of this range", first, INT32_MAX);
        for (int64_t i = first; i <= last; i++) {
            environment one = {names, part(bound, 0)->text, expression_integer(&e->store, domain->where, i),
                               .case_number = (uint32_t)(i - first + 1)};
            walk_cases(e, scope_add(e, one), walk, position + 1);
        }
    }
    e->depth--;
}

void for_each_case(elaborator *e, const environment *names, const syntax *loop, case_visitor *visit, void *context) {
    walk_cases(e, names, &(case_walk){loop, visit, context}, 0);
}
