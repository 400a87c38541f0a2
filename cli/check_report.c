#include "cli/check_report.h"

#include <string.h>

enum { MOST_NAMES_SHOWN = 8, MOST_OPEN_SHOWN = 20, WIDEST_NAME = 32 };

void report_repair(report *r, uint32_t repair, size_t sites) {
    json_object_set_new(r->json, "repair_cycles", repair == REPAIR_UNKNOWN ? json_null() : json_integer(repair));
    if (!sites) return;
    report_label(r, "repair");
    if (repair == REPAIR_UNKNOWN)
        text_put(
            &r->text,
            "the state may never be repaired: faults are masked, but no return to the fault-free state is proved\n");
    else
        text_printf(&r->text, "the state is repaired at most %u cycle%s after a fault\n", repair, plural(repair));
}

static json_t *report_fault(report *r, const contract *c, const reported_fault *each) {
    const char *site = node_name(c->hardened, each->site);
    report_label(r, "fault");
    text_printf(&r->text, "cycle %u: %s at ", each->cycle, c->faults.model == FAULT_SET ? "a glitch" : "a flip");
    text_printable(&r->text, site);
    text_char(&r->text, '\n');
    /* Where synthesis has merged copies, the one that is left has all their names. */
    u32_vec aliases = netlist_aliases(r->text.pool, c->hardened, each->site);
    json_t *other_names = NULL;
    if (aliases.count) {
        report_label(r, "");
        text_put(&r->text, "the same signal: ");
        other_names = report_names(r, c->hardened, &aliases, 0, MOST_NAMES_SHOWN);
    }
    report_label(r, "");
    text_put(&r->text, each->latched_wrongly.count ? "latched wrongly: " : "no cell latched wrongly");
    return json_pack("{so so sI so}", "site", json_text(site), "aliases", other_names ? other_names : json_array(),
                     "cycle", (json_int_t)each->cycle, "latched_wrongly",
                     report_names(r, c->hardened, &each->latched_wrongly, 0, MOST_NAMES_SHOWN));
}

static json_t *report_loss(report *r, const contract *c, const counterexample *s) {
    const char *output = output_name(c->source, s->lost_output);
    json_t *samples = json_array();
    report_label(r, "lost");
    text_put(&r->text, "output ");
    text_printable(&r->text, output);
    text_printf(&r->text, " of source cycle %u should be %d, but", s->source_cycle, s->expected);
    vec_each (sample, &s->samples) {
        text_put(&r->text, sample == s->samples.at ? " " : ", ");
        text_printable(&r->text, sample->port);
        text_printf(&r->text, " is %s", sample->value == LEVEL_GLITCH ? "a glitch" : sample->value ? "1" : "0");
        if (sample == &vec_last(&s->samples) || sample[1].cycle != sample->cycle)
            text_printf(&r->text, " in cycle %u", sample->cycle);
        json_array_append_new(samples,
                              json_pack("{so sI ss}", "port", json_text(sample->port), "cycle",
                                        (json_int_t)sample->cycle, "value", (char[]){level_char(sample->value), 0}));
    }
    text_char(&r->text, '\n');
    return json_pack("{so sI si so}", "output", json_text(output), "source_cycle", (json_int_t)s->source_cycle,
                     "expected", s->expected, "samples", samples);
}

static json_t *report_stimulus(report *r, const netlist *n, const counterexample *s) {
    json_t *inputs = json_array();
    size_t width = 0;
    vec_each (input, &n->inputs)
        if (strlen(node_name(n, *input)) > width && strlen(node_name(n, *input)) <= WIDEST_NAME)
            width = strlen(node_name(n, *input));
    bool any_idle = false, any_shown = false;
    for (size_t i = 0; i < n->inputs.count; i++) {
        const char *name = node_name(n, n->inputs.at[i]), *bits = text_string(&s->inputs[i]);
        json_array_append_new(inputs, json_pack("{so ss}", "port", json_text(name), "values", bits));
        bool idle = !strchr(bits, '1') && n->inputs.count > MOST_NAMES_SHOWN;
        any_idle |= idle;
        if (idle) continue;
        report_label(r, any_shown ? "" : "stimulus");
        text_printable(&r->text, name);
        text_printf(&r->text, "%*s %s%s\n", strlen(name) < width ? (int)(width - strlen(name)) : 0, "", bits,
                    any_shown ? "" : "  (from cycle 0)");
        any_shown = true;
    }
    if (any_idle) {
        report_label(r, any_shown ? "" : "stimulus");
        text_printf(&r->text, "all %sinputs are 0\n", any_shown ? "other " : "");
    }
    return inputs;
}

void report_counterexample(report *r, const contract *c, const counterexample *s) {
    json_t *run = json_object(), *faults = json_array();
    json_object_set_new(r->json, "run", run);
    json_object_set_new(run, "faults", faults);
    vec_each (each, &s->faults) json_array_append_new(faults, report_fault(r, c, each));
    if (!s->faults.count) {
        report_label(r, "fault");
        text_put(&r->text, "none: the circuits differ without any fault\n");
    }
    if (!s->faults.count && c->assumptions.count) {
        report_label(r, "");
        text_put(&r->text,
                 "that may be because of a start value or an x constant that was made up; see the assumptions below\n");
    }
    json_object_set_new(run, "lost", report_loss(r, c, s));
    json_object_set_new(run, "never_repaired", json_boolean(s->never_repaired));
    if (s->never_repaired) {
        report_label(r, "repair");
        text_put(&r->text, "the first upset is never repaired while the inputs are held, so it waits for the next "
                           "fault, however late\n");
    }
    json_object_set_new(run, "inputs", report_stimulus(r, c->hardened, s));
}

static void report_open_sites(report *r, const monitored *m, const u32_vec *open) {
    report_label(r, "open");
    text_printf(&r->text, "%zu site%s: ", open->count, plural(open->count));
    json_object_set_new(r->json, "open_sites", report_names(r, m->problem.net, open, 0, MOST_OPEN_SHOWN));
}

void report_undecided(report *r, const monitored *m, const check_result *result) {
    json_object_update_new(
        r->json, json_pack("{ss sb}", "reason", result->reason, "fault_free_proved", result->fault_free_safe));
    size_t proved = problem_sites(r->pool, &m->problem).count - result->open_sites.count;
    report_label(r, "proved");
    if (!result->fault_free_safe) {
        text_put(&r->text, "nothing yet, not even that the circuits agree without faults; all sites are open\n");
        return;
    }
    text_printf(&r->text, "the circuits agree without faults, and faults at %zu site%s are masked\n", proved,
                plural(proved));
    report_open_sites(r, m, &result->open_sites);
}

void report_least_k(report *r, const least_k *found, uint32_t most_k) {
    report_label(r, "least k");
    if (found->masked && least_k_is_exact(found))
        text_printf(&r->text, "%u\n", found->masked);
    else if (found->masked)
        text_printf(&r->text, "from %u to %u; only %u is proved masked\n", found->refuted + 1, found->masked,
                    found->masked);
    else if (found->refuted == UINT32_MAX)
        text_put(&r->text, "none: the run below needs no second fault\n");
    else if (found->refuted >= most_k)
        text_printf(&r->text, "none up to %u\n", most_k);
    else
        text_printf(&r->text, "undecided; at least %u\n", found->refuted + 1);
    json_object_update_new(
        r->json, json_pack("{so so so}", "least_k",
                           found->masked && least_k_is_exact(found) ? json_integer(found->masked) : json_null(),
                           "smallest_masked_k", found->masked ? json_integer(found->masked) : json_null(),
                           "largest_refuted_k", json_integer(found->refuted < most_k ? found->refuted : most_k)));
}

static void report_cause(report *r, const netlist *n, const unprotected_sites *found, cause why, json_t *list) {
    static const char *const keys[CAUSE_COUNT] = {"", "at-once", "latched", "second-fault"};
    static const char *const phrases[CAUSE_COUNT] = {"", "one fault reaches an output in its own cycle",
                                                     "one fault is latched, and an output is lost later",
                                                     "a fault is not repaired before a second one comes"};
    name_table *modules = names_new(r->pool);
    bool has_blocks = netlist_has_blocks(n);
    VEC(u32_vec) members = {0};
    size_t count = 0;
    for (node_id id = 0; id < netlist_size(n); id++) {
        if (found->causes[id] != why) continue;
        const char *holder = node_module(r->pool, n, id, has_blocks);
        name_id module = names_add(modules, *holder ? holder : "(top)");
        while (members.count < module) vec_push(r->pool, &members, (u32_vec){0});
        vec_push(r->pool, &members.at[module - 1], id);
        count++;
    }
    if (count) text_printf(&r->text, "    %s (%zu site%s)\n", phrases[why], count, plural(count));
    for (name_id module = 1; module <= members.count; module++) {
        text_put(&r->text, "      in ");
        text_printable(&r->text, names_text(modules, module));
        text_put(&r->text, ": ");
        json_array_append_new(list, json_pack("{ss so so}", "cause", keys[why], "module",
                                              json_text(names_text(modules, module)), "sites",
                                              report_names(r, n, &members.at[module - 1], 0, SIZE_MAX)));
    }
}

void report_unprotected(report *r, const monitored *m, const unprotected_sites *found) {
    json_t *list = json_array();
    json_object_update_new(r->json, json_pack("{so sb}", "unprotected", list, "unprotected_complete", found->complete));
    report_label(r, "unprotected");
    text_printf(&r->text, "%zu site%s%s\n", found->count, plural(found->count),
                found->complete ? "; runs that spare these are proved masked" : " so far");
    for (cause why = CAUSE_AT_ONCE; why < CAUSE_COUNT; why++) report_cause(r, m->problem.net, found, why, list);
    if (found->open_sites.count) report_open_sites(r, m, &found->open_sites);
}
