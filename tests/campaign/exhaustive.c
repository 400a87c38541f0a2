#include "exhaustive.h"

#include <string.h>

#include "tests/support/reading.h"

enum { X = 2, UNSET = 3, MOST_SITUATIONS = 1 << 17 };
enum { NOT_BEGUN, ACTING, RESTING };

/* What a search waits after: any loss, one that is no glitch, or the fault showing. */
typedef enum { AFTER_LOSS, AFTER_SURE_LOSS, AFTER_SHOWING } awaited;

typedef struct {
    uint64_t source, good, faulty;
    uint8_t phase, held, time, warm, earlier_outputs, wrong[MOST_SMALL_OUTPUTS];
    uint8_t stage, age, value;
    uint8_t waiting, waited, excused, was_running, is_broken, padding;
} situation;

typedef struct {
    const small_design *d;
    small_fault f; /* has no model in a search without faults */
    awaited after;
    node_id signal; /* of the fault-free circuit, with the levels that it has been seen to have */
    bool levels[2];
    VEC(situation) queue;
    hash_map visited; /* by a hash of 64 bits: a collision is unlikely, and is noticed */
    bool overdue, reports, loses, lingers, reaches_inputs, reaches_outputs;
} search;

/* One cycle of one circuit. */
typedef struct {
    const netlist *n;
    const small_fault *f; /* NULL unless it acts */
    bool forced;
    uint8_t stored[MOST_SMALL_NODES], seen[MOST_SMALL_NODES];
} cycle;

static bool is(const small_fault *f, const char *model) { return strcmp(f->model, model) == 0; }
static bool lasts_one_cycle(const small_fault *f) { return is(f, "set") || is(f, "flip") || is(f, "seu"); }
static bool is_transient(const small_fault *f) { return lasts_one_cycle(f) || is(f, "transient"); }
static bool is_wired(const small_fault *f) { return is(f, "bridge-and") || is(f, "bridge-or"); }

static uint8_t seen(cycle *c, node_id id);

static uint8_t driven(cycle *c, node_id id) {
    const node *v = &c->n->nodes.at[id];
    if (v->kind == NODE_CONSTANT) return v->start;
    if (v->kind == NODE_INPUT || v->kind == NODE_CELL) return c->stored[id];
    uint8_t a = seen(c, v->a), b = seen(c, v->b);
    if (v->kind == NODE_BUF) return a;
    if (v->kind == NODE_NOT) return a == X ? X : !a;
    uint8_t winner = v->kind == NODE_OR;
    return a == winner || b == winner ? winner : a == X || b == X ? X : !winner;
}

static uint8_t struck(cycle *c, node_id id) {
    const small_fault *f = c->f;
    if (is(f, "stuck0") || is(f, "stuck1")) return is(f, "stuck1");
    if (is(f, "set")) return X;
    if (is(f, "flip") || is(f, "seu")) return !driven(c, id);
    if (is(f, "bridge-dominant")) return driven(c, f->other);
    if (is(f, "bridge-and")) return driven(c, f->site) && driven(c, f->other);
    if (is(f, "bridge-or")) return driven(c, f->site) || driven(c, f->other);
    return c->forced;
}

static uint8_t seen(cycle *c, node_id id) {
    if (c->seen[id] != UNSET) return c->seen[id];
    bool hit = c->f && (id == c->f->site || (id == c->f->other && is_wired(c->f)));
    return c->seen[id] = hit ? struck(c, id) : driven(c, id);
}

static void enter(cycle *c, const netlist *n, const unsigned *feeds, unsigned inputs, uint64_t state) {
    c->n = n;
    c->f = NULL;
    memset(c->seen, UNSET, n->nodes.count);
    for (unsigned i = 0; i < n->inputs.count; i++) c->stored[n->inputs.at[i]] = inputs >> (feeds ? feeds[i] : i) & 1;
    for (unsigned i = 0; i < n->cells.count; i++) c->stored[n->cells.at[i]] = state >> i & 1;
}

static uint64_t cells_that_latch(cycle *c, uint8_t value) {
    uint64_t cells = 0;
    for (unsigned i = 0; i < c->n->cells.count; i++)
        cells |= (uint64_t)(seen(c, c->n->nodes.at[c->n->cells.at[i]].a) == value) << i;
    return cells;
}

static void visit(search *s, const situation *next) {
    uint32_t position = *map_at(&s->visited, hash_bytes(next, sizeof *next), s->queue.count);
    if (position == s->queue.count) vec_push(s->visited.pool, &s->queue, *next);
    if (memcmp(&s->queue.at[position], next, sizeof *next) != 0) cr_assert_fail("two situations have one hash");
    if (position >= MOST_SITUATIONS) cr_assert_fail("the circuit is too large to search");
}

/* Moves the source and the contract's bookkeeping on by a cycle, and says whether an output is lost in it. */
static bool deliver(const small_design *d, situation *at, cycle *faulty, bool glitch_is_right) {
    cycle source;
    enter(&source, d->source, NULL, at->held, at->source);
    bool last = at->phase + 1U == schemes[d->scheme].period, lost = false;
    uint8_t outputs = 0;
    for (unsigned i = 0; i < d->outputs; i++) {
        outputs |= seen(&source, d->source->outputs.at[i].node) << i;
        unsigned expected = (d->scheme == SCHEME_DTR ? at->earlier_outputs : outputs) >> i & 1, right = 0;
        for (unsigned j = 0; j < d->replicas; j++)
            right += seen(faulty, d->ports[i][j]) == expected || (glitch_is_right && seen(faulty, d->ports[i][j]) == X);
        bool wrong = 2 * right < d->replicas;
        if (d->scheme == SCHEME_TTR) at->wrong[i] += wrong;
        lost |= last && (d->scheme == SCHEME_TTR ? at->wrong[i] >= 2 : wrong && (d->scheme != SCHEME_DTR || at->warm));
        if (last) at->wrong[i] = 0;
    }
    at->phase = last ? 0 : at->phase + 1;
    if (last) {
        at->source = cells_that_latch(&source, 1);
        at->earlier_outputs = d->scheme == SCHEME_DTR ? outputs : 0;
        at->warm = true;
        at->held = 0;
    }
    return lost;
}

static void compare_boundary(search *s, cycle *good, cycle *faulty) {
    const netlist *n = s->d->hardened;
    const bool *inside = s->d->mechanism;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        for (unsigned pin = 0; pin < (v->kind >= NODE_AND ? 2U : v->kind >= NODE_CELL); pin++) {
            node_id read = pin ? v->b : v->a;
            if (inside[read] != inside[id] && seen(good, read) != seen(faulty, read))
                *(inside[id] ? &s->reaches_inputs : &s->reaches_outputs) = true;
        }
    }
    vec_each (port, &n->outputs)
        s->reaches_outputs |= inside[port->node] && seen(good, port->node) != seen(faulty, port->node);
}

static bool raises(cycle *good, cycle *faulty, node_id id, bool level) {
    return id != NO_NODE && seen(faulty, id) == level && seen(good, id) != level;
}

static bool reports(const small_design *d, cycle *good, cycle *faulty) {
    return raises(good, faulty, d->alarm, d->alarm_level) || raises(good, faulty, d->notice, true);
}

static bool breaks_assumption(const small_design *d, cycle *good) {
    return d->never_both[0] && seen(good, d->never_both[0]) && seen(good, d->never_both[1]);
}

static bool shows(const small_design *d, cycle *good, cycle *faulty) {
    vec_each (cell, &d->hardened->cells)
        if (seen(faulty, *cell) == !seen(good, *cell)) return true;
    for (unsigned i = 0; i < d->outputs * d->replicas; i++) {
        node_id id = d->ports[i / d->replicas][i % d->replicas];
        if (seen(faulty, id) == !seen(good, id)) return true;
    }
    return false;
}

static void keep_waiting(search *s, situation *at, cycle *good, cycle *faulty, bool lost, bool restarts) {
    const small_design *d = s->d;
    bool for_report = s->after == AFTER_SHOWING, can_excuse = d->alarm != NO_NODE || d->safe_state != NO_NODE;
    unsigned allowed = for_report ? d->repair : d->within;
    at->waiting |= for_report ? shows(d, good, faulty) : lost;
    if (restarts && (for_report || (can_excuse && d->within))) at->waiting = at->waited = 0;
    at->excused |= for_report ? reports(d, good, faulty) : raises(good, faulty, d->alarm, d->alarm_level);
    at->excused |= !for_report && at->waiting && d->safe_state != NO_NODE && seen(faulty, d->safe_state) == 1;
    s->overdue |= at->waiting && !at->excused && at->waited == allowed;
    if (at->waiting && at->waited < allowed) at->waited++;
    if (at->excused) at->waiting = at->waited = 0;
}

static void step(search *s, situation at) {
    const small_design *d = s->d;
    cycle good, faulty;
    enter(&good, d->hardened, d->feeds, at.held, at.good);
    enter(&faulty, d->hardened, d->feeds, at.held, at.faulty);
    faulty.f = at.stage == ACTING ? &s->f : NULL;
    faulty.forced = at.value;
    /* A loss still needs its alarm if a cell may have forced the break. */
    at.is_broken |= breaks_assumption(d, &good);
    bool is_owed = at.waiting && s->after != AFTER_SHOWING && d->hardened->nodes.at[d->never_both[1]].kind == NODE_CELL;
    if (at.is_broken && !is_owed) return;
    if (!at.is_broken) {
        s->lingers |= at.stage == RESTING && at.age >= d->repair && at.good != at.faulty;
        compare_boundary(s, &good, &faulty);
        s->reports |= reports(d, &good, &faulty);
    }
    if (!s->f.model) {
        bool is_running = !(at.held & d->reset);
        if (is_running && at.was_running) s->levels[seen(&good, s->signal)] = true;
        at.was_running = is_running;
    }

    bool restarts = at.held & d->reset, lost = deliver(d, &at, &faulty, s->after == AFTER_SURE_LOSS) && !at.is_broken;
    s->loses |= lost;
    keep_waiting(s, &at, &good, &faulty, lost, restarts);
    if (at.time < d->power_up + d->quiet) at.time++;

    at.good = cells_that_latch(&good, 1);
    uint64_t ones = cells_that_latch(&faulty, 1), open = cells_that_latch(&faulty, X);
    for (uint64_t chosen = open;; chosen = (chosen - 1) & open) {
        at.faulty = ones | chosen;
        visit(s, &at);
        if (!chosen) break;
    }
}

static void step_as(search *s, situation at, uint8_t stage, unsigned age, uint8_t value) {
    at.stage = stage;
    at.age = age;
    at.value = value;
    step(s, at);
}

/* `age` counts the cycles of a burst, or of the rest after it, this one included. */
static void branch_on_fault(search *s, situation at) {
    const small_design *d = s->d;
    bool recurs = is(&s->f, "intermittent"), bursts = recurs || is(&s->f, "transient");
    bool ends = bursts || lasts_one_cycle(&s->f);
    unsigned longest_rest = recurs ? d->gap : d->repair;
    if (at.stage == NOT_BEGUN) step(s, at);
    if ((at.stage == NOT_BEGUN && at.time == d->power_up + d->quiet) ||
        (at.stage == RESTING && recurs && at.age >= d->gap))
        for (uint8_t value = 0; value <= bursts; value++) step_as(s, at, ACTING, 1, value);
    if (at.stage == ACTING && !ends) step(s, at);
    if (at.stage == ACTING && bursts && at.age < d->duration) step_as(s, at, ACTING, at.age + 1U, at.value);
    if (at.stage == ACTING && ends) step_as(s, at, RESTING, 1, 0);
    if (at.stage == RESTING) step_as(s, at, RESTING, at.age + (at.age < longest_rest), 0);
}

static void explore(search *s) {
    const small_design *d = s->d;
    situation first = {
        .source = start_values(d->source), .good = start_values(d->hardened), .faulty = start_values(d->hardened)};
    uint64_t unknown = 0;
    for (unsigned i = 0; i < d->hardened->cells.count; i++)
        unknown |= (uint64_t)d->hardened->nodes.at[d->hardened->cells.at[i]].unknown << i;
    for (uint64_t ones = unknown;; ones = (ones - 1) & unknown) {
        situation powered = {.source = first.source | ones, .good = first.good | ones, .faulty = first.faulty | ones};
        visit(s, &powered);
        if (!ones) break;
    }
    for (size_t i = 0; i < s->queue.count; i++)
        for (unsigned inputs = 0; inputs < (s->queue.at[i].phase ? 1U : 1U << d->source->inputs.count); inputs++) {
            situation at = s->queue.at[i];
            if (!at.phase) at.held = inputs | (at.time < d->power_up ? d->reset : 0);
            (s->f.model ? branch_on_fault : step)(s, at);
        }
}

static bool vectors_raise_alarm(const small_design *d, const small_fault *f) {
    uint64_t good_state = start_values(d->hardened);
    for (unsigned time = 0; time < d->power_up; time++) {
        cycle powering;
        enter(&powering, d->hardened, d->feeds, d->reset, good_state);
        good_state = cells_that_latch(&powering, 1);
    }
    uint64_t faulty_state = good_state;
    unsigned period = schemes[d->scheme].period;
    bool forced = false, raised = false;
    for (unsigned time = 0; d->has_vectors && time < SMALL_VECTORS * period; time++) {
        cycle good, faulty;
        enter(&good, d->hardened, d->feeds, d->vectors[time / period], good_state);
        enter(&faulty, d->hardened, d->feeds, d->vectors[time / period], faulty_state);
        if (breaks_assumption(d, &good)) break;
        unsigned age = is(f, "intermittent") ? (time - d->quiet) % (d->duration + d->gap) : time - d->quiet;
        unsigned length = lasts_one_cycle(f) ? 1 : is(f, "intermittent") || is(f, "transient") ? d->duration : ~0U;
        if (time >= d->quiet && age < length) faulty.f = f;
        if (age == 0) forced = !seen(&good, f->site);
        faulty.forced = forced;
        raised |= reports(d, &good, &faulty);
        good_state = cells_that_latch(&good, 1);
        faulty_state = cells_that_latch(&faulty, 1) | (cells_that_latch(&faulty, X) & ~good_state);
    }
    return raised;
}

/* The value of a node that only wires join to a constant; X for any other. */
static uint8_t tied_value(const netlist *n, node_id id) {
    const node *v = &n->nodes.at[id];
    return v->kind == NODE_CONSTANT ? v->start : v->kind == NODE_BUF && !v->site ? tied_value(n, v->a) : X;
}

static void mark_cone(const netlist *n, node_id id, bool *cone) {
    if (id == NO_NODE || cone[id]) return;
    cone[id] = true;
    const node *v = &n->nodes.at[id];
    bool binary = v->kind >= NODE_AND;
    if (v->kind >= NODE_CELL && !(binary && tied_value(n, v->b) == (v->kind == NODE_OR))) mark_cone(n, v->a, cone);
    if (binary && tied_value(n, v->a) != (v->kind == NODE_OR)) mark_cone(n, v->b, cone);
}

static bool is_safe(const small_design *d, const small_fault *f) {
    const netlist *n = d->hardened;
    bool cone[MOST_SMALL_NODES] = {0};
    for (unsigned i = 0; i < d->outputs * d->replicas; i++)
        mark_cone(n, d->ports[i / d->replicas][i % d->replicas], cone);
    mark_cone(n, d->alarm, cone);
    mark_cone(n, d->notice, cone);
    mark_cone(n, d->safe_state, cone);
    const node *v = &n->nodes.at[f->site];
    if (is_gate(v) && (is(f, "stuck0") || is(f, "stuck1"))) {
        cycle tied = {.n = n};
        tied.seen[v->a] = tied_value(n, v->a);
        tied.seen[v->b] = tied_value(n, v->b);
        if (driven(&tied, f->site) == is(f, "stuck1")) return true;
    }
    return !cone[f->site] && !(is_wired(f) && cone[f->other]);
}

static search searched(pool *p, search s) {
    s.visited.pool = pool_new(p);
    explore(&s);
    pool_free(s.visited.pool);
    return s;
}

small_verdict exhaustive_verdict(pool *p, const small_design *d, small_fault f) {
    search s = searched(p, (search){d, f, .after = AFTER_LOSS});
    small_verdict v = {"detected", "", "", s.reaches_inputs, s.reaches_outputs};
    if (s.overdue) {
        v.class = "dangerous";
        if (is(&f, "set")) v.glitch_only = searched(p, (search){d, f, .after = AFTER_SURE_LOSS}).overdue ? "no" : "yes";
    } else if (is_safe(d, &f)) {
        v.class = "safe";
    } else if (s.loses) {
        v.detection = "on-loss";
    } else if (is_transient(&f) && !s.lingers) {
        v.class = "corrected";
    } else if (s.reports && !searched(p, (search){d, f, .after = AFTER_SHOWING}).overdue) {
        v.detection = "always";
    } else if (vectors_raise_alarm(d, &f)) {
        v.detection = "vectors";
    } else {
        v.class = "latent";
        v.detection = s.reports ? "workload" : "never";
    }
    return v;
}

bool exhaustive_always(pool *p, const small_design *d, node_id signal, bool level) {
    return signal != NO_NODE && !searched(p, (search){d, .signal = signal}).levels[!level];
}

bool exhaustive_feeds(const netlist *n, node_id from, node_id to) {
    const node *v = &n->nodes.at[to];
    return from == to || (from < to && is_gate(v) &&
                          (exhaustive_feeds(n, from, v->a) || (v->b != v->a && exhaustive_feeds(n, from, v->b))));
}
