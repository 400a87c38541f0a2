/* Turns a search of the zone graph into an answer. The graph holds every run, so a proof is always sound; a path is
 * believed once it has times and is replayed. Extrapolation can invent a path only with constraints on two clocks, and
 * the search is then done again on the model that is split by them. */
#include "timed/zones/zones.h"

#include "timed/model/replay.h"
#include "timed/model/split.h"
#include "timed/zones/evidence.h"
#include "timed/zones/measure.h"
#include "timed/zones/schedule.h"

static const char *const not_differences = "a constraint is no difference of two clocks, which zones cannot follow";

static bool add_missed(pool *p, const bool *kept, u32_vec constraints, u32_vec *missed) {
    size_t before = missed->count;
    vec_each (id, &constraints)
        if (kept && !kept[*id]) vec_push(p, missed, *id);
    return missed->count > before;
}

/* `exact` says that the graph has no path but those of the kept constraints. */
static void examine_path(pool *p, const search_result *result, bool exact, const bool *kept, u32_vec *missed,
                         timed_answer *answer) {
    const timed_model *m = result->graph->a->model;
    schedule s = schedule_of(p, result, false);
    answer->reason = "a path of the zone graph has no times";
    if (!s.found && (add_missed(p, kept, s.conflict, missed) || add_missed(p, kept, s.met, missed))) return;
    bool followed = true;
    timed_clock plus, minus;
    vec_each (id, &s.met) followed = followed && timed_is_difference(&m->constraints.at[*id], &plus, &minus);
    if (!followed) answer->reason = not_differences;
    if (!s.found && result->loop && exact && followed) s = schedule_of(p, result, true);
    if (!s.found) return;
    if (s.error && followed) fail_at(p, s.error->where, "%s", s.error->text);
    const char *wrong = s.error ? not_differences : timed_replay(p, m, result->graph->a->goal, &s.run);
    if (wrong && followed) fail(p, FTX_INTERNAL, "a failing run does not replay: %s", wrong);
    if (wrong) return;
    answer->verdict = TIMED_FAILS;
    answer->reason = NULL;
    answer->run = s.run;
}

static timed_answer search(pool *p, const timed_query *query, const timed_model *split, const bool *kept,
                           u32_vec *missed) {
    pool *scratch = pool_new(p);
    abstraction a = abstraction_of(scratch, split ? split : query->model, &query->goal, kept);
    search_result result =
        query->goal.kind == TIMED_NEVER ? search_reachable(scratch, &a, NULL, NULL) : search_fair_cycle(scratch, &a);
    timed_answer answer = {.engine = TIMED_ZONES, .zones = result.graph->uncovered, .iterations = 1, .split = split};
    vec_each (record, &result.graph->states->records) answer.states += record->first != 0;
    answer.states--; /* STATE_BEFORE_START */
    if (result.path.count) {
        examine_path(p, &result, split || !a.diagonals.count, kept, missed, &answer);
    } else {
        answer.verdict = TIMED_HOLDS;
        if (query->certify) answer.evidence = zones_evidence(p, &result);
    }
    pool_free(scratch);
    return answer;
}

timed_answer timed_zones_keeping(pool *p, const timed_query *query, const bool *kept, u32_vec *missed) {
    timed_answer answer = search(p, query, NULL, kept, missed);
    if (answer.verdict != TIMED_UNDECIDED || missed->count) return answer;
    const timed_model *split = timed_split_differences(p, query->model);
    if (!split) return answer;
    bool *also_kept = NEW_ARRAY(p, bool, split->constraints.count);
    for (size_t i = 0; i < split->constraints.count; i++)
        also_kept[i] = !kept || i >= query->model->constraints.count || kept[i];
    return search(p, query, split, also_kept, missed);
}

timed_answer timed_zones(pool *p, const timed_query *query) {
    if (query->goal.kind != TIMED_MEASURE) return timed_zones_keeping(p, query, NULL, &(u32_vec){0});
    if (timed_has_only_differences(query->model)) return zones_measure(p, query);
    return (timed_answer){.engine = TIMED_ZONES, .reason = not_differences};
}
