#ifndef FTX_CHECKER_WITNESS_DEFINITE_H
#define FTX_CHECKER_WITNESS_DEFINITE_H
#include "checker/core/result.h"
#include "faultsem/monitor.h"

/* A failing run of a contract's problem may only show that the wrong run of the source was chosen. It is definite if
 * no run of the source would do: the source in three values has the other value, or the faults change what the
 * hardened circuit delivers. */
#define NO_OUTPUT SIZE_MAX

/* The source output that the run loses definitely in its last cycle, less the alarms' window, or NO_OUTPUT. May shorten
 * the run. */
size_t definite_loss(pool *p, const contract *c, const monitored *m, trace *t);

/* Two problems whose failing runs are definite, and are runs of the monitor's problem too. */
problem definite_without_faults(pool *p, const contract *c);
problem definite_by_faults(pool *p, const monitored *m);

#endif
