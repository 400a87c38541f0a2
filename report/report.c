/* What all reports are made of: labelled lines, lists cut short, grids, and JSON. */
#include "report/report.h"

#include <string.h>

enum { LABEL_WIDTH = 13 };

report report_new(pool *p, int status) { return (report){p, {.pool = p}, json_owned(p, json_object()), {0}, status}; }

report report_validity(pool *p, bool valid, const char *objection) {
    report r = report_new(p, objection ? EXIT_NO : EXIT_YES);
    if (objection)
        put_line(&r.text, "%s: %s", valid ? "not as expected" : "invalid", objection);
    else
        put_line(&r.text, "valid");
    report_set(&r, "{sb sb so}", "valid", valid, "accepted", !objection, "reason", json_text_or_null(objection));
    return r;
}

text report_json(const report *r) {
    if (!r->json) return r->written_json;
    text out = {.pool = r->pool};
    json_append(&out, r->json, JSON_INDENT(2));
    text_char(&out, '\n');
    return out;
}

json_t *json_text_or_null(const char *string) { return string ? json_text(string) : json_null(); }

void report_label(report *r, const char *label) {
    text_printf(&r->text, "  %-*s", LABEL_WIDTH, *label ? pool_printf(r->pool, "%s:", label) : "");
}

void report_lines(report *r, const char *label, string_vec items, size_t most) {
    for (size_t i = 0; i < items.count && i < most; i++) report_line(r, i ? "" : label, "%s", items.at[i]);
    if (items.count > most) report_line(r, "", "and %zu more (--json lists all)", items.count - most);
}

const char *list_text(pool *p, string_vec items, const char *between, size_t most) {
    if (items.count <= most) return strings_joined(p, items, between, between);
    return pool_printf(p, "%s and %zu more", strings_joined(p, (string_vec){items.at, most, most}, between, between),
                       items.count - most);
}

string_vec node_names(pool *p, const netlist *n, const u32_vec *nodes) {
    string_vec names = {0};
    vec_each (id, nodes) vec_push(p, &names, node_name(n, *id));
    return names;
}

json_t *report_names(report *r, const char *label, const char *lead, string_vec names, size_t most) {
    report_line(r, label, "%s%s", lead, list_text(r->pool, names, ", ", most));
    return json_texts(names);
}

void put_grid(text *out, grid g) {
    int *widths = NEW_ARRAY(out->pool, int, g.width);
    for (size_t i = 0; i < g.cells.count; i++)
        if ((int)strlen(g.cells.at[i]) > widths[i % g.width]) widths[i % g.width] = (int)strlen(g.cells.at[i]);
    text_char(out, '\n');
    for (size_t i = 0; i < g.cells.count; i++) {
        size_t column = i % g.width;
        text_printf(out, column ? "  %*s" : "%-*s", widths[column], g.cells.at[i]);
        if (column + 1 < g.width) continue;
        while (out->at[out->count - 1] == ' ') text_truncate(out, out->count - 1);
        text_char(out, '\n');
    }
}
