/* Looks for the runs that show what a fault can do, with many faults and many starting cycles in the lanes of one
 * fault simulator. */
#include "campaign/solve/simulate.h"

#include "campaign/model/stimulus.h"
#include "campaign/solve/fault_simulator.h"

/* From an event, such as a loss, to what must follow it. */
typedef struct {
    uint32_t since;
    bool relieved; /* once and for all */
} wait;
#define NO_WAIT ((wait){NEVER, false})

static bool is_pending(wait w) { return w.since != NEVER && !w.relieved; }

/* A lane tries one start of its fault after another. When a try has left no mark, or has no more to teach, the lane
 * takes the fault-free state again, and so is a run in which the fault has not come yet. */
typedef struct {
    uint32_t start, expiry;
    wait lost, surely_lost, shown;
    bool left_mark;
    burst burst;
} attempt;

/* The faults that share one set of 256 lanes. */
typedef struct {
    const uint32_t *indices;
    unsigned count;
    lanes *state;
    attempt attempts[LANES];
    bool finished;
} batch;

typedef struct {
    classification *classification;
    simulation plan;
    fault_simulator *fault_simulator;
    rng chance;
    injection injections[LANES];
} search;

/* Neighbours go to different words, whose inputs have different habits. */
static unsigned lane_of(unsigned position) { return position % LANE_WORDS * 64 + position / LANE_WORDS; }

static void schedule(search *s, attempt *a, fault_kind kind, unsigned lane, uint32_t start) {
    const fault_timing *timing = &s->classification->testbench->timing;
    uint64_t coins = random_word(&s->chance);
    uint32_t patience = s->plan.cycles >> (coins & 1 ? 0 : (coins >> 1) % 6);
    *a = (attempt){.start = start,
                   .expiry = start + timing->duration + timing->repair + patience,
                   .lost = NO_WAIT,
                   .surely_lost = NO_WAIT,
                   .shown = NO_WAIT,
                   .burst = stimulus_burst(timing, kind, s->plan.seed, lane, start)};
}

static void start_batch(search *s, batch *b) {
    b->state = fault_simulator_state(s->fault_simulator);
    for (unsigned position = 0; position < b->count * s->plan.lanes_each; position++) {
        unsigned turn = position % s->plan.lanes_each;
        uint32_t delay = turn % 3 == 2 ? random_below(&s->chance, s->plan.cycles / 2 + 1) : 0;
        schedule(s, &b->attempts[position],
                 s->classification->faults.at[b->indices[position / s->plan.lanes_each]].kind, lane_of(position),
                 s->classification->testbench->timing.quiet + delay);
    }
}

static injection arm(search *s, batch *b, unsigned slot) {
    injection armed = {.fault = &s->classification->faults.at[b->indices[slot]]};
    uint32_t now = s->fault_simulator->cycle;
    for (unsigned position = slot * s->plan.lanes_each; position < (slot + 1) * s->plan.lanes_each; position++) {
        burst *current = &b->attempts[position].burst;
        unsigned lane = lane_of(position);
        if (now == current->next)
            *current =
                stimulus_burst(&s->classification->testbench->timing, armed.fault->kind, s->plan.seed, lane, now);
        if (now < current->start || now >= current->end) continue;
        lane_set(&armed.active, lane);
        if (current->value) lane_set(&armed.value, lane);
    }
    return armed;
}

/* Says whether the excuse is overdue. */
static bool await_excuse(const search *s, wait *w, bool loses, const symptoms *seen, unsigned lane) {
    uint32_t now = s->fault_simulator->cycle;
    if (w->since == NEVER && loses) w->since = now;
    if (lane_get(&seen->restart, lane)) w->since = NEVER;
    w->relieved |= lane_get(&seen->alarm, lane) || (w->since != NEVER && lane_get(&seen->safe, lane));
    return is_pending(*w) && now - w->since >= s->classification->testbench->timing.within;
}

static bool await_report(const search *s, wait *w, const symptoms *seen, unsigned lane) {
    uint32_t now = s->fault_simulator->cycle;
    if (w->since == NEVER && lane_get(&seen->shows, lane)) w->since = now;
    if (lane_get(&seen->resetting, lane)) w->since = NEVER;
    w->relieved |= lane_get(&seen->report, lane);
    return is_pending(*w) && now - w->since >= s->classification->testbench->timing.repair;
}

static question_set observe(const search *s, attempt *a, fault_kind kind, const symptoms *seen, unsigned lane) {
    const classification *st = s->classification;
    bool loses = lane_get(&seen->loss, lane), marked = lane_get(&seen->hardened_cells, lane);
    a->left_mark |= marked;
    bool lingers = marked && !testbench_has_ticks(st->testbench) && kind_in(kind, TRANSIENT_KINDS) &&
                   s->fault_simulator->cycle + 2 >= a->burst.end + st->testbench->timing.repair;
    bool latched = kind == FAULT_SET && await_excuse(s, &a->surely_lost, lane_get(&seen->sure_loss, lane), seen, lane);
    bool hides = st->asked & ASK_HIDE && await_report(s, &a->shown, seen, lane);
    return (loses ? ASK_LOSS : 0U) | (await_excuse(s, &a->lost, loses, seen, lane) ? ASK_DANGER : 0U) |
           (marked ? SEEN_IN_CELLS : 0U) | (lingers ? ASK_LINGER : 0U) | (latched ? ASK_LATCHED : 0U) |
           (lane_get(&seen->report, lane) ? ASK_REPORT : 0U) | (hides ? ASK_HIDE : 0U) |
           (lane_get(&seen->mechanism_inputs, lane) ? ASK_INPUTS : 0U) |
           (lane_get(&seen->mechanism_outputs, lane) ? ASK_OUTPUTS : 0U);
}

static bool is_spent(const attempt *a, uint32_t now, question_set wanted, bool clean) {
    question_set pending = (is_pending(a->lost) ? ASK_DANGER : 0U) | (is_pending(a->surely_lost) ? ASK_LATCHED : 0U) |
                           (is_pending(a->shown) ? ASK_HIDE : 0U);
    question_set relieved = (a->lost.relieved ? ASK_DANGER : 0U) | (a->surely_lost.relieved ? ASK_LATCHED : 0U) |
                            (a->shown.relieved ? ASK_HIDE : 0U);
    return !(wanted & pending) && (clean || now >= a->expiry || !(wanted & ~relieved));
}

static void record(const search *s, finding *found, question_set answered, const attempt *a, unsigned lane) {
    bool from_vectors = s->plan.seed == VECTORS_SEED;
    if (answered & ASK_DANGER & ~found->yes)
        found->witness = (witness){s->fault_simulator->cycle + 1, s->plan.seed, lane, a->start, NULL};
    if (from_vectors && answered & ASK_LOSS) found->vectors |= VECTORS_LOSE;
    finding_confirm(found, answered, from_vectors ? BY_VECTORS : BY_SIMULATION);
}

static void judge(search *s, batch *b, unsigned slot, const symptoms *seen, lanes *healed) {
    uint32_t index = b->indices[slot], now = s->fault_simulator->cycle;
    finding *found = &s->classification->findings[index];
    fault_kind kind = s->classification->faults.at[index].kind;
    question_set wanted = classification_wants(s->classification, index);
    for (unsigned position = slot * s->plan.lanes_each; position < (slot + 1) * s->plan.lanes_each; position++) {
        attempt *a = &b->attempts[position];
        unsigned lane = lane_of(position);
        if (now < a->start) continue;
        question_set answered = observe(s, a, kind, seen, lane);
        if (answered & ~found->yes) record(s, found, answered, a, lane);
        bool clean = !lane_get(&seen->any_cells, lane);
        if (!is_spent(a, now, wanted, clean)) continue;
        if (!clean) lane_set(healed, lane);
        if (a->left_mark || a->lost.since != NEVER || a->lost.relieved || kind_in(kind, BURST_KINDS)) {
            /* A pause, or a periodic circuit would be struck in the same phase every time. */
            schedule(s, a, kind, lane, now + 1 + (a->left_mark ? random_below(&s->chance, 4) : 0));
        } else {
            a->start = a->burst.start = now + 1;
            a->expiry++;
            a->shown = NO_WAIT;
            if (a->burst.end != NEVER) a->burst.end = now + 2;
        }
    }
}

static void step_batch(search *s, batch *b) {
    unsigned slots[LANES], count = 0;
    for (unsigned slot = 0; slot < b->count; slot++)
        if (classification_wants(s->classification, b->indices[slot])) slots[count++] = slot;
    b->finished = count == 0;
    if (b->finished) return;
    for (unsigned i = 0; i < count; i++) s->injections[i] = arm(s, b, slots[i]);
    symptoms seen = fault_simulator_step(s->fault_simulator, b->state, s->injections, count);
    lanes healed = lanes_all(false);
    for (unsigned i = 0; i < count; i++) judge(s, b, slots[i], &seen, &healed);
    fault_simulator_heal(s->fault_simulator, b->state, healed);
}

static bool bars_resets(const classification *st, uint32_t index) {
    return testbench_bars_resets(st->testbench, st->faults.at[index].kind);
}

/* Of the faults whose runs have no later resets, or of the others. */
static void search_some(pool *p, classification *st, const u32_vec *indices, simulation plan, bool barred) {
    pool *scratch = pool_new(p);
    u32_vec open = {0};
    vec_each (index, indices)
        if (classification_wants(st, *index) && bars_resets(st, *index) == barred) vec_push(scratch, &open, *index);
    if (open.count) {
        u32_sort(open.at, open.count);
        if (plan.cycles > stimulus_length(st, plan.seed)) plan.cycles = stimulus_length(st, plan.seed);
        while (open.count * plan.lanes_each * 2 <= LANES) plan.lanes_each *= 2;
        search *s = NEW(scratch, search);
        *s = (search){.classification = st,
                      .plan = plan,
                      .fault_simulator = fault_simulator_new(scratch, st, &open, plan.seed),
                      .chance = {.seed = plan.seed}};
        size_t each = LANES / plan.lanes_each, count = (open.count + each - 1) / each;
        batch *batches = NEW_ARRAY(scratch, batch, count);
        for (size_t i = 0; i < count; i++) {
            batches[i].indices = open.at + i * each;
            batches[i].count = (unsigned)(i + 1 < count ? each : open.count - i * each);
            start_batch(s, &batches[i]);
        }
        for (uint32_t cycle = 0, running = 1; cycle < plan.cycles && running; cycle++) {
            pool_poll(p);
            fault_simulator_enter(s->fault_simulator, cycle);
            running = 0;
            for (batch *b = batches; b < batches + count; b++) {
                if (!b->finished) step_batch(s, b);
                running += !b->finished;
            }
        }
    }
    pool_free(scratch);
}

void simulate_search(pool *p, classification *st, const u32_vec *indices, simulation plan) {
    search_some(p, st, indices, plan, false);
    if (st->testbench->transients_bar_resets) search_some(p, st, indices, plan, true);
}

/* `value` is kept from one cycle to the next. */
static void arm_for_vectors(const fault_simulator *r, injection *a, unsigned lane) {
    const fault_timing *timing = &r->testbench->timing;
    fault_kind kind = a->fault->kind;
    uint32_t age = r->cycle - timing->quiet;
    if (kind == FAULT_INTERMITTENT) age %= timing->duration + timing->gap;
    uint32_t length = kind_in(kind, BURST_KINDS) ? timing->duration : kind_in(kind, ONE_CYCLE_KINDS) ? 1 : NEVER;
    a->active = lanes_all(false);
    if (r->cycle < timing->quiet || age >= length) return;
    lane_set(&a->active, lane);
    if (age == 0) a->value = lanes_not(fault_simulator_good(r, a->fault->site));
}

static void run_vectors(pool *p, classification *st, const u32_vec *indices, bool barred) {
    const testbench *s = st->testbench;
    pool *scratch = pool_new(p);
    u32_vec run = {0};
    vec_each (index, indices)
        if (!st->facts[*index].reduction && !st->facts[*index].loops && bars_resets(st, *index) == barred)
            vec_push(scratch, &run, *index);
    u32_sort(run.at, run.count);
    fault_simulator *r = fault_simulator_new(scratch, st, &run, VECTORS_SEED);
    injection *injections = NEW_ARRAY(scratch, injection, run.count);
    lanes **states = NEW_ARRAY(scratch, lanes *, run.count / LANES + 1);
    for (size_t i = 0; i < run.count; i++) injections[i].fault = &st->faults.at[run.at[i]];
    for (size_t first = 0; first < run.count; first += LANES) states[first / LANES] = fault_simulator_state(r);
    for (uint32_t cycle = 0; run.count && cycle < s->vector_cycles; cycle++) {
        pool_poll(p);
        fault_simulator_enter(r, cycle);
        for (size_t i = 0; i < r->cells.count; i++) r->latching[i] = lanes_not(r->good_next[i]);
        for (size_t first = 0; first < run.count; first += LANES) {
            unsigned count = (unsigned)(run.count - first < LANES ? run.count - first : LANES);
            for (unsigned lane = 0; lane < count; lane++) arm_for_vectors(r, &injections[first + lane], lane);
            symptoms seen = fault_simulator_step(r, states[first / LANES], injections + first, count);
            for (unsigned lane = 0; lane < count; lane++) {
                finding *found = &st->findings[run.at[first + lane]];
                found->vectors |= lane_get(&seen.loss, lane) ? VECTORS_LOSE : 0U;
                found->vectors |= lane_get(&seen.report, lane) ? VECTORS_ALARM : 0U;
                found->yes |= lane_get(&seen.report, lane) ? ASK_REPORT : 0U;
            }
        }
    }
    pool_free(scratch);
}

void simulate_vectors(pool *p, classification *st, const u32_vec *indices) {
    run_vectors(p, st, indices, false);
    if (st->testbench->transients_bar_resets) run_vectors(p, st, indices, true);
}

void warn_if_vectors_break_assumption(pool *p, const classification *st) {
    const testbench *s = st->testbench;
    if (!s->vectors || !testbench_assumes(s)) return;
    pool *scratch = pool_new(p);
    fault_simulator *r = fault_simulator_new(scratch, st, &(u32_vec){0}, VECTORS_SEED);
    for (uint32_t cycle = 0; cycle < s->vector_cycles && !lanes_any(r->broken); cycle++)
        fault_simulator_enter(r, cycle);
    if (lanes_any(r->broken))
        warn_at(p, NOWHERE, "the vectors break the assumption in cycle %u, and count only up to there",
                r->cycle - s->monitor.loading);
    pool_free(scratch);
}
