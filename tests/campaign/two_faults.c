#include "two_faults.h"

#include <string.h>

#include "base/hash.h"

enum { X = 2, FAULTS = 2 };
typedef enum { IDLE, FORCES_0, FORCES_1, GLITCHES, INVERTS } action;

typedef struct {
    uint8_t good, faulty; /* the cells */
    uint8_t begun[FAULTS], lost, since_loss, padding[2];
} situation;

typedef struct {
    const guarded_design *d;
    const struck_nodes *faults[FAULTS];
    VEC(situation) queue;
    hash_map visited;
    bool dangerous;
} search;

static uint8_t inverse(uint8_t value) { return value == X ? X : !value; }

static uint8_t under(action what, uint8_t value) { return (uint8_t[]){value, 0, 1, X, inverse(value)}[what]; }

static void evaluate(const search *s, uint8_t state, unsigned inputs, const action *actions, uint8_t *values) {
    const netlist *n = s->d->net;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        uint8_t value = v->start, winner = v->kind == NODE_OR;
        if (v->kind == NODE_INPUT) value = inputs & 1, inputs >>= 1;
        if (v->kind == NODE_CELL) value = state & 1, state >>= 1;
        if (v->kind >= NODE_BUF) {
            uint8_t a = values[v->a], b = values[v->b];
            value = a == winner || b == winner ? winner : a == X || b == X ? X : !winner;
        }
        if (v->kind == NODE_NOT) value = inverse(value);
        for (unsigned i = FAULTS; i-- > 0;)
            if (actions[i] != IDLE && s->faults[i]->strikes[id]) value = under(actions[i], value);
        values[id] = value;
    }
}

static uint8_t cells_that_latch(const netlist *n, const uint8_t *values, uint8_t value) {
    uint8_t cells = 0;
    for (unsigned i = 0; i < n->cells.count; i++) cells |= (values[n->nodes.at[n->cells.at[i]].a] == value) << i;
    return cells;
}

static void visit(search *s, situation at) {
    uint64_t key;
    memcpy(&key, &at, sizeof key);
    if (*map_at(&s->visited, key, s->queue.count) == s->queue.count) vec_push(s->visited.pool, &s->queue, at);
}

/* A run in which the alarm has come is of no more interest. */
static void step(search *s, situation at, unsigned inputs, const action *actions) {
    const netlist *n = s->d->net;
    uint8_t good[MOST_GUARDED_NODES], faulty[MOST_GUARDED_NODES];
    evaluate(s, at.good, inputs, (action[]){IDLE, IDLE}, good);
    evaluate(s, at.faulty, inputs, actions, faulty);
    if (s->d->has_alarm && faulty[vec_last(&n->outputs).node] == 1) return;
    for (size_t i = 0; i < n->outputs.count - s->d->has_alarm; i++)
        at.lost |= good[n->outputs.at[i].node] != faulty[n->outputs.at[i].node];
    s->dangerous |= at.lost && at.since_loss == s->d->within;
    at.since_loss += at.lost;
    at.good = cells_that_latch(n, good, 1);
    uint8_t ones = cells_that_latch(n, faulty, 1), open = cells_that_latch(n, faulty, X);
    for (uint8_t chosen = open;; chosen = (chosen - 1) & open) {
        at.faulty = ones | chosen;
        visit(s, at);
        if (!chosen) break;
    }
}

/* Whether the fault can do that in a cycle. One that is idle and has not begun goes on waiting. */
static bool can_do(const struck_nodes *f, bool has_begun, action what) {
    if (!f) return what == IDLE;
    if (strncmp(f->model, "stuck", 5) == 0)
        return what == IDLE ? !has_begun : what == (f->model[5] == '1' ? FORCES_1 : FORCES_0);
    if (has_begun || what == IDLE) return what == IDLE;
    if (strcmp(f->model, "transient") == 0) return what == FORCES_0 || what == FORCES_1;
    return what == (strcmp(f->model, "set") == 0 ? GLITCHES : INVERTS);
}

static void branch(search *s, situation at) {
    for (action first = IDLE; first <= INVERTS; first++)
        for (action second = IDLE; second <= INVERTS; second++) {
            if (!can_do(s->faults[0], at.begun[0], first) || !can_do(s->faults[1], at.begun[1], second)) continue;
            situation next = at;
            next.begun[0] |= first != IDLE;
            next.begun[1] |= second != IDLE;
            for (unsigned inputs = 0; next.begun[0] >= next.begun[1] && inputs < 1U << s->d->net->inputs.count;
                 inputs++)
                step(s, next, inputs, (action[]){first, second});
        }
}

bool are_dangerous(pool *p, const guarded_design *d, const struck_nodes *first, const struck_nodes *second) {
    search s = {d, {first, second}, .visited.pool = pool_new(p)};
    visit(&s, (situation){0});
    for (size_t i = 0; i < s.queue.count && !s.dangerous; i++) branch(&s, s.queue.at[i]);
    pool_free(s.visited.pool);
    return s.dangerous;
}
