/* The report of a run of assertions: a line for each, with its counterexample and its count of failures. */
#include "report/results.h"

enum { MOST_UNKNOWNS_SHOWN = 8, MOST_ASSUMPTIONS_SHOWN = 10 };

static const char *const verdicts[] = {
    [EXIT_YES] = "proved", [EXIT_NO] = "refuted", [EXIT_BAD_INPUT] = "error", [EXIT_UNDECIDED] = "undecided"};
static const outcome worst_first[] = {OUTCOME_ERROR,     OUTCOME_FALSE,  OUTCOME_UNKNOWN, OUTCOME_UNREACHABLE,
                                      OUTCOME_UNDECIDED, OUTCOME_PROVED, OUTCOME_COVERED};
static const char not_covered_for_ever[] = "faults that an assertion does not state";
static const char not_covered[] = "cycles after an assertion's last, and faults that it does not state";
static const char trusted[] = "the compilation of design and assertions to a circuit";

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
    put_words(out, "    %s:%zu:", c->where.file, c->where.line);
    if (c->where.column) text_printf(out, "%zu:", c->where.column);
    put_line(out, " in cycle %u, %s", c->cycle, c->explanation);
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
        put_words(out, "%s%s", i ? ", " : "    it depends on what the assertion leaves unknown; here ",
                  c->depends_on.at[i]);
    if (c->depends_on.count > MOST_UNKNOWNS_SHOWN)
        text_printf(out, ", and %zu more", c->depends_on.count - MOST_UNKNOWNS_SHOWN);
    if (c->depends_on.count)
        text_char(out, '\n');
    else if (r->outcome == OUTCOME_UNKNOWN)
        text_put(out, "    this run fails; whether any values of the unknowns would pass could not be settled\n");
    if (c->needs_reset)
        text_put(out,
                 "    it fails only if a reset comes again; rule that out in the antecedent, or give --reset-once\n");
}

static void put_coverage(text *out, const coverage *c) {
    if (c->reason) text_printf(out, "    assignments not counted: %s\n", c->reason);
    if (c->admitted)
        text_printf(out, "    %s of %s assignments fail (%s false, %s unknown): coverage %s%%\n", c->failing,
                    c->admitted, c->surely, c->unknown, c->percent_passing);
}

/* 0 for a run without an end. */
static uint32_t cycles_of(const assertion_result *r) {
    return r->prefix ? r->prefix->cycles : r->assertion->is_endless ? 0 : r->assertion->cycles;
}

static void put_result(text *out, const assertion_result *r, bool certificate_wanted) {
    const assertion *a = r->assertion;
    put_words(out, "%-9s %s: ", r->outcome == OUTCOME_UNKNOWN ? "fails" : outcome_names[r->outcome], a->name);
    uint32_t cycles = cycles_of(r);
    if (cycles)
        text_printf(out, "%u cycle%s", cycles, plural(cycles));
    else
        text_put(out, "all cycles");
    if (a->from_reset) text_put(out, " from reset");
    if (a->faults.count) text_printf(out, ", %zu fault%s", a->faults.count, plural(a->faults.count));
    if (r->idle_faults.count) text_printf(out, " (%zu never triggered)", r->idle_faults.count);
    if (r->is_idle) text_put(out, " (never reached)");
    if (r->dies_within) text_printf(out, " (no run keeps its assumptions for %u cycles)", r->dies_within);
    if (!has_run(r->outcome)) put_words(out, "; %s%s", has_proof(r->outcome) ? "by " : "", r->method);
    if (r->certificate.count)
        text_put(out, "; validated");
    else if (r->outcome == OUTCOME_PROVED && (r->swept || certificate_wanted))
        text_put(out, "; no certificate");
    text_char(out, '\n');
    if (is_failure(r->outcome)) put_failure(out, r);
    put_coverage(out, &r->coverage);
}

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
    return json_pack("{sosisisisosososb}", "variables", variables, "line", (int)c->where.line, "column",
                     (int)c->where.column, "cycle", (int)c->cycle, "explanation", json_text(c->explanation),
                     "fault_cycles", faults, "depends_on", json_texts(c->depends_on), "needs_reset", c->needs_reset);
}

static json_t *coverage_json(const coverage *c) {
    if (!c->admitted) return json_pack("{so}", "reason", json_text(c->reason));
    return json_pack("{ssssssssss}", "admitted", c->admitted, "failing", c->failing, "false", c->surely, "unknown",
                     c->unknown, "coverage_percent", c->percent_passing);
}

static json_t *result_json(const assertion_result *r) {
    const assertion *a = r->assertion;
    json_t *result = json_pack("{sosisssisbsisososbsb}", "name", json_text(a->name), "line", (int)a->where.line,
                               "outcome", outcome_names[r->outcome], "cycles", (int)cycles_of(r), "from_reset",
                               a->from_reset, "faults", (int)a->faults.count, "idle_faults",
                               numbers_json(&r->idle_faults, 1), is_verdict(r->outcome) ? "method" : "reason",
                               json_text(r->method), "swept", r->swept, "validated", r->certificate.count > 0);
    json_object_update_new(result, json_pack("{sbsbsi}", "endless", a->is_endless, "never_reached", r->is_idle,
                                             "assumptions_end_within", (int)r->dies_within));
    if (is_failure(r->outcome)) json_object_set_new(result, "counterexample", failure_json(r));
    if (r->coverage.admitted || r->coverage.reason) json_object_set_new(result, "count", coverage_json(&r->coverage));
    return result;
}

static int status_of(const assertion_results *all) {
    if (all->totals[OUTCOME_ERROR]) return EXIT_BAD_INPUT;
    if (all->totals[OUTCOME_FALSE] || all->totals[OUTCOME_UNKNOWN] || all->totals[OUTCOME_UNREACHABLE]) return EXIT_NO;
    return all->totals[OUTCOME_UNDECIDED] || all->certificate_stopped ? EXIT_UNDECIDED : EXIT_YES;
}

static void report_evidence(report *r, const assertions_request *request, const assertion_results *all) {
    size_t count = all->results.count, certified = 0;
    vec_each (result, &all->results) certified += result->certificate.count > 0;
    if (all->vcd.count) put_line(&r->text, "waveform: %s shows %s", request->vcd, all->shown->name);
    if (all->vcd_stopped) put_line(&r->text, "no waveform: %s", all->vcd_stopped);
    if (certified)
        put_line(&r->text, "validated: %s covers %zu of %zu assertion%s; %s is trusted", request->certificate,
                 certified, count, plural(count), trusted);
    else if (request->certificate)
        put_line(&r->text, "not validated: %s is not written, since no verdict has a certificate",
                 request->certificate);
    else
        put_line(&r->text, "not validated: --cert has the verifier check the result");
    if (all->certificate_stopped) put_line(&r->text, "certifying stopped: %s", all->certificate_stopped);
    report_set(r, "{ss sb so so}", "trusted", trusted, "validated", certified == count, "certificate",
               json_text_or_null(certified ? request->certificate : NULL), "vcd",
               json_text_or_null(all->vcd.count ? request->vcd : NULL));
}

report report_assertions(pool *p, const assertions_request *request, const assertion_results *all) {
    report r = report_new(p, status_of(all));
    text *out = &r.text;
    text_printf(out, "%s: %zu assertion%s", verdicts[r.status], all->results.count, plural(all->results.count));
    for (const outcome *o = worst_first; o < worst_first + COUNT_OF(worst_first) && r.status != EXIT_YES; o++)
        if (all->totals[*o])
            text_printf(out, ", %zu %s%s", all->totals[*o], *o == OUTCOME_ERROR ? "in " : "",
                        *o == OUTCOME_UNKNOWN ? "failing for some values of its unknowns" : outcome_names[*o]);
    text_put(out, "\n\n");
    json_t *results = json_array();
    const char *left_out = not_covered_for_ever;
    vec_each (result, &all->results)
        if (!result->assertion->is_endless) left_out = not_covered;
    report_set(&r, "{ss so so ss}", "verdict", verdicts[r.status], "assertions", results, "assumptions",
               json_texts(all->assumptions), "not_covered", left_out);
    vec_each (result, &all->results) {
        put_result(out, result, request->certificate != NULL);
        json_array_append_new(results, result_json(result));
    }
    text_char(out, '\n');
    for (size_t i = 0; i < all->assumptions.count && i < MOST_ASSUMPTIONS_SHOWN; i++)
        put_line(out, "assumes: %s", all->assumptions.at[i]);
    if (all->assumptions.count > MOST_ASSUMPTIONS_SHOWN)
        put_line(out, "assumes: %zu more, which --json lists", all->assumptions.count - MOST_ASSUMPTIONS_SHOWN);
    if (all->totals[OUTCOME_PROVED]) put_line(out, "not covered: %s", left_out);
    report_evidence(&r, request, all);
    return r;
}
