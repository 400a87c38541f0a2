/* Pools of memory that are freed as a whole, the failures that unwind to them, and the limits on time and memory. */
#include "base/pool.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef struct block {
    _Alignas(max_align_t) struct block *previous;
    struct block *next;
    supervisor *limits;
    size_t size;
} block;

typedef struct deferred {
    struct deferred *earlier;
    void (*cleanup)(void *);
    void *argument;
} deferred;

typedef struct {
    jmp_buf resume;
    ftx_diag *diag;
    volatile ftx_status status; /* set between setjmp and longjmp */
} handler;

struct pool {
    block blocks; /* the head of a ring */
    pool *parent, *children, *older, *younger;
    deferred *cleanups;
    handler *handler;
    supervisor *limits;
    void (*on_warning)(void *listener, const ftx_diag *warning);
    void *listener;
};

static const double memory_check_interval = 0.02;

pool *pool_root(supervisor *limits) {
    pool *p = calloc(1, sizeof *p);
    if (!p) return NULL;
    p->blocks.previous = p->blocks.next = &p->blocks;
    p->limits = limits;
    return p;
}

static _Noreturn void stop(pool *p, ftx_status status) {
    fail(p, status, "%s",
         status == FTX_TIMEOUT       ? "out of time"
         : status == FTX_INTERRUPTED ? "interrupted"
                                     : "out of memory");
}

pool *pool_new(pool *parent) {
    pool *p = pool_root(parent->limits);
    if (!p) stop(parent, FTX_NO_MEMORY);
    p->parent = parent;
    p->older = parent->children;
    if (p->older) p->older->younger = p;
    parent->children = p;
    return p;
}

static void free_with_children(pool *p) {
    for (pool *child = p->children, *older; child; child = older) {
        older = child->older;
        free_with_children(child);
    }
    for (deferred *d = p->cleanups, *earlier; d; d = earlier) {
        earlier = d->earlier;
        d->cleanup(d->argument);
        free(d);
    }
    for (block *b = p->blocks.next, *next; b != &p->blocks; b = next) {
        next = b->next;
        p->limits->allocated -= b->size;
        free(b);
    }
    free(p);
}

void pool_free(pool *p) {
    if (!p) return;
    if (p->older) p->older->younger = p->younger;
    if (p->younger)
        p->younger->older = p->older;
    else if (p->parent)
        p->parent->children = p->older;
    free_with_children(p);
}

supervisor *pool_supervisor(const pool *p) { return p->limits; }

static size_t allowed_size(pool *p, size_t count, size_t size, size_t replaced) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4) stop(p, FTX_NO_MEMORY);
    if (p->limits->memory_cap && p->limits->allocated + bytes - replaced > p->limits->memory_cap)
        stop(p, FTX_NO_MEMORY);
    return bytes;
}

void *pool_alloc(pool *p, size_t count, size_t size) {
    size_t bytes = allowed_size(p, count, size, 0);
    block *b = calloc(1, sizeof *b + bytes);
    if (!b) stop(p, FTX_NO_MEMORY);
    *b = (block){&p->blocks, p->blocks.next, p->limits, bytes};
    b->previous->next = b->next->previous = b;
    p->limits->allocated += bytes;
    return b + 1;
}

void *pool_aligned(pool *p, size_t count, size_t size) {
    char *memory = pool_alloc(p, count + 1, size);
    return memory + (size - (uintptr_t)memory % size);
}

void *pool_resize(pool *p, void *memory, size_t count, size_t size) {
    if (!memory) return pool_alloc(p, count, size);
    block *b = (block *)memory - 1;
    size_t bytes = allowed_size(p, count, size, b->size);
    b = realloc(b, sizeof *b + bytes);
    if (!b) stop(p, FTX_NO_MEMORY);
    b->previous->next = b->next->previous = b;
    b->limits->allocated += bytes - b->size;
    b->size = bytes;
    return b + 1;
}

void *pool_copy(pool *p, const void *items, size_t count, size_t size) {
    void *copy = pool_alloc(p, count, size);
    if (count) memcpy(copy, items, count * size);
    return copy;
}

void pool_release(void *memory) {
    if (!memory) return;
    block *b = (block *)memory - 1;
    b->previous->next = b->next;
    b->next->previous = b->previous;
    b->limits->allocated -= b->size;
    free(b);
}

void pool_defer(pool *p, void (*cleanup)(void *), void *argument) {
    deferred *d = malloc(sizeof *d);
    if (!d) {
        cleanup(argument);
        stop(p, FTX_NO_MEMORY);
    }
    *d = (deferred){p->cleanups, cleanup, argument};
    p->cleanups = d;
}

char *pool_printf(pool *p, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = pool_alloc(p, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

ftx_status pool_try(pool *p, void (*body)(pool *, void *), void *argument, ftx_diag *diag) {
    handler here = {.diag = diag}, *outer = p->handler;
    p->handler = &here;
    if (setjmp(here.resume) == 0) body(p, argument);
    p->handler = outer;
    return here.status;
}

void fail_again(pool *p, ftx_status status, const ftx_diag *diag) {
    while (!p->handler) p = p->parent;
    if (p->handler->diag != diag) *p->handler->diag = *diag;
    p->handler->status = status;
    longjmp(p->handler->resume, 1);
}

__attribute__((format(printf, 3, 0))) static void describe(ftx_diag *diag, place where, const char *format,
                                                           va_list arguments) {
    snprintf(diag->file, sizeof diag->file, "%s", where.file ? where.file : "");
    diag->line = where.line;
    diag->column = where.column;
    vsnprintf(diag->text, sizeof diag->text, format, arguments);
}

#define DESCRIBE(diag, where, format)                                                                                  \
    do {                                                                                                               \
        va_list arguments;                                                                                             \
        va_start(arguments, format);                                                                                   \
        describe(diag, where, format, arguments);                                                                      \
        va_end(arguments);                                                                                             \
    } while (0)

void fail(pool *p, ftx_status status, const char *format, ...) {
    ftx_diag diag;
    DESCRIBE(&diag, NOWHERE, format);
    fail_again(p, status, &diag);
}

void fail_at(pool *p, place where, const char *format, ...) {
    ftx_diag diag;
    DESCRIBE(&diag, where, format);
    fail_again(p, FTX_BAD_INPUT, &diag);
}

void pool_copy_warnings(pool *p, void (*on_warning)(void *listener, const ftx_diag *warning), void *listener) {
    p->on_warning = on_warning;
    p->listener = listener;
}

void warn_at(pool *p, place where, const char *format, ...) {
    ftx_diag diag;
    DESCRIBE(&diag, where, format);
    if (p->limits->on_warning) p->limits->on_warning(p->limits->listener, &diag);
    for (const pool *above = p; above; above = above->parent)
        if (above->on_warning) above->on_warning(above->listener, &diag);
}

void report_progress(pool *p, const char *format, ...) {
    if (!p->limits->on_progress) return;
    ftx_diag diag;
    DESCRIBE(&diag, NOWHERE, format);
    p->limits->on_progress(p->limits->listener, diag.text);
}

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* The SAT solver allocates behind the pools' back, so the cap is also held against what the kernel counts. */
static size_t resident_bytes(void) {
    char line[128] = "";
    FILE *statm = fopen("/proc/self/statm", "re");
    if (!statm) return 0;
    const char *resident = fgets(line, sizeof line, statm) ? strchr(line, ' ') : NULL;
    fclose(statm);
    return resident ? strtoul(resident, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

ftx_status supervisor_status(supervisor *limits) {
    if (limits->interrupted) return FTX_INTERRUPTED;
    if (limits->deadline == 0 && !limits->memory_cap) return FTX_OK;
    double now = clock_seconds();
    if (limits->deadline != 0 && now > limits->deadline) return FTX_TIMEOUT;
    if (limits->memory_cap && now > limits->last_memory_check + memory_check_interval) {
        if (resident_bytes() > limits->memory_cap) return FTX_NO_MEMORY;
        limits->last_memory_check = now;
    }
    return FTX_OK;
}

void pool_poll(pool *p) {
    ftx_status status = supervisor_status(p->limits);
    if (status != FTX_OK) stop(p, status);
}
