/* The audit: holds the proofs, what they assume and the example certificates against proofs/audit.json. */
#include "audit/audit.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "audit/sources.h"
#include "base/file.h"
#include "base/process.h"
#include "certs/verifier.h"

/* Coq's machine integers and arrays, and the standard library's laws of them. A module of the project cannot pass
 * itself off as one of these, since coqchk reports every axiom of the project. */
static const char *const primitive_modules[] = {"PrimInt63.", "Uint63.", "Sint63.", "PArray."};

#define FINDING(p, report, ...) vec_push(p, &(report)->findings, pool_printf(p, __VA_ARGS__))

static const char *absolute(pool *p, const char *folder) {
    char *path = pool_alloc(p, PATH_MAX, 1);
    if (!realpath(folder, path)) fail_at(p, (place){.file = folder}, "there is no such folder");
    return path;
}

static const char *find_proofs(pool *p) {
    const char *own = process_own_folder(p);
    const char *candidates[] = {pool_printf(p, "%s/../share/ftx/proofs", own), pool_printf(p, "%s/../proofs", own),
                                "proofs"};
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (access(pool_printf(p, "%s/" MANIFEST_NAME, candidates[i]), F_OK) == 0) return candidates[i];
    fail_at(p, NOWHERE,
            "the proofs are neither installed beside ftx nor in the current folder: name them with --proofs");
}

static void examine_sources(pool *p, const coq_project *project, audit_result *report) {
    report->file_count = project->files.count;
    vec_each (file, &project->files) {
        const char *path = pool_printf(p, "%s/%s", project->sources, *file);
        report->line_count += sources_line_count(p, path);
        u32_vec lines = sources_admitted_lines(p, path);
        vec_each (line, &lines) FINDING(p, report, "%s:%u: a proof is Admitted", *file, *line);
    }
}

static void examine_trusted(pool *p, bool record, audit_result *report) {
    report->trusted_lines = NEW_ARRAY(p, size_t, report->expected.trusted.count);
    for (size_t i = 0; i < report->expected.trusted.count; i++) {
        trusted_file *file = &report->expected.trusted.at[i];
        const char *path = pool_printf(p, "%s/%s", report->proofs, file->path);
        report->trusted_lines[i] = sources_line_count(p, path);
        if (!file->fingerprint) continue;
        if (!report->trusted_lines[i])
            FINDING(p, report, "%s is missing", file->path);
        else if (record)
            file->fingerprint = sources_fingerprint(p, path);
        else if (strcmp(file->fingerprint, sources_fingerprint(p, path)) != 0)
            FINDING(p, report, "%s has changed, and with it perhaps the meaning of the statements", file->path);
    }
}

static bool is_primitive(const char *assumption) {
    for (size_t i = 0; i < COUNT_OF(primitive_modules); i++)
        if (strncmp(assumption, primitive_modules[i], strlen(primitive_modules[i])) == 0) return true;
    return false;
}

static const char *examine_theorems(pool *p, const coq_project *project, bool record, audit_result *report) {
    size_t count = report->expected.theorems.count;
    coq_theorem *found = NEW_ARRAY(p, coq_theorem, count);
    for (size_t i = 0; i < count; i++) found[i].name = report->expected.theorems.at[i].name;
    const char *complaint = coq_describe(p, project, found, count);
    if (complaint) return complaint;
    report->theorems = found;
    for (size_t i = 0; i < count; i++) {
        listed_theorem *listed = &report->expected.theorems.at[i];
        if (record) listed->statement = found[i].statement;
        if (strcmp(listed->statement, found[i].statement) != 0)
            FINDING(p, report, "the statement of %s has changed; it was: %s", listed->name, listed->statement);
        vec_each (assumption, &found[i].assumptions) {
            if (!listed->primitives || !is_primitive(*assumption))
                FINDING(p, report, "%s assumes %s, which is not allowed", listed->name, *assumption);
        }
    }
    return NULL;
}

static const char *examine_proofs(pool *p, const coq_project *project, const audit_options *options,
                                  audit_result *report) {
    const char *stale = options->build ? coq_stale_source(p, project) : NULL;
    if (stale) return pool_printf(p, "the build is older than %s", stale);
    const char *complaint = options->build ? NULL : coq_build(p, project);
    if (!complaint) complaint = coq_recheck(p, project, &report->findings);
    if (complaint) return complaint;
    report->rechecked = true;
    return examine_theorems(p, project, options->record, report);
}

static bool is_listed(const manifest *m, const char *short_name) {
    vec_each (theorem, &m->theorems) {
        const char *dot = strrchr(theorem->name, '.');
        if (dot && strcmp(dot + 1, short_name) == 0) return true;
    }
    return false;
}

static void examine_paper(pool *p, audit_result *report) {
    bool tests_at_hand = access(pool_printf(p, "%s/../tests", report->proofs), F_OK) == 0;
    vec_each (row, &report->expected.paper) {
        vec_each (name, &row->theorems) {
            if (!is_listed(&report->expected, *name))
                FINDING(p, report, "the paper's table cites %s, which is not audited", *name);
        }
        vec_each (test, &row->tests) {
            if (tests_at_hand && access(pool_printf(p, "%s/../%s", report->proofs, *test), F_OK) != 0)
                FINDING(p, report, "the paper's table cites %s, which is missing", *test);
        }
    }
}

static void examine_certificates(pool *p, audit_result *report) {
    string_vec files = sources_find(p, report->examples, "*.cert");
    if (!files.count) FINDING(p, report, "%s holds no certificate", report->examples);
    vec_each (file, &files) {
        validation result = verifier_run(p, pool_printf(p, "%s/%s", report->examples, *file));
        vec_push(p, &report->certificates, (audited_certificate){*file, result.reason});
        if (!result.valid) FINDING(p, report, "the certificate %s is invalid: %s", *file, result.reason);
    }
}

audit_result audit_run(pool *p, const audit_options *options) {
    audit_result report = {.proofs = absolute(p, options->proofs ? options->proofs : find_proofs(p))};
    report.expected = manifest_read(p, report.proofs);
    report.examples =
        absolute(p, options->examples ? options->examples : pool_printf(p, "%s/../examples", report.proofs));
    report.verifier = verifier_find(p);
    report.coq_version = coq_version(p);
    coq_project project = {
        .sources = report.proofs,
        .objects = absolute(p, options->build ? pool_printf(p, "%s/proofs", options->build) : file_scratch_folder(p)),
        .files = sources_find(p, report.proofs, "*.v"),
    };
    if (!project.files.count) fail_at(p, (place){.file = report.proofs}, "this folder holds no Coq file");
    examine_sources(p, &project, &report);
    examine_trusted(p, options->record, &report);
    const char *complaint = examine_proofs(p, &project, options, &report);
    if (complaint) vec_push(p, &report.findings, complaint);
    examine_paper(p, &report);
    examine_certificates(p, &report);
    if (options->record && !report.findings.count) manifest_write(p, &report.expected);
    return report;
}
