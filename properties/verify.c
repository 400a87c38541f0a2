/* Compiles the assertions again, and compares each with its part of a bundle, node for node. Trusted. */
#include "properties/verify.h"

#include <string.h>

#include "base/file.h"
#include "properties/design.h"
#include "properties/obligation.h"

static assertion_vec read_assertions(pool *p, const assertions_request *request, const text *properties,
                                     bool as_version_1) {
    circuit_files design = request->design;
    design.options.as_version_1 = as_version_1;
    return assertions_select(p, assertions_read(p, design, request->properties, properties), request->only);
}

static bool is_problem_of(pool *p, const claim *c, const assertion *a) {
    pool *scratch = pool_new(p);
    obligation o = obligation_compile(scratch, a);
    problem q = problem_of_goal(scratch, &o, o.fails, &(u32_vec){0});
    bool same = c->problem && problems_equal(c->problem, &q);
    pool_free(scratch);
    return same;
}

static bundle_comparison compare(pool *p, const bundle *b, assertion_vec assertions) {
    const bundle_manifest *m = &b->manifest;
    bundle_comparison found = {0};
    name_table *numbers = names_new(p);
    bool *is_listed = NEW_ARRAY(p, bool, assertions.count), from_reset = false;
    const assertion **meant = NEW_ARRAY(p, const assertion *, m->subjects.count);
    vec_each (a, &assertions) names_add(numbers, a->name);
    for (size_t i = 0; i < m->subjects.count; i++) {
        const char *name = m->subjects.at[i].name;
        name_id number = names_find(numbers, name, strlen(name));
        if (!number)
            return (bundle_comparison){
                .mismatch =
                    pool_printf(p, "it is about an assertion '%s', which the file and options do not give", name)};
        meant[i] = &assertions.at[number - 1];
        const char *said = m->subjects.at[i].outcome;
        bool is_decided = outcome_is_harmless(m->kind, said) || outcome_is_failure(m->kind, said);
        if (is_decided && outcome_is_of_cover(said) != meant[i]->is_cover)
            return (bundle_comparison){.mismatch = pool_printf(p, "'%s' cannot be %s", name, said)};
        is_listed[number - 1] = true;
    }
    for (size_t i = 0; i < m->parts.count && !found.mismatch; i++)
        vec_each (subject, &m->parts.at[i].subjects)
            if (!is_problem_of(p, &b->parts.at[i].claim, meant[*subject]))
                found.mismatch = pool_printf(p, "part %zu is not what the files and options make of the assertion '%s'",
                                             i + 1, meant[*subject]->name);
    for (size_t i = assertions.count; i-- > 0;) {
        if (!is_listed[i]) found.shortfall = pool_printf(p, "it leaves out the assertion '%s'", assertions.at[i].name);
        from_reset |= assertions.at[i].from_reset;
    }
    found.assumptions = design_assumptions(p, assertions.at[0].design, from_reset);
    found.made_up = design_made_up(p, assertions.at[0].design, from_reset);
    return found;
}

bundle_comparison assertions_compare(pool *p, const bundle *b, const assertions_request *request) {
    text properties = request->properties ? file_read_text(p, request->properties) : (text){0};
    bundle_comparison now = compare(p, b, read_assertions(p, request, &properties, false));
    if (!b->is_version_1 || !now.mismatch) return now;
    bundle_comparison then = compare(p, b, read_assertions(p, request, &properties, true));
    then.shortfall = "it is of version 1, which read the design otherwise; run 'ftx assert --cert' again";
    return then;
}
