#ifndef FTX_BASE_PARALLEL_H
#define FTX_BASE_PARALLEL_H
#include "base/pool.h"

/* How many threads the supervisor allows. */
unsigned parallel_jobs(const pool *p);

/* Calls work(own, context, worker) for each worker below `workers`, each in a thread and with a pool of its own, and
 * waits for all. Those pools are freed with `p`; workers must not allocate in any other. If workers fail, so does this
 * call, with the first one's cause. */
void parallel_run(pool *p, unsigned workers, void (*work)(pool *own, void *context, unsigned worker), void *context);
/* The same for workers that keep their memory from call to call: each has its entry of `pools`, a child of `p`. With
 * one job allowed they take turns. */
void parallel_resume(pool *p, pool *const *pools, unsigned workers,
                     void (*work)(pool *own, void *context, unsigned worker), void *context);

/* Calls the body on a stack of that size, and waits for it. */
void run_with_stack(pool *p, size_t bytes, void (*body)(pool *, void *), void *argument);

#endif
