#ifndef FTX_FAULTSEM_SIMULATOR_H
#define FTX_FAULTSEM_SIMULATOR_H
#include "base/random.h"
#include "faultsem/and_form.h"
#include "faultsem/problem.h"

/* Runs 256 copies of a netlist at once, one in each lane. */
enum { LANE_WORDS = 4, LANES = 64 * LANE_WORDS };

typedef struct {
    uint64_t word[LANE_WORDS];
} lanes;

#define LANEWISE(expression)                                                                                           \
    lanes result;                                                                                                      \
    for (int w = 0; w < LANE_WORDS; w++) result.word[w] = (expression);                                                \
    return result

static inline lanes lanes_all(bool bit) { LANEWISE(bit ? UINT64_MAX : 0); }
static inline lanes lanes_not(lanes a) { LANEWISE(~a.word[w]); }
static inline lanes lanes_and(lanes a, lanes b) { LANEWISE(a.word[w] & b.word[w]); }
static inline lanes lanes_or(lanes a, lanes b) { LANEWISE(a.word[w] | b.word[w]); }
static inline lanes lanes_xor(lanes a, lanes b) { LANEWISE(a.word[w] ^ b.word[w]); }
static inline lanes lanes_without(lanes a, lanes b) { LANEWISE(a.word[w] & ~b.word[w]); }
static inline lanes lanes_random(rng *r) { LANEWISE(random_word(r)); }
/* Each halving clears about half of the lanes that are left. */
static inline lanes lanes_thinned(lanes a, rng *r, unsigned halvings) {
    while (halvings--) a = lanes_and(a, lanes_random(r));
    return a;
}
static inline lanes lanes_select(lanes select, lanes if_0, lanes if_1) {
    return lanes_or(lanes_without(if_0, select), lanes_and(if_1, select));
}
static inline bool lanes_any(lanes a) { return a.word[0] | a.word[1] | a.word[2] | a.word[3]; }
static inline bool lane_get(const lanes *a, unsigned lane) { return a->word[lane / 64] >> lane % 64 & 1; }
static inline void lane_set(lanes *a, unsigned lane) { a->word[lane / 64] |= UINT64_C(1) << lane % 64; }

/* Clears the lowest lane that is set and returns it; LANES if there is none. */
static inline unsigned lanes_take(lanes *a) {
    for (unsigned w = 0; w < LANE_WORDS; w++) {
        if (!a->word[w]) continue;
        unsigned bit = (unsigned)__builtin_ctzll(a->word[w]);
        a->word[w] &= a->word[w] - 1;
        return 64 * w + bit;
    }
    return LANES;
}

/* Random, but with lanes that are mostly 0 and lanes that are mostly 1, which reach what even odds do not. */
lanes lanes_biased(rng *r);

/* A saboteur. */
typedef struct {
    node_id node;
    sabotage does;
    lanes where;
    lanes value; /* that it forces */
} lane_strike;

typedef VEC(lane_strike) strike_vec;

typedef struct {
    const netlist *net;
    lanes *inputs; /* in the order of the netlist's inputs; the caller sets them */
    lanes *state;  /* in the order of its cells; the caller may set them too */
    /* Each node in the last cycle evaluated: surely 1 where `low` is set, and maybe 1 where `high` is. They are one
     * array unless something glitched. */
    lanes *low, *high;
    bool use_avx2; /* as the processor allows; may be turned off */
    const and_form *forms;
    lanes *second_rail;
    pool *pool;
} simulator;

/* In the initial state, with all inputs 0. */
simulator *simulator_new(pool *p, const netlist *n);
void simulator_reset(simulator *s);
/* Evaluates one cycle. The strikes are in node order, and a node may have several. */
void simulator_evaluate(simulator *s, const lane_strike *strikes, size_t count);
/* Ends the cycle. A cell that a glitch reaches takes its entry of `choices`, or 0 if that is NULL. */
void simulator_latch(simulator *s, const lanes *choices);
/* Keeps the problem's rare inputs at 0 in most lanes, and mostly so in the others. Its ticks are drawn anew. */
void simulator_thin_inputs(simulator *s, const problem *q, rng *r);
/* Biased inputs, thinned. */
void simulator_draw_inputs(simulator *s, const problem *q, rng *r);
/* Copies the problem's ticks in one lane to their places in `inputs`. */
void simulator_read_ticks(const simulator *s, const problem *q, unsigned lane, bool *inputs);
void strikes_sort(strike_vec *strikes);

static inline lanes simulator_glitching(const simulator *s, node_id id) { return lanes_xor(s->low[id], s->high[id]); }

#endif
