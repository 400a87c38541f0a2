#include "cli/assert_report.h"

#include "cli/command.h"

enum { MOST_UNKNOWNS_SHOWN = 8, MOST_ASSUMPTIONS_SHOWN = 10 };

static const char *const verdicts[] = {
    [EXIT_YES] = "proved", [EXIT_NO] = "refuted", [EXIT_BAD_INPUT] = "error", [EXIT_UNDECIDED] = "undecided"};
static const outcome worst_first[] = {OUTCOME_ERROR, OUTCOME_FALSE, OUTCOME_UNKNOWN, OUTCOME_UNDECIDED, OUTCOME_PROVED};
static const char not_covered[] = "cycles after an assertion's last, and faults that it does not state";
static const char trusted[] = "the compilation of design and assertions to a circuit";

/* `before` is ours, and `name` may come from a file. */
static void put(text *out, const char *before, const char *name) {
    text_put(out, before);
    text_printable(out, name);
}

static void put_cycles(text *out, const u32_vec *cycles) {
    text_printf(out, "acts in cycle%s", plural(cycles->count));
    for (size_t i = 0, last; i < cycles->count; i = last + 1) {
        for (last = i; last + 1 < cycles->count && cycles->at[last + 1] == cycles->at[last] + 1;) last++;
        text_printf(out, "%s %u", i ? "," : "", cycles->at[i]);
        if (last > i) text_printf(out, "..%u", cycles->at[last]);
    }
}

static void put_failure(text *out, const assertion_result *r) {
    const assertion_failure *c = &r->failure;
    put(out, "    ", c->where.file);
    text_printf(out, ":%zu:%zu: in cycle %u", c->where.line, c->where.column, c->cycle);
    put(out, ", ", c->explanation);
    text_char(out, '\n');
    vec_each (value, &c->variables) {
        text_printf(out, "    %s = %s", value->variable->name, value->decimal);
        if (value->variable->width >= 4) text_printf(out, " (%u'h%s)", value->variable->width, value->hex);
        text_char(out, '\n');
    }
    for (size_t i = 0; i < r->assertion->faults.count; i++) {
        if (!c->fault_cycles[i].count) continue;
        text_printf(out, "    fault %zu (line %zu) ", i + 1, r->assertion->faults.at[i]->where.line);
        put_cycles(out, &c->fault_cycles[i]);
        text_char(out, '\n');
    }
    for (size_t i = 0; i < c->depends_on.count && i < MOST_UNKNOWNS_SHOWN; i++)
        put(out, i ? ", " : "    it depends on what the assertion leaves unknown; here ", c->depends_on.at[i]);
    if (c->depends_on.count > MOST_UNKNOWNS_SHOWN)
        text_printf(out, ", and %zu more", c->depends_on.count - MOST_UNKNOWNS_SHOWN);
    if (c->depends_on.count)
        text_char(out, '\n');
    else if (r->outcome == OUTCOME_UNKNOWN)
        text_put(out, "    this run fails; whether any values of the unknowns would pass could not be settled\n");
}

static void put_coverage(text *out, const coverage *c) {
    if (c->reason) text_printf(out, "    assignments not counted: %s\n", c->reason);
    if (c->admitted)
        text_printf(out, "    %s of %s assignments fail (%s false, %s unknown): coverage %s%%\n", c->failing,
                    c->admitted, c->surely, c->unknown, c->percent_passing);
}

static void put_result(text *out, const assertion_result *r, bool certificate_wanted) {
    const assertion *a = r->assertion;
    text_printf(out, "%-9s", outcome_names[r->outcome]);
    put(out, " ", a->name);
    text_printf(out, ": %u cycle%s%s", a->cycles, plural(a->cycles), a->from_reset ? " from reset" : "");
    if (a->faults.count) text_printf(out, ", %zu fault%s", a->faults.count, plural(a->faults.count));
    if (r->idle_faults.count) text_printf(out, " (%zu never triggered)", r->idle_faults.count);
    if (!is_failure(r->outcome)) put(out, r->outcome == OUTCOME_PROVED ? "; by " : "; ", r->method);
    if (r->certificate.count)
        text_put(out, "; validated");
    else if (r->outcome == OUTCOME_PROVED && (r->swept || certificate_wanted))
        text_put(out, "; no certificate");
    text_char(out, '\n');
    if (is_failure(r->outcome)) put_failure(out, r);
    put_coverage(out, &r->coverage);
}

static size_t certified(const assertion_report *report) {
    size_t count = 0;
    vec_each (r, &report->results) count += r->certificate.count > 0;
    return count;
}

static void put_validation(text *out, const assert_summary *s) {
    const assertion_report *report = s->report;
    if (certified(report)) {
        put(out, "validated: ", s->certificate);
        text_printf(out, " covers %zu of %zu assertion%s; %s is trusted\n", certified(report), report->results.count,
                    plural(report->results.count), trusted);
    } else if (s->certificate) {
        put(out, "not validated: ", s->certificate);
        text_put(out, " is not written, since no verdict has a certificate\n");
    } else {
        text_put(out, "not validated: --cert has the verifier check the result\n");
    }
    if (report->certificate_stopped) text_printf(out, "certifying stopped: %s\n", report->certificate_stopped);
}

static void put_assumptions(text *out, const string_vec *assumptions) {
    for (size_t i = 0; i < assumptions->count && i < MOST_ASSUMPTIONS_SHOWN; i++) {
        put(out, "assumes: ", assumptions->at[i]);
        text_char(out, '\n');
    }
    if (assumptions->count > MOST_ASSUMPTIONS_SHOWN)
        text_printf(out, "assumes: %zu more, which --json lists\n", assumptions->count - MOST_ASSUMPTIONS_SHOWN);
}

text assert_text(pool *p, const assert_summary *s) {
    const assertion_report *report = s->report;
    text out = {.pool = p};
    text_printf(&out, "%s: %zu assertion%s", verdicts[s->status], report->results.count, plural(report->results.count));
    for (size_t i = 0; i < COUNT_OF(worst_first) && s->status != EXIT_YES; i++)
        if (report->totals[worst_first[i]])
            text_printf(&out, ", %zu %s%s", report->totals[worst_first[i]],
                        worst_first[i] == OUTCOME_ERROR ? "in " : "", outcome_names[worst_first[i]]);
    text_put(&out, "\n\n");
    vec_each (r, &report->results) put_result(&out, r, s->certificate != NULL);
    text_char(&out, '\n');
    put_assumptions(&out, &report->assumptions);
    if (report->totals[OUTCOME_PROVED]) text_printf(&out, "not covered: %s\n", not_covered);
    if (report->vcd.count) {
        put(&out, "waveform: ", s->vcd);
        put(&out, " shows ", report->shown->name);
        text_char(&out, '\n');
    }
    if (report->vcd_stopped) text_printf(&out, "no waveform: %s\n", report->vcd_stopped);
    put_validation(&out, s);
    return out;
}

static json_t *optional_text(const char *string) { return string ? json_text(string) : json_null(); }

static json_t *numbers_json(const u32_vec *numbers, uint32_t offset) {
    json_t *list = json_array();
    vec_each (number, numbers) json_array_append_new(list, json_integer(*number + offset));
    return list;
}

static json_t *failure_json(const assertion_result *r) {
    const assertion_failure *c = &r->failure;
    json_t *variables = json_object(), *faults = json_array();
    vec_each (value, &c->variables)
        json_object_set_new(
            variables, value->variable->name,
            json_pack("{sissss}", "width", (int)value->variable->width, "decimal", value->decimal, "hex", value->hex));
    for (size_t i = 0; i < r->assertion->faults.count; i++)
        json_array_append_new(faults, numbers_json(&c->fault_cycles[i], 0));
    return json_pack("{sosisisisososo}", "variables", variables, "line", (int)c->where.line, "column",
                     (int)c->where.column, "cycle", (int)c->cycle, "explanation", json_text(c->explanation),
                     "fault_cycles", faults, "depends_on", json_texts(c->depends_on));
}

static json_t *coverage_json(const coverage *c) {
    if (!c->admitted) return json_pack("{so}", "reason", json_text(c->reason));
    return json_pack("{ssssssssss}", "admitted", c->admitted, "failing", c->failing, "false", c->surely, "unknown",
                     c->unknown, "coverage_percent", c->percent_passing);
}

static json_t *result_json(const assertion_result *r) {
    const assertion *a = r->assertion;
    json_t *result = json_pack("{sosisssisbsisososbsb}", "name", json_text(a->name), "line", (int)a->where.line,
                               "outcome", outcome_names[r->outcome], "cycles", (int)a->cycles, "from_reset",
                               a->from_reset, "faults", (int)a->faults.count, "idle_faults",
                               numbers_json(&r->idle_faults, 1), is_verdict(r->outcome) ? "method" : "reason",
                               json_text(r->method), "swept", r->swept, "validated", r->certificate.count > 0);
    if (is_failure(r->outcome)) json_object_set_new(result, "counterexample", failure_json(r));
    if (r->coverage.admitted || r->coverage.reason) json_object_set_new(result, "count", coverage_json(&r->coverage));
    return result;
}

json_t *assert_json(const assert_summary *s) {
    const assertion_report *report = s->report;
    json_t *results = json_array();
    vec_each (r, &report->results) json_array_append_new(results, result_json(r));
    return json_pack("{sssososssssbsoso}", "verdict", verdicts[s->status], "assertions", results, "assumptions",
                     json_texts(report->assumptions), "not_covered", not_covered, "trusted", trusted, "validated",
                     certified(report) == report->results.count, "certificate",
                     optional_text(certified(report) ? s->certificate : NULL), "vcd",
                     optional_text(report->vcd.count ? s->vcd : NULL));
}
