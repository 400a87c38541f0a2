/* Reads a table of failure rates, and finds the most specific row for a site. */
#include "campaign/model/rates.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/decimal.h"

static const char *const pattern_words[] = {"pattern", "site", "glob", "name", "signal", "instance", "module", NULL};
static const char *const rate_words[] = {"fit", "rate", "lambda", "\xce\xbb", "weight", NULL};
static const char *const model_words[] = {"model", "kind", NULL};
static const char *const relative_words[] = {"weight", "relative", NULL};

typedef struct {
    size_t first_row, pattern, rate, model;
    bool absolute;
} layout;

/* The field without a unit after it. */
static const char *number_in(pool *p, const csv_row *row, size_t column) {
    const char *written = csv_at(row, column).text;
    size_t length = strlen(written);
    if (length > 3 && strcasecmp(written + length - 3, "fit") == 0) length -= 3;
    while (length && written[length - 1] == ' ') length--;
    return pool_printf(p, "%.*s", (int)length, written);
}

static bool looks_numeric(const char *field) { return *field && strchr("0123456789.,+-", *field); }

static bool has_number(const csv_row *row) {
    for (size_t i = 1; i < row->count; i++)
        if (looks_numeric(row->at[i].text)) return true;
    return false;
}

/* The header is the last row above the numbers that names a rate; rows above it are titles. */
static layout find_layout(const csv_table *table) {
    layout found = {0, 0, 1, 2, true};
    for (size_t i = 0; i < table->rows.count; i++) {
        const csv_row *row = &table->rows.at[i];
        size_t rate = csv_column(row, rate_words), pattern = csv_column(row, pattern_words);
        if (rate == NO_COLUMN || row->count < 2 || has_number(row)) continue;
        if (found.first_row && (found.first_row < i || pattern == NO_COLUMN)) break;
        csv_row heading = {row->at + rate, 1, 1};
        found = (layout){i + 1, pattern != NO_COLUMN && pattern != rate ? pattern : rate == 0, rate,
                         csv_column(row, model_words), csv_column(&heading, relative_words) == NO_COLUMN};
    }
    if (found.first_row || !table->rows.count) return found;
    const csv_row *first = &table->rows.at[0];
    found.first_row = table->rows.count > 1 && first->count > 1 && !has_number(first) &&
                      !strchr(first->at[0].text, '*') && !strpbrk(first->at[1].text, "0123456789");
    if (kinds_named(csv_at(&table->rows.at[found.first_row], 1).text)) {
        found.model = 1;
        found.rate = 2;
    }
    return found;
}

/* As the numbers that leave no doubt have it; 0 if there are none. */
static char mark_of_file(pool *p, const csv_table *table, const layout *columns) {
    for (size_t i = columns->first_row; i < table->rows.count; i++) {
        char mark = decimal_mark(number_in(p, &table->rows.at[i], columns->rate));
        if (mark && mark != '?') return mark;
    }
    return 0;
}

static const char *read_rate(pool *p, const csv_table *table, const csv_row *row, size_t column, char file_mark) {
    place where = csv_at(row, column).where;
    const char *written = number_in(p, row, column);
    if (!*written) fail_at(p, where, "a failure rate is expected after the pattern");
    char mark = decimal_mark(written), usual = table->separator == ';' ? ',' : '.';
    if (mark == '?' && !file_mark && !strchr(written, usual))
        fail_at(p, where, "the mark in '%s' may be decimal or group thousands; add a 0 at the end, or leave it out",
                written);
    if (mark == '?' || !mark) mark = (char)(file_mark ? file_mark : usual);
    const char *plain = decimal_plain(p, written, mark);
    if (!plain) fail_at(p, where, "'%s' is no failure rate: a number that is not negative is expected", written);
    return plain;
}

static kind_set read_kinds(pool *p, csv_field field) {
    if (!*field.text || strcmp(field.text, "*") == 0 || strcasecmp(field.text, "all") == 0) return ALL_KINDS;
    if (strcasecmp(field.text, "transient") == 0) return TRANSIENT_KINDS;
    kind_set kinds = kinds_named(field.text);
    if (kinds) return kinds;
    fail_at(p, field.where, "'%s' is no fault model, nor 'permanent'%s", field.text,
            looks_numeric(field.text) ? "; a decimal comma needs quotes, or semicolons between the columns" : "");
}

static size_t literal_characters(const char *pattern) {
    size_t count = 0;
    for (; *pattern; pattern++) count += *pattern != '*' && *pattern != '?';
    return count;
}

static int by_specificity(const void *a, const void *b) {
    const rate_rule *x = a, *y = b;
    size_t of_x = literal_characters(x->pattern), of_y = literal_characters(y->pattern);
    if (of_x != of_y) return of_x > of_y ? -1 : 1;
    bool x_is_name = !strpbrk(x->pattern, "*?"), y_is_name = !strpbrk(y->pattern, "*?");
    if (x_is_name != y_is_name) return x_is_name ? -1 : 1;
    int wider = __builtin_popcount(x->kinds) - __builtin_popcount(y->kinds);
    return wider ? wider : (x->where.line > y->where.line) - (x->where.line < y->where.line);
}

static void refuse_repeats(pool *p, const rate_table *rates) {
    name_table *seen = names_new(p);
    string_vec first_rates = {0};
    vec_each (rule, &rates->rules) {
        name_id id = names_add(seen, pool_printf(p, "%u %s", rule->kinds, rule->pattern));
        if (id > first_rates.count) vec_push(p, &first_rates, rule->rate);
        if (first_rates.at && strcmp(first_rates.at[id - 1], rule->rate) != 0)
            fail_at(p, rule->where, "an earlier row gives '%s' another rate", rule->pattern);
    }
}

rate_table rates_read(pool *p, const csv_table *table) {
    layout columns = find_layout(table);
    char mark = mark_of_file(p, table, &columns);
    rate_table rates = {.absolute = columns.absolute};
    size_t width = columns.first_row ? table->rows.at[columns.first_row - 1].count : SIZE_MAX;
    for (size_t i = columns.first_row; i < table->rows.count; i++) {
        const csv_row *row = &table->rows.at[i];
        csv_field pattern = csv_at(row, columns.pattern);
        bool gives_units = i == columns.first_row && i && !*pattern.text && !has_number(row);
        if (gives_units) continue;
        if (!*pattern.text) fail_at(p, pattern.where, "a pattern of site names is expected");
        if (row->count > width && looks_numeric(row->at[width].text))
            fail_at(p, row->at[width].where,
                    "this row is longer than the header; a decimal comma needs quotes, or semicolons between the "
                    "columns");
        const char *rate = read_rate(p, table, row, columns.rate, mark);
        vec_push(p, &rates.rules,
                 (rate_rule){pattern.text, read_kinds(p, csv_at(row, columns.model)), rate, pattern.where});
    }
    if (!rates.rules.count) fail_at(p, (place){.file = table->file}, "there are no failure rates in this file");
    qsort(rates.rules.at, rates.rules.count, sizeof *rates.rules.at, by_specificity);
    refuse_repeats(p, &rates);
    return rates;
}

const char *rates_find(const rate_table *rates, const char *site, fault_kind kind) {
    vec_each (rule, &rates->rules)
        if (kind_in(kind, rule->kinds) && glob_matches(rule->pattern, site)) return rule->rate;
    return NULL;
}
