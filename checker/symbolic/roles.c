#include "checker/symbolic/roles.h"

#include "checker/symbolic/islands.h"

enum { ROLE_BITS = 64 };
typedef enum { ROLE_BAD, ROLE_COPY, ROLE_ALARM, ROLE_DATA, ROLE_PIN } role_family;
typedef enum { LOADS_LOGIC, LOADS_ITSELF, LOADS_CELL, LOADS_CONSTANT } load;

typedef struct {
    pool *pool;
    const survey *survey;
    hash_map bits;
    roles result;
} caster;

/* Beyond 64 roles, some share a bit; groups that then fail are split. */
static role_set role(caster *c, role_family family, uint64_t traits) {
    return UINT64_C(1) << *map_at(&c->bits, hash_pair(family, traits), (uint32_t)c->bits.count) % ROLE_BITS;
}

/* Whether an AND or OR gate is deaf to one operand because the control, or the monitor, holds the other. */
static bool is_blocked(const survey *s, const literal *values, const node *gate, node_id operand, node_id other) {
    return gate->kind >= NODE_AND && values[other] == (gate->kind == NODE_OR) &&
           (!s->voters.exposed[other] || (s->control.inside[other] && !s->control.inside[operand]));
}

role_set *roles_reached(pool *p, const survey *s, const roles *r, uint32_t phase) {
    const netlist *n = s->problem->net;
    const literal *values = invariant_phase(s->invariant, phase);
    role_set *reached = NEW_ARRAY(p, role_set, n->nodes.count);
    reached[s->problem->bad] = r->of_bad;
    for (size_t i = 0; i < n->cells.count; i++) reached[n->nodes.at[n->cells.at[i]].a] |= r->of_cell[i];
    for (node_id id = netlist_size(n); id--;) {
        const node *v = &n->nodes.at[id];
        for (uint32_t side = 0; side < 2 && is_gate(v) && reached[id]; side++) {
            node_id operand = side ? v->b : v->a;
            uint32_t entry = s->voters.entries[2 * id + side];
            if (entry)
                reached[operand] |= r->of_pin[entry - 1];
            else if (!is_blocked(s, values, v, operand, side ? v->a : v->b))
                reached[operand] |= reached[id];
        }
    }
    return reached;
}

/* For each node, the set of control cells and control voters that it hears first. */
static uint64_t *steering(pool *p, const survey *s) {
    const netlist *n = s->problem->net;
    uint64_t *heard = NEW_ARRAY(p, uint64_t, n->nodes.count);
    unsigned sources = 0;
    size_t voters_passed = 0;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        bool is_voter = voters_passed < s->voters.list.count && s->voters.list.at[voters_passed].out == id;
        voters_passed += is_voter;
        if (s->control.inside[id] && (is_voter || v->kind == NODE_CELL))
            heard[id] = UINT64_C(2) << sources++ % (ROLE_BITS - 1);
        else if (is_gate(v))
            heard[id] = is_voter ? 1 : heard[v->a] | heard[v->b];
    }
    return heard;
}

/* For each node, the node that it passes on, inverted or not, once the control has its values; or the constant 0 or 1
 * that the control makes of it. */
static node_id *passed_on(pool *p, const survey *s, uint32_t phase) {
    const netlist *n = s->problem->net;
    const literal *values = invariant_phase(s->invariant, phase);
    node_id *origin = NEW_ARRAY(p, node_id, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        origin[id] = s->control.inside[id] && is_constant(values[id]) ? values[id] : id;
        if (!is_gate(v) || s->control.inside[id]) continue;
        node_id a = origin[v->a], b = origin[v->b], neutral = v->kind == NODE_AND;
        if (v->kind < NODE_AND)
            origin[id] = a <= CONSTANT_1 ? a ^ (v->kind == NODE_NOT) : a;
        else if (a <= CONSTANT_1 || b <= CONSTANT_1)
            origin[id] = a == neutral ? b : b == neutral ? a : !neutral;
    }
    return origin;
}

static load load_of(const netlist *n, node_id cell, node_id origin) {
    if (origin == cell) return LOADS_ITSELF;
    return origin <= CONSTANT_1 ? LOADS_CONSTANT : n->nodes.at[origin].kind == NODE_CELL ? LOADS_CELL : LOADS_LOGIC;
}

/* Pins that are steered alike are told apart by their order. */
static void cast_data_pins(caster *c, const uint64_t *heard) {
    const survey *s = c->survey;
    for (size_t i = 0; i < s->voters.list.count; i++) {
        const voter *v = &s->voters.list.at[i];
        for (unsigned pin = 0; pin < PINS && !s->control.inside[v->out]; pin++) {
            unsigned alike = 0;
            for (unsigned earlier = 0; earlier < pin; earlier++)
                alike += heard[v->pins[earlier] / 2] == heard[v->pins[pin] / 2];
            c->result.of_pin[PINS * i + pin] = role(c, ROLE_PIN, hash_pair(heard[v->pins[pin] / 2], alike));
        }
    }
}

static void cast_data_cells(caster *c, const uint64_t *heard) {
    const survey *s = c->survey;
    const netlist *n = s->problem->net;
    uint64_t *traits = NEW_ARRAY(c->pool, uint64_t, n->cells.count);
    for (size_t i = 0; i < n->cells.count; i++)
        if (!s->control.inside[n->cells.at[i]]) c->result.of_cell[i] = role(c, ROLE_DATA, 0);
    for (uint32_t phase = 0; phase < s->invariant->period; phase++) {
        role_set *reached = roles_reached(c->pool, s, &c->result, phase);
        node_id *origin = passed_on(c->pool, s, phase);
        for (size_t i = 0; i < n->cells.count; i++) {
            node_id cell = n->cells.at[i], next = n->nodes.at[cell].a;
            traits[i] =
                hash_pair(hash_pair(traits[i], heard[next]), hash_pair(reached[cell], load_of(n, cell, origin[next])));
        }
        pool_release(reached);
        pool_release(origin);
    }
    for (size_t i = 0; i < n->cells.count; i++) {
        if (s->control.inside[n->cells.at[i]] || !s->voters.exposed[n->cells.at[i]]) continue;
        c->result.of_cell[i] = role(c, ROLE_DATA, traits[i]);
        c->result.of_data_cells |= c->result.of_cell[i];
    }
}

roles roles_find(pool *p, const survey *s) {
    const netlist *n = s->problem->net;
    pool *scratch = pool_new(p);
    caster c = {scratch,
                s,
                {.pool = scratch},
                {.of_cell = NEW_ARRAY(p, role_set, n->cells.count),
                 .of_pin = NEW_ARRAY(p, role_set, PINS * s->voters.list.count)}};
    bool in_time = s->invariant->period > 1;
    const uint8_t *colours = islands_colour(scratch, n, &s->voters, in_time ? s->control.inside : NULL);
    c.result.of_bad = role(&c, ROLE_BAD, 0);
    for (size_t pin = 0; pin < PINS * s->voters.list.count; pin++)
        c.result.of_pin[pin] = role(&c, ROLE_COPY, colours[s->voters.list.at[pin / PINS].pins[pin % PINS] / 2]);
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id cell = n->cells.at[i];
        c.result.of_cell[i] =
            in_time && !is_scheduled(s->invariant, cell) ? role(&c, ROLE_ALARM, 0) : role(&c, ROLE_COPY, colours[cell]);
    }
    if (in_time) {
        const uint64_t *heard = steering(scratch, s);
        cast_data_pins(&c, heard);
        cast_data_cells(&c, heard);
    }
    pool_free(scratch);
    return c.result;
}
