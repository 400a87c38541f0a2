/* Reads input vectors from a table, whose headings name bits or whole buses. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/csv.h"
#include "formats/vectors/columns.h"
#include "netlist/bus.h"

enum { LAST_HEADER_ROW = 20 };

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
    bool packed;            /* no headings: a row is the inputs' bits in order */
    bool has_bars;          /* as has the table of `ftx sim` */
    bool has_long_headings; /* all inputs have a column, and one of the headings has a blank in it */
    size_t cycle_column;    /* NO_COLUMN if none numbers the cycles */
    size_t first_cycle;
    csv_row unread; /* what the user is to be told, and where */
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

static bool is_input_bit(const netlist *n, const char *bus, int32_t wanted) {
    int32_t index;
    vec_each (input, &n->inputs)
        if (is_bit_of(node_name(n, *input), bus, &index) && index == wanted) return true;
    return false;
}

static bool is_held_bit(const netlist *n, const char *bus, int32_t wanted) {
    int32_t index;
    vec_each (held, &n->held)
        if (is_bit_of(held->name, bus, &index) && index == wanted) return true;
    return false;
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

/* d[3:0], d<3:0> or d(3:0). Returns the bus's name, or NULL if the heading is no range. */
static const char *split_range(pool *p, const char *heading, long *left, long *right) {
    const char *opening = heading + strlen(heading);
    while (opening > heading && !strchr("[<(", *--opening)) continue;
    if (opening == heading) return NULL;
    char *colon, *closing;
    *left = strtol(opening + 1, &colon, 10);
    if (colon == opening + 1 || *colon != ':') return NULL;
    *right = strtol(colon + 1, &closing, 10);
    if (closing == colon + 1 || strlen(closing) != 1 || !strchr("]>)", *closing)) return NULL;
    bool is_in_bounds = *left > -MOST_GATES && *left<MOST_GATES && * right> - MOST_GATES && *right < MOST_GATES;
    return is_in_bounds ? pool_printf(p, "%.*s", (int)(opening - heading) - (opening[-1] == ' '), heading) : NULL;
}

static void read_range(table *t, column_names *columns, const csv_field *heading) {
    long left, right;
    const char *bus = split_range(t->in.pool, heading->text, &left, &right);
    if (!bus) return;
    bus = respelled(t, bus);
    bool has_inputs = false;
    vec_each (input, &t->net->inputs) has_inputs |= is_bit_of(node_name(t->net, *input), bus, &(int32_t){0});
    for (long i = 0; has_inputs && i <= labs(left - right); i++) {
        int32_t index = (int32_t)(left < right ? left + i : left - i);
        const char *name = bus_bit_name(t->in.pool, bus, index);
        if (!is_input_bit(t->net, bus, index) && !is_held_bit(t->net, bus, index))
            fail_at(t->pool, heading->where, "the circuit has no input '%s'", name);
        name_column(t, columns, name, heading->where);
    }
}

static void tell(table *t, place where, const char *remark) {
    vec_push(t->pool, &t->unread, (csv_field){.text = remark, .where = where});
}

static void account_for_column(table *t, size_t column) {
    static const char *const bearing[] = {"repeat", "repetition", "times", "cycles", "duration", "hold",        "wait",
                                          "delay",  "count",      "hex",   "dec",    "decimal",  "hexadecimal", NULL};
    const csv_field *heading = &t->row.at[column];
    const netlist *n = t->net;
    bool is_signal = names_find(n->names, heading->text, strlen(heading->text)) != NO_NAME;
    const char *bus = pool_printf(t->in.pool, "%.*s", (int)strcspn(heading->text, "["), heading->text);
    for (size_t i = 0; i < n->outputs.count; i++) is_signal |= is_bit_of(output_name(n, i), bus, &(int32_t){0});
    if (t->cycle_column == NO_COLUMN && strcasecmp(heading->text, "cycle") == 0) {
        t->cycle_column = column;
        return;
    }
    bool is_shown_by_sim = is_signal && t->has_bars && t->cycle_column == 0;
    if (is_shown_by_sim) return;
    bool is_note = has_any_word(heading->text, (const char *[]){"note", "comment", "expected", NULL});
    if (!is_signal && !is_note && has_any_word(heading->text, bearing))
        fail_at(t->pool, heading->where,
                "the column '%s' may bear on the run, but ftx cannot use it: a row is one cycle, in binary or 0x "
                "digits. Remove it, or put 'note' in its heading",
                heading->text);
    const char *title = *heading->text ? pool_printf(t->pool, "the column '%s'", heading->text)
                                       : pool_printf(t->pool, "column %zu", column + 1);
    tell(t, heading->where,
         pool_printf(t->pool, "%s is not read: it is no free input, and each row is one cycle", title));
}

/* The first column of `ftx sim` is "cycle", and an input may be called so too. */
static bool is_repeated_cycle(const table *t, const csv_field *heading) {
    if (heading != t->row.at || strcmp(heading->text, "cycle") != 0) return false;
    for (size_t i = 1; i < t->row.count; i++)
        if (strcmp(t->row.at[i].text, "cycle") == 0) return true;
    return false;
}

static bool is_packed_row(const table *t) {
    bool packed = true;
    vec_each (heading, &t->row) packed &= is_bits(heading->text);
    vec_each (input, &t->net->inputs) packed &= strcmp(node_name(t->net, *input), t->row.at[0].text) != 0;
    return packed;
}

static void read_headings(pool *p, void *argument) {
    table *t = argument;
    column_names columns = columns_new(p);
    t->packed = is_packed_row(t);
    if (t->packed) {
        vec_each (input, &t->net->inputs)
            if (!netlist_reset_at(t->net, *input))
                columns_add(&columns, node_name(t->net, *input), (uint32_t)t->bit_count++);
    } else {
        vec_each (heading, &t->row) {
            vec_push(t->pool, &t->widths, 0);
            if (is_repeated_cycle(t, heading)) continue;
            bool keeps_blanks = heading->quoted && names_find(t->net->names, heading->quoted, strlen(heading->quoted));
            heading->text = respelled(t, keeps_blanks ? heading->quoted : heading->text);
            read_heading(t, &columns, heading);
            if (!vec_last(&t->widths)) read_range(t, &columns, heading);
        }
    }
    t->column_of = columns_of_inputs(&columns, t->net, t->line);
}

static bool has_values(const csv_row *row) {
    vec_each (field, row)
        if (is_bits(field->text) || strncasecmp(field->text, "0x", 2) == 0 || strncasecmp(field->text, "0b", 2) == 0)
            return true;
    return false;
}

/* The header is the first row that names every input and has values below it. Failing that, it is the row that names
 * the most, so that the error is about it. */
static size_t count_titles(const table *t) {
    pool *scratch = pool_new(t->pool);
    table ahead = *t;
    ahead.pool = scratch;
    ahead.in.pool = NULL;
    size_t best = 0, most = 0;
    bool more = read_row(&ahead);
    for (size_t i = 0; more && i < LAST_HEADER_ROW && !is_packed_row(&ahead); i++) {
        table trial = ahead;
        bool names_all = pool_try(scratch, read_headings, &trial, &(ftx_diag){0}) == FTX_OK;
        more = read_row(&ahead);
        bool is_header = names_all && (!more || has_values(&ahead.row));
        if (is_header || trial.bit_count > most) best = i;
        if (trial.bit_count > most) most = trial.bit_count;
        if (is_header) break;
    }
    pool_free(scratch);
    return best;
}

/* Spreadsheets and data frames write a bit as 1.0, 1.00E+00 or TRUE. */
static const char *plain_bit(const char *value) {
    if (is_one_of(value, (const char *[]){"true", "false", NULL})) return tolower(*value) == 't' ? "1" : "0";
    if ((*value != '0' && *value != '1') || !value[1] || !strchr(".,eE", value[1])) return value;
    const char *rest = value + 1 + (value[1] == '.' || value[1] == ',');
    rest += strspn(rest, "0");
    if (tolower(*rest) == 'e') rest += 1 + strspn(rest + 1, "+-0");
    return *rest ? value : *value == '1' ? "1" : "0";
}

static void read_value(const table *t, const csv_field *f, bool *bits, size_t width) {
    bool is_hex = strncasecmp(f->text, "0x", 2) == 0;
    const char *digits = is_hex || strncasecmp(f->text, "0b", 2) == 0 ? f->text + 2
                         : width == 1                                 ? plain_bit(f->text)
                                                                      : f->text;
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

/* Under the header. A time may have any unit, since it is not read. */
static bool is_row_of_units(const table *t) {
    static const char *const units[] = {"bit", "bin", "binary", "bool", "boolean", "logic", NULL};
    bool names_unit = false;
    for (size_t i = 0; i < t->row.count; i++) {
        const char *unit = t->row.at[i].text;
        bool is_input = i < t->widths.count && t->widths.at[i], is_none = !unit[strspn(unit, "-[]()")];
        if (is_input && !is_none && !has_any_word(unit, units)) return false;
        names_unit |= is_input && !is_none;
    }
    return names_unit;
}

static void check_cycle_number(table *t) {
    csv_field number = csv_at(&t->row, t->cycle_column);
    size_t given = strtoul(number.text, NULL, 10);
    if (!t->vectors.count) t->first_cycle = given;
    if (given == t->first_cycle + t->vectors.count) return;
    tell(t, number.where, "the column 'cycle' is not read: its numbers skip or repeat, and each row is one cycle");
    t->cycle_column = NO_COLUMN;
}

static void read_table(pool *p, void *argument) {
    table *t = argument;
    if (t->in.scan.end - t->in.scan.at >= 4 && strncasecmp(t->in.scan.at, "sep=", 4) == 0) scan_next_line(&t->in.scan);
    for (size_t titles = count_titles(t); titles; titles--) read_row(t);
    if (!read_row(t)) return;
    read_headings(p, t);
    vec_each (heading, &t->row) t->has_long_headings |= !t->packed && strchr(heading->text, ' ');
    for (size_t i = 0; i < t->widths.count; i++)
        if (!t->widths.at[i]) account_for_column(t, i);
    bool *bits = NEW_ARRAY(p, bool, t->bit_count);
    for (bool more = t->packed || read_row(t); more; more = read_row(t)) {
        if (!t->vectors.count && is_row_of_units(t)) continue;
        (t->packed ? read_packed_row : read_headed_row)(t, bits);
        if (t->cycle_column != NO_COLUMN) check_cycle_number(t);
        vec_push(p, &t->vectors, NEW_ARRAY(p, bool, t->net->inputs.count));
        for (size_t i = 0; i < t->net->inputs.count; i++)
            vec_last(&t->vectors)[i] =
                t->column_of[i] == NO_BIT ? input_without_column(t->net, i) : bits[t->column_of[i]];
    }
}

static input_vectors accepted(const table *t, string_vec *notes) {
    vec_each (remark, &t->unread) csv_note(t->pool, remark->where, notes, remark->text);
    return t->vectors;
}

/* A blank may be part of a heading or of a note, so it separates only if the table makes no sense otherwise. The same
 * holds of a no-break space. */
input_vectors vector_table_parse(pool *p, const netlist *n, const char *file, const char *bytes, size_t size,
                                 string_vec *notes) {
    table t = {.pool = p, .net = n, .in = csv_open(NULL, file, bytes, size, CSV_FREE_FORM), .cycle_column = NO_COLUMN};
    t.has_bars = memchr(bytes, '|', size) != NULL;
    ftx_diag diag;
    for (const char *separator = ",;\t"; *separator; separator++) {
        table strict = t;
        strict.in.sole_separator = *separator;
        if (!memchr(bytes, *separator, size)) continue;
        ftx_status status = pool_try(p, read_table, &strict, &diag);
        bool is_separated = strict.widths.count > 1;
        if (status == FTX_OK && is_separated) return accepted(&strict, notes);
        if (status != FTX_OK && is_separated && strict.has_long_headings) fail_again(p, status, &diag);
    }
    table literal = t;
    literal.in.no_break_space_is_text = true;
    bool is_ambiguous = memmem(bytes, size, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE));
    if (is_ambiguous && pool_try(p, read_table, &literal, &diag) == FTX_OK) return accepted(&literal, notes);
    read_table(p, &t);
    return accepted(&t, notes);
}
