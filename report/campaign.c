/* A campaign's result as tables and notes, which the terminal and the page share, and as CSV. */
#include "report/campaign.h"

#include "campaign/result/json.h"
#include "report/pairs.h"
#include "report/provenance.h"
#include "report/waivers.h"

enum { MOST_LISTED = 12 };

static bool is_undecided(const campaign_header *h, const metrics *m) {
    return h->stopped || h->inexact || m->classes[CLASS_UNKNOWN];
}

const char *report_verdict(pool *p, const campaign_result *r, const metrics *m) {
    const campaign_header *h = &r->header;
    text out = {.pool = p};
    text_put(&out, is_undecided(h, m) ? "undecided: " : "done: ");
    text_printf(&out, "%zu fault%s of %s", r->rows.count, plural(r->rows.count), h->circuit);
    if (h->shards > 1) text_printf(&out, " (shard %u/%u of %u faults)", h->shard, h->shards, h->population);
    text_printf(&out, ", %zu dangerous, %zu unknown", m->classes[CLASS_DANGEROUS], m->classes[CLASS_UNKNOWN]);
    if (h->stopped) text_printf(&out, "; stopped early: %s", h->stopped);
    if (h->inexact) text_printf(&out, ", but only if %s; --exact allows no such choice", h->inexact);
    return text_string(&out);
}

static void add_class_row(pool *p, grid *g, const char *label, const size_t *counts) {
    size_t all = 0;
    for (size_t i = 0; i < CLASS_COUNT; i++) all += counts[i];
    if (!all) return;
    vec_push(p, &g->cells, label);
    vec_push(p, &g->cells, pool_printf(p, "%zu", all));
    for (size_t i = 0; i < CLASS_COUNT; i++) vec_push(p, &g->cells, pool_printf(p, "%zu", counts[i]));
}

grid table_of_classes(pool *p, const metrics *m) {
    grid g = {.width = 2 + CLASS_COUNT};
    vec_push(p, &g.cells, "model");
    vec_push(p, &g.cells, "faults");
    for (size_t i = 0; i < CLASS_COUNT; i++) vec_push(p, &g.cells, class_names[i]);
    for (size_t kind = 0; kind < FAULT_KINDS; kind++) add_class_row(p, &g, fault_kind_names[kind], m->of_model[kind]);
    if (g.cells.count > 2 * g.width) add_class_row(p, &g, "all", m->classes);
    return g;
}

static void add_metric_row(pool *p, grid *g, const char *label, const part_metrics *parts, metric which) {
    vec_push(p, &g->cells, label);
    for (size_t i = 0; i < PART_COUNT; i++) vec_push(p, &g->cells, part_metric_text(p, &parts[i], which));
    for (size_t i = 0; i < ASIL_LEVELS; i++) vec_push(p, &g->cells, metric_table[which].targets[i]);
}

grid table_of_metrics(pool *p, const metrics *m) {
    static const char *const levels[ASIL_LEVELS] = {"ASIL B target", "ASIL C target", "ASIL D target"};
    grid g = {.width = 1 + PART_COUNT + ASIL_LEVELS};
    vec_push(p, &g.cells, metrics_scope(m));
    for (size_t i = 0; i < PART_COUNT; i++) vec_push(p, &g.cells, part_names[i]);
    for (size_t i = 0; i < ASIL_LEVELS; i++) vec_push(p, &g.cells, levels[i]);
    for (metric which = 0; which < (m->pmhf ? METRIC_COUNT : METRIC_PMHF); which++)
        add_metric_row(p, &g, metric_table[which].title, m->parts, which);
    for (metric which = METRIC_SPFM; which <= METRIC_LFM && m->classes[CLASS_SAFE]; which++)
        add_metric_row(p, &g, pool_printf(p, "safety-related %s", metric_table[which].title), m->related, which);
    return g;
}

grid table_of_reach(pool *p, const metrics *m) {
    static const char *const headings[] = {"safety mechanism", "faults", "cannot reach its inputs",
                                           "cannot reach its outputs", "open"};
    grid g = {.width = COUNT_OF(headings)};
    for (size_t i = 0; i < g.width; i++) vec_push(p, &g.cells, headings[i]);
    for (size_t i = 0; i < CATEGORY_COUNT; i++) {
        const reach_counts *counts = &m->reach[i];
        vec_push(p, &g.cells, category_names[i]);
        vec_push(p, &g.cells, pool_printf(p, "%zu", counts->faults));
        vec_push(p, &g.cells, share_text(p, counts->misses_inputs, counts->faults));
        vec_push(p, &g.cells, share_text(p, counts->misses_outputs, counts->faults));
        vec_push(p, &g.cells, pool_printf(p, "%zu", counts->open));
    }
    return g;
}

#define NOTE(...) vec_push(p, &notes, pool_printf(p, __VA_ARGS__))

/* "label: 3 of one kind, 1 of another", or NULL if there are none. */
static const char *detections_text(pool *p, const metrics *m, const char *label, detection first, detection last) {
    static const char *const phrases[DETECTION_COUNT] = {[DETECTION_ALWAYS] = "reported whenever they show",
                                                         [DETECTION_ON_LOSS] = "caught at each loss",
                                                         [DETECTION_VECTORS] = "reported under the vectors",
                                                         [DETECTION_WORKLOAD] = "reported under some workloads only",
                                                         [DETECTION_SEEN] = "reported in some run and perhaps in all",
                                                         [DETECTION_NEVER] = "never reported",
                                                         [DETECTION_OPEN] = "not seen reported"};
    string_vec counts = {0};
    for (detection i = first; i <= last; i++)
        if (m->detections[i]) vec_push(p, &counts, pool_printf(p, "%zu %s", m->detections[i], phrases[i]));
    return counts.count ? pool_printf(p, "%s: %s", label, strings_joined(p, counts, ", ", ", ")) : NULL;
}

string_vec notes_on_classes(pool *p, const campaign_result *r, const metrics *m) {
    string_vec notes = {0};
    size_t all = r->rows.count, left = m->reductions[REDUCED_NOT];
    if (m->single_point + m->residual)
        NOTE("dangerous or unknown: %zu single-point, %zu residual", m->single_point, m->residual);
    if (m->glitch_only || m->glitch_open)
        NOTE("dangerous only as a glitch at an output that nothing latches: %zu%s", m->glitch_only,
             m->glitch_open ? pool_printf(p, ", and perhaps %zu more", m->glitch_open) : "");
    const char *detected = detections_text(p, m, "detected", DETECTION_ALWAYS, DETECTION_VECTORS);
    const char *latent = detections_text(p, m, "latent", DETECTION_WORKLOAD, DETECTION_OPEN);
    if (detected) vec_push(p, &notes, detected);
    if (latent && (r->header.alarms.count || r->header.notices.count)) vec_push(p, &notes, latent);
    NOTE("reduced by %s, from %zu to %zu: %zu outside the cone, %zu inactive, %zu equivalent",
         share_text(p, all - left, all), all, left, m->reductions[REDUCED_OUTSIDE], m->reductions[REDUCED_INACTIVE],
         m->reductions[REDUCED_EQUIVALENT]);
    NOTE("of those, settled: %zu by simulation, %zu in groups, %zu one by one, %zu by structure",
         m->methods[BY_VECTORS] + m->methods[BY_SIMULATION], m->methods[BY_GROUP], m->methods[BY_SINGLE],
         m->methods[BY_STRUCTURE]);
    if (r->header.has_vectors)
        NOTE("the vectors alone catch %zu fault%s (%s): %zu lose a safety output, %zu raise an alarm", m->vectors_catch,
             plural(m->vectors_catch), share_text(p, m->vectors_catch, all), m->vectors_lose, m->vectors_alarm);
    if (m->doubtful)
        NOTE("%zu latent or detected fault%s might have another class with a higher --effort", m->doubtful,
             plural(m->doubtful));
    if (m->classes[CLASS_UNKNOWN] && !r->header.stopped)
        NOTE("unknown faults count as dangerous; --effort %u tries harder", r->header.effort + 1);
    return notes;
}

string_vec notes_on_metrics(pool *p, const campaign_result *r, const metrics *m) {
    static const char *const weights[RATES_KINDS] = {"all faults weigh the same", "failure rates are relative",
                                                     "failure rates are in FIT"};
    string_vec notes = {0};
    if (m->detections[DETECTION_WORKLOAD] + m->detections[DETECTION_SEEN])
        NOTE("detection depends on the workload: LFM runs from the detected faults to all that some run reports");
    if (m->classes[CLASS_SAFE])
        NOTE("the safety-related figures leave out the %zu safe fault%s", m->classes[CLASS_SAFE],
             plural(m->classes[CLASS_SAFE]));
    if (m->glitch_only)
        NOTE("if a glitch that nothing latches does no harm, the transient SPFM is %s",
             metric_text(p, METRIC_SPFM, m->parts[PART_TRANSIENT].spfm_latched));
    if (m->pmhf && m->parts[PART_PERMANENT].faults && m->parts[PART_TRANSIENT].faults)
        NOTE("PMHF of permanent and transient faults together: %s", metric_text(p, METRIC_PMHF, m->pmhf));
    NOTE("%s%s", weights[r->header.rates],
         m->pmhf ? "" : "; PMHF needs --rates in FIT, --lifetime and --test-interval");
    NOTE("the targets apply to a whole item and one safety goal, not to this block alone");
    return notes;
}

static void put_notes(text *out, string_vec notes) {
    text_char(out, '\n');
    vec_each (note, &notes) put_line(out, "%s", *note);
}

static void put_pairs(pool *p, text *out, const campaign_result *r) {
    grid worst = table_of_pairs(p, r, MOST_LISTED);
    put_notes(out, notes_on_pairs(p, r));
    if (worst.cells.count) put_grid(out, worst);
}

report report_campaign(pool *p, const campaign_result *r, bool strict, bool with_json) {
    metrics m = metrics_of(p, r);
    report made = {p, {.pool = p}, .status = is_undecided(&r->header, &m) ? EXIT_UNDECIDED : EXIT_YES};
    if (strict && m.classes[CLASS_DANGEROUS]) made.status = EXIT_NO;
    if (with_json) made.written_json = campaign_to_json(p, r, true);
    put_line(&made.text, "%s", report_verdict(p, r, &m));
    put_grid(&made.text, table_of_classes(p, &m));
    put_notes(&made.text, notes_on_classes(p, r, &m));
    if (r->header.has_mechanism) put_grid(&made.text, table_of_reach(p, &m));
    put_grid(&made.text, table_of_metrics(p, &m));
    string_vec caveats = campaign_caveats(p, &r->header);
    if (caveats.count) put_notes(&made.text, caveats);
    put_notes(&made.text, notes_on_metrics(p, r, &m));
    if (r->pairs.asked) put_pairs(p, &made.text, r);
    if (r->waivers.source.file) put_waivers(&made.text, r);
    put_notes(&made.text, notes_on_provenance(p, r));
    return made;
}

void put_campaign_evidence(text *out, const campaign_evidence *written) {
    certified done = written->proved;
    if (written->run)
        put_line(out, "run written: %s at %s%s", fault_kind_names[written->run->model], written->run->site,
                 written->run_is_validated ? ", validated by ftx-verifier" : "");
    if (done.parts)
        put_line(out, "certified: %zu fault%s not dangerous, in %zu part%s validated by ftx-verifier", done.faults,
                 done.faults == 1 ? " is" : "s are", done.parts, plural(done.parts));
}

/* A table has no room for a preface that every reader of CSV would skip, so this stands in a cell of its first row. */
const char *caveats_cell(pool *p, const campaign_result *r) {
    const campaign_header *h = &r->header;
    string_vec phrases = campaign_caveats(p, h);
    vec_each (assumption, &h->assumptions) vec_push(p, &phrases, pool_printf(p, "assumed: %s", *assumption));
    vec_push(p, &phrases, pool_printf(p, "not covered: %s", strings_joined(p, campaign_not_covered(p, h), "; ", "; ")));
    string_vec on_waivers = r->waivers.source.file ? notes_on_waivers(p, r) : (string_vec){0};
    vec_each (note, &on_waivers) vec_push(p, &phrases, *note);
    text cell = {.pool = p};
    text_printable(&cell, strings_joined(p, phrases, " | ", " | "));
    return text_string(&cell);
}

text report_csv(pool *p, const campaign_result *r) {
    text out = {.pool = p};
    pool *scratch = pool_new(p);
    for (const row_column *c = row_columns; c->name; c++) text_printf(&out, "%s,", c->name);
    text_put(&out, r->waivers.source.file ? "waived_as,waiver,caveats\n" : "caveats\n");
    vec_each (row, &r->rows) {
        for (const row_column *c = row_columns; c->name; c++) {
            if (c != row_columns) text_char(&out, ',');
            csv_put_field(&out, row_cell(scratch, row, c));
        }
        const waiver *w = waiver_of(r, row);
        if (r->waivers.source.file) text_printf(&out, ",%s,", w ? class_names[w->counts_as] : "");
        if (w) csv_put_field(&out, w->reason);
        text_char(&out, ',');
        if (row == r->rows.at) csv_put_field(&out, caveats_cell(scratch, r));
        text_char(&out, '\n');
    }
    pool_free(scratch);
    return out;
}
