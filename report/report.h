#ifndef FTX_REPORT_REPORT_H
#define FTX_REPORT_REPORT_H
#include "base/json.h"
#include "netlist/netlist.h"

enum { EXIT_YES, EXIT_NO, EXIT_BAD_INPUT, EXIT_UNDECIDED };

/* One result, built as text and as JSON at once so that the two cannot drift apart. */
typedef struct {
    pool *pool;
    text text;
    json_t *json;      /* an object, which the pool owns; NULL for none, or for one too large to be a tree */
    text written_json; /* that large one */
    int status;
} report;

report report_new(pool *p, int status);
text report_json(const report *r);
/* How every report of `ftx verify` begins. */
report report_validity(pool *p, bool valid, const char *objection);
/* Adds members to the JSON. The arguments are those of json_pack for an object. */
#define report_set(r, ...) json_object_update_new((r)->json, json_pack(__VA_ARGS__))
json_t *json_text_or_null(const char *string);

/* As text_printf, but with control characters escaped, so that a name from a file cannot steer a terminal. */
#define put_words(out, ...) text_printable(out, pool_printf((out)->pool, __VA_ARGS__))
#define put_line(out, ...) (put_words(out, __VA_ARGS__), text_char(out, '\n'))
/* Begins a line of the text with its label, which may be "". */
void report_label(report *r, const char *label);
#define report_line(r, label, ...) (report_label(r, label), put_line(&(r)->text, __VA_ARGS__))
/* A line for each of the first items, under one label. */
void report_lines(report *r, const char *label, string_vec items, size_t most);

/* "a, b and 3 more" */
const char *list_text(pool *p, string_vec items, const char *between, size_t most);
string_vec node_names(pool *p, const netlist *n, const u32_vec *nodes);
/* A line of names after a lead, cut short in the text if there are many. Returns them all as JSON. */
json_t *report_names(report *r, const char *label, const char *lead, string_vec names, size_t most);

/* Row after row; the first holds the headings. */
typedef struct {
    size_t width;
    string_vec cells;
} grid;

void put_grid(text *out, grid g);

#endif
