#ifndef FTX_CAMPAIGN_REPORT_REPORT_H
#define FTX_CAMPAIGN_REPORT_REPORT_H
#include "base/json.h"
#include "faultsem/fault.h"

/* The result of a campaign, or of a shard of one. It needs no circuit, and all its strings are UTF-8. */

/* A fault has the first class that fits. */
typedef enum {
    CLASS_DANGEROUS,
    CLASS_UNKNOWN,
    CLASS_SAFE,
    CLASS_CORRECTED,
    CLASS_DETECTED,
    CLASS_LATENT,
    CLASS_COUNT
} fault_class;
extern const char *const class_names[CLASS_COUNT];

enum { FAILURE_NONE, FAILURE_SINGLE_POINT, FAILURE_RESIDUAL };
enum { ELEMENT_GATE, ELEMENT_CELL, ELEMENT_WIRE };
enum { ANSWER_NONE, ANSWER_YES, ANSWER_NO, ANSWER_OPEN };

typedef struct {
    uint32_t index;  /* in the whole population */
    uint32_t cycles; /* of its dangerous run */
    const char *site, *module, *rate, *same_as;
    uint8_t model, class, failure, element, covered, reduction, method;
    uint8_t loses, lingers, reaches_inputs, reaches_outputs, vectors;
} report_row;

/* One table describes the rows for CSV, JSON and HTML. */
typedef struct {
    const char *name;
    enum { COLUMN_TEXT, COLUMN_NUMBER, COLUMN_CHOICE } type;
    size_t offset;
    const char *const *choices;
    size_t choice_count;
} report_column;

/* Ends in {0}. */
extern const report_column report_columns[];
const char *report_cell(pool *p, const report_row *row, const report_column *column);

typedef struct {
    const char *file, *hash;
} report_input;

typedef enum { RATES_EQUAL, RATES_RELATIVE, RATES_ABSOLUTE, RATES_KINDS } rates_kind;

typedef struct {
    const char *version, *circuit, *fingerprint;
    VEC(report_input) inputs;
    string_vec options, observed, alarms, assumptions;
    uint32_t population, effort, shard, shards;
    bool has_mechanism, has_vectors;
    rates_kind rates;
    const char *lifetime, *test_interval; /* exact hours, as "p/q"; both may be NULL */
    const char *stopped;                  /* why the run ended early, or NULL */
} report_header;

/* A signal, with a word for each cycle and a blank after each word: 0, 1 or x, or a bus in hexadecimal. */
typedef struct {
    const char *name, *values;
    const char *reference; /* the fault-free values; "" for a signal that has none */
    bool is_bus;
} excerpt_line;

/* The end of one dangerous run. There is none if it has no lines. */
typedef struct {
    uint32_t fault, first_cycle;
    VEC(excerpt_line) lines;
} report_excerpt;

typedef struct {
    report_header header;
    VEC(report_row) rows; /* by index */
    report_excerpt excerpt;
} campaign_result;

/* NULL if the report has no such fault. */
const report_row *report_find(const campaign_result *r, uint32_t index);
/* A total order on dangerous faults: first those whose runs are about as long as a page can show. */
bool report_row_shows_better(const report_row *a, const report_row *b);

text report_csv(pool *p, const campaign_result *r);
text report_summary(pool *p, const campaign_result *r);
text report_html(pool *p, const campaign_result *r);

#endif
