/* Lists a circuit's clock domains, and the flip-flops at which signals cross from one to another. */
#include <string.h>

#include "netlist/bus.h"
#include "netlist/clocks.h"
#include "report/results.h"

static const char *domain_text(pool *p, const netlist *n, uint16_t number) {
    return domain_name(p, n->domains.at[number - 1]);
}

static void report_domains(report *r, const netlist *n) {
    size_t *cells = NEW_ARRAY(r->pool, size_t, n->domains.count + 1);
    vec_each (cell, &n->cells) cells[n->domains.count ? n->nodes.at[*cell].domain : 0]++;
    json_t *list = json_array();
    domain_vec clocks = netlist_clocks(r->pool, n);
    for (size_t i = 0; i < clocks.count; i++) {
        size_t count = cells[n->domains.count ? i + 1 : 0];
        const char *name = domain_name(r->pool, clocks.at[i]), *edge = clocks.at[i].falling ? "falling" : "rising";
        json_array_append_new(list, json_pack("{so so ss sI}", "name", json_text(name), "clock",
                                              json_text(clocks.at[i].port), "edge", edge, "cells", (json_int_t)count));
        if (n->domains.count) report_line(r, i ? "" : "domains", "%s: %zu cell%s", name, count, plural(count));
    }
    report_set(r, "{so}", "domains", list);
}

/* The bits of one vector are named together. */
static const char *register_list(pool *p, string_vec cells) {
    name_table *stems = names_new(p);
    string_vec shown = {0};
    u32_vec bits = {0};
    vec_each (name, &cells) {
        size_t length = strlen(*name), stem = bus_split(*name, length, &(int32_t){0});
        name_id id = names_intern(stems, *name, stem ? stem : length);
        if (id > shown.count) {
            vec_push(p, &shown, *name);
            vec_push(p, &bits, 0);
        }
        if (id && ++bits.at[id - 1] > 1)
            shown.at[id - 1] = pool_printf(p, "%s (%u bits)", names_text(stems, id), bits.at[id - 1]);
    }
    return list_text(p, shown, ", ", SIZE_MAX);
}

/* A line for each pair of domains that is not among the `listed` ones yet. */
static json_t *report_crossings(report *r, const netlist *n, name_table *listed) {
    pool *p = r->pool;
    json_t *list = json_array();
    crossing_vec all = netlist_crossings(p, n);
    for (size_t i = 0; i < all.count;) {
        uint16_t from = all.at[i].from, to = n->nodes.at[all.at[i].cell].domain;
        string_vec cells = {0};
        for (; i < all.count && all.at[i].from == from && n->nodes.at[all.at[i].cell].domain == to; i++)
            vec_push(p, &cells, node_name(n, all.at[i].cell));
        json_array_append_new(list, json_pack("{so so so}", "from", json_text(domain_text(p, n, from)), "to",
                                              json_text(domain_text(p, n, to)), "cells", json_texts(cells)));
        const char *pair = pool_printf(p, "%s -> %s", domain_text(p, n, from), domain_text(p, n, to));
        size_t known = names_count(listed);
        if (names_add(listed, pair) == known)
            report_line(r, known == 1 ? "crossings" : "", "%s, at %s", pair, register_list(p, cells));
    }
    return list;
}

/* The circuits inside a certificate have ticks, but do not say which cell takes which. */
static bool hides_domains(const netlist *n) {
    vec_each (cell, &n->cells)
        if (n->nodes.at[*cell].domain) return false;
    return n->domains.count && n->cells.count;
}

void report_clocks(report *r, const netlist *source, const netlist *hardened) {
    if (hardened && hides_domains(hardened)) return;
    name_table *listed = names_new(r->pool);
    report_domains(r, hardened ? hardened : source);
    report_set(r, "{so}", "crossings", report_crossings(r, source, listed));
    if (hardened) report_set(r, "{so}", "hardened_crossings", report_crossings(r, hardened, listed));
    if (source->domains.count && names_count(listed) == 1) report_line(r, "crossings", "none");
}
