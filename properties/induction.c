/* Gives an assertion without a last cycle to the engines of `ftx check`, and turns a failing run into an assignment for
 * the bounded assertion, which is then explained like any other. */
#include "properties/induction.h"

#include "properties/endless.h"

static bool *assignment_of(pool *p, const obligation *endless, const u32_vec *inputs, const trace *run,
                           const obligation *prefix) {
    uint32_t *input_at = NEW_ARRAY(p, uint32_t, aig_size(endless->aig)); /* from 1 */
    for (uint32_t i = 0; i < inputs->count; i++) input_at[inputs->at[i]] = i + 1;
    bool *values = NEW_ARRAY(p, bool, aig_size(prefix->aig));
    vec_each (l, &prefix->leaves->all) {
        const aig_leaf *watched = leaves_find(endless->leaves, (aig_leaf){l->kind, l->source, l->position, .cycle = 0});
        uint32_t input = watched ? input_at[watched->own / 2] : 0;
        values[l->own / 2] = input && run->at[l->cycle].inputs[input - 1];
    }
    aig_evaluate(prefix->aig, values);
    if (!literal_value(values, prefix->fails))
        fail(p, FTX_INTERNAL, "the run that breaks '%s' does not replay", prefix->assertion->name);
    return values;
}

endless_verdict endless_decide(pool *kept, pool *p, const obligation *o, const assert_options *options, budget units) {
    static const engine engines[DECIDE_COUNT] = {ENGINE_AUTO, ENGINE_ENUMERATE, ENGINE_SYMBOLIC};
    u32_vec inputs;
    problem q = problem_of_goal(p, o, o->fails, &inputs);
    check_options how = {.engine = engines[options->engine], .certify = options->certify, .budget = units};
    endless_verdict v = {.result = check_problem(p, &q, &how)};
    if (v.result.verdict == VERDICT_UNDECIDED && v.result.stopped) fail(p, v.result.stopped, "%s", v.result.reason);
    if (v.result.verdict == VERDICT_MASKED && v.result.engine == ENGINE_SYMBOLIC) v.result.method = "induction";
    if (v.result.verdict != VERDICT_NOT_MASKED) return v;
    if (v.result.trace.count > LONGEST_ASSERTION)
        fail_at(p, o->assertion->where, "'%s' fails in cycle %zu, but ftx shows no run of more than %d cycles",
                o->assertion->name, v.result.trace.count - 1, LONGEST_ASSERTION);
    v.prefix = obligation_compile(p, endless_prefix(kept, o->assertion, v.result.trace.count));
    v.values = assignment_of(p, o, &inputs, &v.result.trace, &v.prefix);
    return v;
}

bool endless_is_never(pool *p, const obligation *o, literal goal) {
    pool *scratch = pool_new(p);
    problem q = problem_of_goal(scratch, o, goal, &(u32_vec){0});
    bool never = check_problem(scratch, &q, &(check_options){.budget = BUDGET_GLANCE}).verdict == VERDICT_MASKED;
    pool_free(scratch);
    return never;
}
