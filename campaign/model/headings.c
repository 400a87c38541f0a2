/* Recognises the headings and the fault models in a campaign's tables, and accounts for the columns that are left. */
#include "campaign/model/headings.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* In lower case, without the blanks and marks that people put between words. */
static char *squeezed(pool *p, const char *field) {
    char *word = pool_printf(p, "%s", field), *end = word;
    static const char *const wide_marks[] = {NO_BREAK_SPACE, "‐", "‑", "–", "（", "）"};
    for (const char *c = field; *c;) {
        size_t mark = strspn(c, " \t\r\n-_.:/@()[]");
        for (size_t i = 0; i < COUNT_OF(wide_marks); i++)
            if (strncmp(c, wide_marks[i], strlen(wide_marks[i])) == 0) mark = strlen(wide_marks[i]);
        if (!mark) *end++ = (char)tolower((unsigned char)*c++);
        c += mark;
    }
    *end = '\0';
    return word;
}

static void cut_ending(char *word, const char *ending) {
    size_t length = strlen(word), cut = strlen(ending);
    if (length > cut && strcmp(word + length - cut, ending) == 0) word[length - cut] = '\0';
}

static const char *after(const char *word, const char *start) {
    size_t length = strlen(start);
    return strncmp(word, start, length) == 0 && word[length] ? word + length : word;
}

bool is_heading(pool *p, const char *field, const char *const *words) {
    char *word = squeezed(p, field);
    cut_ending(word, "s");
    cut_ending(word, "name");
    cut_ending(word, "path");
    bool found = is_one_of(word, words) || is_one_of(after(after(word, "fault"), "failure"), words);
    pool_release(word);
    return found;
}

bool is_model_heading(pool *p, const char *field) {
    return is_heading(p, field,
                      (const char *[]){"model", "mode", "kind", "type", "errortype", "errormode", "errormodel",
                                       "defecttype", "typeoffault", "kindoffault", "bridgetype", "bridgekind", NULL});
}

bool is_comment_heading(const char *field) {
    return has_any_word(field, (const char *[]){"comment", "note", "remark", "description", "source", "reference",
                                                "rationale", "justification", "kommentar", "bemerkung", NULL});
}

static kind_set kinds_of_word(pool *p, const char *field, kind_set transient) {
    static const struct {
        kind_set kinds;
        const char *spellings[9];
    } models[] = {
        {1 << FAULT_STUCK0, {"stuck0", "stuckat0", "sa0", "stuckatzero", "stuckatlow", "stucklow"}},
        {1 << FAULT_STUCK1, {"stuck1", "stuckat1", "sa1", "stuckatone", "stuckathigh", "stuckhigh"}},
        {STUCK_KINDS, {"stuck", "stuckat", "sa", "saf", "stuckat01", "stuck01", "sa01", "stuckat0or1"}},
        {1 << FAULT_SET, {"set", "singleeventtransient", "glitch"}},
        {1 << FAULT_FLIP, {"flip", "bitflip"}},
        {1 << FAULT_SEU, {"seu", "singleeventupset", "upset"}},
        {1 << FAULT_MCU, {"mcu", "mbu", "multiplecellupset", "multicellupset", "multiplebitupset", "multibitupset"}},
        {ONE_CYCLE_KINDS, {"soft", "ser", "singleevent", "singleeventeffect"}},
        {1 << FAULT_INTERMITTENT, {"intermittent"}},
        {1 << FAULT_BRIDGE_DOMINANT, {"bridgedominant", "dominant", "dominantbridge", "wireddominant"}},
        {1 << FAULT_BRIDGE_AND, {"bridgeand", "wiredand", "andbridge"}},
        {1 << FAULT_BRIDGE_OR, {"bridgeor", "wiredor", "orbridge"}},
        {BRIDGE_KINDS, {"bridge", "bridging", "short", "shortcircuit"}},
        {ALL_KINDS & ~TRANSIENT_KINDS, {"permanent", "hard"}},
    };
    char *word = squeezed(p, field);
    static const char *const endings[] = {"s", "fault", "failure", "error"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) cut_ending(word, endings[i]);
    kind_set kinds = strcmp(word, "transient") == 0 ? transient : 0;
    for (size_t i = 0; i < COUNT_OF(models) && !kinds; i++)
        if (is_one_of(word, models[i].spellings)) kinds = models[i].kinds;
    pool_release(word);
    return kinds;
}

static kind_set kinds_of_list(pool *p, const char *list, kind_set transient) {
    kind_set kinds = kinds_of_word(p, list, transient);
    if (kinds) return kinds;
    string_vec words = strings_split(p, list, ",;/+&|");
    vec_each (word, &words) {
        kind_set named = kinds_of_word(p, *word, transient);
        if (!named) return 0;
        kinds |= named;
    }
    return kinds;
}

/* In "soft error (SEU)", the brackets narrow what stands before them. */
kind_set kinds_spelled(pool *p, const char *field, kind_set transient) {
    const char *bracket = strchr(field, '(');
    kind_set whole = kinds_of_list(p, field, transient);
    if (whole || !bracket) return whole;
    return kinds_of_list(p, pool_printf(p, "%.*s", (int)(bracket - field), field), TRANSIENT_KINDS) &
           kinds_of_list(p, bracket, transient);
}

bool spells_kinds(pool *p, const char *field) { return kinds_spelled(p, field, TRANSIENT_KINDS) != 0; }

/* Those that `--csv` writes beside the site and the model. */
static bool is_report_column(const char *heading) {
    return is_one_of(
        heading, (const char *[]){"class",           "failure", "module",    "element", "covered",   "rate",
                                  "reduction",       "same_as", "method",    "loses",   "lingers",   "reaches_inputs",
                                  "reaches_outputs", "vectors", "cycles",    "index",   "detection", "glitch_only",
                                  "caveats",         "waiver",  "waived_as", NULL});
}

table_columns columns_of_table(pool *p, const csv_table *table, size_t header_rows) {
    table_columns t = {p, table, header_rows ? &table->rows.at[header_rows - 1] : NULL, .first_row = header_rows};
    for (size_t i = header_rows - (header_rows > 0); i < table->rows.count; i++)
        if (table->rows.at[i].count > t.width) t.width = table->rows.at[i].count;
    t.taken = NEW_ARRAY(p, bool, t.width);
    size_t keys = 0;
    for (size_t i = 0; i < t.width; i++)
        keys += is_one_of(column_heading(&t, i), (const char *[]){"site", "model", "class", NULL});
    t.is_report = keys == 3;
    return t;
}

const char *column_heading(const table_columns *t, size_t column) {
    return t->header ? csv_at(t->header, column).text : "";
}

size_t column_take(table_columns *t, size_t column) {
    if (column < t->width) t->taken[column] = true;
    return column;
}

size_t column_headed(const table_columns *t, const char *const *words) {
    for (; *words; words++)
        for (size_t i = 0; i < t->width; i++) {
            const char *heading = column_heading(t, i);
            bool is_free = !t->taken[i] && !is_comment_heading(heading) && !is_model_heading(t->pool, heading);
            if (is_free && has_any_word(heading, (const char *[]){*words, NULL})) return i;
        }
    return NO_COLUMN;
}

/* NULL if the row has none there, or if a comment has begun to the right of the headings. */
static const csv_field *value_at(const table_columns *t, size_t row, size_t column) {
    const csv_row *fields = &t->table->rows.at[row];
    if (column >= fields->count || !*fields->at[column].text) return NULL;
    for (size_t i = t->header ? t->header->count : 0; i <= column; i++)
        if (!t->taken[i] && fields->at[i].text[0] == '#') return NULL;
    return &fields->at[column];
}

static const csv_field *first_value(const table_columns *t, size_t column, bool (*fits)(pool *, const char *)) {
    for (size_t row = t->first_row; row < t->table->rows.count; row++) {
        const csv_field *value = value_at(t, row, column);
        if (value && (!fits || fits(t->pool, value->text))) return value;
    }
    return NULL;
}

bool column_is_reported(const table_columns *t, size_t column) {
    return t->is_report && is_report_column(column_heading(t, column));
}

size_t column_holding(const table_columns *t, bool (*fits)(pool *, const char *)) {
    for (size_t i = 0; i < t->width; i++) {
        bool is_free = !t->taken[i] && !is_comment_heading(column_heading(t, i)) && !column_is_reported(t, i);
        if (is_free && first_value(t, i, fits)) return i;
    }
    return NO_COLUMN;
}

/* Of "type" and "failure mode", the one with models in it is meant. */
size_t column_of_models(const table_columns *t) {
    size_t headed = NO_COLUMN;
    for (size_t i = 0; i < t->width; i++) {
        if (t->taken[i] || !is_model_heading(t->pool, column_heading(t, i))) continue;
        if (first_value(t, i, spells_kinds)) return i;
        if (headed == NO_COLUMN) headed = i;
    }
    size_t holding = column_holding(t, spells_kinds);
    return holding != NO_COLUMN ? holding : headed;
}

static bool is_switch_or_model(pool *p, const char *value) {
    return is_one_of(value, (const char *[]){"yes", "no", "y", "n", "true", "false", "on", "off", "x", NULL}) ||
           spells_kinds(p, value);
}

static bool may_bear_on_figures(const table_columns *t, size_t column) {
    static const char *const bearing[] = {
        "share",       "count",      "quantity", "qty",       "factor",   "distribution", "percent",
        "%",           "fit",        "rate",     "lambda",    "weight",   "fraction",     "coverage",
        "probability", "multiplier", "enable",   "enabled",   "include",  "exclude",      "skip",
        "ignore",      "active",     "derating", "no. of",    "duration", "cycle",        "value",
        "safe",        "safety",     "mtbf",     "number of", NULL};
    const char *heading = column_heading(t, column);
    if (!first_value(t, column, NULL) || is_comment_heading(heading)) return false;
    return has_any_word(heading, bearing) || first_value(t, column, is_switch_or_model);
}

/* Its heading, or else its first value; NULL if the column is empty. */
static const csv_field *top_of(const table_columns *t, size_t column) {
    return *column_heading(t, column) ? &t->header->at[column] : first_value(t, column, NULL);
}

static const char *column_title(const table_columns *t, size_t column) {
    const char *heading = column_heading(t, column);
    return *heading ? pool_printf(t->pool, "the column '%s'", heading) : pool_printf(t->pool, "column %zu", column + 1);
}

static void name_unread(const table_columns *t, size_t column, string_vec *notes) {
    if (column_is_reported(t, column) || !top_of(t, column)) return;
    csv_note(t->pool, top_of(t, column)->where, notes, pool_printf(t->pool, "%s is not read", column_title(t, column)));
}

void column_pass_over(table_columns *t, size_t column, string_vec *notes) {
    if (column_take(t, column) != NO_COLUMN) name_unread(t, column, notes);
}

void column_require_no_bearing(const table_columns *t, size_t column) {
    if (t->taken[column] || column_is_reported(t, column) || !may_bear_on_figures(t, column)) return;
    fail_at(t->pool, top_of(t, column)->where,
            "%s may bear on the figures, but ftx cannot use it; work it into the other columns, remove it, or "
            "put 'note' in its heading",
            column_title(t, column));
}

void columns_account(const table_columns *t, string_vec *notes) {
    for (size_t i = 0; i < t->width; i++) {
        column_require_no_bearing(t, i);
        if (!t->taken[i]) name_unread(t, i, notes);
    }
}
