#include "timed/tchecker/tchecker.h"
#include "tests/fuzz/timed.h"
#include "timed/solve/solve.h"

static void check(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    timed_query query = {.model = timed_tchecker_parse(p, "fuzzed", file->bytes, file->size), .certify = true};
    vec_push(p, &query.goal.conditions, query.model->signals.at[0].value);
    for (query.goal.kind = TIMED_NEVER; query.goal.kind <= TIMED_FINITELY; query.goal.kind++) timed_solve(p, &query);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_briefly(check, bytes, size); }
