#ifndef FTX_CHECKER_CORE_RESULT_H
#define FTX_CHECKER_CORE_RESULT_H
#include "base/budget.h"
#include "base/text.h"
#include "faultsem/trace.h"

/* What is asked of the engines, and what they answer. */
typedef enum { VERDICT_UNDECIDED, VERDICT_MASKED, VERDICT_NOT_MASKED, VERDICT_COUNT } verdict;
extern const char *const verdict_names[VERDICT_COUNT];

typedef enum { ENGINE_AUTO, ENGINE_ENUMERATE, ENGINE_SYMBOLIC, ENGINE_SEARCH, ENGINE_COUNT } engine;
extern const char *const engine_names[ENGINE_COUNT];

typedef struct {
    engine engine;
    bool certify;         /* write the evidence */
    budget budget;        /* for each engine */
    budget search_budget; /* for the search alone, if there is no other */
    bool whole_groups;    /* twin runs do not halve a group that fails */
    bool no_search;       /* stop before bounded model checking and IC3 */
} check_options;

#define REPAIR_UNKNOWN UINT32_MAX

typedef struct {
    verdict verdict;
    engine engine;      /* the one that decided */
    const char *method; /* a phrase on how, with its figures */
    bool used_algebra;
    text evidence; /* for certificate_text, if it was asked for and there is a verdict */

    /* Masked: this many cycles after a fault, all cells have their fault-free values again. With ticks, all but the
     * first are rounds in which every clock ticks. */
    uint32_t repair;
    u32_vec unrepaired; /* if that is unknown: cells in which an upset may stay for ever, as far as they are known */
    /* Not masked: it has been replayed, and ends in the cycle where `bad` is first 1 or a glitch. */
    trace trace;
    /* Undecided: why, and what is proved. If `fault_free_safe`, faults that spare the open sites are masked. */
    ftx_status stopped; /* FTX_OK if the engines gave up */
    const char *reason;
    bool inexact; /* there was a verdict, but it rested on a value that ftx chose, or on a false alarm */
    bool fault_free_safe;
    u32_vec open_sites;
} check_result;

#endif
