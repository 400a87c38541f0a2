/* Reads input vectors from a table, whose headings name bits or whole buses. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/csv.h"
#include "formats/vectors/columns.h"
#include "netlist/bus.h"

typedef struct {
    pool *pool;
    const netlist *net;
    csv_reader in; /* its pool lasts for one row */
    csv_row row;
    place line;
    input_vectors vectors;
    u32_vec widths; /* of each heading, in bits; 0 for one that is passed over */
    size_t bit_count;
    uint32_t *column_of;
    bool packed; /* no headings: a row is the inputs' bits in order */
} table;

static bool read_row(table *t) {
    pool_free(t->in.pool);
    t->in.pool = pool_new(t->pool);
    t->row = csv_next_row(&t->in);
    if (t->row.count) t->line = (place){t->in.scan.file, t->row.at[0].where.line, 1};
    return t->row.count > 0;
}

static bool is_bits(const char *word) { return *word && !word[strspn(word, "01")]; }

/* Whether the first `length` bytes of the name are `stem`, or a replica of it. */
static bool is_stem(const char *name, size_t length, const char *stem) {
    size_t own = strlen(stem);
    if (length < own || strncmp(name, stem, own) != 0) return false;
    return length == own || (length == own + SUFFIX_LENGTH && is_default_suffix(name + own));
}

static bool is_named(const char *name, const char *stem) { return is_stem(name, strlen(name), stem); }

static bool is_bit_of(const char *name, const char *stem, int32_t *index) {
    size_t length = bus_split(name, strlen(name), index);
    return length && is_stem(name, length, stem) && abs(*index) < MOST_GATES;
}

static bool runs_upwards(const netlist *n, const char *vector) {
    vec_each (declared, &n->declared)
        if (is_named(declared->name, vector)) return declared->left < declared->right;
    return false;
}

static void name_column(table *t, column_names *columns, const char *name, place where) {
    if (!columns_add(columns, name, (uint32_t)t->bit_count++)) fail_at(t->pool, where, "'%s' has two columns", name);
    vec_last(&t->widths)++;
}

static void read_heading(table *t, column_names *columns, const csv_field *heading) {
    const netlist *n = t->net;
    int32_t lowest = MOST_GATES, highest = -MOST_GATES, index, own_index = 0;
    size_t bus_length = bus_split(heading->text, strlen(heading->text), &own_index);
    const char *bus = pool_printf(t->in.pool, "%.*s", (int)bus_length, heading->text);
    vec_push(t->pool, &t->widths, 0);
    vec_each (input, &n->inputs) {
        const char *name = node_name(n, *input);
        if (is_named(name, heading->text) || (bus_length && is_bit_of(name, bus, &index) && index == own_index)) {
            name_column(t, columns, heading->text, heading->where);
            return;
        }
        if (!is_bit_of(name, heading->text, &index)) continue;
        lowest = index < lowest ? index : lowest;
        highest = index > highest ? index : highest;
    }
    bool upwards = runs_upwards(n, heading->text);
    for (int32_t i = 0; i <= highest - lowest; i++)
        name_column(t, columns, bus_bit_name(t->in.pool, heading->text, upwards ? lowest + i : highest - i),
                    heading->where);
}

/* The start of the name that the heading spells, in any letter case; NULL if it spells none. */
static const char *spelling_in(pool *p, const char *name, const char *heading) {
    size_t length = strlen(heading);
    if (!length || strncasecmp(name, heading, length) != 0) return NULL;
    const char *stem = pool_printf(p, "%.*s", (int)length, name);
    return is_named(name, stem) || is_bit_of(name, stem, &(int32_t){0}) ? stem : NULL;
}

/* Letter case is forgiven only if the ports offer one spelling. */
static const char *respelled(const table *t, const char *heading) {
    const netlist *n = t->net;
    const char *found = NULL;
    for (size_t i = 0; i < n->inputs.count + n->outputs.count; i++) {
        const char *name = i < n->inputs.count ? node_name(n, n->inputs.at[i]) : output_name(n, i - n->inputs.count);
        const char *spelling = spelling_in(t->in.pool, name, heading);
        if (spelling && found && strcmp(spelling, found) != 0) return heading;
        if (spelling) found = spelling;
    }
    vec_each (other, &t->row)
        if (found && strcmp(other->text, found) == 0) return heading;
    return found ? found : heading;
}

static void read_headings(table *t) {
    column_names columns = columns_new(t->pool);
    t->packed = true;
    vec_each (heading, &t->row) t->packed &= is_bits(heading->text);
    vec_each (input, &t->net->inputs) t->packed &= strcmp(node_name(t->net, *input), t->row.at[0].text) != 0;
    if (t->packed) {
        vec_each (input, &t->net->inputs)
            if (!netlist_reset_at(t->net, *input))
                columns_add(&columns, node_name(t->net, *input), (uint32_t)t->bit_count++);
    } else {
        vec_each (heading, &t->row) {
            heading->text = respelled(t, heading->text);
            read_heading(t, &columns, heading);
        }
    }
    t->column_of = columns_of_inputs(&columns, t->net, t->line);
}

static void read_value(const table *t, const csv_field *f, bool *bits, size_t width) {
    bool is_hex = strncasecmp(f->text, "0x", 2) == 0;
    const char *digits = f->text + (is_hex || strncasecmp(f->text, "0b", 2) == 0 ? 2 : 0);
    size_t length = strlen(digits), per_digit = is_hex ? 4 : 1;
    if (!length || digits[strspn(digits, is_hex ? "0123456789abcdefABCDEF" : "01")])
        fail_at(t->pool, f->where, "expected binary digits, or 0x and hexadecimal ones, not '%s'", f->text);
    memset(bits, 0, width);
    for (size_t bit = 0; bit < length * per_digit; bit++) {
        if (!(strtol((char[]){digits[length - 1 - bit / per_digit], 0}, NULL, 16) >> bit % per_digit & 1)) continue;
        if (bit >= width) fail_at(t->pool, f->where, "'%s' does not fit in %zu bit%s", f->text, width, plural(width));
        bits[width - 1 - bit] = true;
    }
}

static void read_packed_row(const table *t, bool *bits) {
    size_t count = 0;
    vec_each (f, &t->row) {
        if (!is_bits(f->text)) fail_at(t->pool, f->where, "expected 0 and 1, not '%s'", f->text);
        for (const char *digit = f->text; *digit; digit++, count++)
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

static void read_table(pool *p, void *argument) {
    table *t = argument;
    if (!read_row(t)) return;
    bool names_separator = t->row.count == 1 && strcmp(t->row.at[0].text, "sep=") == 0;
    if (names_separator && !read_row(t)) return;
    read_headings(t);
    bool *bits = NEW_ARRAY(p, bool, t->bit_count);
    for (bool more = t->packed || read_row(t); more; more = read_row(t)) {
        (t->packed ? read_packed_row : read_headed_row)(t, bits);
        vec_push(p, &t->vectors, NEW_ARRAY(p, bool, t->net->inputs.count));
        for (size_t i = 0; i < t->net->inputs.count; i++)
            vec_last(&t->vectors)[i] =
                t->column_of[i] == NO_BIT ? input_without_column(t->net, i) : bits[t->column_of[i]];
    }
}

/* A no-break space may be part of a name or of a note, so it is a blank only if the table makes no sense otherwise. */
input_vectors vector_table_parse(pool *p, const netlist *n, const char *file, const char *bytes, size_t size) {
    table t = {.pool = p, .net = n, .in = csv_open(NULL, file, bytes, size, CSV_FREE_FORM)}, literal = t;
    literal.in.no_break_space_is_text = true;
    bool is_ambiguous = memmem(bytes, size, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE));
    if (is_ambiguous && pool_try(p, read_table, &literal, &(ftx_diag){0}) == FTX_OK) return literal.vectors;
    read_table(p, &t);
    return t.vectors;
}
