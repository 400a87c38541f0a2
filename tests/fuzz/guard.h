#ifndef FTX_TESTS_FUZZ_GUARD_H
#define FTX_TESTS_FUZZ_GUARD_H
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/pool.h"

/* With no deadline, a body that hangs is a finding too. */
enum { FUZZ_MEMORY = 8 << 20, NO_DEADLINE = 0 };

typedef struct {
    const char *bytes;
    size_t size;
} fuzzed_bytes;

/* Runs the body in a small pool. It may refuse its input, but an internal error is a finding. */
static inline ftx_status run_until(double deadline, void (*body)(pool *, void *), void *argument) {
    /* Only the pools count: the fuzzer's own resident memory would stop every run at its first poll. */
    supervisor limits = {.deadline = deadline, .memory_cap = FUZZ_MEMORY, .jobs = 1, .last_memory_check = INFINITY};
    pool *p = pool_root(&limits);
    ftx_diag diag;
    ftx_status status = pool_try(p, body, argument, &diag);
    pool_free(p);
    if (status == FTX_INTERNAL) abort();
    return status;
}

/* The body gets the input as a fuzzed_bytes. */
static inline int fuzz_bytes(void (*body)(pool *, void *), const uint8_t *bytes, size_t size) {
    run_until(NO_DEADLINE, body, &(fuzzed_bytes){size ? (const char *)bytes : "", size});
    return 0;
}

#endif
