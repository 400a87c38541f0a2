#ifndef FTX_TESTS_TIMED_ORACLE_H
#define FTX_TESTS_TIMED_ORACLE_H
#include "tests/timed_agreement/small_model.h"

/* Clock 0 is measured up to the horizon in regions. On a grid, clocks stop at its cap, which is above every bound. */
enum { HORIZON = 20, GRID_CAP = 10 };

/* value / per_unit. An end beyond the horizon has a value above it. */
typedef struct {
    int value, per_unit;
    bool attained;
} oracle_end;

typedef struct {
    bool reached;           /* some step meets label 0 */
    bool fair[LABELS];      /* some run whose time diverges meets each label up to this one again and again */
    oracle_end least, most; /* of clock 0 in the steps that meet label 0 */
} oracle_answer;

/* Exact, for a model whose atoms are on one clock or are differences. */
oracle_answer ask_regions(const small_model *m);
/* For any model, but of only some of its runs: those whose delays are multiples of a fraction. */
oracle_answer ask_grid(const small_model *m);

#endif
