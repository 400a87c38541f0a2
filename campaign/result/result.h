#ifndef FTX_CAMPAIGN_RESULT_RESULT_H
#define FTX_CAMPAIGN_RESULT_RESULT_H
#include "base/json.h"
#include "campaign/result/pairs.h"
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

/* When a detected fault (the first three) or a latent one is reported. */
typedef enum {
    DETECTION_NONE,
    DETECTION_ALWAYS,   /* whenever it shows */
    DETECTION_ON_LOSS,  /* it can lose an output, and each loss is excused */
    DETECTION_VECTORS,  /* under the user's vectors */
    DETECTION_WORKLOAD, /* in some runs, while in others it shows unreported */
    DETECTION_SEEN,     /* in some run; whether in all is open */
    DETECTION_NEVER,
    DETECTION_OPEN,
    DETECTION_COUNT
} detection;
extern const char *const detection_names[DETECTION_COUNT];

typedef struct {
    uint32_t index;  /* in the whole population */
    uint32_t cycles; /* of its dangerous run */
    const char *site, *module, *rate, *same_as;
    uint8_t model, class, failure, element, covered, reduction, method;
    uint8_t loses, lingers, reaches_inputs, reaches_outputs, vectors;
    uint8_t detection;
    uint8_t glitch_only; /* of a dangerous `set`: the only harm is a glitch at an output, which nothing latches */
} fault_row;

static inline bool row_is_sometimes_reported(const fault_row *row) {
    return row->detection == DETECTION_WORKLOAD || row->detection == DETECTION_SEEN;
}

/* One table describes the rows for CSV, JSON and HTML. */
typedef struct {
    const char *name;
    enum { COLUMN_TEXT, COLUMN_NUMBER, COLUMN_CHOICE } type;
    size_t offset;
    const char *const *choices;
    size_t choice_count;
} row_column;

/* Ends in {0}. */
extern const row_column row_columns[];
const char *row_cell(pool *p, const fault_row *row, const row_column *column);

typedef struct {
    const char *file, *hash;
} hashed_file;

hashed_file hashed_file_of(pool *p, const char *path, text bytes);

typedef enum { RATES_EQUAL, RATES_RELATIVE, RATES_ABSOLUTE, RATES_KINDS } rates_kind;

typedef struct {
    const char *version, *circuit, *fingerprint;
    VEC(hashed_file) inputs;
    string_vec options, observed, alarms, notices, assumptions;
    string_vec warnings; /* all that were given while the files were read and the campaign was set up */
    uint32_t population, effort, shard, shards;
    bool has_mechanism, has_vectors, has_pairs;
    rates_kind rates;
    const char *lifetime, *test_interval; /* exact hours, as "p/q"; both may be NULL */
    const char *stopped;                  /* why the run ended early, or NULL */
    const char *inexact;                  /* under --exact, something that ftx had to choose; else NULL */
    bool of_version_1;                    /* it was read from a report of ftx 0.1.0 */
} campaign_header;

/* The assumption of a campaign that keeps to the circuits as ftx 0.1.0 read them. */
#define VERSION_1_LEAVES_OUT                                                                                           \
    "the circuits are as ftx 0.1.0 read them, which leaves out later resets, start values other than 0, and faults "   \
    "in buffer cells"

/* A signal, with a word for each cycle and a blank after each word: 0, 1 or x, or a bus in hexadecimal. */
typedef struct {
    const char *name, *values;
    const char *reference; /* the fault-free values; "" for a signal that has none */
    bool is_bus;
} excerpt_line;

typedef struct {
    const char *name;
    bool should_be;
    bool glitches; /* and is not plainly wrong */
} lost_output;

/* What happens when in a dangerous run. A report of ftx 0.1.0 does not tell, and has no lost outputs. */
typedef struct {
    uint32_t start, effect; /* the fault begins; it first changes its site */
    uint32_t loss, end;     /* the loss that nothing excuses; the last cycle in which something could have */
    VEC(lost_output) lost;
} run_events;

/* The cycles around those events. There is no run if it has no lines. */
typedef struct {
    uint32_t fault;
    u32_vec cycles; /* rising, one for each word of a line */
    VEC(excerpt_line) lines;
    run_events events;
} run_excerpt;

/* A row of the user's file of waivers. */
typedef struct {
    place where;
    const char *site, *module; /* globs, or "" for any */
    bool is_exact;             /* `site` is the name of one, and so no glob */
    kind_set models;
    fault_class counts_as;
    const char *reason;
    string_vec remarks;   /* the other columns, as "heading: value" */
    const char *withheld; /* a status that does not approve it, or NULL */
    /* The faults that it fits; of those, the ones that need a waiver; and by class, the ones that have this one. */
    size_t matched, wanted, waived[CLASS_COUNT];
} waiver;

typedef struct {
    hashed_file source; /* its file is NULL if no waivers were given */
    VEC(waiver) list;
    uint32_t *of_row; /* once they are applied: the position of the row's waiver plus 1, or 0 */
} waiver_set;

typedef struct {
    campaign_header header;
    VEC(fault_row) rows; /* by index */
    run_excerpt excerpt;
    pair_result pairs;
    waiver_set waivers;
} campaign_result;

/* What reports call a row's module. */
static inline const char *module_title(const char *module) { return *module ? module : "(top)"; }

/* The options that leave some of the circuit's faults out of the list, or NULL. */
const char *campaign_subset(pool *p, const campaign_header *h);
/* What a reader must know before trusting any figure, as sentences: the warnings, a subset, a shard, an early end. */
string_vec campaign_caveats(pool *p, const campaign_header *h);
/* The faults that the campaign says nothing about, as phrases. */
string_vec campaign_not_covered(pool *p, const campaign_header *h);
/* NULL if the report has no such fault. */
const fault_row *campaign_row(const campaign_result *r, uint32_t index);
/* A total order on faults: first the dangerous ones whose runs are about as long as a page can show. */
bool row_shows_better(const fault_row *a, const fault_row *b);

#endif
