#include "tests/support/oracle.h"

#include <string.h>

#include "tests/support/reading.h"

enum { MOST_CELLS = 64, MOST_GLITCHED = 10, MOST_CLOCKS = 3, MOST_STRUCK = 4, MOST_SITUATIONS = 30000 };

/* All that the future depends on. `cycle` counts no further than it must to tell the phase and whether an output is
 * due. */
typedef struct {
    uint64_t hardened, source;
    uint64_t spared; /* with an assumption: the hardened circuit without faults */
    uint8_t held, cycle, wait;
    uint8_t recent;             /* TTR: how many samples of this period were right; DTR: the last source output */
    uint8_t faults;             /* so far, up to the limit; without one, whether there has been any */
    uint8_t ticks[MOST_CLOCKS]; /* since the last fault, up to k */
    uint8_t is_broken;          /* the assumption has failed */
    uint8_t unexcused;          /* cycles from the first loss on, that one included */
    uint8_t padding[2];
    uint32_t depth;
} situation;

typedef struct {
    pool *pool;
    const contract *contract;
    hash_map seen;
    VEC(situation) queue;
    const netlist *net; /* the hardened circuit, with the gates of its alarms and its assumption */
    char *source_values, *values;
    node_id struck[MOST_STRUCK];
    bool too_large;
} explorer;

static void visit(explorer *e, situation s) {
    size_t size = offsetof(situation, depth), position = *map_at(&e->seen, hash_bytes(&s, size), e->queue.count);
    if (position == e->queue.count) vec_push(e->pool, &e->queue, s);
    if (memcmp(&e->queue.at[position], &s, size) != 0) cr_assert_fail("two situations have one hash");
    e->too_large |= e->queue.count > MOST_SITUATIONS;
}

static void evaluate(const netlist *n, char *values, uint64_t state, const uint32_t *feeds, unsigned inputs,
                     const node_id *struck, size_t count, char fault) {
    for (size_t i = 0; i < n->cells.count; i++) values[n->cells.at[i]] = state >> i & 1 ? '1' : '0';
    for (size_t i = 0; i < n->inputs.count; i++)
        values[n->inputs.at[i]] = inputs >> (feeds ? feeds[i] : i) & 1 ? '1' : '0';
    evaluate_struck(n, values, struck, count, fault);
}

static uint64_t cells_hearing(const netlist *n, const char *values, char value) {
    uint64_t bits = 0;
    for (size_t i = 0; i < n->cells.count; i++) bits |= (uint64_t)(values[n->nodes.at[n->cells.at[i]].a] == value) << i;
    return bits;
}

static bool sample_is(const explorer *e, bool wanted) {
    const delivery *d = &e->contract->delivers.at[0];
    unsigned right = 0;
    for (unsigned j = 0; j < d->count; j++)
        right += e->values[e->contract->hardened->outputs.at[d->ports[j]].node] == (wanted ? '1' : '0');
    return 2 * right > d->count;
}

static void count_faults_and_ticks(const explorer *e, situation *s, unsigned struck) {
    const contract *c = e->contract;
    if (struck && (c->faults.most_faults || c->ticks.count))
        s->faults = c->faults.most_faults ? (uint8_t)(s->faults + struck) : 1;
    for (size_t i = 0; i < c->ticks.count && s->faults; i++) {
        if (struck) s->ticks[i] = 0;
        if (s->ticks[i] < c->faults.k && e->values[c->ticks.at[i]] == '1') s->ticks[i]++;
    }
}

static bool may_strike(const contract *c, const situation *s, unsigned struck) {
    if (struck && struck >= c->faults.at_once) return false;
    for (size_t i = 0; i < c->ticks.count && s->faults; i++)
        if (s->ticks[i] < c->faults.k) return false;
    return !s->wait && !(c->faults.most_faults && s->faults + struck == c->faults.most_faults);
}

static unsigned period_of(const contract *c) { return c->scheme == SCHEME_TTR ? 3 : c->scheme == SCHEME_DTR ? 2 : 1; }

/* Both circuits have been evaluated. */
static bool is_lost(const explorer *e, situation *s) {
    unsigned period = period_of(e->contract);
    bool output = e->source_values[e->contract->source->outputs.at[0].node] == '1';
    if (period == 1) return !sample_is(e, output);
    if (period == 3) s->recent += sample_is(e, output);
    if (s->cycle % period != period - 1) return false;
    bool lost = period == 3 ? s->recent < 2 : s->cycle == 3 && !sample_is(e, s->recent);
    s->recent = period == 2 && output;
    return lost;
}

/* Returns false if a loss has now gone without an alarm for too long. */
static bool go_on(explorer *e, situation s, unsigned struck) {
    const contract *c = e->contract;
    vec_each (alarm, &c->excuses.alarms)
        if (e->values[*alarm] == '1') return true;
    if ((is_lost(e, &s) && !s.is_broken) || s.unexcused) s.unexcused++;
    if (s.unexcused > c->excuses.within) return false;
    if (s.is_broken && !s.unexcused) return true;
    unsigned period = period_of(c);
    bool period_ends = s.cycle % period == period - 1;
    if (period_ends) s.source = cells_hearing(c->source, e->source_values, '1');
    if (period_ends) s.held = 0;
    s.cycle = period == 2 ? (s.cycle == 3 ? 2 : s.cycle + 1u) : (s.cycle + 1) % period;
    s.wait = struck ? c->faults.k - 1 : s.wait ? s.wait - 1u : 0;
    s.depth++;
    count_faults_and_ticks(e, &s, struck);
    uint64_t sure = cells_hearing(c->hardened, e->values, '1'), glitched = cells_hearing(c->hardened, e->values, 'g'),
             chosen = 0;
    e->too_large |= __builtin_popcountll(glitched) > MOST_GLITCHED;
    do {
        s.hardened = sure | chosen;
        visit(e, s);
        chosen = (chosen - glitched) & glitched;
    } while (chosen && !e->too_large);
    return true;
}

/* So many sites are struck, and any more come from `first` on. */
static bool try_faults(explorer *e, situation s, unsigned struck, node_id first) {
    const contract *c = e->contract;
    evaluate(e->net, e->values, s.hardened, c->feeds.at, s.held, e->struck, struck,
             c->faults.model == FAULT_SET ? 'g' : '~');
    if (!go_on(e, s, struck)) return false;
    for (node_id site = first; site < netlist_size(e->net) && may_strike(c, &s, struck); site++) {
        const node *v = &e->net->nodes.at[site];
        if (c->faults.model == FAULT_SEU ? v->kind != NODE_CELL
                                         : !v->site && !(c->strike_inputs && v->kind == NODE_INPUT))
            continue;
        e->struck[struck] = site;
        if (!try_faults(e, s, struck + 1, site + 1)) return false;
    }
    return true;
}

static bool try_cycle(explorer *e, situation s) {
    const contract *c = e->contract;
    evaluate(c->source, e->source_values, s.source, NULL, s.held, NULL, 0, 0);
    vec_each (assumption, &c->excuses.assumption) {
        evaluate(e->net, e->values, s.spared, c->feeds.at, s.held, NULL, 0, 0);
        s.is_broken |= e->values[*assumption] != '1';
        s.spared = cells_hearing(e->net, e->values, '1');
    }
    return try_faults(e, s, 0, 0);
}

oracle_answer plain_search(pool *p, const contract *c, size_t *cycles) {
    if (c->hardened->cells.count > MOST_CELLS || c->faults.at_once > MOST_STRUCK) return ORACLE_TOO_LARGE;
    const netlist *n = c->excuses.watched ? c->excuses.watched : c->hardened;
    explorer e = {p,
                  c,
                  {.pool = p},
                  .net = n,
                  .source_values = pool_alloc(p, c->source->nodes.count, 1),
                  .values = pool_alloc(p, n->nodes.count, 1)};
    visit(&e, (situation){start_values(c->hardened), start_values(c->source), start_values(n),
                          .wait = (uint8_t)c->faults.quiet});
    *cycles = 0;
    for (size_t i = 0; i < e.queue.count && !e.too_large && !*cycles; i++) {
        situation s = e.queue.at[i];
        bool takes_inputs = s.cycle % period_of(c) == 0;
        for (unsigned inputs = 0; inputs < (takes_inputs ? 1u << c->source->inputs.count : 1); inputs++) {
            if (takes_inputs) s.held = (uint8_t)inputs;
            if (!try_cycle(&e, s)) *cycles = s.depth + 1;
        }
    }
    return e.too_large ? ORACLE_TOO_LARGE : *cycles ? ORACLE_NOT_MASKED : ORACLE_MASKED;
}
