#ifndef FTX_TIMED_ZONES_ABSTRACTION_H
#define FTX_TIMED_ZONES_ABSTRACTION_H
#include "timed/model/query.h"
#include "timed/zones/dbm.h"

/* A model as the zone graph sees it: the constraints that it keeps, as differences in whole ticks. */
typedef struct {
    const timed_model *model;
    const timed_goal *goal;
    int64_t ticks;            /* to a unit of time */
    difference *differences;  /* for each constraint; DBM_UNBOUNDED if it is ignored */
    difference_vec diagonals; /* those kept that are on two clocks */
    int64_t largest;          /* magnitude of a kept constant, plus that of a reset value */
    int64_t largest_reset;
    /* For TIMED_MEASURE: up to where the goal's clock must be exact from below and from above. */
    int64_t measured_lower, measured_upper;
} abstraction;

/* Keeps the constraints marked in `kept`, or all if that is NULL, but never one that is no difference. */
abstraction abstraction_of(pool *p, const timed_model *m, const timed_goal *goal, const bool *kept);
int64_t abstraction_in_ticks(pool *p, const abstraction *a, rational time);

static inline int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }

#endif
