/* The report of an audit: its findings, the theorems, what is trusted, and the paper's claims. */
#include <string.h>

#include "report/results.h"

enum { LINE_WIDTH = 100, INDENT = 6 };

static const char *const trusted_tools =
    "Coq's kernel, with vm_compute; its standard library; its extraction; the OCaml and C compilers";

/* As an indented paragraph. */
static void put_wrapped(text *out, const char *words) {
    size_t column = 0;
    string_vec all = strings_split(out->pool, words, " \n");
    vec_each (word, &all) {
        if (column && column + 1 + strlen(*word) > LINE_WIDTH) text_char(out, '\n'), column = 0;
        put_words(out, "%*s%s", column ? 1 : INDENT, "", *word);
        column += (column ? 1 : INDENT) + strlen(*word);
    }
    text_char(out, '\n');
}

static json_t *report_theorems(text *out, const audit_result *a) {
    json_t *list = json_array();
    if (a->theorems) text_put(out, "\nTheorems\n");
    for (size_t i = 0; a->theorems && i < a->expected.theorems.count; i++) {
        const coq_theorem *found = &a->theorems[i];
        const char *meaning = a->expected.theorems.at[i].meaning;
        const char *names = list_text(out->pool, found->assumptions, ", ", SIZE_MAX);
        put_line(out, "  %s: %s", found->name, meaning);
        put_wrapped(out, found->statement);
        put_wrapped(out, pool_printf(out->pool, "assumes: %s", *names ? names : "nothing"));
        json_array_append_new(list,
                              json_pack("{ss ss so so}", "name", found->name, "meaning", meaning, "statement",
                                        json_text(found->statement), "assumptions", json_texts(found->assumptions)));
    }
    return list;
}

static json_t *report_trusted(text *out, const audit_result *a) {
    json_t *list = json_array();
    text_put(out, "\nTrusted, with line counts\n");
    vec_each (file, &a->expected.trusted) {
        size_t lines = a->trusted_lines[file - a->expected.trusted.at];
        put_line(out, "  %6s  %-24s %s", lines ? pool_printf(out->pool, "%zu", lines) : "absent", file->path,
                 file->role);
        json_array_append_new(list, json_pack("{ss ss so}", "path", file->path, "role", file->role, "lines",
                                              lines ? json_integer((json_int_t)lines) : json_null()));
    }
    put_line(out, "  and %s", trusted_tools);
    return list;
}

static json_t *report_paper(text *out, const audit_result *a) {
    json_t *list = json_array();
    text_put(out, "\nClaims of the paper (Burlyaev and Fradet, FMCAD 2015), by section\n");
    vec_each (row, &a->expected.paper) {
        put_line(out, "  %s: %s", row->section, row->claim);
        put_wrapped(out, pool_printf(out->pool, "%s%s%s", list_text(out->pool, row->theorems, ", ", SIZE_MAX),
                                     row->theorems.count && row->tests.count ? ", " : "",
                                     list_text(out->pool, row->tests, ", ", SIZE_MAX)));
        json_array_append_new(list, json_pack("{ss ss so so}", "section", row->section, "claim", row->claim, "theorems",
                                              json_texts(row->theorems), "tests", json_texts(row->tests)));
    }
    return list;
}

static json_t *report_certificates(text *out, const audit_result *a) {
    json_t *list = json_array();
    text_put(out, "\nCertificates\n");
    put_line(out, "  in %s, by %s", a->examples, a->verifier);
    vec_each (c, &a->certificates) {
        put_line(out, "  %-8s %s", c->refusal ? "invalid" : "valid", c->path);
        json_array_append_new(list, json_pack("{so sb}", "path", json_text(c->path), "valid", !c->refusal));
    }
    return list;
}

report report_audit(pool *p, const audit_options *options, const audit_result *a) {
    size_t findings = a->findings.count;
    report r = report_new(p, findings ? EXIT_NO : EXIT_YES);
    if (findings)
        put_line(&r.text, "audit failed: %zu finding%s", findings, plural(findings));
    else
        put_line(&r.text, "audit passed%s", options->record ? "; the statements are recorded" : "");
    vec_each (finding, &a->findings) put_wrapped(&r.text, pool_printf(p, "- %s", *finding));
    text_put(&r.text, "\nProofs\n");
    put_line(&r.text, "  %s: %zu file%s, %zu lines", a->proofs, a->file_count, plural(a->file_count), a->line_count);
    if (a->rechecked)
        put_line(&r.text, "  %s, and checked again by coqchk (Coq %s)",
                 options->build ? "taken from an earlier build" : "compiled from source", a->coq_version);
    report_set(&r, "{sb so so so sI sI sb sb so}", "passed", !findings, "findings", json_texts(a->findings), "proofs",
               json_text(a->proofs), "coq", json_text(a->coq_version), "files", (json_int_t)a->file_count, "lines",
               (json_int_t)a->line_count, "from_source", !options->build, "coqchk", a->rechecked, "theorems",
               report_theorems(&r.text, a));
    report_set(&r, "{so ss}", "trusted", report_trusted(&r.text, a), "trusted_tools", trusted_tools);
    report_set(&r, "{so}", "paper", report_paper(&r.text, a));
    report_set(&r, "{so}", "certificates", report_certificates(&r.text, a));
    return r;
}
