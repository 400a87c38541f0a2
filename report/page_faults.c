/* The list of faults on a campaign's page: its controls, and its rows as JSON, from which page.js draws the table. */
#include <string.h>

#include "campaign/result/waivers.h"
#include "report/page.h"
#include "report/provenance.h"

/* No `<` is left, so no name can end the script element. */
static void put_json(text *out, pool *scratch, json_t *value) {
    text line = {.pool = scratch};
    json_append(&line, json_owned(scratch, value), JSON_COMPACT);
    for (const char *c = text_string(&line); *c; c++)
        if (*c == '<')
            text_put(out, "\\u003c");
        else
            text_char(out, *c);
}

/* All but those that are empty in every row; the module of the top is empty too. */
static u32_vec used_columns(pool *p, const campaign_result *r) {
    u32_vec used = {0};
    for (const row_column *c = row_columns; c->name; c++) {
        bool is_used = c->type == COLUMN_NUMBER || c->offset == offsetof(fault_row, module);
        for (size_t i = 0; i < r->rows.count && !is_used; i++) is_used = *row_cell(p, &r->rows.at[i], c) != '\0';
        if (is_used || !r->rows.count) vec_push(p, &used, (uint32_t)(c - row_columns));
    }
    return used;
}

static void put_row(text *out, const campaign_result *r, const fault_row *row, const u32_vec *columns) {
    pool *scratch = pool_new(out->pool);
    string_vec cells = {0};
    vec_each (column, columns) vec_push(scratch, &cells, row_cell(scratch, row, &row_columns[*column]));
    const waiver *w = waiver_of(r, row);
    if (r->waivers.source.file) vec_push(scratch, &cells, w ? pool_printf(scratch, "line %zu", w->where.line) : "");
    put_json(out, scratch, json_texts(cells));
    pool_free(scratch);
}

static void put_data(text *out, const campaign_result *r, const u32_vec *columns, string_vec names) {
    json_t *drawn = r->excerpt.lines.count ? json_integer(r->excerpt.fault) : json_null();
    text_put(out, "<script id=\"data\" type=\"application/json\">[");
    put_json(out, out->pool,
             json_pack("{so so so}", "columns", json_texts(names), "classes",
                       json_texts((string_vec){(const char **)class_names, CLASS_COUNT, CLASS_COUNT}), "drawn", drawn));
    vec_each (row, &r->rows) {
        text_put(out, ",\n");
        put_row(out, r, row, columns);
    }
    text_put(out, "]</script>\n");
}

static void put_controls(text *out, bool has_waivers) {
    static const char *const choices[] = {"class", "model", "module", "waiver"};
    text_put(out, "<form id=\"controls\" autocomplete=\"off\">"
                  "<input id=\"search\" type=\"search\" placeholder=\"site or module\" aria-label=\"site or module\">");
    for (size_t i = 0; i < COUNT_OF(choices) - !has_waivers; i++)
        text_printf(out, "<select id=\"%s\" aria-label=\"%s\"><option>any %s</option></select>", choices[i], choices[i],
                    has_waivers && i == COUNT_OF(choices) - 1 ? "waiver, or none" : choices[i]);
    text_put(out, "<button id=\"clear\" type=\"button\">clear</button>"
                  "<button id=\"previous\" type=\"button\">previous</button>"
                  "<button id=\"next\" type=\"button\">next</button></form>\n"
                  "<p id=\"count\" aria-live=\"polite\"></p>\n"
                  "<noscript>This table needs JavaScript; --csv writes the same rows.</noscript>\n");
}

static void put_command(text *out, const campaign_result *r) {
    text_put(out,
             "<p>This command finds the run of a dangerous fault again, and writes it as a waveform and as a page. "
             "It repeats the campaign, which takes little time if you add the <code>--journal</code> that you "
             "kept.</p>\n<pre id=\"run-command\">");
    html_put(out, campaign_command(out->pool, &r->header));
    text_put(out, " --vcd run.vcd --html run.html --show <var>SITE:MODEL</var></pre>\n");
}

void page_put_faults(text *out, const campaign_result *r) {
    pool *p = out->pool;
    u32_vec columns = used_columns(p, r);
    string_vec names = {0};
    vec_each (column, &columns) vec_push(p, &names, row_columns[*column].name);
    if (r->waivers.source.file) vec_push(p, &names, "waiver");
    bool has_runs = false;
    vec_each (row, &r->rows) has_runs |= row->class == CLASS_DANGEROUS;
    put_controls(out, r->waivers.source.file != NULL);
    text_put(out, "<table id=\"faults\"><thead></thead><tbody></tbody></table>\n");
    put_data(out, r, &columns, names);
    text_put(out, "<h3>The columns</h3>\n");
    vec_push(p, &names, "run");
    page_explain(out, column_terms, &names);
    if (has_runs) put_command(out, r);
}
