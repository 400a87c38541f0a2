/* Reads one row of a table: its sets of values, and its labels. Neither keeps to BLIF's words, so the words are joined
 * again first. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "timed/mvt/network.h"

typedef struct {
    pool *pool;
    const blif_lines *lines;
    size_t first;
    const mvt_scope *scope;
    const char *start, *at;
} row_reader;

static place place_of(const row_reader *r, const char *at) {
    const blif_word *word = r->lines->words.at + r->first, *last = &vec_last(&r->lines->words);
    size_t offset = (size_t)(at - r->start);
    if (word > last) return blif_place(r->lines, *last);
    for (; word < last && offset > word->length; word++) offset -= word->length + 1;
    return (place){r->lines->file->name, word->line, word->column + offset};
}

static bool takes(row_reader *r, const char *symbol) {
    r->at += strspn(r->at, " ");
    if (strncmp(r->at, symbol, strlen(symbol)) != 0) return false;
    r->at += strlen(symbol);
    return true;
}

static _Noreturn void expected(const row_reader *r, const char *what) {
    if (!*r->at) fail_at(r->pool, place_of(r, r->at), "expected %s, but the row ends", what);
    fail_at(r->pool, place_of(r, r->at), "expected %s, not '%.*s'", what, (int)strcspn(r->at, " "), r->at);
}

mvt_meaning mvt_meaning_of(const mvt_scope *scope, const char *name, size_t length) {
    name_id id = names_find(scope->names, name, length);
    return id ? scope->meanings.at[id - 1] : (mvt_meaning){0};
}

/* -1 if there is none. */
static int64_t exact_value(const mvt_domain *domain, const char *name, size_t length) {
    if (domain->index) return (int64_t)names_find(domain->index, name, length) - 1;
    if (!length || strspn(name, "0123456789") < length) return -1;
    unsigned long long value = strtoull(name, NULL, 10);
    return value < domain->size ? (int64_t)value : -1;
}

static uint32_t value_in_other_case(const row_reader *r, const mvt_variable *v, size_t length) {
    size_t count = 0, found = 0;
    for (size_t i = 0; i < v->domain->names.count; i++)
        if (strlen(v->domain->names.at[i]) == length && !strncasecmp(v->domain->names.at[i], r->at, length))
            found = i, count++;
    if (count != 1)
        fail_at(r->pool, place_of(r, r->at), "'%.*s' is none of the %u values of '%s'", (int)length, r->at,
                v->domain->size, v->name);
    warn_at(r->pool, place_of(r, r->at), "'%.*s' is taken for the value '%s' of '%s'", (int)length, r->at,
            v->domain->names.at[found], v->name);
    return (uint32_t)found;
}

/* One value, or two with a dash between them. */
static void read_range(row_reader *r, const mvt_variable *v, mvt_entry *entry) {
    takes(r, "");
    size_t length = strcspn(r->at, MVT_VALUE_ENDS), dash = strcspn(r->at, "-" MVT_VALUE_ENDS);
    if (!length) expected(r, pool_printf(r->pool, "a value of '%s'", v->name));
    int64_t first = exact_value(v->domain, r->at, length), last = first;
    if (first < 0 && dash < length) {
        first = exact_value(v->domain, r->at, dash);
        last = exact_value(v->domain, r->at + dash + 1, length - dash - 1);
    }
    if (first < 0 || last < first) first = last = value_in_other_case(r, v, length);
    u32_append(r->pool, &entry->ranges, (uint32_t[]){(uint32_t)first, (uint32_t)last}, 2);
    r->at += length;
}

static mvt_variable *read_same_as(row_reader *r, const mvt_table *table, const mvt_variable *column) {
    takes(r, "");
    size_t length = strcspn(r->at, " &");
    mvt_variable *other = mvt_meaning_of(r->scope, r->at, length).variable;
    size_t position = 0;
    while (position < table->inputs && table->columns.at[position] != other) position++;
    if (!other || position == table->inputs) expected(r, "an input of the table after '='");
    if (other->domain->size != column->domain->size)
        fail_at(r->pool, place_of(r, r->at), "'%s' and '%s' have different values", other->name, column->name);
    r->at += length;
    return other;
}

static mvt_entry read_entry(row_reader *r, const mvt_table *table, const mvt_variable *v) {
    if (takes(r, "=")) return (mvt_entry){.same_as = read_same_as(r, table, v)};
    mvt_entry entry = {.negated = takes(r, "!")};
    const char *close = takes(r, "(") ? ")" : takes(r, "{") ? "}" : NULL;
    if (!close && !entry.negated && *r->at == '-' && strchr(" &", r->at[1])) {
        r->at++;
        return (mvt_entry){.negated = true};
    }
    size_t inner = 0; /* ranges in braces, within a list */
    do {
        inner += close && takes(r, "{");
        read_range(r, v, &entry);
        inner -= inner && takes(r, "}");
    } while (close && takes(r, ","));
    if (close && (inner || !takes(r, close))) expected(r, pool_printf(r->pool, "',' or '%s'", inner ? "}" : close));
    return entry;
}

static bool read_constant(row_reader *r, rational *value) {
    takes(r, "");
    size_t length = strspn(r->at, "0123456789./");
    if (!length) return false;
    const char *digits = pool_printf(r->pool, "%s%.*s", *r->at == '.' ? "0" : "", (int)length, r->at);
    if (!rational_parse(r->pool, digits, value)) expected(r, "a number such as 2, 2.5 or 5/2, of at most 18 digits");
    r->at += length;
    return true;
}

typedef VEC(timed_summand) summands;

/* Adds one side of a comparison, with its timers times `side` and its constants times the opposite. */
static void read_sum(row_reader *r, int side, summands *sum, rational *bound) {
    for (bool more = true; more; more = takes(r, "+") || *r->at == '-') {
        rational factor = rational_whole(1), sign = rational_whole(takes(r, "-") ? -side : side);
        bool has_factor = read_constant(r, &factor);
        factor = rational_multiply(r->pool, factor, sign);
        if (has_factor && !takes(r, "*")) {
            *bound = rational_subtract(r->pool, *bound, factor);
            continue;
        }
        takes(r, "");
        size_t length = strcspn(r->at, MVT_TIMER_ENDS);
        timed_clock timer = mvt_meaning_of(r->scope, r->at, length).timer;
        if (!timer && length)
            fail_at(r->pool, place_of(r, r->at), "'%.*s' is no timer; declare it with .timers", (int)length, r->at);
        if (!timer) expected(r, "a timer or a number");
        vec_push(r->pool, sum, (timed_summand){factor, timer});
        r->at += length;
    }
}

static mvt_label read_label(row_reader *r) {
    static const struct {
        const char *symbol;
        timed_relation relation;
    } relations[] = {{"!=", TIMED_EQ}, {"<=", TIMED_LE}, {">=", TIMED_GE}, {"==", TIMED_EQ},
                     {"<", TIMED_LT},  {">", TIMED_GT},  {"=", TIMED_EQ}};
    takes(r, "");
    const char *start = r->at;
    summands sum = {0};
    mvt_label label = {.comparison = {.bound = rational_whole(0), .origin.where = place_of(r, start)}};
    read_sum(r, 1, &sum, &label.comparison.bound);
    bool one_timer =
        sum.count == 1 &&
        strspn(start + strcspn(start, MVT_TIMER_ENDS), " ") + strcspn(start, MVT_TIMER_ENDS) == (size_t)(r->at - start);
    size_t i = 0;
    while (i < COUNT_OF(relations) && !takes(r, relations[i].symbol)) i++;
    if (i == COUNT_OF(relations)) expected(r, "<, <=, ==, !=, >=, > or =");
    read_sum(r, -1, &sum, &label.comparison.bound);
    if (!strcmp(relations[i].symbol, "=")) {
        if (!one_timer || sum.count != 1 || label.comparison.bound.numerator < 0)
            fail_at(r->pool, label.comparison.origin.where, "a reset is 'TIMER=0'; to compare, write '=='");
        label.reset = sum.at[0].clock;
    }
    label.unequal = i == 0;
    label.comparison.sum = sum.at;
    label.comparison.count = sum.count;
    label.comparison.relation = relations[i].relation;
    const char *written = pool_printf(r->pool, "%.*s", (int)(r->at - start), start);
    label.text = strings_joined(r->pool, strings_split(r->pool, written, " "), "", "");
    return label;
}

mvt_row mvt_read_row(const blif_lines *lines, size_t first, const mvt_scope *scope, const mvt_table *table,
                     size_t first_column) {
    pool *p = lines->pool;
    text joined = {.pool = p};
    for (size_t i = first; i < lines->words.count; i++) {
        if (i > first) text_char(&joined, ' ');
        text_bytes(&joined, lines->words.at[i].at, lines->words.at[i].length);
    }
    row_reader r = {p, lines, first, scope, text_string(&joined), text_string(&joined)};
    mvt_row row = {.where = place_of(&r, r.at), .entries = NEW_ARRAY(p, mvt_entry, table->columns.count)};
    for (size_t i = 0; i < table->columns.count; i++)
        row.entries[i] = i < first_column ? (mvt_entry){.negated = true} : read_entry(&r, table, table->columns.at[i]);
    while (takes(&r, "&&")) vec_push(p, &row.labels, read_label(&r));
    if (*r.at) expected(&r, "'&&' or the end of the row");
    pool_release(joined.at);
    return row;
}

bool mvt_entry_is_single(const mvt_entry *entry) {
    return !entry->negated && entry->ranges.count == 2 && entry->ranges.at[0] == entry->ranges.at[1];
}
