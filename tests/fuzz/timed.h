#ifndef FTX_TESTS_FUZZ_TIMED_H
#define FTX_TESTS_FUZZ_TIMED_H
#include <string.h>

#include "tests/fuzz/guard.h"
#include "timed/mvt/mvt.h"
#include "timed/run.h"
#include "timed/verilog/verilog.h"

static inline timed_design *fuzz_read(pool *p, timed_design *(*parse)(pool *, const circuit_file *),
                                      fuzzed_bytes file) {
    return parse(p, &(circuit_file){"fuzzed", file.bytes, file.size, &(read_options){0}, NULL});
}

/* What is accepted must be checked without an internal error, which is what a run that does not replay would give. */
static inline void fuzz_check(pool *p, const timed_design *d) {
    timed_request request = {0};
    vec_push(p, &request.sources.never, "false");
    timed_problem q = timed_problem_of(p, d, &request.sources);
    timed_result result = timed_check_problem(p, &request, q);
    vec_each (f, &result.findings)
        if (f->verdict == TIMED_FAILS) timeline_vcd(p, &f->failure);
    timed_mvt_text(p, monitors_as_signals(p, &q.restricted, q.statements));
}

static inline int fuzz_briefly(void (*body)(pool *, void *), const uint8_t *bytes, size_t size) {
    static const double seconds = 0.1;
    run_until(clock_seconds() + seconds, body, &(fuzzed_bytes){size ? (const char *)bytes : "", size});
    return 0;
}

#endif
