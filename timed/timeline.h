#ifndef FTX_TIMED_TIMELINE_H
#define FTX_TIMED_TIMELINE_H
#include "base/text.h"
#include "timed/design/design.h"
#include "timed/model/query.h"

/* A failing run in the user's terms: the signals' values, step by step. */

typedef struct {
    rational time;
    const int64_t *values; /* for each of the timeline's signals */
    const bool *known;     /* likewise */
    string_vec notes;
} timeline_step;

typedef struct {
    VEC(const design_signal *) signals;
    VEC(timeline_step) steps;
    size_t loop;     /* as in timed_run */
    rational period; /* of the loop */
    bool delays_vary;
} timeline;

/* The model is the design's, perhaps with monitors. A latch shows the state that each step enters. */
timeline timeline_of(pool *p, const timed_design *d, const timed_model *m, const timed_run *run);
bool timeline_ends_with(pool *p, const timed_model *m, const timed_run *run, timed_expr condition);
/* Whether the signal has a value in the step that it did not have in the one before. */
bool timeline_changes(const timeline *t, size_t step, size_t signal);
text timeline_vcd(pool *p, const timeline *t);

#endif
