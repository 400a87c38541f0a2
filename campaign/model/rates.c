/* Reads a table of failure rates, and finds the most specific row for a site. */
#include "campaign/model/rates.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "campaign/model/headings.h"
#include "campaign/model/rate_units.h"

static const char *const pattern_words[] = {"pattern", "site", "glob", "name",     "signal", "instance",
                                            "module",  "net",  "node", "location", "path",   NULL};
static const char *const rate_words[] = {"fit", "rate", "lambda", "\xce\xbb", "weight", NULL};
static const char *const relative_words[] = {"weight", "relative", NULL};

typedef struct {
    pool *pool;
    table_columns columns;
    size_t pattern, rate, model, unit;
    mpq_ptr column_unit; /* NULL if none is given */
    kind_set kinds;      /* to which the heading confines the rates */
    char mark;           /* decimal, as the numbers that leave no doubt have it; 0 if there are none */
    rate_table rates;
} rate_reader;

static const char *number_in(pool *p, const char *cell) {
    return pool_printf(p, "%.*s", (int)decimal_length(cell), cell);
}

static bool looks_numeric(const char *field) { return *field && strchr("0123456789.,+-", *field); }

/* Beside the heading "site", 1/h is a heading too. */
static bool has_number(pool *p, const csv_row *row) {
    bool has_heading = false;
    vec_each (field, row) has_heading |= is_heading(p, field->text, pattern_words);
    for (size_t i = 1; i < row->count; i++)
        if (looks_numeric(row->at[i].text) && !(has_heading && is_rate_unit(p, row->at[i].text))) return true;
    return false;
}

static bool has_heading_with(const csv_row *row, const char *const *words) {
    vec_each (field, row)
        if (has_any_word(field->text, words)) return true;
    return false;
}

static size_t heading_with_unit(pool *p, const csv_row *row) {
    vec_each (field, row)
        if (rate_unit_of(p, field->text).in_fit) return (size_t)(field - row->at);
    return NO_COLUMN;
}

/* The header is the last row above the numbers that names a rate; rows above it are titles. Returns the number of rows
 * down to it, or 0. */
static size_t count_header_rows(pool *p, const csv_table *table) {
    size_t found = 0;
    bool has_site_heading = false;
    for (size_t i = 0; i < table->rows.count; i++) {
        const csv_row *row = &table->rows.at[i];
        if (row->count < 2) continue;
        bool names_sites = has_heading_with(row, pattern_words);
        if (has_number(p, row) || looks_numeric(row->at[0].text)) {
            if (found && (has_site_heading || strchr(row->at[0].text, '*'))) break;
        } else if (has_heading_with(row, rate_words) || heading_with_unit(p, row) != NO_COLUMN) {
            if (!found || names_sites) found = i + 1;
            has_site_heading |= names_sites;
        }
    }
    if (found || table->rows.count < 2) return found;
    const csv_row *first = &table->rows.at[0];
    return first->count > 1 && !has_number(p, first) && !strchr(first->at[0].text, '*') &&
           !strpbrk(first->at[1].text, "0123456789");
}

static bool names_unit(pool *p, const char *field) { return !looks_numeric(field) && is_rate_unit(p, field); }

static void find_columns(rate_reader *r) {
    table_columns *t = &r->columns;
    const csv_row *first = &t->table->rows.at[t->first_row];
    r->unit = NO_COLUMN;
    for (size_t i = t->width; i-- > 0;)
        if (is_heading(r->pool, column_heading(t, i), (const char *[]){"unit", "rateunit", "einheit", NULL}))
            r->unit = i;
    column_take(t, r->unit);
    r->rate = column_headed(t, rate_words);
    if (r->rate == NO_COLUMN && t->header) r->rate = heading_with_unit(r->pool, t->header);
    if (r->rate == NO_COLUMN) r->rate = spells_kinds(r->pool, csv_at(first, 1).text) ? 2 : 1;
    column_take(t, r->rate);
    r->pattern = column_headed(t, pattern_words);
    r->pattern = column_take(t, r->pattern != NO_COLUMN ? r->pattern : r->rate == 0);
    if (r->unit == NO_COLUMN) r->unit = column_take(t, column_holding(t, names_unit));
    r->model = column_of_models(t);
    if (r->model == NO_COLUMN && !t->header && r->unit != 2 && r->rate != 2) r->model = 2;
    column_take(t, r->model);
}

static _Noreturn void refuse_unit(pool *p, csv_field field) {
    fail_at(p, field.where,
            "'%s' has no unit of a failure rate that ftx knows, such as FIT, 1/h, 1e-6/h, FPMH or per year",
            field.text);
}

/* Of a heading, or of a cell in a row of units. Other words in it may name the models, as in "SEU rate". */
static void read_column_unit(rate_reader *r, csv_field field) {
    rate_unit unit = rate_unit_of(r->pool, field.text);
    kind_set kinds = kinds_spelled(r->pool, unit.others, TRANSIENT_KINDS);
    if (has_any_word(field.text, relative_words)) r->rates.absolute = false;
    if (kinds) r->kinds &= kinds;
    if (unit.is_unknown && r->rates.absolute) {
        /* In "rate (transient)", the word stands where a unit would. */
        const char *word = kinds ? strstr(field.text, unit.others) : NULL;
        if (!word) refuse_unit(r->pool, field);
        unit = rate_unit_of(
            r->pool, pool_printf(r->pool, "%.*s%s", (int)(word - field.text), field.text, word + strlen(unit.others)));
        if (unit.is_unknown) refuse_unit(r->pool, field);
    }
    if (unit.in_fit && r->column_unit && !mpq_equal(unit.in_fit, r->column_unit))
        fail_at(r->pool, field.where, "'%s' is another unit than that of the heading", field.text);
    if (unit.in_fit) r->column_unit = unit.in_fit;
    if (*unit.others && !kinds)
        csv_note(r->pool, field.where, &r->rates.notes,
                 pool_printf(r->pool, "'%s' in the heading '%s' is not read: each rate is taken as that of one fault%s",
                             unit.others, field.text,
                             r->column_unit || !r->rates.absolute ? "" : ", in FIT unless it has a unit"));
}

static bool is_row_of_units(const rate_reader *r, const csv_row *row) {
    const char *pattern = csv_at(row, r->pattern).text, *rate = csv_at(row, r->rate).text;
    bool has_no_pattern =
        !pattern[strspn(pattern, "-[]() ")] || is_heading(r->pool, pattern, (const char *[]){"unit", "einheit", NULL});
    if (!has_no_pattern) return !strpbrk(pattern, "*?") && names_unit(r->pool, rate);
    return !looks_numeric(rate) || !rate[strspn(rate, "-")] || is_rate_unit(r->pool, rate);
}

static void read_header(rate_reader *r) {
    table_columns *t = &r->columns;
    csv_field heading = csv_at(t->header, r->rate);
    size_t widest = 0;
    for (size_t i = t->first_row; i < t->table->rows.count; i++)
        if (t->table->rows.at[i].count > widest) widest = t->table->rows.at[i].count;
    /* Where blanks separate, the last heading may have several words. */
    for (size_t i = widest; t->table->separator == ' ' && r->rate + 1 == widest && i < t->header->count; i++)
        heading.text = pool_printf(r->pool, "%s %s", heading.text, column_heading(t, column_take(t, i)));
    read_column_unit(r, heading);
    const csv_row *below = &t->table->rows.at[t->first_row];
    if (!is_row_of_units(r, below)) return;
    read_column_unit(r, csv_at(below, r->rate));
    t->first_row++;
}

/* A title or comment such as "Rates of the core, in 1/h". */
static void read_title(rate_reader *r, csv_field title) {
    char *line = pool_printf(r->pool, "%s", title.text);
    for (char *comma = line; (comma = strchr(comma, ',')); comma++)
        if (strncmp(comma, ",000", 4) != 0) *comma = ';';
    bool is_above = title.where.line < r->columns.table->rows.at[r->columns.first_row].at[0].where.line;
    string_vec parts = strings_split(r->pool, is_above ? line : "", ";:()[]\t");
    bool has_unit = false;
    vec_each (part, &parts) {
        const char *in = strcasestr(*part, " in ");
        const char *phrase = in && is_rate_unit(r->pool, in) ? in : *part;
        if (!is_rate_unit(r->pool, phrase)) continue;
        mpq_ptr unit = rate_unit_of(r->pool, phrase).in_fit;
        if (r->column_unit && !mpq_equal(unit, r->column_unit))
            fail_at(r->pool, title.where, "two units are named above the rates; put the right one in their heading");
        if (!r->column_unit && mpq_cmp_ui(unit, 1, 1) != 0)
            csv_note(r->pool, title.where, &r->rates.notes,
                     pool_printf(r->pool, "the unit of the rates is taken from '%s'", title.text));
        r->column_unit = unit;
        has_unit = true;
    }
    bool hints_at_unit =
        strcasestr(title.text, "/h") || has_any_word(title.text, (const char *[]){"per", "unit", "fpmh", "mtbf", NULL});
    if (hints_at_unit && !has_unit)
        csv_note(r->pool, title.where, &r->rates.notes, pool_printf(r->pool, "no unit is taken from '%s'", title.text));
}

static void read_titles(rate_reader *r) {
    const csv_table *table = r->columns.table;
    for (const csv_row *row = table->rows.at; r->columns.header && row < r->columns.header; row++) {
        string_vec words = {0};
        vec_each (field, row) vec_push(r->pool, &words, field->text);
        const char *between = table->separator == ' ' ? " " : ", ";
        read_title(r, (csv_field){.text = strings_joined(r->pool, words, between, between), .where = row->at[0].where});
    }
    vec_each (comment, &table->comments) read_title(r, *comment);
}

static char mark_of_file(const rate_reader *r) {
    const csv_table *table = r->columns.table;
    for (size_t i = r->columns.first_row; i < table->rows.count; i++) {
        char mark = decimal_mark(number_in(r->pool, csv_at(&table->rows.at[i], r->rate).text));
        if (mark && mark != '?') return mark;
    }
    return 0;
}

static const char *read_number(const rate_reader *r, csv_field cell) {
    pool *p = r->pool;
    const char *written = number_in(p, cell.text);
    if (!*cell.text) fail_at(p, cell.where, "a failure rate is expected after the pattern");
    char mark = decimal_mark(written), usual = r->columns.table->separator == ';' ? ',' : '.';
    if (mark == '?' && !r->mark && !strchr(written, usual))
        fail_at(p, cell.where,
                "the mark in '%s' may be decimal or group thousands; add a 0 at the end, or leave it out", written);
    if (mark == '?' || !mark) mark = (char)(r->mark ? r->mark : usual);
    const char *plain = decimal_plain(p, written, mark);
    if (!plain) fail_at(p, cell.where, "'%s' is no failure rate: a number that is not negative is expected", cell.text);
    return plain;
}

/* The unit after the number or in the column of units; NULL if the row has none. */
static mpq_ptr unit_of_row(const rate_reader *r, const csv_row *row) {
    csv_field fields[] = {csv_at(row, r->rate), csv_at(row, r->unit)};
    const char *phrases[] = {fields[0].text + decimal_length(fields[0].text), fields[1].text};
    mpq_ptr found = NULL;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if (!*phrases[i]) continue;
        rate_unit unit = rate_unit_of(r->pool, phrases[i]);
        if (!unit.in_fit || *unit.others) refuse_unit(r->pool, fields[i]);
        if (found && !mpq_equal(found, unit.in_fit)) fail_at(r->pool, fields[i].where, "this row has two units");
        found = unit.in_fit;
    }
    return found;
}

static bool is_fit(mpq_srcptr unit) { return !unit || mpq_cmp_ui(unit, 1, 1) == 0; }

/* A rate in FIT keeps its spelling, since a journal's fingerprint has it. */
static const char *in_fit(pool *p, const char *plain, mpq_srcptr unit) {
    if (is_fit(unit)) return plain;
    mpq_ptr value = ratio_new(p);
    decimal_value(value, plain);
    mpq_mul(value, value, unit);
    return decimal_text(p, value);
}

static kind_set read_kinds(const rate_reader *r, csv_field field) {
    if (is_one_of(field.text, (const char *[]){"", "*", "-", "all", "any", NULL})) return r->kinds;
    kind_set kinds = kinds_spelled(r->pool, field.text, r->columns.is_report ? 1 << FAULT_TRANSIENT : TRANSIENT_KINDS);
    if (!kinds)
        fail_at(r->pool, field.where, "'%s' is no fault model, nor 'permanent'%s", field.text,
                looks_numeric(field.text) ? "; a decimal comma needs quotes, or semicolons between the columns" : "");
    if (!(kinds & r->kinds))
        fail_at(r->pool, field.where, "the heading of the rates names other faults than '%s'", field.text);
    return kinds & r->kinds;
}

static void read_rules(rate_reader *r) {
    pool *p = r->pool;
    const table_columns *t = &r->columns;
    const csv_row *without_unit = NULL;
    bool has_other_units = false;
    for (const csv_row *row = t->table->rows.at + t->first_row; row < t->table->rows.at + t->table->rows.count; row++) {
        csv_field pattern = csv_at(row, r->pattern), cell = csv_at(row, r->rate);
        if (!*pattern.text) fail_at(p, pattern.where, "a pattern of site names is expected");
        if (t->header && row->count > t->header->count && looks_numeric(row->at[t->header->count].text))
            fail_at(p, row->at[t->header->count].where,
                    "this row is longer than the header; a decimal comma needs quotes, or semicolons between the "
                    "columns");
        bool is_reported = t->is_report && strchr(cell.text, '/') && ratio_value(ratio_new(p), cell.text);
        const char *plain = is_reported ? cell.text : read_number(r, cell);
        mpq_ptr unit = is_reported ? NULL : unit_of_row(r, row);
        if (!unit && !r->column_unit && !without_unit && strpbrk(plain, "123456789")) without_unit = row;
        has_other_units |= !is_fit(unit);
        vec_push(p, &r->rates.rules,
                 (rate_rule){pattern.text, read_kinds(r, csv_at(row, r->model)),
                             is_reported ? plain : in_fit(p, plain, unit ? unit : r->column_unit), pattern.where});
    }
    if (without_unit && has_other_units)
        fail_at(p, csv_at(without_unit, r->rate).where, "this rate needs a unit, since other rows are not in FIT");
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

static void require_rows(const rate_reader *r) {
    if (r->columns.first_row == r->columns.table->rows.count)
        fail_at(r->pool, (place){.file = r->columns.table->file}, "there are no failure rates in this file");
}

rate_table rates_read(pool *p, const csv_table *table) {
    rate_reader r = {p, columns_of_table(p, table, count_header_rows(p, table)), .kinds = ALL_KINDS,
                     .rates.absolute = true};
    require_rows(&r);
    find_columns(&r);
    if (r.columns.header) read_header(&r);
    require_rows(&r);
    if (!r.column_unit && r.rates.absolute) read_titles(&r);
    r.mark = mark_of_file(&r);
    read_rules(&r);
    columns_account(&r.columns, &r.rates.notes);
    qsort(r.rates.rules.at, r.rates.rules.count, sizeof *r.rates.rules.at, by_specificity);
    refuse_repeats(p, &r.rates);
    return r.rates;
}

const char *rates_find(const rate_table *rates, const char *site, fault_kind kind) {
    vec_each (rule, &rates->rules)
        if (kind_in(kind, rule->kinds) && glob_matches(rule->pattern, site)) return rule->rate;
    return NULL;
}
