#ifndef FTX_CAMPAIGN_SOLVE_FALSE_ALARMS_H
#define FTX_CAMPAIGN_SOLVE_FALSE_ALARMS_H
#include "campaign/model/testbench.h"

/* Masked if no run without faults raises this signal, the testbench's alarm or notice, after the power-up. */
problem false_alarm_problem(pool *p, const testbench *s, node_id signal);
/* Fails if an alarm or a notice is always raised without any fault, and warns if one can be. Returns whether the
 * alarms are proved silent. */
bool false_alarms_examine(pool *p, const testbench *s);

#endif
