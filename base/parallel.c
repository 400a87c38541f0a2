/* Runs workers in threads, each with a pool of its own, and passes on their first failure. */
#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>

typedef struct {
    pthread_t thread;
    bool threaded;
    pool *own;
    void (*work)(pool *, void *, unsigned);
    void *context;
    unsigned number;
    ftx_status status;
    ftx_diag diag;
} worker;

unsigned parallel_jobs(const pool *p) {
    if (pool_supervisor(p)->jobs) return pool_supervisor(p)->jobs;
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (unsigned)CPU_COUNT(&cores) : 1;
}

static void do_work(pool *own, void *argument) {
    worker *w = argument;
    w->work(own, w->context, w->number);
}

static void *start_worker(void *argument) {
    worker *w = argument;
    w->status = pool_try(w->own, do_work, w, &w->diag);
    return NULL;
}

static void run_crew(pool *p, pool *const *pools, unsigned workers, bool threaded,
                     void (*work)(pool *, void *, unsigned), void *context) {
    worker *crew = NEW_ARRAY(p, worker, workers);
    for (unsigned i = 0; i < workers; i++)
        crew[i] = (worker){.own = pools ? pools[i] : pool_new(p), .work = work, .context = context, .number = i};
    for (unsigned i = 1; i < workers && threaded; i++)
        crew[i].threaded = pthread_create(&crew[i].thread, NULL, start_worker, &crew[i]) == 0;
    for (unsigned i = 0; i < workers; i++) {
        if (crew[i].threaded)
            pthread_join(crew[i].thread, NULL);
        else
            start_worker(&crew[i]);
    }
    for (unsigned i = 0; i < workers; i++)
        if (crew[i].status != FTX_OK) fail_again(p, crew[i].status, &crew[i].diag);
    pool_release(crew);
}

void parallel_run(pool *p, unsigned workers, void (*work)(pool *, void *, unsigned), void *context) {
    run_crew(p, NULL, workers, true, work, context);
}

void parallel_resume(pool *p, pool *const *pools, unsigned workers, void (*work)(pool *, void *, unsigned),
                     void *context) {
    run_crew(p, pools, workers, parallel_jobs(p) > 1, work, context);
}
