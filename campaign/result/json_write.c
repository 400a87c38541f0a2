/* A campaign's result as JSON: what --json prints and a finished journal stores. */
#include "campaign/result/json.h"
#include "campaign/result/metrics.h"
#include "campaign/result/waivers.h"

const char *const rates_names[RATES_KINDS] = {"equal", "relative", "fit"};

static json_t *count_json(size_t count) { return json_integer((json_int_t)count); }

static json_t *classes_json(const size_t *counts) {
    json_t *object = json_object();
    for (size_t i = 0; i < CLASS_COUNT; i++) json_object_set_new(object, class_names[i], count_json(counts[i]));
    return object;
}

static json_t *ratio_json(pool *p, mpq_srcptr ratio) {
    if (!ratio) return json_null();
    json_t *near = mpz_sizeinbase(mpq_numref(ratio), 2) < mpz_sizeinbase(mpq_denref(ratio), 2) + 1000
                       ? json_real(mpq_get_d(ratio))
                       : json_null();
    return json_pack("{ss so}", "exact", ratio_text(p, ratio), "value", near);
}

static json_t *part_json(pool *p, const part_metrics *part) {
    if (!part->faults) return json_null();
    json_t *rates = json_pack("{ss ss ss}", "all", ratio_text(p, part->all), "single_point",
                              ratio_text(p, part->single_point), "residual", ratio_text(p, part->residual));
    for (size_t i = 0; i < CLASS_COUNT; i++)
        json_object_set_new(rates, class_names[i], json_string(ratio_text(p, part->of_class[i])));
    json_object_update_new(rates, json_pack("{ss ss}", "latent_but_reported_in_some_run",
                                            ratio_text(p, part->sometimes_reported), "glitch_only",
                                            ratio_text(p, part->glitch_only)));
    json_t *object = json_pack("{so so}", "faults", count_json(part->faults), "rates", rates);
    for (size_t i = 0; i < METRIC_COUNT; i++)
        json_object_set_new(object, metric_table[i].key, ratio_json(p, part->value[i]));
    json_object_set_new(object, "lfm_in_some_run", ratio_json(p, part->lfm_some_run));
    json_object_set_new(object, "spfm_without_glitch_only", ratio_json(p, part->spfm_latched));
    return object;
}

static json_t *metrics_json(pool *p, const metrics *m) {
    json_t *object = json_pack("{ss}", "scope", metrics_scope(m)), *targets = json_object(), *related = json_object();
    for (size_t i = 0; i < PART_COUNT; i++) {
        json_object_set_new(object, part_names[i], part_json(p, &m->parts[i]));
        json_object_set_new(related, part_names[i], part_json(p, &m->related[i]));
    }
    json_object_set_new(object, "safety_related", related);
    json_object_set_new(object, "pmhf", ratio_json(p, m->pmhf));
    for (const metric_facts *facts = metric_table; facts < metric_table + METRIC_COUNT; facts++)
        if (*facts->targets[0])
            json_object_set_new(
                targets, facts->key,
                json_pack("{ss ss ss}", "B", facts->targets[0], "C", facts->targets[1], "D", facts->targets[2]));
    json_object_set_new(object, "asil_targets", targets);
    return object;
}

static void add_counts(json_t *top, const campaign_header *h, const metrics *m) {
    json_t *models = json_object(), *reach = h->has_mechanism ? json_object() : json_null();
    for (size_t kind = 0; kind < FAULT_KINDS; kind++) {
        size_t all = 0;
        for (size_t i = 0; i < CLASS_COUNT; i++) all += m->of_model[kind][i];
        if (all) json_object_set_new(models, fault_kind_names[kind], classes_json(m->of_model[kind]));
    }
    for (size_t i = 0; h->has_mechanism && i < CATEGORY_COUNT; i++)
        json_object_set_new(reach, category_names[i],
                            json_pack("{so so so so}", "faults", count_json(m->reach[i].faults), "cannot_reach_inputs",
                                      count_json(m->reach[i].misses_inputs), "cannot_reach_outputs",
                                      count_json(m->reach[i].misses_outputs), "open", count_json(m->reach[i].open)));
    json_t *vectors = !h->has_vectors ? json_null()
                                      : json_pack("{so so so}", "caught", count_json(m->vectors_catch), "loss",
                                                  count_json(m->vectors_lose), "alarm", count_json(m->vectors_alarm));
    json_object_update_new(
        top,
        json_pack("{so so so so s{so so so so} so so}", "classes", classes_json(m->classes), "single_point",
                  count_json(m->single_point), "residual", count_json(m->residual), "models", models, "reduction",
                  "examined", count_json(m->reductions[REDUCED_NOT]), "outside_cone",
                  count_json(m->reductions[REDUCED_OUTSIDE]), "inactive", count_json(m->reductions[REDUCED_INACTIVE]),
                  "equivalent", count_json(m->reductions[REDUCED_EQUIVALENT]), "mechanism", reach, "vectors", vectors));
}

static void add_detections(json_t *top, const metrics *m) {
    json_t *counts = json_object();
    for (size_t i = DETECTION_NONE + 1; i < DETECTION_COUNT; i++)
        json_object_set_new(counts, detection_names[i], count_json(m->detections[i]));
    json_object_update_new(top, json_pack("{so so}", "detection", counts, "glitch_only", count_json(m->glitch_only)));
}

static json_t *header_json(const campaign_header *h, bool decided) {
    json_t *inputs = json_array();
    vec_each (input, &h->inputs)
        json_array_append_new(inputs, json_pack("{ss ss}", "file", input->file, "xxh3", input->hash));
    return json_pack("{ss ss? ss ss ss ss so so so so so sI sI sI sI ss ss? ss?}", "verdict",
                     decided ? "done" : "undecided", "stopped", h->stopped, "tool", "ftx campaign", "version",
                     h->version, "circuit", h->circuit, "fingerprint", h->fingerprint, "inputs", inputs, "options",
                     json_texts(h->options), "safety_outputs", json_texts(h->observed), "alarms", json_texts(h->alarms),
                     "assumptions", json_texts(h->assumptions), "population", (json_int_t)h->population, "effort",
                     (json_int_t)h->effort, "shard", (json_int_t)h->shard, "shards", (json_int_t)h->shards, "rates",
                     rates_names[h->rates], "lifetime_hours", h->lifetime, "test_interval_hours", h->test_interval);
}

static json_t *events_json(const run_events *e) {
    if (!e->lost.count) return json_null();
    json_t *lost = json_array();
    vec_each (output, &e->lost)
        json_array_append_new(lost, json_pack("{ss si sb}", "name", output->name, "should_be", output->should_be,
                                              "glitch", output->glitches));
    return json_pack("{so so so so so}", "start", count_json(e->start), "effect", count_json(e->effect), "loss",
                     count_json(e->loss), "end", count_json(e->end), "lost", lost);
}

static json_t *excerpt_json(const run_excerpt *e) {
    if (!e->lines.count) return json_null();
    json_t *lines = json_array(), *cycles = json_array();
    vec_each (line, &e->lines)
        json_array_append_new(lines, json_pack("{ss ss ss sb}", "name", line->name, "values", line->values,
                                               "fault_free", line->reference, "bus", line->is_bus));
    vec_each (cycle, &e->cycles) json_array_append_new(cycles, count_json(*cycle));
    return json_pack("{so so so so so}", "fault", count_json(e->fault), "first_cycle", count_json(e->cycles.at[0]),
                     "cycles", cycles, "events", events_json(&e->events), "signals", lines);
}

static json_t *waivers_json(pool *p, const campaign_result *r) {
    const waiver_set *set = &r->waivers;
    if (!set->of_row) return json_null();
    json_t *list = json_array();
    vec_each (w, &set->list)
        json_array_append_new(list, json_pack("{so so ss so so ss? s[]}", "line", count_json(w->where.line), "of",
                                              json_text(waiver_scope(p, w)), "counts_as", class_names[w->counts_as],
                                              "reason", json_text(w->reason), "remarks", json_texts(w->remarks), "idle",
                                              waiver_why_idle(p, w), "faults"));
    vec_each (row, &r->rows)
        if (waiver_of(r, row))
            json_array_append_new(
                json_object_get(json_array_get(list, (size_t)(waiver_of(r, row) - set->list.at)), "faults"),
                count_json(row->index));
    campaign_result granted = result_as_waived(p, r);
    metrics m = metrics_of(p, &granted);
    return json_pack("{ss ss so so}", "file", set->source.file, "xxh3", set->source.hash, "list", list,
                     "metrics_if_they_hold", metrics_json(p, &m));
}

static void put_row(text *out, const fault_row *row) {
    pool *scratch = pool_new(out->pool);
    json_t *object = json_owned(scratch, json_object());
    for (const row_column *c = row_columns; c->name; c++) {
        const void *field = (const char *)row + c->offset;
        json_t *value =
            c->type == COLUMN_NUMBER ? count_json(*(const uint32_t *)field) : json_string(row_cell(scratch, row, c));
        if (json_object_set_new_nocheck(object, c->name, value) != 0) fail(scratch, FTX_NO_MEMORY, "out of memory");
    }
    json_append(out, object, JSON_COMPACT);
    pool_free(scratch);
}

/* The rows are written one by one, a line each: as one tree they would take far more memory than the campaign. */
text campaign_to_json(pool *p, const campaign_result *r, bool indented) {
    text out = {.pool = p};
    pool *scratch = pool_new(p);
    metrics m = metrics_of(scratch, r);
    json_t *top = json_owned(
        scratch, header_json(&r->header, !r->header.stopped && !r->header.inexact && !m.classes[CLASS_UNKNOWN]));
    json_object_set_new(top, "inexact", r->header.inexact ? json_string(r->header.inexact) : json_null());
    json_object_set_new(top, "not_covered", json_texts(campaign_not_covered(scratch, &r->header)));
    json_object_update_new(top,
                           json_pack("{so so ss?}", "notices", json_texts(r->header.notices), "warnings",
                                     json_texts(r->header.warnings), "subset", campaign_subset(scratch, &r->header)));
    add_counts(top, &r->header, &m);
    add_detections(top, &m);
    json_object_set_new(top, "metrics", metrics_json(scratch, &m));
    json_object_set_new(top, "pairs", pairs_json(&r->pairs));
    json_object_set_new(top, "waivers", waivers_json(scratch, r));
    json_object_set_new(top, "waveform", excerpt_json(&r->excerpt));
    json_append(&out, top, indented ? JSON_INDENT(2) : JSON_COMPACT);
    text_truncate(&out, out.count - (indented ? 2 : 1));
    text_put(&out, indented ? ",\n  \"faults\": [" : ",\"faults\":[");
    vec_each (row, &r->rows) {
        if (row != r->rows.at) text_char(&out, ',');
        if (indented) text_put(&out, "\n    ");
        put_row(&out, row);
    }
    text_put(&out, indented ? "\n  ]\n}\n" : "]}");
    pool_free(scratch);
    return out;
}
