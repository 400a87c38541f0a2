/* The least and the greatest value of a clock in the steps that meet a condition. Zones are exact on a clock up to its
 * bound for extrapolation, so that bound is raised until the value found is within it, unless a cycle shows that the
 * clock grows without end. */
#include "timed/zones/measure.h"

#include <string.h>

#include "timed/model/split.h"
#include "timed/zones/search.h"

enum { GROWTH = 4, FIRST_WORK = 256 };

typedef struct {
    timed_clock plus, minus; /* the difference whose loosest bound is sought */
    dbm_bound loosest;
    bool met, erred;
} observation;

/* A constraint on the clocks after a move, as one on those before it. */
static difference before_resets(difference d, const clock_effect *effect) {
    for (size_t i = effect->resets.count; i--;) {
        clock_reset r = effect->resets.at[i];
        if (d.plus == r.clock) d.plus = 0, d.bound -= 2 * r.value;
        if (d.minus == r.clock) d.minus = 0, d.bound += 2 * r.value;
    }
    return d;
}

static void observe(void *context, zone_graph *g, const dbm *from, transition t) {
    observation *o = context;
    const dbm_layout *layout = &g->layout;
    const clock_effect *effect = &g->states->labels.at[t.label].effect;
    const clock_rules *rules = states_rules(g->states, t.target);
    memcpy(g->spare, from, layout->size);
    vec_each (d, &effect->tests) layout->constrain(layout, g->spare, *d);
    vec_each (d, &rules->ceilings) layout->constrain(layout, g->spare, before_resets(*d, effect));
    vec_each (d, &rules->others) layout->constrain(layout, g->spare, before_resets(*d, effect));
    dbm_bound bound = layout->bound(layout, g->spare, o->plus, o->minus);
    if (!o->met || bound > o->loosest) o->loosest = bound;
    o->met = true;
}

static observation search_within(pool *p, abstraction a, bool greatest, int64_t exact_to, timed_answer *answer) {
    observation o = {.plus = greatest ? a.goal->clock : 0, .minus = greatest ? 0 : a.goal->clock};
    *(greatest ? &a.measured_lower : &a.measured_upper) = exact_to;
    pool *scratch = pool_new(p);
    search_result result = search_reachable(scratch, &a, observe, &o);
    o.erred = result.path.count;
    answer->zones = result.graph->uncovered;
    answer->states = result.graph->states->records.count - 1;
    answer->iterations++;
    pool_free(scratch);
    return o;
}

static bool is_unbounded(pool *p, const abstraction *a, size_t work) {
    pool *scratch = pool_new(p);
    timed_model *m = timed_model_copy(scratch, a->model);
    timed_variable_id idle = timed_add_variable(m, (timed_variable){"$idle", 0, 1, .transient = true});
    m->step = timed_either(m, timed_assign(m, idle, TIMED_TRUE), m->step);
    timed_goal goal = {.kind = TIMED_MEASURE, .clock = a->goal->clock};
    vec_push(scratch, &goal.conditions, timed_and(m, timed_is(m, idle, 0), a->goal->conditions.at[0]));
    abstraction idling = abstraction_of(scratch, m, &goal, NULL);
    bool unbounded = search_unbounded(scratch, &idling, work);
    pool_free(scratch);
    return unbounded;
}

timed_answer zones_measure(pool *p, const timed_query *query) {
    const timed_model *split = timed_split_differences(p, query->model);
    abstraction a = abstraction_of(p, split ? split : query->model, &query->goal, NULL);
    timed_answer answer = {.engine = TIMED_ZONES, .verdict = TIMED_HOLDS};
    int64_t exact_to = GROWTH * (a.largest + 1);
    observation o = search_within(p, a, false, exact_to, &answer);
    if (o.erred) return (timed_answer){.engine = TIMED_ZONES, .reason = "a run of the model meets an error"};
    if (!o.met) answer.verdict = TIMED_FAILS;
    if (!o.met) return answer;
    while (-dbm_constant(o.loosest) >= exact_to) o = search_within(p, a, false, exact_to *= GROWTH, &answer);
    answer.least = (timed_extreme){rational_of(p, -dbm_constant(o.loosest), a.ticks), .attained = o.loosest & 1};
    for (size_t work = FIRST_WORK;; exact_to *= GROWTH) {
        o = search_within(p, a, true, exact_to, &answer);
        if (dbm_constant(o.loosest) < exact_to) break;
        work = GROWTH * (work > answer.zones ? work : answer.zones);
        answer.most = (timed_extreme){rational_whole(0), .infinite = is_unbounded(p, &a, work)};
        if (answer.most.infinite) return answer;
    }
    answer.most = (timed_extreme){rational_of(p, dbm_constant(o.loosest), a.ticks), .attained = o.loosest & 1};
    return answer;
}
