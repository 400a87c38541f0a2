/* The bit-parallel simulator. A glitch is two rails that differ, and the second rail is evaluated only in a cycle
 * that has one. */
#include "faultsem/simulator.h"

typedef uint64_t vector __attribute__((vector_size(sizeof(lanes)), aligned(sizeof(uint64_t)), may_alias));

#define APPLY(op, rail)                                                                                                \
    ((((rail)[(op)->a] ^ -(uint64_t)(op)->invert_in) & ((rail)[(op)->b] ^ -(uint64_t)(op)->invert_in)) ^               \
     -(uint64_t)(op)->invert_out)

static inline __attribute__((always_inline)) void evaluate_range(const simulator *s, node_id from, node_id to) {
    vector *low = (vector *)s->low, *high = (vector *)s->high;
    const and_form *op = s->forms + from;
    if (low == high) {
        for (node_id id = from; id < to; id++, op++) low[id] = APPLY(op, low);
        return;
    }
    for (node_id id = from; id < to; id++, op++) {
        bool swaps_rails = op->invert_in != op->invert_out;
        const vector *for_low = swaps_rails ? high : low, *for_high = swaps_rails ? low : high;
        low[id] = APPLY(op, for_low);
        high[id] = APPLY(op, for_high);
    }
}

static void evaluate_portably(const simulator *s, node_id from, node_id to) { evaluate_range(s, from, to); }

#if defined(__x86_64__)
__attribute__((target("avx2"))) static void evaluate_wide(const simulator *s, node_id from, node_id to) {
    evaluate_range(s, from, to);
}
static bool has_avx2(void) { return __builtin_cpu_supports("avx2"); }
#else
static void evaluate_wide(const simulator *s, node_id from, node_id to) { evaluate_range(s, from, to); }
static bool has_avx2(void) { return false; }
#endif

/* On a boundary of its own size, so that no vector lies across two cache lines. */
static lanes *new_rail(pool *p, size_t count) {
    lanes *rail = pool_aligned(p, count, sizeof(lanes));
    rail[CONSTANT_1] = lanes_all(true);
    return rail;
}

simulator *simulator_new(pool *p, const netlist *n) {
    simulator *s = NEW(p, simulator);
    *s = (simulator){.net = n,
                     .inputs = NEW_ARRAY(p, lanes, n->inputs.count),
                     .state = NEW_ARRAY(p, lanes, n->cells.count),
                     .low = new_rail(p, n->nodes.count),
                     .use_avx2 = has_avx2(),
                     .forms = and_forms_of(p, n),
                     .pool = p};
    s->high = s->low;

    simulator_reset(s);
    return s;
}

void simulator_reset(simulator *s) {
    const netlist *n = s->net;
    for (size_t i = 0; i < n->cells.count; i++) s->state[i] = lanes_all(n->nodes.at[n->cells.at[i]].start);
}

static void apply_strike(simulator *s, const lane_strike *strike) {
    lanes low = s->low[strike->node], high = s->high[strike->node], new_low = strike->value, new_high = strike->value;
    if (strike->does != SABOTAGE_FORCE) {
        new_low = strike->does == SABOTAGE_FLIP ? lanes_not(high) : lanes_all(false);
        new_high = strike->does == SABOTAGE_FLIP ? lanes_not(low) : lanes_all(true);
    }
    s->low[strike->node] = lanes_select(strike->where, low, new_low);
    s->high[strike->node] = lanes_select(strike->where, high, new_high);
}

void simulator_evaluate(simulator *s, const lane_strike *strikes, size_t count) {
    const netlist *n = s->net;
    bool glitches = false;
    for (size_t i = 0; i < count && !glitches; i++) glitches = strikes[i].does == SABOTAGE_GLITCH;
    if (glitches && !s->second_rail) s->second_rail = new_rail(s->pool, n->nodes.count);
    s->high = glitches ? s->second_rail : s->low;
    for (size_t i = 0; i < n->inputs.count; i++) s->low[n->inputs.at[i]] = s->high[n->inputs.at[i]] = s->inputs[i];
    for (size_t i = 0; i < n->cells.count; i++) s->low[n->cells.at[i]] = s->high[n->cells.at[i]] = s->state[i];

    void (*evaluate)(const simulator *, node_id, node_id) = s->use_avx2 ? evaluate_wide : evaluate_portably;
    node_id done = 0;
    for (size_t i = 0; i < count; i++) {
        evaluate(s, done, strikes[i].node + 1);
        done = strikes[i].node + 1;
        apply_strike(s, &strikes[i]);
    }
    evaluate(s, done, netlist_size(n));
}

void simulator_latch(simulator *s, const lanes *choices) {
    const netlist *n = s->net;
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id next = n->nodes.at[n->cells.at[i]].a;
        s->state[i] = choices ? lanes_or(s->low[next], lanes_and(s->high[next], choices[i])) : s->low[next];
    }
}

/* In some lanes a clock always ticks, in most it often does, and in a few seldom. */
static lanes lanes_of_ticks(rng *r) {
    lanes a = lanes_random(r), b = lanes_random(r);
    return (lanes){{a.word[0] | b.word[0] | UINT32_MAX, a.word[1] | b.word[1] | b.word[2], a.word[2] | b.word[3],
                    a.word[3] & (b.word[0] | UINT64_MAX >> 16)}};
}

void simulator_thin_inputs(simulator *s, const problem *q, rng *r) {
    vec_each (position, &q->rare_inputs) {
        lanes allowed = lanes_and(lanes_random(r), lanes_random(r));
        for (int w = 0; w < LANE_WORDS; w++) allowed.word[w] &= UINT64_C(0x1111111111111111);
        s->inputs[*position] = lanes_and(s->inputs[*position], allowed);
    }
    vec_each (position, &q->ticks) s->inputs[*position] = lanes_of_ticks(r);
}

void simulator_draw_inputs(simulator *s, const problem *q, rng *r) {
    for (size_t i = 0; i < s->net->inputs.count; i++) s->inputs[i] = lanes_biased(r);
    simulator_thin_inputs(s, q, r);
}

void simulator_read_ticks(const simulator *s, const problem *q, unsigned lane, bool *inputs) {
    vec_each (tick, &q->ticks) inputs[*tick] = lane_get(&s->inputs[*tick], lane);
}

static int by_node(const void *a, const void *b) {
    return ORDER(((const lane_strike *)a)->node, ((const lane_strike *)b)->node);
}

void strikes_sort(strike_vec *strikes) { vec_sort(strikes, by_node); }

lanes lanes_biased(rng *r) {
    uint64_t a = random_word(r), b = random_word(r), c = random_word(r), d = random_word(r), e = random_word(r);
    uint64_t rare = b & c & (d | UINT32_MAX) & (e | UINT32_MAX);
    uint64_t common = ~c | ~d | ((b | a) & ~(uint64_t)UINT32_MAX);
    return (lanes){{a, e ^ b, rare, common}};
}
