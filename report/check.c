/* The report of a check: the verdict, then the failing run, the time of repair or what is still open. */
#include <string.h>

#include "faultsem/excuses.h"
#include "report/results.h"

enum { MOST_NAMES_SHOWN = 8, MOST_OPEN_SHOWN = 20, WIDEST_NAME = 32 };

/* The bits of one register or memory are named once, as "mem[*] (64)". */
static string_vec name_registers(pool *p, string_vec cells) {
    name_table *stems = names_new(p);
    string_vec names = {0};
    u32_vec counts = {0};
    vec_each (cell, &cells) {
        size_t length = strlen(*cell);
        for (const char *open; length && (*cell)[length - 1] == ']' && (open = memrchr(*cell, '[', length));)
            length = (size_t)(open - *cell);
        const char *stem = pool_printf(p, "%.*s[*]", (int)length, *cell);
        size_t number = names_add(stems, stem) - 1;
        if (number == names.count) {
            vec_push(p, &names, *cell);
            vec_push(p, &counts, 1);
        } else {
            names.at[number] = pool_printf(p, "%s (%u)", stem, ++counts.at[number]);
        }
    }
    return names;
}

static void report_unrepaired(report *r, const netlist *n, const u32_vec *unrepaired) {
    string_vec cells = node_names(r->pool, n, unrepaired);
    report_set(r, "{so}", "unrepaired_cells", json_texts(cells));
    if (cells.count)
        report_line(r, "piles up", "in %zu cell%s, where an upset is outvoted but may stay for ever: %s", cells.count,
                    plural(cells.count), list_text(r->pool, name_registers(r->pool, cells), ", ", MOST_OPEN_SHOWN));
}

static void report_repair(report *r, const problem *q, const check_result *result, size_t sites) {
    uint32_t repair = result->repair;
    bool in_ticks = q->ticks.count && repair != REPAIR_UNKNOWN && repair > 1;
    report_set(r, "{so}", "repair_cycles", repair == REPAIR_UNKNOWN || in_ticks ? json_null() : json_integer(repair));
    if (in_ticks) report_set(r, "{sI}", "repair_rounds", (json_int_t)repair - 1);
    if (sites && repair == REPAIR_UNKNOWN)
        report_line(
            r, "repair",
            "the state may never be repaired: faults are masked, but no return to the fault-free state is proved");
    else if (in_ticks)
        report_line(r, "repair", "the state is repaired once every clock has ticked after a fault%s",
                    repair > 2 ? pool_printf(r->pool, ", %u times over", repair - 1) : "");
    else if (sites)
        report_line(r, "repair", "the state is repaired at most %u cycle%s after a fault", repair, plural(repair));
    report_unrepaired(r, q->net, &result->unrepaired);
}

/* Of the faults of one cycle, the last tells what they have made the cells latch. */
static json_t *report_fault(report *r, const contract *c, const reported_fault *f, bool is_last) {
    const char *site = node_name(c->hardened, f->site);
    report_line(r, "fault", "cycle %u: %s at %s", f->cycle, c->faults.model == FAULT_SET ? "a glitch" : "a flip", site);
    /* Where synthesis has merged copies, the one that is left has all their names. */
    u32_vec same = netlist_aliases(r->pool, c->hardened, f->site);
    string_vec aliases = node_names(r->pool, c->hardened, &same);
    string_vec wrong = node_names(r->pool, c->hardened, &f->latched_wrongly);
    if (aliases.count) report_line(r, "", "the same signal: %s", list_text(r->pool, aliases, ", ", MOST_NAMES_SHOWN));
    return json_pack("{so so sI so}", "site", json_text(site), "aliases", json_texts(aliases), "cycle",
                     (json_int_t)f->cycle, "latched_wrongly",
                     !is_last ? json_texts(wrong)
                              : report_names(r, "", wrong.count ? "latched wrongly: " : "no cell latched wrongly",
                                             wrong, MOST_NAMES_SHOWN));
}

static json_t *report_loss(report *r, const contract *c, const counterexample *s) {
    const char *output = output_name(c->source, s->lost_output);
    json_t *samples = json_array();
    report_label(r, "lost");
    put_words(&r->text, "output %s of source cycle %u should be %d, but", output, s->source_cycle, s->expected);
    vec_each (sample, &s->samples) {
        const char value[] = {level_char(sample->value), 0};
        put_words(&r->text, "%s %s is %s", sample == s->samples.at ? "" : ",", sample->port,
                  sample->value == LEVEL_GLITCH ? "a glitch" : value);
        if (sample == &vec_last(&s->samples) || sample[1].cycle != sample->cycle)
            text_printf(&r->text, " in cycle %u", sample->cycle);
        json_array_append_new(samples, json_pack("{so sI ss}", "port", json_text(sample->port), "cycle",
                                                 (json_int_t)sample->cycle, "value", value));
    }
    text_char(&r->text, '\n');
    return json_pack("{so sI si so}", "output", json_text(output), "source_cycle", (json_int_t)s->source_cycle,
                     "expected", s->expected, "samples", samples);
}

static json_t *report_stimulus(report *r, const netlist *n, const counterexample *s) {
    json_t *inputs = json_array();
    string_vec names = node_names(r->pool, n, &n->inputs), lines = {0};
    size_t width = 0;
    vec_each (name, &names)
        if (strlen(*name) > width && strlen(*name) <= WIDEST_NAME) width = strlen(*name);
    for (size_t i = 0; i < names.count; i++) {
        const char *bits = text_string(&s->inputs[i]), *note = lines.count ? "" : "  (from cycle 0)";
        json_array_append_new(inputs, json_pack("{so ss}", "port", json_text(names.at[i]), "values", bits));
        if (strchr(bits, '1') || names.count <= MOST_NAMES_SHOWN)
            vec_push(r->pool, &lines, pool_printf(r->pool, "%-*s %s%s", (int)width, names.at[i], bits, note));
    }
    if (lines.count < names.count)
        vec_push(r->pool, &lines, lines.count ? "all other inputs are 0" : "all inputs are 0");
    report_lines(r, "stimulus", lines, SIZE_MAX);
    return inputs;
}

static void report_counterexample(report *r, const contract *c, const counterexample *s) {
    json_t *run = json_object(), *faults = json_array();
    report_set(r, "{so}", "run", run);
    json_object_set_new(run, "faults", faults);
    vec_each (f, &s->faults)
        json_array_append_new(faults, report_fault(r, c, f, f == &vec_last(&s->faults) || f[1].cycle != f->cycle));
    if (!s->faults.count) report_line(r, "fault", "none: the circuits differ without any fault");
    if (!s->faults.count && c->made_up.count)
        report_line(
            r, "", "that may be because of a start value or an x constant that was made up; see the assumptions below");
    if (c->start.unknown.count) {
        string_vec ones = node_names(r->pool, c->hardened, &s->powered_up_at_1);
        json_object_set_new(run, "powered_up_at_1",
                            report_names(r, "power-up",
                                         ones.count ? "cells without a start value hold 0, but for "
                                                    : "cells without a start value hold 0",
                                         ones, MOST_NAMES_SHOWN));
    }
    json_object_set_new(run, "lost", report_loss(r, c, s));
    if (has_alarms(c))
        report_line(r, "alarm", "none is raised up to cycle %u", vec_last(&s->samples).cycle + c->excuses.within);
    json_object_set_new(run, "never_repaired", json_boolean(s->never_repaired));
    if (s->never_repaired)
        report_line(r, "repair",
                    "the first upset is never repaired while the inputs are held, so it waits for the next fault, "
                    "however late; --max-faults 1 asks about a single fault");
    json_object_set_new(run, "inputs", report_stimulus(r, c->hardened, s));
}

static void report_open_sites(report *r, const netlist *n, const u32_vec *open) {
    const char *lead = pool_printf(r->pool, "%zu site%s: ", open->count, plural(open->count));
    report_set(r, "{so}", "open_sites", report_names(r, "open", lead, node_names(r->pool, n, open), MOST_OPEN_SHOWN));
}

static void report_undecided(report *r, const netlist *n, size_t sites, const check_result *result) {
    report_set(r, "{sb}", "fault_free_proved", result->fault_free_safe);
    if (!result->fault_free_safe) {
        report_line(r, "proved", "nothing yet, not even that the circuits agree without faults; all sites are open");
        return;
    }
    size_t proved = sites - result->open_sites.count;
    report_line(r, "proved", "the circuits agree without faults, and faults at %zu site%s are masked", proved,
                plural(proved));
    report_open_sites(r, n, &result->open_sites);
}

static void report_least_k(report *r, const least_k *found, uint32_t most_k) {
    bool exact = found->masked && least_k_is_exact(found);
    if (exact)
        report_line(r, "least k", "%u", found->masked);
    else if (found->masked)
        report_line(r, "least k", "from %u to %u; only %u is proved masked", found->refuted + 1, found->masked,
                    found->masked);
    else if (found->refuted == UINT32_MAX)
        report_line(r, "least k", "none: the run below needs no second fault");
    else if (found->refuted >= most_k)
        report_line(r, "least k", "none up to %u", most_k);
    else
        report_line(r, "least k", "undecided; at least %u", found->refuted + 1);
    report_set(r, "{so so so}", "least_k", exact ? json_integer(found->masked) : json_null(), "smallest_masked_k",
               found->masked ? json_integer(found->masked) : json_null(), "largest_refuted_k",
               json_integer(found->refuted < most_k ? found->refuted : most_k));
}

static void report_cause(report *r, const problem *q, const unprotected_sites *found, cause why, json_t *list) {
    const netlist *n = q->net;
    static const char *const keys[CAUSE_COUNT] = {"", "at-once", "latched", "second-fault"};
    static const char *const phrases[CAUSE_COUNT] = {"", "one fault reaches an output in its own cycle",
                                                     "one fault is latched, and an output is lost later",
                                                     "a fault is not repaired before a second one comes"};
    name_table *modules = names_new(r->pool);
    bool has_blocks = netlist_has_blocks(n);
    VEC(string_vec) members = {0};
    size_t count = 0;
    for (node_id id = 0; id < netlist_size(n); id++) {
        if (found->causes[id] != why) continue;
        const char *holder = node_module(r->pool, n, id, has_blocks);
        name_id module = names_add(modules, *holder ? holder : "(top)");
        while (members.count < module) vec_push(r->pool, &members, (string_vec){0});
        vec_push(r->pool, &members.at[module - 1], node_name(n, id));
        count++;
    }
    bool is_joint = why == CAUSE_SECOND_FAULT && q->faults.at_once > 1;
    if (count)
        put_line(&r->text, "    %s (%zu site%s)",
                 is_joint ? "a fault loses an output together with others" : phrases[why], count, plural(count));
    vec_each (sites, &members) {
        const char *module = names_text(modules, (name_id)(sites - members.at) + 1);
        put_line(&r->text, "      in %s: %s", module, list_text(r->pool, *sites, ", ", SIZE_MAX));
        json_array_append_new(list, json_pack("{ss so so}", "cause", keys[why], "module", json_text(module), "sites",
                                              json_texts(*sites)));
    }
}

static void report_unprotected(report *r, const problem *q, const unprotected_sites *found) {
    json_t *list = json_array();
    report_set(r, "{so sb}", "unprotected", list, "unprotected_complete", found->complete);
    report_line(r, "unprotected", "%zu site%s%s", found->count, plural(found->count),
                found->complete ? "; runs that spare these are proved masked" : " so far");
    size_t others = found->count - found->cells - found->feeding_gates;
    if (found->cells && found->cells < found->count)
        report_line(r, "", "%zu flip-flop%s, %zu gate%s with no way out but into those, and %zu other%s", found->cells,
                    plural(found->cells), found->feeding_gates, plural(found->feeding_gates), others, plural(others));
    report_set(r, "{s{sI sI sI}}", "unprotected_kinds", "flip_flops", (json_int_t)found->cells, "feeding_gates",
               (json_int_t)found->feeding_gates, "others", (json_int_t)others);
    for (cause why = CAUSE_AT_ONCE; why < CAUSE_COUNT; why++) report_cause(r, q, found, why, list);
    if (found->open_sites.count) report_open_sites(r, q->net, &found->open_sites);
}

static void report_rest(report *r, const char *path, const masking_result *result) {
    bool is_written = result->rest_is_certified || result->main.found.result.verdict == VERDICT_MASKED;
    if (is_written)
        report_line(r, "the rest", "%zu site%s masked, validated by ftx-verifier; the certificate is %s",
                    result->sites - result->unprotected.count, plural(result->sites - result->unprotected.count), path);
    else
        report_line(r, "the rest", "not proved masked, so %s is not written", path);
    report_set(r, "{so}", "rest_certificate", json_text_or_null(is_written ? path : NULL));
}

static void report_evidence(report *r, const check_result *result, const char *certificate) {
    report_line(r, "engine", "%s: %s", engine_names[result->engine], result->method);
    if (certificate)
        report_line(r, "validated", "yes, by ftx-verifier; the certificate is %s", certificate);
    else
        report_line(r, "validated", "no (--cert FILE has the Coq-extracted verifier validate this)");
    report_set(r, "{ss ss sb so}", "engine", engine_names[result->engine], "method", result->method, "validated",
               certificate != NULL, "certificate", json_text_or_null(certificate));
}

report report_check(pool *p, const masking_request *request, const masking_result *result) {
    static const int statuses[VERDICT_COUNT] = {EXIT_UNDECIDED, EXIT_YES, EXIT_NO};
    report r = report_new(p, statuses[result->answer]);
    const char *reason = result->reason;
    put_line(&r.text, "%s%s%s", verdict_names[result->answer], reason ? ": " : "", reason ? reason : "");
    report_set(&r, "{ss so*}", "verdict", verdict_names[result->answer], "reason", reason ? json_text(reason) : NULL);
    if (result->cut_short) return r;
    const check_result *decided = &result->main.found.result;
    const contract *c = &result->main.contract;
    const netlist *n = result->main.monitor.problem.net;
    if (request->most_k) report_least_k(&r, &result->main.found, request->most_k);
    if (decided->verdict == VERDICT_MASKED && !has_alarms(c))
        report_repair(&r, &result->main.monitor.problem, decided, result->sites);
    if (decided->verdict == VERDICT_NOT_MASKED) report_counterexample(&r, c, &result->run);
    if (result->unprotected.causes) report_unprotected(&r, &result->main.monitor.problem, &result->unprotected);
    if (request->rest_certificate) report_rest(&r, request->rest_certificate, result);
    if (decided->verdict == VERDICT_UNDECIDED && !decided->inexact) report_undecided(&r, n, result->sites, decided);
    /* `check --tmr design.v` is easily taken for a check of a design that has TMR already. */
    bool hardened_here = c->scheme != SCHEME_NONE && request->files.source && !request->files.hardened;
    report_set(&r, "{sb}", "hardened_by_check", hardened_here);
    if (hardened_here)
        report_line(&r, "circuit", "what 'ftx transform --%s' makes of %s, not that file itself",
                    schemes[c->scheme].name, request->files.source);
    report_contract(&r, c, result->later_resets);
    if (decided->verdict != VERDICT_UNDECIDED) report_evidence(&r, decided, request->certificate);
    return r;
}
