#ifndef FTX_BASE_POOL_H
#define FTX_BASE_POOL_H
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#include "ftx/status.h"

/* Memory and failure. Every allocation belongs to a pool, and pools form a tree. A function that takes a pool may fail:
 * it then never returns, and control resumes in the innermost pool_try above that pool. Nothing leaks, since freeing a
 * pool frees all that it owns. A tree of pools is used by one thread at a time. */
typedef struct pool pool;

/* What all the pools and threads of one command share. All zero means no limits and no listeners. */
typedef struct {
    double deadline;   /* by clock_seconds() */
    size_t memory_cap; /* bytes resident */
    unsigned jobs;     /* threads; 0 is one for each core */
    atomic_bool interrupted;
    atomic_size_t allocated;
    _Atomic double last_memory_check;
    void *listener;
    void (*on_warning)(void *listener, const ftx_diag *warning);
    void (*on_error)(const ftx_diag *error); /* one that ends only a part of the work, and is in the result too */
    void (*on_progress)(void *listener, const char *text); /* may be called from any thread */
} supervisor;

typedef struct {
    const char *file;
    size_t line, column;
} place;
#define NOWHERE ((place){0})

/* The supervisor outlives the pool. Returns NULL if there is no memory. */
pool *pool_root(supervisor *limits);
/* A child, which is freed with its parent at the latest. */
pool *pool_new(pool *parent);
void pool_free(pool *p); /* accepts NULL */
supervisor *pool_supervisor(const pool *p);

/* Zeroed, and aligned for any type. */
void *pool_alloc(pool *p, size_t count, size_t size);
/* The same on a boundary of `size`, a power of two. It cannot be resized or released. */
void *pool_aligned(pool *p, size_t count, size_t size);
/* As realloc: what is added is not zeroed, and the block stays with the pool that first made it. */
void *pool_resize(pool *p, void *block, size_t count, size_t size);
void *pool_copy(pool *p, const void *items, size_t count, size_t size);
void pool_release(void *block); /* accepts NULL */
/* Runs when the pool is freed, latest first, before its memory goes; at once if this call fails. Must not fail. */
void pool_defer(pool *p, void (*cleanup)(void *), void *argument);
char *pool_printf(pool *p, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define NEW(p, type) ((type *)pool_alloc(p, 1, sizeof(type)))
#define NEW_ARRAY(p, type, count) ((type *)pool_alloc(p, count, sizeof(type)))

/* Runs body(p, argument) and catches its failure, which fills *diag. What the body allocated stays in the pool. */
ftx_status pool_try(pool *p, void (*body)(pool *, void *), void *argument, ftx_diag *diag);
_Noreturn void fail(pool *p, ftx_status status, const char *format, ...) __attribute__((format(printf, 3, 4)));
/* Fails with FTX_BAD_INPUT. */
_Noreturn void fail_at(pool *p, place where, const char *format, ...) __attribute__((format(printf, 3, 4)));
/* Passes on what pool_try caught. */
_Noreturn void fail_again(pool *p, ftx_status status, const ftx_diag *diag);
void warn_at(pool *p, place where, const char *format, ...) __attribute__((format(printf, 3, 4)));
/* From now on, this function too gets the warnings of the pool and its children. NULL ends that. */
void pool_copy_warnings(pool *p, void (*on_warning)(void *listener, const ftx_diag *warning), void *listener);
void report_progress(pool *p, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Whether the time is up, the memory cap is passed or the user has interrupted. Costs a reading of the clock. */
ftx_status supervisor_status(supervisor *limits);
/* Fails if so. Long loops call this. */
void pool_poll(pool *p);
double clock_seconds(void);

#endif
