#include "tests/support/oracle.h"
#include "tests/support/reading.h"

enum { MOST_COPIES = 5, MOST_CELLS = 3, MOST_INPUTS = 4 };

/* Each cell latches a function of two signals. A signal is an input, or from MOST_INPUTS on a cell. */
typedef struct {
    uint32_t left, right, function, clock;
    bool start, is_voted;
} cell_plan;

typedef struct {
    uint32_t clocks, data_inputs, cells;
    cell_plan of[MOST_CELLS];
    uint32_t compared, alarm_delay; /* a bit for each cell whose copies `err` compares, and the cells behind that */
} plan;

static node_id as_site(netlist *n, node_id id) {
    n->nodes.at[id].site = true;
    n->nodes.at[id].name = names_add(n->names, pool_printf(n->pool, "g%u", id));
    return id;
}

static node_id majority(netlist *n, const node_id *x, uint32_t count) {
    if (count <= 3) return count < 3 ? x[0] : netlist_maj(n, x[0], x[1], x[2]);
    node_id at_least[4] = {CONSTANT_1, CONSTANT_0, CONSTANT_0, CONSTANT_0};
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t j = 3; j; j--) at_least[j] = netlist_or(n, at_least[j], netlist_and(n, at_least[j - 1], x[i]));
    return at_least[3];
}

static void add_alarm(netlist *n, const plan *design, node_id cells[][MOST_COPIES], uint32_t copies) {
    node_id alarm = CONSTANT_0;
    for (uint32_t i = 0; i < design->cells; i++)
        for (uint32_t copy = 1; copy < copies && design->compared >> i & 1; copy++)
            alarm = netlist_or(n, alarm, as_site(n, netlist_xor(n, cells[i][0], cells[i][copy])));
    for (uint32_t i = 0; i < design->alarm_delay; i++) alarm = as_site(n, netlist_delay(n, alarm, false));
    netlist_output(n, names_add(n->names, "err"), alarm);
}

static netlist *build(pool *p, const plan *design, uint32_t copies) {
    netlist *n = netlist_new(p, "paced");
    node_id signals[MOST_INPUTS + MOST_CELLS] = {0}, cells[MOST_CELLS][MOST_COPIES];
    node_id results[MOST_COPIES] = {0};
    for (uint32_t i = 0; i < design->clocks + design->data_inputs; i++)
        signals[i] = netlist_input(n, names_add(n->names, pool_printf(p, "in%u", i)));
    for (uint32_t i = 0; i < design->cells; i++)
        for (uint32_t copy = 0; copy < copies; copy++)
            cells[i][copy] =
                netlist_cell(n, names_add(n->names, pool_printf(p, "q%u.%u", i, copy)), design->of[i].start);
    for (uint32_t copy = 0; copy < copies; copy++) {
        node_id *seen = signals + MOST_INPUTS;
        for (uint32_t i = 0; i < design->cells; i++)
            seen[i] = design->of[i].is_voted && copies > 2 ? as_site(n, majority(n, cells[i], copies)) : cells[i][copy];
        for (uint32_t i = 0; i < design->cells; i++) {
            const cell_plan *c = &design->of[i];
            node_id next = as_site(n, (c->function ? netlist_xor : netlist_or)(n, signals[c->left], signals[c->right]));
            if (design->clocks) next = netlist_mux(n, signals[c->clock], cells[i][copy], next);
            netlist_latch(n, cells[i][copy], next);
        }
        results[copy] = seen[design->cells - 1];
    }
    netlist_output(n, names_add(n->names, "y"), majority(n, results, copies));
    if (copies > 1 && design->compared) add_alarm(n, design, cells, copies);
    return n;
}

static plan random_plan(rng *r, uint32_t most_cells) {
    plan design = {.clocks = random_below(r, 3), .data_inputs = 1, .cells = 1 + random_below(r, most_cells)};
    for (uint32_t i = 0; i < design.cells; i++) {
        cell_plan *c = &design.of[i];
        c->left = i ? MOST_INPUTS + i - 1 : design.clocks;
        c->right = random_below(r, 2) ? design.clocks : MOST_INPUTS + random_below(r, design.cells);
        c->function = c->left != c->right && random_below(r, 3);
        c->clock = design.clocks ? random_below(r, design.clocks) : 0;
        c->start = random_below(r, 2);
        c->is_voted = random_below(r, 2);
    }
    return design;
}

contract random_paced_contract(pool *p, uint64_t seed) {
    rng r = {.seed = seed};
    uint32_t copies = random_below(&r, 4) ? 3 : MOST_COPIES;
    plan design = random_plan(&r, copies == 3 ? MOST_CELLS : 1);
    netlist *hardened = build(p, &design, copies);
    contract_options options = contract_defaults(SCHEME_NONE);
    options.faults = (fault_rules){
        model_at(random_below(&r, MODEL_COUNT)), 1 + random_below(&r, 3), random_below(&r, 4) ? 0 : random_below(&r, 3),
        .most_faults = design.clocks && random_below(&r, 3) ? 0 : 1 + random_below(&r, copies / 2 + 1)};
    if (!random_below(&r, 4)) random_damage(hardened, &r);
    contract c = contract_make(p, build(p, &design, 1), hardened, &options);
    u32_append(p, &c.ticks, hardened->inputs.at, design.clocks);
    return c;
}

contract random_excused_contract(pool *p, uint64_t seed) {
    static const uint32_t sizes[] = {2, 2, 3, 3, MOST_COPIES};
    static const char *const alarms[] = {"err", "err", "err && !in0", "err || q0.0 != q0.1"};
    static const char *const assumptions[] = {"!in0", "!y", "in0 == y", "in0 || !y"};
    rng r = {.seed = seed};
    uint32_t copies = sizes[random_below(&r, COUNT_OF(sizes))];
    plan design = random_plan(&r, copies == MOST_COPIES ? 1 : 2);
    contract_options options = contract_defaults(SCHEME_NONE);
    options.faults = (fault_rules){model_at(random_below(&r, MODEL_COUNT)), 1 + random_below(&r, 3),
                                   random_below(&r, 4) ? 0 : random_below(&r, 3), random_below(&r, 4),
                                   copies / 2 + !random_below(&r, copies == 3 ? 2 : 4)};
    if (copies == 2 || (copies == 3 && random_below(&r, 4))) {
        design.compared = random_below(&r, 4) ? UINT32_MAX : 1;
        design.alarm_delay = random_below(&r, 2) * random_below(&r, 3);
        options.within = design.alarm_delay ? design.alarm_delay - !random_below(&r, 4) : random_below(&r, 2);
        vec_push(p, &options.alarms, alarms[random_below(&r, COUNT_OF(alarms))]);
    }
    if (!random_below(&r, 3)) vec_push(p, &options.assumed, assumptions[random_below(&r, COUNT_OF(assumptions))]);
    netlist *hardened = build(p, &design, copies);
    if (!random_below(&r, 6)) random_damage(hardened, &r);
    contract c = contract_make(p, build(p, &design, 1), hardened, &options);
    u32_append(p, &c.ticks, hardened->inputs.at, design.clocks);
    return c;
}
