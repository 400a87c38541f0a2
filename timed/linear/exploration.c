/* Follows an automaton forwards, with a widened polyhedron of clock values for each state that a path reaches. */
#include "timed/linear/exploration.h"

#include <string.h>

exploration *exploration_new(pool *p, const automaton *a, precision kept, bool for_cycles) {
    exploration *e = NEW(p, exploration);
    *e = (exploration){.pool = p,
                       .a = a,
                       .widening = widening_new(p, a, kept, for_cycles),
                       .for_cycles = for_cycles,
                       .first_of_state = NEW_ARRAY(p, uint32_t, a->states.count),
                       .node_ids.pool = p};
    for (size_t x = 0; x < a->clocks; x++) polyhedron_assign(a->geometry, &e->shape, x, 0);
    vec_push(p, &e->nodes, (linear_node){.clocks = polyhedron_copy(p, e->shape)});
    return e;
}

/* As far as inequalities in the same direction show. Only those that are no differences are left to the simplex, and
 * only if `is_loaded` says that it holds the inner polyhedron. */
static bool includes(geometry *g, polyhedron outer, polyhedron inner, bool is_loaded) {
    const space *s = g->space;
    for (int by_simplex = 0; by_simplex < 2; by_simplex++)
        vec_each (i, &outer) {
            direction_id d = s->inequalities.at[*i].direction;
            if ((is_loaded && !s->directions.at[d].is_difference) != by_simplex) continue;
            inequality_id own = by_simplex ? simplex_tightest(g->lp, d) : polyhedron_along(g, inner, d);
            if (own == *i) continue;
            const inequality *all = s->inequalities.at;
            if (own == ALWAYS || !bound_implies(all[own].bound, all[own].strict, &all[*i])) return false;
        }
    return true;
}

static uint32_t add_node(exploration *e, linear_node node) {
    node.clocks = polyhedron_copy(e->pool, e->shape);
    node.arrival.target = (uint32_t)e->nodes.count;
    vec_push(e->pool, &e->nodes, node);
    return node.arrival.target;
}

static uint32_t equal_node(exploration *e, linear_node node) {
    size_t size = e->shape.count * sizeof *e->shape.at;
    for (uint64_t key = hash_pair(node.state, hash_bytes(e->shape.at, size));; key++) {
        uint32_t *id = map_at(&e->node_ids, key, 0);
        if (!*id) return *id = add_node(e, node);
        const linear_node *known = &e->nodes.at[*id];
        bool alike = known->state == node.state && known->clocks.count == e->shape.count;
        if (alike && (!size || memcmp(known->clocks.at, e->shape.at, size) == 0)) return *id;
    }
}

static uint32_t covering_node(exploration *e, linear_node node) {
    geometry *g = e->a->geometry;
    uint32_t *first = &e->first_of_state[node.state];
    polyhedron_load(g, e->shape);
    for (uint32_t id = *first; id; id = e->nodes.at[id].next_of_state)
        if (includes(g, e->nodes.at[id].clocks, e->shape, true)) return id;
    for (uint32_t *link = first; *link;) {
        linear_node *known = &e->nodes.at[*link];
        known->covered = includes(g, e->shape, known->clocks, false);
        if (known->covered)
            *link = known->next_of_state;
        else
            link = &known->next_of_state;
    }
    node.next_of_state = *first;
    return *first = add_node(e, node);
}

/* False if the step is impossible. */
static bool follow(exploration *e, uint32_t from, arc step) {
    const automaton *a = e->a;
    geometry *g = a->geometry;
    const linear_edge *edge = &a->edges.at[step.via];
    pool_poll(e->pool);
    polyhedron_set(g, &e->shape, e->nodes.at[from].clocks);
    polyhedron_intersect(g, &e->shape, edge->guard);
    if (step.marks & TICKS)
        polyhedron_add(g, &e->shape, inequality_between(g->space, NO_DIMENSION, PROGRESS_CLOCK, -a->largest_constant));
    if (!polyhedron_load(g, e->shape)) return false;
    step.target = from;
    if (!edge->error) {
        apply_resets(a, edge, &e->shape);
        if (step.marks & TICKS) polyhedron_assign(g, &e->shape, PROGRESS_CLOCK, 0);
        let_time_pass(a, edge->target, &e->shape);
        polyhedron_intersect(g, &e->shape, a->states.at[edge->target].invariant);
        widen(e->widening, edge->target, &e->shape);
        linear_node node = {.state = edge->target, .parent = from, .arrival = step};
        step.target = e->for_cycles ? equal_node(e, node) : covering_node(e, node);
    }
    vec_push(e->pool, &e->graph.arcs, step);
    return true;
}

/* Only the steps that the cycle in question must have. */
static bool may_tick(const automaton *a, arc step) {
    if (a->goal->kind != TIMED_MEASURE) return step.marks & MEETS_FIRST;
    bool read_later = a->states.at[step.target].limits[a->goal->clock].lower != NOT_COMPARED;
    return read_later && !(step.marks & (RESETS_MEASURED | IS_ERROR));
}

void explore_next(exploration *e) {
    const digraph *untimed = &e->a->graph;
    uint32_t from = (uint32_t)e->graph.ends.count, state = e->nodes.at[from].state;
    if (from % 1024 == 1023) report_progress(e->pool, "linear: %zu polyhedra", e->nodes.count);
    size_t first = digraph_first_arc(untimed, state);
    size_t end = e->nodes.at[from].covered ? first : digraph_first_arc(untimed, state + 1);
    for (size_t i = first; i < end; i++) {
        arc step = untimed->arcs.at[i];
        if (!follow(e, from, step) || !e->for_cycles || !may_tick(e->a, step)) continue;
        step.marks |= TICKS;
        follow(e, from, step);
    }
    digraph_close_node(e->pool, &e->graph);
}

arc_vec exploration_path_to(const exploration *e, uint32_t node) {
    arc_vec path = {0};
    size_t length = 0;
    for (uint32_t at = node; at; at = e->nodes.at[at].parent) length++;
    vec_reserve(e->pool, &path, length + 1);
    path.count = length;
    for (uint32_t at = node; at; at = e->nodes.at[at].parent) path.at[--length] = e->nodes.at[at].arrival;
    return path;
}
