#ifndef FTX_CAMPAIGN_RESULT_METRICS_H
#define FTX_CAMPAIGN_RESULT_METRICS_H
#include "base/decimal.h"

#include "campaign/model/reduce.h"
#include "campaign/result/result.h"

/* The formulas are in docs/metrics.md. */

typedef enum { PART_PERMANENT, PART_TRANSIENT, PART_COUNT } metrics_part;
extern const char *const part_names[PART_COUNT];

typedef enum { METRIC_SPFM, METRIC_LFM, METRIC_COVERAGE, METRIC_PMHF, METRIC_COUNT } metric;

enum { ASIL_LEVELS = 3 };

typedef struct {
    const char *key, *title;
    const char *targets[ASIL_LEVELS]; /* for ASIL B, C and D; "" if the standard has none */
} metric_facts;
extern const metric_facts metric_table[METRIC_COUNT];

typedef struct {
    size_t faults;
    mpq_ptr all, single_point, residual; /* sums of rates; unknown faults count as dangerous */
    mpq_ptr of_class[CLASS_COUNT];
    mpq_ptr sometimes_reported, glitch_only; /* parts of the latent and of the dangerous rates */
    mpq_ptr value[METRIC_COUNT];             /* NULL where it is undefined; PMHF is in FIT */
    mpq_ptr lfm_some_run;                    /* LFM, if a report in any one run counts as detection */
    mpq_ptr spfm_latched;                    /* SPFM, if a glitch that nothing latches does no harm */
} part_metrics;

typedef enum { CATEGORY_ALL, CATEGORY_GATES, CATEGORY_CELLS, CATEGORY_COUNT } site_category;
extern const char *const category_names[CATEGORY_COUNT];

typedef struct {
    size_t faults, misses_inputs, misses_outputs, open;
} reach_counts;

typedef struct {
    part_metrics parts[PART_COUNT];
    part_metrics related[PART_COUNT]; /* of the safety-related faults: all but the safe ones */
    bool of_subset;
    mpq_ptr pmhf; /* of both parts together; may be NULL */
    size_t classes[CLASS_COUNT], of_model[FAULT_KINDS][CLASS_COUNT];
    size_t single_point, residual;
    size_t reductions[REDUCTION_COUNT], methods[METHOD_COUNT];
    size_t detections[DETECTION_COUNT], glitch_only, glitch_open;
    size_t doubtful; /* not dangerous, but a proof that is still open could give them another class */
    reach_counts reach[CATEGORY_COUNT];
    size_t vectors_lose, vectors_alarm, vectors_catch;
} metrics;

metrics metrics_of(pool *p, const campaign_result *r);
static inline const char *metrics_scope(const metrics *m) {
    return m->of_subset ? "a subset of this block" : "this block's contribution";
}

/* A percentage that is rounded down, FIT rounded up, or "-" for NULL: never better than the exact value. */
const char *metric_text(pool *p, metric which, mpq_srcptr value);
/* The same of one part. LFM is a range, such as "60.00% to 75.00%", where detection depends on the workload. */
const char *part_metric_text(pool *p, const part_metrics *part, metric which);
/* Rounded down too. */
const char *share_text(pool *p, size_t part, size_t whole);

#endif
