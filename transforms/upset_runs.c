/* Simulates one copy of TMR beside the fault-free circuit, whose state it reads wherever it has voters. Each group of
 * lanes tries another set of cells without them: first each candidate alone, then longer and longer prefixes of those
 * that passed, since two of them may close a loop. */
#include "transforms/upset_runs.h"

#include "faultsem/simulator.h"
#include "netlist/clocks.h"
#include "netlist/cones.h"
#include "netlist/resets.h"

enum { LANES_OF_TRIAL = 8, TRIALS = LANES / LANES_OF_TRIAL, FEW_UPSETS = 2, UPSETS = 64, RUN_UP = 4 };

typedef struct {
    pool *pool;
    simulator *right, *struck;
    const bool *live;
    upset_states states;
    uint32_t wait;   /* cycles that an upset has to be repaired in */
    lanes *unvoted;  /* for each cell */
    lanes resetting; /* one of each trial: a reset that lasts may hold up what would have repaired an upset */
    rng random;
} lone_copy;

static void step(lone_copy *c) {
    const netlist *n = c->right->net;
    for (size_t i = 0; i < n->inputs.count; i++) {
        const reset_port *reset = netlist_reset_at(n, n->inputs.at[i]);
        lanes value = is_tick(&n->nodes.at[n->inputs.at[i]]) ? lanes_all(true) : lanes_biased(&c->random);
        if (reset) value = lanes_xor(lanes_all(!reset->level), c->resetting);
        c->right->inputs[i] = c->struck->inputs[i] = value;
    }
    for (size_t i = 0; i < n->cells.count; i++)
        c->struck->state[i] = lanes_select(c->unvoted[i], c->right->state[i], c->struck->state[i]);
    for (int struck = 0; struck < 2; struck++) {
        simulator_evaluate(struck ? c->struck : c->right, NULL, 0);
        simulator_latch(struck ? c->struck : c->right, NULL);
    }
}

static lanes differing_lanes(const lone_copy *c) {
    const netlist *n = c->right->net;
    lanes wrong = lanes_all(false);
    for (size_t i = 0; i < n->cells.count; i++)
        if (c->live[n->cells.at[i]]) wrong = lanes_or(wrong, lanes_xor(c->right->state[i], c->struck->state[i]));
    return wrong;
}

/* Those of the trials from `first` up to before `end`. */
static lanes lanes_of_trials(size_t first, size_t end) {
    lanes own = lanes_all(false);
    for (size_t lane = first * LANES_OF_TRIAL; lane < end * LANES_OF_TRIAL; lane++) lane_set(&own, (unsigned)lane);
    return own;
}

/* Upsets come in the first cycles of a run too, and in every phase of a periodic design. */
static void choose_state(lone_copy *c, unsigned upset) {
    if (c->states == FROM_ANY_STATE) {
        for (size_t i = 0; i < c->right->net->cells.count; i++) c->right->state[i] = lanes_biased(&c->random);
        return;
    }
    if (upset < RUN_UP) simulator_reset(c->right);
    for (unsigned cycles = upset < RUN_UP ? upset : random_below(&c->random, RUN_UP); cycles > 0; cycles--) step(c);
}

/* Returns the lanes in which an upset has lasted too long. */
static lanes lasting_upsets(lone_copy *c, unsigned upsets) {
    lanes lasting = lanes_all(false);
    for (unsigned upset = 0; upset < upsets; upset++) {
        choose_state(c, upset);
        for (size_t i = 0; i < c->right->net->cells.count; i++)
            c->struck->state[i] = lanes_xor(c->right->state[i], lanes_and(c->unvoted[i], lanes_random(&c->random)));
        for (uint32_t cycle = 0; cycle < c->wait && lanes_any(lanes_without(differing_lanes(c), lasting)); cycle++)
            step(c);
        lasting = lanes_or(lasting, differing_lanes(c));
        pool_poll(c->pool);
    }
    return lasting;
}

static size_t batch_size(const u32_vec *cells, size_t first) {
    return cells->count - first < TRIALS ? cells->count - first : TRIALS;
}

static u32_vec pass_alone(lone_copy *c, const u32_vec *candidates, unsigned upsets) {
    u32_vec passed = {0};
    for (size_t first = 0; first < candidates->count; first += TRIALS) {
        const uint32_t *batch = candidates->at + first;
        size_t count = batch_size(candidates, first);
        for (size_t i = 0; i < count; i++) c->unvoted[batch[i]] = lanes_of_trials(i, i + 1);
        lanes lasting = lasting_upsets(c, upsets);
        for (size_t i = 0; i < count; i++) {
            if (!lanes_any(lanes_and(lasting, c->unvoted[batch[i]]))) vec_push(c->pool, &passed, batch[i]);
            c->unvoted[batch[i]] = lanes_all(false);
        }
    }
    return passed;
}

static u32_vec pass_together(pool *p, lone_copy *c, const u32_vec *candidates) {
    u32_vec passed = {0};
    for (size_t first = 0; first < candidates->count;) {
        const uint32_t *batch = candidates->at + first;
        size_t count = batch_size(candidates, first);
        for (size_t i = 0; i < count; i++) c->unvoted[batch[i]] = lanes_of_trials(i, TRIALS);
        lanes lasting = lasting_upsets(c, UPSETS);
        size_t sound = lanes_take(&lasting) / LANES_OF_TRIAL;
        for (size_t i = 0; i < count; i++) c->unvoted[batch[i]] = lanes_all(i < sound);
        u32_append(p, &passed, batch, sound < count ? sound : count);
        first += sound < count ? sound + 1 : count;
    }
    return passed;
}

u32_vec repaired_without_voters(pool *p, const netlist *source, fault_rules rules, upset_states states,
                                const bool *unvoted, const u32_vec *candidates) {
    pool *scratch = pool_new(p);
    const netlist *n = source->resets.count ? netlist_start_zero(scratch, source) : source;
    u32_vec outputs = {0};
    vec_each (output, &n->outputs) vec_push(scratch, &outputs, output->node);
    lone_copy c = {.pool = scratch,
                   .right = simulator_new(scratch, n),
                   .struck = simulator_new(scratch, n),
                   .live = netlist_cone(scratch, n, outputs.at, outputs.count),
                   .states = states,
                   .wait = rules.k - (rules.model != FAULT_SEU),
                   .unvoted = NEW_ARRAY(scratch, lanes, n->cells.count)};
    for (size_t i = 0; i < n->cells.count; i++) c.unvoted[i] = lanes_all(unvoted[i]);
    for (unsigned lane = 0; lane < LANES; lane += LANES_OF_TRIAL) lane_set(&c.resetting, lane);
    u32_vec likely = pass_alone(&c, candidates, FEW_UPSETS), alone = pass_alone(&c, &likely, UPSETS);
    u32_vec together = pass_together(p, &c, &alone);
    pool_free(scratch);
    return together;
}
