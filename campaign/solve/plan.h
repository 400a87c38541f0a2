#ifndef FTX_CAMPAIGN_SOLVE_PLAN_H
#define FTX_CAMPAIGN_SOLVE_PLAN_H
#include "campaign/model/classification.h"
#include "campaign/solve/miter_columns.h"

/* The ways to prove something of faults; each is a problem of miters.h. */
typedef enum { BY_STRIKES, BY_LOOKAHEAD, BY_EVERY_LOSS, BY_FIRST_ERROR, BY_COLUMNS, BY_RUN, APPROACHES } approach;
enum { LONGEST_LOOKAHEAD = 64 };

typedef struct {
    approach approach;
    question_set questions; /* to which a proof answers no */
    uint32_t struck, calm;  /* the cycles of a lookahead, with the fault and after it */
    bool exact;             /* one fault as it is, and not its site at any value */
    check_options engines;
    column_list columns;
} proof_plan;

problem plan_problem(pool *p, const classification *st, const u32_vec *indices, const proof_plan *how);
/* Whether none of these faults is dangerous, if that problem is masked and fault-free runs lose nothing. */
bool plan_excludes_danger(const classification *st, const u32_vec *indices, const proof_plan *how);

/* As a manifest has it, such as "lookahead exact loss 1 0". The plan is on losses or on danger. */
const char *plan_text(pool *p, const proof_plan *how);
bool plan_parse(pool *p, const char *words, proof_plan *how);
/* In the place of a plan, for the part on the runs without faults. */
#define FAULT_FREE_PART "fault-free"
/* And for the next, if the others rest on it: those runs raise no alarm. */
#define SILENT_PART "no-false-alarm"

/* SITE:MODEL, or SITE+OTHER:MODEL for a bridge. */
const char *fault_label(pool *p, const testbench *s, const fault *f);

#endif
