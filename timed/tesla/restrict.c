/* A restriction cannot guess which trigger to follow, since all must be answered. So each step starts a spare
 * automaton, which moves to a free slot if it stays open. Two automata in the same state become one if their clocks
 * allow it: of many starts of a bound that must be met, only the oldest and the youngest matter. Where the slots run
 * out, a start is forgotten. That keeps more runs, so a proof stands, and a failing run says that it overflowed. */
#include "timed/tesla/restrict.h"

enum { MOST_SLOTS = 6, STARTS_OF_AN_EXACT_BOUND = 3 };

/* What the whole needs of a part: its success, at a time that may matter or not; its failure; or nothing so simple. */
typedef enum { NEEDS_SUCCESS, NEEDS_LAST_SUCCESS, NEEDS_FAILURE, NEEDS_EXACT } need;

static void assign_roles(sequence_nodes *nodes, uint32_t id, need wanted) {
    sequence_node *n = &nodes->at[id];
    need timely = wanted == NEEDS_LAST_SUCCESS ? NEEDS_SUCCESS : wanted;
    if (n->kind <= SEQUENCE_UNTIL) return;
    if (n->kind == SEQUENCE_NOT) {
        assign_roles(nodes, n->left, wanted == NEEDS_LAST_SUCCESS ? NEEDS_FAILURE : NEEDS_EXACT);
    } else if (n->kind == SEQUENCE_WITHIN) {
        if (timely == NEEDS_FAILURE && n->least.numerator) timely = NEEDS_EXACT;
        n->role = timely == NEEDS_SUCCESS   ? TIMES_OLDEST_AND_YOUNGEST
                  : timely == NEEDS_FAILURE ? TIMES_YOUNGEST
                                            : TIMES_ONE_START;
        assign_roles(nodes, n->left, timely);
    } else {
        bool has_atom = nodes->at[n->left].kind == SEQUENCE_ATOM || nodes->at[n->right].kind == SEQUENCE_ATOM;
        if (n->kind == SEQUENCE_XOR || (n->kind == SEQUENCE_OR && !has_atom)) wanted = NEEDS_EXACT;
        assign_roles(nodes, n->left, n->kind == SEQUENCE_THEN ? timely : wanted);
        assign_roles(nodes, n->right, wanted);
    }
}

/* An estimate of how many starts can be open and unlike each other. */
static size_t slots_needed(const sequence_nodes *nodes, uint32_t id) {
    const sequence_node *n = &nodes->at[id];
    if (n->kind <= SEQUENCE_UNTIL) return n->kind == SEQUENCE_UNTIL;
    size_t count = slots_needed(nodes, n->left), right = n->kind >= SEQUENCE_THEN ? slots_needed(nodes, n->right) : 0;
    if (n->kind == SEQUENCE_WITHIN && (n->role == TIMES_ONE_START || count > 1)) count *= STARTS_OF_AN_EXACT_BOUND;
    count = n->kind == SEQUENCE_THEN || n->kind == SEQUENCE_IMPLIES ? count + right : (count + 1) * (right + 1) - 1;
    return count < MOST_SLOTS ? count : MOST_SLOTS;
}

typedef struct {
    automaton automaton;
    timed_variable_id renewed; /* in this step, it forgot a start for a younger one */
} slot;

static timed_statement release(const automaton *a) {
    timed_statement clear = automaton_clear(a, a->root);
    return timed_then(a->model, clear, design_set(a->model, a->parts[a->root].outcome, SUCCEEDS));
}

/* Lets `into` stand for `from` too, if they are in one state and every open bound of `from` began in this step. */
static timed_statement merge(const slot *into, const automaton *from) {
    const automaton *a = &into->automaton;
    timed_model *m = a->model;
    u32_vec obstacles = {0}, actions = {0};
    for (uint32_t id = a->first; id <= a->root; id++) {
        if (!a->parts[id].has_state) continue;
        const sequence_node *n = &a->nodes->at[id];
        timed_expr state = timed_read(m, from->parts[id].state);
        vec_push(m->pool, &obstacles, timed_binary(m, TIMED_SUBTRACT, state, timed_read(m, a->parts[id].state)));
        if (n->kind != SEQUENCE_WITHIN) continue;
        timed_expr fits =
            timed_and(m, from->parts[id].starts, n->role == TIMES_ONE_START ? a->parts[id].starts : TIMED_TRUE);
        vec_push(m->pool, &obstacles, timed_and(m, state, timed_not(m, fits)));
        if (n->role != TIMES_YOUNGEST && a->parts[id].youngest == a->parts[id].oldest) continue;
        timed_statement renew = timed_reset(m, a->parts[id].youngest, rational_whole(0));
        if (n->role == TIMES_YOUNGEST) renew = timed_then(m, renew, design_set(m, into->renewed, 1));
        vec_push(m->pool, &actions, timed_if(m, state, renew, TIMED_SKIP));
    }
    vec_push(m->pool, &obstacles, timed_not(m, automaton_is_open(from, from->root)));
    vec_push(m->pool, &actions, release(from));
    timed_expr apart = design_any(m, obstacles.at, obstacles.count);
    return timed_if(m, apart, TIMED_SKIP, timed_sequence(m, actions.at, actions.count));
}

static timed_statement move_if_free(const automaton *into, const automaton *spare) {
    timed_model *m = into->model;
    u32_vec actions = {0};
    for (uint32_t id = into->first; id <= into->root; id++) {
        if (!into->parts[id].has_state) continue;
        timed_expr state = timed_read(m, spare->parts[id].state);
        vec_push(m->pool, &actions, timed_assign(m, into->parts[id].state, state));
        vec_push(m->pool, &actions, timed_if(m, state, automaton_restart(into, id), TIMED_SKIP));
    }
    vec_push(m->pool, &actions, release(spare));
    timed_statement move = timed_sequence(m, actions.at, actions.count);
    return timed_if(m, automaton_is_open(into, into->root), TIMED_SKIP, move);
}

/* Whether an eventuality with no bound around it is open. */
static timed_expr waits_unbounded(const automaton *a, uint32_t id) {
    const sequence_node *n = &a->nodes->at[id];
    if (n->kind == SEQUENCE_ATOM || n->kind == SEQUENCE_WITHIN) return TIMED_FALSE;
    if (n->kind == SEQUENCE_UNTIL) return automaton_is_open(a, id);
    timed_expr left = waits_unbounded(a, n->left);
    return n->kind == SEQUENCE_NOT ? left : timed_or(a->model, left, waits_unbounded(a, n->right));
}

static obligation_slot obligations_of(const slot *s, uint32_t response) {
    const automaton *a = &s->automaton;
    timed_model *m = a->model;
    timed_expr ended = automaton_ends(a, a->root, SUCCEEDS), owes = automaton_is_open(a, response);
    timed_expr discharged = timed_or(m, ended, timed_read(m, s->renewed));
    return (obligation_slot){owes, discharged, timed_or(m, ended, timed_not(m, waits_unbounded(a, response)))};
}

static timed_statement step_unbroken(automaton *a, timed_expr go) {
    timed_statement step = automaton_step(a, go);
    return timed_then(a->model, step, timed_assume(a->model, timed_not(a->model, automaton_ends(a, a->root, FAILS))));
}

timed_statement restriction_step(timed_model *m, sequence_nodes *nodes, uint32_t trigger, uint32_t response,
                                 restrictions *all) {
    pool *p = m->pool;
    assign_roles(nodes, trigger, NEEDS_FAILURE);
    assign_roles(nodes, response, NEEDS_LAST_SUCCESS);
    uint32_t root =
        sequence_add(p, nodes, (sequence_node){.kind = SEQUENCE_IMPLIES, .left = trigger, .right = response});
    size_t count = slots_needed(nodes, root);
    slot slots[MOST_SLOTS];
    automaton spare = automaton_new(m, nodes, root, true);
    u32_vec steps = {0};
    vec_push(p, &steps, step_unbroken(&spare, TIMED_TRUE));
    for (size_t i = 0; i < count; i++) {
        slots[i].automaton = automaton_new(m, nodes, root, false);
        slots[i].renewed = design_transient(m, "$renewed", 1);
        vec_push(p, &steps, step_unbroken(&slots[i].automaton, TIMED_FALSE));
        for (size_t earlier = 0; earlier < i; earlier++)
            vec_push(p, &steps, merge(&slots[earlier], &slots[i].automaton));
        obligation_slot obligations = obligations_of(&slots[i], response);
        if (obligations.owes) vec_push(p, &all->slots, obligations);
    }
    for (size_t i = 0; i < count; i++) vec_push(p, &steps, merge(&slots[i], &spare));
    for (size_t i = 0; i < count; i++) vec_push(p, &steps, move_if_free(&slots[i].automaton, &spare));
    if (count) {
        timed_variable_id overflowed = design_kept(m, "$overflowed", 1);
        vec_push(p, &steps, timed_if(m, automaton_is_open(&spare, root), design_set(m, overflowed, 1), TIMED_SKIP));
        all->overflowed = timed_or(m, all->overflowed, timed_read(m, overflowed));
    }
    return timed_sequence(m, steps.at, steps.count);
}
