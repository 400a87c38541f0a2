/* The faults of an assertion. An observer finds the cycles in which each trigger holds, and the action then places
 * saboteurs in the design. */
#include "properties/saboteurs.h"

#include "logic/aig/words.h"

enum { MOST_STEPS = 1000000, CYCLE_BITS = 17 };

/* An action, unfolded into a tree and listed with each step before those that it starts. */
typedef struct {
    const expression *action;
    size_t end;       /* of the steps under it */
    literal *started; /* for each cycle */
} action_step;

typedef struct {
    evaluator *evaluator;
    uint32_t fault, now;
    VEC(action_step) steps;
    literal *fired;    /* for each cycle, whether the trigger that began in it has fired yet */
    hash_map resolved; /* in the cycle `now` */
    literal acts;
} inserter;

static literal observe(inserter *s, const expression *t, uint32_t cycle) {
    return *evaluate(s->evaluator, t, cycle, s->fault);
}

static literal is_decided(inserter *s, const expression *t, uint32_t cycle, bool truth);

/* All of some things are surely true, or one of them is surely false. */
static literal join(inserter *s, literal a, literal b, bool both) {
    return both ? aig_and(s->evaluator->aig, a, b) : aig_or(s->evaluator->aig, a, b);
}

static literal decided_over_time(inserter *s, const expression *t, uint32_t cycle, bool truth) {
    bool endless = t->kind == EXPR_ALWAYS || t->number == NO_BOUND;
    bool unfinished = endless || cycle + (uint32_t)t->number > s->now;
    uint32_t last = unfinished ? s->now : cycle + (uint32_t)t->number;
    literal rest = unfinished ? LITERAL_0 : (t->kind != EXPR_UNTIL) == truth;
    for (uint32_t i = last + 1; i-- > cycle;) {
        rest = join(s, is_decided(s, t->operands[0], i, truth), rest, truth);
        if (t->kind == EXPR_UNTIL) rest = join(s, is_decided(s, t->operands[1], i, truth), rest, !truth);
    }
    return rest;
}

static literal resolve(inserter *s, const expression *t, uint32_t cycle, bool truth) {
    switch (t->kind) {
    case EXPR_NOT: return is_decided(s, t->operands[0], cycle, !truth);
    case EXPR_NEXT: return is_decided(s, t->operands[0], cycle + (uint32_t)t->number, truth);
    case EXPR_AND:
    case EXPR_OR: {
        bool all = (t->kind == EXPR_AND) == truth;
        literal result = all;
        for (size_t i = 0; i < t->count; i++)
            result = join(s, result, is_decided(s, t->operands[i], cycle, truth), all);
        return result;
    }
    case EXPR_CHOICE: {
        literal result = LITERAL_0;
        for (size_t branch = 1; branch <= 2; branch++) {
            literal taken = is_decided(s, t->operands[0], cycle, branch == 1);
            result = join(s, result, join(s, taken, is_decided(s, t->operands[branch], cycle, truth), true), false);
        }
        return result;
    }
    case EXPR_DURING:
    case EXPR_ALWAYS:
    case EXPR_UNTIL: return decided_over_time(s, t, cycle, truth);
    default: return cycle + t->ahead <= s->now ? observe(s, t, cycle) ^ !truth : LITERAL_0;
    }
}

/* Whether the cycles up to `now` already show that the formula, begun in `cycle`, has that truth. */
static literal is_decided(inserter *s, const expression *t, uint32_t cycle, bool truth) {
    evaluator_step(s->evaluator);
    if (cycle > s->now) return LITERAL_0;
    if (!t->open && cycle + t->ahead <= s->now) return observe(s, t, cycle) ^ !truth;
    uint64_t key = ((uint64_t)t->id << CYCLE_BITS | cycle) << 1 | truth;
    const literal *known = map_find(&s->resolved, key);
    if (known) return *known;
    literal result = resolve(s, t, cycle, truth);
    return *map_at(&s->resolved, key, result);
}

/* A trigger begins in every cycle, and fires in the first cycle that shows it to be true. */
static literal fires(inserter *s, const expression *trigger) {
    aig *g = s->evaluator->aig;
    literal any = LITERAL_0;
    for (uint32_t begun = trigger->open || trigger->ahead > s->now ? 0 : s->now - trigger->ahead; begun <= s->now;
         begun++) {
        literal fired = is_decided(s, trigger, begun, true);
        any = aig_or(g, any, aig_and(g, fired, s->fired[begun] ^ 1));
        s->fired[begun] = fired;
    }
    map_clear(&s->resolved);
    return any;
}

/* The same on a window: a trigger that began in some cycle of it had begun one later in the window before. */
static literal fires_at_present(inserter *s, const expression *trigger) {
    window *w = s->evaluator->window;
    aig *g = s->evaluator->aig;
    literal any = LITERAL_0, has_begun = LITERAL_1, had_fired = LITERAL_0;
    for (uint32_t age = 0; age <= trigger->ahead; age++) {
        literal fired = aig_and(g, has_begun, is_decided(s, trigger, s->now - age, true));
        any = aig_or(g, any, aig_and(g, fired, had_fired ^ 1));
        had_fired = window_delayed(w, fired, 1);
        has_begun = window_delayed(w, has_begun, 1);
    }
    return any;
}

/* Forces `width` bits of the target, from bit `low` on. */
static void force(inserter *s, const expression *target, uint32_t low, uint32_t width, const literal *value,
                  literal when) {
    evaluator *e = s->evaluator;
    evaluator_step(e);
    if (when == LITERAL_0) return;
    if (target->kind == EXPR_SIGNAL) {
        s->acts = aig_or(e->aig, s->acts, when);
        for (uint32_t i = 0; i < width; i++)
            on_demand_sabotage(e->design, target->nodes[low + i], evaluator_frame(e, s->now), s->fault,
                               (saboteur){SABOTAGE_FORCE, when, value[i]});
    } else if (target->kind == EXPR_SLICE) {
        force(s, target->operands[0], low + (uint32_t)target->number, width, value, when);
    } else if (target->kind == EXPR_SELECT) {
        const expression *index = target->operands[0];
        const literal *position = evaluate(e, index, s->now, s->fault);
        for (size_t k = 2; k < target->count; k++) {
            literal hit = word_is(e->aig, position, index->width, index->is_signed, target->number + (int64_t)k - 2);
            force(s, target->operands[k], low, width, value, aig_and(e->aig, when, hit));
        }
    } else {
        uint32_t start = 0;
        for (size_t k = 0; k < target->count; start += target->operands[k++]->width) {
            uint32_t end = start + target->operands[k]->width;
            uint32_t from = low > start ? low : start, to = low + width < end ? low + width : end;
            if (from < to) force(s, target->operands[k], from - start, to - from, value + (from - low), when);
        }
    }
}

static void unfold(inserter *s, const expression *action) {
    evaluator *e = s->evaluator;
    size_t own = s->steps.count;
    if (own == MOST_STEPS) fail_at(e->pool, action->where, "this action has more than %d parts", MOST_STEPS);
    vec_push(e->pool, &s->steps, (action_step){action, 0, NEW_ARRAY(e->pool, literal, e->assertion->cycles)});
    size_t count = action->sort != SORT_ACTION || action->kind == EXPR_FORCE ? 0
                   : action->kind == EXPR_UNTIL                              ? 1
                                                                             : action->count;
    for (size_t i = action->kind == EXPR_CHOICE; i < count; i++) unfold(s, action->operands[i]);
    s->steps.at[own].end = s->steps.count;
}

static void start(inserter *s, size_t index, uint64_t cycle, literal when) {
    evaluator *e = s->evaluator;
    if (e->window) when = window_delayed(e->window, when, (uint32_t)(cycle - s->now));
    if (!e->window && cycle >= e->assertion->cycles) return;
    literal *started = &s->steps.at[index].started[evaluator_frame(e, (uint32_t)cycle)];
    *started = aig_or(e->aig, *started, when);
}

/* `always` or `until`: the step starts itself again in the next cycle. */
static void go_on(inserter *s, size_t index, literal when) {
    evaluator *e = s->evaluator;
    const expression *t = s->steps.at[index].action;
    literal before = e->window ? sequential_latch(&e->window->circuit, false) : LITERAL_0;
    when = aig_or(e->aig, when, before);
    if (t->kind == EXPR_UNTIL) when = aig_and(e->aig, when, observe(s, t->operands[1], s->now) ^ 1);
    start(s, index + 1, s->now, when);
    if (e->window)
        sequential_feed(&e->window->circuit, before, when);
    else
        start(s, index, s->now + 1, when);
}

static void take_step(inserter *s, size_t index) {
    evaluator *e = s->evaluator;
    const expression *t = s->steps.at[index].action;
    literal when = s->steps.at[index].started[evaluator_frame(e, s->now)];
    size_t first = index + 1;
    evaluator_step(e);
    if (when == LITERAL_0 || t->sort != SORT_ACTION) return;
    switch (t->kind) {
    case EXPR_FORCE:
        force(s, t->operands[0], 0, t->operands[0]->width, evaluate(e, t->operands[1], s->now, s->fault), when);
        break;
    case EXPR_AND:
        for (size_t i = first; i < s->steps.at[index].end; i = s->steps.at[i].end) start(s, i, s->now, when);
        break;
    case EXPR_CHOICE: {
        literal condition = observe(s, t->operands[0], s->now);
        start(s, first, s->now, aig_and(e->aig, when, condition));
        start(s, s->steps.at[first].end, s->now, aig_and(e->aig, when, condition ^ 1));
        break;
    }
    case EXPR_NEXT: start(s, first, s->now + (uint64_t)t->number, when); break;
    case EXPR_DURING:
        for (uint64_t i = 0; i <= (uint64_t)t->number; i++) start(s, first, s->now + i, when);
        break;
    default: go_on(s, index, when);
    }
}

const literal *saboteurs_insert(evaluator *e) {
    const assertion *a = e->assertion;
    uint32_t frames = e->window ? 1 : a->cycles;
    literal *acts = NEW_ARRAY(e->pool, literal, a->faults.count * frames);
    inserter *all = NEW_ARRAY(e->pool, inserter, a->faults.count);
    for (uint32_t i = 0; i < a->faults.count; i++) {
        all[i] = (inserter){e, i, .fired = NEW_ARRAY(e->pool, literal, a->cycles), .resolved.pool = e->pool};
        unfold(&all[i], a->faults.at[i]->operands[1]);
    }
    for (uint32_t frame = 0; frame < frames; frame++)
        for (inserter *s = all; s < all + a->faults.count; s++) {
            s->now = e->window ? e->window->present : frame;
            s->acts = LITERAL_0;
            start(s, 0, s->now, (e->window ? fires_at_present : fires)(s, a->faults.at[s->fault]->operands[0]));
            for (size_t i = 0; i < s->steps.count; i++) take_step(s, i);
            acts[(size_t)s->fault * frames + frame] = s->acts;
        }
    return acts;
}
