/* When a problem's rules allow a fault: k cycles and k ticks of every clock after the last, and only so many in all. */
#include "faultsem/pace.h"

fault_pace pace_start(pool *p, const problem *q) {
    return (fault_pace){q->faults.quiet, 0, NEW_ARRAY(p, uint32_t, q->ticks.count)};
}

bool pace_allows_fault(const problem *q, const fault_pace *pace) {
    for (size_t i = 0; i < q->ticks.count; i++)
        if (pace->ticks_due[i]) return false;
    return !pace->wait && (!q->faults.most_faults || pace->faults < q->faults.most_faults);
}

uint32_t pace_faults_allowed(const problem *q, const fault_pace *pace) {
    if (!pace_allows_fault(q, pace)) return 0;
    uint32_t most = most_at_once(&q->faults), left = q->faults.most_faults - pace->faults;
    return q->faults.most_faults && left < most ? left : most;
}

void pace_advance(const problem *q, fault_pace *pace, uint32_t struck, const bool *inputs) {
    pace->wait = struck ? q->faults.k - 1 : pace->wait - (pace->wait > 0);
    pace->faults += q->faults.most_faults ? struck : 0;
    for (size_t i = 0; i < q->ticks.count; i++) {
        uint32_t due = struck ? q->faults.k : pace->ticks_due[i];
        pace->ticks_due[i] = due - (due && inputs[q->ticks.at[i]]);
    }
}
