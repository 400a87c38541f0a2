/* A dangerous run on a campaign's page: what is lost and when, and the waveform. That is a table whose borders draw the
 * signals, so it takes the width of any screen or paper and its names stay text. */
#include <string.h>

#include "report/page.h"

enum { DIGITS_PER_CYCLE = 2 };

static bool follows_gap(const run_excerpt *e, size_t i) {
    return i ? e->cycles.at[i] != e->cycles.at[i - 1] + 1 : e->cycles.at[0] > 0;
}

/* Upright if it has too few cycles to lie in. */
static void put_word(text *out, const char *word, size_t cycles) {
    html_element(out, strlen(word) > DIGITS_PER_CYCLE * cycles ? "span class=\"upright\"" : "span", word);
}

static void put_cycle_numbers(text *out, const run_excerpt *e) {
    text_put(out, "<thead><tr><th scope=\"row\">cycle</th>");
    for (size_t i = 0; i < e->cycles.count; i++) {
        uint32_t cycle = e->cycles.at[i];
        bool is_told = e->events.lost.count > 0;
        if (follows_gap(e, i)) text_put(out, "<td class=\"gap\">&hellip;</td>");
        text_printf(out, "<th scope=\"col\" class=\"%s%s\">", is_told && cycle == e->events.start ? "strike " : "",
                    is_told && cycle == e->events.loss ? "loss" : "");
        put_word(out, pool_printf(out->pool, "%u", cycle), 1);
        text_put(out, "</th>");
    }
    text_put(out, "</tr></thead>\n");
}

static void put_bits(text *out, const run_excerpt *e, string_vec bits, string_vec reference) {
    for (size_t i = 0; i < bits.count; i++) {
        char bit = bits.at[i][0];
        bool is_edge = i && !follows_gap(e, i) && bit != bits.at[i - 1][0];
        bool is_wrong = i < reference.count && bit != reference.at[i][0];
        if (follows_gap(e, i)) text_put(out, "<td class=\"gap\"></td>");
        text_printf(out, "<td class=\"%s%s%s\"></td>",
                    bit == '0'   ? "low"
                    : bit == '1' ? "high"
                                 : "glitch",
                    is_edge ? " edge" : "", is_wrong ? " wrong" : "");
    }
}

static void put_bus(text *out, const run_excerpt *e, string_vec words) {
    for (size_t first = 0, end = 1; first < words.count; first = end++) {
        while (end < words.count && !follows_gap(e, end) && strcmp(words.at[end], words.at[first]) == 0) end++;
        if (follows_gap(e, first)) text_put(out, "<td class=\"gap\"></td>");
        text_printf(out, "<td class=\"bus\" colspan=\"%zu\">", end - first);
        put_word(out, words.at[first], end - first);
        text_put(out, "</td>");
    }
}

static void put_waveform(text *out, const run_excerpt *e) {
    text_put(out, "<div class=\"wide\"><table id=\"waveform\">\n");
    put_cycle_numbers(out, e);
    vec_each (line, &e->lines) {
        string_vec values = strings_split(out->pool, line->values, " ");
        if (values.count > e->cycles.count) values.count = e->cycles.count;
        text_put(out, "<tr>");
        html_element(out, "th scope=\"row\"", line->name);
        if (line->is_bus)
            put_bus(out, e, values);
        else
            put_bits(out, e, values, strings_split(out->pool, line->reference, " "));
        text_put(out, "</tr>\n");
    }
    text_put(out, "</table></div>\n");
}

static void put_losses(text *out, const run_events *e) {
    string_vec losses = {0};
    vec_each (lost, &e->lost)
        vec_push(out->pool, &losses,
                 pool_printf(out->pool, "%s %s", lost->name,
                             lost->glitches    ? "glitches"
                             : lost->should_be ? "is 0 instead of 1"
                                               : "is 1 instead of 0"));
    text_printf(out, " In %scycle <b class=\"loss\">%u</b>, ", e->loss == e->start ? "that same " : "", e->loss);
    if (losses.count == 1)
        text_put(out, "a safety output is lost: ");
    else
        text_printf(out, "%zu safety outputs are lost: ", losses.count);
    html_put(out, strings_joined(out->pool, losses, "; ", "; "));
    text_char(out, '.');
}

static void put_story(text *out, const campaign_result *r, const fault_row *row) {
    const run_events *e = &r->excerpt.events;
    text_printf(out, "<p id=\"story\">The fault %s at ", fault_kind_names[row->model]);
    html_element(out, "code", row->site);
    if (!e->lost.count) {
        text_put(out, " loses a safety output. These are the last cycles of its run.</p>\n");
        return;
    }
    text_printf(out, " strikes in cycle <b class=\"strike\">%u</b>", e->start);
    if (e->effect != e->start && !kind_in(row->model, BRIDGE_KINDS))
        text_printf(out, ", and first changes the site in cycle %u", e->effect);
    text_char(out, '.');
    put_losses(out, e);
    if (r->header.alarms.count || e->end != e->loss)
        text_printf(out, " No alarm or safe state has come when the time allowed ends, in cycle %u.", e->end);
    text_put(out, "</p>\n");
}

static void put_why_none(text *out, const campaign_result *r) {
    size_t counts[CLASS_COUNT] = {0};
    vec_each (row, &r->rows) counts[row->class]++;
    if (counts[CLASS_DANGEROUS])
        text_printf(out,
                    "<p id=\"story\">No run is drawn, because %s. But <a href=\"?class=dangerous#list\">the list</a> "
                    "has %zu dangerous fault%s, and leads to the run of each.</p>\n",
                    r->header.stopped ? "the campaign stopped early" : "<code>--show</code> named no dangerous fault",
                    counts[CLASS_DANGEROUS], plural(counts[CLASS_DANGEROUS]));
    else if (counts[CLASS_UNKNOWN])
        text_printf(out, "<p id=\"story\">None was found, but one may exist for the %zu unknown fault%s.</p>\n",
                    counts[CLASS_UNKNOWN], plural(counts[CLASS_UNKNOWN]));
    else
        text_put(out, "<p id=\"story\">There is none: each fault of this list is proved not to be dangerous.</p>\n");
}

void page_put_run(text *out, const campaign_result *r) {
    const run_excerpt *e = &r->excerpt;
    const fault_row *row = e->lines.count ? campaign_row(r, e->fault) : NULL;
    if (!row) {
        put_why_none(out, r);
        return;
    }
    put_story(out, r, row);
    put_waveform(out, e);
    text_put(out,
             "<p>Cycles count from 0, and &hellip; stands for those that are left out. A shaded cycle differs from "
             "the fault-free run, and a solid block is a glitch. Below the site come the first flip-flops and "
             "outputs to go wrong, and last the first inputs, with buses in hexadecimal. <code>--vcd FILE</code> "
             "writes every cycle of every port and flip-flop.</p>\n");
    string_vec names = {0};
    vec_each (line, &e->lines) vec_push(out->pool, &names, line->name);
    page_explain(out, run_terms, &names);
}
