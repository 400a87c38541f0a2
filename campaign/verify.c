/* Builds a campaign's population and problems again, and compares them with a bundle, node for node. Trusted. All that
 * is taken from the bundle is the witness of its first part, which the verifier has checked, and the plan of each other
 * part, which must imply that its faults are not dangerous. */
#include "campaign/verify.h"

#include <string.h>

#include "campaign/solve/false_alarms.h"
#include "campaign/solve/plan.h"
#include "certs/old_bundle.h"
#include "faultsem/start_terms.h"

static const char *fault_free_mismatch(pool *p, const bundle *b, const contract *wanted) {
    const validated_claim *first = b->parts.at;
    const contract *c = first->claim.contract;
    /* That evidence speaks of no problem, and so checks no witness. */
    bool is_by_theorem = strcmp(first->evidence, "transform") == 0;
    const manifest_part *listed = b->manifest.parts.at;
    bool is_listed = strcmp(listed->method, FAULT_FREE_PART) == 0 && !listed->subjects.count;
    if (!c || !first->claim.masked || is_by_theorem || !is_listed)
        return "its first part is no proof of the runs without faults";
    if (!netlist_equal_but_for_names(c->source, wanted->source) ||
        !netlist_equal_but_for_names(c->hardened, wanted->hardened))
        return "it is about other circuits or safety outputs than the files and options give";
    const char *lack = contract_shortfall(p, c, wanted);
    if (!lack && contract_shortfall(p, wanted, c)) lack = "its resets or its power-up are not those of the options";
    return lack;
}

static const char *population_mismatch(pool *p, const bundle_manifest *m, const campaign *c) {
    if (m->subjects.count != c->faults.count)
        return pool_printf(p, "it is about %zu fault%s, and the files and options give %zu", m->subjects.count,
                           plural(m->subjects.count), c->faults.count);
    for (size_t i = 0; i < c->faults.count; i++) {
        const bundle_subject *listed = &m->subjects.at[i];
        const char *name = fault_label(p, c->testbench, &c->faults.at[i]);
        if (strcmp(name, listed->name) != 0)
            return pool_printf(p, "it has the fault '%s' where the files and options give '%s'", listed->name, name);
    }
    return NULL;
}

static const char *part_mismatch(pool *p, const campaign *c, const manifest_part *listed, const claim *proved) {
    proof_plan how;
    if (!plan_parse(p, listed->method, &how) || !plan_excludes_danger(c->classification, &listed->subjects, &how))
        return "is of no kind that shows its faults not to be dangerous";
    pool *scratch = pool_new(p);
    problem q = plan_problem(scratch, c->classification, &listed->subjects, &how);
    bool same = proved->masked && proved->problem && problems_equal(proved->problem, &q);
    pool_free(scratch);
    return same ? NULL : "is not the problem that the files and options give for its faults";
}

/* Only then may the other parts count every alarm. */
static bool proves_alarms_silent(pool *p, const bundle *b, const testbench *s) {
    if (b->parts.count < 2) return false;
    const manifest_part *listed = &b->manifest.parts.at[1];
    const claim *proved = &b->parts.at[1].claim;
    if (strcmp(listed->method, SILENT_PART) != 0 || listed->subjects.count || !proved->masked || !proved->problem)
        return false;
    problem q = false_alarm_problem(p, s, s->alarm);
    return problems_equal(proved->problem, &q);
}

static const char *left_to_other_shards(pool *p, const bundle_manifest *m, const campaign *c) {
    for (size_t i = 0; i < m->subjects.count; i++)
        if (c->plan.own[i] && strcmp(m->subjects.at[i].outcome, IN_OTHER_SHARD) == 0)
            return pool_printf(p, "it leaves the fault '%s' to another shard; if that is meant, give its --shard",
                               m->subjects.at[i].name);
    return NULL;
}

static bundle_comparison compare(pool *p, const bundle *b, campaign_inputs in) {
    const contract *plain = &testbench_make(p, in.contract, &in.options.testbench)->fault_free;
    bundle_comparison found = {.mismatch = fault_free_mismatch(p, b, plain)};
    if (found.mismatch) return found;
    in.options.testbench.witness = &b->parts.at[0].claim.contract->witness;
    testbench *s = testbench_make(p, in.contract, &in.options.testbench);
    campaign *c = campaign_describe(p, s, &in.options);
    if ((found.mismatch = population_mismatch(p, &b->manifest, c))) return found;
    campaign_plan(p, c, true);
    s->alarms_are_silent = proves_alarms_silent(p, b, s);
    for (size_t i = 1 + s->alarms_are_silent; i < b->parts.count && !found.mismatch; i++) {
        const char *wrong = part_mismatch(p, c, &b->manifest.parts.at[i], &b->parts.at[i].claim);
        if (wrong) found.mismatch = pool_printf(p, "part %zu %s", i + 1, wrong);
    }
    found.shortfall = left_to_other_shards(p, &b->manifest, c);
    found.assumptions = c->result.header.assumptions;
    return found;
}

static const char *old_files_mismatch(pool *p, const claim *first, const campaign_request *request,
                                      const campaign_header *h) {
    string_vec recorded = claim_lines(p, first, "input ");
    for (size_t i = 0; i < (request->circuits.hardened ? 2U : 1U); i++)
        if (i >= recorded.count || !glob_matches(pool_printf(p, "* hash %s", h->inputs.at[i].hash), recorded.at[i]))
            return pool_printf(p, "it was made from another file than '%s'", h->inputs.at[i].file);
    return NULL;
}

static const char *old_fault_left_out(pool *p, const bundle *b, const campaign *c) {
    name_table *named = names_new(p);
    vec_each (part, &b->parts) {
        string_vec lines = claim_lines(p, &part->claim, "not dangerous:");
        vec_each (line, &lines) {
            string_vec words = strings_split(p, *line, " ");
            vec_each (word, &words) names_add(named, *word);
        }
    }
    vec_each (f, &c->faults) {
        if (!c->plan.own[f - c->faults.at]) continue;
        const char *name = fault_label(p, c->testbench, f);
        string_vec words = strings_split(p, name, " ");
        vec_each (word, &words)
            if (!names_find(named, *word, strlen(*word))) return pool_printf(p, "it leaves out the fault '%s'", name);
    }
    return NULL;
}

/* No proof covers the lines that name the faults, nor what that version read otherwise. The engines can only refuse. */
static const char *old_refutation(pool *p, campaign_inputs in) {
    campaign *c = campaign_prepare(p, in.contract, &in.options);
    campaign_run(p, c);
    pool_poll(p);
    vec_each (row, &c->result.rows)
        if (row->class <= CLASS_UNKNOWN)
            return pool_printf(p, "it is of version 1, and a campaign on the files calls the fault '%s' %s",
                               fault_label(p, c->testbench, &c->faults.at[row->index]), class_names[row->class]);
    return NULL;
}

/* That version recorded no plans, and built other gates. So its hashes, fingerprint and names are compared. */
static bundle_comparison compare_old(pool *p, const bundle *b, const campaign_request *request, bool expects_masked) {
    const claim *first = &b->parts.at[0].claim;
    campaign_request old = *request;
    old.circuits.options.as_version_1 = true;
    campaign_inputs then = campaign_read(p, &old);
    bundle_comparison found = {.mismatch = old_files_mismatch(p, first, request, &then.options.header)};
    if (found.mismatch || !expects_masked) return found;
    campaign *c = campaign_describe(p, testbench_make(p, then.contract, &then.options.testbench), &then.options);
    campaign_plan(p, c, true);
    bool is_same = claim_lines(p, first, pool_printf(p, "campaign %s ", c->result.header.fingerprint)).count > 0;
    found.shortfall = is_same ? old_fault_left_out(p, b, c) : "it was made with other options";
    if (found.shortfall) return found;
    campaign_inputs now = campaign_read(p, request);
    found.made_up = now.contract->made_up;
    if (!is_version_1(&now.contract->start)) vec_push(p, &found.made_up, VERSION_1_LEAVES_OUT);
    found.shortfall = old_refutation(p, now);
    return found;
}

bundle_comparison campaign_compare(pool *p, const bundle *b, const campaign_request *request, bool expects_masked) {
    if (b->is_version_1) return compare_old(p, b, request, expects_masked);
    campaign_inputs in = campaign_read(p, request);
    bundle_comparison found = compare(p, b, in);
    found.made_up = in.contract->made_up;
    return found;
}
