/* Seeded random models. Their constants are small, so that bounds often meet and strictness decides. */
#include "tests/timed_agreement/small_model.h"

#include "base/random.h"

static int below(rng *r, int bound) { return (int)random_below(r, (size_t)bound); }
static bool one_in(rng *r, int n) { return !below(r, n); }

static uint64_t add_atom(small_model *m, atom a) {
    m->atoms[m->atom_count] = a;
    return UINT64_C(1) << m->atom_count++;
}

static atom sum_over(rng *r, unsigned clocks) {
    atom a = {.relation = below(r, 5), .bound = below(r, 9)};
    for (int x = 0; x < CLOCKS; x++)
        if (clocks >> x & 1) a.weight[x] = (1 + below(r, 3)) * (one_in(r, 5) ? -1 : 1);
    return a;
}

static atom random_atom(rng *r, const small_model *m, model_family family) {
    int x = below(r, m->clocks), y = below(r, m->clocks);
    if (family == GENERAL_SUMS && x != y) return sum_over(r, 1u << x | 1u << y | 1u << below(r, m->clocks));
    atom a = {.relation = below(r, 5), .bound = below(r, 4)};
    a.weight[x] = 1;
    if (family == DIFFERENCES && x != y && one_in(r, 2)) a.weight[y] = -1;
    return a;
}

static void add_invariants(rng *r, small_model *m, model_family family) {
    for (int l = 0; l < m->locations; l++) {
        m->urgent[l] = one_in(r, 12);
        if (one_in(r, 3)) continue;
        atom a = random_atom(r, m, family);
        bool any_relation = l && one_in(r, 8);
        if (!any_relation) a.relation = one_in(r, 3) ? BELOW : AT_MOST, a.bound += !a.bound;
        m->invariant[l] = add_atom(m, a);
    }
}

/* The first edges make a ring. The last location is the hardest to reach, so the first label leads there. */
static small_edge bare_edge(rng *r, const small_model *m, int number) {
    small_edge e = {.from = number, .to = (number + 1) % m->locations, .reset = {NOT_RESET, NOT_RESET, NOT_RESET}};
    if (number >= m->locations) e.from = below(r, m->locations), e.to = below(r, m->locations);
    e.labels = (unsigned)(e.to == m->locations - 1);
    for (int label = 1; label < LABELS; label++) e.labels |= (unsigned)one_in(r, 3) << label;
    return e;
}

/* In each location some timers are waiting for their query. An edge queries those that stop, and resets those that
 * start; it is left out if that would be a timer's second reset. */
static void add_alternating_edges(rng *r, small_model *m) {
    unsigned running[LOCATIONS] = {0}, was_reset = 0;
    for (int x = 0; x < m->clocks; x++)
        for (int l = 1 + below(r, m->locations - 2), end = l + 1 + below(r, 4); l < end && l < m->locations; l++)
            running[l] |= 1u << x;
    for (int number = 0; number < EDGES; number++) {
        small_edge e = bare_edge(r, m, number);
        unsigned starting = running[e.to] & ~running[e.from], stopping = running[e.from] & ~running[e.to];
        if (starting & was_reset) continue;
        was_reset |= starting;
        for (int x = 0; x < m->clocks; x++)
            if (starting >> x & 1) e.reset[x] = 0;
        for (int i = stopping ? 1 + below(r, 2) : 0; i--;)
            e.guard |=
                add_atom(m, sum_over(r, stopping | (e.to > e.from ? running[e.from] & (unsigned)below(r, 8) : 0)));
        m->edges[m->edge_count++] = e;
    }
}

small_model random_model(model_family family, unsigned seed) {
    rng *r = &(rng){.seed = 4 * seed + family};
    small_model m = {.clocks = 2 + below(r, 2)};
    m.locations = family == ALTERNATING_RQ ? LOCATIONS : 2 + below(r, 4);
    m.positive_delays = one_in(r, 4);
    if (family == ALTERNATING_RQ) {
        add_alternating_edges(r, &m);
        return m;
    }
    add_invariants(r, &m, family);
    for (int count = m.locations + 1 + below(r, 4); m.edge_count < count; m.edge_count++) {
        small_edge e = bare_edge(r, &m, m.edge_count);
        for (int i = below(r, 3); i--;) e.guard |= add_atom(&m, random_atom(r, &m, family));
        for (int x = 0; x < m.clocks; x++)
            if (below(r, 5) < 2) e.reset[x] = one_in(r, 10);
        m.edges[m.edge_count] = e;
    }
    return m;
}
