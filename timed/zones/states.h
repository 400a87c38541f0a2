#ifndef FTX_TIMED_ZONES_STATES_H
#define FTX_TIMED_ZONES_STATES_H
#include "timed/model/moves.h"
#include "timed/zones/bounds.h"
#include "timed/zones/intern.h"

/* The discrete states of a model and their transitions, each worked out once, when it is first asked for. */

enum { STATE_BEFORE_START = 0, MOST_CONDITIONS = 63 };
#define STATE_OF_ERROR UINT32_MAX

/* All that a move does but for its target. Many moves share one. */
typedef struct {
    clock_effect effect;
    uint64_t meets; /* a bit for each condition of the goal */
} move_label;

static inline uint64_t all_conditions(const timed_goal *goal) { return (UINT64_C(1) << goal->conditions.count) - 1; }

/* A move or, with the target STATE_OF_ERROR, an error. */
typedef struct {
    uint32_t target, label;
} transition;

typedef struct {
    uint32_t first, count; /* its transitions; `first` is 0 until they are known */
    uint32_t rules;        /* 0 until they are known */
} state_record;

/* A kept variable's place in a packed state. */
typedef struct {
    uint32_t variable, word, shift;
    int64_t low;
    uint64_t mask;
} state_field;

typedef struct {
    pool *pool;
    const abstraction *a;
    timed_stepper *stepper;
    local_bounds *bounds;
    int64_t period; /* the lower bound of the clock after the model's, which measures progress */
    VEC(state_field) fields;
    state_field *field_of; /* each variable; with no bits if it has no field */
    uint64_t *rule_mask;   /* the bits of a packed state on which its rules depend */
    intern_table masked;   /* those bits */
    u32_vec rules_of_masked;
    const uint64_t *source; /* the packed state being expanded */
    intern_table packed, prefixes, rule_keys;
    u32_vec label_of_prefix;
    VEC(state_record) records;
    VEC(transition) transitions;
    VEC(move_label) labels;
    VEC(clock_rules) rules;
    int64_t *values;
    uint64_t *key;
    VEC(uint64_t) targets; /* packed, of the state being expanded */
} state_space;

state_space *zone_states_new(pool *p, const abstraction *a, int64_t period);
/* Lasts until the next call; NULL for STATE_BEFORE_START. */
const int64_t *states_values(state_space *s, uint32_t state);
/* The record, with its transitions in the order of timed_each_move. */
state_record states_expand(state_space *s, uint32_t state);
void states_find_rules(state_space *s, uint32_t state);

static inline uint32_t states_rules_number(state_space *s, uint32_t state) {
    if (state == STATE_OF_ERROR) return 0;
    if (!s->records.at[state].rules) states_find_rules(s, state);
    return s->records.at[state].rules;
}

/* Lasts until the next call. */
static inline const clock_rules *states_rules(state_space *s, uint32_t state) {
    uint32_t number = states_rules_number(s, state);
    return &s->rules.at[number];
}

#endif
