#ifndef FTX_CHECKER_SHIFTS_UNTIL_ALARM_H
#define FTX_CHECKER_SHIFTS_UNTIL_ALARM_H
#include "checker/shifts/shifted_invariant.h"

/* Whether the problem has the single fault, and the alarm, that the next function needs. */
bool suits_containment_until_alarm(const problem *q);
/* Proves that each fault stays in one core until the alarm is raised, and concludes the invariant's job. Or leaves that
 * undecided. */
void contain_until_alarm(pool *p, const shifted_invariant *s, uint32_t delay);

#endif
