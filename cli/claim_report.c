#include "cli/claim_report.h"

enum { LABEL_WIDTH = 13, MOST_PORTS_SHOWN = 12, MOST_EXCLUDED_SHOWN = 8, MOST_ASSUMPTIONS_SHOWN = 20 };

report report_new(pool *p) { return (report){p, {.pool = p}, json_owned(p, json_object())}; }

void report_print(report *r, bool as_json) {
    if (as_json)
        print_json(r->pool, json_incref(r->json));
    else
        print_text(&r->text);
}

void report_label(report *r, const char *label) {
    text_printf(&r->text, "  %-*s", LABEL_WIDTH, *label ? pool_printf(r->pool, "%s:", label) : "");
}

static void put_remainder(report *r, size_t count, size_t shown) {
    if (count <= shown) return;
    report_label(r, "");
    text_printf(&r->text, "and %zu more (--json lists all)\n", count - shown);
}

json_t *report_names(report *r, const netlist *n, const u32_vec *nodes, node_id offset, size_t most) {
    json_t *names = json_array();
    for (size_t i = 0; i < nodes->count; i++) {
        const char *name = node_name(n, nodes->at[i] - offset);
        json_array_append_new(names, json_text(name));
        if (i >= most) continue;
        text_put(&r->text, i ? ", " : "");
        text_printable(&r->text, name);
    }
    if (nodes->count > most) text_printf(&r->text, " and %zu more", nodes->count - most);
    text_char(&r->text, '\n');
    return names;
}

void report_fault_rules(report *r, const fault_rules *faults, size_t sites) {
    static const char *const meanings[FAULT_KINDS] = {
        [FAULT_SET] = "a glitch", [FAULT_FLIP] = "an inverted value", [FAULT_SEU] = "an upset cell"};
    report_label(r, "faults");
    text_printf(&r->text, "%s (%s) at any of %zu site%s, at least k = %u cycle%s apart, from cycle %u on\n",
                fault_kind_names[faults->model], meanings[faults->model], sites, plural(sites), faults->k,
                plural(faults->k), faults->quiet);
    json_object_update_new(r->json, json_pack("{ss sI sI sI}", "model", fault_kind_names[faults->model], "k",
                                              (json_int_t)faults->k, "quiet_cycles", (json_int_t)faults->quiet, "sites",
                                              (json_int_t)sites));
}

void report_assumptions(report *r, const string_vec *assumptions) {
    for (size_t i = 0; i < assumptions->count && i < MOST_ASSUMPTIONS_SHOWN; i++) {
        report_label(r, i ? "" : "assumes");
        text_printable(&r->text, assumptions->at[i]);
        text_char(&r->text, '\n');
    }
    put_remainder(r, assumptions->count, MOST_ASSUMPTIONS_SHOWN);
    json_object_set_new(r->json, "assumptions", json_texts(*assumptions));
}

static void put_port(report *r, const char *label, size_t position, const char *name, const char *arrow,
                     string_vec ports, json_t *map) {
    json_array_append_new(map, json_pack("{so so}", "source", json_text(name), "hardened", json_texts(ports)));
    if (position >= MOST_PORTS_SHOWN) return;
    report_label(r, position ? "" : label);
    text_printable(&r->text, name);
    for (size_t j = 0; j < ports.count; j++) {
        text_put(&r->text, j ? ", " : arrow);
        text_printable(&r->text, ports.at[j]);
    }
    text_put(&r->text, ports.count ? "\n" : " (not connected)\n");
}

static void report_inputs(report *r, const contract *c) {
    static const char *const others[] = {"free", "held low", "held high"}, *const keys[] = {"free_inputs", "low_inputs",
                                                                                            "high_inputs"};
    size_t count = c->source->inputs.count;
    string_vec *fed = NEW_ARRAY(r->pool, string_vec, count);
    u32_vec unfed[COUNT_OF(others)] = {0};
    for (size_t i = 0; i < c->feeds.count; i++)
        if (c->feeds.at[i] < count)
            vec_push(r->pool, &fed[c->feeds.at[i]], node_name(c->hardened, c->hardened->inputs.at[i]));
        else
            vec_push(r->pool, &unfed[FEED_FREE - c->feeds.at[i]], c->hardened->inputs.at[i]);
    json_t *map = json_array();
    json_object_set_new(r->json, "inputs", map);
    for (size_t i = 0; i < count; i++)
        put_port(r, "inputs", i, node_name(c->source, c->source->inputs.at[i]), " -> ", fed[i], map);
    put_remainder(r, count, MOST_PORTS_SHOWN);
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (!unfed[i].count) continue;
        report_label(r, others[i]);
        json_object_set_new(r->json, keys[i], report_names(r, c->hardened, &unfed[i], 0, MOST_PORTS_SHOWN));
    }
}

static void report_outputs(report *r, const contract *c) {
    json_t *map = json_array();
    json_object_set_new(r->json, "outputs", map);
    for (size_t i = 0; i < c->delivers.count; i++) {
        const delivery *d = &c->delivers.at[i];
        string_vec ports = {0};
        for (uint32_t j = 0; j < d->count; j++) vec_push(r->pool, &ports, output_name(c->hardened, d->ports[j]));
        put_port(r, "outputs", i, output_name(c->source, i), d->count > 1 ? " <- two of " : " <- ", ports, map);
    }
    put_remainder(r, c->delivers.count, MOST_PORTS_SHOWN);
}

/* A user who takes one of these for protected would be wrong. */
static void report_ignored_outputs(report *r, const contract *c) {
    bool *checked = NEW_ARRAY(r->pool, bool, c->hardened->outputs.count);
    vec_each (d, &c->delivers)
        for (uint32_t j = 0; j < d->count; j++) checked[d->ports[j]] = true;
    string_vec names = {0};
    for (size_t i = 0; i < c->hardened->outputs.count; i++)
        if (!checked[i]) vec_push(r->pool, &names, output_name(c->hardened, i));
    json_object_set_new(r->json, "ignored_outputs", json_texts(names));
    if (!names.count) return;
    report_label(r, "ignored");
    for (size_t i = 0; i < names.count && i < MOST_PORTS_SHOWN; i++) {
        text_put(&r->text, i ? ", " : "");
        text_printable(&r->text, names.at[i]);
    }
    text_put(&r->text, " (no output of the source)\n");
    put_remainder(r, names.count, MOST_PORTS_SHOWN);
}

void report_contract(report *r, const contract *c) {
    static const char *const timings[SCHEME_COUNT] = {
        "each output is right in its own cycle", "each output is right in its own cycle",
        "inputs are held for 3 cycles, and each output is right in two of them",
        "inputs are held for 2 cycles, and the outputs of source cycle i are right in cycle 2i+3"};
    report_label(r, "scheme");
    text_printf(&r->text, "%s: %s\n", schemes[c->scheme].name, timings[c->scheme]);
    json_object_set_new(r->json, "scheme", json_string(schemes[c->scheme].name));
    const bool *struck = contract_targets(r->pool, c);
    size_t sites = 0;
    for (node_id id = 0; id < netlist_size(c->hardened); id++) sites += struck[id];
    report_fault_rules(r, &c->faults, sites);
    report_inputs(r, c);
    report_outputs(r, c);
    report_ignored_outputs(r, c);
    if (c->excluded.count) report_label(r, "excluded");
    json_object_set_new(r->json, "excluded",
                        c->excluded.count ? report_names(r, c->hardened, &c->excluded, 0, MOST_EXCLUDED_SHOWN)
                                          : json_array());
    report_assumptions(r, &c->assumptions);
    bool inputs_struck = c->strike_inputs && c->faults.model != FAULT_SEU;
    const char *uncovered = pool_printf(r->pool, "the clock, configuration memory, %s%stwo faults closer than k",
                                        c->faults.model == FAULT_SEU ? "faults in gates, " : "",
                                        inputs_struck ? "" : "faults on the input ports, ");
    report_label(r, "not covered");
    text_printf(&r->text, "%s\n", uncovered);
    json_object_update_new(r->json, json_pack("{sb ss}", "strike_inputs", c->strike_inputs, "not_covered", uncovered));
}
