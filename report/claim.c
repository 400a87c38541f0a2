/* Says what a claim is about, for `check` and `verify`. Trusted: the user takes these words for the claim. */
#include "report/results.h"

enum { MOST_PORTS_SHOWN = 12, MOST_EXCLUDED_SHOWN = 8, MOST_ASSUMPTIONS_SHOWN = 20 };

static void report_fault_rules(report *r, const fault_rules *faults, size_t sites) {
    static const char *const meanings[] = {
        [FAULT_SET] = "a glitch", [FAULT_FLIP] = "an inverted value", [FAULT_SEU] = "an upset cell"};
    report_line(r, "faults", "%s (%s) at any of %zu site%s, at least k = %u cycle%s apart, from cycle %u on",
                fault_kind_names[faults->model], meanings[faults->model], sites, plural(sites), faults->k,
                plural(faults->k), faults->quiet);
    report_set(r, "{ss sI sI sI}", "model", fault_kind_names[faults->model], "k", (json_int_t)faults->k, "quiet_cycles",
               (json_int_t)faults->quiet, "sites", (json_int_t)sites);
}

static void report_assumptions(report *r, string_vec assumptions) {
    report_lines(r, "assumes", assumptions, MOST_ASSUMPTIONS_SHOWN);
    report_set(r, "{so}", "assumptions", json_texts(assumptions));
}

/* Adds one port of the source to the map, and returns its line. */
static const char *map_port(pool *p, json_t *map, const char *name, const char *arrow, string_vec ports) {
    json_array_append_new(map, json_pack("{so so}", "source", json_text(name), "hardened", json_texts(ports)));
    return pool_printf(p, "%s%s%s", name, ports.count ? arrow : " (not connected)",
                       list_text(p, ports, ", ", SIZE_MAX));
}

static void report_inputs(report *r, const contract *c) {
    static const char *const labels[] = {"free", "held low", "held high"};
    static const char *const keys[] = {"free_inputs", "low_inputs", "high_inputs"};
    pool *p = r->pool;
    size_t count = c->source->inputs.count;
    string_vec *fed = NEW_ARRAY(p, string_vec, count), unfed[COUNT_OF(labels)] = {0}, lines = {0};
    for (size_t i = 0; i < c->feeds.count; i++) {
        string_vec *names = c->feeds.at[i] < count ? &fed[c->feeds.at[i]] : &unfed[FEED_FREE - c->feeds.at[i]];
        vec_push(p, names, node_name(c->hardened, c->hardened->inputs.at[i]));
    }
    json_t *map = json_array();
    report_set(r, "{so}", "inputs", map);
    for (size_t i = 0; i < count; i++)
        vec_push(p, &lines, map_port(p, map, node_name(c->source, c->source->inputs.at[i]), " -> ", fed[i]));
    report_lines(r, "inputs", lines, MOST_PORTS_SHOWN);
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (unfed[i].count) report_set(r, "{so}", keys[i], report_names(r, labels[i], "", unfed[i], MOST_PORTS_SHOWN));
}

/* The ignored ones too: a user who takes one of those for protected would be wrong. */
static void report_outputs(report *r, const contract *c) {
    pool *p = r->pool;
    bool *checked = NEW_ARRAY(p, bool, c->hardened->outputs.count);
    string_vec lines = {0}, ignored = {0};
    json_t *map = json_array();
    report_set(r, "{so}", "outputs", map);
    vec_each (d, &c->delivers) {
        string_vec ports = {0};
        for (uint32_t j = 0; j < d->count; j++) {
            vec_push(p, &ports, output_name(c->hardened, d->ports[j]));
            checked[d->ports[j]] = true;
        }
        const char *arrow = d->count > 1 ? " <- two of " : " <- ";
        vec_push(p, &lines, map_port(p, map, output_name(c->source, lines.count), arrow, ports));
    }
    report_lines(r, "outputs", lines, MOST_PORTS_SHOWN);
    for (size_t i = 0; i < c->hardened->outputs.count; i++)
        if (!checked[i]) vec_push(p, &ignored, output_name(c->hardened, i));
    report_set(r, "{so}", "ignored_outputs", json_texts(ignored));
    size_t more = ignored.count > MOST_PORTS_SHOWN ? ignored.count - MOST_PORTS_SHOWN : 0;
    ignored.count -= more;
    if (ignored.count) report_line(r, "ignored", "%s (no output of the source)", list_text(p, ignored, ", ", SIZE_MAX));
    if (more) report_line(r, "", "and %zu more (--json lists all)", more);
}

void report_contract(report *r, const contract *c) {
    static const char *const timings[SCHEME_COUNT] = {
        "each output is right in its own cycle", "each output is right in its own cycle",
        "inputs are held for 3 cycles, and each output is right in two of them",
        "inputs are held for 2 cycles, and the outputs of source cycle i are right in cycle 2i+3"};
    report_line(r, "scheme", "%s: %s", schemes[c->scheme].name, timings[c->scheme]);
    report_set(r, "{ss}", "scheme", schemes[c->scheme].name);
    const bool *struck = contract_targets(r->pool, c);
    size_t sites = 0;
    for (node_id id = 0; id < netlist_size(c->hardened); id++) sites += struck[id];
    report_fault_rules(r, &c->faults, sites);
    report_inputs(r, c);
    report_outputs(r, c);
    string_vec excluded = node_names(r->pool, c->hardened, &c->excluded);
    report_set(r, "{so}", "excluded",
               excluded.count ? report_names(r, "excluded", "", excluded, MOST_EXCLUDED_SHOWN) : json_array());
    report_assumptions(r, c->assumptions);
    bool inputs_struck = c->strike_inputs && c->faults.model != FAULT_SEU;
    const char *uncovered = pool_printf(r->pool, "the clock, configuration memory, %s%stwo faults closer than k",
                                        c->faults.model == FAULT_SEU ? "faults in gates, " : "",
                                        inputs_struck ? "" : "faults on the input ports, ");
    report_line(r, "not covered", "%s", uncovered);
    report_set(r, "{sb ss}", "strike_inputs", c->strike_inputs, "not_covered", uncovered);
}

static report report_claim(pool *p, const validated_claim *part) {
    report r = report_new(p, EXIT_YES);
    const claim *c = &part->claim;
    const char *says = c->masked ? "masked" : "not masked";
    report_line(&r, "claim", "%s%s", says, c->contract ? "" : " (a bare problem: whether its output `bad` stays 0)");
    report_line(&r, "evidence", "%s", part->evidence);
    report_set(&r, "{ss ss so}", "verdict", says, "claim", c->contract ? "masking" : "problem", "evidence",
               json_text(part->evidence));
    if (c->contract) {
        report_contract(&r, c->contract);
        return r;
    }
    size_t sites = problem_sites(p, c->problem).count;
    if (sites) report_fault_rules(&r, &c->problem->faults, sites);
    report_assumptions(&r, c->assumptions);
    return r;
}

report report_verify(pool *p, const verify_request *request, const verify_result *result) {
    report r = report_validity(p, result->valid, result->objection);
    if (result->claims.objection) return r;
    report_set(&r, "{s[]}", "claims");
    vec_each (part, &result->claims.parts) {
        report own = report_claim(p, part);
        text_put(&r.text, own.text.at);
        json_array_append(json_object_get(r.json, "claims"), own.json);
        if (result->claims.parts.count == 1) json_object_update(r.json, own.json);
    }
    if (!result->valid) return r;
    int files = (request->files.source != NULL) + (request->files.hardened != NULL);
    bool source_only = files == 1 && !contract_is_own_source(result->claims.parts.at[0].claim.contract);
    report_line(&r, "files", "%s",
                !files        ? "none given: the claim is about the circuits inside the certificate"
                : source_only ? "the source is the claim's, gate for gate; no hardened file was given"
                              : "they are the claim's circuits, gate for gate");
    report_set(&r, "{si}", "files_compared", files);
    return r;
}
