#ifndef FTX_BASE_CSV_H
#define FTX_BASE_CSV_H
#include "base/names.h"
#include "base/scanner.h"
#include "base/text.h"
#include "base/vec.h"

typedef struct {
    const char *text; /* without quotes and the blanks around it */
    place where;
    const char *quoted; /* all that stands between its quotes, if blanks were cut from that; else NULL */
} csv_field;

typedef VEC(csv_field) csv_row;

/* A table as people type it and spreadsheets save it. Blank rows, and lines that begin with #, are left out. */
typedef struct {
    const char *file;
    char separator; /* a tab, a semicolon, a comma, or a blank for any run of blanks */
    VEC(csv_row) rows;
    csv_row comments; /* a field for each line */
} csv_table;

/* The bytes are UTF-8 without a byte-order mark, as file_read_text gives them. A line that begins with # is no comment
 * if its first field is, or as a glob matches, one of the names; these may be NULL. */
csv_table csv_parse(pool *p, const char *file, const char *bytes, size_t size, const name_table *names);
/* The same if the caller can tell the separator; 0 leaves it to be guessed. A first line "sep=;" overrules both. */
csv_table csv_parse_separated(pool *p, const char *file, const char *bytes, size_t size, const name_table *names,
                              char separator);

/* Reads a table a row at a time. */
typedef struct {
    pool *pool; /* of the rows; it may change between them */
    scanner scan;
    char separator; /* as in csv_table, or CSV_FREE_FORM */
    bool no_break_space_is_text;
    char sole_separator;   /* in free form: unless it is 0, nothing else separates */
    string_vec hash_names; /* names that begin with #, and so begin no comment */
    csv_row *comments;     /* collects the lines of comment, unless it is NULL */
} csv_reader;

/* Blanks, commas, semicolons and | all separate, in any mixture. A # that begins a field begins a comment, a quoted
 * field stays on its line, and a leading ' is text. */
enum { CSV_FREE_FORM = '*' };

csv_reader csv_open(pool *p, const char *file, const char *bytes, size_t size, char separator);
/* The next row that is neither blank nor a comment, without empty fields at its end; empty at the end of the file. */
csv_row csv_next_row(csv_reader *in);

#define NO_COLUMN SIZE_MAX

/* An empty field at the row's end if there is no such column. */
csv_field csv_at(const csv_row *row, size_t column);
/* Warns of what is not read of a table, and adds it to the notes for the report. These may be NULL. */
void csv_note(pool *p, place where, string_vec *notes, const char *remark);

/* Appends a CSV field, quoted if need be, with ' before what a spreadsheet would take for a formula. */
void csv_put_field(text *out, const char *field);
/* Appends a field of a free-form table for a terminal, quoted if need be. */
void csv_put_free_form(text *out, const char *field);

#endif
