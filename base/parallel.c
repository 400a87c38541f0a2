/* Runs workers in threads, each with a pool of its own, and passes on their first failure. */
#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>

typedef struct {
    pthread_t thread;
    bool threaded;
    pool *own;
    void (*body)(pool *, void *);
    void *argument;
    void (*work)(pool *, void *, unsigned); /* of a crew, whose body calls it */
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
    w->status = pool_try(w->own, w->body, w->argument, &w->diag);
    return NULL;
}

static void run_crew(pool *p, pool *const *pools, unsigned workers, bool threaded,
                     void (*work)(pool *, void *, unsigned), void *context) {
    worker *crew = NEW_ARRAY(p, worker, workers);
    for (unsigned i = 0; i < workers; i++)
        crew[i] = (worker){.own = pools ? pools[i] : pool_new(p), do_work, &crew[i], work, context, i};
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

void run_with_stack(pool *p, size_t bytes, void (*body)(pool *, void *), void *argument) {
    worker w = {.own = p, .body = body, .argument = argument};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, bytes);
    int error = pthread_create(&w.thread, &attributes, start_worker, &w);
    pthread_attr_destroy(&attributes);
    if (error) fail(p, FTX_NO_MEMORY, "out of memory");
    pthread_join(w.thread, NULL);
    if (w.status != FTX_OK) fail_again(p, w.status, &w.diag);
}
