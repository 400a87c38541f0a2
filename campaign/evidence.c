/* A campaign's evidence: the run of a dangerous fault, one fault's miter, and proofs that the others are not dangerous.
 */
#include "campaign/evidence.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "campaign/solve/miters.h"
#include "campaign/solve/prove.h"
#include "campaign/solve/witness.h"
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

static void put_fault(text *out, const classification *st, uint32_t index) {
    const fault *f = &st->faults.at[index];
    text_printf(out, " %s", node_name(st->testbench->net, f->site));
    if (f->other != f->site) text_printf(out, "+%s", node_name(st->testbench->net, f->other));
    text_printf(out, ":%s", fault_kind_names[f->kind]);
}

void evidence_export_run(pool *p, const campaign *c, const fault_row *row, const char *vcd, const char *certificate) {
    pool *scratch = pool_new(p);
    dangerous_run run = witness_run(scratch, c->classification, row->index);
    if (vcd) {
        text out = {.pool = scratch};
        waveform w = witness_waveform(scratch, c->classification, row->index, &run);
        waveform_write_vcd(&out, &w);
        file_write(scratch, vcd, out.at, out.count);
    }
    if (certificate) {
        claim refuted = {.problem = &run.run.problem, .assumptions = provenance(scratch, &c->result.header)};
        text steps = {.pool = scratch}, about = {.pool = scratch};
        put_fault(&about, c->classification, row->index);
        vec_push(scratch, &refuted.assumptions, pool_printf(scratch, "dangerous:%s", about.at));
        write_trace_evidence(&steps, run.run.problem.net, &run.trace);
        certificate_publish(scratch, certificate, &refuted, &steps);
    }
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
    const campaign_header *header;
    text bundle;
    size_t parts;
} bundle_writer;

static void append_part(bundle_writer *b, pool *p, const claim *proved, const text *evidence) {
    text part = certificate_validated(p, p, proved, evidence);
    text_bytes(&b->bundle, part.at, part.count);
    b->parts++;
}

static void append_proof(proof_context *ex, const problem *q, const text *evidence, const char *shows,
                         const u32_vec *indices) {
    bundle_writer *b = ex->context;
    pool *scratch = pool_new(ex->pool);
    claim proved = {.masked = true, .problem = q, .assumptions = provenance(scratch, b->header)};
    vec_push(scratch, &proved.assumptions,
             pool_printf(scratch, "of %zu fault%s: %s", indices->count, plural(indices->count), shows));
    for (size_t first = 0; first < indices->count; first += FAULTS_PER_LINE) {
        text line = {.pool = scratch};
        text_put(&line, "not dangerous:");
        for (size_t i = first; i < first + FAULTS_PER_LINE && i < indices->count; i++)
            put_fault(&line, ex->classification, indices->at[i]);
        vec_push(scratch, &proved.assumptions, line.at);
    }
    append_part(b, scratch, &proved, evidence);
    pool_free(scratch);
}

/* The proofs that look ahead rest on this one. */
static void append_fault_free(pool *p, bundle_writer *b, const testbench *s) {
    pool *scratch = pool_new(p);
    problem q = problem_striking(scratch, &s->monitor.problem, NULL, 0);
    check_result result = check_problem(scratch, &q, &(check_options){.certify = true});
    if (result.verdict != VERDICT_MASKED)
        fail(scratch, result.stopped ? result.stopped : FTX_TIMEOUT,
             "no certificate: the fault-free runs could not be proved right");
    claim proved = {.masked = true, .problem = &q, .assumptions = provenance(scratch, b->header)};
    vec_push(scratch, &proved.assumptions, "without faults, no safety output is lost");
    append_part(b, scratch, &proved, &result.evidence);
    pool_free(scratch);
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

certified evidence_certify(pool *p, const campaign *c, const char *path) {
    pool *scratch = pool_new(p);
    bundle_writer b = {&c->result.header, {.pool = scratch}, 0};
    proof_context ex = {scratch, classification_afresh(scratch, c->classification), append_proof, &b};
    u32_vec all = {0};
    size_t count = 0;
    vec_each (row, &c->result.rows) {
        if (row->class == CLASS_UNKNOWN) ex.classification->findings[row->index].yes |= ASK_DANGER | ASK_LOSS;
        vec_push(scratch, &all, row->index);
        count += row->class > CLASS_UNKNOWN;
    }
    append_fault_free(scratch, &b, c->classification->testbench);
    prove_groups(&ex, &all, true);
    vec_each (index, &all) {
        if (!classification_wants(ex.classification, *index)) continue;
        report_progress(p, "certifying fault by fault: %zu of %zu", (size_t)(index - all.at), all.count);
        prove_harmless(&ex, *index, (check_options){.engine = ex.classification->engine, .budget = BUDGET_ONE_FAULT});
        prove_single(&ex, *index, (check_options){.engine = ex.classification->engine});
        if (ex.classification->findings[*index].no & ASK_DANGER) continue;
        text name = {.pool = scratch};
        put_fault(&name, ex.classification, *index);
        fail(scratch, FTX_INTERNAL, "the proof that%s is not dangerous could not be repeated", name.at);
    }
    file_write(scratch, path, b.bundle.at, b.bundle.count);
    certified result = {count, b.parts};
    pool_free(scratch);
    return result;
}
