#ifndef FTX_TIMED_MODEL_QUERY_H
#define FTX_TIMED_MODEL_QUERY_H
#include "timed/model/model.h"

/* What an engine is asked, and what it answers. */

/* Conditions are read at the end of each step, step 0 included, and may read transients. */
typedef enum {
    TIMED_NEVER,    /* no step meets the one condition */
    TIMED_FINITELY, /* in no run whose time diverges is each condition met again and again; the monitor's comes first */
    TIMED_MEASURE   /* asks which values `clock` has, before their resets, in the steps that meet the one condition */
} timed_goal_kind;

typedef struct {
    timed_goal_kind kind;
    u32_vec conditions; /* expressions; at least one */
    timed_clock clock;
} timed_goal;

typedef struct {
    rational delay; /* since the step before; 0 for step 0 */
    uint32_t move;  /* its number among the moves of the state */
    /* timed_replay fills in the rest. */
    rational time;
    const int64_t *values;  /* of all variables at its end */
    const rational *clocks; /* before its resets, by their numbers */
    string_vec notes;
} timed_step;

typedef struct {
    VEC(timed_step) steps; /* from step 0 */
    size_t loop;           /* the steps from this one on repeat for ever; 0 if there is no loop */
    /* The loop can be taken for ever, but only with delays that differ from round to round. Such a run has no
     * certificate. */
    bool delays_vary;
} timed_run;

/* One end of a set of times. */
typedef struct {
    rational value;
    bool attained, infinite;
} timed_extreme;

typedef enum { TIMED_AUTO, TIMED_ZONES, TIMED_REFINE, TIMED_LINEAR } timed_engine;

typedef struct {
    const timed_model *model;
    timed_goal goal;
    timed_engine engine;
    u32_vec hinted; /* constraints that `refine` keeps from the start */
    bool certify;   /* give `evidence` */
} timed_query;

typedef enum { TIMED_UNDECIDED, TIMED_HOLDS, TIMED_FAILS } timed_verdict;

typedef struct {
    /* For TIMED_MEASURE: HOLDS with `least` and `most`, or FAILS, with no run, if no step meets the condition. */
    timed_verdict verdict;
    timed_engine engine; /* the one that answered */
    const char *reason;  /* why it is undecided */
    timed_run run;       /* if it fails; replayed */
    timed_extreme least, most;
    const char *evidence; /* that it holds, as the lines of a certificate; NULL if the engine has none */
    u32_vec needed;       /* the constraints that `refine` kept in the end */
    size_t states, zones; /* discrete and symbolic states stored, in the last iteration */
    size_t iterations;
    const char *model_class; /* as `linear` found it, for people; NULL from the other engines */
    /* If not NULL, the evidence and the numbers of the run's moves are those of this, the query's model after
     * timed_split_differences. */
    const timed_model *split;
} timed_answer;

#endif
