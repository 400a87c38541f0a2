#include <string.h>

#include "campaign/report/tables.h"

static void put_grid(text *out, grid g) {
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

static void put_notes(text *out, string_vec notes) {
    text_char(out, '\n');
    vec_each (note, &notes) {
        text_printable(out, *note);
        text_char(out, '\n');
    }
}

text report_summary(pool *p, const campaign_result *r) {
    text out = {.pool = p};
    metrics m = metrics_of(p, r);
    text_printable(&out, report_verdict(p, r, &m));
    text_char(&out, '\n');
    put_grid(&out, table_of_classes(p, &m));
    put_notes(&out, notes_on_classes(p, r, &m));
    if (r->header.has_mechanism) put_grid(&out, table_of_reach(p, &m));
    put_grid(&out, table_of_metrics(p, &m));
    put_notes(&out, notes_on_metrics(p, r, &m));
    put_notes(&out, notes_on_provenance(p, &r->header));
    return out;
}
