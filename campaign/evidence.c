/* A campaign's evidence: the run of a dangerous fault, one fault's miter, and proofs that the others are not dangerous.
 */
#include "campaign/evidence.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "campaign/pairs/pair_runs.h"
#include "campaign/solve/false_alarms.h"
#include "campaign/solve/proof.h"
#include "campaign/solve/prove_columns.h"
#include "campaign/solve/prove_cores.h"
#include "campaign/solve/witness.h"
#include "certs/bundle.h"
#include "certs/verifier.h"
#include "faultsem/transition.h"

enum { FAULTS_PER_LINE = 64 };

static string_vec provenance(pool *p, const campaign_header *h) {
    string_vec lines = {0};
    vec_push(p, &lines, pool_printf(p, "campaign %s on %s", h->fingerprint, h->circuit));
    vec_each (input, &h->inputs)
        vec_push(p, &lines, pool_printf(p, "input %s has the XXH3 hash %s", input->file, input->hash));
    text options = {.pool = p};
    vec_each (option, &h->options) text_printf(&options, " %s", *option);
    vec_push(p, &lines, pool_printf(p, "options:%s", text_string(&options)));
    vec_each (assumption, &h->assumptions) vec_push(p, &lines, *assumption);
    return lines;
}

/* The waveform shows the fault `index`; `label` names all the faults of the run. */
static void write_run(pool *scratch, const campaign *c, uint32_t index, const char *label, dangerous_run run,
                      const char *vcd, const char *certificate) {
    if (vcd) {
        text out = {.pool = scratch};
        waveform w = witness_waveform(scratch, c->classification, index, &run);
        waveform_write_vcd(&out, &w);
        file_write(scratch, vcd, out.at, out.count);
    }
    if (certificate) {
        claim refuted = {.problem = &run.run.problem, .assumptions = provenance(scratch, &c->result.header)};
        text steps = {.pool = scratch};
        vec_push(scratch, &refuted.assumptions, pool_printf(scratch, "dangerous: %s", label));
        write_trace_evidence(&steps, run.run.problem.net, &run.trace);
        certificate_publish(scratch, certificate, &refuted, &steps);
    }
}

void evidence_export_run(pool *p, const campaign *c, const fault_row *row, const char *vcd, const char *certificate) {
    pool *scratch = pool_new(p);
    write_run(scratch, c, row->index, fault_label(scratch, c->testbench, &c->faults.at[row->index]),
              witness_run(scratch, c->classification, row->index), vcd, certificate);
    pool_free(scratch);
}

static void export_pair(pool *p, const campaign *c, const char *folder, uint32_t latent, const dangerous_pair *pair) {
    pool_poll(p);
    pool *scratch = pool_new(p);
    const char *stem = pool_printf(scratch, "%s/%u+%u", folder, latent, pair->second);
    const char *vcd = pool_printf(scratch, "%s.vcd", stem);
    const char *label =
        pool_printf(scratch, "%s and then %s", fault_label(scratch, c->testbench, &c->faults.at[latent]),
                    fault_label(scratch, c->testbench, &c->faults.at[pair->second]));
    vec_each (input, &c->result.header.inputs) file_refuse_overwrite(scratch, vcd, input->file);
    write_run(scratch, c, pair->second, label, pair_replay(scratch, c->classification, latent, pair), vcd,
              pool_printf(scratch, "%s.cert", stem));
    pool_free(scratch);
}

void evidence_make_folder(pool *p, const char *folder) {
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        fail_at(p, (place){.file = folder}, "cannot make the folder: %s", strerror(errno));
    file_require_writable(p, pool_printf(p, "%s/0.cert", folder));
}

void evidence_export_runs(pool *p, const campaign *c, const char *folder) {
    vec_each (row, &c->result.rows) {
        if (row->class != CLASS_DANGEROUS) continue;
        pool_poll(p);
        const char *vcd = pool_printf(p, "%s/%u.vcd", folder, row->index);
        vec_each (input, &c->result.header.inputs) file_refuse_overwrite(p, vcd, input->file);
        evidence_export_run(p, c, row, vcd, pool_printf(p, "%s/%u.cert", folder, row->index));
    }
    vec_each (own, &c->result.pairs.latent)
        vec_each (pair, &own->dangerous) export_pair(p, c, folder, own->fault, pair);
}

netlist *evidence_miter(pool *p, const campaign *c) {
    const classification *st = c->classification;
    if (st->faults.count != 1)
        fail_at(p, NOWHERE, "--miter is for one fault, and there are %zu; choose it with --only and --model",
                st->faults.count);
    if (st->facts->loops) fail_at(p, NOWHERE, "a bridge that closes a combinational loop has no miter");
    problem q = miter_run(p, st->testbench, (fault_group){st->faults.at, 1, true}, ASK_DANGER);
    return miter_of(p, &q);
}

typedef struct {
    const campaign *campaign;
    bundle_draft draft;
} bundle_writer;

static const char *what_it_shows(pool *p, const proof_plan *how) {
    if (how->approach == BY_STRIKES) return "no safety output is lost, when these sites are struck far apart";
    if (how->approach == BY_EVERY_LOSS) return "every loss is followed by an alarm or a safe state in time";
    if (how->approach == BY_FIRST_ERROR)
        return "struck in any state of a fault-free run, the circuit raises the alarm in time, or loses no safety "
               "output and is in the fault-free state again";
    if (how->approach == BY_COLUMNS)
        return how->questions == ASK_LOSS
                   ? "the damage stays in the columns that were struck, and no safety output changes"
                   : "the damage stays in the columns that were struck, and no safety output changes, unless the alarm "
                     "follows in time";
    if (how->approach == BY_LOOKAHEAD)
        return pool_printf(p,
                           "struck in any state of a fault-free run, the circuit loses no safety output and is in the "
                           "fault-free state again after %u cycle%s",
                           how->struck + how->calm, plural(how->struck + how->calm));
    return how->questions == ASK_LOSS ? "no safety output is lost"
                                      : "no safety output is lost without an alarm or a safe state in time";
}

static void append_proof(proof_context *ex, const problem *q, const text *evidence, const proof_plan *how,
                         const u32_vec *indices) {
    bundle_writer *b = ex->context;
    pool *p = ex->pool, *scratch = pool_new(p);
    if (!plan_excludes_danger(b->campaign->classification, indices, how))
        fail(p, FTX_INTERNAL, "a proof by '%s' does not cover its faults", plan_text(p, how));
    claim proved = {.masked = true, .problem = q, .assumptions = provenance(scratch, &b->campaign->result.header)};
    vec_push(scratch, &proved.assumptions, PART_OF_A_BUNDLE);
    vec_push(scratch, &proved.assumptions,
             pool_printf(scratch, "of %zu fault%s: %s", indices->count, plural(indices->count),
                         what_it_shows(scratch, how)));
    for (size_t first = 0; first < indices->count; first += FAULTS_PER_LINE) {
        text line = {.pool = scratch};
        text_put(&line, "not dangerous:");
        for (size_t i = first; i < first + FAULTS_PER_LINE && i < indices->count; i++)
            text_printf(&line, " %s", b->draft.manifest.subjects.at[indices->at[i]].name);
        vec_push(scratch, &proved.assumptions, line.at);
    }
    text part = certificate_validated(p, scratch, &proved, evidence);
    bundle_add(p, &b->draft, plan_text(p, how), indices, &part);
    pool_free(scratch);
}

/* The proofs that look ahead rest on this one, and all on its witness. */
static void append_fault_free(pool *p, bundle_writer *b) {
    pool *scratch = pool_new(p);
    contract c = b->campaign->testbench->fault_free;
    problem q = monitor_build(scratch, &c).problem;
    check_result result = check_problem(scratch, &q, &(check_options){.certify = true});
    if (result.verdict != VERDICT_MASKED)
        fail(scratch, result.stopped ? result.stopped : FTX_TIMEOUT,
             "no certificate: the fault-free runs could not be proved right");
    c.assumptions = provenance(scratch, &b->campaign->result.header);
    vec_push(scratch, &c.assumptions, PART_OF_A_BUNDLE);
    vec_push(scratch, &c.assumptions, "without faults, no safety output is lost");
    text part = certificate_validated(p, scratch, &(claim){.masked = true, .contract = &c}, &result.evidence);
    bundle_add(p, &b->draft, FAULT_FREE_PART, &(u32_vec){0}, &part);
    pool_free(scratch);
}

static void append_silence(pool *p, bundle_writer *b) {
    const testbench *s = b->campaign->testbench;
    if (s->alarm == CONSTANT_0 || !s->alarms_are_silent) return;
    pool *scratch = pool_new(p);
    problem q = false_alarm_problem(scratch, s, s->alarm);
    check_result result = check_problem(scratch, &q, &(check_options){.certify = true});
    if (result.verdict != VERDICT_MASKED)
        fail(scratch, result.stopped ? result.stopped : FTX_TIMEOUT,
             "no certificate: the alarms could not be proved silent without faults");
    claim proved = {.masked = true, .problem = &q, .assumptions = provenance(scratch, &b->campaign->result.header)};
    vec_push(scratch, &proved.assumptions, PART_OF_A_BUNDLE);
    vec_push(scratch, &proved.assumptions, "without faults, no alarm is raised");
    text part = certificate_validated(p, scratch, &proved, &result.evidence);
    bundle_add(p, &b->draft, SILENT_PART, &(u32_vec){0}, &part);
    pool_free(scratch);
}

static bundle_manifest list_faults(pool *p, const campaign *c) {
    bundle_manifest m = {BUNDLE_OF_CAMPAIGN, .options = campaign_recorded_options(p, &c->result.header),
                         .made_up = c->testbench->contract->made_up};
    vec_reserve(p, &m.subjects, c->faults.count);
    vec_each (f, &c->faults)
        vec_push(p, &m.subjects, (bundle_subject){IN_OTHER_SHARD, fault_label(p, c->testbench, f)});
    vec_each (row, &c->result.rows) m.subjects.at[row->index].outcome = class_names[row->class];
    return m;
}

/* Of the first pass only the runs that were seen are kept, as hints. No reduction is taken on trust. */
static classification *classification_afresh(pool *p, const classification *first) {
    classification *again = pool_copy(p, first, 1, sizeof *first);
    structural_facts *facts = pool_copy(p, first->facts, first->faults.count, sizeof *facts);
    again->findings = NEW_ARRAY(p, finding, first->faults.count);
    again->facts = facts;
    again->asked = ASK_DANGER;
    again->fault_free_proved = true;
    for (size_t i = 0; i < first->faults.count; i++) {
        again->findings[i].yes = first->findings[facts[i].leader].yes;
        facts[i].loops = false;
    }
    return again;
}

static void prove_alone(proof_context *ex, uint32_t index, bool loops) {
    engine chosen = ex->classification->engine;
    /* Such a bridge has no exact problem, and is harmless only if its nets may take any values. */
    if (loops) {
        try_proof(ex, ex->pool, &(u32_vec){&index, 1, 1}, &(proof_plan){BY_RUN, ASK_LOSS, .engines.engine = chosen},
                  NULL);
        return;
    }
    /* Each problem gets a quick try before any gets a long one, as in the first pass. */
    prove_harmless(ex, index, BY_INDUCTION);
    const budget rounds[] = {BUDGET_GLANCE, BUDGET_SECOND, BUDGET_ONE_FAULT};
    for (size_t i = 0; i < COUNT_OF(rounds); i++) {
        prove_harmless(ex, index, (check_options){.engine = chosen, .budget = rounds[i]});
        prove_single(ex, index, (check_options){.engine = chosen, .budget = rounds[i]});
    }
    prove_single(ex, index, (check_options){.engine = chosen});
}

string_vec campaign_recorded_options(pool *p, const campaign_header *h) {
    string_vec options = {0};
    vec_each (given, &h->options) vec_push(p, &options, *given);
    if (h->shards > 1) vec_push(p, &options, pool_printf(p, "--shard %u/%u", h->shard, h->shards));
    return options;
}

certified evidence_certify(pool *p, const campaign *c, const char *path) {
    pool *scratch = pool_new(p);
    bundle_writer b = {c, {.manifest = list_faults(scratch, c)}};
    proof_context ex = {scratch, classification_afresh(scratch, c->classification), append_proof, &b};
    u32_vec all = {0};
    size_t count = 0;
    vec_each (row, &c->result.rows) {
        if (row->class == CLASS_UNKNOWN) ex.classification->findings[row->index].yes |= ASK_DANGER | ASK_LOSS;
        vec_push(scratch, &all, row->index);
        count += row->class > CLASS_UNKNOWN;
    }
    append_fault_free(scratch, &b);
    append_silence(scratch, &b);
    prove_cores(&ex, &all);
    prove_columns(&ex, &all);
    prove_groups(&ex, &all, true);
    vec_each (index, &all) {
        if (!classification_wants(ex.classification, *index)) continue;
        report_progress(p, "certifying fault by fault: %zu of %zu", (size_t)(index - all.at), all.count);
        prove_alone(&ex, *index, c->classification->facts[*index].loops);
        if (!(ex.classification->findings[*index].no & ASK_DANGER))
            fail(scratch, FTX_INTERNAL, "the proof that %s is not dangerous could not be repeated",
                 b.draft.manifest.subjects.at[*index].name);
    }
    bundle_write(scratch, path, &b.draft);
    certified result = {count, b.draft.parts.count};
    pool_free(scratch);
    return result;
}
