#ifndef FTX_CAMPAIGN_SOLVE_MITER_COLUMNS_H
#define FTX_CAMPAIGN_SOLVE_MITER_COLUMNS_H
#include "campaign/solve/miters.h"

/* A column is a set of nodes that may go wrong together, such as one bit of every code word. The problem below is sound
 * for any columns; only its answer depends on them. */
typedef struct {
    node_id node;
    uint32_t column; /* from 0, and less than the number of members */
} column_member;
typedef VEC(column_member) column_list; /* by rising node */

/* Whether they are rising nodes of the hardened circuit. The functions after these two require both. */
bool columns_fit(const testbench *s, const column_list *members);
bool columns_hold_sites(const column_list *members, const fault *f);

/* A pattern is the set of the columns that one fault has sites in. */
typedef struct {
    VEC(u32_vec) columns; /* by pattern, in the order of a dictionary; each is rising */
    u32_vec of_fault;
    uint32_t column_count;
} error_patterns;

error_patterns error_patterns_of(pool *p, const column_list *members, fault_group who);

typedef struct {
    const column_list *members;
    question_set question; /* ASK_LOSS or ASK_DANGER; or ASK_REPORT, which has the alarm and the notice for its ports */
    uint32_t wait;         /* further cycles that are unrolled, for an alarm to come */
} column_claim;

/* In any state of a fault-free run, the columns of any one pattern take any values. `bad` says that a safety port
 * changes, or that another cell goes wrong; under ASK_DANGER, only if no alarm follows in time. So by induction no such
 * fault changes a port before an alarm is on its way. The inputs are the testbench's, then one for each column, which
 * says that it is in the pattern. */
problem miter_columns(pool *p, const testbench *s, fault_group who, const column_claim *claim);

#endif
