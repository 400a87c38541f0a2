/* Reads tables as people type them and spreadsheets save them, and writes their fields. */
#include "base/csv.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const char formula_starts[] = "=+-@\t\r";

static bool is_free_form(const csv_reader *in) { return in->separator == CSV_FREE_FORM; }

/* In bytes: of a space, a no-break space, or a tab that separates nothing. */
static size_t blank_length(const csv_reader *in) {
    if (scan_ended(&in->scan)) return 0;
    if (*in->scan.at == ' ' || (*in->scan.at == '\t' && in->separator != '\t' && in->sole_separator != '\t')) return 1;
    return !in->no_break_space_is_text && scan_sees(&in->scan, NO_BREAK_SPACE) ? 2 : 0;
}

static void skip_blanks(csv_reader *in) {
    while (blank_length(in)) in->scan.at += blank_length(in);
}

/* Whether a spreadsheet would take the field for a formula, or a reader its first ' for the guard of one. */
static bool needs_guard(const char *field) {
    field += strspn(field, "'");
    return *field && strchr(formula_starts, *field);
}

/* A name, a glob that matches one, or a pair "name+other". */
static bool is_hash_name(const csv_reader *in, const char *field) {
    vec_each (name, &in->hash_names) {
        bool begins_pair = strncmp(field, *name, strlen(*name)) == 0 && field[strlen(*name)] == '+';
        if (begins_pair || glob_matches(field, *name)) return true;
    }
    return false;
}

/* Any separator may end the name, since the table's own may not be known yet. */
static bool sees_hash_name(const csv_reader *in) {
    if (!in->hash_names.count) return false;
    text field = {.pool = in->pool};
    for (scanner s = in->scan;; s.at++) {
        bool may_end = scan_at_line_end(&s) || strchr("\t;,| ", *s.at);
        bool is_lone_hash = field.count == 1 && !scan_at_line_end(&s) && *s.at == ' ';
        if (may_end && !is_lone_hash && is_hash_name(in, text_string(&field))) return true;
        if (scan_at_line_end(&s)) return false;
        text_char(&field, *s.at);
    }
}

/* In free form, a spreadsheet's error in a cell must not hide the rest of its row. */
static bool is_comment(csv_reader *in) {
    static const char *const errors[] = {"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",  "#NAME?",
                                         "#NUM!", "#NULL!",  "#SPILL!", "#ERROR!"};
    skip_blanks(in);
    if (!scan_sees(&in->scan, "#") || sees_hash_name(in)) return false;
    for (size_t i = 0; i < COUNT_OF(errors) && is_free_form(in); i++)
        if (scan_sees(&in->scan, errors[i])) return false;
    return true;
}

/* Whether the rest of the line has the character outside quotes, and not merely as white space at either end. */
static bool line_has(scanner in, char wanted) {
    bool quoted = false, seen = false;
    for (; !scan_at_line_end(&in); in.at++) {
        quoted ^= *in.at == '"';
        seen |= !quoted && *in.at == wanted;
        if (seen && !isspace((unsigned char)*in.at)) return true;
    }
    return false;
}

/* A comma comes last, since it may be a decimal mark. */
static char guess_separator(csv_reader in) {
    static const char candidates[] = "\t;,|";
    size_t lines = 0, with[sizeof candidates] = {0};
    for (; !scan_ended(&in.scan); scan_next_line(&in.scan)) {
        if (is_comment(&in) || scan_at_line_end(&in.scan)) continue;
        lines++;
        for (size_t i = 0; candidates[i]; i++) with[i] += line_has(in.scan, candidates[i]);
    }
    for (size_t i = 0; candidates[i]; i++)
        if (with[i] && 2 * with[i] >= lines) return candidates[i];
    for (size_t i = 0; candidates[i] != '|'; i++)
        if (with[i]) return candidates[i];
    return ' ';
}

static bool is_padding(const csv_reader *in, char c) { return c == ' ' || (c == '\t' && is_free_form(in)); }

static void read_quoted(csv_reader *in, text *value) {
    place opening = scan_place(&in->scan);
    for (in->scan.at++;; scan_byte(&in->scan)) {
        if (is_free_form(in) ? scan_at_line_end(&in->scan) : scan_ended(&in->scan))
            fail_at(in->pool, opening, "this quotation mark is never closed");
        if (scan_takes(&in->scan, "\"") && !scan_sees(&in->scan, "\"")) return;
        text_char(value, *in->scan.at);
    }
}

static bool at_separator(const csv_reader *in) {
    if (scan_at_line_end(&in->scan)) return false;
    if (in->sole_separator) return *in->scan.at == in->sole_separator;
    return is_free_form(in) ? strchr(",;|", *in->scan.at) != NULL : *in->scan.at == in->separator;
}

static bool ends_field(const csv_reader *in) {
    bool blanks_separate = in->separator == ' ' || (is_free_form(in) && !in->sole_separator);
    if (in->sole_separator && scan_sees(&in->scan, " #")) return true;
    return scan_at_line_end(&in->scan) || at_separator(in) || (blanks_separate && blank_length(in));
}

static csv_field read_field(csv_reader *in) {
    place start = scan_place(&in->scan);
    text value = {.pool = in->pool};
    bool quoted = *in->scan.at == '"', ends_at_quote = quoted && is_free_form(in);
    if (quoted) read_quoted(in, &value);
    size_t kept = value.count, padding = 0;
    while (padding < kept && is_padding(in, value.at[padding])) padding++;
    bool is_padded = kept && (padding || is_padding(in, value.at[kept - 1]));
    const char *whole = is_padded ? pool_printf(in->pool, "%s", value.at) : NULL;
    while (kept && is_padding(in, value.at[kept - 1])) kept--;
    while (!ends_at_quote && !ends_field(in)) {
        size_t blank = blank_length(in), length = blank ? blank : 1;
        text_bytes(&value, in->scan.at, length);
        in->scan.at += length;
        if (!blank) kept = value.count;
    }
    text_truncate(&value, kept);
    const char *string = text_string(&value) + (padding < kept ? padding : kept);
    size_t guard = string[0] == '\'' && needs_guard(string) && !is_free_form(in);
    return (csv_field){string + guard, start, whole ? whole + (guard && !padding) : NULL};
}

csv_reader csv_open(pool *p, const char *file, const char *bytes, size_t size, char separator) {
    return (csv_reader){p, scan_start(file, bytes, size), .separator = separator};
}

static void keep_comment(csv_reader *in) {
    scanner end = in->scan;
    while (!scan_at_line_end(&end)) end.at++;
    const char *line = pool_printf(in->pool, "%.*s", (int)(end.at - in->scan.at), in->scan.at);
    vec_push(in->pool, in->comments, (csv_field){.text = line, .where = scan_place(&in->scan)});
}

/* A field left empty between two separators is kept, so that no value slips into the wrong column. */
csv_row csv_next_row(csv_reader *in) {
    csv_row row = {0};
    for (; !row.count && !scan_ended(&in->scan); scan_next_line(&in->scan)) {
        if (in->comments && is_comment(in)) keep_comment(in);
        for (bool ends = is_comment(in); !ends && !scan_at_line_end(&in->scan);
             ends = is_comment(in) && is_free_form(in)) {
            vec_push(in->pool, &row, read_field(in));
            skip_blanks(in);
            in->scan.at += at_separator(in);
        }
        while (row.count && !*vec_last(&row).text) row.count--;
    }
    return row;
}

/* Columns that are empty all the way down, left of the table. */
static void drop_margin(csv_table *table) {
    size_t margin = SIZE_MAX;
    vec_each (row, &table->rows) {
        size_t empty = 0;
        while (!*row->at[empty].text) empty++;
        if (empty < margin) margin = empty;
    }
    vec_each (row, &table->rows) {
        row->count -= margin;
        memmove(row->at, row->at + margin, row->count * sizeof *row->at);
    }
}

csv_table csv_parse(pool *p, const char *file, const char *bytes, size_t size, const name_table *names) {
    return csv_parse_separated(p, file, bytes, size, names, 0);
}

csv_table csv_parse_separated(pool *p, const char *file, const char *bytes, size_t size, const name_table *names,
                              char separator) {
    csv_reader in = csv_open(p, file, bytes, size, ' ');
    for (name_id id = 1; names && id < names_count(names); id++)
        if (names_text(names, id)[0] == '#') vec_push(p, &in.hash_names, names_text(names, id));
    if (size && memchr(bytes, '\0', size))
        fail_at(p, (place){.file = file}, "this is no text file; save the table as CSV");
    if (size >= 5 && strncasecmp(bytes, "sep=", 4) == 0 && strchr(";,|\t", bytes[4])) {
        in.separator = bytes[4];
        scan_next_line(&in.scan);
    } else if (separator) {
        in.separator = separator;
    } else {
        in.separator = guess_separator(in);
    }
    csv_table table = {.file = file, .separator = in.separator};
    in.comments = &table.comments;
    for (csv_row row; (row = csv_next_row(&in)).count;) {
        if (row.at[0].text[0] == '#' && !is_hash_name(&in, row.at[0].text))
            vec_push(p, &table.comments, row.at[0]);
        else
            vec_push(p, &table.rows, row);
    }
    drop_margin(&table);
    return table;
}

csv_field csv_at(const csv_row *row, size_t column) {
    if (column < row->count) return row->at[column];
    place end = vec_last(row).where;
    end.column += strlen(vec_last(row).text);
    return (csv_field){.text = "", .where = end};
}

void csv_note(pool *p, place where, string_vec *notes, const char *remark) {
    warn_at(p, where, "%s", remark);
    if (!notes) return;
    const char *slash = strrchr(where.file, '/');
    vec_push(p, notes, pool_printf(p, "in %s, %s", slash ? slash + 1 : where.file, remark));
}

static void put_field(text *out, const char *guard, const char *field, bool quoted) {
    const char *quote = quoted ? "\"" : "";
    text_put(out, quote);
    text_put(out, guard);
    for (const char *c = field; *c; c++) {
        if (*c == '"') text_char(out, '"');
        text_char(out, *c);
    }
    text_put(out, quote);
}

void csv_put_field(text *out, const char *field) {
    put_field(out, needs_guard(field) ? "'" : "", field, *field == '#' || strpbrk(field, "\",;\t\r\n "));
}

void csv_put_free_form(text *out, const char *field) {
    text printable = {.pool = out->pool};
    text_printable(&printable, field);
    put_field(out, "", text_string(&printable), strpbrk(field, "\",;|#\t "));
}
