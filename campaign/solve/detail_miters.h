#ifndef FTX_CAMPAIGN_SOLVE_DETAIL_MITERS_H
#define FTX_CAMPAIGN_SOLVE_DETAIL_MITERS_H
#include "campaign/solve/miters.h"

/* The problem of one of ASK_DETAILS. For an exact fault it has the question's answer. For a group, which cannot be
 * asked ASK_REPORT, it asks for more: the report or the excuse must come within a few cycles, whatever came before. */
problem miter_detail(pool *p, const testbench *s, fault_group who, question_set question);

#endif
