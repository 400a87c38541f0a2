/* A campaign's result as one self-contained HTML page, section by section. The build embeds page.css and page.js. */
#include "report/page.h"

#include "report/campaign.h"
#include "report/pairs.h"
#include "report/provenance.h"
#include "report/waivers.h"

#include "page_assets.inc"

typedef struct {
    pool *pool;
    text *out;
    const campaign_result *result;
    metrics metrics;
    module_vec modules;
} page;

static void put_explained_table(text *out, const char *id, grid g, string_vec notes, const term *terms) {
    if (g.cells.count) html_table(out, id, g);
    if (notes.count) html_notes(out, notes);
    page_explain(out, terms, &g.cells);
}

static void put_lists(text *out, labelled_lists lists) {
    text_put(out, "<dl class=\"facts\">\n");
    vec_each (list, &lists) {
        html_element(out, "dt", list->label);
        text_printf(out, "<dd><ul%s>", list->between[0] == ',' ? " class=\"inline\"" : "");
        for (size_t i = 0; i < list->items.count; i++) {
            html_element(out, pool_printf(out->pool, "li%s", html_folded(i)), list->items.at[i]);
            text_char(out, '\n');
        }
        text_put(out, "</ul>");
        html_opener(out, list->items.count, "");
        text_put(out, "</dd>\n");
    }
    text_put(out, "</dl>\n");
}

/* None is folded. */
static void put_caveats(const page *on) {
    string_vec caveats = campaign_caveats(on->pool, &on->result->header);
    if (!caveats.count) return;
    text_put(on->out, "<ul id=\"caveats\">");
    vec_each (caveat, &caveats) html_element(on->out, "li", *caveat);
    text_put(on->out, "</ul>\n");
}

static void put_metrics(const page *on) {
    put_explained_table(on->out, "metrics", table_of_metrics(on->pool, &on->metrics),
                        notes_on_metrics(on->pool, on->result, &on->metrics), metric_terms);
}

static void put_scope(const page *on) {
    labelled_lists lists = lists_of_scope(on->pool, &on->result->header);
    string_vec labels = {0};
    vec_each (list, &lists) vec_push(on->pool, &labels, list->label);
    put_lists(on->out, lists);
    page_explain(on->out, scope_terms, &labels);
}

static void put_classes(const page *on) {
    grid classes = table_of_classes(on->pool, &on->metrics);
    html_table(on->out, "classes", classes);
    html_notes(on->out, notes_on_classes(on->pool, on->result, &on->metrics));
    text_put(on->out, "<h3>The classes</h3>\n<p>A fault has the first class that fits.</p>\n");
    page_explain(on->out, class_terms, NULL);
    text_put(on->out, "<h3>The fault models</h3>\n<p>Each run has one fault, which may begin in any cycle.</p>\n");
    page_explain(on->out, model_terms, &classes.cells);
    if (!on->result->header.has_mechanism) return;
    text_put(on->out, "<h3>What the safety mechanism can see</h3>\n");
    put_explained_table(on->out, "reach", table_of_reach(on->pool, &on->metrics), (string_vec){0}, reach_terms);
}

static void put_chart(const page *on) { page_put_chart(on->out, on->result, &on->modules); }
static void put_fmeda(const page *on) { page_put_fmeda(on->out, on->result, &on->modules); }
static void put_run(const page *on) { page_put_run(on->out, on->result); }
static void put_faults(const page *on) { page_put_faults(on->out, on->result); }

static void put_waived(const page *on) {
    text_put(on->out, "<p>A waiver is a person's argument, and ftx has not checked it. It changes no figure outside "
                      "this section.</p>\n");
    html_notes(on->out, notes_on_waivers(on->pool, on->result));
    html_table(on->out, "waivers", table_of_waivers(on->pool, on->result));
    html_table(on->out, "waived-metrics", table_of_waived_metrics(on->pool, on->result));
    page_explain(on->out, waiver_terms, NULL);
}

static void put_pairs(const page *on) {
    text_put(on->out, "<p>A latent fault does no harm alone, but may disable the mechanism that a second fault needs. "
                      "Pairs do not change the metrics. <code>--pairs-csv FILE</code> lists each dangerous or open "
                      "pair, and <code>--traces FOLDER</code> writes the runs.</p>\n");
    html_notes(on->out, notes_on_pairs(on->pool, on->result));
    grid pairs = table_of_pairs(on->pool, on->result, SIZE_MAX);
    if (pairs.cells.count) html_table(on->out, "pairs", pairs);
    page_explain(on->out, pair_terms, NULL);
}

static void put_origin(const page *on) {
    put_lists(on->out, lists_of_origin(on->pool, on->result));
    text_put(on->out, "<p>XXH3 is a hash of the file's bytes, and the campaign's own number covers the elaborated "
                      "circuit too. They catch mistakes, not forgery. This command repeats the campaign:</p>\n");
    html_element(on->out, "pre id=\"command\"", campaign_whole_command(on->pool, on->result));
}

static void put_sections(const page *on) {
    const campaign_result *r = on->result;
    const struct {
        const char *id, *title;
        void (*put)(const page *);
    } sections[] = {
        {"iso", "ISO 26262 metrics", put_metrics},
        {"counts", "Classes", put_classes},
        {"modules", "Modules by danger", put_chart},
        {"rates", "FMEDA", put_fmeda},
        {"waived", "Waivers, not proved", r->waivers.source.file ? put_waived : NULL},
        {"second", "Pairs of faults", r->pairs.asked ? put_pairs : NULL},
        {"run", "A dangerous run", put_run},
        {"scope", "Scope and assumptions", put_scope},
        {"origin", "Inputs and options", put_origin},
        {"list", "Faults", put_faults},
    };
    text_put(on->out, "<nav>");
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (sections[i].put) text_printf(on->out, "<a href=\"#%s\">%s</a>\n", sections[i].id, sections[i].title);
    text_put(on->out, "</nav>\n");
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        if (!sections[i].put) continue;
        text_printf(on->out, "<section id=\"%s\">\n<h2>%s</h2>\n", sections[i].id, sections[i].title);
        sections[i].put(on);
        text_put(on->out, "</section>\n");
    }
}

text report_html(pool *p, const campaign_result *r) {
    text out = {.pool = p};
    page on = {p, &out, r, metrics_of(p, r), modules_by_danger(p, r)};
    const char *title = pool_printf(p, "Fault campaign: %s", r->header.circuit);
    text_put(&out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                   "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    html_element(&out, "title", title);
    text_printf(&out, "\n<style>\n%s</style>\n</head>\n<body>\n", page_style);
    html_element(&out, "h1", title);
    html_element(&out, "p id=\"verdict\"", report_verdict(p, r, &on.metrics));
    put_caveats(&on);
    put_sections(&on);
    text_printf(&out, "<script>\n%s</script>\n</body>\n</html>\n", page_script);
    return out;
}
