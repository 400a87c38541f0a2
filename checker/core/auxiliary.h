#ifndef FTX_CHECKER_CORE_AUXILIARY_H
#define FTX_CHECKER_CORE_AUXILIARY_H
#include "checker/core/job.h"

/* Auxiliary nodes are gates and cells after a problem's own, for an invariant to speak of. They are no inputs and no
 * sites, and no node of the problem reads them, so they change no run. */

/* A job for the same question on `extended`: a netlist_copy of the job's netlist, with such nodes added. The evidence
 * that job_begin_evidence starts for it lists them. */
job *job_extended(pool *p, const job *j, const netlist *extended);
/* Takes over the verdict of such a job, if it has one. Returns whether it has. */
bool job_adopt(job *j, const job *extended);

#endif
