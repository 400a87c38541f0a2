#include "audit/audit.h"

#include <string.h>

#include "cli/command.h"
#include "cli/output.h"

enum { LINE_WIDTH = 100, INDENT = 6 };

static const option own_options[] = {
    {"--proofs", "DIR", "the Coq sources (default: those installed with ftx, or those of its checkout)", false},
    {"--examples", "DIR", "the certificates to validate (default: 'examples' beside the proofs)", false},
    {"--build", "DIR", "take the compiled proofs from this CMake build folder instead of compiling them", false},
    {"--record", NULL, "for developers: record the present statements and specification in audit.json", false},
    {0},
};

static const char *const trusted_tools =
    "Coq's kernel, with vm_compute; its standard library; its extraction; the OCaml and C compilers";

/* As an indented paragraph. */
static void put_wrapped(text *out, const char *words) {
    size_t column = 0;
    for (words += strspn(words, " \n"); *words; words += strspn(words, " \n")) {
        size_t length = strcspn(words, " \n");
        if (column && column + 1 + length > LINE_WIDTH) text_char(out, '\n'), column = 0;
        int gap = column ? 1 : INDENT;
        text_printf(out, "%*s", gap, "");
        text_printable(out, pool_printf(out->pool, "%.*s", (int)length, words));
        column += (size_t)gap + length;
        words += length;
    }
    text_char(out, '\n');
}

static void put_list(text *out, string_vec items) {
    vec_each (item, &items) text_printf(out, "%s%s", out->count ? ", " : "", *item);
}

static void put_heading(text *out, const char *heading) {
    text_put(out, "  ");
    text_printable(out, heading);
    text_char(out, '\n');
}

static void put_theorems(text *out, const audit_report *report) {
    text_put(out, "\nTheorems\n");
    for (size_t i = 0; i < report->expected.theorems.count; i++) {
        const coq_theorem *found = &report->theorems[i];
        put_heading(out, pool_printf(out->pool, "%s: %s", found->name, report->expected.theorems.at[i].meaning));
        put_wrapped(out, found->statement);
        text names = {.pool = out->pool};
        put_list(&names, found->assumptions);
        put_wrapped(out, pool_printf(out->pool, "assumes: %s", names.count ? names.at : "nothing"));
    }
}

static void put_trusted(text *out, const audit_report *report) {
    text_put(out, "\nTrusted, with line counts\n");
    for (size_t i = 0; i < report->expected.trusted.count; i++) {
        const trusted_file *file = &report->expected.trusted.at[i];
        size_t lines = report->trusted_lines[i];
        const char *count = lines ? pool_printf(out->pool, "%zu", lines) : "absent";
        put_heading(out, pool_printf(out->pool, "%6s  %-24s %s", count, file->path, file->role));
    }
    text_printf(out, "  and %s\n", trusted_tools);
}

static void put_paper(text *out, const audit_report *report) {
    text_put(out, "\nClaims of the paper (Burlyaev and Fradet, FMCAD 2015), by section\n");
    vec_each (row, &report->expected.paper) {
        put_heading(out, pool_printf(out->pool, "%s: %s", row->section, row->claim));
        text names = {.pool = out->pool};
        put_list(&names, row->theorems);
        put_list(&names, row->tests);
        put_wrapped(out, text_string(&names));
    }
}

static void print_report(pool *p, const audit_options *options, const audit_report *report) {
    text out = {.pool = p};
    size_t findings = report->findings.count;
    if (findings)
        text_printf(&out, "audit failed: %zu finding%s\n", findings, plural(findings));
    else
        text_printf(&out, "audit passed%s\n", options->record ? "; the statements are recorded" : "");
    vec_each (finding, &report->findings) put_wrapped(&out, pool_printf(p, "- %s", *finding));
    text_put(&out, "\nProofs\n");
    put_heading(&out, pool_printf(p, "%s: %zu file%s, %zu lines", report->proofs, report->file_count,
                                  plural(report->file_count), report->line_count));
    if (report->rechecked)
        text_printf(&out, "  %s, and checked again by coqchk (Coq %s)\n",
                    options->build ? "taken from an earlier build" : "compiled from source", report->coq_version);
    if (report->theorems) put_theorems(&out, report);
    put_trusted(&out, report);
    put_paper(&out, report);
    text_put(&out, "\nCertificates\n");
    put_heading(&out, pool_printf(p, "in %s, by %s", report->examples, report->verifier));
    vec_each (c, &report->certificates)
        put_heading(&out, pool_printf(p, "%-8s %s", c->refusal ? "invalid" : "valid", c->path));
    print_text(&out);
}

static json_t *json_report(const audit_options *options, const audit_report *report) {
    json_t *theorems = json_array(), *trusted = json_array(), *paper = json_array(), *certificates = json_array();
    for (size_t i = 0; report->theorems && i < report->expected.theorems.count; i++) {
        const coq_theorem *found = &report->theorems[i];
        json_array_append_new(theorems,
                              json_pack("{ss ss so so}", "name", found->name, "meaning",
                                        report->expected.theorems.at[i].meaning, "statement",
                                        json_text(found->statement), "assumptions", json_texts(found->assumptions)));
    }
    for (size_t i = 0; i < report->expected.trusted.count; i++) {
        const trusted_file *file = &report->expected.trusted.at[i];
        json_t *lines = report->trusted_lines[i] ? json_integer((json_int_t)report->trusted_lines[i]) : json_null();
        json_array_append_new(trusted, json_pack("{ss ss so}", "path", file->path, "role", file->role, "lines", lines));
    }
    vec_each (row, &report->expected.paper) {
        json_array_append_new(paper, json_pack("{ss ss so so}", "section", row->section, "claim", row->claim,
                                               "theorems", json_texts(row->theorems), "tests", json_texts(row->tests)));
    }
    vec_each (c, &report->certificates) {
        json_array_append_new(certificates, json_pack("{so sb}", "path", json_text(c->path), "valid", !c->refusal));
    }
    return json_pack("{sb so so so sI sI sb sb so so ss so so}", "passed", !report->findings.count, "findings",
                     json_texts(report->findings), "proofs", json_text(report->proofs), "coq",
                     json_text(report->coq_version), "files", (json_int_t)report->file_count, "lines",
                     (json_int_t)report->line_count, "from_source", !options->build, "coqchk", report->rechecked,
                     "theorems", theorems, "trusted", trusted, "trusted_tools", trusted_tools, "paper", paper,
                     "certificates", certificates);
}

static int run(pool *p, const arguments *args) {
    audit_options options = {args_value(args, "--proofs"), args_value(args, "--examples"), args_value(args, "--build"),
                             args_has(args, "--record")};
    audit_report report = audit_run(p, &options);
    if (args_has(args, "--json"))
        print_json(p, json_report(&options, &report));
    else
        print_report(p, &options, &report);
    return report.findings.count ? EXIT_NO : EXIT_YES;
}

const command command_audit = {
    .name = "audit",
    .operands = "",
    .summary = "check the Coq proofs again, and list what is proved and what is trusted",
    .details =
        "Compiles the proofs, runs coqchk, prints each main theorem with its assumptions, and validates the example\n"
        "certificates. It takes a few minutes and needs the package coq. The status is 1 if a proof is admitted,\n"
        "an assumption is not allowed, a statement has changed or a certificate is invalid.\n",
    .options = {own_options, limit_options},
    .run = run,
};
