/* A campaign's result as one self-contained HTML page. The build embeds page.css and page.js. */
#include "report/page.h"

#include <stdlib.h>
#include <string.h>

#include "report/campaign.h"
#include "report/provenance.h"

#include "page_assets.inc"

enum { MOST_BARS = 30 };

void html_put(text *out, const char *string) {
    for (const char *c = string; *c; c++)
        if (strchr("<>&\"'", *c) || (unsigned char)*c < ' ')
            text_printf(out, "&#%d;", *c);
        else
            text_char(out, *c);
}

static void put_element(text *out, const char *tag, const char *content) {
    text_printf(out, "<%s>", tag);
    html_put(out, content);
    text_printf(out, "</%s>", tag);
}

static void put_table(text *out, const char *id, grid g) {
    text_printf(out, "<div class=\"wide\"><table id=\"%s\">\n", id);
    for (size_t i = 0; i < g.cells.count; i++) {
        if (i % g.width == 0) text_put(out, "<tr>");
        put_element(out, i < g.width ? "th" : "td", g.cells.at[i]);
        if ((i + 1) % g.width == 0) text_put(out, "</tr>\n");
    }
    text_put(out, "</table></div>\n");
}

static void put_notes(text *out, string_vec notes) {
    text_put(out, "<ul>");
    vec_each (note, &notes) put_element(out, "li", *note);
    text_put(out, "</ul>\n");
}

typedef struct {
    const char *name;
    size_t faults, classes[CLASS_COUNT];
} module_bar;

static int by_size(const void *a, const void *b) {
    const module_bar *x = a, *y = b;
    return x->faults != y->faults ? (x->faults > y->faults ? -1 : 1) : strcmp(x->name, y->name);
}

static void put_bar(text *out, const module_bar *bar) {
    put_element(out, "span", bar->name);
    text_put(out, "<div class=\"bar\">");
    for (size_t i = 0; i < CLASS_COUNT; i++)
        if (bar->classes[i])
            text_printf(out, "<span class=\"%s\" style=\"flex:%zu\" title=\"%zu %s\"></span>", class_names[i],
                        bar->classes[i], bar->classes[i], class_names[i]);
    text_printf(out, "</div><span>%zu of %zu dangerous or unknown</span>\n",
                bar->classes[CLASS_DANGEROUS] + bar->classes[CLASS_UNKNOWN], bar->faults);
}

static void put_chart(text *out, const campaign_result *r) {
    pool *p = out->pool;
    name_table *modules = names_new(p);
    module_bar *bars = NEW_ARRAY(p, module_bar, r->rows.count + 1);
    vec_each (row, &r->rows) {
        const char *name = *row->module ? row->module : "(top)";
        module_bar *bar = &bars[names_add(modules, name) - 1];
        bar->name = name;
        bar->faults++;
        bar->classes[row->class]++;
    }
    size_t count = names_count(modules) - 1;
    qsort(bars, count, sizeof *bars, by_size);
    for (size_t i = MOST_BARS; i < count; i++) {
        module_bar *rest = &bars[MOST_BARS - 1];
        rest->name = "(smaller modules)";
        rest->faults += bars[i].faults;
        for (size_t j = 0; j < CLASS_COUNT; j++) rest->classes[j] += bars[i].classes[j];
    }
    text_put(out, "<h2>Classes by module</h2>\n<p class=\"legend\">");
    for (size_t i = 0; i < CLASS_COUNT; i++)
        text_printf(out, "<span><span class=\"key %s\"></span>%s</span> ", class_names[i], class_names[i]);
    text_put(out, "</p>\n<div id=\"chart\">\n");
    for (size_t i = 0; i < count && i < MOST_BARS; i++) put_bar(out, &bars[i]);
    text_put(out, "</div>\n");
    pool_release(bars);
}

static void put_run(text *out, const campaign_result *r) {
    const fault_row *row = r->excerpt.lines.count ? campaign_row(r, r->excerpt.fault) : NULL;
    text_put(out, "<h2>A dangerous run</h2>\n");
    if (!row) {
        text_put(out, "<p>None was found.</p>\n");
        return;
    }
    text_printf(out, "<p>%s at ", fault_kind_names[row->model]);
    put_element(out, "code", row->site);
    text_put(out, ". Dashed lines are fault-free values, shaded cycles differ from them, and a solid block is a glitch."
                  "</p>\n<div class=\"wide\">");
    html_put_waveform(out, &r->excerpt);
    text_put(out, "</div>\n");
}

/* No `<` is left, so no name can end the script element. */
static void put_data_row(text *out, const fault_row *row) {
    pool *scratch = pool_new(out->pool);
    json_t *cells = json_owned(scratch, json_array());
    for (const row_column *c = row_columns; c->name; c++)
        json_array_append_new(cells, json_string(row ? row_cell(scratch, row, c) : c->name));
    text line = {.pool = scratch};
    json_append(&line, cells, JSON_COMPACT);
    for (const char *c = text_string(&line); *c; c++)
        if (*c == '<')
            text_put(out, "\\u003c");
        else
            text_char(out, *c);
    pool_free(scratch);
}

static void put_faults(text *out, const campaign_result *r) {
    text_put(out, "<h2>Faults</h2>\n<div id=\"controls\">"
                  "<input id=\"search\" type=\"search\" placeholder=\"site or module\" aria-label=\"site or module\">"
                  "<select id=\"class\" aria-label=\"class\"><option value=\"\">any class</option></select>"
                  "<select id=\"model\" aria-label=\"model\"><option value=\"\">any model</option></select>"
                  "<button id=\"previous\">previous</button><button id=\"next\">next</button>"
                  "<span id=\"count\" aria-live=\"polite\"></span></div>\n"
                  "<noscript>This table needs JavaScript; --csv writes the same rows.</noscript>\n"
                  "<div class=\"wide\"><table id=\"faults\"><thead></thead><tbody></tbody></table></div>\n"
                  "<script id=\"data\" type=\"application/json\">{\"columns\":");
    put_data_row(out, NULL);
    text_put(out, ",\"rows\":[");
    vec_each (row, &r->rows) {
        text_put(out, row == r->rows.at ? "\n" : ",\n");
        put_data_row(out, row);
    }
    text_printf(out, "]}</script>\n<script>\n%s</script>\n", page_script);
}

text report_html(pool *p, const campaign_result *r) {
    text out = {.pool = p};
    metrics m = metrics_of(p, r);
    const char *title = pool_printf(p, "Fault campaign: %s", r->header.circuit);
    text_put(&out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                   "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    put_element(&out, "title", title);
    text_printf(&out, "\n<style>\n%s</style>\n</head>\n<body>\n", page_style);
    put_element(&out, "h1", title);
    put_element(&out, "p", report_verdict(p, r, &m));
    text_put(&out, "\n<h2>ISO 26262 metrics</h2>\n");
    put_table(&out, "metrics", table_of_metrics(p, &m));
    put_notes(&out, notes_on_metrics(p, r, &m));
    text_put(&out, "<h2>Classes</h2>\n");
    put_table(&out, "classes", table_of_classes(p, &m));
    put_notes(&out, notes_on_classes(p, r, &m));
    if (r->header.has_mechanism) put_table(&out, "reach", table_of_reach(p, &m));
    put_chart(&out, r);
    put_run(&out, r);
    put_faults(&out, r);
    text_put(&out, "<h2>Inputs and options</h2>\n");
    put_notes(&out, notes_on_provenance(p, r));
    text_put(&out, "</body>\n</html>\n");
    return out;
}
