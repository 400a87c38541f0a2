#ifndef FTX_TIMED_MVT_NETWORK_H
#define FTX_TIMED_MVT_NETWORK_H
#include "formats/blif_lines.h"
#include "timed/design/design.h"

/* A BLIF_MVT file with its subcircuits flattened. */

enum { MVT_MOST_VALUES = 1 << 20 };
/* What cannot be part of the name of a value, and of a timer. */
#define MVT_VALUE_ENDS " ,(){}!=&"
#define MVT_TIMER_ENDS " +-*<>=!&"

typedef struct {
    uint32_t size;
    string_vec names; /* empty if the values are 0, 1, ... */
    name_table *index;
} mvt_domain;

typedef struct mvt_variable {
    const char *name;
    place where;
    const mvt_domain *domain;
    bool is_input, is_output;         /* of the top model */
    struct mvt_table *driver;         /* for a latch's output, its .r */
    struct mvt_variable *next;        /* the input of the latch whose output it is */
    bool is_next;                     /* it is a latch's input */
    timed_variable_id in_step, state; /* only a latch has the second */
    bool has_value;                   /* so far in the statement that is being compiled */
} mvt_variable;

typedef struct {
    u32_vec ranges; /* pairs of a first and a last value */
    bool negated;   /* `-` is the negation of no range */
    mvt_variable *same_as;
} mvt_entry;

typedef struct {
    timed_comparison comparison;
    bool unequal;      /* != */
    timed_clock reset; /* if not 0, the label sets this timer to the comparison's bound */
    const char *text;  /* without blanks */
} mvt_label;

typedef struct {
    place where;
    mvt_entry *entries; /* for each column */
    VEC(mvt_label) labels;
} mvt_row;

typedef struct mvt_table {
    place where;
    const char *instance; /* NULL in the top model */
    VEC(mvt_variable *) columns;
    size_t inputs; /* the first columns */
    VEC(mvt_row) rows;
    mvt_row *otherwise; /* .def */
    bool is_reset, has_labels;
    unsigned visit; /* the last statement that it was compiled into */
} mvt_table;

typedef struct {
    const char *name;
    const mvt_variable *variable;
} mvt_port;

typedef struct {
    timed_model *model;
    VEC(mvt_variable *) variables;
    VEC(mvt_table *) tables;
    VEC(mvt_port) ports; /* of subcircuits, which are further names of variables */
    bool zero_delay;
} mvt_network;

/* The names of one instance of a model. */
typedef struct {
    mvt_variable *variable;
    timed_clock timer;
} mvt_meaning;
typedef struct {
    name_table *names;
    VEC(mvt_meaning) meanings; /* name number n is at n - 1 */
} mvt_scope;

/* All zero if the name has none. */
mvt_meaning mvt_meaning_of(const mvt_scope *scope, const char *name, size_t length);
/* Reads the words of the line from `first` on, as entries for the columns from `first_column` on, and labels. */
mvt_row mvt_read_row(const blif_lines *lines, size_t first, const mvt_scope *scope, const mvt_table *table,
                     size_t first_column);

bool mvt_entry_is_single(const mvt_entry *entry);
/* Warns if the paper's reading of the table's labels differs from ours. */
void mvt_warn_of_joined_labels(pool *p, const mvt_table *table);
timed_design *mvt_compile(const mvt_network *network);

#endif
