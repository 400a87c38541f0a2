/* The rows of a campaign's result, and the one table that describes their columns. */
#include "campaign/result/result.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/hash.h"
#include "campaign/model/reduce.h"

enum { BEST_SHOWN_CYCLES = 24 };

const char *const class_names[CLASS_COUNT] = {"dangerous", "unknown", "safe", "corrected", "detected", "latent"};
const char *const detection_names[DETECTION_COUNT] = {"",         "always", "on-loss", "vectors",
                                                      "workload", "seen",   "never",   "open"};
static const char *const failure_names[] = {"", "single-point", "residual"};
static const char *const element_names[] = {"gate", "cell", "wire"};
static const char *const truth_names[] = {"no", "yes"};
static const char *const reduction_names[REDUCTION_COUNT] = {"", "outside-cone", "inactive", "equivalent"};
static const char *const method_names[METHOD_COUNT] = {"", "structure", "vectors", "simulation", "group", "single"};
static const char *const answer_names[] = {"", "yes", "no", "open"};
static const char *const vector_names[] = {"", "loss", "alarm", "loss+alarm"};

#define PLAIN(field, type)                                                                                             \
    { #field, type, offsetof(fault_row, field), NULL, 0 }
#define CHOICE(field, names)                                                                                           \
    { #field, COLUMN_CHOICE, offsetof(fault_row, field), names, COUNT_OF(names) }

const row_column row_columns[] = {
    PLAIN(site, COLUMN_TEXT),
    CHOICE(model, fault_kind_names),
    CHOICE(class, class_names),
    CHOICE(failure, failure_names),
    PLAIN(module, COLUMN_TEXT),
    CHOICE(element, element_names),
    CHOICE(covered, truth_names),
    PLAIN(rate, COLUMN_TEXT),
    CHOICE(reduction, reduction_names),
    PLAIN(same_as, COLUMN_TEXT),
    CHOICE(method, method_names),
    CHOICE(loses, answer_names),
    CHOICE(lingers, answer_names),
    CHOICE(reaches_inputs, answer_names),
    CHOICE(reaches_outputs, answer_names),
    CHOICE(vectors, vector_names),
    PLAIN(cycles, COLUMN_NUMBER),
    PLAIN(index, COLUMN_NUMBER),
    CHOICE(detection, detection_names),
    CHOICE(glitch_only, answer_names),
    {0},
};

const char *row_cell(pool *p, const fault_row *row, const row_column *column) {
    const void *field = (const char *)row + column->offset;
    switch (column->type) {
    case COLUMN_TEXT: return *(const char *const *)field;
    case COLUMN_NUMBER: return pool_printf(p, "%u", *(const uint32_t *)field);
    default: return column->choices[*(const uint8_t *)field];
    }
}

hashed_file hashed_file_of(pool *p, const char *path, text bytes) {
    return (hashed_file){as_utf8(p, path), pool_printf(p, "%016" PRIx64, hash_bytes(text_string(&bytes), bytes.count))};
}

static bool has_option(const campaign_header *h, const char *glob) {
    vec_each (given, &h->options)
        if (glob_matches(glob, *given)) return true;
    return false;
}

const char *campaign_subset(pool *p, const campaign_header *h) {
    static const char *const filters[] = {"--only *", "--exclude *", "--cells-only", "--faults *"};
    string_vec given = {0};
    vec_each (option, &h->options)
        for (size_t i = 0; i < COUNT_OF(filters); i++)
            if (glob_matches(filters[i], *option)) vec_push(p, &given, *option);
    return given.count ? strings_joined(p, given, " ", " ") : NULL;
}

string_vec campaign_caveats(pool *p, const campaign_header *h) {
    string_vec caveats = {0};
    const char *subset = campaign_subset(p, h);
    if (h->stopped) vec_push(p, &caveats, pool_printf(p, "the campaign stopped early: %s", h->stopped));
    if (h->shards > 1) vec_push(p, &caveats, "these figures are of one shard only; 'ftx merge' gives the campaign's");
    if (subset)
        vec_push(p, &caveats,
                 pool_printf(p, "these figures are of a subset of the faults (%s), not of the whole block", subset));
    vec_each (warning, &h->warnings) vec_push(p, &caveats, pool_printf(p, "warning: %s", *warning));
    return caveats;
}

string_vec campaign_not_covered(pool *p, const campaign_header *h) {
    string_vec phrases = {0};
    vec_push(p, &phrases, "the clock");
    vec_push(p, &phrases, "configuration memory");
    if (!has_option(h, "--branches")) vec_push(p, &phrases, "faults on fan-out branches and pins (see --branches)");
    vec_push(p, &phrases,
             h->has_pairs ? "two faults in one run, but for the pairs that are examined" : "two faults in one run");
    return phrases;
}

const fault_row *campaign_row(const campaign_result *r, uint32_t index) {
    vec_each (row, &r->rows)
        if (row->index == index) return row;
    return NULL;
}

bool row_shows_better(const fault_row *a, const fault_row *b) {
    if (a->class != b->class) return a->class < b->class;
    long of_a = labs((long)a->cycles - BEST_SHOWN_CYCLES), of_b = labs((long)b->cycles - BEST_SHOWN_CYCLES);
    return of_a != of_b ? of_a < of_b : a->index < b->index;
}
