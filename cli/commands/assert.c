#include <string.h>

#include "base/file.h"
#include "certs/verifier.h"
#include "cli/assert_report.h"
#include "cli/circuit_io.h"

enum { MOST_START_WARNINGS = 3 };

static const option assert_option_table[] = {
    {"--only", "GLOB", "check only the assertions so named", true},
    {"--all", NULL, "go on with long proofs when an assertion has failed", false},
    {"--count", NULL, "count exactly the assignments of the variables that fail", false},
    {"--engine", "NAME", "auto (default), sweep or symbolic", false},
    {"--cert", "FILE", "write a certificate, and have the verifier check it", false},
    {"--vcd", "FILE", "write the first failing run as a waveform", false},
    {0},
};

static assertion_vec selected(pool *p, assertion_vec all, string_vec globs) {
    if (!globs.count) return all;
    bool *wanted = NEW_ARRAY(p, bool, all.count);
    vec_each (glob, &globs) {
        bool matches = false;
        for (size_t i = 0; i < all.count; i++)
            if (glob_matches(*glob, all.at[i].name) || glob_matches(*glob, all.at[i].family))
                matches = wanted[i] = true;
        if (!matches) fail_at(p, NOWHERE, "--only '%s' matches no assertion; the first is '%s'", *glob, all.at[0].name);
    }
    assertion_vec chosen = {0};
    for (size_t i = 0; i < all.count; i++)
        if (wanted[i]) vec_push(p, &chosen, all.at[i]);
    return chosen;
}

static void print_diagnostics(pool *p, const assertion_report *report) {
    size_t warnings = 0;
    vec_each (assumption, &report->assumptions)
        if (is_about_a_start_value(*assumption) && warnings++ < MOST_START_WARNINGS)
            warn_at(p, NOWHERE, "from reset, %s", *assumption);
    vec_each (r, &report->results) {
        if (r->error) print_diagnostic("error", r->error);
        vec_each (each, &r->idle_faults)
            warn_at(p, r->assertion->faults.at[*each]->where, "this fault never acts in '%s'", r->assertion->name);
    }
}

static void write_certificates(pool *p, const char *path, const assertion_report *report) {
    text all = {.pool = p};
    vec_each (r, &report->results)
        if (r->certificate.count) text_bytes(&all, r->certificate.at, r->certificate.count);
    if (all.count) file_write(p, path, all.at, all.count);
}

static int status_of(const assertion_report *report) {
    if (report->totals[OUTCOME_ERROR]) return EXIT_BAD_INPUT;
    if (report->totals[OUTCOME_FALSE] || report->totals[OUTCOME_UNKNOWN]) return EXIT_NO;
    return report->totals[OUTCOME_UNDECIDED] || report->certificate_stopped ? EXIT_UNDECIDED : EXIT_YES;
}

static const char *output_file(const arguments *args, const char *name) {
    const char *path = args_output(args, name);
    if (path && strcmp(path, "-") == 0)
        fail_at(args->pool, NOWHERE, "%s needs a file: standard output has the verdict", name);
    return path;
}

static int run(pool *p, const arguments *args) {
    const char *design_path = args->operands.at[0], *path = args->operands.at[1];
    const char *vcd = output_file(args, "--vcd"), *certificate = output_file(args, "--cert");
    assert_options options = {
        .engine = (decider)args_choice(args, "--engine", decider_names, DECIDE_COUNT, DECIDE_AUTO),
        .persist = args_has(args, "--all"),
        .count = args_has(args, "--count"),
        .waveform = vcd != NULL,
        .certify = certificate != NULL,
    };
    if (certificate) verifier_find(p);
    if (glob_matches("*.ftp", design_path) && !args_has(args, "--from"))
        fail_at(p, NOWHERE, "the design comes first: ftx assert DESIGN PROPERTIES");
    if (strcmp(design_path, "-") == 0 && strcmp(path, "-") == 0)
        fail_at(p, NOWHERE, "only one of the two files can be standard input");
    text properties = file_read_text(p, path);
    const netlist *design = args_read_whole_circuit(args, design_path);
    assertion_vec assertions = assertions_parse(p, design, path, text_string(&properties), properties.count);
    assertion_report report = assertions_check(p, selected(p, assertions, args_values(args, "--only")), &options);

    if (report.vcd.count) file_write(p, vcd, report.vcd.at, report.vcd.count);
    write_certificates(p, certificate, &report);
    print_diagnostics(p, &report);
    assert_summary summary = {&report, status_of(&report), certificate, vcd};
    if (args_has(args, "--json")) {
        print_json(p, assert_json(&summary));
    } else {
        text out = assert_text(p, &summary);
        print_text(&out);
    }
    return summary.status;
}

const command command_assert = {
    .name = "assert",
    .operands = "DESIGN PROPERTIES",
    .summary = "prove assertions about what a design does under stated faults",
    .details = "PROPERTIES is a .ftp file; docs/assertions.md has the language. For example:\n\n"
               "  var [7:0] x;\n"
               "  var [2:0] i;\n"
               "  assert corrects: load and data == x ==> next out == x\n"
               "      where $cycle == 1 triggers copy0[i] = ~copy0[i];\n\n"
               "Cells start unknown unless an assertion says 'from reset'. An assertion is false if it fails whatever\n"
               "the unknowns are, and unknown if it fails for some of their values.\n"
               "Exit status: 0 all proved; 1 one is false or unknown; 2 bad input, or an antecedent that cannot hold;\n"
               "3 undecided.\n",
    .fewest_operands = 2,
    .most_operands = 2,
    .options = {assert_option_table, input_options, limit_options},
    .run = run,
};
