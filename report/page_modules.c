/* A campaign's modules on its page, the most dangerous first: a chart whose bars filter the faults, and the FMEDA. */
#include <string.h>

#include "report/page.h"

enum { RATE_DIGITS = 4 };

static size_t count_failing(const module_faults *m) { return m->classes[CLASS_DANGEROUS] + m->classes[CLASS_UNKNOWN]; }

/* Leaves the tag open. */
static void begin_link(text *out, const module_faults *m, const char *class) {
    text_put(out, "<a href=\"?");
    html_parameter(out, "module", m->name);
    if (class) html_parameter(out, "class", class);
    text_put(out, "#list\"");
}

static void put_name(text *out, const module_faults *m) {
    begin_link(out, m, NULL);
    text_char(out, '>');
    html_put(out, module_title(m->name));
    text_put(out, "</a>");
}

static void put_bar(text *out, const module_faults *m, rates_kind rates) {
    put_name(out, m);
    text_put(out, "<span class=\"bar\">");
    for (size_t i = 0; i < CLASS_COUNT; i++) {
        if (!m->classes[i]) continue;
        begin_link(out, m, class_names[i]);
        text_printf(out, " class=\"%s\" style=\"flex:%zu\" title=\"%zu %s\"></a>", class_names[i], m->classes[i],
                    m->classes[i], class_names[i]);
    }
    text_printf(out, "</span><span>%zu of %zu", count_failing(m), m->rows.count);
    if (rates != RATES_EQUAL && count_failing(m))
        text_printf(out, rates == RATES_ABSOLUTE ? ", %.*g FIT" : ", weight %.*g", RATE_DIGITS, m->failing);
    text_put(out, "</span>");
}

static void put_opener(text *out, const module_vec *modules) {
    size_t failing = 0;
    for (size_t i = MOST_UNFOLDED; i < modules->count; i++) failing += count_failing(&modules->at[i]);
    html_opener(out, modules->count,
                pool_printf(out->pool, " module%s, with %zu dangerous or unknown fault%s",
                            plural(modules->count - MOST_UNFOLDED), failing, plural(failing)));
}

void page_put_chart(text *out, const campaign_result *r, const module_vec *modules) {
    text_put(out, "<p>Each bar divides the faults of one module, without its submodules, into their classes. Beside it "
                  "stands how many are dangerous or unknown. Modules with a dangerous fault come first, in the order "
                  "of that rate. "
                  "<span class=\"on-screen\">Choose a name or a part of a bar to list its faults.</span></p>\n"
                  "<p class=\"legend\">");
    for (size_t i = 0; i < CLASS_COUNT; i++)
        text_printf(out, "<span><span class=\"key %s\"></span>%s</span> ", class_names[i], class_names[i]);
    text_put(out, "</p>\n<ul id=\"chart\">\n");
    for (size_t i = 0; i < modules->count; i++) {
        text_printf(out, "<li%s>", html_folded(i));
        put_bar(out, &modules->at[i], r->header.rates);
        text_put(out, "</li>\n");
    }
    text_put(out, "</ul>\n");
    put_opener(out, modules);
}

/* The rows that begin with the same string as `row`, without it. Returns the row after them. */
static size_t put_group(text *out, const grid *g, size_t row) {
    const char *module = g->cells.at[row * g->width];
    for (; row * g->width < g->cells.count && g->cells.at[row * g->width] == module; row++) {
        text_put(out, "<tr>");
        html_cells(out, g, row, 1);
        text_put(out, "</tr>\n");
    }
    return row;
}

/* A module is a heading above its rows, which leaves the width of the paper to the figures. */
void page_put_fmeda(text *out, const campaign_result *r, const module_vec *modules) {
    grid g = table_of_fmeda(out->pool, r, modules, RATE_DIGITS);
    text_put(out,
             "<p>The failure modes, effects and diagnostic analysis: the rate of each failure mode in each module, "
             "and how it divides into the classes. <code>--fmeda FILE</code> writes it as CSV.</p>\n"
             "<div class=\"wide\"><table id=\"fmeda\" class=\"figures\">\n<thead><tr>");
    html_cells(out, &g, 0, 1);
    text_put(out, "</tr></thead>\n");
    for (size_t row = 1, i = 0; row * g.width < g.cells.count; i++) {
        text_printf(out, "<tbody%s><tr><th scope=\"rowgroup\" colspan=\"%zu\">",
                    i < modules->count ? html_folded(i) : "", g.width - 1);
        if (i < modules->count)
            put_name(out, &modules->at[i]);
        else
            text_put(out, "all modules");
        text_put(out, "</th></tr>\n");
        row = put_group(out, &g, row);
        text_put(out, "</tbody>\n");
    }
    text_put(out, "</table></div>\n");
    put_opener(out, modules);
    page_explain(out, fmeda_terms, &(string_vec){g.cells.at, g.width, g.width});
}
