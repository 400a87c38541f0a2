/* Compiles a sequence into an automaton, as the paper does: each node is started by its parent, and tells it of success
 * or failure in the same step. A node that ends clears all below it, so an idle automaton has one state. */
#include "timed/tesla/sequence.h"

enum { MOST_NODES_OF_STATEMENT = 400 };

uint32_t sequence_add(pool *p, sequence_nodes *nodes, sequence_node node) {
    node.first = node.kind <= SEQUENCE_UNTIL ? (uint32_t)nodes->count : nodes->at[node.left].first;
    vec_push(p, nodes, node);
    return (uint32_t)nodes->count - 1;
}

static bool is_condition(const syntax *s) {
    if (s->kind == SYNTAX_EVENTUALLY || s->kind == SYNTAX_UNTIL || s->kind == SYNTAX_WITHIN || s->kind == SYNTAX_THEN)
        return false;
    if (s->kind == SYNTAX_AND || s->kind == SYNTAX_OR || s->kind == SYNTAX_XOR || s->kind == SYNTAX_NOT)
        vec_each (part, &s->parts)
            if (!is_condition(*part)) return false;
    return true;
}

static void translate_bounds(translator *t, const syntax *s, sequence_node *node) {
    pool *p = t->model->pool;
    node->least = translate_time(t, s->parts.at[1], "a time bound");
    node->most = translate_time(t, s->parts.at[2], "a time bound");
    if (node->least.numerator < 0 || rational_compare(node->least, node->most) > 0)
        fail_at(p, s->where, "the bounds [%s, %s] must have 0 <= lower <= upper", rational_text(p, node->least),
                rational_text(p, node->most));
}

uint32_t sequence_add_atom(translator *t, sequence_nodes *nodes, const syntax *s) {
    timed_expr holds = s ? translate_condition(t, s) : TIMED_TRUE;
    return sequence_add(t->model->pool, nodes, (sequence_node){.goal = holds, .checks = translate_before(t)});
}

uint32_t sequence_translate(translator *t, sequence_nodes *nodes, const syntax *s) {
    pool *p = t->model->pool;
    if (nodes->count > MOST_NODES_OF_STATEMENT)
        fail_at(p, s->where, "a statement has at most %d atoms and operators", MOST_NODES_OF_STATEMENT);
    if (is_condition(s)) return sequence_add_atom(t, nodes, s);
    sequence_node node = {.kind = SEQUENCE_UNTIL, .meanwhile = TIMED_TRUE};
    if (s->kind == SYNTAX_UNTIL) node.meanwhile = translate_condition(t, s->parts.at[0]);
    if (s->kind == SYNTAX_UNTIL || s->kind == SYNTAX_EVENTUALLY) {
        node.goal = translate_condition(t, vec_last(&s->parts));
        node.checks = translate_before(t);
        return sequence_add(p, nodes, node);
    }
    node.left = sequence_translate(t, nodes, s->parts.at[0]);
    if (s->kind == SYNTAX_WITHIN) translate_bounds(t, s, &node);
    if (s->kind == SYNTAX_WITHIN || s->kind == SYNTAX_NOT) {
        node.kind = s->kind == SYNTAX_NOT ? SEQUENCE_NOT : SEQUENCE_WITHIN;
        return sequence_add(p, nodes, node);
    }
    node.kind = s->kind == SYNTAX_THEN  ? SEQUENCE_THEN
                : s->kind == SYNTAX_AND ? SEQUENCE_AND
                : s->kind == SYNTAX_OR  ? SEQUENCE_OR
                                        : SEQUENCE_XOR;
    for (size_t i = 1; i < s->parts.count; i++) {
        node.right = sequence_translate(t, nodes, s->parts.at[i]);
        node.left = sequence_add(p, nodes, node);
    }
    return node.left;
}

enum {
    MAY_STAY = 1 << STAYS_OPEN,
    MAY_SUCCEED = 1 << SUCCEEDS,
    MAY_FAIL = 1 << FAILS,
    MAY_END = MAY_SUCCEED | MAY_FAIL
};

static unsigned outcomes(const sequence_nodes *nodes, uint32_t id) {
    const sequence_node *n = &nodes->at[id];
    if (n->kind == SEQUENCE_ATOM) return MAY_END;
    if (n->kind == SEQUENCE_UNTIL) return MAY_STAY | MAY_SUCCEED | (n->meanwhile == TIMED_TRUE ? 0 : MAY_FAIL);
    unsigned left = outcomes(nodes, n->left);
    if (n->kind == SEQUENCE_WITHIN) return MAY_FAIL | (left & MAY_SUCCEED);
    if (n->kind == SEQUENCE_NOT)
        return (left & MAY_STAY) | (left & MAY_FAIL ? MAY_SUCCEED : 0) | (left & MAY_SUCCEED ? MAY_FAIL : 0);
    unsigned right = outcomes(nodes, n->right), either = left | right, both = left & right;
    if (n->kind == SEQUENCE_OR) return (either & ~(unsigned)MAY_FAIL) | (both & MAY_FAIL);
    if (n->kind == SEQUENCE_THEN || n->kind == SEQUENCE_AND)
        return (either & ~(unsigned)MAY_SUCCEED) | (both & MAY_SUCCEED);
    return MAY_END | (either & MAY_STAY);
}

bool sequence_may(const sequence_nodes *nodes, uint32_t root, sequence_outcome outcome) {
    return outcomes(nodes, root) >> outcome & 1;
}

automaton automaton_new(timed_model *m, const sequence_nodes *nodes, uint32_t root, bool transient) {
    automaton a = {m, nodes, nodes->at[root].first, root, transient, NEW_ARRAY(m->pool, automaton_part, root + 1)};
    for (uint32_t id = a.first; id <= root; id++) {
        const sequence_node *n = &nodes->at[id];
        automaton_part *part = &a.parts[id];
        bool joins = n->kind == SEQUENCE_AND || n->kind == SEQUENCE_OR || n->kind == SEQUENCE_XOR;
        part->has_state = joins || n->kind == SEQUENCE_UNTIL || n->kind == SEQUENCE_WITHIN;
        part->outcome = design_transient(m, "$outcome", FAILS);
        if (part->has_state) part->state = (transient ? design_transient : design_kept)(m, "$open", joins ? FAILS : 1);
        if (n->kind != SEQUENCE_WITHIN || transient) continue;
        part->oldest = part->youngest = timed_add_clock(m, pool_printf(m->pool, "$bound%zu", m->clocks.count));
        if (n->role == TIMES_OLDEST_AND_YOUNGEST && n->least.numerator)
            part->youngest = timed_add_clock(m, pool_printf(m->pool, "$bound%zu", m->clocks.count));
    }
    return a;
}

timed_expr automaton_ends(const automaton *a, uint32_t node, sequence_outcome outcome) {
    return timed_is(a->model, a->parts[node].outcome, outcome);
}

timed_expr automaton_is_open(const automaton *a, uint32_t node) {
    u32_vec states = {0};
    for (uint32_t id = a->nodes->at[node].first; id <= node; id++)
        if (a->parts[id].has_state) vec_push(a->model->pool, &states, timed_read(a->model, a->parts[id].state));
    return design_any(a->model, states.at, states.count);
}

timed_statement automaton_clear(const automaton *a, uint32_t node) {
    u32_vec all = {0};
    for (uint32_t id = a->nodes->at[node].first; id <= node; id++)
        if (a->parts[id].has_state) vec_push(a->model->pool, &all, design_set(a->model, a->parts[id].state, 0));
    return timed_sequence(a->model, all.at, all.count);
}

timed_statement automaton_restart(const automaton *a, uint32_t node) {
    const automaton_part *part = &a->parts[node];
    if (!part->oldest) return TIMED_SKIP;
    timed_statement oldest = timed_reset(a->model, part->oldest, rational_whole(0));
    if (part->youngest == part->oldest) return oldest;
    return timed_then(a->model, oldest, timed_reset(a->model, part->youngest, rational_whole(0)));
}

/* One of three outcomes, as another outcome picks it. */
static timed_expr by_outcome(timed_model *m, timed_expr outcome, timed_expr open, timed_expr success,
                             timed_expr failure) {
    return timed_select(m, outcome, (timed_expr[]){open, success, failure}, 3);
}

/* Clocks are read as they were before the step, so a bound that starts in it tests none. */
static timed_statement judge_time(const automaton *a, uint32_t id, timed_expr inner) {
    timed_model *m = a->model;
    const sequence_node *n = &a->nodes->at[id];
    const automaton_part *part = &a->parts[id];
    timed_statement fails = design_set(m, part->outcome, FAILS), passes = timed_assign(m, part->outcome, inner);
    timed_statement at_once =
        timed_case(m, inner,
                   (timed_statement[]){timed_then(m, design_set(m, part->state, 1), automaton_restart(a, id)),
                                       n->least.numerator ? fails : passes, fails},
                   3);
    timed_statement later = TIMED_SKIP;
    if (!a->transient) {
        timed_statement succeeds = passes;
        if (n->least.numerator) {
            timed_statement early = timed_then(m, timed_test_clock(m, part->youngest, TIMED_LT, n->least), fails);
            succeeds =
                timed_either(m, early, timed_then(m, timed_test_clock(m, part->youngest, TIMED_GE, n->least), passes));
        }
        timed_statement late = timed_then(m, timed_test_clock(m, part->oldest, TIMED_GT, n->most), fails);
        timed_statement in_time = timed_test_clock(m, part->oldest, TIMED_LE, n->most);
        timed_statement waits = timed_either(m, in_time, late);
        succeeds = timed_either(m, timed_then(m, in_time, succeeds), late);
        later = timed_case(m, inner, (timed_statement[]){waits, succeeds, fails}, 3);
    }
    return timed_if(m, part->starts, at_once, timed_if(m, timed_read(m, part->state), later, TIMED_SKIP));
}

/* The state keeps the outcome of the side that ended first. */
static timed_statement join(const automaton *a, uint32_t id, timed_expr left, timed_expr right) {
    timed_model *m = a->model;
    const automaton_part *part = &a->parts[id];
    sequence_kind kind = a->nodes->at[id].kind;
    timed_expr earlier = timed_read(m, part->state), success = TIMED_TRUE, failure = timed_number(m, FAILS);
    timed_expr one = timed_if_else(m, left, left, earlier),
               other = timed_if_else(m, right, right, timed_if_else(m, left, earlier, TIMED_FALSE));
    timed_expr open = TIMED_FALSE, swapped = by_outcome(m, other, open, failure, success);
    timed_expr outcome = kind == SEQUENCE_XOR ? by_outcome(m, one, open, swapped, other)
                         : kind == SEQUENCE_AND
                             ? by_outcome(m, one, by_outcome(m, other, open, open, failure), other, failure)
                             : by_outcome(m, one, by_outcome(m, other, open, success, open), success, other);
    timed_statement decide = timed_assign(m, part->outcome, outcome);
    return timed_then(m, decide, timed_assign(m, part->state, timed_if_else(m, one, one, other)));
}

static timed_statement step_node(automaton *a, uint32_t id, timed_expr go) {
    timed_model *m = a->model;
    const sequence_node *n = &a->nodes->at[id];
    automaton_part *part = &a->parts[id];
    timed_expr open = TIMED_FALSE, success = TIMED_TRUE, failure = timed_number(m, FAILS);
    part->starts = go;
    if (n->kind <= SEQUENCE_UNTIL) {
        timed_statement judge = timed_assign(
            m, part->outcome, timed_if_else(m, n->goal, success, timed_if_else(m, n->meanwhile, open, failure)));
        judge = timed_then(m, n->checks, judge);
        if (n->kind == SEQUENCE_ATOM) return timed_if(m, go, judge, TIMED_SKIP);
        judge = timed_then(m, judge, timed_assign(m, part->state, automaton_ends(a, id, STAYS_OPEN)));
        return timed_if(m, timed_or(m, go, timed_read(m, part->state)), judge, TIMED_SKIP);
    }
    bool chains = n->kind == SEQUENCE_THEN || n->kind == SEQUENCE_IMPLIES, has_right = n->kind >= SEQUENCE_THEN;
    timed_statement first = step_node(a, n->left, go), second = TIMED_SKIP, own;
    if (has_right) second = step_node(a, n->right, chains ? automaton_ends(a, n->left, SUCCEEDS) : go);
    timed_expr left = timed_read(m, a->parts[n->left].outcome),
               right = has_right ? timed_read(m, a->parts[n->right].outcome) : open;
    if (n->kind == SEQUENCE_NOT)
        own = timed_assign(m, part->outcome, by_outcome(m, left, open, failure, success));
    else if (chains)
        own = timed_assign(m, part->outcome,
                           by_outcome(m, left, right, right, n->kind == SEQUENCE_THEN ? failure : success));
    else
        own = has_right ? join(a, id, left, right) : judge_time(a, id, left);
    timed_statement clear = part->has_state ? automaton_clear(a, id) : TIMED_SKIP;
    return SEQUENCE(m, first, second, own, timed_if(m, timed_read(m, part->outcome), clear, TIMED_SKIP));
}

timed_statement automaton_step(automaton *a, timed_expr go) { return step_node(a, a->root, go); }
