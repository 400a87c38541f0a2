#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "faultsem/vector_columns.h"

typedef struct {
    const char *word;
    place where;
} field;

typedef struct {
    pool *pool, *row_pool;
    const netlist *net;
    const char *at, *end;
    place line;
    VEC(field) row;
    u32_vec widths; /* of each heading, in bits; 0 for one that is passed over */
    size_t bit_count;
    uint32_t *column_of;
    bool packed; /* no headings: a row is the inputs' bits in order */
} table;

static bool separates(char c) { return c == ',' || c == ';' || c == '|'; }

static bool is_blank(char c) { return c == ' ' || c == '\t'; }

static bool ends_line(const table *t) { return t->at == t->end || *t->at == '\n' || *t->at == '\r'; }

/* A spreadsheet's error in a row's first cell must not turn the row into a comment. */
static bool starts_comment(const table *t) {
    static const char *const errors[] = {"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",  "#NAME?",
                                         "#NUM!", "#NULL!",  "#SPILL!", "#ERROR!"};
    if (*t->at != '#') return false;
    for (size_t i = 0; i < COUNT_OF(errors); i++)
        if ((size_t)(t->end - t->at) >= strlen(errors[i]) && memcmp(t->at, errors[i], strlen(errors[i])) == 0)
            return false;
    return true;
}

static void read_field(table *t, place where) {
    text word = {.pool = t->row_pool};
    if (*t->at != '"') {
        while (!ends_line(t) && !is_blank(*t->at) && !separates(*t->at)) text_char(&word, *t->at++);
    } else {
        for (t->at++;; text_char(&word, *t->at++)) {
            if (ends_line(t)) fail_at(t->pool, where, "this quotation does not end");
            if (*t->at == '"' && (++t->at == t->end || *t->at != '"')) break;
        }
    }
    while (word.count && is_blank(word.at[word.count - 1])) text_truncate(&word, word.count - 1);
    const char *padded = text_string(&word);
    vec_push(t->pool, &t->row, (field){padded + strspn(padded, " \t"), where});
}

/* Reads the next row that is not empty. A field left empty between two separators is kept, so that no value slips into
 * the wrong column. */
static bool read_row(table *t) {
    pool_free(t->row_pool);
    t->row_pool = pool_new(t->pool);
    for (t->row.count = 0; !t->row.count && t->at < t->end;) {
        const char *start = t->at;
        bool filled = false;
        t->line.line++;
        while (!ends_line(t) && !starts_comment(t)) {
            place where = {t->line.file, t->line.line, (size_t)(t->at - start) + 1};
            if (separates(*t->at) && !filled) vec_push(t->pool, &t->row, (field){"", where});
            if (separates(*t->at)) filled = false;
            if (separates(*t->at) || is_blank(*t->at)) {
                t->at++;
                continue;
            }
            read_field(t, where);
            filled = true;
        }
        while (!ends_line(t)) t->at++;
        if (t->end - t->at > 1 && t->at[0] == '\r' && t->at[1] == '\n') t->at++;
        t->at += t->at < t->end;
        while (t->row.count && !*vec_last(&t->row).word) t->row.count--;
    }
    return t->row.count > 0;
}

static bool is_bits(const char *word) { return *word && !word[strspn(word, "01")]; }

/* Whether the name is `stem`, or a replica of it, followed by an index; or by nothing if `index` is NULL. */
static bool has_stem(const char *name, const char *stem, long *index) {
    size_t length = strlen(stem);
    if (strncmp(name, stem, length) != 0) return false;
    name += length;
    if (strncmp(name, "_r", 2) == 0 && name[2] >= '0' && name[2] <= '2') name += 3;
    if (!index) return !*name;
    char *end = NULL;
    if (*name == '[') *index = strtol(name + 1, &end, 10);
    return end && strcmp(end, "]") == 0 && labs(*index) < MOST_GATES;
}

static bool runs_upwards(const netlist *n, const char *vector) {
    vec_each (declared, &n->declared)
        if (has_stem(declared->name, vector, NULL)) return declared->left < declared->right;
    return false;
}

static void name_column(table *t, column_names *columns, const char *name, place where) {
    if (!columns_add(columns, name, (uint32_t)t->bit_count++)) fail_at(t->pool, where, "'%s' has two columns", name);
    vec_last(&t->widths)++;
}

static void read_heading(table *t, column_names *columns, const field *heading) {
    const netlist *n = t->net;
    long lowest = MOST_GATES, highest = -MOST_GATES, index;
    vec_push(t->pool, &t->widths, 0);
    vec_each (input, &n->inputs) {
        const char *name = node_name(n, *input), *bracket = strrchr(heading->word, '[');
        const char *stem =
            bracket ? pool_printf(t->row_pool, "%.*s", (int)(bracket - heading->word), heading->word) : "";
        if (has_stem(name, heading->word, NULL) ||
            (bracket && has_stem(name, stem, &index) && index == strtol(bracket + 1, NULL, 10))) {
            name_column(t, columns, heading->word, heading->where);
            return;
        }
        if (!has_stem(name, heading->word, &index)) continue;
        lowest = index < lowest ? index : lowest;
        highest = index > highest ? index : highest;
    }
    bool upwards = runs_upwards(n, heading->word);
    for (long i = 0; i <= highest - lowest; i++)
        name_column(t, columns, pool_printf(t->row_pool, "%s[%ld]", heading->word, upwards ? lowest + i : highest - i),
                    heading->where);
}

/* The start of the name that the heading spells, in any letter case; NULL if it spells none. */
static const char *spelling_in(pool *p, const char *name, const char *heading) {
    size_t length = strlen(heading);
    if (!length || strncasecmp(name, heading, length) != 0) return NULL;
    const char *stem = pool_printf(p, "%.*s", (int)length, name);
    return has_stem(name, stem, NULL) || has_stem(name, stem, &(long){0}) ? stem : NULL;
}

/* Letter case is forgiven only if the ports offer one spelling. */
static const char *respelled(const table *t, const char *heading) {
    const netlist *n = t->net;
    const char *found = NULL;
    for (size_t i = 0; i < n->inputs.count + n->outputs.count; i++) {
        const char *name = i < n->inputs.count ? node_name(n, n->inputs.at[i]) : output_name(n, i - n->inputs.count);
        const char *spelling = spelling_in(t->row_pool, name, heading);
        if (spelling && found && strcmp(spelling, found) != 0) return heading;
        if (spelling) found = spelling;
    }
    vec_each (other, &t->row)
        if (found && strcmp(other->word, found) == 0) return heading;
    return found ? found : heading;
}

static void read_headings(table *t) {
    column_names columns = columns_new(t->pool);
    t->packed = true;
    vec_each (heading, &t->row) t->packed &= is_bits(heading->word);
    vec_each (input, &t->net->inputs) t->packed &= strcmp(node_name(t->net, *input), t->row.at[0].word) != 0;
    if (t->packed) {
        vec_each (input, &t->net->inputs)
            if (!netlist_reset_at(t->net, *input))
                columns_add(&columns, node_name(t->net, *input), (uint32_t)t->bit_count++);
    } else {
        vec_each (heading, &t->row) {
            heading->word = respelled(t, heading->word);
            read_heading(t, &columns, heading);
        }
    }
    t->column_of = columns_of_inputs(&columns, t->net, t->line);
}

static void read_value(const table *t, const field *f, bool *bits, size_t width) {
    bool is_hex = strncasecmp(f->word, "0x", 2) == 0;
    const char *digits = f->word + (is_hex || strncasecmp(f->word, "0b", 2) == 0 ? 2 : 0);
    size_t length = strlen(digits), per_digit = is_hex ? 4 : 1;
    if (!length || digits[strspn(digits, is_hex ? "0123456789abcdefABCDEF" : "01")])
        fail_at(t->pool, f->where, "expected binary digits, or 0x and hexadecimal ones, not '%s'", f->word);
    memset(bits, 0, width);
    for (size_t bit = 0; bit < length * per_digit; bit++) {
        if (!(strtol((char[]){digits[length - 1 - bit / per_digit], 0}, NULL, 16) >> bit % per_digit & 1)) continue;
        if (bit >= width) fail_at(t->pool, f->where, "'%s' does not fit in %zu bit%s", f->word, width, plural(width));
        bits[width - 1 - bit] = true;
    }
}

static void read_packed_row(const table *t, bool *bits) {
    size_t count = 0;
    vec_each (f, &t->row) {
        if (!is_bits(f->word)) fail_at(t->pool, f->where, "expected 0 and 1, not '%s'", f->word);
        for (const char *digit = f->word; *digit; digit++, count++)
            if (count < t->bit_count) bits[count] = *digit == '1';
    }
    if (count != t->bit_count)
        fail_at(t->pool, t->line, "this row has %zu bit%s, and the circuit has %zu input%s", count, plural(count),
                t->bit_count, plural(t->bit_count));
}

static void read_headed_row(const table *t, bool *bits) {
    if (t->row.count > t->widths.count)
        fail_at(t->pool, t->row.at[t->widths.count].where, "this value has no heading above it");
    for (size_t i = 0; i < t->widths.count; bits += t->widths.at[i++]) {
        if (!t->widths.at[i]) continue;
        if (i >= t->row.count) fail_at(t->pool, t->line, "this row has no value in column %zu", i + 1);
        read_value(t, &t->row.at[i], bits, t->widths.at[i]);
    }
}

trace vector_table_parse(pool *p, const netlist *n, const char *file, const char *bytes, size_t size) {
    table t = {.pool = p, .net = n, .at = bytes, .end = bytes + size, .line = {file, 0, 1}};
    trace vectors = {0};
    if (!read_row(&t)) return vectors;
    bool names_separator = t.row.count == 1 && strcmp(t.row.at[0].word, "sep=") == 0;
    if (names_separator && !read_row(&t)) return vectors;
    read_headings(&t);
    bool *bits = NEW_ARRAY(p, bool, t.bit_count);
    for (bool more = t.packed || read_row(&t); more; more = read_row(&t)) {
        (t.packed ? read_packed_row : read_headed_row)(&t, bits);
        trace_cycle *cycle = trace_extend(p, &vectors, n);
        for (size_t i = 0; i < n->inputs.count; i++)
            cycle->inputs[i] = t.column_of[i] == NO_COLUMN ? input_without_column(n, i) : bits[t.column_of[i]];
    }
    return vectors;
}
