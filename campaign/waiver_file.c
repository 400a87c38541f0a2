/* Reads a table of waivers, as it is typed, saved from a spreadsheet, or made by adding reasons to the rows of --csv.
 * A misreading must never widen a waiver, so whatever may narrow one is either read or refused. */
#include "campaign/waiver_file.h"

#include <ctype.h>
#include <string.h>

#include "base/file.h"
#include "campaign/model/headings.h"

enum { LAST_HEADER_LINE = 20 };

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
static const char *const *const site_words =
    WORDS("site", "pattern", "signal", "net", "node", "location", "glob", "name", "instance", "fault");
static const char *const *const module_words = WORDS("module", "block");
static const char *const *const reason_words =
    WORDS("reason", "justification", "rationale", "why", "argument", "begründung", "waiver", "comment", "remark",
          "note", "description");
static const char *const *const class_words = WORDS("countsa", "counta", "waiveda", "treata", "newclas");
static const char *const *const status_words = WORDS("statu", "state", "approved", "accepted", "waive", "waived");

typedef struct {
    pool *pool;
    const name_table *sites;
    table_columns columns;
    size_t site, module, model, reason, counts_as, status;
    bool is_report; /* only its rows with a reason are waivers */
} waiver_reader;

static bool is_header(pool *p, string_vec fields) {
    bool has_place = false, has_more = false;
    vec_each (field, &fields) {
        bool is_place = is_heading(p, *field, site_words) || is_heading(p, *field, module_words);
        has_place |= is_place;
        has_more |= is_model_heading(p, *field) || has_any_word(*field, reason_words);
    }
    return has_place && has_more;
}

static string_vec headings_in(pool *p, const char *line, char separator) {
    const char *unquoted = strings_joined(p, strings_split(p, line, "\""), "", "");
    return strings_split(p, unquoted, (char[]){separator, 0});
}

/* Reasons are prose, and full of commas and semicolons. So the header tells the separator, or else the first row. */
static char find_separator(pool *p, const char *path, text bytes) {
    static const char separators[] = "\t;,|";
    string_vec lines = strings_split(p, text_string(&bytes), "\r\n");
    char first = 0;
    for (size_t i = 0; i < lines.count && i < LAST_HEADER_LINE; i++) {
        const char *line = lines.at[i] + strspn(lines.at[i], " \t\"");
        if (*line == '#') continue;
        for (const char *c = separators; *c; c++)
            if (is_header(p, headings_in(p, line, *c))) return *c;
        string_vec words = headings_in(p, line, ' ');
        if (!first) first = line[strcspn(line, separators)];
        if (!first && words.count <= 4 && is_header(p, words)) return ' ';
    }
    if (!first && lines.count)
        vec_each (line, &lines)
            if (!strchr("#", (*line)[strspn(*line, " \t")]))
                fail_at(p, (place){.file = path},
                        "a waiver is a site and a reason, with a comma, a semicolon or a tab between them");
    return first;
}

static size_t count_header_rows(pool *p, const csv_table *table) {
    for (size_t i = 0; i < table->rows.count && i < LAST_HEADER_LINE; i++) {
        string_vec fields = {0};
        vec_each (field, &table->rows.at[i]) vec_push(p, &fields, field->text);
        if (is_header(p, fields)) return i + 1;
    }
    return 0;
}

/* The earlier words first. */
static size_t take_headed(table_columns *t, const char *const *words) {
    for (; *words; words++)
        for (size_t i = 0; i < t->width; i++)
            if (!t->taken[i] && is_heading(t->pool, column_heading(t, i), WORDS(*words))) return column_take(t, i);
    return NO_COLUMN;
}

static size_t take_reason(table_columns *t) {
    for (const char *const *word = reason_words; *word; word++)
        for (size_t i = 0; i < t->width; i++) {
            const char *heading = column_heading(t, i);
            bool is_label = has_any_word(heading, WORDS("id", "no", "number", "date", "by", "owner", "code"));
            if (!t->taken[i] && !is_label && has_any_word(heading, WORDS(*word))) return column_take(t, i);
        }
    fail_at(t->pool, t->header->at->where, "each waiver needs its reason; add a column with the heading 'reason'");
}

static void find_columns(waiver_reader *in) {
    table_columns *t = &in->columns;
    in->module = in->counts_as = in->status = in->model = NO_COLUMN;
    if (!t->header) return;
    in->is_report = t->is_report && column_headed(t, WORDS("index")) != NO_COLUMN;
    in->site = take_headed(t, site_words);
    in->module = take_headed(t, module_words);
    if (in->module == NO_COLUMN) in->module = take_headed(t, WORDS("instance"));
    in->counts_as = take_headed(t, class_words);
    in->status = take_headed(t, status_words);
    in->reason = take_reason(t);
    in->model = column_take(t, column_of_models(t));
    for (size_t i = 0; i < t->header->count; i++) column_require_no_bearing(t, i);
}

static bool means_any(const char *word) { return is_one_of(word, WORDS("", "*", "-", "all", "any")); }

static kind_set read_models(const waiver_reader *in, csv_field word) {
    if (means_any(word.text)) return ALL_KINDS;
    kind_set kinds = kinds_spelled(in->pool, word.text, in->is_report ? 1 << FAULT_TRANSIENT : TRANSIENT_KINDS);
    if (!kinds)
        fail_at(in->pool, word.where, "'%s' is no fault model%s", word.text,
                in->columns.header ? "" : "; if it begins the reason, put the whole reason in quotes");
    return kinds;
}

static fault_class read_class(const waiver_reader *in, csv_field word) {
    if (is_one_of(word.text, WORDS("", "-", "safe"))) return CLASS_SAFE;
    if (is_one_of(word.text, WORDS("detected"))) return CLASS_DETECTED;
    fail_at(in->pool, word.where, "a waived fault counts as 'safe' or as 'detected', not as '%s'", word.text);
}

/* A reason in the last column may have separators in it, and no quotes. */
static const char *read_reason(const waiver_reader *in, const csv_row *row, size_t column) {
    const table_columns *t = &in->columns;
    bool is_last = !t->header || column + 1 == t->header->count;
    if (!is_last && row->count > t->header->count)
        fail_at(in->pool, row->at[t->header->count].where,
                "this row has more columns than the header; put its reason in quotes");
    text reason = {.pool = in->pool};
    text_put(&reason, csv_at(row, column).text);
    for (size_t i = column + 1; is_last && i < row->count; i++) {
        if (strchr(",;", t->table->separator)) text_char(&reason, t->table->separator);
        text_printf(&reason, " %s", row->at[i].text);
    }
    return as_utf8(in->pool, text_string(&reason));
}

static bool is_reason(pool *p, const char *reason) {
    bool has_letter = false;
    for (const char *c = reason; *c; c++) has_letter |= isalnum((unsigned char)*c) || (unsigned char)*c > 127;
    return has_letter && !spells_kinds(p, reason);
}

static const char *labelled(const waiver_reader *in, const csv_row *row, size_t column) {
    const char *heading = column_heading(&in->columns, column);
    return as_utf8(in->pool, pool_printf(in->pool, "%s%s%s", heading, *heading ? ": " : "", csv_at(row, column).text));
}

static void read_place(const waiver_reader *in, const csv_row *row, waiver *w) {
    csv_field site = csv_at(row, in->site);
    const char *padded = site.quoted ? as_utf8(in->pool, site.quoted) : "";
    w->site = names_find(in->sites, padded, strlen(padded)) ? padded : as_utf8(in->pool, site.text);
    w->is_exact = names_find(in->sites, w->site, strlen(w->site)) != NO_NAME;
    w->module = in->is_report ? "" : as_utf8(in->pool, csv_at(row, in->module).text);
    if (!*w->site && !*w->module) fail_at(in->pool, site.where, "this waiver names no site and no module");
}

static void read_remarks(const waiver_reader *in, const csv_row *row, waiver *w) {
    const table_columns *t = &in->columns;
    const char *status = csv_at(row, in->status).text;
    if (in->status != NO_COLUMN &&
        !is_one_of(status, WORDS("yes", "y", "x", "true", "1", "ok", "approved", "accepted", "waived", "active")))
        w->withheld = pool_printf(in->pool, "'%s'", labelled(in, row, in->status));
    for (size_t i = 0; t->header && i < t->header->count; i++)
        if (!t->taken[i] && *csv_at(row, i).text && !(in->is_report && column_is_reported(t, i)))
            vec_push(in->pool, &w->remarks, labelled(in, row, i));
}

static bool repeats_header(const table_columns *t, const csv_row *row) {
    bool repeats = t->header && row->count == t->header->count;
    for (size_t i = 0; repeats && i < row->count; i++) repeats = strcmp(row->at[i].text, column_heading(t, i)) == 0;
    return repeats;
}

static void read_waiver(const waiver_reader *in, const csv_row *row, waiver_set *set) {
    size_t model = in->model, reason = in->reason;
    if (!in->columns.header) {
        model = row->count > 2 ? 1 : NO_COLUMN;
        reason = row->count > 2 ? 2 : 1;
    }
    waiver w = {.where = row->at->where, .reason = read_reason(in, row, reason)};
    if (in->is_report && !*w.reason) return;
    if (!is_reason(in->pool, w.reason)) fail_at(in->pool, csv_at(row, reason).where, "this waiver gives no reason");
    read_place(in, row, &w);
    w.models = read_models(in, csv_at(row, model));
    w.counts_as = read_class(in, csv_at(row, in->counts_as));
    read_remarks(in, row, &w);
    vec_push(in->pool, &set->list, w);
}

void waivers_read(pool *p, campaign_result *r, const char *path, text bytes) {
    pool *scratch = pool_new(p);
    r->waivers = (waiver_set){.source = hashed_file_of(p, path, bytes)};
    bytes = text_decode(bytes, path);
    name_table *sites = names_new(scratch);
    vec_each (row, &r->rows) names_add(sites, row->site);
    char separator = 0;
    if (strlen(text_string(&bytes)) == bytes.count) separator = find_separator(scratch, path, bytes);
    csv_table table = csv_parse_separated(p, path, text_string(&bytes), bytes.count, sites, separator);
    waiver_reader in = {p, sites, .columns = columns_of_table(p, &table, count_header_rows(scratch, &table))};
    find_columns(&in);
    for (size_t i = in.columns.first_row; i < table.rows.count; i++)
        if (!repeats_header(&in.columns, &table.rows.at[i])) read_waiver(&in, &table.rows.at[i], &r->waivers);
    if (!r->waivers.list.count) warn_at(p, (place){.file = path}, "this file has no waiver");
    pool_free(scratch);
}
