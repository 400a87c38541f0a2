/* Packs discrete states into words, and shares the labels of moves and the clock rules of states. */
#include "timed/zones/states.h"

#include <string.h>

static size_t lay_out_fields(state_space *s) {
    const timed_model *m = s->a->model;
    s->field_of = NEW_ARRAY(s->pool, state_field, m->variables.count);
    uint32_t word = 0, used = 1; /* the first bit is set in all but STATE_BEFORE_START */
    for (timed_variable_id id = 0; id < m->variables.count; id++) {
        timed_variable v = m->variables.at[id];
        int64_t low = v.low < 0 ? v.low : 0, high = v.high > 0 ? v.high : 0;
        if (v.transient || low == high) continue;
        uint32_t bits = 64 - (uint32_t)__builtin_clzll((uint64_t)high - (uint64_t)low);
        if (used + bits > 64) word++, used = 0;
        vec_push(s->pool, &s->fields, (state_field){id, word, used, low, UINT64_MAX >> (64 - bits)});
        s->field_of[id] = vec_last(&s->fields);
        used += bits;
    }
    return word + 1;
}

static uint32_t state_of_key(state_space *s, const uint64_t *key) {
    uint32_t state = intern(&s->packed, key);
    if (state == s->records.count) vec_push(s->pool, &s->records, (state_record){0});
    return state;
}

/* The key of a state's rules: its lower bounds, its upper bounds, and a bit for each invariant and for urgency. */
static size_t rule_key_width(const timed_model *m) { return 2 * (m->clocks.count + 1) + m->invariants.count / 64 + 1; }

static void find_rule_mask(state_space *s) {
    const timed_model *m = s->a->model;
    bool *used = NEW_ARRAY(s->pool, bool, m->exprs.count), *read = NEW_ARRAY(s->pool, bool, m->variables.count);
    used[m->urgent] = true;
    vec_each (i, &m->invariants) used[i->when] = true;
    for (size_t e = m->exprs.count; e--;) {
        const timed_expr_node *node = &m->exprs.at[e];
        if (used[e] && node->op == TIMED_VARIABLE) read[node->value] = true;
        for (uint32_t i = 0; used[e] && i < node->count; i++) used[node->operands[i]] = true;
    }
    local_bounds_reads(s->bounds, read);
    s->rule_mask = NEW_ARRAY(s->pool, uint64_t, s->packed.width);
    s->rule_mask[0] = 1;
    vec_each (f, &s->fields)
        if (read[f->variable]) s->rule_mask[f->word] |= f->mask << f->shift;
}

state_space *zone_states_new(pool *p, const abstraction *a, int64_t period) {
    const timed_model *m = a->model;
    if (a->goal->conditions.count > MOST_CONDITIONS)
        fail_at(p, NOWHERE, "a property has more than %d fairness conditions", MOST_CONDITIONS - 1);
    state_space *s = NEW(p, state_space);
    *s = (state_space){.pool = p, .a = a, .stepper = timed_stepper_new(p, m), .period = period};
    s->bounds = local_bounds_new(p, a);
    s->packed = (intern_table){.pool = p, .width = lay_out_fields(s)};
    s->masked = s->packed;
    find_rule_mask(s);
    s->prefixes = (intern_table){.pool = p, .width = 2};
    s->rule_keys = (intern_table){.pool = p, .width = rule_key_width(m)};
    s->values = NEW_ARRAY(p, int64_t, m->variables.count + 1);
    s->key = NEW_ARRAY(p, uint64_t, s->packed.width + s->rule_keys.width);
    state_of_key(s, s->key);
    vec_push(p, &s->transitions, (transition){0});
    vec_push(p, &s->rules, (clock_rules){0});
    return s;
}

const int64_t *states_values(state_space *s, uint32_t state) {
    if (state == STATE_BEFORE_START) return NULL;
    const uint64_t *key = intern_key(&s->packed, state);
    vec_each (f, &s->fields) s->values[f->variable] = (int64_t)(key[f->word] >> f->shift & f->mask) + f->low;
    return s->values;
}

static uint32_t new_label(state_space *s, const timed_move *move, uint64_t meets) {
    move_label label = {.meets = meets};
    for (size_t i = 0; i < move->count; i++) {
        const timed_statement_node *passed = &s->a->model->statements.at[move->passed[i]];
        if (passed->kind == TIMED_TEST && s->a->differences[passed->target].bound != DBM_UNBOUNDED)
            vec_push(s->pool, &label.effect.tests, s->a->differences[passed->target]);
        if (passed->kind == TIMED_RESET)
            vec_push(s->pool, &label.effect.resets,
                     (clock_reset){passed->target, abstraction_in_ticks(s->pool, s->a, passed->value)});
    }
    vec_push(s->pool, &s->labels, label);
    return (uint32_t)s->labels.count - 1;
}

/* Labels are the leaves of a trie over the statements passed, two at a time, and then the conditions met. */
static uint32_t label_of(state_space *s, const timed_move *move) {
    const u32_vec *conditions = &s->a->goal->conditions;
    uint64_t meets = 0, key[2] = {0, 0};
    for (size_t i = 0; i < conditions->count && !move->error; i++)
        meets |= (uint64_t)(timed_evaluate(s->stepper, conditions->at[i], move->values) != 0) << i;
    size_t held = 0;
    for (size_t i = 0; i < move->count; i++) {
        if (s->a->model->statements.at[move->passed[i]].kind == TIMED_NOTE) continue;
        if (held == 2) key[0] = intern(&s->prefixes, key) + UINT64_C(1), key[1] = held = 0;
        key[1] = key[1] << 32 | move->passed[i];
        held++;
    }
    if (meets) key[0] = (intern(&s->prefixes, key) + UINT64_C(1)) << 32, key[1] = meets;
    uint32_t prefix = intern(&s->prefixes, key);
    while (s->label_of_prefix.count <= prefix) vec_push(s->pool, &s->label_of_prefix, UINT32_MAX);
    if (s->label_of_prefix.at[prefix] == UINT32_MAX) s->label_of_prefix.at[prefix] = new_label(s, move, meets);
    return s->label_of_prefix.at[prefix];
}

static inline void pack(uint64_t *key, const state_field *f, int64_t value) {
    key[f->word] = (key[f->word] & ~(f->mask << f->shift)) | ((uint64_t)(value - f->low) & f->mask) << f->shift;
}

/* Targets are looked up after all moves are found, by when their slots have come from memory. */
static void add_transition(void *context, const timed_move *move) {
    state_space *s = context;
    vec_reserve(s->pool, &s->targets, s->targets.count + s->packed.width);
    uint64_t *key = s->targets.at + s->targets.count;
    for (size_t i = 0; i < s->packed.width; i++) key[i] = s->source[i];
    for (size_t i = 0; i < move->writes; i++)
        pack(key, &s->field_of[move->written[i].variable], move->values[move->written[i].variable]);
    s->targets.count += s->packed.width;
    intern_prefetch(&s->packed, key);
    vec_push(s->pool, &s->transitions, (transition){move->error ? STATE_OF_ERROR : 0, label_of(s, move)});
}

state_record states_expand(state_space *s, uint32_t state) {
    if (s->records.at[state].first) return s->records.at[state];
    size_t first = s->transitions.count;
    s->targets.count = 0;
    s->source = intern_key(&s->packed, state);
    if (state == STATE_BEFORE_START) {
        s->source = memset(s->key, 0, s->packed.width * sizeof *s->key);
        s->key[0] = 1;
        vec_each (f, &s->fields) pack(s->key, f, 0);
    }
    timed_each_move(s->stepper, states_values(s, state), add_transition, s);
    for (size_t i = 0; first + i < s->transitions.count; i++) {
        transition *t = &s->transitions.at[first + i];
        const uint64_t *key = s->targets.at + i * s->packed.width;
        if (t->target != STATE_OF_ERROR) t->target = intern_is(&s->packed, state, key) ? state : state_of_key(s, key);
    }
    if (s->transitions.count > UINT32_MAX) fail(s->pool, FTX_NO_MEMORY, "the search has too many transitions");
    s->records.at[state].first = (uint32_t)first;
    s->records.at[state].count = (uint32_t)(s->transitions.count - first);
    return s->records.at[state];
}

static uint32_t rules_of(state_space *s, uint32_t state) {
    const timed_model *m = s->a->model;
    const int64_t *values = states_values(s, state);
    size_t clocks = m->clocks.count + 1, invariants = m->invariants.count;
    int64_t *lower = (int64_t *)s->key, *upper = lower + clocks;
    uint64_t *holding = s->key + 2 * clocks;
    local_bounds_at(s->bounds, values, lower, upper);
    lower[clocks - 1] = s->period;
    upper[clocks - 1] = NEVER_COMPARED;
    memset(holding, 0, (invariants / 64 + 1) * sizeof *holding);
    for (size_t i = 0; i <= invariants; i++) {
        timed_expr when = i < invariants ? m->invariants.at[i].when : m->urgent;
        holding[i / 64] |= (uint64_t)(timed_evaluate(s->stepper, when, values) != 0) << i % 64;
    }
    uint32_t number = intern(&s->rule_keys, s->key) + 1;
    if (number < s->rules.count) return number;
    const int64_t *bounds = pool_copy(s->pool, lower, 2 * clocks, sizeof *lower);
    clock_rules rules = {
        .lower = bounds, .upper = bounds + clocks, .urgent = holding[invariants / 64] >> invariants % 64};
    for (size_t i = 0; i < invariants; i++) {
        difference d = s->a->differences[m->invariants.at[i].constraint];
        if (d.bound == DBM_UNBOUNDED || !(holding[i / 64] >> i % 64 & 1)) continue;
        difference_vec *list = d.plus && !d.minus ? &rules.ceilings : &rules.others;
        vec_push(s->pool, list, d);
    }
    vec_push(s->pool, &s->rules, rules);
    return number;
}

void states_find_rules(state_space *s, uint32_t state) {
    for (size_t i = 0; i < s->packed.width; i++) s->key[i] = intern_key(&s->packed, state)[i] & s->rule_mask[i];
    uint32_t masked = intern(&s->masked, s->key);
    if (masked == s->rules_of_masked.count) vec_push(s->pool, &s->rules_of_masked, rules_of(s, state));
    s->records.at[state].rules = s->rules_of_masked.at[masked];
}
