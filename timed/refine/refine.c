/* The iteration of Balarin et al. Ignore all timing but what is hinted, and search. A failing path is either timed, or
 * ruled out by a cycle of constraints in conflict: keep those too, and search again. A clock that no kept constraint
 * reads tells no zones apart, so the first search is that of the untimed model. */
#include "timed/refine/refine.h"

#include "timed/zones/zones.h"

timed_answer timed_refine(pool *p, const timed_query *query) {
    const timed_model *m = query->model;
    bool *kept = NEW_ARRAY(p, bool, m->constraints.count + 1);
    for (size_t i = 0; i < m->constraints.count; i++) kept[i] = !m->constraints.at[i].origin.automaton;
    vec_each (id, &query->hinted) kept[*id] = true;
    for (size_t iteration = 1;; iteration++) {
        report_progress(p, "iteration %zu", iteration);
        u32_vec missed = {0};
        timed_answer answer = timed_zones_keeping(p, query, kept, &missed);
        vec_each (id, &missed) kept[*id] = true;
        if (missed.count) continue;
        answer.engine = TIMED_REFINE;
        answer.iterations = iteration;
        for (timed_constraint_id id = 0; id < m->constraints.count; id++)
            if (kept[id]) vec_push(p, &answer.needed, id);
        return answer;
    }
}
