/* Writes text, lists and tables as HTML. */
#include "report/html.h"

#include <ctype.h>
#include <string.h>

void html_put(text *out, const char *string) {
    for (const char *c = string; *c; c++)
        if (strchr("<>&\"'", *c) || (unsigned char)*c < ' ')
            text_printf(out, "&#%d;", *c);
        else
            text_char(out, *c);
}

void html_element(text *out, const char *tag, const char *content) {
    text_printf(out, "<%s>", tag);
    html_put(out, content);
    text_printf(out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void html_parameter(text *out, const char *name, const char *value) {
    text_printf(out, "&amp;%s=", name);
    for (const unsigned char *c = (const unsigned char *)value; *c; c++)
        text_printf(out, isalnum(*c) || strchr("._-", *c) ? "%c" : "%%%02X", *c);
}

void html_notes(text *out, string_vec notes) {
    text_put(out, "<ul class=\"notes\">");
    for (size_t i = 0; i < notes.count; i++)
        html_element(out, pool_printf(out->pool, "li%s", html_folded(i)), notes.at[i]);
    text_put(out, "</ul>\n");
    html_opener(out, notes.count, "");
}

void html_opener(text *out, size_t items, const char *rest) {
    if (items <= MOST_UNFOLDED) return;
    text_put(out, "<details class=\"opener\">");
    html_element(out, "summary", pool_printf(out->pool, "and %zu more%s", items - MOST_UNFOLDED, rest));
    text_put(out, "</details>\n");
}

void html_cells(text *out, const grid *g, size_t row, size_t first) {
    for (size_t column = first; column < g->width; column++) {
        const char *tag = !row ? "th scope=\"col\"" : column == first ? "th scope=\"row\"" : "td";
        html_element(out, tag, g->cells.at[row * g->width + column]);
    }
}

void html_table(text *out, const char *id, grid g) {
    size_t rows = g.cells.count / g.width;
    text_printf(out, "<div class=\"wide\"><table id=\"%s\" class=\"figures\">\n<thead><tr>", id);
    html_cells(out, &g, 0, 0);
    text_put(out, "</tr></thead>\n");
    for (size_t row = 1; row < rows; row++) {
        text_printf(out, "<tr%s>", html_folded(row - 1));
        html_cells(out, &g, row, 0);
        text_put(out, "</tr>\n");
    }
    text_put(out, "</table></div>\n");
    html_opener(out, rows - 1, "");
}
