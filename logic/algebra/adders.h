#ifndef FTX_LOGIC_ALGEBRA_ADDERS_H
#define FTX_LOGIC_ALGEBRA_ADDERS_H
#include "logic/algebra/window.h"

/* sum + 2 * carry is the sum of the inputs. The last input of a half adder is 0. */
typedef struct {
    literal sum, carry, inputs[CUT_LEAVES];
    const lemma *proofs; /* that the carry is the majority; NULL if the inputs are a cut of it */
    uint32_t doubt;      /* grows with the gates in that proof */
    bool is_evident;     /* the carry is more than a gate that any XOR has inside */
} adder;

/* Twice an adder's position, plus 1 if all its literals are to be negated, which keeps its equation. */
typedef uint32_t adder_view;
#define NO_ADDER UINT32_MAX

typedef struct {
    uint32_t first, count; /* the adders whose sum it is, the likeliest first */
    const cut *parity;     /* its smallest cut of which it is the XOR, or NULL */
    bool is_addend;        /* it is a leaf of such a cut */
    adder_view carry_of;   /* the likeliest adder whose carry it is */
    /* Its column is itself and what has been added up to make it. */
    adder_view below; /* of the adders whose carries are in that column, the one with the deepest sum */
    uint32_t addends; /* in that column, up to some limit */
    uint32_t first_read, read_count;
} role;

typedef struct {
    survey *survey;
    VEC(adder) all;
    role *roles;   /* by vertex */
    u32_vec reads; /* the vertices that the rules of each may bring in; they form no circle */
} adders;

/* Whether the vertices from `first` on have XORs deep enough for a multiplier. This costs next to nothing. */
bool may_multiply(pool *p, const aig *g, uint32_t first);
adders *adders_find(survey *s);

/* The bits of the word that ends in `top`, from there down, as far as carries tie them together. */
u32_vec word_below(pool *p, const adders *a, literal top);

static inline const adder *adder_of_sum(const adders *a, uint32_t id, uint32_t i) {
    return &a->all.at[a->roles[id].first + i];
}

static inline bool is_evident_sum(const adders *a, uint32_t id) {
    return a->roles[id].count && adder_of_sum(a, id, 0)->is_evident;
}

#endif
