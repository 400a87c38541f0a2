#include "tests/support/oracle.h"

#include <string.h>

#include "tests/support/reading.h"

enum { MOST_CELLS = 64, MOST_GLITCHED = 10, MOST_CLOCKS = 3, MOST_SITUATIONS = 30000 };

/* All that the future depends on. `cycle` counts no further than it must to tell the phase and whether an output is
 * due. */
typedef struct {
    uint64_t hardened, source;
    uint8_t held, cycle, wait;
    uint8_t recent;             /* TTR: how many samples of this period were right; DTR: the last source output */
    uint8_t faults;             /* so far, up to the limit; without one, whether there has been any */
    uint8_t ticks[MOST_CLOCKS]; /* since the last fault, up to k */
    uint32_t depth;
} situation;

typedef struct {
    pool *pool;
    const contract *contract;
    hash_map seen;
    VEC(situation) queue;
    char *source_values, *values;
    bool too_large;
} explorer;

static void visit(explorer *e, situation s) {
    size_t size = offsetof(situation, depth), position = *map_at(&e->seen, hash_bytes(&s, size), e->queue.count);
    if (position == e->queue.count) vec_push(e->pool, &e->queue, s);
    if (memcmp(&e->queue.at[position], &s, size) != 0) cr_assert_fail("two situations have one hash");
    e->too_large |= e->queue.count > MOST_SITUATIONS;
}

static void evaluate(const netlist *n, char *values, uint64_t state, const uint32_t *feeds, unsigned inputs,
                     node_id site, char fault) {
    for (size_t i = 0; i < n->cells.count; i++) values[n->cells.at[i]] = state >> i & 1 ? '1' : '0';
    for (size_t i = 0; i < n->inputs.count; i++)
        values[n->inputs.at[i]] = inputs >> (feeds ? feeds[i] : i) & 1 ? '1' : '0';
    evaluate_values(n, values, site, fault);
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

static void count_faults_and_ticks(const explorer *e, situation *s, bool struck) {
    const contract *c = e->contract;
    if (struck && (c->faults.most_faults || c->ticks.count)) s->faults = c->faults.most_faults ? s->faults + 1 : 1;
    for (size_t i = 0; i < c->ticks.count && s->faults; i++) {
        if (struck) s->ticks[i] = 0;
        if (s->ticks[i] < c->faults.k && e->values[c->ticks.at[i]] == '1') s->ticks[i]++;
    }
}

static bool may_strike(const contract *c, const situation *s) {
    for (size_t i = 0; i < c->ticks.count && s->faults; i++)
        if (s->ticks[i] < c->faults.k) return false;
    return !s->wait && !(c->faults.most_faults && s->faults == c->faults.most_faults);
}

/* Both circuits have been evaluated. Returns false if the output is lost in this cycle. */
static bool go_on(explorer *e, situation s, bool struck) {
    const contract *c = e->contract;
    unsigned period = c->scheme == SCHEME_TTR ? 3 : c->scheme == SCHEME_DTR ? 2 : 1;
    bool output = e->source_values[c->source->outputs.at[0].node] == '1', period_ends = s.cycle % period == period - 1;
    if (period == 1 && !sample_is(e, output)) return false;
    if (period == 3) {
        s.recent += sample_is(e, output);
        if (period_ends && s.recent < 2) return false;
        if (period_ends) s.recent = 0;
    }
    if (period == 2 && period_ends) {
        if (s.cycle == 3 && !sample_is(e, s.recent)) return false;
        s.recent = output;
    }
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

static bool try_faults(explorer *e, situation s) {
    const contract *c = e->contract;
    const netlist *n = c->hardened;
    evaluate(c->source, e->source_values, s.source, NULL, s.held, NO_NODE, 0);
    evaluate(n, e->values, s.hardened, c->feeds.at, s.held, NO_NODE, 0);
    if (!go_on(e, s, false)) return false;
    if (!may_strike(c, &s)) return true;
    char *clean = pool_copy(e->pool, e->values, n->nodes.count, 1);
    for (node_id site = 0; site < netlist_size(n); site++) {
        const node *v = &n->nodes.at[site];
        if (c->faults.model == FAULT_SEU ? v->kind != NODE_CELL
                                         : !v->site && !(c->strike_inputs && v->kind == NODE_INPUT))
            continue;
        evaluate(n, e->values, s.hardened, c->feeds.at, s.held, site,
                 (char)(c->faults.model == FAULT_SET ? 'g' : clean[site] ^ 1));
        if (!go_on(e, s, true)) return false;
    }
    pool_release(clean);
    return true;
}

oracle_answer plain_search(pool *p, const contract *c, size_t *cycles) {
    if (c->hardened->cells.count > MOST_CELLS) return ORACLE_TOO_LARGE;
    explorer e = {p,
                  c,
                  {.pool = p},
                  .source_values = pool_alloc(p, c->source->nodes.count, 1),
                  .values = pool_alloc(p, c->hardened->nodes.count, 1)};
    visit(&e, (situation){start_values(c->hardened), start_values(c->source), .wait = (uint8_t)c->faults.quiet});
    *cycles = 0;
    for (size_t i = 0; i < e.queue.count && !e.too_large && !*cycles; i++) {
        situation s = e.queue.at[i];
        bool takes_inputs = s.cycle % (c->scheme == SCHEME_TTR ? 3 : c->scheme == SCHEME_DTR ? 2 : 1) == 0;
        for (unsigned inputs = 0; inputs < (takes_inputs ? 1u << c->source->inputs.count : 1); inputs++) {
            if (takes_inputs) s.held = (uint8_t)inputs;
            if (!try_faults(&e, s)) *cycles = s.depth + 1;
        }
    }
    return e.too_large ? ORACLE_TOO_LARGE : *cycles ? ORACLE_NOT_MASKED : ORACLE_MASKED;
}
