/* The design's own `assert`, `assume` and `cover` statements as formulas and assertions. Trusted. */
#include "properties/own_assertions.h"

#include <string.h>

#include "properties/operators.h"
#include "properties/signals.h"

bool mentions_own_statements(const text *properties) {
    return properties->count && (strcasestr(properties->at, "$asserts") || strcasestr(properties->at, "$assumes"));
}

/* A clocked statement samples at the edge that ends the cycle. */
static const expression *sampled(expression_store *store, const assertion_design *d, const design_statement *s,
                                 const char *signal) {
    node_id id = statement_signal(store->pool, d, signal);
    if (s->is_clocked) id = d->net->nodes.at[id].a;
    return expression_new(store, (expression){.kind = EXPR_SIGNAL,
                                              .where = s->where,
                                              .width = 1,
                                              .name = "the condition",
                                              .nodes = pool_copy(store->pool, &id, 1, sizeof id)});
}

/* Of a `cover`: it is not hit. */
static const expression *is_kept(expression_store *store, const assertion_design *d, const design_statement *s) {
    const expression *holds = sampled(store, d, s, s->holds);
    if (s->kind == STATEMENT_COVER) holds = apply_not(store, s->where, holds);
    return apply_choice(store, s->where, sampled(store, d, s, s->enabled), holds,
                        expression_truth(store, s->where, true));
}

static const expression *always(expression_store *store, const expression *t) {
    return expression_like(store, t, (expression){.kind = EXPR_ALWAYS, .where = t->where, OPERANDS(t)});
}

const expression *own_statements_hold(expression_store *store, const assertion_design *d, statement_kind kind,
                                      place where) {
    expression_vec all = {0};
    vec_each (s, &d->statements.all)
        if (s->kind == kind) vec_push(store->pool, &all, is_kept(store, d, s));
    if (!all.count && kind == STATEMENT_ASSERT) fail_at(store->pool, where, "the design has no assert statement");
    return apply_junction(store, where, EXPR_AND, all.at, all.count);
}

assertion_vec own_assertions(pool *p, const assertion_design *d) {
    expression_store *store = NEW(p, expression_store);
    store->pool = p;
    place file = {.file = d->net->file};
    const hash_map *counterparts = signals_counterparts(signals_new(store, d->net));
    const expression *assumed = always(store, own_statements_hold(store, d, STATEMENT_ASSUME, file));
    assertion_vec found = {0};
    vec_each (s, &d->statements.all) {
        if (s->kind == STATEMENT_ASSUME) continue;
        const expression *is_passed_by = apply_not(store, s->where, sampled(store, d, s, s->enabled));
        vec_push(p, &found,
                 (assertion){s->name, s->name, s->where, d->net, counterparts, .from_reset = true, .cycles = 1,
                             .is_endless = true, .antecedent = assumed,
                             .consequent = always(store, is_kept(store, d, s)), .is_own = true,
                             .is_cover = s->kind == STATEMENT_COVER, .idle = always(store, is_passed_by)});
    }
    if (!found.count)
        fail_at(p, file,
                "the design has no assert or cover statement in Verilog; give a .ftp file, or -D for the `ifdef "
                "that hides them");
    return found;
}
