/* Rarity-guided simulation that forgets nothing. Each state that shows something new is kept, with the inputs that led
 * to it from an earlier one. The next short runs start from the kept states that are rarest, in coarse views above all:
 * a new round of a protocol gets the effort until it is as well known as the others, and within it so does each new
 * step. A run that resets the circuit falls among common states, and costs nothing more. */
#include "checker/search/run_tree.h"

#include <math.h>
#include <string.h>

#include "checker/search/state_keys.h"
#include "netlist/cones.h"

enum { STRIDE = 16 /* source cycles */, STARTS = 32, MOST_NEWCOMERS = 24, FRONTIER = 256, RECALLED = 16 };
enum { COUNT_BITS = 20, LONGEST_RUN = 65536, MOST_BYTES = 1 << 26 };
enum { STALLED = 128, EXHAUSTED = 1024 }; /* rounds in a row with nothing new */
static const float worth_of_a_stride = 0.1f;

typedef struct {
    uint32_t parent, strides; /* from the initial state, which is the first */
    uint32_t tries;
    uint32_t keys[VIEWS];
} kept_state;

typedef struct {
    float commonness;
    uint32_t state; /* or a lane */
} candidate;

typedef VEC(candidate) candidate_vec;

struct run_tree {
    pool *pool;
    const problem *problem;
    simulator *simulator;
    node_id bad; /* in its netlist, or the constant 0 */
    state_views views;
    rng random;
    uint32_t stride, most_strides, rounds, idle_rounds;
    uint32_t failing; /* a state on whose last stride `bad` was 1, or 0 */
    size_t state_words, input_words;
    VEC(kept_state) states;
    VEC(uint64_t) bits; /* for each state its cells, and then the inputs of its last stride */
    uint32_t *visits;   /* by key, with collisions */
    hash_map known;     /* by the control cells of each state */
    candidate_vec frontier;
    lanes *inputs;  /* of this stride */
    uint64_t *ends; /* the state of each lane after it */
};

/* The cells that no fault can reach are the source's, and then the hardened circuit only repeats them. */
static bool *explored_nodes(pool *p, const problem *q) {
    const netlist *n = q->net;
    fanout f = netlist_fanout(p, n);
    u32_vec sites = problem_sites(p, q), spared = {0};
    bool *kept = netlist_reached(p, n, &f, sites.at, sites.count);
    vec_each (cell, &n->cells)
        if (!kept[*cell]) vec_push(p, &spared, *cell);
    bool has_source = sites.count && 16 * spared.count >= n->cells.count;
    kept = has_source ? netlist_cone(p, n, spared.at, spared.count) : netlist_cone(p, n, &q->bad, 1);
    vec_each (input, &n->inputs) kept[*input] = true;
    return kept;
}

static const netlist *explored_part(pool *p, const problem *q, node_id *bad) {
    pool *scratch = pool_new(p);
    const bool *kept = explored_nodes(scratch, q);
    netlist *part = netlist_new(p, "");
    node_id *image = NEW_ARRAY(scratch, node_id, q->net->nodes.count);
    image[CONSTANT_1] = CONSTANT_1;
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(q->net); id++) {
        const node *v = &q->net->nodes.at[id];
        node copy = {.kind = v->kind, .start = v->start};
        if (is_gate(v)) copy.a = image[v->a], copy.b = image[v->b];
        if (kept[id]) image[id] = v->kind == NODE_BUF ? copy.a : netlist_add(part, copy);
    }
    vec_each (cell, &q->net->cells)
        if (kept[*cell]) netlist_latch(part, image[*cell], image[q->net->nodes.at[*cell].a]);
    *bad = image[q->bad];
    pool_free(scratch);
    return part;
}

static uint64_t *bits_of(const run_tree *x, size_t state) {
    return x->bits.at + state * (x->state_words + x->input_words);
}

static void pack(uint64_t *bits, const lanes *items, size_t count, unsigned lane) {
    memset(bits, 0, (count + 63) / 64 * sizeof *bits);
    for (size_t i = 0; i < count; i++) bits[i / 64] |= (uint64_t)lane_get(&items[i], lane) << i % 64;
}

static uint64_t control_key(const run_tree *x, const uint64_t *state) {
    uint64_t key = 0;
    for (size_t w = 0; w < x->state_words; w++) key = hash_pair(key, state[w] & x->views.control[w]);
    return key;
}

static uint32_t *visits_of(const run_tree *x, uint32_t key) { return &x->visits[key >> (32 - COUNT_BITS)]; }

static void visit(run_tree *x, const kept_state *s, uint32_t times) {
    for (size_t view = 0; view < VIEWS; view++) *visits_of(x, s->keys[view]) += times;
}

/* Swaps ever smaller squares, until row i has bit j where row j had bit i. */
static void transpose(uint64_t rows[64]) {
    uint64_t mask = UINT32_MAX;
    for (unsigned size = 32; size; size /= 2, mask ^= mask << size)
        for (unsigned i = 0; i < 64; i = (i + size + 1) & ~size) {
            uint64_t differing = (rows[i] >> size ^ rows[i + size]) & mask;
            rows[i] ^= differing << size;
            rows[i + size] ^= differing;
        }
}

/* Each lane's bits, one lane after another. */
static void split_lanes(uint64_t *bits, const lanes *items, size_t count) {
    size_t words = count / 64 + 1;
    for (size_t word = 0; word < words; word++)
        for (size_t w = 0; w < LANE_WORDS; w++) {
            uint64_t rows[64] = {0};
            for (size_t i = 64 * word; i < count && i < 64 * (word + 1); i++) rows[i % 64] = items[i].word[w];
            transpose(rows);
            for (size_t lane = 0; lane < 64; lane++) bits[(64 * w + lane) * words + word] = rows[lane];
        }
}

/* Keeps what the lane holds now. */
static uint32_t keep(run_tree *x, kept_state state, unsigned lane) {
    const netlist *n = x->simulator->net;
    uint32_t number = (uint32_t)x->states.count;
    vec_push(x->pool, &x->states, state);
    for (size_t i = 0; i < x->state_words + x->input_words; i++) vec_push(x->pool, &x->bits, 0);
    pack(bits_of(x, number), x->simulator->state, n->cells.count, lane);
    pack(bits_of(x, number) + x->state_words, x->inputs, x->stride * n->inputs.count, lane);
    vec_push(x->pool, &x->frontier, (candidate){.state = number});
    map_at(&x->known, control_key(x, bits_of(x, number)), number);
    visit(x, &state, 1);
    return number;
}

run_tree *run_tree_new(pool *p, const problem *q) {
    run_tree *x = NEW(p, run_tree);
    *x = (run_tree){p, q, .stride = STRIDE * (q->period ? q->period : 1), .known.pool = p};
    const netlist *n = explored_part(p, q, &x->bad);
    x->simulator = simulator_new(p, n);
    x->views = state_views_new(p, n);
    state_views_sort(p, &x->views);
    size_t affordable = MOST_BYTES / sizeof(lanes) / (n->inputs.count + 1);
    x->most_strides = (uint32_t)(affordable < LONGEST_RUN ? affordable : LONGEST_RUN) / x->stride;
    x->state_words = n->cells.count / 64 + 1;
    x->input_words = x->stride * n->inputs.count / 64 + 1;
    x->visits = NEW_ARRAY(p, uint32_t, 1 << COUNT_BITS);
    x->inputs = NEW_ARRAY(p, lanes, x->stride * n->inputs.count);
    x->ends = NEW_ARRAY(p, uint64_t, LANES * x->state_words);
    keep(x, (kept_state){0}, 0);
    return x;
}

/* A state that has been tried in vain soon drops back, and depth counts for a little. */
static float commonness_of(const run_tree *x, const kept_state *s) {
    double product = 1;
    for (size_t view = 0; view < VIEWS; view++) product *= 1.0 + *visits_of(x, s->keys[view]);
    return (float)log(product) + VIEWS * logf(1.0f + (float)s->tries) - worth_of_a_stride * (float)s->strides;
}

static int rarest_first(const void *a, const void *b) {
    const candidate *x = a, *y = b;
    return x->commonness != y->commonness ? ORDER(x->commonness, y->commonness) : ORDER(y->state, x->state);
}

static uint32_t deepest_state(const run_tree *x) {
    uint32_t deepest = 0;
    for (uint32_t i = 0; i < x->states.count; i++)
        if (x->states.at[i].strides >= x->states.at[deepest].strides) deepest = i;
    return deepest;
}

/* Most short runs go astray, and then change what is otherwise steady. The longest run shows the true pace. */
static void count_toggles(run_tree *x) {
    memset(x->views.toggles, 0, x->views.cells * sizeof *x->views.toggles);
    for (uint32_t at = deepest_state(x); at; at = x->states.at[at].parent)
        for (size_t i = 0; i < x->views.cells; i++)
            x->views.toggles[i] += bit_at(bits_of(x, at), i) != bit_at(bits_of(x, x->states.at[at].parent), i);
}

/* Once the cells' order has changed, all keys have. */
static void count_again(run_tree *x) {
    count_toggles(x);
    state_views_sort(x->pool, &x->views);
    memset(x->visits, 0, sizeof *x->visits << COUNT_BITS);
    x->frontier.count = 0;
    for (uint32_t i = 0; i < x->states.count; i++) {
        kept_state *s = &x->states.at[i];
        state_keys(&x->views, bits_of(x, i), s->keys);
        visit(x, s, 1 + s->tries);
        vec_push(x->pool, &x->frontier, (candidate){.state = i});
    }
}

/* A few states that have left the frontier get another chance. */
static void rank_frontier(run_tree *x) {
    for (size_t i = 0; i < RECALLED; i++)
        vec_push(x->pool, &x->frontier, (candidate){.state = random_below(&x->random, x->states.count)});
    vec_each (c, &x->frontier) {
        const kept_state *s = &x->states.at[c->state];
        c->commonness = s->strides < x->most_strides ? commonness_of(x, s) : INFINITY;
    }
    vec_sort(&x->frontier, rarest_first);
    size_t kept = 0;
    vec_each (c, &x->frontier)
        if (kept < FRONTIER && (!kept || c->state != x->frontier.at[kept - 1].state)) x->frontier.at[kept++] = *c;
    x->frontier.count = kept;
}

/* Lane i starts from starts[i % STARTS], so each start meets all of lanes_biased's odds. */
static void load_starts(run_tree *x, uint32_t starts[STARTS]) {
    for (size_t i = 0; i < STARTS; i++) {
        starts[i] = x->frontier.at[i % x->frontier.count].state;
        if (x->states.at[starts[i]].strides >= x->most_strides) starts[i] = 0;
        x->states.at[starts[i]].tries++;
        visit(x, &x->states.at[starts[i]], 1);
    }
    for (size_t cell = 0; cell < x->views.cells; cell++) {
        uint64_t word = 0;
        for (size_t i = 0; i < STARTS; i++) word |= (uint64_t)bit_at(bits_of(x, starts[i]), cell) << i;
        for (size_t w = 0; w < LANE_WORDS; w++) x->simulator->state[cell].word[w] = word | word << STARTS;
    }
}

/* In each lane an input has a usual value, mostly 0, from which it strays often, seldom or never. */
static void draw_inputs(run_tree *x) {
    simulator *s = x->simulator;
    size_t inputs = s->net->inputs.count;
    for (size_t i = 0; i < inputs; i++) {
        lanes usual = lanes_biased(&x->random), strays = lanes_random(&x->random), often = lanes_random(&x->random);
        for (size_t cycle = 0; cycle < x->stride; cycle++) {
            lanes coin = lanes_and(strays, lanes_random(&x->random));
            x->inputs[cycle * inputs + i] =
                lanes_xor(usual, lanes_select(often, lanes_thinned(coin, &x->random, 2), coin));
        }
    }
}

/* Returns the lanes in which `bad` was 1. */
static lanes run_stride(run_tree *x) {
    simulator *s = x->simulator;
    size_t inputs = s->net->inputs.count;
    lanes lost = lanes_all(false);
    draw_inputs(x);
    for (size_t cycle = 0; cycle < x->stride; cycle++) {
        for (size_t i = 0; i < inputs; i++) s->inputs[i] = x->inputs[cycle * inputs + i];
        simulator_thin_inputs(s, x->problem, &x->random);
        for (size_t i = 0; i < inputs; i++) x->inputs[cycle * inputs + i] = s->inputs[i];
        simulator_evaluate(s, NULL, 0);
        lost = lanes_or(lost, s->low[x->bad]);
        simulator_latch(s, NULL);
    }
    return lost;
}

static void take_round(run_tree *x, candidate_vec *novel) {
    uint32_t starts[STARTS];
    kept_state reached[LANES];
    rank_frontier(x);
    load_starts(x, starts);
    lanes lost = run_stride(x);
    split_lanes(x->ends, x->simulator->state, x->views.cells);
    novel->count = 0;
    for (unsigned lane = 0; lane < LANES; lane++) {
        const uint64_t *state = x->ends + lane * x->state_words;
        bool is_first_failure = !x->failing && lane_get(&lost, lane);
        if (!is_first_failure && map_find(&x->known, control_key(x, state))) continue;
        uint32_t parent = starts[lane % STARTS];
        reached[lane] = (kept_state){parent, .strides = x->states.at[parent].strides + 1};
        state_keys(&x->views, state, reached[lane].keys);
        if (is_first_failure) x->failing = keep(x, reached[lane], lane);
        vec_push(x->pool, novel, (candidate){commonness_of(x, &reached[lane]), lane});
    }
    vec_sort(novel, rarest_first);
    size_t limit = x->states.count + MOST_NEWCOMERS;
    vec_each (c, novel)
        if (x->states.count < limit && !map_find(&x->known, control_key(x, x->ends + c->state * x->state_words)))
            keep(x, reached[c->state], c->state);
}

static bool can_grow(const run_tree *x) {
    size_t bytes = x->bits.count * sizeof *x->bits.at + x->states.count * sizeof(kept_state);
    return bytes < MOST_BYTES && x->idle_rounds < EXHAUSTED;
}

void run_tree_advance(run_tree *x, size_t work) {
    const netlist *n = x->simulator->net;
    size_t round_work = x->stride * (n->nodes.count + 16 * n->inputs.count) + 32 * n->cells.count + 64 * LANES;
    candidate_vec novel = {0};
    for (size_t done = 0; done < work && !x->failing && can_grow(x); done += round_work) {
        pool_poll(x->pool);
        take_round(x, &novel);
        x->rounds++;
        x->idle_rounds = novel.count ? 0 : x->idle_rounds + 1;
        /* Once the control has shown all that it can, the data may still have something to show. */
        if (x->idle_rounds == STALLED) memset(x->views.control, UINT8_MAX, x->state_words * sizeof *x->views.control);
        if (x->idle_rounds == STALLED || (x->rounds & (x->rounds - 1)) == 0) count_again(x);
    }
    pool_release(novel.at);
}

lane_runs run_tree_runs(pool *p, run_tree *x) {
    uint32_t ends[LANES], deepest = deepest_state(x);
    lane_runs runs = {0};
    for (unsigned lane = 0; lane < LANES; lane++) {
        uint32_t on_frontier = x->frontier.at[random_below(&x->random, x->frontier.count)].state;
        uint32_t any = random_below(&x->random, x->states.count);
        ends[lane] = x->failing ? x->failing : lane % 8 == 0 ? deepest : lane % 2 ? on_frontier : any;
        runs.lengths[lane] = x->states.at[ends[lane]].strides * x->stride;
        if (runs.lengths[lane] > runs.cycles) runs.cycles = runs.lengths[lane];
    }
    size_t per_stride = x->stride * x->simulator->net->inputs.count;
    runs.inputs = NEW_ARRAY(p, lanes, runs.cycles / x->stride * per_stride);
    for (unsigned lane = 0; lane < LANES; lane++)
        for (uint32_t at = ends[lane]; at; at = x->states.at[at].parent) {
            lanes *inputs = runs.inputs + (x->states.at[at].strides - 1) * per_stride;
            for (size_t i = 0; i < per_stride; i++)
                if (bit_at(bits_of(x, at) + x->state_words, i)) lane_set(&inputs[i], lane);
        }
    x->failing = 0;
    return runs;
}
