#ifndef FTX_CAMPAIGN_MODEL_HEADINGS_H
#define FTX_CAMPAIGN_MODEL_HEADINGS_H
#include "base/csv.h"
#include "faultsem/fault.h"

/* What the tables of rates, faults and bridges share: the words in them, and the account of their columns. */
typedef struct {
    pool *pool;
    const csv_table *table;
    const csv_row *header; /* NULL if there is none */
    size_t first_row;      /* of the data */
    size_t width;          /* of the widest row */
    bool *taken;           /* for each column, whether it is read */
    bool is_report;        /* `--csv` wrote it */
} table_columns;

/* `header_rows` counts the titles and the header. */
table_columns columns_of_table(pool *p, const csv_table *table, size_t header_rows);
/* "" if the column has none. */
const char *column_heading(const table_columns *t, size_t column);
/* Marks the column as read, and returns it. It may be NO_COLUMN. */
size_t column_take(table_columns *t, size_t column);
/* The first column not yet taken whose heading has one of the words, the earlier words first. */
size_t column_headed(const table_columns *t, const char *const *words);
/* The first column not yet taken, nor headed as a comment, that has a value of which `fits` holds. */
size_t column_holding(const table_columns *t, bool (*fits)(pool *, const char *));
/* The column of fault models, by its heading or else by its values. */
size_t column_of_models(const table_columns *t);
/* Whether `--csv` wrote it, beside the site and the model. */
bool column_is_reported(const table_columns *t, size_t column);
/* Fails if it is not taken, and may bear on a figure. */
void column_require_no_bearing(const table_columns *t, size_t column);
/* Names each column that is not taken: fails if it may bear on a figure, and else warns and adds to the notes. */
void columns_account(const table_columns *t, string_vec *notes);
/* Names a column that is known to do no harm, and takes it. */
void column_pass_over(table_columns *t, size_t column, string_vec *notes);

/* Whether the field is one of the words and no more, but for such as "fault" before it and "name" after it. */
bool is_heading(pool *p, const char *field, const char *const *words);
bool is_model_heading(pool *p, const char *field);
bool is_comment_heading(const char *field);
/* The kinds that a field names as people write them: "stuck-at-0", "SA0/SA1", "soft error". 0 if it names none.
 * `transient` is what that word stands for. */
kind_set kinds_spelled(pool *p, const char *field, kind_set transient);
bool spells_kinds(pool *p, const char *field);

#endif
