/* A circuit's gates, cells and depth, alone or under each scheme. */
#include "transforms/cost.h"
#include "netlist/clocks.h"
#include "netlist/macros.h"
#include "report/results.h"
#include "transforms/transforms.h"

typedef struct {
    const char *key, *heading;
} column;

static const column facts[] = {{"inputs", "inputs"}, {"outputs", "outputs"},          {"cells", "cells"},
                               {"gates", "gates"},   {"basic_gates", "NOT, AND, OR"}, {"sites", "fault sites"},
                               {"depth", "depth"},   {"luts", "iCE40 LUTs"},          {"flip_flops", "iCE40 FFs"}};
static const column comparison[] = {{"inputs", "inputs"},  {"outputs", "outputs"}, {"gates", "gates"},
                                    {"cells", "cells"},    {"depth", "depth"},     {"luts", "LUTs"},
                                    {"flip_flops", "FFs"}, {"latency", "latency"}};

json_t *json_cost(pool *p, const netlist *n) {
    circuit_cost cost = cost_of(p, n);
    return json_pack("{so sI sI sI sI sI sI sI}", "name", json_text(n->name), "inputs", (json_int_t)cost.inputs,
                     "outputs", (json_int_t)cost.outputs, "cells", (json_int_t)cost.cells, "gates",
                     (json_int_t)cost.gates, "basic_gates", (json_int_t)cost.basic_gates, "sites",
                     (json_int_t)cost.gates + (json_int_t)cost.cells, "depth", (json_int_t)cost.depth);
}

json_t *json_measured(pool *p, const netlist *n, const char *hardening, bool is_mapped) {
    if (is_mapped) report_progress(p, "mapping %s", hardening ? hardening : "the source");
    mapped_cost mapped = is_mapped ? cost_on_ice40(p, n, hardening != NULL) : (mapped_cost){0};
    json_t *row = json_cost(p, n);
    if (is_mapped)
        json_object_update_new(
            row, json_pack("{sI sI}", "luts", (json_int_t)mapped.luts, "flip_flops", (json_int_t)mapped.flip_flops));
    return row;
}

static void describe(text *out, const netlist *n, const json_t *row) {
    put_line(out, "%-14s%s", "circuit", n->name);
    if (n->clock) put_line(out, "%-14s%s", "clock", n->clock);
    vec_each (domain, &n->domains) put_line(out, "%-14s%s", "domain", domain_name(out->pool, *domain));
    for (const column *c = facts; c < facts + COUNT_OF(facts); c++) {
        const json_t *value = json_object_get(row, c->key);
        if (value) text_printf(out, "%-14s%lld\n", c->heading, json_integer_value(value));
    }
    vec_each (cells, &n->unstruck) text_printf(out, "%-14s%zu %s\n", "not struck", cells->count, cells->reason);
}

static json_t *json_unstruck(const netlist *n) {
    json_t *list = json_array();
    vec_each (cells, &n->unstruck)
        json_array_append_new(list, json_pack("{sI ss}", "count", (json_int_t)cells->count, "reason", cells->reason));
    return list;
}

static void put_comparison(text *out, const json_t *rows) {
    text_put(out, "scheme");
    for (const column *c = comparison; c < comparison + COUNT_OF(comparison); c++)
        if (json_object_get(json_array_get(rows, 0), c->key)) text_printf(out, " %8s", c->heading);
    text_put(out, "  throughput\n");
    for (scheme s = SCHEME_NONE; s < json_array_size(rows); s++) {
        text_printf(out, "%-6s", s ? schemes[s].name : "source");
        for (const column *c = comparison; c < comparison + COUNT_OF(comparison); c++) {
            const json_t *value = json_object_get(json_array_get(rows, s), c->key);
            if (value) text_printf(out, " %8lld", json_integer_value(value));
        }
        text_printf(out, schemes[s].period > 1 ? "         1/%u\n" : "           %u\n", schemes[s].period);
    }
}

report report_cost(pool *p, const netlist *n, bool compare, bool mapped) {
    report r = report_new(p, EXIT_YES);
    if (compare) {
        json_t *rows = json_array();
        report_set(&r, "{so so}", "name", json_text(n->name), "schemes", rows);
        bool only_tmr = n->domains.count || netlist_reads_clock(n) || macro_count(n);
        for (scheme s = SCHEME_NONE; s < (only_tmr ? SCHEME_TMR + 1 : SCHEME_COUNT); s++) {
            json_t *row = json_measured(p, s ? harden_netlist(p, n, s) : n, s ? schemes[s].name : NULL, mapped);
            json_object_update_new(row,
                                   json_pack("{ss si si sf}", "scheme", schemes[s].name, "latency", schemes[s].latency,
                                             "period", schemes[s].period, "throughput", 1.0 / schemes[s].period));
            json_array_append_new(rows, row);
        }
        put_comparison(&r.text, rows);
        report_variants(&r, n, only_tmr, mapped);
    } else {
        json_object_update_new(r.json, json_measured(p, n, NULL, mapped));
        describe(&r.text, n, r.json);
        report clocks = report_new(p, EXIT_YES);
        report_clocks(&clocks, n, NULL);
        json_object_update(r.json, clocks.json);
    }
    report_set(&r, "{so so so}", "assumptions", json_texts(n->assumptions), "made_up", json_texts(n->made_up),
               "unstruck", json_unstruck(n));
    return r;
}
