/* Lists every state of a small model, with clocks either as the regions of Alur and Dill or on a grid, and answers by
 * plain fixed points. It uses nothing of ftx. */
#include "tests/timed_agreement/oracle.h"

#include <stdlib.h>
#include <string.h>

/* One more clock starts again at each whole time, so time diverges if that happens again and again. */
enum { METRONOME = CLOCKS, TIME_PASSES = 1 << LABELS, SLOTS = 1 << 20 };
enum { REGION_CAP = 5 }; /* above every bound, also with a reset's value added */

typedef struct {
    int location, waited;
    int whole[CLOCKS + 1]; /* on a grid, in its steps. A region has cap + 1 for all beyond the cap */
    int rank[CLOCKS + 1];  /* of the fraction among the others; 0 if there is none */
    int sign[ATOMS];       /* of a difference minus its bound, which outlasts the caps */
} state;

typedef struct {
    int from, to;
    unsigned labels;
} transition;

typedef struct {
    const small_model *m;
    int grid; /* steps to the unit; 0 for regions */
    bool measuring;
    state *states;
    transition *transitions;
    int state_count, transition_count, *slots;
    oracle_answer answer;
} listing;

static void *with_room_for_one_more(void *items, int count, size_t size) {
    if (count & (count - 1)) return items;
    void *grown = realloc(items, (2 * (size_t)count + 1) * size);
    if (!grown) abort();
    return grown;
}

static int number_of(listing *l, const state *s) {
    unsigned hash = (unsigned)(2 * s->location + s->waited);
    for (int x = 0; x <= CLOCKS; x++) hash = (hash + (unsigned)(8 * s->whole[x] + s->rank[x])) * 2654435761u;
    for (int i = 0; i < l->m->atom_count; i++) hash = 3 * hash + (unsigned)s->sign[i];
    for (hash = (hash ^ hash >> 15) % SLOTS; l->slots[hash]; hash = (hash + 1) % SLOTS)
        if (memcmp(&l->states[l->slots[hash] - 1], s, sizeof *s) == 0) return l->slots[hash] - 1;
    if (l->state_count > SLOTS / 2) abort();
    l->states = with_room_for_one_more(l->states, l->state_count, sizeof *s);
    l->states[l->state_count] = *s;
    l->slots[hash] = ++l->state_count;
    return l->state_count - 1;
}

static int sign_of(int n) { return (n > 0) - (n < 0); }

static int clock_with_weight(const atom *a, int sign) {
    for (int x = 0; x < CLOCKS; x++)
        if (sign_of(a->weight[x]) == sign) return x;
    return -1;
}

static bool has_both_signs(const atom *a) { return clock_with_weight(a, 1) >= 0 && clock_with_weight(a, -1) >= 0; }

/* At a point of the region, or of the grid. */
static int compared(const listing *l, const state *s, const atom *a) {
    int scale = l->grid ? 1 : CLOCKS + 2, sum = 0;
    for (int x = 0; x < CLOCKS; x++) sum += a->weight[x] * (s->whole[x] * scale + s->rank[x]);
    return sign_of(sum - a->bound * (l->grid ? l->grid : scale));
}

static bool holds(const listing *l, const state *s, uint64_t atoms) {
    for (; atoms; atoms &= atoms - 1) {
        int i = __builtin_ctzll(atoms);
        const atom *a = &l->m->atoms[i];
        int sign = !l->grid && has_both_signs(a) ? s->sign[i] : compared(l, s, a);
        bool met[] = {[BELOW] =
                          sign<0, [AT_MOST] = sign <= 0, [EXACTLY] = !sign, [AT_LEAST] = sign >= 0, [ABOVE] = sign> 0};
        if (!met[a->relation]) return false;
    }
    return true;
}

static void close_up_ranks(state *s) {
    bool used[CLOCKS + 3] = {false};
    for (int x = 0; x <= CLOCKS; x++) used[s->rank[x]] = true;
    for (int x = 0; x <= CLOCKS; x++)
        for (int lower = s->rank[x] - 1; lower > 0; lower--) s->rank[x] -= !used[lower];
}

static int cap_of(const listing *l, int x) { return l->measuring && !x ? HORIZON : REGION_CAP; }

static bool is_running(const listing *l, const state *s, int x) {
    return x == METRONOME ? !l->measuring : x < l->m->clocks && s->whole[x] <= cap_of(l, x);
}

static bool is_on_a_boundary(const listing *l, const state *s) {
    for (int x = 0; x <= CLOCKS; x++)
        if (is_running(l, s, x) && !s->rank[x]) return true;
    return false;
}

/* Whole clocks get the least fraction; if there are none, the largest fractions become whole. */
static unsigned next_region(const listing *l, state *s) {
    bool leaving = is_on_a_boundary(l, s);
    int top = 0;
    for (int x = 0; x <= CLOCKS; x++)
        if (s->rank[x] > top) top = s->rank[x];
    for (int x = 0; x <= CLOCKS; x++) {
        if (!is_running(l, s, x)) continue;
        if (leaving ? s->whole[x] == cap_of(l, x) : s->rank[x] == top)
            s->whole[x]++, s->rank[x] = 0;
        else
            s->rank[x] += leaving;
    }
    close_up_ranks(s);
    bool beat = s->whole[METRONOME];
    s->whole[METRONOME] = 0;
    return beat ? TIME_PASSES : 0;
}

/* A clock stays at its cap, unless it is weighed against another: then the run is dropped. */
static bool next_on_grid(const listing *l, state *s) {
    for (int x = 0; x < l->m->clocks; x++) {
        bool capped = s->whole[x] == GRID_CAP * l->grid;
        for (int i = 0; i < l->m->atom_count && capped; i++)
            if (l->m->atoms[i].weight[x] && has_both_signs(&l->m->atoms[i])) return false;
        s->whole[x] += !capped;
    }
    return true;
}

static bool arrive(listing *l, int from, const state *s, unsigned labels) {
    if (!holds(l, s, l->m->invariant[s->location])) return false;
    l->transitions = with_room_for_one_more(l->transitions, l->transition_count, sizeof *l->transitions);
    l->transitions[l->transition_count++] = (transition){from, number_of(l, s), labels};
    return true;
}

static void wait_in(listing *l, int from) {
    state s = l->states[from];
    s.waited = l->m->positive_delays;
    if (l->grid) {
        if (next_on_grid(l, &s)) arrive(l, from, &s, TIME_PASSES);
        return;
    }
    if (!is_on_a_boundary(l, &s)) arrive(l, from, &s, 0);
    unsigned labels = next_region(l, &s);
    arrive(l, from, &s, labels);
}

static void note_measure(listing *l, const state *s) {
    bool exact = !s->rank[0];
    oracle_end low = {s->whole[0], l->grid ? l->grid : 1, exact}, high = {s->whole[0] + !exact, low.per_unit, exact};
    oracle_answer *a = &l->answer;
    if (!a->reached || 2 * low.value - exact < 2 * a->least.value - a->least.attained) a->least = low;
    if (!a->reached || 2 * high.value + exact > 2 * a->most.value + a->most.attained) a->most = high;
    a->reached = true;
}

static void note_differences(const listing *l, state *s, const int *reset) {
    for (int i = 0; i < l->m->atom_count && !l->grid; i++) {
        const atom *a = &l->m->atoms[i];
        if (!has_both_signs(a)) continue;
        if (reset[clock_with_weight(a, 1)] != NOT_RESET || reset[clock_with_weight(a, -1)] != NOT_RESET)
            s->sign[i] = compared(l, s, a);
    }
}

static void take(listing *l, int from, const small_edge *e) {
    state before = l->states[from], s = before;
    if (e->from != s.location || s.waited != l->m->positive_delays || !holds(l, &s, e->guard)) return;
    s.location = e->to;
    s.waited = false;
    for (int x = 0; x < CLOCKS; x++)
        if (e->reset[x] != NOT_RESET) s.whole[x] = e->reset[x] * (l->grid ? l->grid : 1), s.rank[x] = 0;
    close_up_ranks(&s);
    note_differences(l, &s, e->reset);
    if (arrive(l, from, &s, e->labels) && e->labels & 1) note_measure(l, &before);
}

/* Shrinks `alive` to the states that can reach a transition with the label, within it. True if it shrank. */
static bool keep_those_that_reach(const listing *l, bool *alive, unsigned label) {
    bool *reaches = calloc((size_t)l->state_count + 1, 1);
    for (bool grew = true; grew;) {
        grew = false;
        for (int i = l->transition_count; i--;) {
            transition t = l->transitions[i];
            bool leads_on = alive[t.from] && alive[t.to] && (reaches[t.to] || t.labels & label);
            if (leads_on && !reaches[t.from]) grew = reaches[t.from] = true;
        }
    }
    bool shrank = memcmp(alive, reaches, (size_t)l->state_count) != 0;
    memcpy(alive, reaches, (size_t)l->state_count);
    free(reaches);
    return shrank;
}

/* The fixed point of Emerson and Lei. */
static void find_fair_runs(listing *l) {
    bool *alive = memset(malloc((size_t)l->state_count + 1), true, (size_t)l->state_count);
    for (int last = 0; last < LABELS; last++) {
        for (bool shrank = true; shrank;) {
            shrank = keep_those_that_reach(l, alive, TIME_PASSES);
            for (int label = 0; label <= last; label++) shrank |= keep_those_that_reach(l, alive, 1u << label);
        }
        l->answer.fair[last] = l->state_count && alive[0];
    }
    free(alive);
}

static oracle_answer ask(listing l) {
    state first = {0};
    note_differences(&l, &first, (int[CLOCKS]){0});
    l.slots = calloc(SLOTS, sizeof *l.slots);
    if (holds(&l, &first, l.m->invariant[0])) number_of(&l, &first);
    for (int from = 0; from < l.state_count; from++) {
        if (!l.m->urgent[l.states[from].location]) wait_in(&l, from);
        for (int e = 0; e < l.m->edge_count; e++) take(&l, from, &l.m->edges[e]);
    }
    if (!l.measuring) find_fair_runs(&l);
    free(l.slots);
    free(l.states);
    free(l.transitions);
    return l.answer;
}

oracle_answer ask_regions(const small_model *m) {
    oracle_answer answer = ask((listing){.m = m}), measured = ask((listing){.m = m, .measuring = true});
    answer.least = measured.least;
    answer.most = measured.most;
    return answer;
}

oracle_answer ask_grid(const small_model *m) { return ask((listing){.m = m, .grid = m->clocks == 2 ? 6 : 2}); }
