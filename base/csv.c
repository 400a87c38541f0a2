#include "base/csv.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const char formula_starts[] = "=+-@\t\r";

typedef struct {
    pool *pool;
    const char *file, *at, *end, *line_start;
    size_t line;
    char separator;
} reader;

static bool ends_line(const reader *in) { return in->at == in->end || *in->at == '\n' || *in->at == '\r'; }

static place here(const reader *in) { return (place){in->file, in->line, (size_t)(in->at - in->line_start) + 1}; }

static void next_line(reader *in) {
    while (!ends_line(in)) in->at++;
    if (in->end - in->at >= 2 && in->at[0] == '\r' && in->at[1] == '\n') in->at++;
    if (in->at < in->end) in->at++;
    in->line++;
    in->line_start = in->at;
}

/* In bytes: of a space, a no-break space, or a tab that separates nothing. */
static size_t blank_length(const reader *in) {
    if (in->at == in->end) return 0;
    if (*in->at == ' ' || (*in->at == '\t' && in->separator != '\t')) return 1;
    return in->end - in->at >= 2 && memcmp(in->at, "\xc2\xa0", 2) == 0 ? 2 : 0;
}

static void skip_blanks(reader *in) {
    while (blank_length(in)) in->at += blank_length(in);
}

static bool is_comment(reader *in) {
    skip_blanks(in);
    return !ends_line(in) && *in->at == '#';
}

/* Whether the rest of the line has the character outside quotes, and not merely as white space at either end. */
static bool line_has(reader in, char wanted) {
    bool quoted = false, seen = false;
    for (; !ends_line(&in); in.at++) {
        quoted ^= *in.at == '"';
        seen |= !quoted && *in.at == wanted;
        if (seen && !isspace((unsigned char)*in.at)) return true;
    }
    return false;
}

/* A comma comes last, since it may be a decimal mark. */
static char guess_separator(reader in) {
    static const char candidates[] = "\t;,|";
    size_t lines = 0, with[sizeof candidates] = {0};
    for (; in.at < in.end; next_line(&in)) {
        if (is_comment(&in) || ends_line(&in)) continue;
        lines++;
        for (size_t i = 0; candidates[i]; i++) with[i] += line_has(in, candidates[i]);
    }
    for (size_t i = 0; candidates[i]; i++)
        if (with[i] && 2 * with[i] >= lines) return candidates[i];
    for (size_t i = 0; candidates[i] != '|'; i++)
        if (with[i]) return candidates[i];
    return ' ';
}

static void read_quoted(reader *in, text *value) {
    place opening = here(in);
    for (in->at++;; in->at++) {
        if (in->at == in->end) fail_at(in->pool, opening, "this quotation mark is never closed");
        if (*in->at == '"' && (++in->at == in->end || *in->at != '"')) return;
        if (*in->at == '\n') {
            in->line++;
            in->line_start = in->at + 1;
        }
        if (value->count || *in->at != ' ') text_char(value, *in->at);
    }
}

static bool ends_field(const reader *in) {
    return ends_line(in) || (in->separator == ' ' ? blank_length(in) > 0 : *in->at == in->separator);
}

static csv_field read_field(reader *in) {
    place start = here(in);
    text value = {.pool = in->pool};
    if (!ends_line(in) && *in->at == '"') read_quoted(in, &value);
    size_t kept = value.count;
    while (kept && value.at[kept - 1] == ' ') kept--;
    while (!ends_field(in)) {
        size_t blank = blank_length(in), length = blank ? blank : 1;
        text_bytes(&value, in->at, length);
        in->at += length;
        if (!blank) kept = value.count;
    }
    text_truncate(&value, kept);
    const char *string = text_string(&value);
    bool guarded = string[0] == '\'' && string[1] && strchr(formula_starts, string[1]);
    return (csv_field){string + guarded, start};
}

static csv_row read_row(reader *in) {
    csv_row row = {0};
    for (bool more = true; more;) {
        skip_blanks(in);
        csv_field field = read_field(in);
        vec_push(in->pool, &row, field);
        more = !ends_line(in);
        if (more && in->separator != ' ') in->at++;
    }
    while (row.count && !*vec_last(&row).text) row.count--;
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

csv_table csv_parse(pool *p, const char *file, const char *bytes, size_t size) {
    reader in = {p, file, bytes, bytes + size, bytes, 1, ' '};
    if (size && memchr(bytes, '\0', size))
        fail_at(p, (place){.file = file}, "this is no text file; save the table as CSV");
    if (size >= 5 && strncasecmp(bytes, "sep=", 4) == 0 && strchr(";,|\t", bytes[4])) {
        in.separator = bytes[4];
        next_line(&in);
    } else {
        in.separator = guess_separator(in);
    }
    csv_table table = {.file = file, .separator = in.separator};
    for (; in.at < in.end; next_line(&in)) {
        if (is_comment(&in)) continue;
        csv_row row = read_row(&in);
        if (row.count && row.at[0].text[0] != '#') vec_push(p, &table.rows, row);
    }
    drop_margin(&table);
    return table;
}

csv_field csv_at(const csv_row *row, size_t column) {
    if (column < row->count) return row->at[column];
    place end = vec_last(row).where;
    end.column += strlen(vec_last(row).text);
    return (csv_field){"", end};
}

static bool has_word(const char *string, const char *word) {
    for (const char *at = string; (at = strcasestr(at, word)); at++) {
        const char *after = at + strlen(word);
        after += *after == 's' || *after == 'S';
        if ((at == string || !isalnum((unsigned char)at[-1])) && !isalnum((unsigned char)*after)) return true;
    }
    return false;
}

size_t csv_column(const csv_row *row, const char *const *words) {
    for (; *words; words++)
        for (size_t i = 0; i < row->count; i++)
            if (has_word(row->at[i].text, *words)) return i;
    return NO_COLUMN;
}

void csv_put_field(text *out, const char *field) {
    bool quoted = field[strcspn(field, "\",;\t\r\n ")] != '\0';
    if (quoted) text_char(out, '"');
    if (*field && strchr(formula_starts, *field)) text_char(out, '\'');
    for (const char *c = field; *c; c++) {
        if (*c == '"') text_char(out, '"');
        text_char(out, *c);
    }
    if (quoted) text_char(out, '"');
}
