/* Turns an expression, in a given cycle, into literals of the and-inverter graph. */
#include "properties/evaluate.h"

#include <string.h>

#include "logic/aig/words.h"

enum { POLL_INTERVAL = 1024, ROOM = 4096, VIEW_BITS = 13, CYCLE_BITS = 17 };
enum { WIDEST_TIME = 60 };
_Static_assert(VIEW_STIMULUS < 1 << VIEW_BITS && LONGEST_ASSERTION <= 1 << CYCLE_BITS, "a key holds its fields");

/* Marks the signals that an action may force. */
static void mark_targets(uint32_t *last_fault, hash_map *seen, const expression *t, bool in_target, uint32_t faults) {
    if ((!in_target && t->sort != SORT_ACTION) || *map_at(seen, t->id, 0) == faults) return;
    *map_at(seen, t->id, 0) = faults;
    for (uint32_t i = 0; t->kind == EXPR_SIGNAL && i < t->width; i++) last_fault[t->nodes[i]] = faults;
    for (size_t i = t->kind == EXPR_SELECT ? 2 : 0; i < (t->kind == EXPR_FORCE ? 1 : t->count); i++)
        mark_targets(last_fault, seen, t->operands[i], in_target || t->kind == EXPR_FORCE, faults);
}

/* An input as it is driven, an `x`, or a cell as it starts. */
static literal source_value(void *context, node_id id, uint32_t cycle) {
    const evaluator *e = context;
    const node *v = &e->assertion->design->nodes.at[id];
    if (v->kind != NODE_CELL) return leaves_value(e->leaves, LEAF_INPUT, NULL, id, cycle);
    bool is_left_open = v->unknown && e->assertion->design->powers_up;
    literal start =
        e->assertion->from_reset && !is_left_open ? v->start : leaves_value(e->leaves, LEAF_START, NULL, id, 0);
    return e->window ? window_state(e->window, id, start) : start;
}

static on_demand *unroll_design(evaluator *e) {
    const assertion *a = e->assertion;
    uint32_t *last_fault = NEW_ARRAY(e->pool, uint32_t, netlist_size(a->design));
    hash_map seen = {.pool = e->pool};
    for (uint32_t i = 0; i < a->faults.count; i++)
        mark_targets(last_fault, &seen, a->faults.at[i]->operands[1], false, i + 1);
    uint32_t cycles = e->window ? 1 : a->cycles;
    return on_demand_new(e->pool, (on_demand_options){a->design, e->aig, cycles, last_fault, source_value, e});
}

evaluator *evaluator_new(pool *p, const assertion *a, leaf_table *leaves) {
    return evaluator_on_window(p, a, leaves, NULL);
}

evaluator *evaluator_on_window(pool *p, const assertion *a, leaf_table *leaves, window *w) {
    evaluator *e = NEW(p, evaluator);
    *e = (evaluator){p, a, leaves, leaves->aig, w, .known.pool = p, .has_come.pool = p};
    e->design = unroll_design(e);
    return e;
}

void evaluator_step(evaluator *e) {
    if (++e->steps % POLL_INTERVAL == 0) pool_poll(e->pool);
}

static literal *new_word(evaluator *e, size_t width) {
    if (width > ROOM / 4) return NEW_ARRAY(e->pool, literal, width);
    if (width > e->room_left) e->room = NEW_ARRAY(e->pool, literal, e->room_left = ROOM);
    return e->room + (e->room_left -= width);
}

/* The input, cell or gate of which a node is a copy. */
static node_id origin_of(const assertion *a, node_id id) {
    for (const node *v; (v = &a->design->nodes.at[id])->kind == NODE_BUF; id = v->a) {
        const node_id *cell = map_find(a->counterparts, id);
        if (cell) return *cell;
    }
    return id;
}

static literal signal_bit(evaluator *e, node_id id, uint32_t cycle, view from) {
    const node *nodes = e->assertion->design->nodes.at;
    /* Were the antecedent to see a forced input or start value, it would quietly rule out the runs with the fault. */
    bool sets_up = from > VIEW_CONSEQUENT;
    node_id origin = sets_up ? origin_of(e->assertion, id) : id;
    bool may_start = nodes[origin].kind == NODE_CELL && sets_up && !cycle;
    if (nodes[origin].kind == NODE_INPUT ? from >= VIEW_CONSEQUENT : may_start && !e->window)
        return source_value(e, origin, cycle);
    if (from == VIEW_STIMULUS) return aig_fresh(e->aig, true);
    const node_id *as_read = nodes[id].kind == NODE_CELL ? map_find(e->assertion->counterparts, id) : NULL;
    literal seen = on_demand_value(e->design, as_read ? *as_read : id, cycle, sets_up ? MOST_FAULTS : from);
    literal stored = may_start ? source_value(e, origin, 0) : seen;
    return stored == seen ? seen : bit_choice(e->aig, e->window->first, stored, seen);
}

/* The first cycle in which its unknown is 1. */
static literal once_bit(evaluator *e, const expression *t, uint32_t cycle) {
    literal wished = leaves_value(e->leaves, LEAF_UNKNOWN, t, 0, cycle), has_come = LITERAL_0;
    if (e->window) {
        literal *before = map_at(&e->has_come, t->id, NO_LITERAL);
        if (*before == NO_LITERAL) {
            *before = sequential_latch(&e->window->circuit, false);
            sequential_feed(&e->window->circuit, *before, aig_or(e->aig, *before, wished));
        }
        has_come = *before;
    }
    for (uint32_t i = 0; i < cycle; i++) {
        evaluator_step(e);
        has_come = aig_or(e->aig, has_come, leaves_value(e->leaves, LEAF_UNKNOWN, t, 0, i));
    }
    return aig_and(e->aig, wished, has_come ^ 1);
}

static literal leaf_bit(evaluator *e, const expression *t, uint32_t bit, uint32_t cycle, view from) {
    switch (t->kind) {
    case EXPR_CONSTANT: return t->bits[bit];
    case EXPR_VARIABLE: {
        literal value = leaves_value(e->leaves, LEAF_VARIABLE, t, bit, 0);
        return e->window ? window_held(e->window, value) : value;
    }
    case EXPR_ONCE: return once_bit(e, t, cycle);
    case EXPR_UNKNOWN: return leaves_value(e->leaves, LEAF_UNKNOWN, t, bit, cycle);
    case EXPR_CYCLE:
        if (e->window)
            fail_at(e->pool, t->where,
                    "without a last cycle, $cycle can only be compared with a number, or a value of up to %d bits",
                    WIDEST_TIME);
        return (uint64_t)cycle >> bit & 1;
    default: return signal_bit(e, t->nodes[bit], cycle, from);
    }
}

uint32_t evaluate_span(const evaluator *e, const expression *t, uint32_t cycle) {
    if (t->kind != EXPR_ALWAYS && t->number != NO_BOUND) return (uint32_t)t->number;
    return e->assertion->cycles - 1 - t->ahead - cycle;
}

static literal over_time(evaluator *e, const expression *t, uint32_t cycle, view from) {
    uint32_t last = cycle + evaluate_span(e, t, cycle);
    literal so_far = LITERAL_1, reached = LITERAL_0;
    for (uint32_t i = cycle; i <= last && so_far != LITERAL_0 && reached != LITERAL_1; i++) {
        if (t->kind == EXPR_UNTIL)
            reached = aig_or(e->aig, reached, aig_and(e->aig, so_far, *evaluate(e, t->operands[1], i, from)));
        so_far = aig_and(e->aig, so_far, *evaluate(e, t->operands[0], i, from));
    }
    return t->kind == EXPR_UNTIL ? reached : so_far;
}

static void junction(evaluator *e, literal *out, const expression *t, uint32_t cycle, view from) {
    literal inverted = t->kind == EXPR_OR;
    for (uint32_t i = 0; i < t->width; i++) out[i] = inverted ^ 1;
    for (size_t k = 0; k < t->count && (t->width > 1 || out[0] != inverted); k++) {
        const literal *operand = evaluate(e, t->operands[k], cycle, from);
        for (uint32_t i = 0; i < t->width; i++)
            out[i] = aig_and(e->aig, out[i] ^ inverted, operand[i] ^ inverted) ^ inverted;
    }
}

static void choose(evaluator *e, literal *out, literal condition, const expression *t, uint32_t cycle, view from) {
    if (condition == LITERAL_0) return;
    const literal *chosen = evaluate(e, t, cycle, from);
    for (uint32_t i = 0; i < t->width; i++) out[i] = bit_choice(e->aig, condition, chosen[i], out[i]);
}

/* Whether the index's type alone keeps it among the choices. */
static bool stays_in_range(const expression *t) {
    const expression *index = t->operands[0];
    return !index->is_signed && index->width < 31 && t->number <= 0 &&
           t->number + (int64_t)t->count - 2 >= INT64_C(1) << index->width;
}

static void select_among(evaluator *e, literal *out, const expression *t, uint32_t cycle, view from) {
    const expression *index = t->operands[0];
    const literal *position = evaluate(e, index, cycle, from);
    literal missed = stays_in_range(t) ? LITERAL_0 : LITERAL_1;
    for (size_t k = 2; k < t->count; k++) {
        literal hit = word_is(e->aig, position, index->width, index->is_signed, t->number + (int64_t)k - 2);
        missed = aig_and(e->aig, missed, hit ^ 1);
        choose(e, out, hit, t->operands[k], cycle, from);
    }
    choose(e, out, missed, t->operands[1], cycle, from);
}

static void require_fit(const evaluator *e, const expression *t, const literal *whole, uint32_t cycle) {
    bool zeros = !t->is_signed, copies_sign = t->is_signed || t->number;
    for (uint32_t i = t->width; i < UNSIZED_WIDTH; i++) {
        zeros &= whole[i] == LITERAL_0;
        copies_sign &= whole[i] == whole[t->width - 1];
    }
    if (!zeros && !copies_sign)
        fail_at(e->pool, t->where,
                "in cycle %u this plain number may not fit in %u bit%s; slice it, or give it a width", cycle, t->width,
                plural(t->width));
}

static void apply(evaluator *e, literal *out, const expression *t, const literal *a, const literal *b) {
    aig *g = e->aig;
    const expression *first = t->operands[0];
    uint32_t width = first->width;
    switch (t->kind) {
    case EXPR_RESIZE:
    case EXPR_FIT:
        for (uint32_t i = 0; i < t->width; i++) out[i] = i < width ? a[i] : first->is_signed ? a[width - 1] : LITERAL_0;
        break;
    case EXPR_SLICE: memcpy(out, a + t->number, t->width * sizeof *out); break;
    case EXPR_NOT:
        for (uint32_t i = 0; i < width; i++) out[i] = a[i] ^ 1;
        break;
    case EXPR_XOR:
        for (uint32_t i = 0; i < width; i++) out[i] = bit_xor(g, a[i], b[i]);
        break;
    case EXPR_PARITY:
        for (uint32_t i = 0; i < width; i++) *out = bit_xor(g, *out, a[i]);
        break;
    case EXPR_ADD:
    case EXPR_SUBTRACT: word_add(g, out, a, b, width, t->kind == EXPR_SUBTRACT); break;
    case EXPR_MULTIPLY: word_multiply(g, out, a, b, width); break;
    case EXPR_DIVIDE:
    case EXPR_REMAINDER: word_divide(g, out, a, b, width, t->is_signed, t->kind == EXPR_REMAINDER); break;
    case EXPR_SHIFT_LEFT:
    case EXPR_SHIFT_RIGHT:
        word_shift(g, out, a, width, b, t->operands[1]->width, t->kind == EXPR_SHIFT_LEFT,
                   t->kind == EXPR_SHIFT_RIGHT && t->number ? a[width - 1] : LITERAL_0);
        break;
    case EXPR_EQUAL: *out = word_equal(g, a, b, width); break;
    case EXPR_LESS: *out = word_less(g, a, b, width, first->is_signed); break;
    default: fail(e->pool, FTX_INTERNAL, "a term of kind %d has no value", t->kind);
    }
}

/* A comparison with `$cycle` has extended both sides by a sign bit. */
static const expression *unextended(const expression *t) {
    return t->kind == EXPR_RESIZE && t->width > UNSIZED_WIDTH ? t->operands[0] : t;
}

static bool is_cycle(const expression *t) { return unextended(t)->kind == EXPR_CYCLE; }

/* The bits of a count that exceeds all values of the term; 0 if the term is too wide. */
static uint32_t width_to_pass(const expression *t) {
    int64_t number;
    if (!expression_is_number(t, &number)) return t->width <= WIDEST_TIME ? t->width + 1 : 0;
    uint32_t width = 1;
    while (width <= WIDEST_TIME && (INT64_C(1) << width) - 1 <= number) width++;
    return width <= WIDEST_TIME ? width : 0;
}

/* On a window `$cycle` would outgrow any width, so a counter stands in that stops once it has passed the other side. */
static bool compares_time(const evaluator *e, const expression *t) {
    if (!e->window || !t->count || !t->operands[0]->is_signed || (t->kind != EXPR_EQUAL && t->kind != EXPR_LESS))
        return false;
    size_t side = is_cycle(t->operands[1]);
    return is_cycle(t->operands[side]) && !t->ahead && width_to_pass(unextended(t->operands[!side]));
}

static literal time_comparison(evaluator *e, const expression *t, uint32_t cycle, view from) {
    size_t side = is_cycle(t->operands[1]);
    const expression *other = unextended(t->operands[!side]);
    literal words[2][UNSIZED_WIDTH] = {{0}};
    window_count(e->window, words[side], width_to_pass(other));
    const literal *bits = evaluate(e, other, cycle, from);
    for (uint32_t i = 0; i < UNSIZED_WIDTH; i++)
        words[!side][i] = i < other->width ? bits[i] : other->is_signed ? bits[other->width - 1] : LITERAL_0;
    return t->kind == EXPR_EQUAL ? word_equal(e->aig, words[0], words[1], UNSIZED_WIDTH)
                                 : word_less(e->aig, words[0], words[1], UNSIZED_WIDTH, true);
}

/* All the cycles that it reads are over, so latches have it. What they hold before the run begins is never used. */
static bool is_past(const evaluator *e, const expression *t, uint32_t cycle) {
    return e->window && t->kind != EXPR_CONSTANT && t->kind != EXPR_VARIABLE && cycle + t->ahead < e->window->present;
}

/* `out` is all 0 at first. */
static void build(evaluator *e, literal *out, const expression *t, uint32_t cycle, view from) {
    if (is_past(e, t, cycle)) {
        uint32_t latest = e->window->present - t->ahead;
        const literal *now = evaluate(e, t, latest, from);
        for (uint32_t i = 0; i < t->width; i++)
            out[i] = is_constant(now[i]) ? now[i] : window_delayed(e->window, now[i], latest - cycle);
    } else if (compares_time(e, t)) {
        *out = time_comparison(e, t, cycle, from);
    } else if (!t->count) {
        for (uint32_t i = 0; i < t->width; i++) out[i] = leaf_bit(e, t, i, evaluator_frame(e, cycle), from);
    } else if (t->kind == EXPR_AND || t->kind == EXPR_OR) {
        junction(e, out, t, cycle, from);
    } else if (t->kind == EXPR_DURING || t->kind == EXPR_ALWAYS || t->kind == EXPR_UNTIL) {
        *out = over_time(e, t, cycle, from);
    } else if (t->kind == EXPR_SELECT) {
        select_among(e, out, t, cycle, from);
    } else if (t->kind == EXPR_CHOICE) {
        literal condition = *evaluate(e, t->operands[0], cycle, from);
        choose(e, out, condition != LITERAL_1, t->operands[2], cycle, from);
        choose(e, out, condition, t->operands[1], cycle, from);
    } else if (t->kind == EXPR_CONCAT) {
        for (size_t k = 0; k < t->count; out += t->operands[k++]->width)
            memcpy(out, evaluate(e, t->operands[k], cycle, from), t->operands[k]->width * sizeof *out);
    } else {
        const literal *a = evaluate(e, t->operands[0], cycle, from);
        if (t->kind == EXPR_FIT && from != VIEW_STIMULUS) require_fit(e, t, a, cycle);
        apply(e, out, t, a, t->count > 1 ? evaluate(e, t->operands[1], cycle, from) : a);
    }
}

const literal *evaluate(evaluator *e, const expression *t, uint32_t cycle, view from) {
    evaluator_step(e);
    if (t->kind == EXPR_NEXT) return evaluate(e, t->operands[0], cycle + (uint32_t)t->number, from);
    if (t->kind == EXPR_CONSTANT || t->kind == EXPR_VARIABLE) cycle = from = 0;
    uint64_t key = ((uint64_t)t->id << CYCLE_BITS | cycle) << VIEW_BITS | from;
    const uint32_t *known = map_find(&e->known, key);
    if (known) return e->words.at[*known];
    literal *out = new_word(e, t->width);
    build(e, out, t, cycle, from);
    map_at(&e->known, key, (uint32_t)e->words.count);
    vec_push(e->pool, &e->words, out);
    return out;
}
