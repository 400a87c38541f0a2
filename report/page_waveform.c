/* Draws the end of a dangerous run as SVG, for the campaign's page. */
#include <string.h>

#include "report/page.h"

/* In pixels. */
enum { ROW = 26, SWING = 14, TOP = 22, NARROWEST_CYCLE = 22, CHARACTER = 8, SMALL_CHARACTER = 6, MARGIN = 12 };

typedef struct {
    text *out;
    size_t left, cycle_width;
} canvas;

static void put_box(const canvas *c, const char *class, size_t cycle, size_t top, size_t height) {
    text_printf(c->out, "<rect class=\"%s\" x=\"%zu\" y=\"%zu\" width=\"%zu\" height=\"%zu\"/>", class,
                c->left + cycle * c->cycle_width, top, c->cycle_width, height);
}

static void put_bits(const canvas *c, const string_vec *bits, size_t top, const char *class) {
    text_printf(c->out, "<path class=\"%s\" d=\"", class);
    for (size_t i = 0; i < bits->count; i++) {
        size_t y = top + (bits->at[i][0] == '1' ? 0 : bits->at[i][0] == '0' ? SWING : SWING / 2);
        text_printf(c->out, "%c%zu %zuh%zu", i ? 'L' : 'M', c->left + i * c->cycle_width, y, c->cycle_width);
    }
    text_put(c->out, "\"/>");
    for (size_t i = 0; i < bits->count; i++)
        if (bits->at[i][0] == 'x') put_box(c, "glitch", i, top, SWING);
}

static void put_bus(const canvas *c, const string_vec *words, size_t top) {
    for (size_t first = 0, end = 0; first < words->count; first = end) {
        while (end < words->count && strcmp(words->at[end], words->at[first]) == 0) end++;
        size_t x = c->left + first * c->cycle_width, width = (end - first) * c->cycle_width;
        text_printf(
            c->out, "<path d=\"M%zu %zul2 -%dh%zul2 %dl-2 %dh-%zuz\"/><text class=\"word\" x=\"%zu\" y=\"%zu\">", x,
            top + SWING / 2, SWING / 2, width - 4, SWING / 2, SWING / 2, width - 4, x + width / 2, top + SWING - 3);
        html_put(c->out, words->at[first]);
        text_put(c->out, "</text>");
    }
}

static void put_line(const canvas *c, const excerpt_line *line, size_t top) {
    string_vec values = strings_split(c->out->pool, line->values, " "),
               reference = strings_split(c->out->pool, line->reference, " ");
    text_printf(c->out, "<text x=\"0\" y=\"%zu\">", top + SWING - 2);
    html_put(c->out, line->name);
    text_put(c->out, "</text>");
    for (size_t i = 0; i < values.count && i < reference.count; i++)
        if (strcmp(values.at[i], reference.at[i]) != 0) put_box(c, "wrong", i, top - 4, SWING + 8);
    if (reference.count) put_bits(c, &reference, top, "reference");
    if (line->is_bus)
        put_bus(c, &values, top);
    else
        put_bits(c, &values, top, "signal");
    text_char(c->out, '\n');
}

void html_put_waveform(text *out, const run_excerpt *e) {
    canvas c = {out, 0, NARROWEST_CYCLE};
    size_t cycles = 0, height = TOP + e->lines.count * ROW;
    vec_each (line, &e->lines) {
        string_vec words = strings_split(out->pool, line->values, " ");
        size_t label = strlen(line->name) * CHARACTER + MARGIN;
        if (label > c.left) c.left = label;
        if (words.count > cycles) cycles = words.count;
        vec_each (word, &words)
            if (strlen(*word) * SMALL_CHARACTER + 8 > c.cycle_width)
                c.cycle_width = strlen(*word) * SMALL_CHARACTER + 8;
    }
    text_printf(
        out,
        "<svg id=\"waveform\" role=\"img\" aria-label=\"waveform of a dangerous run\" width=\"%zu\" height=\"%zu\">\n",
        c.left + cycles * c.cycle_width + MARGIN, height);
    for (size_t i = 0; i <= cycles; i++) {
        size_t x = c.left + i * c.cycle_width;
        text_printf(out, "<path class=\"grid\" d=\"M%zu %dV%zu\"/>", x, TOP - 6, height);
        if (i < cycles && (e->first_cycle + cycles < 1000 || i % 2 == 0))
            text_printf(out, "<text class=\"tick\" x=\"%zu\" y=\"10\">%zu</text>", x + c.cycle_width / 2,
                        e->first_cycle + i);
    }
    for (size_t i = 0; i < e->lines.count; i++) put_line(&c, &e->lines.at[i], TOP + i * ROW);
    text_put(out, "</svg>");
}
