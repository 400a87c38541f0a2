/* A forger can make the checksum right, and can prove any problem that is masked. The comparison must still notice. */
#include <string.h>

#include "base/file.h"
#include "campaign/solve/plan.h"
#include "campaign/verify.h"
#include "tests/support/testing.h"

static const char design[] = "INPUT(x)\nOUTPUT(y)\nOUTPUT(z)\nq = DFF(x)\ny = AND(q, x)\nz = NOT(x)\n";

typedef struct {
    campaign_request request;
    campaign *campaign;
    bundle bundle;
} forgery;

static forgery begin(pool *p, fault_timing timing) {
    const char *path = pool_printf(p, "%s/small.bench", file_scratch_folder(p));
    file_write(p, path, design, strlen(design));
    forgery f = {{.circuits.source = path,
                  .terms = contract_defaults(SCHEME_NONE),
                  .options = {.testbench.timing = timing,
                              .population.kinds = ALL_KINDS & ~BRIDGE_KINDS,
                              .header = {.shard = 1, .shards = 1}}},
                 .bundle = {.manifest.kind = BUNDLE_OF_CAMPAIGN}};
    f.campaign = campaign_open(p, &f.request);
    vec_each (one, &f.campaign->faults)
        vec_push(p, &f.bundle.manifest.subjects,
                 (bundle_subject){"latent", fault_label(p, f.campaign->testbench, one)});
    vec_push(p, &f.bundle.manifest.parts, (manifest_part){FAULT_FREE_PART, {0}});
    vec_push(p, &f.bundle.parts, (validated_claim){{true, .contract = &f.campaign->testbench->fault_free}, "symbolic"});
    return f;
}

static u32_vec faults_named(pool *p, const forgery *f, const char *glob) {
    u32_vec found = {0};
    for (uint32_t i = 0; i < f->bundle.manifest.subjects.count; i++)
        if (glob_matches(glob, f->bundle.manifest.subjects.at[i].name)) vec_push(p, &found, i);
    cr_assert_gt(found.count, 0);
    return found;
}

/* Adds the very problem that the plan gives, as if it had been proved. */
static problem *add_part(pool *p, forgery *f, const char *plan, const char *glob) {
    proof_plan how;
    cr_assert(plan_parse(p, plan, &how), "%s", plan);
    u32_vec faults = faults_named(p, f, glob);
    problem *q = NEW(p, problem);
    *q = plan_problem(p, f->campaign->classification, &faults, &how);
    vec_push(p, &f->bundle.manifest.parts, (manifest_part){plan, faults});
    vec_push(p, &f->bundle.parts, (validated_claim){{true, .problem = q}, "symbolic"});
    return q;
}

static bool fits(pool *p, const forgery *f) { return !campaign_compare(p, &f->bundle, &f->request, true).mismatch; }

static const fault_timing bursts = {.duration = 2, .gap = 3, .repair = 8};

POOL_TEST(forged_bundles, a_plan_must_cover_its_faults) {
    static const struct {
        const char *plan, *faults;
        bool covers;
    } cases[] = {{"run loose loss", "y:*", true},
                 {"run exact danger", "y:stuck0", true},
                 {"run exact loss", "y:stuck?", false},
                 {"strikes loose loss", "y:set", true},
                 {"strikes loose loss", "y:stuck0", false},
                 {"strikes loose loss", "y:transient", false},
                 {"first-error loose danger", "y:flip", false},
                 {"lookahead exact loss 1 0", "y:stuck0", true},
                 {"lookahead exact loss 1 2", "y:stuck0", false},
                 {"lookahead exact loss 1 2", "y:flip", true},
                 {"lookahead exact loss 0 2", "y:flip", false},
                 {"lookahead exact danger 1 2", "y:flip", false},
                 {"lookahead exact loss 1 2", "y:transient", false},
                 {"lookahead exact loss 2 9", "y:transient", true},
                 {"lookahead exact loss 2 2", "y:intermittent", true},
                 {"lookahead exact loss 2 3", "y:intermittent", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        forgery f = begin(p, bursts);
        add_part(p, &f, cases[i].plan, cases[i].faults);
        cr_expect_eq(fits(p, &f), cases[i].covers, "%s for %s", cases[i].plan, cases[i].faults);
    }
}

POOL_TEST(forged_bundles, a_part_must_be_the_problem_of_its_faults) {
    for (unsigned change = 0; change <= 7; change++) {
        forgery f = begin(p, bursts);
        problem *q = add_part(p, &f, "strikes loose loss", "y:set");
        if (change == 1) *q = problem_striking(p, q, NULL, 0);
        if (change == 2) q->bad = CONSTANT_0;
        if (change == 3) q->faults.quiet++;
        if (change == 4) q->faults.model = FAULT_SEU;
        if (change == 5) vec_last(&f.bundle.manifest.parts).subjects = faults_named(p, &f, "?:set");
        if (change == 6) f.bundle.manifest.subjects.count--;
        if (change == 7) f.bundle.parts.at[0] = f.bundle.parts.at[1];
        cr_expect_eq(fits(p, &f), !change, "change %u", change);
    }
}

POOL_TEST(forged_bundles, no_fault_hides_in_another_shard_or_goes_without_a_part) {
    forgery f = begin(p, bursts);
    add_part(p, &f, "run loose loss", "y:*");
    cr_expect(manifest_shortfall(p, &f.bundle.manifest));
    vec_push(p, &f.bundle.manifest.options, "--shard 1/2");
    vec_each (subject, &f.bundle.manifest.subjects)
        if (subject->name[0] != 'y') subject->outcome = IN_OTHER_SHARD;
    cr_expect_null(manifest_shortfall(p, &f.bundle.manifest));
    cr_expect(campaign_compare(p, &f.bundle, &f.request, true).shortfall);
}
