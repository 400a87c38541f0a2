/* Gives each cell and each voter's pin its role in the scheme, and finds the roles that a fault at each node can
 * reach. */
#include "checker/symbolic/roles.h"

#include "checker/symbolic/islands.h"

typedef enum { ROLE_BAD, ROLE_COPY, ROLE_ALARM, ROLE_DATA, ROLE_PIN } role_family;
typedef enum { LOADS_LOGIC, LOADS_ITSELF, LOADS_CELL, LOADS_CONSTANT } load;

typedef struct {
    pool *pool;
    const structure *structure;
    hash_map bits;
    roles result;
} role_finder;

/* Beyond 64 roles, some share a bit; groups that then fail are split. */
static role_set role(role_finder *c, role_family family, uint64_t traits) {
    return UINT64_C(1) << *map_at(&c->bits, hash_pair(family, traits), (uint32_t)c->bits.count) % ROLE_BITS;
}

/* Whether an AND or OR gate is deaf to one operand because the control holds the other. */
static bool is_blocked(const structure *s, const literal *opened, const node *gate, node_id operand, node_id other) {
    bool is_data = !s->control.inside[operand] && (!is_constant(opened[operand]) || s->control.steered[other]);
    return is_binary(gate) && opened[other] == (gate->kind == NODE_OR) && (!s->voters.exposed[other] || is_data);
}

/* As the term `a and b` is in a multiplexer that is a table. A fault in the operand itself still shows. */
static bool is_absorbed(const structure *s, const literal *opened, node_id gate, node_id operand, node_id other) {
    return s->invariant->period > 1 && !is_constant(opened[operand]) && !is_constant(opened[other]) &&
           opened[gate] == opened[other] && opened[operand] != opened[other];
}

role_set *roles_reached(pool *p, const structure *s, const roles *r, uint32_t phase) {
    const netlist *n = s->steady;
    role_set *reached = NEW_ARRAY(p, role_set, n->nodes.count), *when_struck = NEW_ARRAY(p, role_set, n->nodes.count);
    reached[s->problem->bad] = r->of_bad;
    for (size_t i = 0; i < n->cells.count; i++) reached[n->nodes.at[n->cells.at[i]].a] |= r->of_cell[i];
    for (node_id id = netlist_size(n); id--;) {
        const node *v = &n->nodes.at[id];
        for (uint32_t side = 0; side < 2 && is_gate(v) && reached[id]; side++) {
            node_id operand = side ? v->b : v->a, other = side ? v->a : v->b;
            uint32_t entry = s->voters.entries[2 * id + side];
            if (entry && r->of_pin[entry - 1])
                reached[operand] |= r->of_pin[entry - 1];
            else if (!is_blocked(s, r->opened[phase], v, operand, other))
                (is_absorbed(s, r->opened[phase], id, operand, other) ? when_struck : reached)[operand] |= reached[id];
        }
        reached[id] |= when_struck[id];
    }
    pool_release(when_struck);
    return reached;
}

/* For each node, the set of control cells and control voters that it hears first. */
static uint64_t *steering(pool *p, const structure *s) {
    const netlist *n = s->steady;
    uint64_t *heard = NEW_ARRAY(p, uint64_t, n->nodes.count);
    unsigned sources = 0;
    size_t voters_passed = 0;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        bool is_voter = voters_passed < s->voters.list.count && s->voters.list.at[voters_passed].out == id;
        voters_passed += is_voter;
        if (s->control.steered[id] && (is_voter || v->kind == NODE_CELL))
            heard[id] = UINT64_C(2) << sources++ % (ROLE_BITS - 1);
        else if (is_gate(v))
            heard[id] = is_voter ? 1 : heard[v->a] | heard[v->b];
    }
    return heard;
}

/* The cell in position i is the variable i + 1, and the inputs follow. */
static literal *open_phase(pool *p, const structure *s, uint32_t phase) {
    const netlist *n = s->steady;
    const literal *values = invariant_phase(s->invariant, phase);
    pool *scratch = pool_new(p);
    aig *g = aig_new(scratch);
    unroller r = unroller_new(p, n, s->steady_forms, prover_new(scratch, g, NULL));
    vec_each (cell, &n->cells) {
        literal unknown = aig_fresh(g, false);
        r.values[*cell] = s->control.inside[*cell] && is_constant(values[*cell]) ? values[*cell] : unknown;
    }
    unroller_enter(&r, NULL);
    unroller_evaluate(&r, netlist_size(n), NULL);
    pool_free(scratch);
    return r.values;
}

static load load_of(const netlist *n, const literal *opened, node_id cell) {
    literal next = opened[n->nodes.at[cell].a];
    if (next / 2 == opened[cell] / 2) return LOADS_ITSELF;
    return is_constant(next) ? LOADS_CONSTANT : next / 2 <= n->cells.count ? LOADS_CELL : LOADS_LOGIC;
}

static void assign_copy_pins(role_finder *c, const uint8_t *colours) {
    for (size_t i = 0; i < c->structure->voters.list.count; i++) {
        const uint32_t *pins = c->structure->voters.list.at[i].pins;
        uint8_t own[PINS] = {colours[pins[0] / 2], colours[pins[1] / 2], colours[pins[2] / 2]};
        for (unsigned pin = 0; pin < PINS && own[0] != own[1] && own[1] != own[2] && own[0] != own[2]; pin++)
            c->result.of_pin[PINS * i + pin] = role(c, ROLE_COPY, own[pin]);
    }
}

/* Pins that are steered alike are told apart by their order. */
static void assign_data_pins(role_finder *c, const uint64_t *heard) {
    const structure *s = c->structure;
    for (size_t i = 0; i < s->voters.list.count; i++) {
        const voter *v = &s->voters.list.at[i];
        uint64_t own[PINS] = {heard[v->pins[0] / 2], heard[v->pins[1] / 2], heard[v->pins[2] / 2]};
        unsigned alike[PINS] = {0, own[1] == own[0], (unsigned)(own[2] == own[0]) + (own[2] == own[1])};
        for (unsigned pin = 0; pin < PINS && !s->control.inside[v->out] && !(v->doubtful && alike[1] + alike[2]); pin++)
            c->result.of_pin[PINS * i + pin] = role(c, ROLE_PIN, hash_pair(own[pin], alike[pin]));
    }
}

static void find_kin(role_finder *c, const uint64_t *habits) {
    roles *r = &c->result;
    hash_map alike = {.pool = c->pool};
    role_set families[ROLE_BITS] = {0};
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < c->structure->steady->cells.count; i++) {
            if (!(r->of_cell[i] & r->of_data_cells)) continue;
            role_set *family = &families[*map_at(&alike, habits[i], (uint32_t)alike.count) % ROLE_BITS];
            *family |= r->of_cell[i];
            r->kin[__builtin_ctzll(r->of_cell[i])] |= *family;
        }
}

static void assign_data_cells(role_finder *c, const uint64_t *heard) {
    const structure *s = c->structure;
    const netlist *n = s->steady;
    uint64_t *traits = NEW_ARRAY(c->pool, uint64_t, n->cells.count);
    uint64_t *habits = NEW_ARRAY(c->pool, uint64_t, n->cells.count);
    for (size_t i = 0; i < n->cells.count; i++)
        if (!s->control.inside[n->cells.at[i]]) c->result.of_cell[i] = role(c, ROLE_DATA, 0);
    for (uint32_t phase = 0; phase < s->invariant->period; phase++) {
        role_set *reached = roles_reached(c->pool, s, &c->result, phase);
        for (size_t i = 0; i < n->cells.count; i++) {
            node_id cell = n->cells.at[i], next = n->nodes.at[cell].a;
            load loads = load_of(n, c->result.opened[phase], cell);
            traits[i] = hash_pair(hash_pair(traits[i], heard[next]), hash_pair(reached[cell], loads));
            habits[i] = hash_pair(hash_pair(habits[i], heard[next] != 0),
                                  hash_pair(reached[cell] & c->result.of_alarms, loads));
        }
        pool_release(reached);
    }
    for (size_t i = 0; i < n->cells.count; i++) {
        if (s->control.inside[n->cells.at[i]] || !s->voters.exposed[n->cells.at[i]]) continue;
        c->result.of_cell[i] = role(c, ROLE_DATA, traits[i]);
        c->result.of_data_cells |= c->result.of_cell[i];
    }
    find_kin(c, habits);
}

roles roles_find(pool *p, const structure *s) {
    const netlist *n = s->steady;
    pool *scratch = pool_new(p);
    role_finder c = {scratch,
                     s,
                     {.pool = scratch},
                     {.of_cell = NEW_ARRAY(p, role_set, n->cells.count),
                      .of_pin = NEW_ARRAY(p, role_set, PINS * s->voters.list.count)}};
    bool in_time = s->invariant->period > 1;
    const uint8_t *colours = islands_colour(scratch, n, &s->voters, in_time ? s->control.inside : NULL);
    c.result.of_bad = role(&c, ROLE_BAD, 0);
    c.result.opened = NEW_ARRAY(p, literal *, s->invariant->period);
    for (uint32_t phase = 0; phase < s->invariant->period; phase++) c.result.opened[phase] = open_phase(p, s, phase);
    assign_copy_pins(&c, colours);
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id cell = n->cells.at[i];
        c.result.of_cell[i] = s->control.is_alarm[cell] ? role(&c, ROLE_ALARM, 0) : role(&c, ROLE_COPY, colours[cell]);
        if (s->control.is_alarm[cell]) c.result.of_alarms = c.result.of_cell[i];
    }
    if (in_time) {
        const uint64_t *heard = steering(scratch, s);
        assign_data_pins(&c, heard);
        assign_data_cells(&c, heard);
    }
    pool_free(scratch);
    return c.result;
}
