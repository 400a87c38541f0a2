/* Compiles a graph for exhaustive evaluation. Gates are sorted by the fastest bit of the counter that they depend
 * on, so a step repeats only what changes. */
#include "logic/exhaustive/program.h"

#include <math.h>

#include "logic/exhaustive/mapping.h"

enum { MOST_EXHAUSTIVE_GATES = 1 << 21, STEP_OVERHEAD = 8 };
#define KEPT UINT32_MAX

typedef struct {
    uint64_t support; /* a bit for each of the cone's variables */
    uint32_t block;
    uint32_t readers; /* still to come; KEPT if a faster part of the code reads it */
    uint8_t level;    /* the lowest bit of the counter that it depends on; the counter's width if none */
    bool inverted;
} signal;

typedef struct {
    pool *pool;
    exhaustive_program *program;
    mapped_gates gates;
    signal *signals; /* by vertex */
    u32_vec free_blocks;
} assembler;

/* The one among `candidates` that reaches the fewest gates which no lower bit reaches. */
static unsigned cheapest_input(const assembler *a, uint64_t candidates, uint64_t lower_bits) {
    size_t reached[MOST_EXHAUSTIVE_INPUTS] = {0};
    vec_each (gate, &a->gates) {
        uint64_t support = a->signals[gate->vertex].support;
        for (uint64_t rest = support & lower_bits ? 0 : support; rest; rest &= rest - 1)
            reached[__builtin_ctzll(rest)]++;
    }
    unsigned best = (unsigned)__builtin_ctzll(candidates);
    for (unsigned i = best; i < MOST_EXHAUSTIVE_INPUTS; i++)
        if (candidates >> i & 1 && reached[i] < reached[best]) best = i;
    return best;
}

static void order_inputs(assembler *a, const u32_vec *inputs, const bool *is_counted) {
    exhaustive_program *s = a->program;
    uint64_t hidden = 0, counted = 0, chosen = 0;
    for (size_t i = 0; i < inputs->count; i++) {
        a->signals[inputs->at[i]].support = UINT64_C(1) << i;
        *(!is_counted || is_counted[inputs->at[i]] ? &counted : &hidden) |= UINT64_C(1) << i;
    }
    vec_each (gate, &a->gates)
        for (unsigned i = 0; i < SHAPE_PINS; i++) a->signals[gate->vertex].support |= a->signals[gate->pins[i]].support;
    s->hidden = (unsigned)__builtin_popcountll(hidden);
    while (hidden & ~chosen || __builtin_popcountll(counted & ~chosen) > LANE_INPUTS) {
        unsigned next = cheapest_input(a, (hidden & ~chosen ? hidden : counted) & ~chosen, chosen);
        chosen |= UINT64_C(1) << next;
        vec_push(a->pool, &s->counter_inputs, inputs->at[next]);
    }
    for (size_t i = 0; i < inputs->count; i++)
        if (!(chosen >> i & 1)) vec_push(a->pool, &s->lane_inputs, inputs->at[i]);
}

static void place_input(assembler *a, uint32_t id, size_t level) {
    a->signals[id] = (signal){.block = a->program->blocks++, .readers = KEPT, .level = (uint8_t)level};
}

static void find_levels(assembler *a) {
    exhaustive_program *s = a->program;
    place_input(a, 0, s->counter_inputs.count);
    vec_each (id, &s->lane_inputs) place_input(a, *id, s->counter_inputs.count);
    for (size_t i = 0; i < s->counter_inputs.count; i++) place_input(a, s->counter_inputs.at[i], i);
    vec_each (gate, &a->gates) {
        signal *own = &a->signals[gate->vertex];
        own->level = UINT8_MAX;
        for (unsigned i = 0; i < SHAPE_PINS; i++)
            if (a->signals[gate->pins[i]].level < own->level) own->level = a->signals[gate->pins[i]].level;
        for (unsigned i = 0; i < SHAPE_PINS; i++) {
            signal *pin = &a->signals[gate->pins[i]];
            pin->readers = pin->readers == KEPT || pin->level != own->level ? KEPT : pin->readers + 1;
        }
    }
}

static uint32_t offset_of(const signal *s) { return s->block * (uint32_t)sizeof(block); }

static void emit(assembler *a, const mapped_gate *gate) {
    instruction op = {.opcode = gate->opcode};
    for (unsigned i = 0; i < SHAPE_PINS; i++) {
        signal *pin = &a->signals[gate->pins[i]];
        op.opcode ^= (uint32_t)pin->inverted << i;
        op.pins[i] = offset_of(pin);
        if (pin->readers != KEPT && !--pin->readers) vec_push(a->pool, &a->free_blocks, pin->block);
    }
    signal *own = &a->signals[gate->vertex];
    own->block = a->free_blocks.count ? vec_pop(&a->free_blocks) : a->program->blocks++;
    own->inverted = gate->inverted;
    op.result = offset_of(own);
    vec_push(a->pool, &a->program->code, op);
}

static void emit_by_level(assembler *a) {
    exhaustive_program *s = a->program;
    size_t width = s->counter_inputs.count;
    vec_reserve(a->pool, &s->code, a->gates.count + 1);
    s->cost = ldexp(STEP_OVERHEAD, (int)width);
    for (size_t level = width + 1; level-- > 0;) {
        size_t first = s->code.count;
        if (level < width) s->resume[level] = first;
        vec_each (gate, &a->gates)
            if (a->signals[gate->vertex].level == level) emit(a, gate);
        s->cost += ldexp((double)(s->code.count - first), (int)(width - level));
    }
}

exhaustive_program *exhaustive_compile(pool *p, const aig *g, const literal *roots, size_t count,
                                       const bool *is_counted) {
    cone c = cone_of(p, g, roots, count);
    assembler a = {.pool = p};
    if (c.variables.count <= MOST_EXHAUSTIVE_INPUTS && c.gates.count <= MOST_EXHAUSTIVE_GATES) {
        a.program = NEW(p, exhaustive_program);
        a.gates = map_to_shapes(p, g, &c, roots, count);
        a.signals = NEW_ARRAY(p, signal, aig_size(g));
        order_inputs(&a, &c.variables, is_counted);
        for (size_t i = 0; i < count; i++) a.signals[roots[i] / 2].readers = KEPT;
        find_levels(&a);
        emit_by_level(&a);
        for (size_t i = 0; i < count; i++) {
            const signal *root = &a.signals[roots[i] / 2];
            vec_push(p, &a.program->roots, 2 * root->block + (root->inverted ^ (roots[i] & 1)));
        }
    }
    pool_release(a.signals);
    pool_release(a.gates.at);
    pool_release(c.gates.at);
    return a.program;
}
