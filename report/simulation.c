/* A simulated run as a table with a row for each cycle, and as JSON with a string for each signal. */

#include "base/csv.h"
#include "report/results.h"

/* In the form that --inputs reads, so that a table can be edited and run again. */
static text table_of(pool *p, const netlist *n, const waveform *w, const trace *t) {
    text out = {.pool = p};
    int *widths = NEW_ARRAY(p, int, w->waves.count);
    text_put(&out, "cycle");
    for (size_t i = 0; i < w->waves.count; i++) {
        text_put(&out, i && w->waves.at[i].scope == w->waves.at[i - 1].scope ? " " : " | ");
        size_t start = out.count;
        csv_put_free_form(&out, w->waves.at[i].name);
        widths[i] = (int)(out.count - start);
    }
    for (size_t cycle = 0; cycle < t->count; cycle++) {
        text_printf(&out, "\n%5zu", cycle);
        for (size_t i = 0; i < w->waves.count; i++)
            text_printf(&out, "%s%*c", i && w->waves.at[i].scope == w->waves.at[i - 1].scope ? " " : " | ", widths[i],
                        level_char(w->waves.at[i].values[cycle]));
        for (size_t i = 0; i < cycle_site_count(&t->at[cycle]); i++)
            put_words(&out, "%s %s", i ? " and" : "  # fault at", node_name(n, cycle_site(&t->at[cycle], i)));
    }
    text_char(&out, '\n');
    return out;
}

report report_simulation(pool *p, const netlist *n, const waveform *w, const trace *t) {
    report r = report_new(p, EXIT_YES);
    r.text = table_of(p, n, w, t);
    report_set(&r, "{sI s{} s{} s{} s[]}", "cycles", (json_int_t)t->count, "inputs", "outputs", "shown", "faults");
    char *values = pool_alloc(p, t->count + 1, 1);
    vec_each (column, &w->waves) {
        for (size_t cycle = 0; cycle < t->count; cycle++) values[cycle] = level_char(column->values[cycle]);
        json_object_set_new(json_object_get(r.json, column->scope), as_utf8(p, column->name), json_string(values));
    }
    for (size_t cycle = 0; cycle < t->count; cycle++)
        for (size_t i = 0; i < cycle_site_count(&t->at[cycle]); i++)
            json_array_append_new(json_object_get(r.json, "faults"),
                                  json_pack("{so sI}", "site", json_text(node_name(n, cycle_site(&t->at[cycle], i))),
                                            "cycle", (json_int_t)cycle));
    return r;
}
