/* Reads a campaign's result back from its JSON, for merging. */
#include <string.h>

#include "base/decimal.h"
#include "campaign/result/json.h"

typedef struct {
    pool *pool;
    const char *file;
    mpq_ptr number;
} reader;

static _Noreturn void refuse(const reader *in, const char *key) {
    fail_at(in->pool, (place){.file = in->file}, "this is no report of 'ftx campaign': \"%s\" is missing or wrong",
            key);
}

static const char *text_at(const reader *in, const json_t *object, const char *key) {
    const char *value = json_string_value(json_object_get(object, key));
    if (!value) refuse(in, key);
    return *value ? pool_printf(in->pool, "%s", value) : "";
}

static const char *text_or_null_at(const reader *in, const json_t *object, const char *key) {
    return json_is_null(json_object_get(object, key)) ? NULL : text_at(in, object, key);
}

static uint32_t number_at(const reader *in, const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    if (!json_is_integer(value) || json_integer_value(value) < 0 || json_integer_value(value) > INT32_MAX)
        refuse(in, key);
    return (uint32_t)json_integer_value(value);
}

static uint8_t choice_at(const reader *in, const json_t *object, const char *key, const char *const *names,
                         size_t count) {
    const char *value = json_string_value(json_object_get(object, key));
    for (size_t i = 0; value && i < count; i++)
        if (strcmp(value, names[i]) == 0) return (uint8_t)i;
    refuse(in, key);
}

static const json_t *list_at(const reader *in, const json_t *object, const char *key) {
    if (!json_is_array(json_object_get(object, key))) refuse(in, key);
    return json_object_get(object, key);
}

static string_vec texts_at(const reader *in, const json_t *object, const char *key) {
    string_vec texts = {0};
    if (!json_read_texts(in->pool, json_object_get(object, key), &texts)) refuse(in, key);
    return texts;
}

static const char *hours_at(const reader *in, const json_t *object, const char *key) {
    const char *hours = text_or_null_at(in, object, key);
    if (hours && (strchr(hours, '-') || mpq_set_str(in->number, hours, 10) != 0 || !mpz_sgn(mpq_denref(in->number))))
        refuse(in, key);
    return hours;
}

static campaign_header read_header(const reader *in, const json_t *top) {
    if (strcmp(text_at(in, top, "tool"), "ftx campaign") != 0) refuse(in, "tool");
    campaign_header h = {.version = text_at(in, top, "version"),
                         .circuit = text_at(in, top, "circuit"),
                         .fingerprint = text_at(in, top, "fingerprint"),
                         .options = texts_at(in, top, "options"),
                         .observed = texts_at(in, top, "safety_outputs"),
                         .alarms = texts_at(in, top, "alarms"),
                         .assumptions = texts_at(in, top, "assumptions"),
                         .population = number_at(in, top, "population"),
                         .effort = number_at(in, top, "effort"),
                         .shard = number_at(in, top, "shard"),
                         .shards = number_at(in, top, "shards"),
                         .has_mechanism = json_is_object(json_object_get(top, "mechanism")),
                         .has_vectors = json_is_object(json_object_get(top, "vectors")),
                         .rates = choice_at(in, top, "rates", rates_names, RATES_KINDS),
                         .lifetime = hours_at(in, top, "lifetime_hours"),
                         .test_interval = hours_at(in, top, "test_interval_hours"),
                         .stopped = text_or_null_at(in, top, "stopped")};
    h.of_version_1 = !json_object_get(top, "inexact");
    if (!h.of_version_1) {
        h.inexact = text_or_null_at(in, top, "inexact");
        h.notices = texts_at(in, top, "notices");
        h.warnings = texts_at(in, top, "warnings");
    }
    if (!h.shard || h.shard > h.shards) refuse(in, "shard");
    const json_t *inputs = list_at(in, top, "inputs");
    for (size_t i = 0; i < json_array_size(inputs); i++) {
        const json_t *input = json_array_get(inputs, i);
        vec_push(in->pool, &h.inputs, (hashed_file){text_at(in, input, "file"), text_at(in, input, "xxh3")});
    }
    return h;
}

/* That version called a transient corrected although it lost an output, and never asked what reports a fault. */
static void update_row_of_version_1(fault_row *row) {
    if (row->class == CLASS_CORRECTED && row->loses != ANSWER_NO) {
        row->class = row->loses == ANSWER_YES ? CLASS_DETECTED : CLASS_LATENT;
        if (row->loses == ANSWER_NONE) row->loses = ANSWER_OPEN;
    }
    if (row->class == CLASS_DETECTED) row->detection = row->loses == ANSWER_YES ? DETECTION_ON_LOSS : DETECTION_VECTORS;
    if (row->class == CLASS_LATENT) row->detection = DETECTION_OPEN;
    if (row->class == CLASS_DANGEROUS && row->model == FAULT_SET) row->glitch_only = ANSWER_OPEN;
}

static fault_row read_row(const reader *in, const json_t *object, bool of_version_1) {
    fault_row row = {.rate = ""};
    for (const row_column *c = row_columns; c->name; c++) {
        if (of_version_1 && c->offset >= offsetof(fault_row, detection)) continue;
        void *field = (char *)&row + c->offset;
        switch (c->type) {
        case COLUMN_TEXT: *(const char **)field = text_at(in, object, c->name); break;
        case COLUMN_NUMBER: *(uint32_t *)field = number_at(in, object, c->name); break;
        default: *(uint8_t *)field = choice_at(in, object, c->name, c->choices, c->choice_count);
        }
    }
    if (!ratio_value(in->number, row.rate)) refuse(in, "rate");
    if (of_version_1) update_row_of_version_1(&row);
    return row;
}

static run_events read_events(const reader *in, const json_t *object) {
    run_events e = {number_at(in, object, "start"), number_at(in, object, "effect"), number_at(in, object, "loss"),
                    .end = number_at(in, object, "end")};
    const json_t *lost = list_at(in, object, "lost");
    for (size_t i = 0; i < json_array_size(lost); i++) {
        const json_t *output = json_array_get(lost, i);
        vec_push(in->pool, &e.lost,
                 (lost_output){text_at(in, output, "name"), number_at(in, output, "should_be") != 0,
                               json_is_true(json_object_get(output, "glitch"))});
    }
    return e;
}

/* ftx 0.1.0 kept the last cycles of a run, and named only the first of them. */
static u32_vec read_cycles(const reader *in, const json_t *object, const excerpt_line *line) {
    const json_t *listed = json_object_get(object, "cycles");
    uint32_t first = number_at(in, object, "first_cycle");
    u32_vec cycles = {0};
    for (size_t i = 0, count = strings_split(in->pool, line->values, " ").count; i < count; i++)
        vec_push(in->pool, &cycles,
                 listed ? (uint32_t)json_integer_value(json_array_get(listed, i)) : first + (uint32_t)i);
    if (!cycles.count) refuse(in, "values");
    return cycles;
}

static run_excerpt read_excerpt(const reader *in, const json_t *object) {
    run_excerpt e = {.fault = number_at(in, object, "fault")};
    if (json_is_object(json_object_get(object, "events")))
        e.events = read_events(in, json_object_get(object, "events"));
    const json_t *signals = list_at(in, object, "signals");
    for (size_t i = 0; i < json_array_size(signals); i++) {
        const json_t *signal = json_array_get(signals, i);
        vec_push(in->pool, &e.lines,
                 (excerpt_line){text_at(in, signal, "name"), text_at(in, signal, "values"),
                                text_at(in, signal, "fault_free"), json_is_true(json_object_get(signal, "bus"))});
    }
    if (e.lines.count) e.cycles = read_cycles(in, object, e.lines.at);
    return e;
}

campaign_result campaign_from_json(pool *p, const char *file, const char *bytes, size_t size) {
    pool *scratch = pool_new(p);
    reader in = {p, file, ratio_new(scratch)};
    json_t *top =
        json_parse(scratch, file, bytes, size, "this is neither a journal nor a JSON report of 'ftx campaign'");
    campaign_result r = {.header = read_header(&in, top)};
    const json_t *rows = list_at(&in, top, "faults"), *excerpt = json_object_get(top, "waveform");
    for (size_t i = 0; i < json_array_size(rows); i++)
        vec_push(p, &r.rows, read_row(&in, json_array_get(rows, i), r.header.of_version_1));
    if (!json_is_null(excerpt)) r.excerpt = read_excerpt(&in, excerpt);
    if (r.excerpt.lines.count && !campaign_row(&r, r.excerpt.fault)) refuse(&in, "waveform");
    pool_free(scratch);
    return r;
}
