/* What the variants of the schemes cost, and what they leave unprotected. */
#include "checker/fewest_voters.h"
#include "report/results.h"
#include "transforms/keep_cells.h"

enum { UNPROTECTED_SHOWN = 12 };

typedef struct {
    const char *options;
    scheme scheme;
    voter_policy voters;
    uint32_t k;
} variant;

static const variant variants[] = {
    {"--tmr", SCHEME_TMR, VOTERS_ALL, 2},
    {"--tmr --voters least -k 4", SCHEME_TMR, VOTERS_LEAST, 4},
    {"--tmr --voters least -k 16", SCHEME_TMR, VOTERS_LEAST, 16},
    {"--tmr --voters loops", SCHEME_TMR, VOTERS_LOOPS, 2},
    {"--ttr --wrap", SCHEME_TTR, VOTERS_ALL, 0},
    {"--dtr --wrap", SCHEME_DTR, VOTERS_ALL, 0},
};

static tmr_options options_of(pool *p, const variant *v, const netlist *source, const bool *fixed) {
    voter_plan plan = voters_by_structure(p, source, v->voters, (fault_rules){.model = FAULT_SET, .k = v->k}, fixed);
    return (tmr_options){
        .unvoted = plan.unvoted, .keeps_enables = v->voters == VOTERS_LOOPS, .handshake = v->scheme != SCHEME_TMR};
}

/* `keys` ends in NULL, and each has its heading after it. */
static void put_rows(report *r, const json_t *rows, const char *const *keys) {
    grid g = {0};
    for (size_t i = 0; i <= json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i ? i - 1 : 0);
        vec_push(r->pool, &g.cells, i ? json_string_value(json_object_get(row, "options")) : "variant");
        for (const char *const *key = keys; *key; key += 2) {
            const json_t *value = json_object_get(row, *key);
            if (value)
                vec_push(r->pool, &g.cells, i ? pool_printf(r->pool, "%lld", json_integer_value(value)) : key[1]);
        }
        if (!i) g.width = g.cells.count;
    }
    put_grid(&r->text, g);
}

static bool has_pads(const netlist *n) {
    vec_each (declared, &n->declared)
        if (declared->is_pad) return true;
    return false;
}

void report_variants(report *r, const netlist *source, bool only_tmr, bool mapped) {
    json_t *rows = json_array();
    report_set(r, "{so}", "variants", rows);
    for (const variant *v = variants + 1; v < variants + COUNT_OF(variants); v++) {
        if (v->scheme != SCHEME_TMR && (only_tmr || has_pads(source))) continue;
        pool *p = pool_new(r->pool);
        netlist *copy = netlist_copy(p, source);
        tmr_options options = options_of(p, v, copy, NULL);
        json_t *row = json_measured(p, harden_circuit(p, copy, NULL, v->scheme, &options).netlist, v->options, mapped);
        json_object_set_new(row, "options", json_string(v->options));
        json_array_append_new(rows, row);
        pool_free(p);
    }
    put_rows(r, rows,
             (const char *[]){"gates", "gates", "cells", "cells", "depth", "depth", "luts", "LUTs", "flip_flops", "FFs",
                              NULL});
}

static json_t *json_instances(const mapped_netlist *m, const char *options) {
    json_int_t counts[CELL_MACRO + 1] = {0};
    vec_each (own, &m->cells) counts[own->profile->class]++;
    return json_pack("{ss sI sI sI}", "options", options, "logic", counts[CELL_LOGIC], "flip_flops",
                     counts[CELL_FLIP_FLOP], "macros", counts[CELL_MACRO]);
}

void report_kept_variants(report *r, const mapped_netlist *m, const netlist *circuit) {
    pool *p = pool_new(r->pool);
    json_t *rows = json_pack("[o]", json_instances(m, "source"));
    report_set(r, "{so}", "kept_cells", rows);
    const bool *fixed = cells_in_macros(p, m, circuit);
    for (const variant *v = variants; v->scheme == SCHEME_TMR; v++) {
        tmr_options options = options_of(p, v, circuit, fixed);
        json_array_append_new(rows, json_instances(harden_cells(p, m, circuit, &options).netlist,
                                                   pool_printf(p, "%s --keep-cells", v->options)));
    }
    put_rows(r, rows, (const char *[]){"logic", "logic cells", "flip_flops", "FFs", "macros", "macros", NULL});
    pool_free(p);
}

void report_handshake(report *r, scheme s, const string_vec *unprotected) {
    report_set(r, "{so}", "unprotected", json_texts(*unprotected));
    if (!r->text.count) return;
    put_line(&r->text, "inputs are taken where ready is 1, and their outputs come %u cycles later, with valid",
             schemes[s].latency + 1);
    put_line(&r->text, "unprotected: %zu sites, in the last voter or register at a port: %s%s", unprotected->count,
             list_text(r->pool, *unprotected, ", ", UNPROTECTED_SHOWN),
             unprotected->count > UNPROTECTED_SHOWN ? " (--json lists all)" : "");
}
