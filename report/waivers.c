/* A campaign's waivers as sentences and tables, which stand apart from what is proved. */
#include "report/waivers.h"

#include "report/campaign.h"

static const fault_class waivable[] = {CLASS_DANGEROUS, CLASS_UNKNOWN, CLASS_LATENT};

static const char *counts_text(pool *p, const size_t *counts) {
    string_vec parts = {0};
    for (size_t i = 0; i < COUNT_OF(waivable); i++)
        if (counts[waivable[i]])
            vec_push(p, &parts, pool_printf(p, "%zu %s", counts[waivable[i]], class_names[waivable[i]]));
    return parts.count ? strings_joined(p, parts, ", ", ", ") : "none";
}

string_vec notes_on_waivers(pool *p, const campaign_result *r) {
    size_t waived[CLASS_COUNT] = {0}, left[CLASS_COUNT] = {0};
    vec_each (row, &r->rows) (waiver_of(r, row) ? waived : left)[row->class]++;
    string_vec notes = {0};
    vec_push(p, &notes, pool_printf(p, "waived by %s, not proved: %s", r->waivers.source.file, counts_text(p, waived)));
    vec_push(p, &notes, pool_printf(p, "without a waiver: %s", counts_text(p, left)));
    vec_each (w, &r->waivers.list)
        if (waiver_why_idle(p, w))
            vec_push(p, &notes,
                     pool_printf(p, "the waiver of '%s' in line %zu %s", waiver_scope(p, w), w->where.line,
                                 waiver_why_idle(p, w)));
    return notes;
}

grid table_of_waived_metrics(pool *p, const campaign_result *r) {
    campaign_result granted = result_as_waived(p, r);
    metrics m = metrics_of(p, &granted);
    grid g = table_of_metrics(p, &m);
    g.cells.at[0] = "if the waivers hold";
    pool_release(granted.rows.at);
    return g;
}

static const char *reason_with_remarks(pool *p, const waiver *w) {
    if (!w->remarks.count) return w->reason;
    return pool_printf(p, "%s (%s)", w->reason, strings_joined(p, w->remarks, "; ", "; "));
}

grid table_of_waivers(pool *p, const campaign_result *r) {
    static const char *const headings[] = {"line", "waiver of", "waives", "counts as", "reason"};
    grid g = {.width = COUNT_OF(headings)};
    for (size_t i = 0; i < g.width; i++) vec_push(p, &g.cells, headings[i]);
    vec_each (w, &r->waivers.list) {
        vec_push(p, &g.cells, pool_printf(p, "%zu", w->where.line));
        vec_push(p, &g.cells, waiver_scope(p, w));
        vec_push(p, &g.cells, counts_text(p, w->waived));
        vec_push(p, &g.cells, class_names[w->counts_as]);
        vec_push(p, &g.cells, reason_with_remarks(p, w));
    }
    return g;
}

void put_waivers(text *out, const campaign_result *r) {
    pool *p = out->pool;
    string_vec notes = notes_on_waivers(p, r);
    text_char(out, '\n');
    vec_each (note, &notes) put_line(out, "%s", *note);
    vec_each (w, &r->waivers.list)
        if (!waiver_why_idle(p, w))
            put_line(out, "  line %zu, %s: %s, as %s: %s", w->where.line, waiver_scope(p, w), counts_text(p, w->waived),
                     class_names[w->counts_as], reason_with_remarks(p, w));
    put_grid(out, table_of_waived_metrics(p, r));
}
